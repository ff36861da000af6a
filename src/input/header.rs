//! Lines read as headers, and the rows below them.

use super::error::{InputError, excerpt};
use super::rows::{self, Cursor, Row, SPACE, WHOLE_LINE};
use super::source::Source;
use super::spelling::is_number;

/// The header is looked for in this many lines, not counting comments and empty ones.
const SEARCHED_LINES: usize = 100;
const MAX_HEADER_BYTES: usize = 1 << 16;

/// A line read as a header, under one delimiter.
#[derive(Clone)]
pub(super) struct Header<'a> {
    pub(super) text: &'a str,
    pub(super) row: Row<'a>,
    pub(super) delimiter: u8,
    pub(super) body: Cursor<'a>,
}

/// Every way to read one of the first lines as a header, from the top down.
pub(super) fn candidates(
    start: Cursor<'_>,
    declared: Option<u8>,
) -> impl Iterator<Item = Header<'_>> {
    // A first column headed `#` numbers the rows.
    let numbered =
        |line: &Cursor<'_>| matches!(line.rest.as_bytes(), [b'#', b',' | b';' | b'\t', ..]);
    let lines = start
        .lines()
        .filter(move |line| !line.is_comment() || numbered(line));
    let lines = lines.take(SEARCHED_LINES);
    lines.flat_map(move |line| splits(line, declared))
}

/// The line as a header under each delimiter that splits it, and last as one cell.
pub(super) fn splits(line: Cursor<'_>, declared: Option<u8>) -> impl Iterator<Item = Header<'_>> {
    let delimiters = declared.map_or(vec![b'\t', b';', b',', b'|', SPACE], |only| vec![only]);
    let delimiters = delimiters.into_iter().chain([WHOLE_LINE]);
    delimiters.filter_map(move |delimiter| read_header(line, delimiter))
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
        text: window.text(),
        row,
        delimiter,
        body,
    })
}

impl<'a> Header<'a> {
    /// The first rows below, up to any that cannot be split.
    pub(super) fn sample(&self, source: &'a Source, count: usize) -> Vec<Row<'a>> {
        let rows = rows::rows(source, self.body, self.delimiter, |_| false);
        rows.map_while(Result::ok).take(count).collect()
    }

    /// The rows below, but for empty ones and repeats of the header. Of the lines that start with
    /// `#`, only those that `may_be_data` are kept.
    pub(super) fn rows(
        &self,
        source: &'a Source,
        may_be_data: impl Fn(&Row<'a>) -> bool,
    ) -> impl Iterator<Item = Result<Row<'a>, InputError>> {
        let (width, mut all_full) = (self.row.width(), true);
        let mut rows = rows::rows(source, self.body, self.delimiter, may_be_data)
            .filter(|row| !row.as_ref().is_ok_and(|row| row.cells == self.row.cells))
            .peekable();
        std::iter::from_fn(move || {
            let row = rows.next()?;
            let unterminated = rows.peek().is_none() && !source.text.ends_with('\n');
            Some(row.and_then(|row| {
                let checked = self.check_width(&row, unterminated && all_full);
                checked.map_err(|cause| source.error(Some(row.line), cause))?;
                all_full &= row.cells.len() >= width;
                Ok(row)
            }))
        })
    }

    /// Refuses a row whose cells may have slipped into other columns, or which was cut off.
    fn check_width(&self, row: &Row<'_>, must_be_full: bool) -> Result<(), String> {
        let (found, width) = (row.cells.len(), self.row.width());
        let spaced = self.delimiter == SPACE;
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
        Err(cause)
    }
}
