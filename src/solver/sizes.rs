//! Looks for a step of which the logarithms of the jobs' factors are nearly whole multiples, their *sizes*.

use super::float::Float;
use crate::budget::{Budget, StopReason};

/// Sizes are tried on this many groups of neighbouring jobs.
const GROUPS: usize = 256;
/// A job's size is its logarithm in steps, plus one of these, rounded down.
const OFFSETS: [f64; 3] = [0.5, 0.1, 0.9];
const MAX_DIVISOR: usize = 1 << 14;

/// A mean logarithm, and a number of jobs.
pub(super) type Group = (f64, u64);

/// A step and an offset.
#[derive(Clone, Copy)]
pub(super) struct Grid(f64, f64);

impl Grid {
    pub fn size(self, log: f64) -> u64 {
        (log / self.0 + self.1) as u64
    }

    /// [`by_density`] for `groups` with the sizes of this grid.
    pub fn by_density(self, groups: &[Group]) -> Vec<(f64, u64)> {
        by_density(groups.iter().map(|&group| (group, self.size(group.0))))
    }
}

/// From groups with the size of one of their jobs: the logarithm for each unit of size and the whole
/// size of each group that has one, the least dense first.
pub(super) fn by_density(sized: impl Iterator<Item = (Group, u64)>) -> Vec<(f64, u64)> {
    let sized = sized.filter(|&(_, size)| size > 0);
    let mut by_density: Vec<_> = sized
        .map(|((log, count), size)| (log / size as f64, size * count))
        .collect();
    by_density.sort_unstable_by(|left, right| left.0.total_cmp(&right.0));
    by_density
}

/// Tries steps that divide the logarithm of a large, a middle and a small job, finer in each round.
#[derive(Default)]
pub(super) struct Grids {
    divisor: usize,
    /// The most that a step has promised.
    promised: f64,
}

impl Grids {
    /// The most promising of the next grids with at least `least_step`, if it beats all before.
    /// `logs` are to base 2, and ascend. `promise` also says what effort it took.
    pub fn find(
        &mut self,
        (logs, least_step): (&[f64], f64),
        promise: impl Fn(&[Group], Grid) -> (f64, usize),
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
            steps.retain(|&step| step >= least_step && largest / step < 1e5);
            if anchors[0] / (self.divisor as f64) < least_step {
                self.divisor = MAX_DIVISOR;
            }
            for grid in steps
                .into_iter()
                .flat_map(|step| OFFSETS.map(|offset| Grid(step, offset)))
            {
                let (promised, effort) = promise(&groups, grid);
                if promised > self.promised + 1e-9 {
                    (self.promised, best) = (promised, Some(grid));
                }
                spent += effort;
            }
            spent += 1;
        }
        Ok(best)
    }
}

/// No group spans a wide gap.
fn grouped(logs: &[f64]) -> Vec<Group> {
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

/// The least logarithm of jobs whose sizes reach `needed`, if they could be split, and the density of the last.
pub(super) fn least_log(by_density: &[(f64, u64)], mut needed: u64) -> (f64, f64) {
    let (mut least, mut last) = (0.0, 0.0);
    for &(density, size) in by_density {
        if needed == 0 {
            break;
        }
        (least, last) = (least + density * size.min(needed) as f64, density);
        needed = needed.saturating_sub(size);
    }
    (least, last)
}

/// A little less, as the checkers round differently.
pub(super) fn shaved(value: Float) -> Float {
    value - value.times_power_of_two(-48)
}

/// No jobs whose sizes reach `needed` have a smaller product than this, for any `base` ≥ 1.
pub(super) fn least_product(factors: &[Float], sizes: &[u64], base: Float, needed: u64) -> Float {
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
