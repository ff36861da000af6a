//! Data frames and series as pandas and R print them: aligned, and with a name for each row.

use std::borrow::Cow;

use super::layout::{Layout, Shape, Table, unnamed_columns};
use crate::input::candidates::{Candidates, Origin};
use crate::input::choices::{Choices, RateColumn};
use crate::input::error::InputError;
use crate::input::heading;
use crate::input::rows::{Cursor, Row};
use crate::input::source::Source;
use crate::input::spelling::{is_digits, is_number};

pub(super) fn find<'a>(
    source: &'a Source,
    choices: &Choices,
) -> Option<Result<Layout<'a>, InputError>> {
    let text = source.text.trim_end();
    let (body, footer) = text.rsplit_once('\n')?;
    let is_series = footer.starts_with("dtype: ") || footer.contains(", dtype: ");
    let has_size = footer.starts_with('[') && footer.ends_with(" columns]");
    let is_command = |line: &Cursor<'_>| line.rest.starts_with('>');
    let lines = Cursor::top(if is_series || has_size { body } else { text }).content();
    let lines = lines.skip_while(is_command);
    let shape = if is_series {
        series(source, lines.clone(), footer)
    } else if choices.rate_column == RateColumn::All || choices.row_names == Some(false) {
        return None;
    } else {
        let (header, rows) = frame(lines.clone())?;
        let is_header = heading::rate_columns(&header, &choices.rate_column).is_some()
            || !unnamed_columns(&header).is_empty();
        is_header.then(|| Table::tied(source, header, rows, choices).map(Shape::Table))?
    };
    let has_dots = |line: &Cursor<'_>| {
        line.text()
            .split_whitespace()
            .all(|word| word.starts_with(".."))
    };
    Some(match lines.clone().find(has_dots) {
        Some(line) => {
            let cause = "the table was printed with rows left out; save it with `to_csv`";
            Err(source.error(Some(line.line), cause))
        }
        None => shape.map(Layout::from),
    })
}

/// A name and a number in each line, above a footer such as `Name: rate, dtype: float64`.
fn series<'a>(
    source: &Source,
    lines: impl Iterator<Item = Cursor<'a>>,
    footer: &str,
) -> Result<Shape<'a>, InputError> {
    let mut rates = Candidates::new(Origin::Headed, "a series");
    for (count, line) in lines.enumerate() {
        let text = line.text().trim();
        let (name, rate) = text.rsplit_once("  ").unwrap_or(("", text));
        let names_the_index = count == 0 && name.is_empty() && heading::is_word(rate);
        if !names_the_index {
            rates.push(source, line.line, rate.trim().into())?;
            rates.name(name.trim().into());
        }
    }
    if rates.names.iter().all(|name| is_digits(name)) {
        rates.names.clear();
    }
    let name = footer
        .strip_prefix("Name: ")
        .and_then(|rest| rest.split(", ").next());
    let line = source.line_at(source.text.trim_end().len());
    rates.heading = name.map(|name| (line, name.to_owned()));
    Ok(Shape::Vector(rates))
}

/// The header and the rows, if every heading ends where the cells below it do, and nothing heads
/// the names at the left. Cells and headings may then hold spaces.
fn frame<'a>(lines: impl Iterator<Item = Cursor<'a>> + Clone) -> Option<(Row<'a>, Vec<Row<'a>>)> {
    let top = lines.clone().next()?;
    let header = top.text().trim_end();
    if !header.starts_with(' ') || header.contains(['\t', ';', '|', '"']) {
        return None;
    }
    let width = header.chars().count();
    let mut below = lines.skip(1).peekable();
    // pandas gives the index's own name a line, which it pads.
    let index = below.next_if(|line| {
        let text = line.text().trim_end();
        text.chars().count() < width && !text.contains("  ") && !text.split(' ').any(is_number)
    });
    let mut ends = word_ends(header);
    for line in below.clone() {
        let text = line.text().trim_end();
        if text.chars().count() != width || text.starts_with(' ') {
            return None;
        }
        let own = word_ends(text);
        ends.retain(|end| own.binary_search(end).is_ok());
    }
    // The names end where the first column that is blank in every line starts.
    let margin = header.len() - header.trim_start_matches(' ').len();
    let mut is_blank = vec![true; ends[0]];
    for line in below.clone() {
        for (blank, character) in is_blank.iter_mut().zip(line.text().chars()) {
            *blank &= character == ' ';
        }
    }
    let names_end = (1..margin).rfind(|&at| is_blank[at] && !is_blank[at - 1]);
    let wide_gap = (1..margin).find(|&at| is_blank[at] && is_blank[at + 1]);
    ends.insert(0, wide_gap.or(names_end)?);
    let mut header = Row::new(top.line, cut(header, &ends));
    header.cells[0] = index.map_or("", |line| line.text().trim()).into();
    let rows = below.map(|line| Row::new(line.line, cut(line.text(), &ends)));
    let rows: Vec<_> = rows.collect();
    (!rows.is_empty()).then_some((header, rows))
}

/// Counted in characters.
fn word_ends(text: &str) -> Vec<usize> {
    let pairs = text.chars().zip(text.chars().skip(1).chain([' ']));
    let ends = (1..)
        .zip(pairs)
        .filter(|&(_, (last, next))| last != ' ' && next == ' ');
    ends.map(|(end, _)| end).collect()
}

fn cut<'a>(mut text: &'a str, ends: &[usize]) -> Vec<Cow<'a, str>> {
    let mut start = 0;
    let cell = |&end: &usize| {
        let next = text.char_indices().nth(end - start);
        let (cell, rest) = text.split_at(next.map_or(text.len(), |(at, _)| at));
        (text, start) = (rest, end);
        cell.trim().into()
    };
    ends.iter().map(cell).collect()
}
