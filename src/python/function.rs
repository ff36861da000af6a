//! A user's Python function as an algorithm.

use std::sync::atomic::Ordering;
use std::sync::{Arc, MutexGuard, PoisonError, mpsc};

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;

use super::instance::Instance;
use super::schedule::{Flaw, schedule};
use super::work::{Caller, Work};
use super::{bad_value, type_name};
use crate::budget::{Budget, StopReason};
use crate::external::{External, Method, NoSchedule};
use crate::model::{self, Rational, Schedule};

/// It runs on the caller's thread, so it need not be thread-safe, and Ctrl-C and debuggers reach it.
struct Function {
    callable: Arc<Py<PyAny>>,
    caller: Caller,
}

pub(super) fn external(name: &str, callable: &Bound<'_, PyAny>, work: &Work) -> PyResult<External> {
    if !callable.is_callable() {
        let found = type_name(callable);
        return Err(PyTypeError::new_err(format!(
            "the algorithm must be a function, not {found}"
        )));
    }
    let function = Function {
        callable: Arc::new(callable.clone().unbind()),
        caller: work.caller.clone(),
    };
    External::new(name, function).map_err(bad_value)
}

impl Method for Function {
    /// Not its name: that says little about its code, and a repaired function may have another.
    fn description(&self) -> String {
        "a Python function".to_owned()
    }

    fn schedule(
        &self,
        instance: &model::Instance,
        epsilon: &Rational,
        budget: &Budget,
    ) -> Result<Schedule, NoSchedule> {
        let instance = Instance::of(instance.clone(), Some(epsilon.clone()));
        let (callable, (sender, answer)) = (Arc::clone(&self.callable), mpsc::channel());
        let call = move |py: Python<'_>| {
            let instance = Bound::new(py, instance)?;
            let returned = callable.bind(py).call1((&instance,))?;
            let _ = sender.send(match schedule(&returned, instance.get()) {
                Ok(schedule) => Ok(schedule),
                Err(Flaw::Type(cause) | Flaw::Value(cause)) => Err(NoSchedule::Failed(cause)),
                Err(Flaw::Raised(error)) => return Err(error),
            });
            Ok(())
        };
        drop(self.caller.calls.send(Some(Box::new(call))));
        let Ok(answer) = answer.recv() else {
            // An exception is on its way to the user. The flag keeps this run out of the records.
            self.caller.stop.store(true, Ordering::Relaxed);
            return Err(StopReason::Interrupted.into());
        };
        // A function cannot be cut short, but a late answer does not count.
        budget.check()?;
        answer
    }

    fn wait_for_turn(&self) -> Option<MutexGuard<'_, ()>> {
        Some(
            self.caller
                .turn
                .lock()
                .unwrap_or_else(PoisonError::into_inner),
        )
    }
}
