//! What a user's algorithm must do.

use std::sync::MutexGuard;

use crate::budget::{Budget, StopReason};
use crate::model::{Instance, Rational, Schedule};
use crate::outcome::SolveError;

/// Makes schedules, and is trusted with nothing else: their values are computed here.
pub(crate) trait Method: Send + Sync {
    /// What a study's manifest says of it. A study resumes only with the same description.
    fn description(&self) -> String;

    fn schedule(
        &self,
        instance: &Instance,
        epsilon: &Rational,
        budget: &Budget,
    ) -> Result<Schedule, NoSchedule>;

    /// A method that makes one schedule at a time gives a guard here, to be taken before a run's
    /// clock starts.
    fn wait_for_turn(&self) -> Option<MutexGuard<'_, ()>> {
        None
    }
}

/// Why a run gave no schedule.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub(crate) enum NoSchedule {
    /// One of our algorithms turned the instance down.
    #[error(transparent)]
    Refused(#[from] SolveError),
    /// A limit ended a user's algorithm, which then has nothing at hand.
    #[error(transparent)]
    Stopped(#[from] StopReason),
    /// It crashed, or its answer is no schedule of the instance.
    #[error("{0}")]
    Failed(String),
    /// It cannot be run at all, which says nothing about this instance and ends the whole work.
    #[error("{0}")]
    Unusable(String),
}
