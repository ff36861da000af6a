//! Schedules as Python gives them: a list for each machine, with jobs counted from 0 or named.

use std::collections::HashMap;

use pyo3::exceptions::PyTypeError;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyInt, PyList};

use super::draft::ordered;
use super::instance::Instance;
use super::{bad_value, type_name};
use crate::input::excerpt;
use crate::model::{MAX_MACHINES, Schedule};

/// Why a value is no schedule. A study records the first two, and raises only the last.
pub(super) enum Flaw {
    Type(String),
    Value(String),
    /// The user's own code raised this, as a generator may.
    Raised(PyErr),
}

impl From<PyErr> for Flaw {
    fn from(error: PyErr) -> Self {
        Self::Raised(error)
    }
}

impl From<Flaw> for PyErr {
    fn from(flaw: Flaw) -> Self {
        match flaw {
            Flaw::Type(cause) => PyTypeError::new_err(cause),
            Flaw::Value(cause) => bad_value(cause),
            Flaw::Raised(error) => error,
        }
    }
}

/// `value` may also be anything with such lists as its `schedule`, as the result of `solve` is.
pub(super) fn schedule(value: &Bound<'_, PyAny>, instance: &Instance) -> Result<Schedule, Flaw> {
    let attribute = intern!(value.py(), "schedule");
    let value = match value.is_instance_of::<PyList>() || !value.hasattr(attribute)? {
        true => value.clone(),
        false => value.getattr(attribute)?,
    };
    let wrong = |place: &str, wanted: &str, found: &Bound<'_, PyAny>| {
        Flaw::Type(format!(
            "{place} must be {wanted}, not {}",
            type_name(found)
        ))
    };
    let wanted = "a list of jobs for each machine, such as [[0, 2], [1]]";
    let lists = ordered(&value).ok_or_else(|| wrong("the schedule", wanted, &value))?;
    let mut tally = Tally::new(instance);
    for (machine, list) in lists.enumerate().take(MAX_MACHINES + 1) {
        let list = list?;
        let place = || format!("schedule[{machine}]");
        let jobs = ordered(&list).ok_or_else(|| wrong(&place(), "a list of jobs", &list))?;
        for (position, job) in jobs.enumerate() {
            tally.add(&job?, (machine, position))?;
        }
    }
    tally.finish()
}

/// A machine, and a position on it.
type Place = (usize, usize);

struct Tally<'a> {
    instance: &'a Instance,
    /// `None` for a name that several jobs have.
    by_name: HashMap<&'a str, Option<usize>>,
    seen: Vec<Option<Place>>,
    lists: Vec<Vec<usize>>,
}

impl<'a> Tally<'a> {
    fn new(instance: &'a Instance) -> Self {
        let mut by_name = HashMap::new();
        for (job, name) in instance.names.as_deref().into_iter().flatten().enumerate() {
            by_name
                .entry(name.as_str())
                .and_modify(|job| *job = None)
                .or_insert(Some(job));
        }
        Self {
            instance,
            by_name,
            seen: vec![None; instance.model.jobs()],
            lists: vec![Vec::new(); instance.model.machines()],
        }
    }

    fn add(&mut self, value: &Bound<'_, PyAny>, place: Place) -> Result<(), Flaw> {
        let at = |(machine, position): Place| format!("schedule[{machine}][{position}]");
        let invalid = |cause: String| Flaw::Value(format!("{}: {cause}", at(place)));
        let count = self.seen.len();
        let job = match value.extract::<i128>() {
            Ok(job) if !value.is_instance_of::<PyBool>() => {
                let cause = || {
                    format!(
                        "job {job} is not in the instance, whose jobs are 0 to {}",
                        count - 1
                    )
                };
                usize::try_from(job)
                    .ok()
                    .filter(|&job| job < count)
                    .ok_or_else(cause)
            }
            Err(_) if value.is_instance_of::<PyInt>() => {
                Err("the job is not in the instance".to_owned())
            }
            _ => match value.extract::<String>() {
                Ok(name) => self
                    .by_name
                    .get(name.as_str())
                    .copied()
                    .flatten()
                    .ok_or_else(|| {
                        format!("{} is not the name of exactly one job", excerpt(&name))
                    }),
                Err(_) => {
                    let (place, found) = (at(place), type_name(value));
                    return Err(Flaw::Type(format!(
                        "{place} must be an int or a job's name, not {found}"
                    )));
                }
            },
        };
        let job = job.map_err(invalid)?;
        if let Some(earlier) = self.seen[job].replace(place) {
            return Err(invalid(format!(
                "job {job} runs twice: it is also {}",
                at(earlier)
            )));
        }
        let machines = self.lists.len();
        let too_many = || {
            invalid(format!(
                "there are too many machines: the instance has {machines}"
            ))
        };
        self.lists.get_mut(place.0).ok_or_else(too_many)?.push(job);
        Ok(())
    }

    fn finish(self) -> Result<Schedule, Flaw> {
        if let Some(job) = self.seen.iter().position(Option::is_none) {
            return Err(Flaw::Value(format!(
                "job {job} is missing from the schedule"
            )));
        }
        Schedule::new(&self.instance.model, self.lists)
            .map_err(|cause| Flaw::Value(cause.to_string()))
    }
}
