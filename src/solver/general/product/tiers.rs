//! Tiers for the product rule. Where jobs come in whole multiples of one size, some machines must
//! end well after the others.

use std::cmp::Reverse;

use crate::budget::{Budget, StopReason};
use crate::certificate::general::format::{Count, Tier};
use crate::solver::float::Float;
use crate::solver::sizes::{Grid, Grids, Group, by_density, least_log, least_product, shaved};

/// A smaller step, as a base-2 logarithm, is of no use even for the makespan.
const LEAST_STEP: f64 = 0.01;
/// Machines whose ends have base-2 logarithms closer than this share a tier.
const TIER_WIDTH: f64 = 0.12;
const MAX_TIERS: usize = 24;

/// Each machine ends with at least its lead times the prices of its jobs.
pub(super) struct Ends {
    pub leads: Vec<Float>,
    pub prices: Vec<Float>,
}

/// What the tiers prove of the ends: their sum, or the greatest if that is what counts.
pub(super) struct Clocks {
    pub least: Float,
    pub root: Float,
    pub count: Option<Count>,
}

impl Ends {
    fn product(&self) -> Float {
        let factors = self.leads.iter().chain(&self.prices);
        factors.fold(Float::ONE, |product, &factor| product * factor)
    }

    /// All machines as one tier. For the makespan too, `least` is then the sum.
    pub fn even(&self) -> Clocks {
        let root = shaved(self.product().root(self.leads.len()));
        Clocks {
            least: Float::from_count(self.leads.len()) * root,
            root,
            count: None,
        }
    }

    /// Looks further for the sizes that promise most.
    pub fn find_grid(
        &self,
        grids: &mut Grids,
        is_makespan: bool,
        effort: usize,
        budget: &Budget,
    ) -> Result<Option<Grid>, StopReason> {
        let (leads, mut logs) = (logarithms(&self.leads), logarithms(&self.prices));
        logs.sort_by(f64::total_cmp);
        let mean = leads.iter().chain(&logs).sum::<f64>() / leads.len() as f64;
        let promise = |groups: &[Group], grid: Grid| {
            let plan = Plan::new(&leads, &grid.by_density(groups), mean);
            let promised = plan.map_or(0.0, |plan| plan.promise(mean, is_makespan));
            (promised, 4 * groups.len() + 2 * leads.len())
        };
        grids.find((&logs, LEAST_STEP), promise, effort, budget)
    }

    /// The tiers that `sizes` give, if any.
    pub fn tiered(&self, sizes: &[u64], is_makespan: bool) -> Option<Clocks> {
        let (leads, logs) = (logarithms(&self.leads), logarithms(&self.prices));
        let by_density = by_density(logs.iter().map(|&log| (log, 1)).zip(sizes.iter().copied()));
        let mean = leads.iter().chain(&logs).sum::<f64>() / leads.len() as f64;
        let plan = Plan::new(&leads, &by_density, mean)
            .filter(|plan| mean.is_finite() && plan.corners.len() > 2)?;
        let (mut tiers, mut sum, mut first) = (Vec::new(), Float::ZERO, None);
        let (mut heavy, mut before, mut last) = (0, Float::ONE, None);
        let mut next_clock = |machines: usize, product: Float| {
            let clock = shaved((product / before).root(machines));
            let clock = *last.insert(last.map_or(clock, |last: Float| last.min(clock)));
            before = (before * clock.power_up(machines as u64)).up();
            sum = sum + Float::from_count(machines) * clock;
            first.get_or_insert(clock);
            clock
        };
        let wanted = if is_makespan { 1 } else { MAX_TIERS };
        for corner in plan.corners[1..plan.corners.len() - 1].iter().take(wanted) {
            let base = Float::exp2(corner.density).max(Float::ONE);
            let product = self.heavy_product(sizes, &plan.shares, base, corner.machines);
            let machines = corner.machines - std::mem::replace(&mut heavy, corner.machines);
            tiers.push(Tier {
                machines: machines as u32,
                base: base.into(),
                clock: next_clock(machines, product).into(),
            });
        }
        let root = next_clock(self.leads.len() - heavy, self.product());
        let narrowed = |list: &[u64]| {
            list.iter()
                .map(|&own| own.try_into().ok())
                .collect::<Option<_>>()
        };
        Some(Clocks {
            least: if is_makespan { first? } else { sum },
            root,
            count: Some(Count {
                sizes: narrowed(sizes)?,
                shares: narrowed(&plan.shares)?,
                tiers,
            }),
        })
    }

    /// At most the product of the `heavy` greatest ends.
    fn heavy_product(&self, sizes: &[u64], shares: &[u64], base: Float, heavy: usize) -> Float {
        let grown = |(&lead, &share): (&Float, &u64)| lead * base.repeated(share).0;
        let mut even: Vec<Float> = self.leads.iter().zip(shares).map(grown).collect();
        even.sort_by_key(|&end| Reverse(end));
        let (ceiling, shortfall) = (
            base * even[even.len() - 1],
            least_product(&self.prices, sizes, base, 0),
        );
        even[..heavy]
            .iter()
            .fold(shortfall, |product, &end| product * end.min(ceiling))
    }
}

fn logarithms(values: &[Float]) -> Vec<f64> {
    values.iter().map(|value| value.log2()).collect()
}

/// Estimates, in logarithms.
struct Plan {
    /// The sizes of each machine, shared as evenly as can be.
    shares: Vec<u64>,
    /// The upper hull of the least products of the greatest ends, from no machine to all.
    corners: Vec<Corner>,
}

#[derive(Clone, Copy, Default)]
struct Corner {
    machines: usize,
    product: f64,
    /// That of the densest job which those machines need.
    density: f64,
}

impl Corner {
    /// The clock of the tier from this corner to `next`.
    fn clock(&self, next: &Self) -> f64 {
        (next.product - self.product) / (next.machines - self.machines) as f64
    }
}

impl Plan {
    /// `mean` is that of the ends.
    fn new(leads: &[f64], by_density: &[(f64, u64)], mean: f64) -> Option<Self> {
        let (machines, size) = (
            leads.len(),
            by_density.iter().map(|&(_, size)| size).sum::<u64>(),
        );
        let sized = least_log(by_density, size).0;
        let (step, level) = (
            sized / size as f64,
            (sized + leads.iter().sum::<f64>()) / machines as f64,
        );
        let mut shares: Vec<u64> = leads
            .iter()
            .map(|lead| ((level - lead) / step) as u64)
            .collect();
        let left = size.checked_sub(
            shares
                .iter()
                .fold(0, |sum, &share| share.saturating_add(sum)),
        )?;
        let end = |machine: usize, shares: &[u64]| leads[machine] + step * shares[machine] as f64;
        let mut order: Vec<usize> = (0..machines).collect();
        order.sort_by(|&left, &right| end(right, &shares).total_cmp(&end(left, &shares)));
        let left = usize::try_from(left)
            .ok()
            .filter(|&left| left <= machines && step > 0.0)?;
        order.rotate_right(left);
        order[..left]
            .iter()
            .for_each(|&machine| shares[machine] += 1);

        let (mut corners, mut tried) = (vec![Corner::default()], 0);
        let mut add = |corner: Corner| {
            while let [.., first, second] = &corners[..]
                && first.clock(second) <= second.clock(&corner) + 1e-9
            {
                corners.pop();
            }
            corners.push(corner);
        };
        let (mut held, mut led, mut top) = (0, 0.0, end(order[0], &shares));
        for (heavy, pair) in (1..).zip(order.windows(2)) {
            (held, led) = (held + shares[pair[0]], led + leads[pair[0]]);
            let next = end(pair[1], &shares);
            // The makespan has only the first tier, which must therefore be narrow.
            let width = if tried == 0 { LEAST_STEP } else { step } / 2.0;
            if top - next > width.min(TIER_WIDTH) && tried < MAX_TIERS {
                let (log, density) = least_log(by_density, held);
                add(Corner {
                    machines: heavy,
                    product: led + log,
                    density,
                });
                (top, tried) = (next, tried + 1);
            }
        }
        add(Corner {
            machines,
            product: mean * machines as f64,
            density: 0.0,
        });
        Some(Self { shares, corners })
    }

    /// The logarithm of what the tiers prove over what one tier does.
    fn promise(&self, mean: f64, is_makespan: bool) -> f64 {
        let first = self.corners[0].clock(&self.corners[1]);
        let tiers = self.corners.windows(2).map(|pair| {
            (pair[1].machines - pair[0].machines) as f64 * (pair[0].clock(&pair[1]) - first).exp2()
        });
        let spread = if is_makespan {
            1.0
        } else {
            tiers.sum::<f64>() / self.shares.len() as f64
        };
        first - mean + spread.log2()
    }
}
