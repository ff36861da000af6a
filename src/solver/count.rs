//! The count bound: the level bound for jobs that come in whole multiples of one size.
//!
//! Give each job a whole size. If the sizes do not divide evenly, some machines hold more than
//! their share, and their clocks multiply to at least the least product of jobs of that much size.

use super::float::Float;
use super::jobs::Jobs;
use super::level::Levels;
use super::standing::Standing;
use crate::budget::{Budget, StopReason};
use crate::certificate::format::{Count, CountStage, Step};

/// Sizes are tried on this many groups of neighbouring jobs.
const GROUPS: usize = 256;
/// A smaller step, as a base-2 logarithm, leaves the machines too nearly even to matter.
const LEAST_STEP: f64 = 0.05;
/// A job's size is its logarithm in steps, plus one of these, rounded down.
const OFFSETS: [f64; 3] = [0.5, 0.1, 0.9];
const MAX_STAGES: usize = 40;
const MAX_DIVISOR: usize = 1 << 14;

/// Tries steps that divide the logarithm of a large, a middle and a small job, finer in each round.
#[derive(Default)]
pub(super) struct Counter {
    divisor: usize,
    /// The best gain over the level bound that a step has promised.
    promised: f64,
}

/// A step and an offset.
#[derive(Clone, Copy)]
struct Grid(f64, f64);

impl Grid {
    fn size(self, log: f64) -> u64 {
        (log / self.0 + self.1) as u64
    }
}

impl Counter {
    pub fn advance(
        &mut self,
        standing: &mut Standing,
        levels: &Levels,
        effort: usize,
        budget: &Budget,
    ) -> Result<(), StopReason> {
        let jobs = standing.jobs;
        let logs: Vec<f64> = jobs.factors.iter().map(|factor| factor.log2()).collect();
        if let Some(grid) = self.find_grid(&logs, jobs.machines, effort, budget)? {
            let sizes: Vec<u64> = logs.iter().map(|&log| grid.size(log)).collect();
            let (bound, stages) = prove(jobs, levels, &logs, &sizes, budget)?;
            let sizes = sizes.into_iter().map(|size| size as u32).collect();
            let step = Step::Count(Box::new(Count { sizes, stages }));
            standing.offer_bound(bound.to_rational(), |transcript| transcript.with_root(step));
        }
        Ok(())
    }

    /// The most promising of the next grids, if it beats all before.
    fn find_grid(
        &mut self,
        logs: &[f64],
        machines: usize,
        effort: usize,
        budget: &Budget,
    ) -> Result<Option<Grid>, StopReason> {
        let (groups, all) = (grouped(logs), logs.iter().sum::<f64>());
        let largest = logs[logs.len() - 1];
        let anchors = [0.9, 0.5, 0.1].map(|share| {
            let mut below = 0.0;
            let reaches = |log: &&f64| {
                below += **log;
                below >= share * all
            };
            *logs.iter().find(reaches).unwrap_or(&largest)
        });
        let (mut best, mut spent) = (None, 0);
        while spent < effort / 2 && self.divisor < MAX_DIVISOR {
            budget.check()?;
            self.divisor += 1;
            let mut steps = anchors.map(|anchor| anchor / self.divisor as f64).to_vec();
            steps.dedup();
            steps.retain(|&step| step >= LEAST_STEP && largest / step < 1e5);
            if anchors[0] / (self.divisor as f64) < LEAST_STEP {
                self.divisor = MAX_DIVISOR;
            }
            for grid in steps
                .into_iter()
                .flat_map(|step| OFFSETS.map(|offset| Grid(step, offset)))
            {
                let promised = promise(&groups, all, machines, grid);
                if promised > self.promised + 1e-9 {
                    (self.promised, best) = (promised, Some(grid));
                }
                spent += 2 * groups.len();
            }
            spent += 1;
        }
        Ok(best)
    }
}

/// The mean logarithm and the number of jobs of each group. No group spans a wide gap.
fn grouped(logs: &[f64]) -> Vec<(f64, u64)> {
    let width = (logs[logs.len() - 1] - logs[0]) / (4 * GROUPS) as f64;
    let (mut groups, mut rest) = (Vec::new(), logs);
    while let Some(&first) = rest.first() {
        let equal = rest.partition_point(|&log| log <= first);
        let near = rest.partition_point(|&log| log <= first + width);
        let group;
        (group, rest) = rest.split_at(near.min(logs.len() / GROUPS).max(equal));
        groups.push((
            group.iter().sum::<f64>() / group.len() as f64,
            group.len() as u64,
        ));
    }
    groups
}

/// How many machines hold the most of `size` at best, and how much they hold together.
fn overfull(size: u64, machines: usize) -> (usize, u64) {
    match size % machines as u64 {
        0 => (machines, size),
        heavy => (heavy as usize, heavy * (size / machines as u64 + 1)),
    }
}

/// An estimate of log₂ of the first stage's bound over the level bound's.
fn promise(groups: &[(f64, u64)], all: f64, machines: usize, grid: Grid) -> f64 {
    let sized = groups
        .iter()
        .map(|&(log, count)| (log, grid.size(log), count));
    let sized = sized.filter(|&(_, size, _)| size > 0);
    let mut by_density: Vec<_> = sized
        .map(|(log, size, count)| (log / size as f64, size * count))
        .collect();
    let (heavy, mut needed) = overfull(by_density.iter().map(|&(_, size)| size).sum(), machines);
    by_density.sort_unstable_by(|left, right| left.0.total_cmp(&right.0));
    let mut least = 0.0;
    for (density, size) in by_density {
        least += density * size.min(needed) as f64;
        needed = needed.saturating_sub(size);
    }
    let (share, mean) = (heavy as f64 / machines as f64, all / machines as f64);
    let excess = least / heavy as f64 - mean;
    if excess <= 0.0 || heavy == machines {
        return 0.0;
    }
    excess + (share + (1.0 - share) * (-excess / (1.0 - share)).exp2()).log2()
}

/// The best bound that these sizes give, and its stages.
fn prove(
    jobs: &Jobs,
    levels: &Levels,
    logs: &[f64],
    sizes: &[u64],
    budget: &Budget,
) -> Result<(Float, Vec<CountStage>), StopReason> {
    let (machines, density) = (jobs.machines, |rank: usize| logs[rank] / sizes[rank] as f64);
    let mut by_density: Vec<usize> = (0..jobs.count()).filter(|&rank| sizes[rank] > 0).collect();
    by_density.sort_by(|&left, &right| density(left).total_cmp(&density(right)));
    // The checkers round differently.
    let shaved = |value: Float| value - value.times_power_of_two(-48);
    let (mut stages, mut earned, mut left) = (Vec::new(), Float::ZERO, jobs.count());
    let mut best = (levels.root_bound(), 0);
    while left >= machines && stages.len() < MAX_STAGES && levels.total(left).ratio(best.0) > 1e-12
    {
        budget.check()?;
        by_density.retain(|&rank| rank < left);
        let (heavy, needed) = overfull(sizes[..left].iter().sum(), machines);
        let mut held = 0;
        let marginal = by_density.iter().find(|&&rank| {
            held += sizes[rank];
            held >= needed
        });
        let base = marginal.map_or(Float::ONE, |&rank| {
            Float::exp2(density(rank)).max(Float::ONE)
        });
        let high = shaved(least_product(&jobs.factors[..left], sizes, base, needed).root(heavy));
        let others = levels.product(left) / high.power_up(heavy as u64).max(Float::ONE);
        let low = if heavy < machines {
            high.min(shaved(others.root(machines - heavy)))
        } else {
            high
        };
        earned =
            earned + Float::from_count(heavy) * high + Float::from_count(machines - heavy) * low;
        stages.push(CountStage {
            heavy,
            base: base.into(),
            high: high.into(),
            low: low.into(),
        });
        left -= machines;
        best = best.max((earned + levels.total(left), stages.len()));
    }
    stages.truncate(best.1);
    Ok((best.0, stages))
}

/// No jobs whose sizes reach `needed` have a smaller product than this, for any `base` ≥ 1.
fn least_product(factors: &[Float], sizes: &[u64], base: Float, needed: u64) -> Float {
    let (mut product, mut power) = (base.repeated(needed).0, (0, Float::ONE));
    for (&factor, &size) in factors.iter().zip(sizes) {
        if size != power.0 {
            power = (size, base.power_up(size));
        }
        if factor < power.1 {
            product = product * factor / power.1;
        }
    }
    product
}
