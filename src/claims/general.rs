//! Our theorem on the variants of the problem, of which the manuscript claims nothing.

use super::case::{Case, shown, solve_command};
use super::examine::{drops_vectors, finished};
use super::findings::{Check, Findings, Interest, Witness};
use super::logarithm::log2_from_below;
use super::theorem::{Counts, Ratio};
use super::{Halt, all_orders};
use crate::algorithm::{Algorithm, solve};
use crate::budget::Budget;
use crate::model::{Extensions, Instance, Rational};
use crate::outcome::LayerSizes;

/// Adds this case to `found`, and returns how much it can teach.
pub(super) fn examine(
    case: &Case,
    budget: &Budget,
    found: &mut Findings,
) -> Result<Interest, Halt> {
    let instance = &case.instance;
    if instance.conflict().is_some() {
        all_orders::check_job_order(instance, None, found);
        return Ok(case.interest(false));
    }
    let run = |algorithm| finished(solve(instance, algorithm, &case.epsilon, budget));
    let (optimal, paper) = (run(Algorithm::Enumerate)?, run(Algorithm::Paper)?);
    all_orders::check_job_order(instance, Some(&optimal.value), found);
    let ratio = Ratio {
        case,
        run: Some("paper"),
        total: &paper.value,
        optimum: &optimal.value,
    };
    let sharp = case.drift(instance.jobs() - 1);
    let allowed = sharp.min(Rational::one() + &case.epsilon);
    ratio.check(Check::GeneralRatio, &allowed, found);
    check_sizes(case, &paper.layers, found);
    Ok(case.interest(drops_vectors(&paper)))
}

/// The logarithm is taken from below, so each bound used is at most the one claimed.
pub(super) fn check_sizes(case: &Case, layers: &[LayerSizes], found: &mut Findings) {
    let (n, m) = (case.instance.jobs(), case.instance.machines());
    let range =
        case.instance.range_without_growth() * case.instance.greatest_factor().pow(n as u32);
    let k = log2_from_below(&range) / case.delta() + Rational::from(2);
    let (counts, boxes) = (Counts::of(case, layers), k.pow(m as u32 + 1));
    counts.check_parts(Check::GeneralPartsBound, &k, found);
    counts.check_layer(Check::GeneralLayerBound, &boxes, found);
    counts.check_all(
        Check::GeneralStatesBound,
        &(Rational::from(n * m) * boxes),
        found,
    );
}

/// With p = α(1 + B·s), counting time from −1/B gives p = αB·s and the same optimal schedules. But
/// it adds a constant to every value, and so the ratio there says little of the true one.
pub(super) fn check_shifted_time(budget: &Budget, found: &mut Findings) -> Result<(), Halt> {
    let [sizes, weights] = [[1, 4, 3, 8], [3, 7, 3, 7]].map(|list| list.map(Rational::from));
    let epsilon = Rational::new(1, 100);
    for shift in [1, 1000, 1_000_000].map(Rational::from) {
        let instance = |t0, base_times| {
            let extensions = Extensions {
                weights: Some(weights.to_vec()),
                base_times,
                ..Extensions::default()
            };
            let rates = sizes.iter().map(|size| size / &shift).collect();
            Instance::extended(rates, 2, t0, extensions).expect("these numbers are valid")
        };
        let original = instance(Rational::zero(), Some(sizes.to_vec()));
        let shifted = instance(shift.clone(), None);
        let run = |instance, algorithm| finished(solve(instance, algorithm, &epsilon, budget));
        let value = run(&shifted, Algorithm::Paper)?.schedule.value(&original);
        let optimum = run(&original, Algorithm::Enumerate)?.value;
        let holds = value <= (Rational::one() + &epsilon) * &optimum;
        found.record(Check::ShiftedRatio, holds, || Witness {
            detail: format!(
                "the schedule found in time shifted by {shift} has the value {}, and the optimum \
                 is {}: ratio {}, allowed 1.01",
                shown(&value),
                shown(&optimum),
                (&value / &optimum).to_decimal(6)
            ),
            replay: [
                (&shifted, "paper --epsilon 1/100"),
                (&original, "enumerate"),
            ]
            .map(|(instance, run)| solve_command(instance, run))
            .join(" && "),
        });
    }
    Ok(())
}
