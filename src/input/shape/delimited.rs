//! Delimited text: a table under a header, or lines without one.

use super::layout::{Body, Layout, Lines, Shape, Table, no_such_column};
use super::{delimiter, header_search, lead};
use crate::input::choices::{Choices, RateColumn};
use crate::input::error::InputError;
use crate::input::header::{self, Header};
use crate::input::heading::{self, Match};
use crate::input::rows::{Cursor, WHOLE_LINE};
use crate::input::source::Source;

pub(super) fn find<'a>(source: &'a Source, choices: &Choices) -> Result<Layout<'a>, InputError> {
    let (top, declared) = Cursor::start(&source.text);
    let (start, settings) = match lead::pass_problem_line(top) {
        _ if !choices.counts.is_empty() => {
            lead::pass_counts(source, lead::pass_title(top), &choices.counts)?
        }
        Some(passed) => passed,
        None => (top, Default::default()),
    };
    let shape = shape(source, start, declared, choices)?;
    let first_line = match &shape {
        Shape::Table(table) => table.header().line,
        Shape::Lines(Lines {
            heading: Some(heading),
            ..
        }) => heading.line,
        Shape::Lines(lines) => lines.start.content().next().map_or(0, |first| first.line),
        Shape::Vector(_) => 0,
    };
    let skipped = if choices.counts.is_empty() {
        top
    } else {
        start
    };
    let above = skipped.lines().take_while(|line| line.line < first_line);
    Ok(Layout {
        shape,
        above: above.collect(),
        settings,
    })
}

fn shape<'a>(
    source: &'a Source,
    start: Cursor<'a>,
    declared: Option<u8>,
    choices: &Choices,
) -> Result<Shape<'a>, InputError> {
    let (heading, start) = match header_search::find(source, start, declared, choices) {
        Some(Table {
            body: Body::Delimited(header),
            ..
        }) if header.delimiter == WHOLE_LINE => (Some(header.row), header.body),
        Some(table) => return Ok(Shape::Table(table)),
        None => match &choices.rate_column {
            RateColumn::Named(name) => return Err(no_such_column(source, name)),
            _ => (None, lead::pass_title(start)),
        },
    };
    let delimiter = match declared {
        Some(delimiter) => delimiter,
        None => delimiter::find(source, start, heading.is_some(), choices)?,
    };
    if let RateColumn::At(column) = choices.rate_column
        && let Some(header) = word_above(start, delimiter, column)
    {
        return Ok(Shape::Table(Table {
            body: Body::Delimited(header),
            columns: vec![column],
            quality: Match::Unnamed,
            guess_names: false,
        }));
    }
    Ok(Shape::Lines(Lines {
        heading,
        start,
        delimiter,
    }))
}

/// The first line as a header, if it has a word in the column that the user chose.
fn word_above(start: Cursor<'_>, delimiter: u8, column: usize) -> Option<Header<'_>> {
    let mut splits = header::splits(start.content().next()?, Some(delimiter));
    splits
        .next()
        .filter(|header| heading::is_word(header.row.cell(column)))
}
