//! The arguments that give an instance.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use super::problem::Problem;
use super::{Failure, console};
use crate::input::{
    self, Choices, Count, DecimalMark, Overrides, Place, RateColumn, Reading, Start, Values,
    Wording,
};
use crate::{ExtensionList, Objective, Rational};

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

    /// The time at which the machines can start, or a list with one for each, which also gives
    /// their number [default: the file's, or 1]
    #[arg(long, value_name = "T", allow_hyphen_values = true)]
    t0: Option<String>,

    /// What to minimise [default: the file's, or else total-completion, or with weights
    /// weighted-completion]
    #[arg(long, value_name = "NAME", ignore_case = true, help_heading = VARIANTS)]
    objective: Option<Objective>,

    /// A weight for each job, as in 2,1,5, or the heading of their column [default: the file's, or 1]
    #[arg(long, value_name = "LIST", allow_hyphen_values = true, help_heading = VARIANTS)]
    weights: Option<String>,

    /// A base time b for each job, which then takes b + α·s if started at s, or the heading of their
    /// column [default: the file's, or 0]
    #[arg(long, value_name = "LIST", allow_hyphen_values = true, help_heading = VARIANTS)]
    base_times: Option<String>,

    /// The column that holds the weights, by heading or by position from 1
    #[arg(long, value_name = "COLUMN", value_parser = RateColumn::parse, help_heading = VARIANTS)]
    #[arg(conflicts_with_all = ["weights", "list"])]
    weight_column: Option<RateColumn>,

    /// The column that holds the base times, by heading or by position from 1
    #[arg(long, value_name = "COLUMN", value_parser = RateColumn::parse, help_heading = VARIANTS)]
    #[arg(conflicts_with_all = ["base_times", "list"])]
    base_time_column: Option<RateColumn>,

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

const VARIANTS: &str = "Variants of the problem";
const AMBIGUOUS: &str = "Ambiguous files";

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
        let overrides = self.overrides()?;
        let mut reading = self.read()?;
        let applied = reading.apply(overrides);
        for remark in &reading.remarks {
            console::note(&remark.to_string());
        }
        applied?;
        let Reading {
            mut file,
            place,
            spots,
            ..
        } = reading;
        if file.machines.is_none() {
            let advice = "the number of machines is missing; give it with -m, such as -m 2";
            return Err(Failure::bad_input(advice));
        }
        let has_start = file.t0.is_some() || file.extensions.start_times.is_some();
        let problem = Problem {
            names: file.names.take(),
            epsilon: file.epsilon.take(),
            places: [place, spots.base_times.place, spots.weights.place],
            instance: file.into_instance()?,
        };
        let instance = &problem.instance;
        if !has_start
            && instance.base_times().is_some()
            && instance.rates().iter().all(Rational::is_zero)
        {
            console::note("note: the machines start at 1; classical scheduling has --t0 0");
        }
        Ok(problem)
    }

    fn overrides(&self) -> Result<Overrides, Failure> {
        let numbers = |flag: &str, list, text: &Option<String>| match text {
            Some(text) if heading(text).is_none() => {
                input::list_argument(flag, list, text).map(Some)
            }
            _ => Ok(None),
        };
        Ok(Overrides {
            machines: self.machines,
            t0: self.t0.as_deref().map(parse_start).transpose()?,
            objective: self.objective,
            weights: numbers("--weights", ExtensionList::Weights, &self.weights)?,
            base_times: numbers("--base-times", ExtensionList::BaseTimes, &self.base_times)?,
            wording: Wording::Flags,
        })
    }

    fn read(&self) -> Result<Reading, Failure> {
        let choices = self.choices();
        let path = match (&self.rates, &self.file) {
            (Some(list), _) => return Ok(Reading::of_argument("--rates", list, &choices)?),
            (None, Some(path)) => path,
            (None, None) if !io::stdin().is_terminal() => Path::new("-"),
            (None, None) => {
                let advice = "there is no instance; name a file, or give rates as in --rates 3,3,5";
                return Err(Failure::bad_input(advice));
            }
        };
        Reading::of_file(path, &choices).map_err(|error| match (&self.file, &self.base_times) {
            (None, Some(_)) if error.line().is_none() => Failure::BadInput(format!(
                "{error}; --base-times needs rates too, such as --rates 0,0,0 for jobs that do not \
                 deteriorate"
            )),
            _ => error.into(),
        })
    }

    fn choices(&self) -> Choices {
        let rate_column = self.list.then_some(RateColumn::All);
        let column = |own: &Option<RateColumn>, list: &Option<String>| {
            own.clone().or_else(|| heading(list.as_deref()?))
        };
        Choices {
            weight_column: column(&self.weight_column, &self.weights),
            base_time_column: column(&self.base_time_column, &self.base_times),
            rate_column: rate_column.or(self.rate_column.clone()).unwrap_or_default(),
            decimal_mark: self.decimal_mark,
            row_names: self.row_names,
            values: self.values,
            counts: self.counts.clone(),
            leave_out: self.leave_out.clone(),
            keep_all: self.keep_all,
            wording: Wording::Flags,
        }
    }
}

fn parse_number(text: &str) -> Result<Rational, String> {
    Rational::parse_input(text).map_err(|error| error.to_string())
}

pub(super) fn parse_machines(text: &str) -> Result<usize, String> {
    input::machine_count(&parse_number(text)?)
}

/// A number, or a list. One in brackets is a list for one machine.
fn parse_start(text: &str) -> Result<Start, Failure> {
    if parse_number(text).is_err() && text.trim().contains([',', ' ', '[']) {
        let starts = input::list_argument("--t0", ExtensionList::StartTimes, text)?;
        return Ok(Start::PerMachine(starts));
    }
    let t0 = parse_number(text).and_then(input::check_start);
    let refuse = |cause| Failure::BadInput(format!("--t0 {}: {cause}", input::excerpt(text)));
    t0.map(Start::Common).map_err(refuse)
}

/// The column that the value of `--weights` or `--base-times` names, if it is a word.
fn heading(text: &str) -> Option<RateColumn> {
    (input::is_word(text) && !text.contains(',')).then(|| RateColumn::Named(text.to_owned()))
}

pub(super) fn parse_epsilon(text: &str) -> Result<Rational, String> {
    Ok(input::check_epsilon(parse_number(text)?)?)
}
