//! How far somebody's schedule is from the optimum. See docs/grade.md.

use std::time::Duration;

use crate::budget::{Budget, StopReason};
use crate::certificate::{Certificate, CertificateError};
use crate::model::{Conflict, Instance, Rational, Schedule};
use crate::outcome::{Outcome, SolveError, Status};
use crate::solver;

pub(crate) const DEFAULT_TIME_LIMIT: Duration = Duration::from_secs(10);

pub(crate) fn default_epsilon() -> Rational {
    Rational::new(1, 10_000)
}

/// A schedule, and how it compares with the optimum.
pub(crate) struct Grade {
    pub(crate) given: Outcome,
    /// Where jobs conflict, nothing is known of the optimum.
    pub(crate) comparison: Result<Comparison, Conflict>,
    /// The solver's proof of the lower bound, if there is one and it was asked for.
    pub(crate) certificate: Option<Result<Certificate, CertificateError>>,
}

/// The two values that the optimum is proven to lie between.
pub(crate) struct Comparison {
    /// The best schedule known, which is the given one unless another is strictly better. Its
    /// status says whether it is within ε of the bound.
    pub(crate) best: Outcome,
    pub(crate) lower_bound: Rational,
}

impl Grade {
    /// Searches until the two ratios are within a factor of 1+ε, or `budget` stops.
    pub(crate) fn of(
        instance: &Instance,
        schedule: Schedule,
        epsilon: &Rational,
        certify: bool,
        budget: &Budget,
    ) -> Result<Self, SolveError> {
        SolveError::refuse_negative(epsilon)?;
        let evaluate = |schedule| Outcome::evaluate(instance, schedule, Status::NoGuarantee);
        if let Some(conflict) = instance.conflict() {
            return Ok(Self {
                given: evaluate(schedule),
                comparison: Err(conflict),
                certificate: None,
            });
        }
        let reordered = Some(schedule.in_best_order(instance)).filter(|best| *best != schedule);
        let (given, reordered) = (evaluate(schedule), reordered.map(evaluate));
        let (solved, certificate) = if certify {
            let (solved, proof) = solver::solve_with_certificate(instance, epsilon, budget)?;
            (solved, Some(proof))
        } else {
            (solver::solve(instance, epsilon, budget)?, None)
        };
        // No job ends before t0, which without weights is a bound however early the solver stops.
        let trivial = || match instance.weights() {
            None => instance.t0().clone(),
            Some(_) => Rational::zero(),
        };
        let lower_bound = solved.lower_bound.clone().filter(|bound| !bound.is_zero());
        let lower_bound = lower_bound.unwrap_or_else(trivial);

        let others = reordered.iter().chain([&solved]);
        let best = others.fold(&given, |best, other| match other.value < best.value {
            true => other,
            false => best,
        });
        let status = match solved.status {
            _ if best.value == lower_bound => Status::Optimal,
            Status::Stopped(_) if best.value > &lower_bound * (Rational::one() + epsilon) => {
                solved.status
            }
            _ => Status::WithinEpsilon,
        };
        let best = Outcome {
            status,
            ..best.clone()
        };
        Ok(Self {
            given,
            comparison: Ok(Comparison { best, lower_bound }),
            certificate,
        })
    }

    pub(crate) fn best(&self) -> Option<&Outcome> {
        Some(&self.comparison.as_ref().ok()?.best)
    }

    pub(crate) fn lower_bound(&self) -> Option<&Rational> {
        Some(&self.comparison.as_ref().ok()?.lower_bound)
    }

    pub(crate) fn conflict(&self) -> Option<Conflict> {
        self.comparison.as_ref().err().copied()
    }

    pub(crate) fn ratio_at_least(&self) -> Option<Rational> {
        self.given.value.ratio_to(&self.best()?.value)
    }

    pub(crate) fn ratio_at_most(&self) -> Option<Rational> {
        self.given.value.ratio_to(self.lower_bound()?)
    }

    pub(crate) fn stop_reason(&self) -> Option<StopReason> {
        self.best()?.status.stop_reason()
    }

    /// `graded` or `stopped`. The solver's `optimal` would be taken for a verdict on the given schedule.
    pub(crate) fn status_name(&self) -> &'static str {
        self.stop_reason().map_or("graded", |_| "stopped")
    }
}
