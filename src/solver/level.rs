//! The level bound: the clocks of m machines that hold t jobs multiply to at least the product of
//! the t smallest factors, so by the AM–GM inequality their sum is at least m times its m-th root.

use super::float::Float;
use super::jobs::Jobs;

/// What the level bound knows of the t smallest jobs, for every t.
pub(super) struct Levels {
    machines: usize,
    /// The product of their factors, and an estimate of its logarithm.
    products: Vec<(Float, f64)>,
    /// The m-th root of that product, from t = m on.
    pub roots: Vec<Float>,
    /// A lower bound on their total.
    totals: Vec<Float>,
}

/// One use of the AM–GM inequality on the machines' last completion times.
#[derive(Clone, Copy)]
struct Stage {
    /// How many machines, the least loaded first, give up their last job after this stage.
    advancing: usize,
    /// The estimated value of the stage's terms, relative to the clocks of the first stage.
    term: Float,
}

/// Buffers that one evaluation of the bound leaves for the next.
#[derive(Default)]
pub(super) struct Scratch {
    stages: Vec<Stage>,
    /// For each machine, its weight not yet shared out, and its share of a stage per unit of term.
    weights: Vec<(Float, Float)>,
    shares: Vec<Float>,
    /// The stages of all evaluations so far.
    pub stages_done: usize,
}

impl Levels {
    pub fn new(jobs: &Jobs) -> Self {
        let machines = jobs.machines;
        let (mut product, mut roots) = (Float::ONE, Vec::new());
        let (mut products, mut totals) = (vec![(product, 0.0)], vec![Float::ZERO]);
        for (rank, &factor) in jobs.factors.iter().enumerate() {
            product = product * factor;
            products.push((product, product.log2()));
            let mut total = totals[rank] + factor;
            if let Some(below) = (rank + 1).checked_sub(machines) {
                let root = product.root(machines);
                roots.push(root);
                total = total.max(Float::from_count(machines) * root + totals[below]);
            }
            totals.push(total);
        }
        Self {
            machines,
            products,
            roots,
            totals,
        }
    }

    /// The product of the `count` smallest factors, rounded down.
    pub fn product(&self, count: usize) -> Float {
        self.products[count].0
    }

    /// A lower bound on the total of any `count` jobs.
    pub fn total(&self, count: usize) -> Float {
        self.totals[count]
    }

    /// A lower bound on every schedule.
    pub fn root_bound(&self) -> Float {
        self.totals[self.totals.len() - 1]
    }

    /// A lower bound on finishing ascending `loads` with the `remaining` smallest jobs.
    ///
    /// `record` gets each stage's root and the shares of the machines that wait.
    pub fn bound(
        &self,
        loads: &[Float],
        remaining: usize,
        scratch: &mut Scratch,
        mut record: impl FnMut(Float, &[Float]),
    ) -> Float {
        let advanced = self.plan(loads, remaining, scratch);
        let Scratch {
            stages,
            weights,
            shares,
            stages_done,
        } = scratch;
        *stages_done += stages.len();
        let (mut left, mut roots, mut fresh) = (remaining, Float::ZERO, 0);
        for stage in stages.iter() {
            let (advancing, waiting) = weights.split_at_mut(stage.advancing);
            shares.clear();
            for (weight, per_term) in waiting {
                let share = (*per_term * stage.term).min(*weight);
                *weight = *weight - share;
                shares.push(share);
            }
            // A machine that advanced before has weight 1.
            let first_time = advancing[fresh..].iter().map(|&(weight, _)| weight);
            let product = first_time.chain(shares.iter().copied());
            let root = product.fold(self.products[left].0, |product, share| product * share);
            let root = root.root(self.machines);
            record(root, shares);
            (roots, left, fresh) = (roots + root, left - stage.advancing, stage.advancing);
        }
        let unshared = weights[advanced..]
            .iter()
            .map(|&(weight, _)| weight - Float::ONE);
        Float::from_count(self.machines) * roots + self.totals[left] + unshared.sum()
    }

    /// Chooses stages and shares by letting the lighter machines catch up on jobs of average size.
    /// Any choice gives a valid bound. Returns how many machines advance at some stage.
    fn plan(&self, loads: &[Float], remaining: usize, scratch: &mut Scratch) -> usize {
        let Scratch {
            stages, weights, ..
        } = scratch;
        stages.clear();
        weights.clear();
        weights.extend(loads.iter().map(|&load| (Float::ONE + load, Float::ZERO)));
        let (mut left, mut active) = (remaining, 0);
        let (mut reference, mut clock, mut terms) = (weights[0].0, Float::ONE, Float::ZERO);
        while left >= active.max(1) && active < self.machines {
            let joined = active;
            let reach =
                reference * (Float::ONE + self.mean_factor(left, active.max(1)) * reference);
            let near = weights[joined..].partition_point(|&(weight, _)| weight * weight <= reach);
            active = (joined + near).clamp(1, left);
            if joined == 0 && active < self.machines {
                let product = weights[..active]
                    .iter()
                    .fold(Float::ONE, |all, own| all * own.0);
                reference = Float::exp2(product.log2() / active as f64);
            }
            let term = if joined == 0 { reference } else { clock };
            terms = terms + term;
            stages.push(Stage {
                advancing: active,
                term,
            });
            if joined > 0 {
                for (weight, per_term) in &mut weights[joined..active] {
                    *per_term = *weight / terms;
                }
            }
            if active < self.machines {
                let factor = self.mean_factor(left, active);
                (reference, clock) = (Float::ONE + factor * reference, clock / factor);
            }
            left -= active;
        }
        if active > 0 && active < self.machines {
            // These machines are too loaded to get a job: their clocks stay at 1.
            let at_rest = Float::exp2(self.products[left].1 / active as f64) / clock;
            for (weight, per_term) in &mut weights[active..] {
                let spare = *weight - Float::ONE - weight.times_power_of_two(-32);
                *per_term = at_rest.min(spare / terms);
            }
        }
        active
    }

    /// An estimate of the geometric mean of the `count` largest among the `left` smallest factors.
    fn mean_factor(&self, left: usize, count: usize) -> Float {
        Float::exp2((self.products[left].1 - self.products[left - count].1) / count as f64)
    }
}
