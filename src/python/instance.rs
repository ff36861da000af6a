//! `ptct.Instance`, and the ways to make one.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use pyo3::exceptions::PyTypeError;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyByteArray, PyBytes, PyDict, PyFrozenSet, PyIterator, PyList, PySet};
use pyo3::types::{PyString, PyTuple};

use super::number::{self, brief_text, fraction, rational, whole};
use super::work::{Limits, Work};
use super::{bad_value, type_name};
use crate::family::Family;
use crate::input::{self, Choices, Reading, Wording};
use crate::model::{self, InstanceError, MAX_JOBS, Rational, default_epsilon};

const MAX_SHOWN_RATES: usize = 12;

type Object<'a, 'py> = &'a Bound<'py, PyAny>;
type Names = Arc<[String]>;

/// Jobs with their rates, identical machines, and the time t0 when all may start.
///
/// `rates` may be a list, an array, a Series, a dict from names to rates, or another instance, whose
/// values are then the defaults. `epsilon` is the ε that the instance is meant to be solved with.
#[pyclass(frozen, eq, module = "ptct")]
pub(super) struct Instance {
    pub(super) model: Arc<model::Instance>,
    pub(super) names: Option<Names>,
    pub(super) epsilon: Option<Rational>,
    /// Made once, as a heuristic may ask for `rates[j]` in its inner loop.
    fractions: PyOnceLock<Py<PyTuple>>,
}

impl Instance {
    pub(super) fn of(model: model::Instance, epsilon: Option<Rational>) -> Self {
        Self {
            model: Arc::new(model),
            names: None,
            epsilon,
            fractions: PyOnceLock::new(),
        }
    }
}

impl PartialEq for Instance {
    fn eq(&self, other: &Self) -> bool {
        (&self.model, &self.names, &self.epsilon) == (&other.model, &other.names, &other.epsilon)
    }
}

#[pymethods]
impl Instance {
    #[new]
    #[pyo3(signature = (rates, machines=None, *, t0=None, names=None, epsilon=None))]
    fn new(
        rates: Object<'_, '_>,
        machines: Option<Object<'_, '_>>,
        t0: Option<Object<'_, '_>>,
        names: Option<Object<'_, '_>>,
        epsilon: Option<Object<'_, '_>>,
    ) -> PyResult<Self> {
        let mut draft = Draft::of(rates)?;
        if let Some(names) = names {
            draft.names = Some(texts(names)?);
        }
        if let Some(epsilon) = epsilon {
            draft.epsilon = Some(number::epsilon(epsilon)?);
        }
        draft.finish(machines, t0)
    }

    /// The rate α of each job. A job that starts at time s ends at (1+α)·s.
    #[getter]
    fn rates(&self, py: Python<'_>) -> PyResult<Py<PyTuple>> {
        let rates = self.fractions.get_or_try_init(py, || {
            let rates = self.model.rates().iter().map(|rate| fraction(py, rate));
            PyTuple::new(py, rates.collect::<PyResult<Vec<_>>>()?).map(Bound::unbind)
        });
        Ok(rates?.clone_ref(py))
    }

    /// The number of jobs.
    #[getter]
    fn jobs(&self) -> usize {
        self.model.jobs()
    }

    /// The number of machines.
    #[getter]
    fn machines(&self) -> usize {
        self.model.machines()
    }

    /// The time at which every machine can start.
    #[getter]
    fn t0<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        fraction(py, self.model.t0())
    }

    /// A name for each job, or None.
    #[getter]
    fn names<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyTuple>>> {
        self.names
            .as_deref()
            .map(|names| PyTuple::new(py, names))
            .transpose()
    }

    /// The ε of the instance's file or run, or None.
    #[getter]
    fn epsilon<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        self.epsilon
            .as_ref()
            .map(|epsilon| fraction(py, epsilon))
            .transpose()
    }

    /// Writes the JSON file that `read_instance` and the command line read.
    fn save(&self, path: PathBuf) -> PyResult<()> {
        let mut file = self.model.as_file(self.epsilon.as_ref());
        file.names = self.names.as_deref();
        super::work::write(&path, &file.indented())
    }

    fn __getnewargs_ex__<'py>(
        &self,
        py: Python<'py>,
    ) -> PyResult<impl IntoPyObject<'py> + use<'py>> {
        let keywords = PyDict::new(py);
        keywords.set_item("t0", self.t0(py)?)?;
        keywords.set_item("names", self.names(py)?)?;
        keywords.set_item("epsilon", self.epsilon(py)?)?;
        Ok(((self.rates(py)?, self.machines()), keywords))
    }

    fn __hash__(&self, py: Python<'_>) -> PyResult<isize> {
        self.rates(py)?.bind(py).hash()
    }

    fn __repr__(&self) -> String {
        let shown = |number: &Rational| match brief_text(number) {
            text if text.contains('/') && number.shortest().len() <= text.len() => {
                number.shortest()
            }
            text => text,
        };
        let rates = self.model.rates().iter().take(MAX_SHOWN_RATES);
        let mut rates: Vec<String> = rates.map(shown).collect();
        if self.jobs() > MAX_SHOWN_RATES {
            rates.push(format!("… {} more", self.jobs() - MAX_SHOWN_RATES));
        }
        let (rates, t0) = (rates.join(", "), shown(self.model.t0()));
        format!(
            "Instance(rates=[{rates}], machines={}, t0={t0})",
            self.machines()
        )
    }
}

/// What is known of an instance before the arguments that override it.
#[derive(Default)]
struct Draft {
    rates: Vec<Rational>,
    names: Option<Names>,
    machines: Option<usize>,
    t0: Option<Rational>,
    epsilon: Option<Rational>,
}

impl Draft {
    fn of(value: Object<'_, '_>) -> PyResult<Self> {
        if let Ok(instance) = value.cast::<Instance>().map(Bound::get) {
            return Ok(Self {
                rates: instance.model.rates().to_vec(),
                names: instance.names.clone(),
                machines: Some(instance.machines()),
                t0: Some(instance.model.t0().clone()),
                epsilon: instance.epsilon.clone(),
            });
        }
        let (values, names) = values_and_names(value)?;
        let Some(items) = ordered(&values) else {
            return Err(PyTypeError::new_err(format!(
                "rates must be a list of numbers or an Instance, not {}; read_instance reads a file",
                type_name(value)
            )));
        };
        let rate = |(job, item): (usize, PyResult<Bound<'_, PyAny>>)| {
            value.py().check_signals()?;
            rational(&item?, format_args!("rates[{job}]"))
        };
        Ok(Self {
            rates: items
                .take(MAX_JOBS + 1)
                .enumerate()
                .map(rate)
                .collect::<PyResult<_>>()?,
            names,
            ..Self::default()
        })
    }

    fn finish(
        self,
        machines: Option<Object<'_, '_>>,
        t0: Option<Object<'_, '_>>,
    ) -> PyResult<Instance> {
        let missing = "the number of machines is missing; give it, as in machines=2";
        let machines = machines.map(machine_count).transpose()?.or(self.machines);
        let machines = machines.ok_or_else(|| PyTypeError::new_err(missing))?;
        let t0 = t0.map(|t0| rational(t0, "t0")).transpose()?.or(self.t0);
        let model = model::Instance::new(self.rates, machines, t0.unwrap_or_else(Rational::one));
        // The library's messages count jobs from 1.
        let model = model.map_err(|error| match error {
            InstanceError::NegativeRate(job) => {
                bad_value(format!("rates[{job}] is a negative rate"))
            }
            error => bad_value(error),
        })?;
        if let Some(names) = self
            .names
            .as_ref()
            .filter(|names| names.len() != model.jobs())
        {
            return Err(bad_value(format!(
                "there are {} names for {} jobs",
                names.len(),
                model.jobs()
            )));
        }
        Ok(Instance {
            names: self.names,
            ..Instance::of(model, self.epsilon)
        })
    }
}

pub(super) fn machine_count(value: Object<'_, '_>) -> PyResult<usize> {
    input::machine_count(&rational(value, "machines")?).map_err(bad_value)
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

fn texts(names: Object<'_, '_>) -> PyResult<Names> {
    let wrong = || PyTypeError::new_err(format!("names must be a list, not {}", type_name(names)));
    let names = ordered(names).ok_or_else(wrong)?.take(MAX_JOBS + 1);
    names.map(|name| Ok(name?.str()?.to_string())).collect()
}

/// The instance, and the reader's remarks. `options` are a plan's keys for ambiguous files.
#[pyfunction]
pub(super) fn read_instance(
    py: Python<'_>,
    path: PathBuf,
    machines: Option<Object<'_, '_>>,
    t0: Option<Object<'_, '_>>,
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
    let Reading { file, remarks, .. } = reading.map_err(bad_value)?;
    let draft = Draft {
        rates: file.rates,
        names: file.names.map(Arc::from),
        machines: file.machines,
        t0: file.t0,
        epsilon: file.epsilon,
    };
    let remarks = remarks.iter().map(ToString::to_string);
    Ok((draft.finish(machines, t0)?, remarks.collect()))
}

#[pyfunction]
pub(super) fn generate(
    family: &str,
    jobs: Object<'_, '_>,
    machines: Object<'_, '_>,
    seed: Object<'_, '_>,
    epsilon: Option<Object<'_, '_>>,
) -> PyResult<Instance> {
    const QUICK_JOBS: usize = 100;
    let (py, family) = (jobs.py(), family.parse::<Family>().map_err(bad_value)?);
    let (jobs, machines, seed) = (
        whole(jobs, "jobs")?,
        machine_count(machines)?,
        whole(seed, "seed")?,
    );
    let epsilon = epsilon.map(number::epsilon).transpose()?;
    let epsilon = epsilon.or_else(|| family.reads_epsilon().then(default_epsilon));
    let made_for = epsilon.clone().unwrap_or_else(Rational::one);
    let make = move || family.instance(jobs, machines, seed, &made_for);
    let model = match jobs <= QUICK_JOBS {
        true => py.detach(make),
        false => Work::new().run(py, &Limits::default(), move |_| make())?,
    };
    Ok(Instance::of(model.map_err(bad_value)?, epsilon))
}
