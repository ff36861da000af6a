//! Telling the delimiter of a text that has no header to show it.

use crate::input::choices::{Choices, RateColumn};
use crate::input::error::{InputError, excerpt};
use crate::input::rows::{self, Cursor, SAMPLE, SPACE, WHOLE_LINE};
use crate::input::source::Source;
use crate::input::spelling::{DecimalMark, is_number, is_numbers};

fn content(start: Cursor<'_>) -> impl Iterator<Item = Cursor<'_>> + Clone {
    start.content().take(SAMPLE)
}

pub(super) fn find(
    source: &Source,
    start: Cursor<'_>,
    has_heading: bool,
    choices: &Choices,
) -> Result<u8, InputError> {
    let texts = content(start).map(|line| rows::trim(line.text()));
    let in_use = |delimiter: &u8| {
        texts
            .clone()
            .any(|text| text.as_bytes().contains(delimiter))
    };
    let is_aligned = |text: &str| text.contains(' ') && !text.contains(',') && is_numbers(text);
    match b";|\t".iter().copied().find(in_use) {
        Some(b'\t') if texts.clone().any(is_aligned) => return Ok(SPACE),
        Some(delimiter) => return Ok(delimiter),
        None => {}
    }
    if commas_delimit(source, start, has_heading, choices)? {
        return Ok(b',');
    }
    // `5 %` and `3 / 4` are one number. So is `1 234`, but only in a column under a heading.
    let is_column = has_heading && !says_where(choices) && texts.clone().nth(1).is_some();
    let is_one = |text: &str| is_number(text) && (is_column || text.contains(['%', '/']));
    let spaced = texts
        .clone()
        .any(|text| text.contains(' ') && !is_one(text));
    Ok(if spaced { SPACE } else { WHOLE_LINE })
}

/// Whether commas stand between cells, and not inside numbers.
fn commas_delimit(
    source: &Source,
    start: Cursor<'_>,
    has_heading: bool,
    choices: &Choices,
) -> Result<bool, InputError> {
    let words = content(start).flat_map(|line| {
        let words = line.text().split(' ').take(SAMPLE);
        words.map(move |word| (line.line, word))
    });
    let mut words = words.filter(|(_, word)| word.contains(',') && !is_quoted(word));
    let Some((line, word)) = words.clone().next() else {
        return Ok(false);
    };
    let fits = |word: &str| match choices.decimal_mark {
        Some(mark) => mark.respell(word).is_some(),
        None => is_number(word),
    };
    if words
        .clone()
        .any(|(_, word)| word.ends_with(',') || !fits(word))
    {
        return Ok(choices.decimal_mark != Some(DecimalMark::Comma));
    }
    let says_where = says_where(choices) || choices.rate_column == RateColumn::At(0);
    if choices.decimal_mark.is_some() || says_where {
        return Ok(choices.decimal_mark.is_none());
    }
    // A column of job numbers would not hold 0 twice.
    let below_one = words.by_ref().filter(|(_, word)| word.starts_with("0,"));
    if has_heading || below_one.count() > 1 {
        return Ok(false);
    }
    let readings = [
        (
            DecimalMark::Comma.respell(word).is_some(),
            ("decimal-mark", "comma", "if it is a decimal comma"),
        ),
        (
            DecimalMark::Point.respell(word).is_some(),
            ("decimal-mark", "point", "if it groups thousands"),
        ),
        (true, ("list", "", "if it separates rates")),
        (
            content(start).nth(1).is_some(),
            ("rate-column", "N", "if it separates columns"),
        ),
    ];
    let readings: Vec<_> = readings
        .iter()
        .filter(|(fits, _)| *fits)
        .map(|(_, reading)| *reading)
        .collect();
    let cause = format!(
        "the comma in {} is ambiguous; {}",
        excerpt(word),
        choices.wording.offer(&readings)
    );
    Err(source.error(Some(line), cause))
}

/// Whether the user has said that a line holds several cells.
fn says_where(choices: &Choices) -> bool {
    matches!(choices.rate_column, RateColumn::All | RateColumn::At(1..))
        || choices.row_names == Some(true)
        || choices.further_columns().next().is_some()
}

fn is_quoted(word: &str) -> bool {
    let inner = word
        .strip_prefix('"')
        .and_then(|word| word.strip_suffix('"'));
    inner.is_some_and(|inner| !inner.contains('"'))
}
