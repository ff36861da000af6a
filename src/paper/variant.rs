//! The versions of A_ε that the reference can run.

use super::faults;
use super::steps::{AsPrinted, Corrected, Steps};

/// A version of A_ε for [`solve_by_reference`](crate::solve_by_reference).
///
/// All but the first two are the corrected algorithm with one seeded fault. They exist to show that
/// a check of the algorithm can fail.
#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Variant {
    /// h is the total completion time
    Corrected,
    /// h adds every machine's clock at every step, as in the manuscript
    AsPrinted,
    /// Seeded fault: δ = ε
    DeltaIsEpsilon,
    /// Seeded fault: boxes ignore the first machine's clock
    BoxIgnoresFirstClock,
    /// Seeded fault: boxes ignore h
    BoxIgnoresObjective,
    /// Seeded fault: < for ≤ in Partition
    StrictPartition,
    /// Seeded fault: a box keeps its largest h
    KeepsLargest,
    /// Seeded fault: the jobs stay in input order
    Unsorted,
}

impl Variant {
    /// Every version with a seeded fault.
    pub const SEEDED_FAULTS: [Self; 6] = [
        Self::DeltaIsEpsilon,
        Self::BoxIgnoresFirstClock,
        Self::BoxIgnoresObjective,
        Self::StrictPartition,
        Self::KeepsLargest,
        Self::Unsorted,
    ];

    pub(crate) fn steps(self) -> &'static dyn Steps {
        match self {
            Self::Corrected => &Corrected,
            Self::AsPrinted => &AsPrinted,
            Self::DeltaIsEpsilon => &faults::DeltaIsEpsilon,
            Self::BoxIgnoresFirstClock => &faults::BoxIgnoresFirstClock,
            Self::BoxIgnoresObjective => &faults::BoxIgnoresObjective,
            Self::StrictPartition => &faults::StrictPartition,
            Self::KeepsLargest => &faults::KeepsLargest,
            Self::Unsorted => &faults::Unsorted,
        }
    }
}
