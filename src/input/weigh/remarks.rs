//! The notes, warnings and refusals of one reading.

use std::fmt::Display;

use crate::input::choices::Choices;
use crate::input::error::InputError;
use crate::input::file::Remark;
use crate::input::source::Source;

/// For each reading an option, its value, and when it is right.
pub(super) type Readings<'a> = [(&'a str, &'a str, &'a str)];

pub(super) struct Remarks<'a> {
    pub(super) source: &'a Source,
    pub(super) choices: &'a Choices,
    pub(super) made: Vec<Remark>,
}

impl<'a> Remarks<'a> {
    pub(super) fn new(source: &'a Source, choices: &'a Choices) -> Self {
        Self {
            source,
            choices,
            made: Vec::new(),
        }
    }

    pub(super) fn error(&self, line: impl Into<Option<usize>>, cause: impl Display) -> InputError {
        self.source.error(line.into(), cause)
    }

    pub(super) fn note(&mut self, line: impl Into<Option<usize>>, text: impl Display) {
        self.made
            .push(Remark::Note(self.error(line, text).to_string()));
    }

    pub(super) fn warn(&mut self, line: usize, cause: impl Display, readings: &Readings<'_>) {
        self.made.push(Remark::Warning(
            self.refuse(line, cause, readings).to_string(),
        ));
    }

    pub(super) fn refuse(
        &self,
        line: usize,
        cause: impl Display,
        readings: &Readings<'_>,
    ) -> InputError {
        self.error(
            line,
            format!("{cause}; {}", self.choices.wording.offer(readings)),
        )
    }
}
