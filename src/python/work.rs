//! Runs library code without the GIL, and so that Ctrl-C stops it.
//!
//! Python handles signals only on its main thread, and only when asked. So the work goes to threads
//! of its own, while the caller's thread asks, and makes the calls to a user's function.
//!
//! Rayon's global pool is never used: after the `fork` of `multiprocessing` it would have no threads.

use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, LazyLock, Mutex};
use std::time::Duration;

use pyo3::exceptions::{PyOSError, PyRuntimeError};
use pyo3::prelude::*;
use pyo3::types::PyString;
use rayon::{ThreadPool, ThreadPoolBuilder};

use super::bad_value;
use super::number::{rational, whole};
use crate::budget::{Budget, StopReason};
use crate::input::{parse_memory, parse_seconds};
use crate::memory::Available;
use crate::model::Instance;

const SIGNAL_INTERVAL: Duration = Duration::from_millis(20);
/// How long stopped work may take to end. After that it is left to end unwatched.
const GRACE: Duration = Duration::from_secs(2);
/// Work that ends this soon is cheaper without threads, and too short for Ctrl-C to matter.
const QUICK_TRY: Duration = Duration::from_millis(20);
/// On an instance of fewer bits no step takes long between two looks at the clock.
const QUICK_BITS: u64 = 4096;
const MAX_THREADS: usize = 1024;

/// The arguments `time_limit`, `memory_limit` and `threads`.
#[pyclass(frozen, module = "ptct._native")]
#[derive(Default)]
pub(super) struct Limits {
    time: Option<Duration>,
    pub(super) memory: Option<u64>,
    /// 0 is one for each core.
    threads: usize,
}

#[pymethods]
impl Limits {
    #[new]
    fn new(
        time_limit: Option<&Bound<'_, PyAny>>,
        memory_limit: Option<&Bound<'_, PyAny>>,
        threads: Option<&Bound<'_, PyAny>>,
    ) -> PyResult<Self> {
        let size = |value: &Bound<'_, PyAny>| {
            let text = match value.is_instance_of::<PyString>() {
                true => value.to_string(),
                false => whole::<u64>(value, "memory_limit")?.to_string(),
            };
            parse_memory(&text).map_err(|cause| bad_value(format!("memory_limit: {cause}")))
        };
        let threads = threads
            .map(|threads| whole(threads, "threads"))
            .transpose()?;
        if threads.is_some_and(|threads| !(1..=MAX_THREADS).contains(&threads)) {
            return Err(bad_value(format!(
                "threads must be from 1 to {MAX_THREADS}"
            )));
        }
        Ok(Self {
            time: time_limit
                .map(|time| seconds(time, "time_limit"))
                .transpose()?,
            memory: memory_limit.map(size).transpose()?,
            threads: threads.unwrap_or(0),
        })
    }
}

pub(super) fn seconds(value: &Bound<'_, PyAny>, place: &str) -> PyResult<Duration> {
    if value
        .extract::<f64>()
        .is_ok_and(|seconds| seconds == f64::INFINITY)
    {
        return Ok(Duration::MAX);
    }
    let seconds = rational(value, place)?.to_f64().to_string();
    parse_seconds(&seconds).map_err(|cause| bad_value(format!("{place}: {cause}")))
}

impl Limits {
    fn budget(&self) -> Budget {
        // Asking the system costs more than solving a small instance.
        static DEFAULT_MEMORY: LazyLock<u64> = LazyLock::new(|| Available::now().default_limit());
        let budget =
            Budget::default().with_memory_limit(self.memory.unwrap_or_else(|| *DEFAULT_MEMORY));
        budget.within(self.time.unwrap_or(Duration::MAX))
    }
}

/// Something to be done on the caller's thread. An exception from it ends the work.
pub(super) type Call = Box<dyn FnOnce(Python<'_>) -> PyResult<()> + Send>;

/// How the work reaches the caller's thread.
#[derive(Clone)]
pub(super) struct Caller {
    /// `None` says that the work has ended.
    pub(super) calls: Sender<Option<Call>>,
    pub(super) stop: Arc<AtomicBool>,
    /// Held for each call, so that no run's clock counts the wait for another's.
    pub(super) turn: Arc<Mutex<()>>,
}

pub(super) struct Work {
    pub(super) caller: Caller,
    calls: Receiver<Option<Call>>,
}

impl Work {
    pub(super) fn new() -> Self {
        let (sender, calls) = mpsc::channel();
        let caller = Caller {
            calls: sender,
            stop: Arc::default(),
            turn: Arc::default(),
        };
        Self { caller, calls }
    }

    pub(super) fn run<T: Send + 'static>(
        self,
        py: Python<'_>,
        limits: &Limits,
        work: impl FnOnce(&Budget) -> T + Send + 'static,
    ) -> PyResult<T> {
        let Self { caller, calls } = self;
        let budget = limits.budget().with_stop_flag(Arc::clone(&caller.stop));
        let no_threads =
            |cause: String| PyRuntimeError::new_err(format!("cannot start threads: {cause}"));
        let pool = ThreadPoolBuilder::new().num_threads(limits.threads).build();
        let pool = pool.map_err(|error| no_threads(error.to_string()))?;
        let (sender, result) = mpsc::channel();
        pool.spawn(move || {
            let work = std::panic::AssertUnwindSafe(|| work(&budget));
            // Nobody listens if the caller has given up.
            let _ = sender.send(std::panic::catch_unwind(work));
            let _ = caller.calls.send(None);
        });
        if let Err(error) = serve(py, calls) {
            caller.stop.store(true, Ordering::Relaxed);
            py.detach(move || drop(result.recv_timeout(GRACE)));
            return Err(error);
        }
        let result = result
            .recv()
            .expect("the result is sent before the end is announced");
        Ok(result.unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    }
}

/// Makes the calls and handles signals, until the work ends or either raises an exception.
fn serve(py: Python<'_>, mut calls: Receiver<Option<Call>>) -> PyResult<()> {
    loop {
        let calls = &mut calls;
        match py.detach(move || calls.recv_timeout(SIGNAL_INTERVAL)) {
            Ok(Some(call)) => call(py)?,
            Err(RecvTimeoutError::Timeout) => {}
            Ok(None) | Err(RecvTimeoutError::Disconnected) => return Ok(()),
        }
        py.check_signals()?;
    }
}

/// Like [`Work::run`], but on a small instance first tries `work` briefly on this thread, since
/// starting others can take longer. `stop_reason` tells from a result what stopped it.
pub(super) fn quickly<T: Send + 'static>(
    py: Python<'_>,
    instance: &Instance,
    limits: &Limits,
    work: impl Fn(&Budget) -> T + Send + Sync + 'static,
    stop_reason: impl Fn(&T) -> Option<StopReason>,
) -> PyResult<T> {
    thread_local! {
        static ALONE: Option<ThreadPool> =
            ThreadPoolBuilder::new().num_threads(1).use_current_thread().build().ok();
    }
    if instance.bits() + instance.machines() as u64 <= QUICK_BITS && ALONE.with(Option::is_some) {
        let result = py.detach(|| work(&limits.budget().within(QUICK_TRY)));
        let was_whole_limit = limits.time.is_some_and(|time| time <= QUICK_TRY);
        if stop_reason(&result) != Some(StopReason::TimeLimit) || was_whole_limit {
            return Ok(result);
        }
    }
    Work::new().run(py, limits, work)
}

/// Writes a file whole or not at all.
pub(super) fn write(path: &Path, text: &str) -> PyResult<()> {
    crate::output::write_file(path, text).map_err(|error| PyOSError::new_err(error.to_string()))
}
