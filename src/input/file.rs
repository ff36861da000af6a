//! What reading an instance gives.

use std::fmt;

use super::overrides::Spots;
use crate::model::{Extensions, Instance, InstanceError, Rational};

/// What an instance file holds. A table or a list gives only rates and names.
///
/// ```
/// use ptct::{InstanceFile, Rational, ReadOptions};
/// let text = "Job;Rate\r\nanneal;0,25\r\nquench;5%\r\n";
/// let file = InstanceFile::parse("jobs.csv", text.into(), &ReadOptions::default())?;
/// assert_eq!(file.rates, [Rational::new(1, 4), Rational::new(1, 20)]);
/// # Ok::<(), ptct::InputError>(())
/// ```
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct InstanceFile {
    /// The rates, in file order: at least one, and none negative.
    pub rates: Vec<Rational>,
    /// One name for each job.
    pub names: Option<Vec<String>>,
    /// The number of machines, which a list of start times also gives.
    pub machines: Option<usize>,
    /// The time at which the machines can start, unless `extensions` has one for each.
    pub t0: Option<Rational>,
    /// The objective, weights, base times and start times. [`InstanceFile::to_instance`] uses them.
    pub extensions: Extensions,
    /// The ε that the file is meant to be solved with.
    pub epsilon: Option<Rational>,
    /// What the reader skipped, assumed or doubts, for the user to see.
    pub notes: Vec<String>,
}

impl InstanceFile {
    /// The instance that the file states, be it the paper's problem or a variant.
    ///
    /// t0 is 1 unless given. Set `machines` first if the file lacks it, and any field to override it.
    ///
    /// ```
    /// use ptct::{InstanceFile, Objective, ReadOptions};
    /// let text = r#"{"objective": "makespan", "rates": [1, 0], "base_times": [5, 2], "t0": 0}"#;
    /// let mut file = InstanceFile::parse("jobs.json", text.into(), &ReadOptions::default())?;
    /// file.machines.get_or_insert(2);
    /// assert_eq!(file.to_instance()?.objective(), Objective::Makespan);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn to_instance(&self) -> Result<Instance, InstanceError> {
        self.clone().into_instance()
    }

    pub(crate) fn into_instance(self) -> Result<Instance, InstanceError> {
        let machines = self.machines.ok_or(InstanceError::NoMachines)?;
        let t0 = self.t0.unwrap_or_else(Rational::one);
        Instance::extended(self.rates, machines, t0, self.extensions)
    }
}

/// A file's instance, and how it was read. Its parts fit each other only after [`Reading::apply`].
pub(crate) struct Reading {
    /// Its `notes` are empty: they are among the remarks.
    pub(crate) file: InstanceFile,
    /// Where the rates were, such as "column 2 (`rate`)".
    pub(crate) place: String,
    pub(crate) spots: Spots,
    pub(crate) remarks: Vec<Remark>,
}

/// A message about a file that was read all the same.
#[derive(Debug, Clone)]
pub(crate) enum Remark {
    /// Something was skipped or assumed, with good reason.
    Note(String),
    /// The file may mean other jobs than those that were read.
    Warning(String),
}

impl fmt::Display for Remark {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Note(text) => write!(out, "note: {text}"),
            Self::Warning(text) => write!(out, "warning: {text}"),
        }
    }
}

impl From<Reading> for InstanceFile {
    fn from(reading: Reading) -> Self {
        let remarks = reading.remarks.into_iter();
        let notes = remarks.map(|(Remark::Note(text) | Remark::Warning(text))| text);
        Self {
            notes: notes.collect(),
            ..reading.file
        }
    }
}
