//! Solving, grading and checking one instance. Results are dicts of the fields of Python's classes.

use std::path::PathBuf;
use std::sync::Arc;

use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use super::bad_value;
use super::instance::Instance;
use super::number::{self, fraction};
use super::schedule::schedule;
use super::work::{self, Limits, Work, quickly};
use crate::algorithm::{self, Algorithm};
use crate::budget::{Budget, StopReason};
use crate::certificate::{Certificate, CertificateError, MAX_BYTES};
use crate::grade::Grade;
use crate::input::{ScheduleFile, Source, parse_choice};
use crate::model::{Rational, default_epsilon};
use crate::outcome::{Outcome, SolveError, Status};
use crate::solver::solve_with_certificate;

/// The fields of a result, and sentences to warn the user with.
type Answer<'py> = (Bound<'py, PyDict>, Vec<String>);

#[pyfunction]
pub(super) fn solve<'py>(
    py: Python<'py>,
    instance: &Instance,
    algorithm: &str,
    certify: bool,
    limits: &Limits,
) -> PyResult<Answer<'py>> {
    let algorithm: Algorithm =
        parse_choice(algorithm).map_err(|cause| bad_value(format!("algorithm: {cause}")))?;
    if certify && algorithm != Algorithm::Certified {
        return Err(bad_value("a certificate needs algorithm=\"certified\""));
    }
    let epsilon = instance.epsilon.clone().unwrap_or_else(default_epsilon);
    let (model, wanted) = (Arc::clone(&instance.model), epsilon.clone());
    let work = move |budget: &Budget| -> Result<_, SolveError> {
        if !certify {
            return Ok((algorithm::solve(&model, algorithm, &wanted, budget)?, None));
        }
        let (outcome, certificate) = solve_with_certificate(&model, &wanted, budget)?;
        Ok((outcome, Some(text_of(certificate))))
    };
    let solved = quickly(py, &instance.model, limits, work, |solved| {
        solved.as_ref().ok()?.0.status.stop_reason()
    });
    let (outcome, certificate) = solved?.map_err(|error| match error {
        SolveError::Conflict(conflict) => bad_value(instance.describe(conflict)),
        error => bad_value(error),
    })?;
    let stopped = outcome.status.stop_reason();
    let (fields, warnings) = common_fields(py, instance, &outcome, stopped, &epsilon, certificate)?;
    let bound = outcome
        .lower_bound
        .as_ref()
        .map(|bound| fraction(py, bound));
    fields.set_item(intern!(py, "status"), outcome.status.name())?;
    fields.set_item(intern!(py, "lower_bound"), bound.transpose()?)?;
    fields.set_item(intern!(py, "algorithm"), algorithm.to_string())?;
    Ok((fields, warnings))
}

/// `given` is lists of jobs, unless `is_file` says that it is a path.
#[pyfunction]
pub(super) fn grade<'py>(
    instance: &Instance,
    given: &Bound<'py, PyAny>,
    is_file: bool,
    epsilon: &Bound<'py, PyAny>,
    certify: bool,
    limits: &Limits,
) -> PyResult<Answer<'py>> {
    let (py, epsilon) = (given.py(), number::epsilon(epsilon)?);
    let file = read_schedule(instance, given, is_file)?;
    let (model, wanted) = (Arc::clone(&instance.model), epsilon.clone());
    let work = move |budget: &Budget| -> Result<_, SolveError> {
        let mut grade = Grade::of(&model, file.schedule.clone(), &wanted, certify, budget)?;
        let ratios = [grade.ratio_at_least(), grade.ratio_at_most()];
        Ok((grade.certificate.take().map(text_of), ratios, grade))
    };
    let graded = quickly(py, &instance.model, limits, work, |graded| {
        graded.as_ref().ok()?.2.stop_reason()
    });
    let (certificate, [least, most], grade) = graded?.map_err(bad_value)?;
    let (best, given, stopped) = (grade.best(), &grade.given, grade.stop_reason());
    let (fields, mut warnings) =
        common_fields(py, instance, given, stopped, &epsilon, certificate)?;
    for (key, value) in [
        ("best_value", best.map(|best| &best.value)),
        ("best_total", best.map(|best| &best.total)),
        ("lower_bound", grade.lower_bound()),
        ("ratio_at_least", least.as_ref()),
        ("ratio_at_most", most.as_ref()),
    ] {
        fields.set_item(key, value.map(|value| fraction(py, value)).transpose()?)?;
    }
    fields.set_item("status", grade.status_name())?;
    fields.set_item("best_schedule", best.map(|best| best.schedule.machines()))?;
    for (key, stated, actual) in [
        ("stated_total", file.stated_total.as_ref(), &given.total),
        ("stated_value", file.stated_value.as_ref(), &given.value),
    ] {
        let number = stated.map(|stated| fraction(py, &stated.value));
        fields.set_item(key, number.transpose()?)?;
        let agreement = stated.map(|stated| stated.agreement(actual).name());
        fields.set_item(format!("{key}_is"), agreement)?;
    }
    let conflict = grade.conflict();
    fields.set_item("conflict", conflict.map(|pair| (pair.first, pair.second)))?;
    warnings.extend(file.notes);
    warnings
        .extend(conflict.map(|pair| format!("no bound or ratio, as {}", instance.describe(pair))));
    Ok((fields, warnings))
}

fn read_schedule(
    instance: &Instance,
    given: &Bound<'_, PyAny>,
    is_file: bool,
) -> PyResult<ScheduleFile> {
    if !is_file {
        return Ok(ScheduleFile {
            schedule: schedule(given, instance)?,
            stated_total: None,
            stated_value: None,
            notes: Vec::new(),
        });
    }
    let (path, model, names) = (
        given.extract::<PathBuf>()?,
        Arc::clone(&instance.model),
        instance.names.clone(),
    );
    let read = move |_: &Budget| ScheduleFile::read(&path, &model, names.as_deref());
    Work::new()
        .run(given.py(), &Limits::default(), read)?
        .map_err(bad_value)
}

fn text_of(certificate: Result<Certificate, CertificateError>) -> Result<String, CertificateError> {
    certificate?.to_json()
}

fn common_fields<'py>(
    py: Python<'py>,
    instance: &Instance,
    outcome: &Outcome,
    stopped: Option<StopReason>,
    epsilon: &Rational,
    certificate: Option<Result<String, CertificateError>>,
) -> PyResult<Answer<'py>> {
    let (fields, mut warnings) = (PyDict::new(py), Vec::new());
    fields.set_item(intern!(py, "objective"), instance.model.objective().name())?;
    fields.set_item(intern!(py, "value"), fraction(py, &outcome.value)?)?;
    fields.set_item(intern!(py, "total"), fraction(py, &outcome.total)?)?;
    fields.set_item(intern!(py, "schedule"), outcome.schedule.machines())?;
    fields.set_item(intern!(py, "epsilon"), fraction(py, epsilon)?)?;
    fields.set_item(intern!(py, "stop_reason"), stopped.map(StopReason::name))?;
    let warn = |error| warnings.push(format!("{error}; a larger ε needs a smaller one"));
    let text = certificate.and_then(|text| text.map_err(warn).ok());
    fields.set_item(intern!(py, "certificate"), text)?;
    Ok((fields, warnings))
}

/// The total, the lower bound and the value that the certificate claims, and why it is rejected, if it is.
#[pyfunction]
pub(super) fn check<'py>(
    py: Python<'py>,
    instance: &Instance,
    text: String,
) -> PyResult<(Vec<Bound<'py, PyAny>>, Option<String>)> {
    let model = Arc::clone(&instance.model);
    let work = move |_: &Budget| {
        Certificate::from_json(&text).map(|certificate| (certificate.check(&model), certificate))
    };
    let (verdict, certificate) = Work::new()
        .run(py, &Limits::default(), work)?
        .map_err(bad_value)?;
    let claims = [
        certificate.total(),
        certificate.lower_bound(),
        certificate.value(),
    ];
    let claims = claims.into_iter().map(|claim| fraction(py, claim));
    Ok((
        claims.collect::<PyResult<_>>()?,
        verdict.err().map(|rejection| rejection.to_string()),
    ))
}

#[pyfunction]
pub(super) fn read_certificate(py: Python<'_>, path: PathBuf) -> PyResult<String> {
    let read = move |_: &Budget| Source::read_at_most(&path, MAX_BYTES as u64);
    Ok(Work::new()
        .run(py, &Limits::default(), read)?
        .map_err(bad_value)?
        .text)
}

#[pyfunction]
pub(super) fn gantt(instance: &Instance, lists: &Bound<'_, PyAny>) -> PyResult<String> {
    let (model, names) = (Arc::clone(&instance.model), instance.names.clone());
    let schedule = schedule(lists, instance)?;
    Work::new().run(lists.py(), &Limits::default(), move |_| {
        let outcome = Outcome::evaluate(&model, schedule, Status::NoGuarantee);
        crate::report::gantt(&model, &outcome, names.as_deref())
    })
}

#[pyfunction]
pub(super) fn write_file(path: PathBuf, text: &str) -> PyResult<()> {
    work::write(&path, text)
}
