//! This program's own CSV files, also after a spreadsheet has saved them.

use std::cell::OnceCell;

use super::error::{InputError, excerpt};
use super::header::{self, Header};
use super::heading;
use super::rows::{Cursor, Row};
use super::source::Source;
use super::spelling::{Convention, DecimalMark};
use super::wording::Wording;
use crate::model::Rational;

/// A header and the rows below it.
pub(crate) struct Table<'a> {
    source: &'a Source,
    header: Header<'a>,
    headings: Vec<String>,
    conventions: Vec<OnceCell<Convention>>,
}

impl<'a> Table<'a> {
    /// Finds the delimiter and the header that has all of `columns`, in any case and order.
    pub(crate) fn with_columns(source: &'a Source, columns: &[&str]) -> Result<Self, InputError> {
        let has = |header: &Header<'_>, name: &str| {
            header
                .row
                .cells
                .iter()
                .any(|cell| heading::same(cell, name))
        };
        let count = |header: &Header<'_>| columns.iter().filter(|name| has(header, name)).count();
        let (start, declared) = Cursor::start(&source.text);
        let best =
            header::candidates(start, declared).min_by_key(|header| columns.len() - count(header));
        let header = best.ok_or_else(|| source.error(None, "there is no header"))?;
        if let Some(missing) = columns.iter().find(|name| !has(&header, name)) {
            let cause = format!("there is no column named `{missing}`");
            return Err(source.error(Some(header.row.line), cause));
        }
        Ok(Self::new(source, header))
    }

    fn new(source: &'a Source, header: Header<'a>) -> Self {
        let cells = &header.row.cells[..header.row.width()];
        Self {
            source,
            headings: cells.iter().map(|cell| cell.to_string()).collect(),
            conventions: vec![OnceCell::new(); cells.len()],
            header,
        }
    }

    pub(crate) fn header(&self) -> &[String] {
        &self.headings
    }

    /// The position of the first column with this heading.
    pub(super) fn column(&self, name: &str) -> Option<usize> {
        let mut headings = self.headings.iter();
        headings.position(|heading| heading::same(heading, name))
    }

    /// The rows, but for empty ones, comments and repeats of the header.
    pub(crate) fn rows(&self) -> impl Iterator<Item = Result<Row<'a>, InputError>> + '_ {
        self.header.rows(self.source, |_| false)
    }

    /// Whether a cell surely has neither a decimal comma nor a thousands point.
    pub(crate) fn is_plain(&self, cell: &str) -> bool {
        !cell.contains(',') && (self.header.delimiter == b',' || !cell.contains('.'))
    }

    /// The exact value of a cell.
    pub(crate) fn number(&self, row: &Row<'_>, column: usize) -> Result<Rational, InputError> {
        let cell = row.cell(column);
        let convention = if !self.is_plain(cell) {
            *self.conventions[column].get_or_init(|| self.convention(column))
        } else {
            Convention::Known(DecimalMark::Point)
        };
        let number = convention.respell(cell, Wording::Flags).and_then(|text| {
            Rational::parse_input(&text).map_err(|error| format!("{}: {error}", excerpt(cell)))
        });

        number.map_err(|cause| {
            let heading = excerpt(&self.headings[column]);
            self.source
                .error(Some(row.line), format!("column {heading}, {cause}"))
        })
    }

    /// The decimal mark that the column shows, or else the rest of the table, or else its delimiter.
    fn convention(&self, column: usize) -> Convention {
        let rows = || self.rows().flatten();
        let own = Convention::of(rows().map(|row| row.cell(column).to_owned()), None);
        if let Convention::Known(_) = own {
            return own;
        }
        match Convention::of(rows().flat_map(|row| row.cells), None) {
            known @ Convention::Known(_) => known,
            _ if self.header.delimiter == b',' => Convention::Known(DecimalMark::Point),
            _ if rows().any(|row| row.cell(column).contains(',')) => {
                Convention::Known(DecimalMark::Comma)
            }
            _ => Convention::Known(DecimalMark::Point),
        }
    }
}
