//! What Theorem 1 says of a finished run: its ratio, and the number of parts and states.

use super::case::{Case, shown};
use super::findings::{Check, Findings};
use super::logarithm::log2_from_below;
use crate::model::Rational;
use crate::outcome::LayerSizes;

/// A total found for a case, beside the optimum.
pub(super) struct Ratio<'a> {
    pub case: &'a Case,
    /// The algorithm that replays the run, if the command line offers it.
    pub run: Option<&'a str>,
    pub total: &'a Rational,
    pub optimum: &'a Rational,
}

impl Ratio<'_> {
    /// Checks that the ratio is between 1 and `bound`; one below 1 would expose the enumeration.
    pub fn check(&self, check: Check, bound: &Rational, found: &mut Findings) {
        let (ratio, one) = (self.total / self.optimum, Rational::one());
        let holds = (&one..=bound).contains(&&ratio);
        let share = (&ratio - &one).to_f64() / (bound - &one).to_f64();
        found.record_bound(check, holds, share, || {
            let [total, optimum, bound] = [self.total, self.optimum, bound].map(shown);
            let ratio = ratio.to_decimal(6);
            let detail =
                format!("total {total}, optimum {optimum}: ratio {ratio}, allowed {bound}");
            let case = self.case;
            match self.run {
                Some(run) => case.witness(run, detail),
                None => format!("{}: {detail}", case.describe()).into(),
            }
        });
    }
}

/// Checks the growth of the layers, and every bound on their size.
///
/// The logarithms are taken from below, so each bound used is at most the one claimed.
pub(super) fn check_sizes(case: &Case, layers: &[LayerSizes], found: &mut Findings) {
    check_growth(case, layers, found);

    let instance = &case.instance;
    let (n, m) = (instance.jobs(), instance.machines());
    let largest_rate = instance.rates().iter().max().expect("there is a job");
    let growth = largest_rate + Rational::one();
    let parts_for = |log: Rational| log / case.delta() + Rational::from(2);
    let by_largest_clock = parts_for(Rational::from(n) * log2_from_below(&growth));
    let k = parts_for(Rational::from(n + 1) * log2_from_below(&growth.max(n.into())));
    let (boxes, sharp_boxes) = (k.pow(m as u32 + 1), Rational::from(m) * k.pow(m as u32));

    let mut bounded = |check, count: Option<usize>, what: &str, bound: &Rational| {
        let Some(count) = count else { return };
        let share = count as f64 / bound.to_f64();
        found.record_bound(check, *bound >= count.into(), share, || {
            case.witness(
                "paper --trace",
                format!("{what} {count}, allowed {}", shown(bound)),
            )
        });
    };
    let trimmed = || layers.iter().take(n - 1);
    let by_h = trimmed().filter_map(|layer| layer.objective_parts).max();
    let by_f = trimmed().flat_map(|layer| &layer.clock_parts).max();
    let parts = by_h.max(by_f.copied());
    bounded(
        Check::PartsByLargestClock,
        parts,
        "most parts",
        &by_largest_clock,
    );
    bounded(Check::PartsBound, parts, "most parts", &k);

    let kept = trimmed().map(|layer| layer.kept).max();
    bounded(Check::LayerBound, kept, "largest |Y_j|", &boxes);
    bounded(Check::SharpLayerBound, kept, "largest |Y_j|", &sharp_boxes);

    let all = Some(layers.iter().map(|layer| layer.generated).sum());
    let steps = Rational::from(n * m);
    bounded(Check::StatesBound, all, "Σ|Y'_j| =", &(&steps * boxes));
    bounded(
        Check::SharpStatesBound,
        all,
        "Σ|Y'_j| =",
        &(steps * sharp_boxes),
    );
}

fn check_growth(case: &Case, layers: &[LayerSizes], found: &mut Findings) {
    for (j, pair) in (1..).zip(layers.windows(2)) {
        let (kept, generated) = (pair[0].kept, pair[1].generated);
        let witness = || {
            let detail = format!("|Y_{j}| = {kept} and |Y'_{}| = {generated}", j + 1);
            case.witness("paper --trace", detail)
        };
        found.record(Check::LayersDouble, generated <= 2 * kept, witness);
        let times_m = generated == case.instance.machines() * kept;
        found.record(Check::LayersGrowByM, times_m, witness);
    }
}
