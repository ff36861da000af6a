//! Prices read off a good schedule.
//!
//! Raising a job's factor by 1% raises its completion time, and all later ones on its machine, by
//! 1%. The sum of those times is therefore the slope of a fair price against ln a.

use crate::solver::float::Float;
use crate::solver::jobs::Jobs;
use crate::solver::schedule::Incumbent;

/// Slopes of an average machine, which suit machines that are nearly even. With each job's own
/// slope, a machine could profit from the slight differences between them.
pub(in crate::solver) fn by_level(jobs: &Jobs, incumbent: &Incumbent) -> Vec<Float> {
    let mut shared = Shared::new(jobs, incumbent);
    shared
        .completions
        .sort_unstable_by(|left, right| right.cmp(left));
    let (mut later, mut slopes) = (Float::ZERO, Vec::with_capacity(shared.completions.len()));
    for level in shared.completions.chunks(shared.machines) {
        later = later + level.iter().copied().sum::<Float>() / Float::from_count(shared.machines);
        slopes.extend(level.iter().map(|_| later));
    }
    slopes.reverse();
    shared.prices(jobs, &slopes)
}

/// For each rank, the share of the total that its machine has. A job that runs alone counts for
/// little, as its price is nearly linear in its factor.
pub(in crate::solver) fn stakes(jobs: &Jobs, incumbent: &Incumbent) -> Vec<f64> {
    let (total, mut stakes) = (incumbent.total(), vec![0.0; jobs.count()]);
    for ranks in incumbent.machines() {
        let own = ranks
            .iter()
            .rfold(Float::ZERO, |load, &rank| jobs.prepend(rank, load));
        let own = if ranks.len() > 1 {
            own.ratio(total)
        } else {
            own.ratio(total) / 16.0
        };
        // A light machine's jobs decide how much it could take from a heavy one.
        ranks
            .iter()
            .for_each(|&rank| stakes[rank] = own.max(0.1 / jobs.machines as f64));
    }
    stakes
}

/// The schedule without its largest jobs, as far as each has a machine to itself.
struct Shared {
    machines: usize,
    /// By rank.
    completions: Vec<Float>,
}

impl Shared {
    fn new(jobs: &Jobs, incumbent: &Incumbent) -> Self {
        let (mut completions, mut alone) = (jobs.factors.clone(), vec![false; jobs.count()]);
        for ranks in incumbent.machines() {
            if let [rank] = *ranks {
                alone[rank] = true;
            }
            for pair in ranks.windows(2) {
                completions[pair[1]] = completions[pair[0]] * completions[pair[1]];
            }
        }
        let lone = alone.iter().rev().take_while(|&&alone| alone).count();
        let lone = lone.min(jobs.machines.min(jobs.count()) - 1);
        completions.truncate(jobs.count() - lone);
        Self {
            machines: jobs.machines - lone,
            completions,
        }
    }

    fn prices(&self, jobs: &Jobs, slopes: &[Float]) -> Vec<Float> {
        // A job of factor 1 adds exactly 1 to the total.
        let (mut price, mut previous) = (Float::ONE, (Float::ONE, slopes[0]));
        let mut prices = Vec::with_capacity(jobs.count());
        for (&factor, &slope) in jobs.factors.iter().zip(slopes) {
            let growth = (factor / previous.0).log2() * std::f64::consts::LN_2;
            price = price + (previous.1 + slope) * Float::from_f64(growth / 2.0);
            prices.push(price);
            previous = (factor, slope);
        }
        // A machine should gain as much from a lone job as the others do from theirs.
        let gains = prices.iter().copied().sum::<Float>() - self.completions.iter().copied().sum();
        let gain = gains / Float::from_count(self.machines);
        prices.extend(
            jobs.factors[slopes.len()..]
                .iter()
                .map(|&factor| factor + gain),
        );
        prices
    }
}
