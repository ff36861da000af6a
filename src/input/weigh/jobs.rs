//! Candidates with their values. Every check comes before any arithmetic, so an oversized file is
//! refused at once.

use std::borrow::Cow;

use super::labels::{self, Label};
use super::remarks::Remarks;
use crate::input::candidates::{self, Candidates, Origin};
use crate::input::choices::{Place, Values};
use crate::input::error::{InputError, excerpt};
use crate::input::file::{InstanceFile, Reading};
use crate::input::settings::Settings;
use crate::input::spelling::{Convention, DecimalMark};
use crate::input::wording::Wording;
use crate::model::{Instance, InstanceError, Literal, MAX_DIGITS, MAX_TOTAL_DIGITS, Rational};

/// One entry for each candidate in every list, but `labels` is empty if theirs is.
pub(super) struct Jobs<'a> {
    pub(super) candidates: Candidates<'a>,
    /// The position in the file, counted from 1.
    pub(super) positions: Vec<usize>,
    pub(super) rates: Vec<Rational>,
    /// Floats serve to compare rows, as the sums and means that files hold are rounded anyway.
    pub(super) sizes: Vec<f64>,
    pub(super) labels: Vec<Label>,
    values: Values,
    convention: Convention,
}

impl<'a> Jobs<'a> {
    /// Reads the numbers of the candidates that the user has not left out.
    pub(super) fn parse(
        mut candidates: Candidates<'a>,
        values: Values,
        remarks: &mut Remarks<'_>,
    ) -> Result<Self, InputError> {
        let mut positions: Vec<_> = (1..=candidates.len()).collect();
        let left_out = left_out(&candidates, remarks)?;
        candidates.remove(&left_out);
        candidates::remove(&mut positions, &left_out);
        let convention = convention(&candidates, remarks);
        let spelled = respell(&candidates, &positions, convention, values, remarks)?;
        let rates = spelled.split_terminator('\0').map(str::parse);
        let rates: Vec<Rational> = rates
            .collect::<Result<_, _>>()
            .map_err(|error| remarks.error(None, error))?;
        let size = |(text, rate): (&str, &Rational)| text.parse().unwrap_or_else(|_| rate.to_f64());
        Ok(Self {
            sizes: spelled
                .split_terminator('\0')
                .zip(&rates)
                .map(size)
                .collect(),
            labels: labels::of_all(&candidates.labels, candidates.labels_are_aside),
            candidates,
            positions,
            rates,
            values,
            convention,
        })
    }

    pub(super) fn len(&self) -> usize {
        self.rates.len()
    }

    /// The row's number as it is written, in the parser's spelling.
    pub(super) fn text(&self, row: usize) -> Cow<'_, str> {
        let text = self
            .convention
            .respell(&self.candidates.cells[row], Wording::Flags);
        text.expect("it was respelled before")
    }

    /// The row for a message.
    pub(super) fn quote(&self, row: usize) -> String {
        let cell = excerpt(&self.candidates.cells[row]);
        match self
            .candidates
            .labels
            .get(row)
            .filter(|label| !label.is_empty())
        {
            Some(label) => format!("{} with {cell}", excerpt(label)),
            None => cell,
        }
    }

    /// Drops `rows`, which ascend.
    pub(super) fn remove(&mut self, rows: &[usize]) {
        self.candidates.remove(rows);
        candidates::remove(&mut self.positions, rows);
        candidates::remove(&mut self.rates, rows);
        candidates::remove(&mut self.sizes, rows);
        candidates::remove(&mut self.labels, rows);
    }

    pub(super) fn finish(
        mut self,
        settings: Settings,
        remarks: &mut Remarks<'_>,
    ) -> Result<Reading, InputError> {
        Instance::check_jobs(self.len()).map_err(|error| remarks.error(None, error))?;
        if self.values == Values::Factors {
            self.subtract_one(remarks)?;
        }
        drop((self.candidates.cells, self.candidates.labels));
        let name = |(position, name): (usize, Cow<'_, str>)| match &*name {
            "" => position.to_string(),
            _ => name.into_owned(),
        };
        let names: Vec<_> = (1..).zip(self.candidates.names).map(name).collect();
        if !names.is_empty() && remarks.source.encoding_guessed {
            remarks.note(
                None,
                "the file is not UTF-8, so names were read as Windows-1252",
            );
        }
        Ok(Reading {
            file: InstanceFile {
                rates: self.rates,
                names: Some(names).filter(|names| !names.is_empty()),
                machines: settings.machines,
                t0: settings.t0,
                epsilon: settings.epsilon,
                notes: Vec::new(),
            },
            place: self.candidates.place,
            remarks: std::mem::take(&mut remarks.made),
        })
    }

    fn subtract_one(&mut self, remarks: &Remarks<'_>) -> Result<(), InputError> {
        let one = Rational::one();
        if let Some(row) = self.rates.iter().position(|factor| *factor < one) {
            let cause = format!(
                "{} is below 1, so it cannot be 1+α",
                excerpt(&self.candidates.cells[row])
            );
            let readings = [("values", "rates", "if the numbers are α")];
            return Err(remarks.refuse(self.candidates.lines[row], cause, &readings));
        }
        self.rates
            .iter_mut()
            .for_each(|factor| *factor = &*factor - &one);
        self.candidates.place += ", less 1";
        Ok(())
    }
}

/// The rows that the user leaves out, ascending.
fn left_out(candidates: &Candidates<'_>, remarks: &Remarks<'_>) -> Result<Vec<usize>, InputError> {
    let count = candidates.len();
    let row = |place: &Place| match *place {
        Place::At(position) if position > count => Err(remarks.error(
            None,
            format!("rate {position} cannot be left out, as there are {count}"),
        )),
        Place::At(position) => Ok(position - 1),
        Place::Last => Ok(count.saturating_sub(1)),
    };
    let mut rows: Vec<_> = remarks
        .choices
        .leave_out
        .iter()
        .map(row)
        .collect::<Result<_, _>>()?;
    rows.sort_unstable();
    Ok(rows)
}

/// The decimal mark that the user gave, or else the one that the rates show.
fn convention(candidates: &Candidates<'_>, remarks: &Remarks<'_>) -> Convention {
    if candidates.origin == Origin::Declared {
        return Convention::Known(DecimalMark::Point);
    }
    // Spreadsheets delimit by semicolons where the comma is taken.
    let usual = (candidates.delimiter == Some(b';')).then_some(DecimalMark::Comma);
    // Where no cell can hold a comma, a pass over the rates would tell nothing.
    let sign = if candidates.delimiter == Some(b',') {
        '"'
    } else {
        ','
    };
    match remarks.choices.decimal_mark {
        Some(mark) => Convention::Known(mark),
        None if usual.is_some() || remarks.source.text.contains(sign) => {
            Convention::of(candidates.cells.iter(), usual)
        }
        None => Convention::Unknown { usual },
    }
}

/// The checked rates in the parser's spelling, each ended by a NUL, which no number holds.
fn respell(
    candidates: &Candidates<'_>,
    positions: &[usize],
    convention: Convention,
    values: Values,
    remarks: &mut Remarks<'_>,
) -> Result<String, InputError> {
    let (mut spelled, mut digits, mut thousands_noted) = (String::new(), 0, false);
    for ((cell, &line), position) in candidates
        .cells
        .iter()
        .zip(&candidates.lines)
        .zip(positions)
    {
        let start = spelled.len();
        let mut push = || {
            if cell.is_empty() {
                return Err("the rate is empty".to_owned());
            }
            let text = convention.respell(cell, remarks.choices.wording);
            spelled += &text.map_err(|cause| format!("rate {cause}"))?;
            if values == Values::Percentages && !spelled.ends_with('%') {
                spelled.push('%');
            }
            let refuse =
                |cause: &dyn ToString| format!("rate {}: {}", excerpt(cell), cause.to_string());
            let literal =
                Literal::scan(&spelled[start..], MAX_DIGITS).map_err(|error| refuse(&error))?;
            if literal.is_negative() {
                return Err(refuse(&"a rate must not be negative"));
            }
            digits += literal.digits();
            if digits > MAX_TOTAL_DIGITS {
                return Err(InstanceError::TotalTooLong.to_string());
            }
            spelled.push('\0');
            Ok(())
        };
        push().map_err(|cause| match candidates.delimiter {
            // One line of JSON or of a vector may hold all the jobs.
            None => remarks.error(line, format!("job {position}: {cause}")),
            Some(_) => remarks.error(line, cause),
        })?;
        if !thousands_noted && convention.assumes_thousands(cell) {
            remarks.note(
                line,
                format!("the mark in {} is taken to group thousands", excerpt(cell)),
            );
            thousands_noted = true;
        }
    }
    Ok(spelled)
}
