//! The steps from a file to its instance.

use std::path::Path;

use super::choices::{Choices, ReadOptions};
use super::error::InputError;
use super::file::{InstanceFile, Reading};
use super::overrides::Overrides;
use super::shape::Shape;
use super::source::Source;
use super::{shape, weigh};
use crate::model::{ExtensionList, MAX_JOBS, Rational};

/// Enough for the most jobs, each with a name and a 17-digit rate.
const MAX_INSTANCE_BYTES: u64 = 64 << 20;
/// Enough for the most jobs, with an empty row or a comment after each.
const MAX_INSTANCE_LINES: usize = 3 * MAX_JOBS;

impl InstanceFile {
    /// Reads JSON, a table or a list of rates from `path`, or from standard input if it is `-`.
    pub fn read(path: &Path, options: &ReadOptions) -> Result<Self, InputError> {
        Reading::of_file(path, &options.into())?.alone()
    }

    /// Like [`InstanceFile::read`], on a file's contents. Errors call the file `name`.
    pub fn parse(name: &str, bytes: Vec<u8>, options: &ReadOptions) -> Result<Self, InputError> {
        Reading::of(&Source::decode(name, bytes)?, &options.into())?.alone()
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

    /// The file, with nothing to override it.
    pub(crate) fn alone(mut self) -> Result<InstanceFile, InputError> {
        self.apply(Overrides::default())?;
        Ok(self.into())
    }

    /// Reads the value of the flag `name`, in which commas always separate the rates.
    pub(crate) fn of_argument(
        name: &str,
        list: &str,
        choices: &Choices,
    ) -> Result<Self, InputError> {
        let source = Source::decode(name, list.into())?;
        let layout = shape::of_argument(&source).map(|rates| Shape::Vector(rates).into());
        let read = layout.and_then(|layout| weigh::read(&source, layout, choices));
        read.map_err(InputError::without_line)
    }
}

/// Like [`Reading::of_argument`], for the flag of another `list`.
pub(crate) fn list_argument(
    name: &str,
    list: ExtensionList,
    text: &str,
) -> Result<Vec<Rational>, InputError> {
    let source = Source::decode(name, text.into())?;
    let read = shape::of_argument(&source).and_then(|cells| weigh::list(&source, list, &cells));
    read.map_err(InputError::without_line)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Extensions, Instance, Objective};

    #[test]
    fn what_is_written_reads_back_equal() {
        let list = |text: &str| -> Vec<Rational> {
            text.split(' ').map(|word| word.parse().unwrap()).collect()
        };
        for objective in Objective::ALL {
            for (base_times, starts) in [
                (None, "2 2"),
                (None, "1/3 7"),
                (Some("0 5/7 1e-30"), "0 0"),
                (Some("1 2 3"), "4 0"),
            ] {
                let is_weighted = objective == Objective::WeightedCompletion;
                let extensions = Extensions {
                    objective: Some(objective),
                    weights: is_weighted.then(|| list("0 2.5 1/3")),
                    base_times: base_times.map(list),
                    start_times: Some(list(starts)),
                };
                let instance = Instance::extended(list("0 3 1/7"), 2, Rational::one(), extensions);
                let instance = instance.unwrap();
                for text in [
                    instance.as_file(None).line(),
                    instance.as_file(None).indented(),
                ] {
                    let file = InstanceFile::parse("f", text.into(), &ReadOptions::default());
                    assert_eq!(file.unwrap().to_instance().unwrap(), instance);
                }
            }
        }
    }
}
