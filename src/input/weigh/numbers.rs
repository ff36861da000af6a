//! The exact values of cells. Every check comes before any arithmetic, so an oversized file is
//! refused at once.

use std::borrow::Cow;

use super::remarks::Remarks;
use crate::input::candidates::{Candidates, Further, Origin};
use crate::input::choices::Choices;
use crate::input::error::{InputError, excerpt};
use crate::input::source::Source;
use crate::input::spelling::{Convention, DecimalMark};
use crate::model::{ExtensionList, InstanceError, Literal, MAX_DIGITS, MAX_TOTAL_DIGITS, Rational};

/// The cells of the rates, or of another list.
pub(super) struct Cells<'c> {
    /// `None` for the rates.
    pub(super) list: Option<ExtensionList>,
    pub(super) cells: &'c [Cow<'c, str>],
    pub(super) lines: &'c [usize],
    pub(super) convention: Convention,
    pub(super) are_percentages: bool,
}

/// Checked numbers in the parser's spelling, each ended by a NUL, which no number holds.
pub(super) struct Spelled(String);

impl Spelled {
    pub(super) fn texts(&self) -> impl Iterator<Item = &str> {
        self.0.split_terminator('\0')
    }

    pub(super) fn values(&self, remarks: &Remarks<'_>) -> Result<Vec<Rational>, InputError> {
        let values = self.texts().map(str::parse).collect::<Result<_, _>>();
        values.map_err(|error| remarks.error(None, error))
    }
}

impl Cells<'_> {
    /// `lead` gives the words that an error about the cell at a position starts with.
    pub(super) fn respell(
        &self,
        lead: impl Fn(usize) -> String,
        remarks: &mut Remarks<'_>,
    ) -> Result<Spelled, InputError> {
        let (noun, too_long) = match self.list {
            Some(list) => (list.to_string(), InstanceError::ListsTooLong),
            None => ("rate".to_owned(), InstanceError::TotalTooLong),
        };
        let (mut spelled, mut digits, mut thousands_noted) = (String::new(), 0, false);
        for (at, (cell, &line)) in self.cells.iter().zip(self.lines).enumerate() {
            let start = spelled.len();
            let mut push = || {
                if cell.is_empty() {
                    return Err(format!("the {noun} is empty"));
                }
                let text = self.convention.respell(cell, remarks.choices.wording);
                spelled += &text.map_err(|cause| format!("{noun} {cause}"))?;
                if self.are_percentages && !spelled.ends_with('%') {
                    spelled.push('%');
                }
                let refuse = |cause: String| format!("{noun} {}: {cause}", excerpt(cell));
                let literal = Literal::scan(&spelled[start..], MAX_DIGITS)
                    .map_err(|error| refuse(error.to_string()))?;
                if literal.is_negative() {
                    return Err(refuse(format!("a {noun} must not be negative")));
                }
                digits += literal.digits();
                if digits > MAX_TOTAL_DIGITS {
                    return Err(too_long.to_string());
                }
                spelled.push('\0');
                Ok(())
            };
            push().map_err(|cause| remarks.error(line, lead(at) + &cause))?;
            if !thousands_noted && self.convention.assumes_thousands(cell) {
                let note = format!("the mark in {} is taken to group thousands", excerpt(cell));
                remarks.note(line, note);
                thousands_noted = true;
            }
        }
        Ok(Spelled(spelled))
    }
}

/// The decimal mark that the user gave, or else the one that `cells` of the `candidates` show.
pub(super) fn convention(
    candidates: &Candidates<'_>,
    cells: &[Cow<'_, str>],
    remarks: &Remarks<'_>,
) -> Convention {
    if candidates.origin == Origin::Declared {
        return Convention::Known(DecimalMark::Point);
    }
    // Spreadsheets delimit by semicolons where the comma is taken.
    let usual = (candidates.delimiter == Some(b';')).then_some(DecimalMark::Comma);
    // Where no cell can hold a comma, a pass over the cells would tell nothing.
    let sign = if candidates.delimiter == Some(b',') {
        '"'
    } else {
        ','
    };
    match remarks.choices.decimal_mark {
        Some(mark) => Convention::Known(mark),
        None if usual.is_some() || remarks.source.text.contains(sign) => {
            Convention::of(cells.iter(), usual)
        }
        None => Convention::Unknown { usual },
    }
}

/// The values of a list beside the `candidates`. If its cells show no decimal mark, it has that of
/// the rates. `positions` are those of the jobs in the file.
pub(super) fn of_further(
    further: &Further<'_>,
    candidates: &Candidates<'_>,
    (of_rates, positions): (Convention, &[usize]),
    remarks: &mut Remarks<'_>,
) -> Result<Vec<Rational>, InputError> {
    let convention = match (convention(candidates, &further.cells, remarks), of_rates) {
        (Convention::Unknown { .. }, Convention::Known(_)) => of_rates,
        (own, _) => own,
    };
    let place = &further.place;
    let lead = |at: usize| match candidates.delimiter {
        Some(_) => format!("{place}: "),
        None if further.is_of_jobs() => format!("{place}, job {}: ", positions[at]),
        None => format!("{place}, machine {}: ", at + 1),
    };
    let cells = Cells {
        list: Some(further.list),
        cells: &further.cells,
        lines: &further.lines,
        convention,
        are_percentages: false,
    };
    cells.respell(lead, remarks)?.values(remarks)
}

/// The values of a `list` that a flag gives.
pub(in crate::input) fn list(
    source: &Source,
    list: ExtensionList,
    given: &Candidates<'_>,
) -> Result<Vec<Rational>, InputError> {
    let choices = Choices::default();
    let remarks = &mut Remarks::new(source, &choices);
    if given.cells.is_empty() {
        return Err(remarks.error(None, format!("there are no {list}s")));
    }
    let cells = Cells {
        list: Some(list),
        cells: &given.cells,
        lines: &given.lines,
        convention: convention(given, &given.cells, remarks),
        are_percentages: false,
    };
    let lead = |at: usize| format!("{} {}: ", list.owner(), at + 1);
    cells.respell(lead, remarks)?.values(remarks)
}
