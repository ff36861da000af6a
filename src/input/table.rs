//! Tables with a header, and the reading of this program's own CSV files after a spreadsheet has
//! saved them.

use std::cell::OnceCell;

use super::header::{self, Header};
use super::rows::{self, Row, SPACE};
use super::spelling::{Convention, DecimalMark, is_number};
use super::{InputError, Source, excerpt};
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
            header.row.cells.iter().any(|cell| header::same(cell, name))
        };
        let count = |header: &Header<'_>| columns.iter().filter(|name| has(header, name)).count();
        let best = header::candidates(source).min_by_key(|header| columns.len() - count(header));
        let header = best.ok_or_else(|| source.error(None, "there is no header"))?;
        if let Some(missing) = columns.iter().find(|name| !has(&header, name)) {
            let cause = format!("there is no column named `{missing}`");
            return Err(source.error(Some(header.row.line), cause));
        }
        Ok(Self::new(source, header))
    }

    pub(super) fn new(source: &'a Source, header: Header<'a>) -> Self {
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
    pub(crate) fn column(&self, name: &str) -> Option<usize> {
        self.headings
            .iter()
            .position(|heading| header::same(heading, name))
    }

    /// The rows, but for empty ones, comments and repeats of the header.
    pub(crate) fn rows(&self) -> impl Iterator<Item = Result<Row<'a>, InputError>> + '_ {
        self.rows_keeping(|_| false)
    }

    /// Like [`Table::rows`], with the lines that start with `#` but `may_be_data`.
    pub(super) fn rows_keeping(
        &self,
        may_be_data: impl Fn(&Row<'a>) -> bool,
    ) -> impl Iterator<Item = Result<Row<'a>, InputError>> {
        let header = &self.header;
        let mut all_full = true;
        let mut rows = rows::rows(self.source, header.body, header.delimiter, may_be_data)
            .filter(|row| !row.as_ref().is_ok_and(|row| row.cells == header.row.cells))
            .peekable();
        std::iter::from_fn(move || {
            let row = rows.next()?;
            let unterminated = rows.peek().is_none() && !self.source.text.ends_with('\n');
            Some(row.and_then(|row| {
                self.check_width(&row, unterminated && all_full)?;
                all_full &= row.cells.len() >= self.headings.len();
                Ok(row)
            }))
        })
    }

    /// Refuses a row whose cells may have slipped into other columns, or which was cut off.
    fn check_width(&self, row: &Row<'_>, must_be_full: bool) -> Result<(), InputError> {
        let (found, width) = (row.cells.len(), self.headings.len());
        let spaced = self.header.delimiter == SPACE;
        let mut extra = row.cells.iter().skip(width);
        let cause = if let Some(cell) = extra.find(|cell| spaced || is_number(cell)) {
            let advice = "quote any cell that holds the delimiter, as a decimal comma does";
            format!(
                "{} is beyond the header's {width} columns; {advice}",
                excerpt(cell)
            )
        } else if found < width && must_be_full {
            format!("the last row has {found} of {width} cells; is the file truncated?")
        } else if found < width && spaced {
            format!("the row has {found} of the header's {width} cells")
        } else {
            return Ok(());
        };
        Err(self.source.error(Some(row.line), cause))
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
        let number = convention.respell(cell).and_then(|text| {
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
