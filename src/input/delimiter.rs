//! Telling the delimiter of a text that has no header to show it.

use super::rows::{self, Cursor, SPACE, WHOLE_LINE};
use super::spelling::{DecimalMark, is_number};
use super::{InputError, RateColumn, ReadOptions, Source, excerpt};

/// The delimiter is told from this many lines, and from this many words of each.
const SAMPLE: usize = 1000;

/// The first lines that are neither empty nor comments.
pub(super) fn content(start: Cursor<'_>) -> impl Iterator<Item = Cursor<'_>> + Clone {
    start.lines().filter(|line| !line.is_comment()).take(SAMPLE)
}

pub(super) fn find(
    source: &Source,
    start: Cursor<'_>,
    has_heading: bool,
    options: &ReadOptions,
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
    if commas_delimit(source, start, has_heading, options)? {
        return Ok(b',');
    }
    // `5 %` and `3 / 4` are one number. So is `1 234`, but only in a column under a heading.
    let is_column =
        has_heading && options.rate_column != RateColumn::All && texts.clone().nth(1).is_some();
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
    options: &ReadOptions,
) -> Result<bool, InputError> {
    let words = content(start).flat_map(|line| {
        let words = line.text().split(' ').take(SAMPLE);
        words.map(move |word| (line.line, word))
    });
    let mut words = words.filter(|(_, word)| word.contains(',') && !is_quoted(word));
    let Some((line, word)) = words.clone().next() else {
        return Ok(false);
    };
    let fits = |word: &str| match options.decimal_mark {
        Some(mark) => mark.respell(word).is_some(),
        None => is_number(word),
    };
    if words
        .clone()
        .any(|(_, word)| word.ends_with(',') || !fits(word))
    {
        return Ok(options.decimal_mark != Some(DecimalMark::Comma));
    }
    let says_where = matches!(options.rate_column, RateColumn::All | RateColumn::At(_));
    if options.decimal_mark.is_some() || says_where {
        return Ok(options.decimal_mark.is_none());
    }
    // A column of job numbers would not hold 0 twice.
    let below_one = words.by_ref().filter(|(_, word)| word.starts_with("0,"));
    if has_heading || below_one.count() > 1 {
        return Ok(false);
    }
    let readings = [
        (
            DecimalMark::Comma.respell(word).is_some(),
            "--decimal-mark comma if it is a decimal comma",
        ),
        (
            DecimalMark::Point.respell(word).is_some(),
            "--decimal-mark point if it groups thousands",
        ),
        (true, "--list if it separates rates"),
        (
            content(start).nth(1).is_some(),
            "--rate-column N if it separates columns",
        ),
    ];
    let flags: Vec<_> = readings
        .iter()
        .filter(|(fits, _)| *fits)
        .map(|(_, flag)| *flag)
        .collect();
    let cause = format!(
        "the comma in {} is ambiguous; give {}",
        excerpt(word),
        flags.join(", or ")
    );
    Err(source.error(Some(line), cause))
}

fn is_quoted(word: &str) -> bool {
    let inner = word
        .strip_prefix('"')
        .and_then(|word| word.strip_suffix('"'));
    inner.is_some_and(|inner| !inner.contains('"'))
}

/// Whether a text is one or more numbers, however they are separated.
pub(super) fn is_numbers(text: &str) -> bool {
    let words = text.split([' ', '\t', ',', ';']).take(SAMPLE);
    let mut words = words.filter(|word| !word.is_empty()).peekable();
    is_number(text) || (words.peek().is_some() && words.all(is_number))
}
