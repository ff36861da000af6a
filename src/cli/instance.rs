//! The arguments that give an instance.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use super::{Failure, console};
use crate::input::{self, DecimalMark, InstanceFile, RateColumn, ReadOptions};
use crate::{Instance, Rational};

#[derive(Clone, clap::Args)]
pub(super) struct InstanceArgs {
    /// The instance: JSON, a table with a `rate` column, or a list of rates; - is standard input
    #[arg(value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    file: Option<PathBuf>,

    /// The jobs' rates, in place of a file: 3,0.25,5/7
    #[arg(long, value_name = "LIST", allow_hyphen_values = true)]
    #[arg(conflicts_with_all = ["file", "rate_column", "list", "decimal_mark"])]
    rates: Option<String>,

    /// The number of machines [default: the file's]
    #[arg(short, long, value_name = "M", value_parser = parse_machines, allow_negative_numbers = true)]
    machines: Option<usize>,

    /// The time at which the machines can start [default: the file's, or 1]
    #[arg(long, value_name = "T", value_parser = parse_start, allow_hyphen_values = true)]
    t0: Option<Rational>,

    /// The column that holds the rates, by heading or by position from 1
    #[arg(long, value_name = "COLUMN", value_parser = parse_column, help_heading = AMBIGUOUS)]
    rate_column: Option<RateColumn>,

    /// Every number in the file is a rate, however many stand in a line
    #[arg(long, conflicts_with = "rate_column", help_heading = AMBIGUOUS)]
    list: bool,

    /// The decimal mark of the file's numbers
    #[arg(long, value_name = "MARK", help_heading = AMBIGUOUS)]
    decimal_mark: Option<DecimalMark>,
}

const AMBIGUOUS: &str = "Ambiguous files";

/// An instance with what else its file gave.
pub(super) struct Problem {
    pub(super) instance: Instance,
    pub(super) names: Option<Vec<String>>,
    pub(super) epsilon: Option<Rational>,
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

    /// Reads the instance, lets the flags override it, and prints the reader's notes.
    pub(super) fn load(&self) -> Result<Problem, Failure> {
        let file = self.read()?;
        for note in &file.notes {
            console::note(&format!("note: {note}"));
        }
        let machines = self.machines.or(file.machines).ok_or_else(|| {
            Failure::bad_input("the number of machines is missing; give it with -m, such as -m 2")
        })?;
        let t0 = self.t0.clone().or(file.t0).unwrap_or_else(Rational::one);
        Ok(Problem {
            instance: Instance::new(file.rates, machines, t0)?,
            names: file.names,
            epsilon: file.epsilon,
        })
    }

    fn read(&self) -> Result<InstanceFile, Failure> {
        let path = match (&self.rates, &self.file) {
            (Some(list), _) => return Ok(InstanceFile::from_list("--rates", list)?),
            (None, Some(path)) => path,
            (None, None) if !io::stdin().is_terminal() => Path::new("-"),
            (None, None) => {
                let advice = "there is no instance; name a file, or give rates as in --rates 3,3,5";
                return Err(Failure::bad_input(advice));
            }
        };
        let rate_column = self.list.then_some(RateColumn::All);
        let options = ReadOptions {
            rate_column: rate_column.or(self.rate_column.clone()).unwrap_or_default(),
            decimal_mark: self.decimal_mark,
        };
        Ok(InstanceFile::read(path, &options)?)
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

fn parse_column(text: &str) -> Result<RateColumn, &'static str> {
    match text.trim().parse::<usize>() {
        Ok(0) => Err("columns are counted from 1"),
        Ok(position) => Ok(RateColumn::At(position - 1)),
        Err(_) => Ok(RateColumn::Named(text.to_owned())),
    }
}
