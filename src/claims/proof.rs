//! The steps inside the proof of Theorem 1.

use super::case::{Case, delta, shown};
use super::findings::{Check, Findings};
use super::logarithm::exponential_terms;
use crate::model::{Rational, Schedule};
use crate::paper::layer::Layer;
use crate::paper::reference::extend;
use crate::paper::state::State;
use crate::paper::steps::Corrected;

/// After l trims some survivor has every f^i and h within δ_l = (1+δ)^l − 1 of the optimal prefix.
pub(super) fn check_layer_invariant(
    case: &Case,
    layers: &[Layer],
    optimal: &Schedule,
    found: &mut Findings,
) {
    let instance = &case.instance;
    let mut prefix = State::initial(instance);
    for (layer, job) in layers.iter().zip(instance.sgr_order()) {
        let machine = optimal
            .machines()
            .iter()
            .position(|jobs| jobs.contains(&job));
        let machine = machine.expect("a schedule runs every job");
        prefix = extend(&prefix, &instance.rates()[job], machine, &Corrected);

        let trims = layer.number.min(instance.jobs() - 1);
        let drift = case.drift(trims);
        let nearest = least_factor(&prefix, layer, &drift);
        let allowed = drift - Rational::one();
        let error = nearest.map(|factor| factor - Rational::one());
        let share = error
            .as_ref()
            .map_or(f64::INFINITY, |e| e.to_f64() / allowed.to_f64());
        found.record_bound(Check::LayerInvariant, error.is_some(), share, || {
            let error = error.as_ref().map_or("more".to_owned(), shown);
            let detail = format!(
                "layer {}: δ_{trims} is {}, and the survivor nearest to x* = {} is off by {error}",
                layer.number,
                shown(&allowed),
                prefix.label(),
            );
            case.witness("paper --trace", detail)
        });
    }
}

/// The least factor, if one is at most `limit`, within which a survivor matches all of `target`.
fn least_factor(target: &State, layer: &Layer, limit: &Rational) -> Option<Rational> {
    let window = |value| (value / limit)..=(value * limit);
    let windows: Vec<_> = target.coordinates().map(window).collect();
    let is_near = |state: &&State| {
        let mut pairs = state.coordinates().zip(&windows);
        pairs.all(|(value, window)| window.contains(value))
    };
    let factor = |state: &State| {
        let pairs = state.coordinates().zip(target.coordinates());
        pairs.map(|(a, b)| a.max(b) / a.min(b)).max()
    };
    layer.kept().filter(is_near).filter_map(factor).min()
}

/// Π f^i is the same throughout a layer, which is why the state bounds can be sharpened.
pub(super) fn check_clock_products(case: &Case, layers: &[Layer], found: &mut Findings) {
    for layer in layers {
        let mut products = layer
            .kept()
            .map(|state| state.f.iter().product::<Rational>());
        let first = products.next();
        let constant = products.all(|product| Some(product) == first);
        found.record(Check::ClockProduct, constant, || {
            case.witness("paper --trace", format!("layer {}", layer.number))
        });
    }
}

/// Each link of the paper's chain from δ_n up to ε.
pub(super) fn check_delta_chain(jobs: usize, epsilon: &Rational, found: &mut Findings) {
    let one = Rational::one();
    let delta = delta(epsilon, jobs);
    let growth = &one + &delta;
    let delta_n = (2..=jobs).fold(delta.clone(), |previous, _| &delta + previous * &growth);
    // x + x² + … + x^terms
    let powers = |x: &Rational, terms| (0..terms).fold(Rational::zero(), |sum, _| (sum + &one) * x);
    let geometric = &delta * (&one + powers(&growth, jobs));
    let closed = growth.pow(jobs as u32 + 1) - &one;
    let binomial = (1..=jobs + 1).rev().fold(Rational::zero(), |rest, j| {
        (rest + &one) * &delta * Rational::new(jobs + 2 - j, j)
    });
    let (half, half_epsilon) = (Rational::new(1, 2), epsilon / Rational::from(2));
    let ascending = [
        &delta_n,
        &geometric,
        &exponential_terms(&half_epsilon, jobs + 1),
        &powers(&half_epsilon, jobs + 1),
        &(epsilon * powers(&half, jobs + 1)),
        epsilon,
    ];
    let holds = delta_n == growth.pow(jobs as u32) - &one
        && geometric == closed
        && closed == binomial
        && ascending.is_sorted();
    let share = delta_n.to_f64() / epsilon.to_f64();
    found.record_bound(Check::DeltaChain, holds, share, || {
        format!("n = {jobs}, ε = {epsilon}: δ_n is {}", shown(&delta_n)).into()
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_chain_breaks_where_the_paper_does_not_claim_it() {
        let mut found = Findings::default();
        check_delta_chain(5, &1.into(), &mut found);
        assert!(found.tally(Check::DeltaChain).is_confirmed());
        check_delta_chain(5, &Rational::new(11, 10), &mut found);
        assert_eq!(found.tally(Check::DeltaChain).violations, 1);
    }
}
