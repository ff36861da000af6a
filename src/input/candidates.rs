//! The cells that may be rates, before any of them is judged.

use std::borrow::Cow;

use super::error::InputError;
use super::rows::Row;
use super::source::Source;
use crate::model::{ExtensionList, Instance};

/// What the cells were taken from, which limits what else they can be.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Origin {
    /// This program's own JSON: every number is declared to be a rate.
    Declared,
    /// A vector of a programming language, or a flag.
    Vector,
    /// A column under a heading.
    Headed,
    /// Text that says nothing of its numbers.
    #[default]
    Bare,
}

/// One entry for each cell in `lines` and `cells`, and in `names` and `labels` unless they are empty.
#[derive(Default)]
pub(super) struct Candidates<'a> {
    pub(super) lines: Vec<usize>,
    pub(super) cells: Vec<Cow<'a, str>>,
    pub(super) names: Vec<Cow<'a, str>>,
    /// The text that says what each row is. A table without names may still have a `Total`.
    pub(super) labels: Vec<Cow<'a, str>>,
    /// Whether labels come from a column that may hold remarks, such as a priority `average`.
    pub(super) labels_are_aside: bool,
    pub(super) origin: Origin,
    /// The line and the text of the heading, key or variable.
    pub(super) heading: Option<(usize, String)>,
    /// Where the cells were, in words.
    pub(super) place: String,
    /// What separated them, if they come from delimited text.
    pub(super) delimiter: Option<u8>,
    pub(super) further: Vec<Further<'a>>,
}

/// The cells of a list beside the rates: one for each candidate, or one for each machine.
pub(super) struct Further<'a> {
    pub(super) list: ExtensionList,
    /// The line of its key or heading, and that in words.
    pub(super) line: Option<usize>,
    pub(super) place: String,
    pub(super) lines: Vec<usize>,
    pub(super) cells: Vec<Cow<'a, str>>,
}

impl<'a> Further<'a> {
    pub(super) fn new(list: ExtensionList, line: Option<usize>, place: String) -> Self {
        Self {
            list,
            line,
            place,
            lines: Vec::new(),
            cells: Vec::new(),
        }
    }

    pub(super) fn push(&mut self, line: usize, cell: Cow<'a, str>) {
        self.lines.push(line);
        self.cells.push(cell);
    }

    pub(super) fn is_of_jobs(&self) -> bool {
        self.list != ExtensionList::StartTimes
    }
}

impl<'a> Candidates<'a> {
    pub(super) fn new(origin: Origin, place: impl ToString) -> Self {
        Self {
            origin,
            place: place.to_string(),
            ..Self::default()
        }
    }

    /// Every cell of `rows`, but for empty ones at the end of a row.
    pub(super) fn of_list(
        source: &Source,
        rows: impl Iterator<Item = Result<Row<'a>, InputError>>,
    ) -> Result<Self, InputError> {
        let mut list = Self::new(Origin::Bare, "a list");
        for row in rows {
            let row = row?;
            let width = row.width().max(1);
            for cell in row.cells.into_iter().take(width) {
                list.push(source, row.line, cell)?;
            }
        }
        Ok(list)
    }

    pub(super) fn len(&self) -> usize {
        self.cells.len()
    }

    pub(super) fn push(
        &mut self,
        source: &Source,
        line: usize,
        cell: Cow<'a, str>,
    ) -> Result<(), InputError> {
        Instance::check_jobs(self.len() + 1).map_err(|error| source.error(Some(line), error))?;
        self.lines.push(line);
        self.cells.push(cell);
        Ok(())
    }

    /// Names the first cell that has no name yet.
    pub(super) fn name(&mut self, name: Cow<'a, str>) {
        self.labels.push(name.clone());
        self.names.push(name);
    }

    /// Drops the entries at `rows`, which ascend.
    pub(super) fn remove(&mut self, rows: &[usize]) {
        remove(&mut self.lines, rows);
        remove(&mut self.cells, rows);
        remove(&mut self.names, rows);
        remove(&mut self.labels, rows);
        for further in self.further.iter_mut().filter(|list| list.is_of_jobs()) {
            remove(&mut further.lines, rows);
            remove(&mut further.cells, rows);
        }
    }
}

/// Drops the items at `rows`, which ascend.
pub(super) fn remove<T>(items: &mut Vec<T>, rows: &[usize]) {
    if !rows.is_empty() {
        let mut row = 0..;
        items.retain(|_| {
            row.next()
                .is_some_and(|row| rows.binary_search(&row).is_err())
        });
    }
}

/// Whether cells number their rows one by one, from 0 or 1.
pub(super) fn count_up<'a>(cells: impl IntoIterator<Item = &'a str>) -> bool {
    let number = |cell: &str| cell.trim_end_matches(['.', ':']).parse::<usize>().ok();
    let mut numbers = cells.into_iter().map(number);
    let Some(Some(first @ (0 | 1))) = numbers.next() else {
        return false;
    };
    numbers
        .zip(first + 1..)
        .all(|(found, next)| found == Some(next))
}
