//! The count bound: the level bound for jobs that come in whole multiples of one size.
//!
//! Give each job a whole size. If the sizes do not divide evenly, some machines hold more than
//! their share, and their clocks multiply to at least the least product of jobs of that much size.

use super::float::Float;
use super::jobs::Jobs;
use super::level::Levels;
use super::sizes::{Grid, Grids, Group, least_log, least_product, shaved};
use super::standing::Standing;
use crate::budget::{Budget, StopReason};
use crate::certificate::format::{Count, CountStage, Step};

/// A smaller step, as a base-2 logarithm, leaves the machines too nearly even to matter.
const LEAST_STEP: f64 = 0.05;
const MAX_STAGES: usize = 40;

#[derive(Default)]
pub(super) struct Counter(Grids);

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
        let all = logs.iter().sum();
        let promise =
            |groups: &[Group], grid| (promise(groups, all, jobs.machines, grid), 2 * groups.len());
        if let Some(grid) = self.0.find((&logs, LEAST_STEP), promise, effort, budget)? {
            let sizes: Vec<u64> = logs.iter().map(|&log| grid.size(log)).collect();
            let (bound, stages) = prove(jobs, levels, &logs, &sizes, budget)?;
            let sizes = sizes.into_iter().map(|size| size as u32).collect();
            let step = Step::Count(Box::new(Count { sizes, stages }));
            standing.offer_bound(bound.to_rational(), |transcript| transcript.with_root(step));
        }
        Ok(())
    }
}

/// How many machines hold the most of `size` at best, and how much they hold together.
fn overfull(size: u64, machines: usize) -> (usize, u64) {
    match size % machines as u64 {
        0 => (machines, size),
        heavy => (heavy as usize, heavy * (size / machines as u64 + 1)),
    }
}

/// An estimate of log₂ of the first stage's bound over the level bound's.
fn promise(groups: &[Group], all: f64, machines: usize, grid: Grid) -> f64 {
    let by_density = grid.by_density(groups);
    let (heavy, needed) = overfull(by_density.iter().map(|&(_, size)| size).sum(), machines);
    let (least, _) = least_log(&by_density, needed);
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
