//! Taking one column's cells from rows.

use super::further::Columns;
use super::labels::{self, Label};
use super::remarks::Remarks;
use crate::input::candidates::Candidates;
use crate::input::error::InputError;
use crate::input::rows::Row;
use crate::input::spelling::is_number;

/// Adds the cells in column `rate` to `candidates`, with the names in column `name`. It has a list
/// for each of the `further` columns.
pub(super) fn take<'a>(
    mut candidates: Candidates<'a>,
    rows: impl Iterator<Item = Result<Row<'a>, InputError>>,
    (rate, name): (usize, Option<usize>),
    further: &Columns,
    remarks: &Remarks<'_>,
) -> Result<Candidates<'a>, InputError> {
    let mut last: Option<(usize, bool)> = None;
    let mut has_labels = false;
    for row in rows {
        let row = row?;
        if let Some((line, _)) = last.filter(|&(_, commented)| commented != row.commented) {
            let cause = "this may be a comment or a job; delete it, or quote its first cell";
            return Err(remarks.error(if row.commented { row.line } else { line }, cause));
        }
        last = Some((row.line, row.commented));
        candidates.push(remarks.source, row.line, row.copy(rate))?;
        candidates.names.extend(name.map(|name| row.copy(name)));
        for (list, column) in candidates.further.iter_mut().zip(further.positions()) {
            list.push(row.line, row.copy(column));
        }
        let column = label_column(&row, rate, name);
        candidates.labels_are_aside |= name.is_none() && column.is_some_and(|column| column > rate);
        let label = column.map(|column| row.copy(column));
        has_labels |= label.as_ref().is_some_and(|label| !label.is_empty());
        if has_labels {
            candidates.labels.resize(candidates.len() - 1, "".into());
            candidates.labels.push(label.unwrap_or_default());
        }
    }
    Ok(candidates)
}

/// The name, unless the row is marked as a summary in its first cell. Without a name, the first
/// text, or else the first cell that is filled.
fn label_column(row: &Row<'_>, rate: usize, name: Option<usize>) -> Option<usize> {
    let is_text = |&column: &usize| !row.cell(column).starts_with(|c: char| c.is_ascii_digit());
    let mut others = (0..row.cells.len()).filter(|&at| at != rate && !row.cell(at).is_empty());
    let first = others.clone().next();
    let marks = |&at: &usize| {
        at < rate && Some(at) != name && is_text(&at) && labels::of(row.cell(at)) != Label::Plain
    };
    match name {
        Some(name) => first.filter(marks).or(Some(name)),
        None => others.find(is_text).or(first),
    }
}

/// The first column but `rate` in which `row` has text.
pub(super) fn first_text(row: &Row<'_>, rate: usize) -> Option<usize> {
    let is_text = |cell: &str| cell.contains(char::is_alphabetic) && !is_number(cell);
    (0..row.width()).find(|&column| column != rate && is_text(row.cell(column)))
}
