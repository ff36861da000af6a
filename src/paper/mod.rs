//! The paper's algorithm A_ε. To read it beside the paper, start at `reference.rs`.

mod engine;
mod faults;
mod general;
pub(crate) mod layer;
pub(crate) mod partition;
pub(crate) mod reference;
pub(crate) mod state;
pub(crate) mod steps;
mod variant;

pub use variant::Variant;

use crate::baseline;
use crate::budget::{Budget, StopReason};
use crate::model::{Instance, Rational, Schedule};
use crate::outcome::{LayerSizes, Outcome, SolveError, Status};
use engine::Recursion;
use layer::Layer;

/// What `Algorithm::Paper` and `Algorithm::AsPrinted` run.
pub(crate) fn solve(
    instance: &Instance,
    variant: Variant,
    epsilon: &Rational,
    budget: &Budget,
) -> Result<Outcome, SolveError> {
    let recursion = match variant {
        Variant::Corrected => Recursion::of(instance),
        Variant::AsPrinted if instance.is_paper_problem() => Recursion::AsPrinted,
        _ => return solve_by_reference(instance, variant, epsilon, budget),
    };
    SolveError::refuse_conflict(instance)?;
    let epsilon = effective_epsilon(epsilon)?;
    let delta = variant.steps().delta(&epsilon, instance.jobs());
    let mut layers = Vec::new();
    let found = engine::run(instance, recursion, &delta, budget, &mut layers);
    Ok(outcome(instance, variant, &epsilon, found, layers))
}

/// Runs the literal, slow transcription of A_ε, against which everything faster is tested.
/// It refuses every instance but those of the paper's own problem.
///
/// ```
/// use ptct::{Budget, Instance, Rational, Variant, solve_by_reference};
/// let instance = Instance::new(vec![3.into(), 3.into(), 5.into()], 2, Rational::one())?;
/// let run = |variant| solve_by_reference(&instance, variant, &Rational::new(1, 10), &Budget::default());
/// assert_eq!(run(Variant::Corrected)?.total, 26.into());
/// assert_eq!(run(Variant::AsPrinted)?.total, 32.into());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn solve_by_reference(
    instance: &Instance,
    variant: Variant,
    epsilon: &Rational,
    budget: &Budget,
) -> Result<Outcome, SolveError> {
    if !instance.is_paper_problem() {
        return Err(SolveError::PaperProblemOnly);
    }
    observe_reference(instance, variant, epsilon, budget, &mut |_| {})
}

/// [`solve_by_reference`], showing each finished layer to `observe`. On a variant of the problem,
/// `general.rs` stands in for the reference of the corrected algorithm.
pub(crate) fn observe_reference(
    instance: &Instance,
    variant: Variant,
    epsilon: &Rational,
    budget: &Budget,
    observe: &mut dyn FnMut(&Layer),
) -> Result<Outcome, SolveError> {
    let epsilon = effective_epsilon(epsilon)?;
    let mut layers = Vec::new();
    let observe = &mut |layer: &Layer| {
        layers.push(layer.sizes());
        observe(layer);
    };
    let found = if instance.is_paper_problem() {
        reference::run(instance, &epsilon, variant.steps(), budget, observe)
    } else if variant == Variant::Corrected {
        SolveError::refuse_conflict(instance)?;
        general::run(instance, &epsilon, budget, observe)
    } else {
        return Err(SolveError::PaperProblemOnly);
    };
    Ok(outcome(instance, variant, &epsilon, found, layers))
}

/// The ε that A_ε works with: the paper treats anything above 1 as 1.
pub(crate) fn effective_epsilon(epsilon: &Rational) -> Result<Rational, SolveError> {
    SolveError::refuse_negative(epsilon)?;
    if epsilon.is_zero() {
        return Err(SolveError::ZeroEpsilon);
    }
    Ok(epsilon.clone().min(Rational::one()))
}

/// Only a finished run of the corrected algorithm carries Theorem 1's guarantee.
fn outcome(
    instance: &Instance,
    variant: Variant,
    epsilon: &Rational,
    found: Result<Schedule, StopReason>,
    layers: Vec<LayerSizes>,
) -> Outcome {
    let (schedule, status) = match found {
        Ok(schedule) if variant == Variant::Corrected => (schedule, Status::WithinEpsilon),
        Ok(schedule) => (schedule, Status::NoGuarantee),
        Err(reason) => (baseline::round_robin(instance), Status::Stopped(reason)),
    };
    let mut outcome = Outcome::evaluate(instance, schedule, status);
    outcome.layers = layers;
    if status == Status::WithinEpsilon {
        outcome.lower_bound = Some(&outcome.value / (Rational::one() + epsilon));
    }
    outcome
}
