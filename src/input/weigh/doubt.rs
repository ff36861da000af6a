//! A reason to think that rows are not jobs.

use crate::input::settings::Setting;

pub(super) struct Doubt {
    /// The message is about the first.
    pub(super) rows: Vec<usize>,
    /// What follows the row's text in the message, such as "is the sum of the other rates".
    pub(super) cause: String,
    pub(super) weight: Weight,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Weight {
    /// The row may be just what it seems: keep it, and warn.
    Suspicion,
    /// It is no job: leave it out, take any setting from it, and say so.
    Certain(Option<Setting>),
    /// Neither reading is likely: refuse the file.
    Conflict,
}

impl Doubt {
    pub(super) fn new(row: usize, weight: Weight, cause: impl ToString) -> Self {
        Self {
            rows: vec![row],
            cause: cause.to_string(),
            weight,
        }
    }
}
