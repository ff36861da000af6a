//! What a schedule is judged by.

use std::fmt;
use std::str::FromStr;

/// The quantity to minimise.
#[derive(
    Debug,
    Clone,
    Copy,
    Default,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Hash,
    clap::ValueEnum,
    serde::Serialize,
    serde::Deserialize,
)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Objective {
    /// The sum of the completion times, as in the paper
    #[default]
    TotalCompletion,
    /// The sum of the completion times, each times its job's weight
    WeightedCompletion,
    /// The latest completion time
    Makespan,
    /// The sum of the machines' last clocks; an unused machine counts its start time
    TotalLoad,
}

/// A text that names no [`Objective`].
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("the objectives are total-completion, weighted-completion, makespan and total-load")]
#[non_exhaustive]
pub struct UnknownObjective;

impl Objective {
    pub(crate) const ALL: [Self; 4] = [
        Self::TotalCompletion,
        Self::WeightedCompletion,
        Self::Makespan,
        Self::TotalLoad,
    ];

    /// The name used in files, flags, JSON and CSV.
    pub fn name(self) -> &'static str {
        match self {
            Self::TotalCompletion => "total-completion",
            Self::WeightedCompletion => "weighted-completion",
            Self::Makespan => "makespan",
            Self::TotalLoad => "total-load",
        }
    }

    /// Whether every job's completion time counts, and not only each machine's last.
    pub(crate) fn sums_completions(self) -> bool {
        matches!(self, Self::TotalCompletion | Self::WeightedCompletion)
    }
}

impl fmt::Display for Objective {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

impl FromStr for Objective {
    type Err = UnknownObjective;

    fn from_str(name: &str) -> Result<Self, UnknownObjective> {
        Self::ALL
            .into_iter()
            .find(|objective| objective.name() == name)
            .ok_or(UnknownObjective)
    }
}
