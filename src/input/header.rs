//! Finding a table's header, and telling what its headings mean.

use super::rows::{self, Cursor, Row, SPACE, WHOLE_LINE};
use super::spelling::is_number;
use super::{RateColumn, Source};

/// The header is looked for in this many lines, not counting comments and empty ones.
const SEARCHED_LINES: usize = 100;
const MAX_HEADER_BYTES: usize = 1 << 16;

const RATE_WORDS: [&str; 8] = [
    "rate",
    "rates",
    "alpha",
    "alphas",
    "α",
    "αj",
    "αⱼ",
    "deterioration",
];
/// Words that may stand beside a rate word without changing its meaning.
const NEUTRAL_WORDS: [&str; 7] = ["deteriorating", "growth", "job", "j", "i", "in", "percent"];
/// Headings of the jobs' names, best first.
const NAME_HEADINGS: [&str; 8] = [
    "job name", "name", "names", "job", "jobs", "task", "job id", "id",
];

/// A line read as a header, under one delimiter.
#[derive(Clone)]
pub(super) struct Header<'a> {
    pub(super) row: Row<'a>,
    pub(super) delimiter: u8,
    pub(super) body: Cursor<'a>,
}

/// Every way to read one of the first lines as a header, from the top down.
pub(super) fn candidates(source: &Source) -> impl Iterator<Item = Header<'_>> {
    let (start, declared) = Cursor::start(&source.text);
    let delimiters = declared.map_or(vec![b'\t', b';', b',', b'|', SPACE], |only| vec![only]);
    let delimiters = [delimiters, vec![WHOLE_LINE]].concat();
    // A first column headed `#` numbers the rows.
    let numbered =
        |line: &Cursor<'_>| matches!(line.rest.as_bytes(), [b'#', b',' | b';' | b'\t', ..]);
    let lines = start
        .lines()
        .filter(move |line| !line.is_comment() || numbered(line));
    lines.take(SEARCHED_LINES).flat_map(move |line| {
        let readings = delimiters
            .iter()
            .filter_map(|&delimiter| read_header(line, delimiter));
        readings.collect::<Vec<_>>()
    })
}

fn read_header(line: Cursor<'_>, delimiter: u8) -> Option<Header<'_>> {
    let end = (0..=MAX_HEADER_BYTES.min(line.rest.len()))
        .rfind(|&end| line.rest.is_char_boundary(end))?;
    let window = Cursor {
        rest: &line.rest[..end],
        ..line
    };
    let (row, after) = window.split(delimiter).ok()?;
    let is_whole = !after.rest.is_empty() || end == line.rest.len();
    let rest = &line.rest[end - after.rest.len()..];
    let body = Cursor { rest, ..after };
    let is_split = row.cells.len() > 1 || delimiter == WHOLE_LINE;
    (is_whole && is_split).then_some(Header {
        row,
        delimiter,
        body,
    })
}

/// How surely a heading is that of the rates.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Match {
    /// It has other words too, as `Corrosion rate` has.
    Loose,
    Exact,
}

/// A header with the columns that may hold the rates.
pub(super) struct RateHeader<'a> {
    pub(super) header: Header<'a>,
    pub(super) columns: Vec<usize>,
    pub(super) quality: Match,
}

/// Whether a number is below the rate heading, how well that matches, the width, and the line.
type Score = (bool, Match, usize, usize);

/// Finds the header of an instance.
///
/// A title may speak of rates too, so the first line with a number below its rate heading wins.
/// Failing that the likeliest line does, and reading the rows below it will name the fault.
pub(super) fn find<'a>(source: &'a Source, wanted: &RateColumn) -> Option<RateHeader<'a>> {
    let mut best: Option<(Score, RateHeader<'a>)> = None;
    for header in candidates(source) {
        let earlier = best
            .as_ref()
            .filter(|(_, best)| best.header.row.line < header.row.line);
        if earlier.is_some_and(|&((confirmed, ..), _)| confirmed) {
            break;
        }
        let Some(found) = RateHeader::new(header, wanted) else {
            continue;
        };
        let row = &found.header.row;
        let confirmed = found.has_number_below(source);
        // In a table without a header, a job may be called `alpha`.
        let like_data = row.cells.iter().any(|cell| is_number(cell));
        let splittable =
            found.header.delimiter == WHOLE_LINE && row.cell(0).contains(['\t', ';', ',', '|']);
        if (like_data && (!confirmed || earlier.is_some())) || (splittable && !confirmed) {
            continue;
        }
        let score = (confirmed, found.quality, row.width(), row.line);
        if best.as_ref().is_none_or(|(best, _)| score > *best) {
            best = Some((score, found));
        }
    }
    best.map(|(_, found)| found)
}

impl<'a> RateHeader<'a> {
    fn new(header: Header<'a>, wanted: &RateColumn) -> Option<Self> {
        let matches = header.row.cells.iter().map(|heading| match wanted {
            RateColumn::Named(name) => same(heading, name).then_some(Match::Exact),
            _ => match_rate(heading),
        });
        let matches: Vec<_> = matches.collect();
        let quality = matches.iter().copied().max().flatten()?;
        let columns = (0..matches.len()).filter(|&column| matches[column] == Some(quality));
        let columns = columns.collect();
        // Spaces also separate the words of one heading, or of a title.
        let is_prose = header.delimiter == SPACE
            && *wanted == RateColumn::Detect
            && name_column(&header.row).is_none();
        (!is_prose).then_some(Self {
            header,
            columns,
            quality,
        })
    }

    fn has_number_below(&self, source: &'a Source) -> bool {
        let Header {
            row,
            delimiter,
            body,
        } = &self.header;
        let has_rate = |below: &Row<'_>| self.columns.iter().any(|&at| is_number(below.cell(at)));
        let Some(Ok(below)) = rows::rows(source, *body, *delimiter, has_rate).next() else {
            return false;
        };
        has_rate(&below) && (*delimiter != SPACE || below.cells.len() == row.cells.len())
    }
}

fn match_rate(heading: &str) -> Option<Match> {
    let words = words(heading);
    let is_rate = |word: &String| RATE_WORDS.contains(&word.as_str());
    let is_known = |word: &String| is_rate(word) || NEUTRAL_WORDS.contains(&word.as_str());
    match (words.iter().any(is_rate), words.iter().all(is_known)) {
        (true, true) => Some(Match::Exact),
        (true, false) => Some(Match::Loose),
        (false, _) => None,
    }
}

pub(super) fn name_column(header: &Row<'_>) -> Option<usize> {
    let position = |name| header.cells.iter().position(|heading| same(heading, name));
    NAME_HEADINGS.into_iter().find_map(position)
}

/// Whether a heading says that the numbers below it are percentages.
pub(super) fn is_percent(heading: &str) -> bool {
    heading.contains('%') || words(heading).iter().any(|word| word == "percent")
}

/// Whether two headings differ only in case, spaces and punctuation.
pub(super) fn same(heading: &str, name: &str) -> bool {
    fn letters(text: &str) -> impl Iterator<Item = char> {
        text.chars()
            .filter(|c| c.is_alphanumeric())
            .flat_map(char::to_lowercase)
    }
    heading == name || (letters(name).next().is_some() && letters(heading).eq(letters(name)))
}

/// The words in lower case, also those of `DeteriorationRate`.
fn words(heading: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut after_lowercase = false;
    for character in heading.chars() {
        if after_lowercase && character.is_uppercase() {
            spaced.push(' ');
        }
        after_lowercase = character.is_lowercase();
        spaced.extend(character.to_lowercase());
    }
    let words = spaced.split(|c: char| !c.is_alphanumeric());
    words
        .filter(|word| !word.is_empty())
        .map(str::to_owned)
        .collect()
}
