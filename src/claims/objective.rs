//! The formula for completion times, and what the two recursions for h add up.

use super::case::{Case, shown, vector_count};
use super::findings::{Check, Findings};
use crate::model::{Instance, Rational, Schedule};
use crate::paper::reference::extend;
use crate::paper::state::State;
use crate::paper::steps::{AsPrinted, Corrected, Steps};

/// The recursions are run on all of X when it is no larger than this.
const MAX_VECTORS: usize = 64;

/// Runs the jobs with p = α·s, and compares with t0·Π(1+α) and with the evaluator.
pub(super) fn check_product_formula(case: &Case, schedule: &Schedule, found: &mut Findings) {
    let instance = &case.instance;
    let mut total = Rational::zero();
    let mut agrees = true;
    for jobs in schedule.machines() {
        let (mut clock, mut product) = (instance.t0().clone(), Rational::one());
        for rate in jobs.iter().map(|&job| &instance.rates()[job]) {
            let processing_time = rate * &clock;
            clock = clock + processing_time;
            product = product * (Rational::one() + rate);
            agrees &= clock == instance.t0() * &product;
            total = total + &clock;
        }
    }
    agrees &= total == schedule.total(instance);
    found.record(Check::ProductFormula, agrees, || {
        case.witness("paper", format!("running the jobs gives {}", shown(&total)))
    });
}

/// Compares each h_n with the total completion time on every vector. Also checks Theorem 1 read as
/// a statement about the printed h alone, for the vector whose h_n is `printed_choice`.
pub(super) fn check_recursions(case: &Case, printed_choice: &Rational, found: &mut Findings) {
    let instance = &case.instance;
    if vector_count(instance) > MAX_VECTORS {
        return;
    }
    let order = instance.sgr_order();
    let printed = all_vectors(instance, &AsPrinted);
    for (printed, corrected) in printed.iter().zip(&all_vectors(instance, &Corrected)) {
        let total = Schedule::from_vector(instance.machines(), &order, &printed.x).total(instance);
        for (check, run, state) in [
            (Check::PrintedObjective, "as-printed --trace", printed),
            (Check::CorrectedObjective, "paper --trace", corrected),
        ] {
            found.record(check, state.h == total, || {
                let (x, h, total) = (state.label(), shown(&state.h), shown(&total));
                case.witness(run, format!("x = {x} has h_n = {h} but total {total}"))
            });
        }
    }

    let least = printed.iter().map(|state| &state.h).min();
    let ratio = printed_choice / least.expect("X is not empty");
    let used = (&ratio - Rational::one()) / &case.epsilon;
    let holds = used <= Rational::one();
    found.record_bound(Check::RatioOfPrintedObjective, holds, used.to_f64(), || {
        let detail = format!("h_n is {} times the least h_n", shown(&ratio));
        case.witness("as-printed --trace", detail)
    });
}

/// X in lexicographic order, with nothing trimmed.
fn all_vectors(instance: &Instance, steps: &dyn Steps) -> Vec<State> {
    let mut states = vec![State::initial(instance)];
    for job in instance.sgr_order() {
        let rate = &instance.rates()[job];
        let children = states
            .iter()
            .flat_map(|state| (0..instance.machines()).map(move |k| extend(state, rate, k, steps)));
        states = children.collect();
    }
    states
}
