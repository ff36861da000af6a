//! Instances from files and from families.

use std::collections::BTreeMap;
use std::path::PathBuf;

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyString;

use super::draft::{Arguments, Draft, instance_error, overrides};
use super::instance::Instance;
use super::number::{self, whole};
use super::work::{Limits, Work};
use super::{Object, bad_value};
use crate::family::{ExtensionRules, Family, ListRule};
use crate::input::{Choices, Overrides, Reading, Start, Wording};
use crate::model::{ExtensionList, Rational, default_epsilon};

/// The instance, and the reader's remarks. `options` are a plan's keys for ambiguous files.
#[pyfunction]
pub(super) fn read_instance(
    py: Python<'_>,
    path: PathBuf,
    arguments: Arguments<'_>,
    options: BTreeMap<String, String>,
) -> PyResult<(Instance, Vec<String>)> {
    let mut choices = Choices {
        wording: Wording::Keys,
        ..Choices::default()
    };
    if let Some(key) = options
        .keys()
        .find(|key| !Choices::KEYS.contains(&key.as_str()))
    {
        let known = Choices::KEYS.join(", ");
        return Err(PyTypeError::new_err(format!(
            "`{key}` is none of the options {known}"
        )));
    }
    for key in Choices::KEYS {
        let set = options
            .get(key)
            .map_or(Ok(()), |text| choices.set(key, text));
        set.map_err(|cause| bad_value(format!("{key}: {cause}")))?;
    }
    let reading = Work::new().run(py, &Limits::default(), move |_| {
        Reading::of_file(&path, &choices)
    })?;
    let mut reading = reading.map_err(bad_value)?;
    let given = overrides(arguments, reading.file.names.as_deref())?;
    reading.apply(given).map_err(bad_value)?;
    let instance = Draft::from(reading.file).finish(Overrides::default())?;
    let remarks = reading.remarks.iter().map(ToString::to_string);
    Ok((instance, remarks.collect()))
}

/// The instance, and a warning if its jobs conflict.
#[pyfunction]
pub(super) fn generate(
    family: &str,
    jobs: Object<'_, '_>,
    arguments: Arguments<'_>,
    seed: Object<'_, '_>,
    epsilon: Option<Object<'_, '_>>,
) -> PyResult<(Instance, Vec<String>)> {
    const QUICK_SIZE: usize = 100;
    let (py, family) = (jobs.py(), family.parse::<Family>().map_err(bad_value)?);
    let (jobs, seed): (usize, _) = (whole(jobs, "jobs")?, whole(seed, "seed")?);
    let (machines, rules) = machines_and_rules(arguments)?;
    let epsilon = epsilon.map(number::epsilon).transpose()?;
    let epsilon = epsilon.or_else(|| family.reads_epsilon().then(default_epsilon));
    let made_for = epsilon.clone().unwrap_or_else(Rational::one);
    let make = move || {
        let model = rules.apply(&family.instance(jobs, machines, seed, &made_for)?, seed)?;
        Ok((model.conflict(), model))
    };
    let made = match jobs.max(machines) <= QUICK_SIZE {
        true => py.detach(make),
        false => Work::new().run(py, &Limits::default(), move |_| make())?,
    };
    let (conflict, model) = made.map_err(instance_error)?;
    let instance = Instance::of(model, epsilon);
    let warnings = Vec::from_iter(conflict.map(|conflict| instance.describe(conflict)));
    Ok((instance, warnings))
}

/// A string is a rule, as the flags of `generate` take it, and anything else gives the numbers.
fn machines_and_rules(arguments: Arguments<'_>) -> PyResult<(usize, ExtensionRules)> {
    let [machines, mut t0, objective, mut weights, mut base_times] = arguments;
    let take_rule = |argument: &mut Option<Bound<'_, PyAny>>, list: ExtensionList| {
        let text = argument.take_if(|value| value.is_instance_of::<PyString>());
        let rule = text.map(|text| ListRule::parse(list, &text.to_string()));
        rule.transpose()
            .map_err(|cause| bad_value(format!("{}: {cause}", list.key())))
    };
    let start_rule = take_rule(&mut t0, ExtensionList::StartTimes)?;
    let weight_rule = take_rule(&mut weights, ExtensionList::Weights)?;
    let base_time_rule = take_rule(&mut base_times, ExtensionList::BaseTimes)?;
    let given = overrides([machines, t0, objective, weights, base_times], None)?;
    let starts = given.t0.map(|t0| match t0 {
        Start::Common(common) => vec![common],
        Start::PerMachine(starts) => starts,
    });
    let rules = ExtensionRules {
        objective: given.objective,
        weights: weight_rule.or(given.weights.map(ListRule::Given)),
        base_times: base_time_rule.or(given.base_times.map(ListRule::Given)),
        t0: start_rule.or(starts.map(ListRule::Given)),
    };
    let missing = || PyTypeError::new_err("machines must be a number, not None");
    Ok((given.machines.ok_or_else(missing)?, rules))
}
