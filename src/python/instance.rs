//! `ptct.Instance`.

use std::iter::repeat_n;
use std::path::PathBuf;
use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyDict, PyTuple};

use super::Object;
use super::draft::{Draft, overrides, texts};
use super::number::{self, brief_text, fraction};
use crate::input::excerpt;
use crate::model::{self, Conflict, ExtensionList, Rational};

const MAX_SHOWN_NUMBERS: usize = 12;

pub(super) type Names = Arc<[String]>;

/// Jobs with their rates, identical machines, and the time t0 when all may start.
///
/// `rates` may be a list, an array, a Series, a dict from names to rates, or another instance, whose
/// values are then the defaults. `epsilon` is the ε that the instance is meant to be solved with.
///
/// A variant of the problem has an `objective`: "total-completion", "weighted-completion",
/// "makespan" or "total-load"; `weights` or `base_times`, one for each job; or a list as `t0`, with
/// a start time for each machine. Weights alone choose "weighted-completion".
#[pyclass(frozen, eq, module = "ptct")]
pub(super) struct Instance {
    pub(super) model: Arc<model::Instance>,
    pub(super) names: Option<Names>,
    pub(super) epsilon: Option<Rational>,
    rates: Fractions,
    weights: Fractions,
    base_times: Fractions,
    start_times: Fractions,
}

/// A tuple that is made once, as a heuristic may ask for `rates[j]` in its inner loop.
struct Fractions(PyOnceLock<Py<PyTuple>>);

impl Fractions {
    fn new() -> Self {
        Self(PyOnceLock::new())
    }

    /// Without `numbers`, the tuple is `count` times `default`.
    fn get(
        &self,
        py: Python<'_>,
        numbers: Option<&[Rational]>,
        default: &Rational,
        count: usize,
    ) -> PyResult<Py<PyTuple>> {
        let tuple = self.0.get_or_try_init(py, || {
            let items: PyResult<Vec<_>> = match numbers {
                Some(numbers) => numbers.iter().map(|it| fraction(py, it)).collect(),
                None => Ok(repeat_n(fraction(py, default)?, count).collect()),
            };
            PyTuple::new(py, items?).map(Bound::unbind)
        });
        Ok(tuple?.clone_ref(py))
    }
}

impl Instance {
    pub(super) fn of(model: model::Instance, epsilon: Option<Rational>) -> Self {
        Self {
            model: Arc::new(model),
            names: None,
            epsilon,
            rates: Fractions::new(),
            weights: Fractions::new(),
            base_times: Fractions::new(),
            start_times: Fractions::new(),
        }
    }

    /// The refusal, with jobs counted from 0.
    pub(super) fn describe(&self, conflict: Conflict) -> String {
        conflict.describe(|job| match &self.names {
            Some(names) => format!("{job} ({})", excerpt(&names[job])),
            None => job.to_string(),
        })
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
    #[pyo3(signature = (
        rates, machines=None, *, t0=None, objective=None, weights=None, base_times=None, names=None,
        epsilon=None
    ))]
    #[expect(clippy::too_many_arguments, reason = "they are Python's keywords")]
    fn new<'py>(
        rates: Object<'_, 'py>,
        machines: Option<Bound<'py, PyAny>>,
        t0: Option<Bound<'py, PyAny>>,
        objective: Option<Bound<'py, PyAny>>,
        weights: Option<Bound<'py, PyAny>>,
        base_times: Option<Bound<'py, PyAny>>,
        names: Option<Object<'_, 'py>>,
        epsilon: Option<Object<'_, 'py>>,
    ) -> PyResult<Self> {
        let mut draft = Draft::of(rates)?;
        if let Some(names) = names {
            draft.names = Some(texts(names)?);
        }
        if let Some(epsilon) = epsilon {
            draft.epsilon = Some(number::epsilon(epsilon)?);
        }
        let arguments = [machines, t0, objective, weights, base_times];
        let given = overrides(arguments, draft.names.as_deref())?;
        draft.finish(given)
    }

    /// The rate α of each job. A job that starts at time s takes α·s, plus its base time.
    #[getter]
    fn rates(&self, py: Python<'_>) -> PyResult<Py<PyTuple>> {
        let rates = Some(self.model.rates());
        self.rates.get(py, rates, &Rational::zero(), self.jobs())
    }

    /// The name of what is to be minimised.
    #[getter]
    fn objective(&self) -> &'static str {
        self.model.objective().name()
    }

    /// The weight of each job, which is 1 unless given.
    #[getter]
    fn weights(&self, py: Python<'_>) -> PyResult<Py<PyTuple>> {
        let weights = self.model.weights();
        self.weights.get(py, weights, &Rational::one(), self.jobs())
    }

    /// The base time of each job, which is 0 unless given.
    #[getter]
    fn base_times(&self, py: Python<'_>) -> PyResult<Py<PyTuple>> {
        let times = self.model.base_times();
        self.base_times
            .get(py, times, &Rational::zero(), self.jobs())
    }

    /// The time at which each machine can start.
    #[getter]
    fn start_times(&self, py: Python<'_>) -> PyResult<Py<PyTuple>> {
        let (starts, common) = (self.model.start_times(), self.model.t0());
        self.start_times.get(py, starts, common, self.machines())
    }

    /// Two jobs for which no algorithm has a guarantee, or None.
    #[getter]
    fn conflict(&self, py: Python<'_>) -> Option<(usize, usize)> {
        let conflict = py.detach(|| self.model.conflict())?;
        Some((conflict.first, conflict.second))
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

    /// The time at which every machine can start, or the earliest of `start_times`.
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
        match self.model.start_times() {
            Some(_) => keywords.set_item("t0", self.start_times(py)?)?,
            None => keywords.set_item("t0", self.t0(py)?)?,
        }
        keywords.set_item("objective", self.objective())?;
        let weights = self.model.weights().map(|_| self.weights(py));
        keywords.set_item("weights", weights.transpose()?)?;
        let base_times = self.model.base_times().map(|_| self.base_times(py));
        keywords.set_item("base_times", base_times.transpose()?)?;
        keywords.set_item("names", self.names(py)?)?;
        keywords.set_item("epsilon", self.epsilon(py)?)?;
        Ok(((self.rates(py)?, self.machines()), keywords))
    }

    fn __hash__(&self, py: Python<'_>) -> PyResult<isize> {
        self.rates(py)?.bind(py).hash()
    }

    fn __repr__(&self) -> String {
        let model = &self.model;
        let t0 = model
            .start_times()
            .map_or_else(|| shown(model.t0()), shown_list);
        let (rates, machines) = (shown_list(model.rates()), model.machines());
        let mut text = format!("Instance(rates={rates}, machines={machines}, t0={t0}");
        if !model.is_paper_problem() {
            text += &format!(", objective='{}'", model.objective());
        }
        for (list, numbers) in [
            (ExtensionList::Weights, model.weights()),
            (ExtensionList::BaseTimes, model.base_times()),
        ] {
            text.extend(numbers.map(|numbers| format!(", {}={}", list.key(), shown_list(numbers))));
        }
        text + ")"
    }
}

fn shown(number: &Rational) -> String {
    match brief_text(number) {
        text if text.contains('/') && number.shortest().len() <= text.len() => number.shortest(),
        text => text,
    }
}

fn shown_list(numbers: &[Rational]) -> String {
    let mut texts: Vec<String> = numbers.iter().take(MAX_SHOWN_NUMBERS).map(shown).collect();
    if numbers.len() > MAX_SHOWN_NUMBERS {
        texts.push(format!("… {} more", numbers.len() - MAX_SHOWN_NUMBERS));
    }
    format!("[{}]", texts.join(", "))
}
