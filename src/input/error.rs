//! Errors that name their place.

use std::fmt;

const MAX_EXCERPT_CHARS: usize = 40;

/// Why a file cannot be read: its name, the line if there is one, and the cause.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct InputError {
    pub(super) file: String,
    pub(super) line: Option<usize>,
    pub(super) cause: String,
}

impl InputError {
    /// The line at fault, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.line
    }

    pub(super) fn without_line(self) -> Self {
        Self { line: None, ..self }
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(formatter, "{}, line {line}: {}", self.file, self.cause),
            None => write!(formatter, "{}: {}", self.file, self.cause),
        }
    }
}

impl std::error::Error for InputError {}

/// A user's text for a message: in backticks, short, and unable to steer a terminal.
pub(crate) fn excerpt(text: &str) -> String {
    let mut excerpt = String::from("`");
    for (count, character) in text.chars().enumerate() {
        if count == MAX_EXCERPT_CHARS {
            excerpt.push('…');
            break;
        }
        match character {
            '"' | '\'' | '\\' => excerpt.push(character),
            _ => excerpt.extend(character.escape_debug()),
        }
    }
    excerpt + "`"
}
