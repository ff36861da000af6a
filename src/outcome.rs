//! What every algorithm returns.

use crate::budget::StopReason;
use crate::model::{Conflict, Instance, Objective, Rational, Schedule};

/// What is known of a schedule's quality.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// No schedule has a smaller value.
    Optimal,
    /// The value is at most 1+ε times the optimum.
    WithinEpsilon,
    /// A limit came before the guarantee; the schedule is the best at hand.
    Stopped(StopReason),
    /// The algorithm promises nothing.
    NoGuarantee,
}

impl Status {
    pub(crate) fn stop_reason(self) -> Option<StopReason> {
        match self {
            Self::Stopped(reason) => Some(reason),
            _ => None,
        }
    }

    /// The name used in JSON and CSV.
    pub fn name(self) -> &'static str {
        match self {
            Self::Optimal => "optimal",
            Self::WithinEpsilon => "within-epsilon",
            Self::Stopped(_) => "stopped",
            Self::NoGuarantee => "no-guarantee",
        }
    }
}

/// The sizes of one layer j of A_ε.
#[derive(Debug, Clone, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct LayerSizes {
    /// |Y'_j|, the vectors before trimming.
    pub generated: usize,
    /// |Y_j|, the vectors after trimming.
    pub kept: usize,
    /// Parts of the partition by each machine's clock f^i; empty in layer n, which is not trimmed.
    pub clock_parts: Vec<usize>,
    /// Parts of the partition by h; `None` in layer n.
    pub objective_parts: Option<usize>,
}

/// A schedule and what is known about it.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outcome {
    /// The guarantee reached.
    pub status: Status,
    /// The schedule found.
    pub schedule: Schedule,
    /// The exact sum of its completion times.
    pub total: Rational,
    /// The exact value of the instance's objective, which in the paper's problem is `total`.
    pub value: Rational,
    /// A proven bound on the least value, if the algorithm gives one.
    pub lower_bound: Option<Rational>,
    /// The finished layers of A_ε; empty for other algorithms.
    pub layers: Vec<LayerSizes>,
}

impl Outcome {
    /// Runs `schedule` through the evaluator, so that no algorithm reports a total of its own.
    pub(crate) fn evaluate(instance: &Instance, schedule: Schedule, status: Status) -> Self {
        let total = schedule.total(instance);
        let value = match instance.objective() {
            Objective::TotalCompletion => total.clone(),
            _ => schedule.value(instance),
        };
        let lower_bound = (status == Status::Optimal).then(|| value.clone());
        Self {
            status,
            schedule,
            total,
            value,
            lower_bound,
            layers: Vec::new(),
        }
    }
}

/// Why an algorithm gave no schedule.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SolveError {
    /// ε is below 0.
    #[error("ε must not be negative")]
    NegativeEpsilon,
    /// A_ε was given ε = 0.
    #[error("the paper's algorithm needs ε above 0; `certified` and `enumerate` find the optimum")]
    ZeroEpsilon,
    /// The request is past a stated limit; the text gives its size.
    #[error("{0}")]
    TooLarge(String),
    /// The algorithm would promise something, and these jobs leave it no ground.
    #[error(transparent)]
    Conflict(Conflict),
    /// The algorithm is a text of the paper, and the instance is a variant.
    #[error(
        "the algorithm as printed, and its literal reference, are for the paper's own problem only; \
         `paper` runs A_ε with other objectives, base times and start times"
    )]
    PaperProblemOnly,
}

impl SolveError {
    pub(crate) fn refuse_conflict(instance: &Instance) -> Result<(), Self> {
        instance.conflict().map(Self::Conflict).map_or(Ok(()), Err)
    }

    pub(crate) fn refuse_negative(epsilon: &Rational) -> Result<(), Self> {
        if epsilon.is_negative() {
            return Err(Self::NegativeEpsilon);
        }
        Ok(())
    }
}
