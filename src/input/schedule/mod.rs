//! Schedules as people and programs write them. docs/grade.md states the rules.
//!
//! `json`, `lines` and `table` each turn one form into a [`Listing`], which still has the file's own
//! words. `resolve` matches those to the jobs and machines of an instance.

mod jobs;
mod json;
mod lines;
mod listing;
mod resolve;
mod stated;
mod table;

use std::path::Path;

use super::error::InputError;
use super::source::Source;
use crate::model::{Instance, Schedule};
use jobs::Jobs;
use listing::Listing;
use stated::Stated;
pub(crate) use stated::{Agreement, StatedTotal};

/// Enough for the output of `solve --json` on the largest instance.
const MAX_SCHEDULE_BYTES: u64 = 256 << 20;

/// A schedule of an instance, with what else its file gave.
pub(crate) struct ScheduleFile {
    pub(crate) schedule: Schedule,
    pub(crate) stated_total: Option<StatedTotal>,
    pub(crate) stated_value: Option<StatedTotal>,
    /// What the reader assumed, for the user to see.
    pub(crate) notes: Vec<String>,
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum ScheduleFileError {
    /// The file has none of the forms of a schedule.
    #[error(transparent)]
    Unreadable(#[from] InputError),
    /// It lists jobs on machines, but is no schedule of the instance.
    #[error(transparent)]
    Invalid(InputError),
}

impl ScheduleFile {
    /// Reads the file at `path`, or standard input if it is `-`.
    pub(crate) fn read(
        path: &Path,
        instance: &Instance,
        names: Option<&[String]>,
    ) -> Result<Self, ScheduleFileError> {
        let source = Source::read_at_most(path, MAX_SCHEDULE_BYTES)?;
        Self::parse(&source, instance, names)
    }

    pub(crate) fn parse(
        source: &Source,
        instance: &Instance,
        names: Option<&[String]>,
    ) -> Result<Self, ScheduleFileError> {
        let jobs = Jobs::new(instance, names);
        let listing = listing(source, &jobs)?;
        resolve::resolve(source, listing, &jobs).map_err(ScheduleFileError::Invalid)
    }
}

/// Tries the forms from the strictest to the loosest.
fn listing(source: &Source, jobs: &Jobs<'_>) -> Result<Listing, InputError> {
    let objective = jobs.instance.objective();
    let json_error = match json::find(source) {
        Some(Ok(values)) => return json::listing(source, &values, objective),
        Some(Err(error)) => Some(error),
        None => None,
    };
    let found = lines::of_named_machines(source, jobs)
        .or_else(|| table::find(source, jobs))
        .or_else(|| lines::of_jobs_alone(source, jobs))
        .or(json_error.map(Err));
    let listing = found.unwrap_or_else(|| Err(lines::no_schedule(source)))?;
    Ok(listing.with_stated(Stated::in_text(&source.text, objective)))
}
