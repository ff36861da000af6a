//! The algorithms by name, and the one entry point that runs them.

use crate::baseline::{self, Direction};
use crate::budget::Budget;
use crate::enumerate;
use crate::model::{Instance, Rational};
use crate::outcome::{Outcome, SolveError, Status};
use crate::paper::{self, Variant};

/// A way to find a schedule.
#[derive(
    Debug,
    Clone,
    Copy,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    clap::ValueEnum,
    serde::Serialize,
    serde::Deserialize,
)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Algorithm {
    /// The practical solver: a schedule and a proven bound within 1+ε of it
    Certified,
    /// The paper's algorithm, with its objective recursion corrected
    Paper,
    /// The paper's algorithm exactly as printed, which has no guarantee
    AsPrinted,
    /// The optimum, by trying all m^n assignments
    Enumerate,
    /// Baseline: deal the jobs to the machines in turn
    RoundRobin,
    /// Baseline: smallest job first, each job to the machine that is free first
    GreedyAscending,
    /// Baseline: largest job first, each job to the least loaded machine
    GreedyDescending,
}

impl Algorithm {
    /// Whether this is a form of A_ε.
    pub(crate) fn trims(self) -> bool {
        matches!(self, Self::Paper | Self::AsPrinted)
    }

    /// Whether the result depends on ε.
    pub(crate) fn reads_epsilon(self) -> bool {
        !matches!(
            self,
            Self::Enumerate | Self::RoundRobin | Self::GreedyAscending | Self::GreedyDescending
        )
    }
}

impl std::fmt::Display for Algorithm {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        serde::Serialize::serialize(self, formatter)
    }
}

/// Runs `algorithm` on `instance`, on the current rayon thread pool.
///
/// A run that `budget` stops still returns a schedule, with [`Status::Stopped`].
pub fn solve(
    instance: &Instance,
    algorithm: Algorithm,
    epsilon: &Rational,
    budget: &Budget,
) -> Result<Outcome, SolveError> {
    SolveError::refuse_negative(epsilon)?;
    let unguaranteed = |schedule| Ok(Outcome::evaluate(instance, schedule, Status::NoGuarantee));
    match algorithm {
        Algorithm::Certified => crate::solver::solve(instance, epsilon, budget),
        Algorithm::Paper => paper::solve(instance, Variant::Corrected, epsilon, budget),
        Algorithm::AsPrinted => paper::solve(instance, Variant::AsPrinted, epsilon, budget),
        Algorithm::Enumerate => enumerate::solve(instance, budget),
        Algorithm::RoundRobin => unguaranteed(baseline::round_robin(instance)),
        Algorithm::GreedyAscending => Ok(baseline::greedy(instance, Direction::Ascending, budget)),
        Algorithm::GreedyDescending => {
            Ok(baseline::greedy(instance, Direction::Descending, budget))
        }
    }
}
