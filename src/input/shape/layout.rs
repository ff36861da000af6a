//! The shapes that a file can have.

use crate::input::candidates::Candidates;
use crate::input::choices::{Choices, RateColumn};
use crate::input::error::{InputError, excerpt};
use crate::input::header::Header;
use crate::input::heading::{self, Match};
use crate::input::rows::{Cursor, Row};
use crate::input::settings::Settings;
use crate::input::source::Source;

/// A shape, with what stands around it.
pub(in crate::input) struct Layout<'a> {
    pub(in crate::input) shape: Shape<'a>,
    /// The lines above the shape, comments included.
    pub(in crate::input) above: Vec<Cursor<'a>>,
    pub(in crate::input) settings: Settings,
}

pub(in crate::input) enum Shape<'a> {
    /// One sequence, which the syntax marks.
    Vector(Candidates<'a>),
    /// Columns under a header.
    Table(Table<'a>),
    /// Delimited text with no header of several columns: a list or a table.
    Lines(Lines<'a>),
}

pub(in crate::input) struct Table<'a> {
    pub(in crate::input) body: Body<'a>,
    /// The columns whose headings may be that of the rates.
    pub(in crate::input) columns: Vec<usize>,
    pub(in crate::input) quality: Match,
    /// Whether any column of text may give the names, failing a heading that says so.
    pub(in crate::input) guess_names: bool,
}

pub(in crate::input) enum Body<'a> {
    /// Delimited text, in which cells can slip from under their headings.
    Delimited(Header<'a>),
    /// A header and rows whose syntax ties each cell to its heading.
    Tied(Row<'a>, Vec<Row<'a>>),
}

pub(in crate::input) struct Lines<'a> {
    /// A lone heading.
    pub(in crate::input) heading: Option<Row<'a>>,
    pub(in crate::input) start: Cursor<'a>,
    pub(in crate::input) delimiter: u8,
}

impl<'a> From<Shape<'a>> for Layout<'a> {
    fn from(shape: Shape<'a>) -> Self {
        Self {
            shape,
            above: Vec::new(),
            settings: Settings::default(),
        }
    }
}

impl<'a> Table<'a> {
    pub(in crate::input) fn header(&self) -> &Row<'a> {
        match &self.body {
            Body::Delimited(header) => &header.row,
            Body::Tied(header, _) => header,
        }
    }

    /// A table that a program wrote or printed.
    pub(super) fn tied(
        source: &Source,
        header: Row<'a>,
        rows: Vec<Row<'a>>,
        choices: &Choices,
    ) -> Result<Self, InputError> {
        let found = heading::rate_columns(&header, &choices.rate_column);
        let (columns, quality) = match (found, &choices.rate_column) {
            (Some(found), _) => found,
            (None, RateColumn::Named(name)) => return Err(no_such_column(source, name)),
            (None, _) => (unnamed_columns(&header), Match::Unnamed),
        };
        Ok(Self {
            body: Body::Tied(header, rows),
            columns,
            quality,
            guess_names: true,
        })
    }
}

pub(super) fn no_such_column(source: &Source, name: &str) -> InputError {
    source.error(None, format!("there is no column named {}", excerpt(name)))
}

/// The last columns, if they have the headings that pandas and R give to columns without a name:
/// `0, 1, …`, `V1, V2, …` or `x`.
pub(super) fn unnamed_columns(header: &Row<'_>) -> Vec<usize> {
    let is_first = |cell: &str| ["0", "V1", "x"].contains(&cell);
    let first = header.cells.iter().position(|cell| is_first(cell));
    let columns = first.unwrap_or(header.width())..header.width();
    let follows = |(count, column): (usize, usize)| {
        let cell = header.cell(column);
        count == 0 || cell == count.to_string() || cell == format!("V{}", count + 1)
    };
    if columns.clone().enumerate().all(follows) {
        columns.collect()
    } else {
        Vec::new()
    }
}
