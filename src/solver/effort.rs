//! Rounds of growing effort, until the schedule and the bound meet.

use super::float::Float;
use super::search::LABEL;
use crate::budget::{Budget, StopReason};
use crate::model::Rational;
use crate::outcome::{Outcome, Status};

/// Effort is counted in table samples or child states, never in time, so every run is the same.
const FIRST_EFFORT_PER_JOB: usize = 64;
const EFFORT_GROWTH: usize = 4;
/// Up to so many jobs, the optimum is sought with up to so much effort, whatever ε allows.
const CHEAP_OPTIMA: [(usize, usize); 3] = [(10, 1 << 17), (20, 1 << 15), (32, 1 << 13)];

/// The efforts of a series of rounds.
pub(super) struct Efforts {
    first: usize,
    most: usize,
}

impl Efforts {
    /// Runs rounds until one says that the gap is closed, and says whether one did.
    pub fn close(
        self,
        mut round: impl FnMut(usize) -> Result<bool, StopReason>,
    ) -> Result<bool, StopReason> {
        let mut effort = self.first;
        while effort <= self.most {
            if round(effort)? {
                return Ok(true);
            }
            effort = effort.saturating_mul(EFFORT_GROWTH);
        }
        Ok(false)
    }
}

/// Has `series` try for the optimum where that is cheap, and then for `epsilon`.
pub(super) fn escalate(
    jobs: usize,
    epsilon: &Rational,
    mut series: impl FnMut(&Rational, Efforts) -> Result<bool, StopReason>,
) -> Result<(), StopReason> {
    let first = FIRST_EFFORT_PER_JOB * jobs.max(32);
    if let Some(&(_, most)) = CHEAP_OPTIMA.iter().find(|(few, _)| jobs <= *few)
        && !epsilon.is_zero()
        && series(&Rational::zero(), Efforts { first, most })?
    {
        return Ok(());
    }
    series(
        epsilon,
        Efforts {
            first,
            most: usize::MAX,
        },
    )
    .map(drop)
}

/// The best schedule, with the status that the bound gives it.
pub(super) fn conclude(
    best: Outcome,
    lower_bound: Rational,
    epsilon: &Rational,
    ended: Result<(), StopReason>,
) -> Outcome {
    let status = match ended {
        _ if lower_bound == best.value => Status::Optimal,
        Err(reason) if best.value > (epsilon + Rational::one()) * &lower_bound => {
            Status::Stopped(reason)
        }
        _ => Status::WithinEpsilon,
    };
    Outcome {
        status,
        lower_bound: Some(lower_bound),
        ..best
    }
}

/// Reports how far the `estimate` of the best value is above `bound`.
pub(super) fn report_gap(estimate: Float, bound: &Rational, jobs: usize, budget: &Budget) {
    let bound = Float::from_rational(bound);
    if bound > Float::ZERO {
        let gap = (estimate - bound) / bound;
        budget.report_gap(LABEL, 0, jobs as u64, &gap.to_rational().to_decimal(2));
    }
}
