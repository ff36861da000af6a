//! Finds what the values of an instance are divided by.

use super::plan::ReferenceRule;
use crate::algorithm::{Algorithm, solve};
use crate::budget::Budget;
use crate::model::{Instance, Rational};
use crate::outcome::Status;
use crate::records::Reference;

/// Enumeration counts as feasible up to this many assignments.
const MAX_ASSIGNMENTS: u64 = 1 << 20;

/// The best reference that `rule` allows. Each attempt gets a fresh `allowance`.
pub(super) fn find(
    instance: &Instance,
    rule: ReferenceRule,
    allowance: impl Fn() -> Budget,
) -> Option<Reference> {
    let attempt = |algorithm, epsilon| solve(instance, algorithm, &epsilon, &allowance()).ok();
    let optimum = |algorithm| {
        let outcome = attempt(algorithm, Rational::zero())?;
        (outcome.status == Status::Optimal).then_some(outcome.value)
    };
    let enumerated = || {
        let assignments = (instance.machines() as u64).checked_pow(instance.jobs() as u32)?;
        (assignments <= MAX_ASSIGNMENTS).then(|| optimum(Algorithm::Enumerate))?
    };
    // A looser run that is likely to finish, since a stopped one's bound depends on the clock.
    let bound = || {
        let outcome = attempt(Algorithm::Certified, Rational::new(1, 10_000))?;
        outcome.lower_bound.map(Reference::CertifiedBound)
    };
    match rule {
        ReferenceRule::None => None,
        // No search of ours then tries every order, so none proves anything.
        _ if instance.conflict().is_some() => None,
        ReferenceRule::Bound => bound(),
        ReferenceRule::Best => enumerated()
            .map(Reference::Enumeration)
            .or_else(|| optimum(Algorithm::Certified).map(Reference::CertifiedOptimum))
            .or_else(bound),
    }
}
