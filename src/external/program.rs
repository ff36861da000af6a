//! A user's program as an algorithm: an instance on its standard input, a schedule on its output.

use super::method::{Method, NoSchedule};
use crate::budget::Budget;
use crate::input::{ScheduleFile, Source};
use crate::model::{Instance, Rational, Schedule};

/// The output may have this many bytes, and the next for each job.
const OUTPUT_BYTES: usize = 16 << 20;
const OUTPUT_BYTES_PER_JOB: usize = 64;

pub(crate) struct Program {
    command: String,
    /// At least one.
    words: Vec<String>,
}

impl Program {
    /// Splits `command` into words as a shell would, but expands nothing.
    pub(crate) fn new(command: &str) -> Result<Self, &'static str> {
        let words = shlex::split(command).ok_or("a quote in the command is never closed")?;
        if words.is_empty() {
            return Err("the command is empty");
        }
        Ok(Self {
            command: shlex::try_join(words.iter().map(String::as_str))
                .map_err(|_| "the command holds a zero byte")?,
            words,
        })
    }
}

impl Method for Program {
    fn description(&self) -> String {
        self.command.clone()
    }

    fn schedule(
        &self,
        instance: &Instance,
        epsilon: &Rational,
        budget: &Budget,
    ) -> Result<Schedule, NoSchedule> {
        let input = instance.as_file(Some(epsilon)).line();
        let limit = OUTPUT_BYTES + OUTPUT_BYTES_PER_JOB * instance.jobs();
        let output = run(&self.words, input.as_bytes(), limit, budget)?;
        let file = Source::decode("its output", output)
            .map_err(Into::into)
            .and_then(|source| ScheduleFile::parse(&source, instance, None));
        file.map(|file| file.schedule)
            .map_err(|error| NoSchedule::Failed(error.to_string()))
    }
}

#[cfg(unix)]
use super::process::run;

#[cfg(not(unix))]
fn run(_: &[String], _: &[u8], _: usize, _: &Budget) -> Result<Vec<u8>, NoSchedule> {
    let advice = "programs are run only on Unix systems; give a function to the Python package";
    Err(NoSchedule::Unusable(advice.to_owned()))
}

/// For a process that is about to exit without unwinding. No program starts afterwards.
pub(crate) fn end_all_programs() {
    #[cfg(unix)]
    super::reaper::end_all();
}
