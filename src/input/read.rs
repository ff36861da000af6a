//! The steps from a file to its instance.

use std::path::Path;

use super::choices::{Choices, ReadOptions};
use super::error::InputError;
use super::file::{InstanceFile, Reading};
use super::source::Source;
use super::{shape, weigh};
use crate::model::MAX_JOBS;

/// Enough for the most jobs, each with a name and a 17-digit rate.
const MAX_INSTANCE_BYTES: u64 = 64 << 20;
/// Enough for the most jobs, with an empty row or a comment after each.
const MAX_INSTANCE_LINES: usize = 3 * MAX_JOBS;

impl InstanceFile {
    /// Reads JSON, a table or a list of rates from `path`, or from standard input if it is `-`.
    pub fn read(path: &Path, options: &ReadOptions) -> Result<Self, InputError> {
        Reading::of_file(path, &options.into()).map(Self::from)
    }

    /// Like [`InstanceFile::read`], on a file's contents. Errors call the file `name`.
    pub fn parse(name: &str, bytes: Vec<u8>, options: &ReadOptions) -> Result<Self, InputError> {
        Reading::of(&Source::decode(name, bytes)?, &options.into()).map(Self::from)
    }
}

impl Reading {
    pub(crate) fn of_file(path: &Path, choices: &Choices) -> Result<Self, InputError> {
        Self::of(&Source::read_at_most(path, MAX_INSTANCE_BYTES)?, choices)
    }

    pub(crate) fn of(source: &Source, choices: &Choices) -> Result<Self, InputError> {
        if source.line_at(source.text.len()) > MAX_INSTANCE_LINES {
            let cause = format!(
                "the file is past the limit of {MAX_INSTANCE_LINES} lines, or {MAX_JOBS} jobs"
            );
            return Err(source.error(None, cause));
        }
        weigh::read(source, shape::find(source, choices)?, choices)
    }

    /// Reads the value of the flag `name`, in which commas always separate the rates.
    pub(crate) fn of_argument(name: &str, list: &str) -> Result<Self, InputError> {
        let source = Source::decode(name, list.into())?;
        let layout = shape::of_argument(&source);
        let read = layout.and_then(|layout| weigh::read(&source, layout, &Choices::default()));
        read.map_err(InputError::without_line)
    }
}
