//! Numbers as spreadsheets spell them: decimal commas, grouped thousands, guards against formulas.

use std::borrow::Cow;

use super::error::excerpt;
use super::rows::SAMPLE;
use super::wording::Wording;
use crate::model::{Literal, NumberError};

/// What may stand between thousands, besides a point or a comma.
const GROUP_MARKS: [char; 6] = [' ', '\u{A0}', '\u{202F}', '\u{2009}', '\'', '’'];

/// The character between a number's whole part and its fraction.
#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum DecimalMark {
    /// 1,234.5
    Point,
    /// 1.234,5
    Comma,
}

impl DecimalMark {
    /// This mark, and the other one, which groups thousands.
    fn characters(self) -> (char, char) {
        match self {
            Self::Point => ('.', ','),
            Self::Comma => (',', '.'),
        }
    }

    /// The cell in the parser's own spelling, if it is a number under this mark.
    pub(super) fn respell(self, cell: &str) -> Option<Cow<'_, str>> {
        let text = unguard(cell);
        let is_foreign = |byte: u8| {
            !byte.is_ascii() || b", '".contains(&byte) || (self, byte) == (Self::Comma, b'.')
        };
        let text = if text.bytes().any(is_foreign) {
            let text: String = text.chars().map(to_ascii).collect();
            let parts = text
                .splitn(2, '/')
                .map(|part| self.respell_decimal(part.trim()));
            parts.collect::<Option<Vec<_>>>()?.join("/").into()
        } else {
            Cow::Borrowed(text)
        };
        let scanned = Literal::scan(&text, usize::MAX).err();
        (scanned != Some(NumberError::Malformed)).then_some(text)
    }

    fn respell_decimal(self, text: &str) -> Option<String> {
        let (mark, other) = self.characters();
        let groups = |c| c == other || GROUP_MARKS.contains(&c);
        let unsigned = text.trim_start_matches(['+', '-']);
        let sign = text[..text.len() - unsigned.len()].to_owned();
        let run = unsigned.trim_start_matches(|c: char| c.is_ascii_digit() || groups(c));
        let whole = unsigned[..unsigned.len() - run.len()].trim_end();
        let rest = &unsigned[whole.len()..];
        if rest.contains(other) || (whole.contains(groups) && !is_grouped(whole, groups)) {
            return None;
        }
        let rest = rest.replace(mark, ".");
        Some(sign + &whole.replace(groups, "") + &rest)
    }
}

/// The plain form of a typographic minus, or of a full-width digit or sign.
fn to_ascii(character: char) -> char {
    match character {
        '−' => '-',
        '！'..='～' => char::from(b'!' + (u32::from(character) - u32::from('！')) as u8),
        _ => character,
    }
}

/// Whether `whole` has the form 1,234,567.
fn is_grouped(whole: &str, is_mark: impl Fn(char) -> bool) -> bool {
    let mut groups = whole.split(is_mark);
    let first = groups.next().unwrap_or_default();
    (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && groups.all(|group| group.len() == 3)
}

/// `="0.5"` and `'0.5` keep a spreadsheet from rounding a number.
fn unguard(cell: &str) -> &str {
    let formula = cell
        .strip_prefix("=\"")
        .and_then(|text| text.strip_suffix('"'));
    formula.or(cell.strip_prefix('\'')).unwrap_or(cell)
}

/// Whether the cell is a number under either decimal mark, be its value allowed or not.
pub(super) fn is_number(cell: &str) -> bool {
    DecimalMark::Point.respell(cell).is_some() || DecimalMark::Comma.respell(cell).is_some()
}

/// Whether a text is one or more numbers, however they are separated.
pub(super) fn is_numbers(text: &str) -> bool {
    let words = text.split([' ', '\t', ',', ';']).take(SAMPLE);
    let mut words = words.filter(|word| !word.is_empty()).peekable();
    is_number(text) || (words.peek().is_some() && words.all(is_number))
}

/// Whether the cell holds digits and nothing else.
pub(super) fn is_digits(cell: &str) -> bool {
    !cell.is_empty() && cell.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether the cell is a number under both decimal marks, and not the same one.
fn has_two_readings(cell: &str) -> bool {
    let readings = [DecimalMark::Point, DecimalMark::Comma].map(|mark| mark.respell(cell));
    matches!(readings, [Some(point), Some(comma)] if point != comma)
}

/// What is known of the decimal mark in one column.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Convention {
    Known(DecimalMark),
    /// No cell tells; `1,234` is read under this mark, if there is one.
    Unknown {
        usual: Option<DecimalMark>,
    },
    Mixed,
}

impl Convention {
    /// What the cells that have only one reading say, or else that `usual` is the usual mark.
    pub(super) fn of<T: AsRef<str>>(
        cells: impl Iterator<Item = T>,
        usual: Option<DecimalMark>,
    ) -> Self {
        let mut marks = cells.filter_map(|cell| {
            let cell = Some(cell.as_ref()).filter(|cell| cell.contains(['.', ',']))?;
            match (
                DecimalMark::Point.respell(cell),
                DecimalMark::Comma.respell(cell),
            ) {
                (Some(_), None) => Some(DecimalMark::Point),
                (None, Some(_)) => Some(DecimalMark::Comma),
                _ => None,
            }
        });
        match marks.next() {
            Some(first) if marks.all(|mark| mark == first) => Self::Known(first),
            Some(_) => Self::Mixed,
            None => Self::Unknown { usual },
        }
    }

    /// Whether the cell is read with a thousands mark, though that could be a decimal one.
    pub(super) fn assumes_thousands(self, cell: &str) -> bool {
        matches!(self, Self::Known(mark) if cell.contains(mark.characters().1))
            && has_two_readings(cell)
    }

    /// The cell in the parser's own spelling, or why it has no sure one.
    pub(super) fn respell(self, cell: &str, wording: Wording) -> Result<Cow<'_, str>, String> {
        use DecimalMark::{Comma, Point};
        let refuse = |cause: &str| Err(format!("{}: {cause}", excerpt(cell)));
        if let Self::Known(mark) = self
            && let Some(text) = mark.respell(cell)
        {
            return Ok(text);
        }
        match (self, Point.respell(cell), Comma.respell(cell)) {
            (_, None, None) => refuse(&NumberError::Malformed.to_string()),
            (Self::Known(Point), ..) => refuse("not a number with a decimal point"),
            (Self::Known(Comma), ..) => refuse("not a number with a decimal comma"),
            (Self::Mixed, ..) if cell.contains(',') => {
                refuse("the column has both decimal commas and decimal points; use one kind")
            }
            (Self::Unknown { usual }, Some(point), Some(comma)) if point != comma => {
                match (usual, cell.contains(',')) {
                    (Some(Comma), true) => Ok(comma),
                    (Some(Point) | None, false) => Ok(point),
                    _ => refuse(&format!(
                        "this is {} with {} and {} with {}; give one",
                        excerpt(&point),
                        wording.set("decimal-mark", "point"),
                        excerpt(&comma),
                        wording.set("decimal-mark", "comma")
                    )),
                }
            }
            (_, Some(text), _) | (_, _, Some(text)) => Ok(text),
        }
    }
}
