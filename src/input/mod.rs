//! Files as people have them in, exact numbers out. docs/input.md states the rules.
//!
//! A [`Source`] is decoded text. JSON goes to `json`. Anything else is split into rows: `headed`
//! reads them if a header names the rate column, and `bare` if there is none.

mod bare;
mod delimiter;
mod error;
mod headed;
mod header;
mod jobs;
mod json;
mod quantity;
mod rows;
mod source;
mod spelling;
mod table;

use std::path::Path;

pub use error::InputError;
pub(crate) use error::excerpt;
pub(crate) use quantity::{parse_memory, parse_seconds};
pub(crate) use source::Source;
pub use spelling::DecimalMark;
pub(crate) use {rows::Row, table::Table};

use crate::model::{Instance, MAX_JOBS, Rational};

/// Enough for the most jobs, each with a name and a 17-digit rate.
const MAX_INSTANCE_BYTES: u64 = 64 << 20;
/// Enough for the most jobs, with an empty row or a comment after each.
const MAX_INSTANCE_LINES: usize = 3 * MAX_JOBS;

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
    /// What the reader skipped or assumed, for the user to see.
    pub notes: Vec<String>,
}

/// Settles what a table or a list leaves ambiguous.
#[derive(Debug, Clone, Default)]
pub struct ReadOptions {
    /// Where the rates are.
    pub rate_column: RateColumn,
    /// The decimal mark; `None` takes it from the numbers themselves.
    pub decimal_mark: Option<DecimalMark>,
}

/// Where the rates of a table are.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub enum RateColumn {
    /// Under the one heading that says so, or else in the only column of numbers.
    #[default]
    Detect,
    /// Under this heading, in any case.
    Named(String),
    /// In the column at this position, counted from 0.
    At(usize),
    /// Everywhere: the file is a list, to be read row by row.
    All,
}

impl InstanceFile {
    /// Reads JSON, a table or a list of rates from `path`, or from standard input if it is `-`.
    pub fn read(path: &Path, options: &ReadOptions) -> Result<Self, InputError> {
        Self::from_source(Source::read_at_most(path, MAX_INSTANCE_BYTES)?, options)
    }

    /// Like [`InstanceFile::read`], on a file's contents. Errors call the file `name`.
    pub fn parse(name: &str, bytes: Vec<u8>, options: &ReadOptions) -> Result<Self, InputError> {
        Self::from_source(Source::decode(name, bytes)?, options)
    }

    /// Reads a list in which commas always separate the rates.
    pub(crate) fn from_list(name: &str, list: &str) -> Result<Self, InputError> {
        let options = ReadOptions {
            rate_column: RateColumn::All,
            decimal_mark: None,
        };
        let source = Source::decode(name, list.into())?;
        let read = bare::read_argument(&source, &options);
        read.map_err(InputError::without_line)
    }

    fn from_source(mut source: Source, options: &ReadOptions) -> Result<Self, InputError> {
        if source.line_at(source.text.len()) > MAX_INSTANCE_LINES {
            let cause = format!(
                "the file is past the limit of {MAX_INSTANCE_LINES} lines, or {MAX_JOBS} jobs"
            );
            return Err(source.error(None, cause));
        }
        let mut file = if let Some(start) = json::start(&source.text) {
            let blank_lines = "\n".repeat(source.line_at(start) - 1);
            source.text.replace_range(..start, &blank_lines);
            json::read(&source)?
        } else {
            headed::read(&source, options)?
        };
        if file.names.is_some() && source.encoding_guessed {
            let note = "the file is not UTF-8, so names were read as Windows-1252";
            file.notes.push(source.error(None, note).to_string());
        }
        Ok(file)
    }
}

/// A number of machines, which may be written as `2.0`.
pub(crate) fn machine_count(number: &Rational) -> Result<usize, String> {
    if *number.denom() != 1.into() {
        return Err("the number of machines must be whole".to_owned());
    }
    let out_of_range = if number.is_negative() { 0 } else { usize::MAX };
    let machines = usize::try_from(number.numer()).unwrap_or(out_of_range);
    Instance::check_machines(machines).map_err(|error| error.to_string())?;
    Ok(machines)
}

pub(crate) fn check_epsilon(epsilon: Rational) -> Result<Rational, &'static str> {
    if epsilon.is_negative() {
        return Err("ε must not be negative");
    }
    Ok(epsilon)
}
