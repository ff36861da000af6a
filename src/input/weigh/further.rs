//! Columns of weights and base times, which are read only if the user asks for them.

use super::labels::{self, Label};
use super::remarks::Remarks;
use crate::input::candidates::{Candidates, Further};
use crate::input::choices::RateColumn;
use crate::input::error::{InputError, excerpt};
use crate::input::heading;
use crate::input::rows::Row;
use crate::model::ExtensionList;

/// The columns that the user asks for, each with its position from 0.
#[derive(Default)]
pub(super) struct Columns(Vec<(ExtensionList, usize)>);

impl Columns {
    /// Finds them in the `first` row of a table, which may be its header.
    pub(super) fn find(
        first: &Row<'_>,
        is_header: bool,
        remarks: &Remarks<'_>,
    ) -> Result<Self, InputError> {
        let find = |(list, wanted): (ExtensionList, &RateColumn)| {
            let cause = match wanted {
                &RateColumn::At(column) if column < first.cells.len() => return Ok((list, column)),
                RateColumn::At(column) => format!("there is no column {}", column + 1),
                RateColumn::Named(name) if is_header => {
                    let name = excerpt(name);
                    match heading::rate_columns(first, wanted) {
                        Some((found, _)) if found.len() == 1 => return Ok((list, found[0])),
                        Some(_) => {
                            let option = remarks.choices.wording.set(option(list), "N");
                            let cause = format!("several columns are named {name}; give {option}");
                            return Err(remarks.error(first.line, cause));
                        }
                        None => format!("there is no column named {name}"),
                    }
                }
                _ => "there is no header to name a column".to_owned(),
            };
            Err(remarks.error(first.line, format!("{cause} for the {list}s")))
        };
        let columns = remarks.choices.further_columns().map(find);
        columns.collect::<Result<_, _>>().map(Self)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn has(&self, column: usize) -> bool {
        self.positions().any(|position| position == column)
    }

    pub(super) fn positions(&self) -> impl Iterator<Item = usize> {
        self.0.iter().map(|&(_, position)| position)
    }

    /// An empty list for each.
    pub(super) fn lists<'a>(&self, header: Option<&Row<'_>>) -> Vec<Further<'a>> {
        let line = header.map(|header| header.line);
        let list = |&(list, column): &(_, usize)| Further::new(list, line, place(header, column));
        self.0.iter().map(list).collect()
    }

    /// Refuses a table whose only likely column of rates is one of these.
    pub(super) fn no_rates(line: usize, remarks: &Remarks<'_>) -> InputError {
        let option = remarks.choices.wording.set("rate-column", "N");
        let cause = format!(
            "no other column is known to hold the rates; name it with {option}. \
             Jobs that do not deteriorate need a column `rate` of zeros"
        );
        remarks.error(line, cause)
    }

    /// Notes the first column of each kind that seems to hold weights or base times, and is unused.
    pub(super) fn note_unused(&self, header: &Row<'_>, rate: usize, remarks: &mut Remarks<'_>) {
        let mut settled: Vec<_> = self.0.iter().map(|&(list, _)| list).collect();
        for column in (0..header.width()).filter(|&column| column != rate && !self.has(column)) {
            let list = heading::further_list(header.cell(column));
            if let Some(list) = list.filter(|list| !settled.contains(list)) {
                let (wording, position) = (remarks.choices.wording, (column + 1).to_string());
                let option = wording.set(option(list), &position);
                let place = place(Some(header), column);
                let note = format!("{place} is unused; {option} reads it as the {list}s");
                remarks.note(header.line, note);
                settled.push(list);
            }
        }
    }
}

/// Refuses a file without columns if the user has asked for one.
pub(super) fn require_table(
    candidates: &Candidates<'_>,
    remarks: &Remarks<'_>,
) -> Result<(), InputError> {
    let asked = remarks.choices.further_columns().next();
    let Some((list, _)) = asked.filter(|_| !candidates.cells.is_empty()) else {
        return Ok(());
    };
    let place = &candidates.place;
    let cause =
        format!("there is no column for the {list}s: the rates are from {place}, not a table");
    Err(remarks.error(None, cause))
}

/// Rows such as `Total,,15`, which sum up only the weights or the base times, other than those
/// already `left_out`.
pub(super) fn summaries(
    candidates: &Candidates<'_>,
    left_out: &[usize],
    remarks: &mut Remarks<'_>,
) -> Vec<usize> {
    let choices = remarks.choices;
    if choices.keep_all || choices.further_columns().next().is_none() {
        return Vec::new();
    }
    let is_summary = |&row: &usize| {
        candidates.cells[row].is_empty()
            && !candidates.labels_are_aside
            && matches!(labels::of(&candidates.labels[row]), Label::Summary(_))
            && left_out.binary_search(&row).is_err()
    };
    let rows: Vec<_> = (0..candidates.labels.len()).filter(is_summary).collect();
    if let Some(&first) = rows.first() {
        let more = match rows.len() - 1 {
            0 => String::new(),
            more => format!(", with {more} more such rows"),
        };
        let label = excerpt(&candidates.labels[first]);
        let note = format!("{label} has no rate, and is left out of the jobs as a summary{more}");
        remarks.note(candidates.lines[first], note);
    }
    rows
}

/// A column for a message.
pub(super) fn place(header: Option<&Row<'_>>, column: usize) -> String {
    match header {
        Some(header) => format!("column {} ({})", column + 1, excerpt(header.cell(column))),
        None => format!("column {}", column + 1),
    }
}

fn option(list: ExtensionList) -> &'static str {
    match list {
        ExtensionList::Weights => "weight-column",
        _ => "base-time-column",
    }
}
