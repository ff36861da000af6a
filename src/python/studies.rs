//! Studies, their reports, and the search for a worst case.

use std::collections::BTreeMap;
use std::path::PathBuf;

use pyo3::exceptions::{PyOSError, PyTimeoutError};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use super::bad_value;
use super::draft::machine_count;
use super::function::external;
use super::instance::Instance;
use super::number::{self, fraction, whole};
use super::work::{Limits, Work, seconds};
use crate::algorithm::Algorithm;
use crate::budget::{Budget, StopReason};
use crate::external::Contender;
use crate::input::parse_choice;
use crate::records::FolderError;
use crate::report::{Results, default_folder, publish};
use crate::study::{Plan, Shard, Study, StudyError};
use crate::worst_case::{Effort, Target, WorstCaseError, search};

/// The counts of a study's runs, and sentences to warn the user with.
#[pyfunction]
pub(super) fn study(
    py: Python<'_>,
    plan: PathBuf,
    out: PathBuf,
    algorithms: BTreeMap<String, Bound<'_, PyAny>>,
    shard: &str,
    limits: &Limits,
) -> PyResult<(BTreeMap<&'static str, u64>, Vec<String>)> {
    let shard: Shard = shard
        .parse()
        .map_err(|cause| bad_value(format!("shard: {cause}")))?;
    let (work, memory) = (Work::new(), limits.memory);
    let externals = algorithms
        .iter()
        .map(|(name, function)| external(name, function, &work));
    let externals = externals.collect::<PyResult<Vec<_>>>()?;
    work.run(py, limits, move |budget: &Budget| {
        let plan = Plan::read(&plan, &externals).map_err(bad_value)?;
        let mut warnings: Vec<String> = plan.remarks().map(ToString::to_string).collect();
        let mut study = Study::open(plan, shard, &out, memory)?;
        warnings.extend(study.notes());
        study.run(budget)?;
        let (planned, tally) = (study.planned, study.close()?);
        warnings.extend(tally.warnings());
        if tally.saved < planned {
            warnings.push(format!(
                "only {} of {planned} runs are saved; the same call resumes",
                tally.saved
            ));
        }
        let counts = [
            ("planned", planned),
            ("saved", tally.saved),
            ("stopped", tally.stopped),
            ("failed", tally.failed),
            ("refused", tally.refused),
        ];
        Ok((counts.into(), warnings))
    })?
}

/// The path of the page, and sentences to warn the user with.
#[pyfunction]
pub(super) fn report(
    py: Python<'_>,
    folders: Vec<PathBuf>,
    out: Option<PathBuf>,
) -> PyResult<(PathBuf, Vec<String>)> {
    Work::new().run(py, &Limits::default(), move |budget| {
        let results = Results::read(&folders).map_err(bad_value)?;
        budget.check().map_err(bad_value)?;
        let (out, mut notes) = (
            out.as_deref().unwrap_or(default_folder(&folders)),
            results.gaps(),
        );
        let page = publish(&results, out, |note| notes.push(note.to_owned()))?;
        Ok((page, notes))
    })?
}

/// `algorithm` is a function, or the name of one of ours. `effort` is the seed, restarts and steps.
#[pyfunction]
pub(super) fn worst_case<'py>(
    algorithm: &Bound<'py, PyAny>,
    size: [Bound<'py, PyAny>; 2],
    epsilon: &Bound<'py, PyAny>,
    effort: [Bound<'py, PyAny>; 3],
    run_time_limit: &Bound<'py, PyAny>,
    limits: &Limits,
) -> PyResult<Bound<'py, PyDict>> {
    let (py, work) = (algorithm.py(), Work::new());
    let contender = match algorithm.extract::<String>() {
        Ok(name) => parse_choice::<Algorithm>(&name)
            .map_err(|cause| bad_value(format!("algorithm: {cause}")))?
            .into(),
        Err(_) => Contender::External(external("function", algorithm, &work)?),
    };
    let ([jobs, machines], [seed, restarts, steps]) = (size, effort);
    let (machines, jobs) = (machine_count(&machines)?, whole(&jobs, "jobs")?);
    let each = seconds(run_time_limit, "run_time_limit")?;
    let target = Target::new(contender, machines, jobs, &number::epsilon(epsilon)?, each)
        .map_err(bad_value)?;
    let effort = Effort {
        seed: whole(&seed, "seed")?,
        restarts: whole(&restarts, "restarts")?,
        steps: whole(&steps, "steps")?,
    };
    if effort.restarts == 0 || effort.steps == 0 {
        return Err(bad_value("restarts and steps must be at least 1"));
    }
    let (fields, epsilon) = (PyDict::new(py), target.epsilon.clone());
    let instance = match work.run(py, limits, move |budget| search(&target, effort, budget))? {
        Ok((worst, stopped)) => {
            fields.set_item("ratio", fraction(py, &worst.ratio)?)?;
            fields.set_item("stop_reason", stopped.map(StopReason::name))?;
            worst.instance
        }
        Err(WorstCaseError::Failed { instance, cause }) => {
            fields.set_item("failure", cause)?;
            *instance
        }
        Err(WorstCaseError::Stopped(reason)) => {
            return Err(PyTimeoutError::new_err(format!(
                "{reason} before any ratio was measured"
            )));
        }
        Err(error) => return Err(bad_value(error)),
    };
    fields.set_item("instance", Instance::of(instance, Some(epsilon)))?;
    Ok(fields)
}

impl From<FolderError> for PyErr {
    fn from(error: FolderError) -> Self {
        match error {
            FolderError::Io { .. } | FolderError::Output(_) | FolderError::Locked(_) => {
                PyOSError::new_err(error.to_string())
            }
            _ => bad_value(error),
        }
    }
}

impl From<StudyError> for PyErr {
    fn from(error: StudyError) -> Self {
        match error {
            StudyError::Folder(error) => error.into(),
            error => bad_value(error),
        }
    }
}
