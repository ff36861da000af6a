//! Splitting delimited text into rows and cells.
//!
//! The csv crate does not serve here: it lets an unclosed quote swallow the remaining rows without
//! an error, and it cannot tell a comment from a row whose first cell starts with `#`.

use std::borrow::Cow;

use super::error::{InputError, excerpt};
use super::source::Source;
use crate::model::{InstanceError, MAX_JOBS};

/// A layout is told from this many lines, and from this many words of each.
pub(super) const SAMPLE: usize = 1000;
/// As a delimiter, a space stands for any run of spaces and tabs.
pub(super) const SPACE: u8 = b' ';
/// As a delimiter, a line end makes each line one cell.
pub(super) const WHOLE_LINE: u8 = b'\n';

/// A place in the text, most often the start of a line.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    pub(super) rest: &'a str,
    pub(super) line: usize,
}

impl<'a> Cursor<'a> {
    pub(super) fn top(text: &'a str) -> Self {
        Self {
            rest: text,
            line: 1,
        }
    }

    /// The start of a text's content, and the delimiter that Excel's `sep=` line declares.
    pub(super) fn start(text: &'a str) -> (Self, Option<u8>) {
        let start = Self::top(text);
        let first = start.text().trim_matches([' ', '"']).as_bytes();
        match first.split_at_checked(4) {
            // A spreadsheet that saves the line again pads it with empty cells.
            Some((key, [delimiter, padding @ ..]))
                if key.eq_ignore_ascii_case(b"sep=")
                    && delimiter.is_ascii()
                    && padding.iter().all(|byte| b",;\t\"".contains(byte)) =>
            {
                (start.next_line(), Some(*delimiter))
            }
            _ => (start, None),
        }
    }

    /// This line without its end.
    pub(super) fn text(self) -> &'a str {
        self.rest
            .split_once('\n')
            .map_or(self.rest, |(line, _)| line)
    }

    pub(super) fn next_line(self) -> Self {
        Self {
            rest: self.rest.split_once('\n').map_or("", |(_, rest)| rest),
            line: self.line + 1,
        }
    }

    /// This and the following lines that hold more than spaces and delimiters.
    pub(super) fn lines(self) -> impl Iterator<Item = Self> + Clone {
        let mut next = self;
        std::iter::from_fn(move || {
            let is_filler = |c| matches!(c, ',' | ';') || is_padding(c);
            let blank = next.rest.len() - next.rest.trim_start_matches(is_filler).len();
            if blank == next.rest.len() {
                return None;
            }
            let skipped = &next.rest[..blank];
            let found = Self {
                rest: &next.rest[skipped.rfind('\n').map_or(0, |end| end + 1)..],
                line: next.line + skipped.bytes().filter(|&byte| byte == b'\n').count(),
            };
            next = found.next_line();
            Some(found)
        })
    }

    /// This and the following lines that are neither empty nor comments.
    pub(super) fn content(self) -> impl Iterator<Item = Self> + Clone {
        self.lines().filter(|line| !line.is_comment())
    }

    /// The place where `rest`, a tail of this cursor's text, starts.
    pub(super) fn advanced_to(self, rest: &'a str) -> Self {
        let passed = &self.rest[..self.rest.len() - rest.len()];
        Self {
            rest,
            line: self.line + passed.bytes().filter(|&byte| byte == b'\n').count(),
        }
    }

    /// Whether the line starts with `#`, other than as a spreadsheet's mark of a failed formula.
    pub(super) fn is_comment(self) -> bool {
        let text = self.rest.trim_start_matches(|c| c != '\n' && is_padding(c));
        text.starts_with('#') && !is_formula_error(text)
    }

    /// The row that starts here, and the start of the next.
    pub(super) fn split(self, delimiter: u8) -> Result<(Row<'a>, Self), String> {
        let is_padding =
            |c| c != '\n' && (delimiter == SPACE || c != char::from(delimiter)) && is_padding(c);
        let ends_cell =
            |byte| byte == delimiter || byte == b'\n' || (delimiter, byte) == (SPACE, b'\t');
        let (mut rest, mut line, mut cells) = (self.rest, self.line, Vec::new());
        loop {
            rest = rest.trim_start_matches(is_padding);
            if let Some(quoted) = rest.strip_prefix('"') {
                let (cell, after) = unquote(quoted)?;
                line += cell.matches('\n').count();
                rest = after.trim_start_matches(is_padding);
                let mut ends = after.bytes().take(1).chain(rest.bytes().take(1));
                if !rest.is_empty() && !ends.any(ends_cell) {
                    return Err(format!(
                        "text follows the closing quote of {}",
                        excerpt(&cell)
                    ));
                }
                cells.push(cell);
            } else {
                let length = rest.bytes().position(ends_cell).unwrap_or(rest.len());
                cells.push(Cow::Borrowed(trim(&rest[..length])));
                rest = rest[length..].trim_start_matches(is_padding);
            }
            if cells.len() > MAX_JOBS + 1 {
                return Err(InstanceError::TooManyJobs.to_string());
            }
            if rest.is_empty() || rest.starts_with('\n') {
                let row = Row {
                    line: self.line,
                    cells,
                    commented: self.is_comment(),
                };
                return Ok((row, Self { rest, line }.next_line()));
            }
            if delimiter != SPACE {
                rest = &rest[1..];
            }
        }
    }
}

/// The content of a quoted cell, and what follows its closing quote.
fn unquote(text: &str) -> Result<(Cow<'_, str>, &str), String> {
    let mut end = 0;
    loop {
        let quote = text[end..].find('"');
        end += quote.ok_or("a quote is never closed; is the file truncated?")?;
        if !text[end + 1..].starts_with('"') {
            break;
        }
        end += 2;
    }
    let content = trim(&text[..end]);
    let content = if content.contains('"') {
        content.replace("\"\"", "\"").into()
    } else {
        content.into()
    };
    Ok((content, &text[end + 1..]))
}

/// Spaces of any kind, and the invisible marks that come along with pasted text.
fn is_padding(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{FEFF}' | '\u{200B}'..='\u{200F}')
}

pub(super) fn trim(text: &str) -> &str {
    text.trim_matches(is_padding)
}

fn is_formula_error(text: &str) -> bool {
    let Some(name) = text.strip_prefix('#') else {
        return false;
    };
    // The names are translated, but keep the form of #DIV/0! and #NAME?.
    let is_name = |c: char| c.is_uppercase() || matches!(c, '/' | '0' | '¡' | '¿');
    let after = name.trim_start_matches(is_name);
    let name = &name[..name.len() - after.len()];
    ["N/A", "N/D", "NV"].contains(&name) || (!name.is_empty() && after.starts_with(['!', '?']))
}

/// One row of a table, its cells unquoted and trimmed.
#[derive(Debug, Clone)]
pub(crate) struct Row<'a> {
    /// The line it starts on, counted from 1.
    pub(crate) line: usize,
    pub(super) cells: Vec<Cow<'a, str>>,
    /// Whether it starts with an unquoted `#`, and so may be a comment.
    pub(super) commented: bool,
}

impl<'a> Row<'a> {
    pub(super) fn new(line: usize, cells: Vec<Cow<'a, str>>) -> Self {
        Self {
            line,
            cells,
            commented: false,
        }
    }

    /// The cell in this column; empty if the row is shorter.
    pub(crate) fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| cell)
    }

    /// The number of cells up to the last that holds something.
    pub(super) fn width(&self) -> usize {
        let last = self.cells.iter().rposition(|cell| !cell.is_empty());
        last.map_or(0, |last| last + 1)
    }

    /// Like [`Row::cell`], to outlive the row.
    pub(super) fn copy(&self, column: usize) -> Cow<'a, str> {
        self.cells.get(column).cloned().unwrap_or_default()
    }

    /// Whether this is an empty row, a rule such as `|---|---|`, or the types that R prints below
    /// a header. A lone `""` is none of these: that is how pandas writes a missing value.
    fn is_filler(&self) -> bool {
        let is_rule =
            |cell: &str| cell.len() >= 3 && cell.bytes().all(|byte| b"-=: ".contains(&byte));
        let is_type = |cell: &str| cell.starts_with('<') && cell.ends_with('>');
        let all = |holds: &dyn Fn(&str) -> bool| self.cells.iter().all(|cell| holds(cell));
        let has_type = |name| self.cells.iter().any(|cell| cell == name);
        (self.cells != [""] && all(&|cell| cell.is_empty() || is_rule(cell)))
            || (all(&is_type) && ["<dbl>", "<int>", "<num>"].into_iter().any(has_type))
    }
}

/// The rows from `start` on, but for empty ones. Of the lines that start with `#`, only those that
/// `may_be_data` are kept.
pub(super) fn rows<'a>(
    source: &'a Source,
    start: Cursor<'a>,
    delimiter: u8,
    may_be_data: impl Fn(&Row<'a>) -> bool,
) -> impl Iterator<Item = Result<Row<'a>, InputError>> {
    let mut next = Some(start);
    std::iter::from_fn(move || {
        loop {
            let cursor = next.take()?.lines().next()?;
            if cursor.is_comment() {
                next = Some(cursor.next_line());
                // Split alone, a quote in a comment cannot reach the rows below.
                let alone = Cursor {
                    rest: cursor.text(),
                    ..cursor
                };
                match alone.split(delimiter) {
                    Ok((row, _)) if may_be_data(&row) => return Some(Ok(row)),
                    _ => continue,
                }
            }
            match cursor.split(delimiter) {
                Ok((row, after)) => {
                    next = Some(after);
                    if !row.is_filler() {
                        return Some(Ok(row));
                    }
                }
                Err(cause) => return Some(Err(source.error(Some(cursor.line), cause))),
            }
        }
    })
}
