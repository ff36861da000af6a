//! The arguments that give an instance.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use super::{Failure, console};
use crate::input::{
    self, Choices, Count, DecimalMark, Place, RateColumn, Reading, Values, Wording,
};
use crate::{Instance, Rational};

#[derive(Clone, clap::Args)]
pub(super) struct InstanceArgs {
    /// The instance: JSON, a table with a `rate` column, or a list of rates; - is standard input
    #[arg(value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    file: Option<PathBuf>,

    /// The jobs' rates, in place of a file: 3,0.25,5/7
    #[arg(long, value_name = "LIST", allow_hyphen_values = true)]
    #[arg(conflicts_with_all = ["file", "rate_column", "list", "decimal_mark"])]
    #[arg(conflicts_with_all = ["row_names", "values", "counts", "leave_out", "keep_all"])]
    rates: Option<String>,

    /// The number of machines [default: the file's]
    #[arg(short, long, value_name = "M", value_parser = parse_machines, allow_negative_numbers = true)]
    machines: Option<usize>,

    /// The time at which the machines can start [default: the file's, or 1]
    #[arg(long, value_name = "T", value_parser = parse_start, allow_hyphen_values = true)]
    t0: Option<Rational>,

    /// The column that holds the rates, by heading or by position from 1
    #[arg(long, value_name = "COLUMN", value_parser = RateColumn::parse, help_heading = AMBIGUOUS)]
    rate_column: Option<RateColumn>,

    /// Every number in the file is a rate, however many stand in a line
    #[arg(long, conflicts_with = "rate_column", help_heading = AMBIGUOUS)]
    list: bool,

    /// The decimal mark of the file's numbers
    #[arg(long, value_name = "MARK", help_heading = AMBIGUOUS)]
    decimal_mark: Option<DecimalMark>,

    /// Whether each row starts with a name that has no heading, as R and pandas write
    #[arg(long, value_name = "yes|no", value_parser = input::parse_yes_or_no, help_heading = AMBIGUOUS)]
    row_names: Option<bool>,

    /// What the numbers are, whatever their heading says
    #[arg(long, value_name = "KIND", help_heading = AMBIGUOUS)]
    values: Option<Values>,

    /// What the numbers above the rates stand for, such as m,n
    #[arg(long, value_name = "LIST", value_delimiter = ',', help_heading = AMBIGUOUS)]
    counts: Vec<Count>,

    /// Rates that are not jobs, by position from 1, such as 1,2 or last
    #[arg(long, value_name = "LIST", value_delimiter = ',', help_heading = AMBIGUOUS)]
    leave_out: Vec<Place>,

    /// Every rate is a job, even one that looks like a count, a summary or a parameter
    #[arg(long, help_heading = AMBIGUOUS)]
    keep_all: bool,
}

const AMBIGUOUS: &str = "Ambiguous files";

/// An instance with what else its file gave.
pub(super) struct Problem {
    pub(super) instance: Instance,
    pub(super) names: Option<Vec<String>>,
    pub(super) epsilon: Option<Rational>,
    /// Where in the file the rates were.
    pub(super) place: String,
}

impl InstanceArgs {
    /// Settles which file is which for a command that takes a second one: with `--rates`, the
    /// first file on the line is that second one.
    pub(super) fn with_second_file(&self, second: Option<&PathBuf>) -> Option<(Self, PathBuf)> {
        let mut instance = self.clone();
        let second = match (&self.rates, second) {
            (None, second) => second.cloned(),
            (Some(_), None) => instance.file.take(),
            (Some(_), Some(_)) => None,
        };
        Some((instance, second?))
    }

    pub(super) fn file(&self) -> Option<&Path> {
        self.file.as_deref()
    }

    /// Reads the instance, lets the flags override it, and prints the reader's remarks.
    pub(super) fn load(&self) -> Result<Problem, Failure> {
        let Reading {
            file,
            place,
            remarks,
        } = self.read()?;
        for remark in remarks {
            console::note(&remark.to_string());
        }
        let machines = self.machines.or(file.machines).ok_or_else(|| {
            Failure::bad_input("the number of machines is missing; give it with -m, such as -m 2")
        })?;
        let t0 = self.t0.clone().or(file.t0).unwrap_or_else(Rational::one);
        Ok(Problem {
            instance: Instance::new(file.rates, machines, t0)?,
            names: file.names,
            epsilon: file.epsilon,
            place,
        })
    }

    fn read(&self) -> Result<Reading, Failure> {
        let path = match (&self.rates, &self.file) {
            (Some(list), _) => return Ok(Reading::of_argument("--rates", list)?),
            (None, Some(path)) => path,
            (None, None) if !io::stdin().is_terminal() => Path::new("-"),
            (None, None) => {
                let advice = "there is no instance; name a file, or give rates as in --rates 3,3,5";
                return Err(Failure::bad_input(advice));
            }
        };
        let rate_column = self.list.then_some(RateColumn::All);
        let choices = Choices {
            rate_column: rate_column.or(self.rate_column.clone()).unwrap_or_default(),
            decimal_mark: self.decimal_mark,
            row_names: self.row_names,
            values: self.values,
            counts: self.counts.clone(),
            leave_out: self.leave_out.clone(),
            keep_all: self.keep_all,
            wording: Wording::Flags,
        };
        Ok(Reading::of_file(path, &choices)?)
    }
}

fn parse_number(text: &str) -> Result<Rational, String> {
    Rational::parse_input(text).map_err(|error| error.to_string())
}

pub(super) fn parse_machines(text: &str) -> Result<usize, String> {
    input::machine_count(&parse_number(text)?)
}

fn parse_start(text: &str) -> Result<Rational, String> {
    let t0 = parse_number(text)?;
    Instance::check_start(&t0).map_err(|error| error.to_string())?;
    Ok(t0)
}

pub(super) fn parse_epsilon(text: &str) -> Result<Rational, String> {
    Ok(input::check_epsilon(parse_number(text)?)?)
}
