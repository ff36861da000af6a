//! What Theorem 1 says of a finished run: its ratio, and the number of parts and states.

use super::case::{Case, shown};
use super::findings::{Check, Findings};
use super::logarithm::log2_from_below;
use crate::model::Rational;
use crate::outcome::LayerSizes;

/// A total, or in a variant a value, found for a case, beside the optimum.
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
        let (ratio, one) = (self.total.ratio_to(self.optimum), Rational::one());
        let holds = (ratio.as_ref()).is_some_and(|ratio| (&one..=bound).contains(&ratio));
        let excess = (ratio.as_ref()).map_or(f64::INFINITY, |ratio| (ratio - &one).to_f64());
        found.record_bound(check, holds, excess / (bound - &one).to_f64(), || {
            let [total, optimum, bound] = [self.total, self.optimum, bound].map(shown);
            let ratio = (ratio.as_ref()).map_or("infinite".to_owned(), |ratio| ratio.to_decimal(6));
            let what = match self.case.instance.is_paper_problem() {
                true => "total",
                false => "value",
            };
            let detail =
                format!("{what} {total}, optimum {optimum}: ratio {ratio}, allowed {bound}");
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

    let (counts, steps) = (Counts::of(case, layers), Rational::from(n * m));
    counts.check_parts(Check::PartsByLargestClock, &by_largest_clock, found);
    counts.check_parts(Check::PartsBound, &k, found);
    counts.check_layer(Check::LayerBound, &boxes, found);
    counts.check_layer(Check::SharpLayerBound, &sharp_boxes, found);
    counts.check_all(Check::StatesBound, &(&steps * boxes), found);
    counts.check_all(Check::SharpStatesBound, &(steps * sharp_boxes), found);
}

/// The sizes of a run that the theorems bound. A run of one job trims no layer.
pub(super) struct Counts<'a> {
    case: &'a Case,
    most_parts: Option<usize>,
    most_kept: Option<usize>,
    generated: usize,
}

impl<'a> Counts<'a> {
    pub fn of(case: &'a Case, layers: &[LayerSizes]) -> Self {
        let trimmed = || layers.iter().take(case.instance.jobs() - 1);
        let by_h = trimmed().filter_map(|layer| layer.objective_parts).max();
        let by_f = trimmed().flat_map(|layer| &layer.clock_parts).max();
        Self {
            case,
            most_parts: by_h.max(by_f.copied()),
            most_kept: trimmed().map(|layer| layer.kept).max(),
            generated: layers.iter().map(|layer| layer.generated).sum(),
        }
    }

    pub fn check_parts(&self, check: Check, bound: &Rational, found: &mut Findings) {
        self.check(check, self.most_parts, "most parts", bound, found);
    }

    pub fn check_layer(&self, check: Check, bound: &Rational, found: &mut Findings) {
        self.check(check, self.most_kept, "largest |Y_j|", bound, found);
    }

    pub fn check_all(&self, check: Check, bound: &Rational, found: &mut Findings) {
        self.check(check, Some(self.generated), "Σ|Y'_j| =", bound, found);
    }

    fn check(
        &self,
        check: Check,
        count: Option<usize>,
        what: &str,
        bound: &Rational,
        found: &mut Findings,
    ) {
        let Some(count) = count else { return };
        let share = count as f64 / bound.to_f64();
        found.record_bound(check, *bound >= count.into(), share, || {
            let detail = format!("{what} {count}, allowed {}", shown(bound));
            self.case.witness("paper --trace", detail)
        });
    }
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
