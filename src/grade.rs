//! How far somebody's schedule is from the optimum. See docs/grade.md.

use std::time::Duration;

use crate::budget::Budget;
use crate::certificate::{Certificate, CertificateError};
use crate::model::{Instance, Rational, Schedule};
use crate::outcome::{Outcome, SolveError, Status};
use crate::solver;

pub(crate) const DEFAULT_TIME_LIMIT: Duration = Duration::from_secs(10);

pub(crate) fn default_epsilon() -> Rational {
    Rational::new(1, 10_000)
}

/// A schedule, and the two numbers that the optimum is proven to lie between.
pub(crate) struct Grade {
    pub(crate) given: Outcome,
    /// The best schedule known, which is the given one unless another is strictly better. Its
    /// status says whether it is within ε of the bound.
    pub(crate) best: Outcome,
    pub(crate) lower_bound: Rational,
    /// The solver's proof of that bound, if one was asked for.
    pub(crate) certificate: Option<Result<Certificate, CertificateError>>,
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
        let reordered = Some(schedule.in_best_order(instance)).filter(|best| *best != schedule);
        let (given, reordered) = (evaluate(schedule), reordered.map(evaluate));
        let (solved, certificate) = if certify {
            let (solved, proof) = solver::solve_with_certificate(instance, epsilon, budget)?;
            (solved, Some(proof))
        } else {
            (solver::solve(instance, epsilon, budget), None)
        };
        // No job ends before t0, so there is a bound to divide by however early the solver stops.
        let lower_bound = solved.lower_bound.clone().filter(|bound| !bound.is_zero());
        let lower_bound = lower_bound.unwrap_or_else(|| instance.t0().clone());

        let others = reordered.iter().chain([&solved]);
        let best = others.fold(&given, |best, other| match other.total < best.total {
            true => other,
            false => best,
        });
        let status = match solved.status {
            _ if best.total == lower_bound => Status::Optimal,
            Status::Stopped(_) if best.total > &lower_bound * (Rational::one() + epsilon) => {
                solved.status
            }
            _ => Status::WithinEpsilon,
        };
        Ok(Self {
            best: Outcome {
                status,
                ..best.clone()
            },
            given,
            lower_bound,
            certificate,
        })
    }

    pub(crate) fn ratio_at_least(&self) -> Rational {
        &self.given.total / &self.best.total
    }

    pub(crate) fn ratio_at_most(&self) -> Rational {
        &self.given.total / &self.lower_bound
    }

    /// `graded` or `stopped`. The solver's `optimal` would be taken for a verdict on the given schedule.
    pub(crate) fn status_name(&self) -> &'static str {
        self.best
            .status
            .stop_reason()
            .map_or("graded", |_| "stopped")
    }

    /// Whether a better schedule than the given one is known.
    pub(crate) fn is_beaten(&self) -> bool {
        self.best.total != self.given.total
    }
}
