//! What reading an instance gives.

use std::fmt;

use crate::model::Rational;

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
    /// The number of machines.
    pub machines: Option<usize>,
    /// The time at which the machines can start.
    pub t0: Option<Rational>,
    /// The ε that the file is meant to be solved with.
    pub epsilon: Option<Rational>,
    /// What the reader skipped, assumed or doubts, for the user to see.
    pub notes: Vec<String>,
}

/// A file's instance, and how it was read.
pub(crate) struct Reading {
    /// Its `notes` are empty: they are among the remarks.
    pub(crate) file: InstanceFile,
    /// Where the rates were, such as "column 2 (`rate`)".
    pub(crate) place: String,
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
