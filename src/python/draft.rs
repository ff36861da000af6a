//! From Python's arguments to an instance.

use std::collections::HashMap;
use std::sync::Arc;

use pyo3::exceptions::PyTypeError;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyBytes, PyDict, PyFrozenSet, PyIterator, PyList, PySet};
use pyo3::types::{PyString, PyTuple};

use super::instance::{Instance, Names};
use super::number::rational;
use super::{Object, bad_value, type_name};
use crate::input::{self, InstanceFile, Overrides, Start, Wording, excerpt, parse_choice};
use crate::model::{self, ExtensionList, Extensions, InstanceError, MAX_JOBS, Objective, Rational};

/// The arguments `machines`, `t0`, `objective`, `weights` and `base_times`.
pub(super) type Arguments<'py> = [Option<Bound<'py, PyAny>>; 5];

/// What is known of an instance before the arguments that override it.
#[derive(Default)]
pub(super) struct Draft {
    rates: Vec<Rational>,
    pub(super) names: Option<Names>,
    machines: Option<usize>,
    t0: Option<Rational>,
    extensions: Extensions,
    pub(super) epsilon: Option<Rational>,
}

impl From<InstanceFile> for Draft {
    fn from(file: InstanceFile) -> Self {
        Self {
            rates: file.rates,
            names: file.names.map(Arc::from),
            machines: file.machines,
            t0: file.t0,
            extensions: file.extensions,
            epsilon: file.epsilon,
        }
    }
}

impl Draft {
    pub(super) fn of(value: Object<'_, '_>) -> PyResult<Self> {
        if let Ok(instance) = value.cast::<Instance>().map(Bound::get) {
            return Ok(Self {
                rates: instance.model.rates().to_vec(),
                names: instance.names.clone(),
                machines: Some(instance.model.machines()),
                t0: Some(instance.model.t0().clone()),
                extensions: instance.model.extensions().clone(),
                epsilon: instance.epsilon.clone(),
            });
        }
        let (values, names) = values_and_names(value)?;
        let Some(rates) = numbers(&values, "rates")? else {
            return Err(PyTypeError::new_err(format!(
                "rates must be a list of numbers or an Instance, not {}; read_instance reads a file",
                type_name(value)
            )));
        };
        Ok(Self {
            rates,
            names,
            ..Self::default()
        })
    }

    pub(super) fn finish(self, given: Overrides) -> PyResult<Instance> {
        let (mut t0, mut extensions) = (self.t0, self.extensions);
        match given.t0 {
            Some(Start::Common(common)) => (t0, extensions.start_times) = (Some(common), None),
            Some(Start::PerMachine(starts)) => extensions.start_times = Some(starts),
            None => {}
        }
        // No argument takes an instance's own weights away, so choosing another objective does.
        if given
            .objective
            .is_some_and(|it| it != Objective::WeightedCompletion)
        {
            extensions.weights = None;
        }
        extensions.objective = given.objective.or(extensions.objective);
        extensions.weights = given.weights.or(extensions.weights);
        extensions.base_times = given.base_times.or(extensions.base_times);

        let listed = extensions.start_times.as_ref().map(Vec::len);
        let missing = "the number of machines is missing; give it, as in machines=2";
        let machines = given.machines.or(self.machines).or(listed);
        let machines = machines.ok_or_else(|| PyTypeError::new_err(missing))?;
        let t0 = t0.unwrap_or_else(Rational::one);
        let model = model::Instance::extended(self.rates, machines, t0, extensions);
        let model = model.map_err(instance_error)?;
        if let Some(names) = self.names.as_ref().filter(|it| it.len() != model.jobs()) {
            let (names, jobs) = (names.len(), model.jobs());
            return Err(bad_value(format!(
                "there are {names} names for {jobs} jobs"
            )));
        }
        let mut instance = Instance::of(model, self.epsilon);
        instance.names = self.names;
        Ok(instance)
    }
}

/// The library's messages count from 1.
pub(super) fn instance_error(error: InstanceError) -> PyErr {
    bad_value(match error {
        InstanceError::NegativeRate(job) => format!("rates[{job}] is a negative rate"),
        InstanceError::Negative(list, at) => format!("{}[{at}] is a negative {list}", list.key()),
        InstanceError::TooLong(list, at) => format!("{}[{at}] has too many digits", list.key()),
        InstanceError::WrongLength { list, .. } => format!("{}: {error}", list.key()),
        error => error.to_string(),
    })
}

/// What `arguments` say of an instance whose jobs have these `names`.
pub(super) fn overrides(arguments: Arguments<'_>, names: Option<&[String]>) -> PyResult<Overrides> {
    let [machines, t0, chosen, weights, base_times] = arguments;
    let list = |value: Option<Bound<'_, PyAny>>, list| {
        value.map(|value| job_list(&value, list, names)).transpose()
    };
    Ok(Overrides {
        machines: machines.as_ref().map(machine_count).transpose()?,
        t0: t0.as_ref().map(start).transpose()?,
        objective: chosen.as_ref().map(objective).transpose()?,
        weights: list(weights, ExtensionList::Weights)?,
        base_times: list(base_times, ExtensionList::BaseTimes)?,
        wording: Wording::Keys,
    })
}

pub(super) fn machine_count(value: Object<'_, '_>) -> PyResult<usize> {
    input::machine_count(&rational(value, "machines")?).map_err(bad_value)
}

fn objective(value: Object<'_, '_>) -> PyResult<Objective> {
    let name: String = value.extract().map_err(|_| {
        let found = type_name(value);
        PyTypeError::new_err(format!(
            "objective must be a name such as \"makespan\", not {found}"
        ))
    })?;
    parse_choice(&name).map_err(|cause| bad_value(format!("objective: {cause}")))
}

fn start(value: Object<'_, '_>) -> PyResult<Start> {
    match numbers(&values_and_names(value)?.0, "t0")? {
        Some(starts) => Ok(Start::PerMachine(starts)),
        None => rational(value, "t0").map(Start::Common),
    }
}

/// A number for each job. Where both the jobs and the numbers have names, they meet by name.
fn job_list(
    value: Object<'_, '_>,
    list: ExtensionList,
    jobs: Option<&[String]>,
) -> PyResult<Vec<Rational>> {
    let (key, (values, names)) = (list.key(), values_and_names(value)?);
    let is_unmatched = jobs.is_none() && value.is_instance_of::<PyDict>();
    let Some(numbers) = numbers(&values, key)?.filter(|_| !is_unmatched) else {
        return Err(PyTypeError::new_err(format!(
            "{key} must be a list with a number for each job, or a dict if the jobs have names, \
             not {}",
            type_name(value)
        )));
    };
    let Some((jobs, names)) = jobs.zip(names).filter(|(jobs, names)| **jobs != **names) else {
        return Ok(numbers);
    };
    list.check_length(numbers.len(), jobs.len())
        .map_err(instance_error)?;
    let mut by_name: HashMap<&String, Rational> = names.iter().zip(numbers).collect();
    let of_job = |name: &String| {
        let missing = || bad_value(format!("{key} has no {list} for job {}", excerpt(name)));
        by_name.remove(name).ok_or_else(missing)
    };
    jobs.iter().map(of_job).collect()
}

/// `None` if `values` is no ordered collection.
fn numbers(values: Object<'_, '_>, key: &str) -> PyResult<Option<Vec<Rational>>> {
    let number = |(at, item): (usize, PyResult<Bound<'_, PyAny>>)| {
        values.py().check_signals()?;
        rational(&item?, format_args!("{key}[{at}]"))
    };
    let all =
        |items: Bound<'_, PyIterator>| items.take(MAX_JOBS + 1).enumerate().map(number).collect();
    ordered(values).map(all).transpose()
}

/// A dict, or a Series with an index of strings, names its jobs.
fn values_and_names<'py>(value: Object<'_, 'py>) -> PyResult<(Bound<'py, PyAny>, Option<Names>)> {
    let py = value.py();
    if value.is_instance_of::<PyList>() || value.is_instance_of::<PyTuple>() {
        return Ok((value.clone(), None));
    }
    let keys = value
        .hasattr(intern!(py, "keys"))?
        .then(|| value.call_method0("keys"));
    let keys = keys.transpose()?;
    if value.hasattr(intern!(py, "to_numpy"))? {
        // Iterating over a Series would widen its float32 values, and so change their decimals.
        let names = keys
            .and_then(|keys| keys.try_iter().ok())
            .and_then(|keys| keys.map(|key| key.ok()?.extract::<String>().ok()).collect());
        return Ok((value.call_method0("to_numpy")?, names));
    }
    match keys {
        Some(keys) => Ok((value.call_method0("values")?, Some(texts(&keys)?))),
        None => Ok((value.clone(), None)),
    }
}

/// The items of a collection that has an order. Text is no collection here.
pub(super) fn ordered<'py>(value: Object<'_, 'py>) -> Option<Bound<'py, PyIterator>> {
    let is_unfit = value.is_instance_of::<PyString>()
        || value.is_instance_of::<PyBytes>()
        || value.is_instance_of::<PyByteArray>()
        || value.is_instance_of::<PyDict>()
        || value.is_instance_of::<PySet>()
        || value.is_instance_of::<PyFrozenSet>();
    value.try_iter().ok().filter(|_| !is_unfit)
}

pub(super) fn texts(names: Object<'_, '_>) -> PyResult<Names> {
    let wrong = || PyTypeError::new_err(format!("names must be a list, not {}", type_name(names)));
    let names = ordered(names).ok_or_else(wrong)?.take(MAX_JOBS + 1);
    names.map(|name| Ok(name?.str()?.to_string())).collect()
}
