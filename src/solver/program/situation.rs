//! One node of the tree over a pool of sets: what its prices prove, and how it branches.

use std::collections::BTreeMap;

use super::pool::Pool;
use super::simplex::Simplex;
use crate::budget::{Budget, StopReason};
use crate::solver::float::Float;
use crate::solver::price::PriceBound;

/// How far a price may move from the root's, in units.
const RADIUS: f64 = 1e3;
/// A value this near to a whole number is not worth branching on.
const WHOLE: f64 = 1e-4;

/// A step of the proof, as in a certificate.
pub(super) enum Step {
    End,
    Prices { prices: Vec<Float>, left: usize },
    Use(u32),
    Split { kind: usize, sets: Vec<u32> },
}

/// What all situations share. The program's costs and duals are offsets from the root's prices,
/// in a unit near the gap, so that `f64` is enough at any scale.
pub(super) struct Ground {
    pub pool: Pool,
    prices: Vec<Float>,
    unit: Float,
}

#[derive(Clone)]
pub(super) struct Situation {
    /// Its columns are the allowed sets.
    simplex: Simplex,
    remaining: Vec<usize>,
    machines: usize,
    /// The sets given to machines, and their cost, rounded down.
    used: Vec<u32>,
    paid: Float,
}

/// What became of a situation.
#[derive(Default)]
pub(super) struct Verdict {
    pub steps: Vec<Step>,
    pub children: Vec<Situation>,
    /// The sets of a whole schedule that may be below the cutoff.
    pub schedule: Option<Vec<u32>>,
    pub work: usize,
}

impl Situation {
    /// The root, after the first step, which drops the sets that only lead to others.
    pub fn root(
        pool: Pool,
        bound: &PriceBound,
        machines: usize,
        cutoff: Float,
    ) -> (Ground, Verdict) {
        let prices: Vec<Float> = pool
            .kinds
            .iter()
            .map(|ranks| bound.prices[ranks.start])
            .collect();
        let unit = (cutoff - bound.root_bound()).max(cutoff.times_power_of_two(-40));
        let gain = bound.gain(bound.prices.len(), Float::ZERO);
        let remaining: Vec<usize> = pool.kinds.iter().map(|ranks| ranks.len()).collect();
        let demands = remaining
            .iter()
            .chain([&machines])
            .map(|&count| count as f64);
        let mut simplex = Simplex::new(demands.collect());
        for (kind, price) in prices.iter().enumerate() {
            simplex.set_box(kind, -RADIUS.min(price.ratio(unit)), RADIUS);
        }
        simplex.set_box(prices.len(), -RADIUS, RADIUS.min(gain.ratio(unit)));
        for set in 1..pool.sets.len() as u32 {
            let earned: Float = pool.jobs_of(set).map(|kind| prices[kind]).sum();
            let cost = (pool.sets[set as usize].cost + gain - earned).ratio(unit);
            let jobs = pool
                .counts_of(set)
                .map(|(kind, count)| (kind, count as f64));
            simplex.add(Some(set), cost, jobs.chain([(prices.len(), 1.0)]));
        }
        let mut root = Self {
            simplex,
            remaining,
            machines,
            used: Vec::new(),
            paid: Float::ZERO,
        };
        let (ground, mut verdict) = (Ground { pool, prices, unit }, Verdict::default());
        if root.apply(ground.prices.clone(), &ground.pool, cutoff, &mut verdict) {
            verdict.children.push(root);
        }
        (ground, verdict)
    }

    pub fn bytes(&self) -> usize {
        self.simplex.bytes()
    }

    pub fn examine(
        mut self,
        ground: &Ground,
        cutoff: Float,
        budget: &Budget,
    ) -> Result<Verdict, StopReason> {
        let (pool, mut verdict) = (&ground.pool, Verdict::default());
        let is_whole = self.remaining.iter().all(|&count| count == 0);
        if is_whole || self.paid >= cutoff || self.is_stuck(pool) {
            verdict.schedule = (is_whole && self.paid < cutoff).then_some(self.used);
            verdict.steps.push(Step::End);
            return Ok(verdict);
        }
        self.simplex.work = 0;
        self.simplex.solve(|| budget.check())?;
        let units = |count: f64| ground.unit * Float::from_f64(count);
        let moved = ground
            .prices
            .iter()
            .zip(self.simplex.duals())
            .zip(&self.remaining);
        let prices = moved.map(|((&price, &by), &count)| match count {
            0 => Float::ZERO,
            _ => price + units(by) - units(-by),
        });
        let is_open = self.apply(prices.collect(), pool, cutoff, &mut verdict);
        verdict.work += self.simplex.work + self.bytes() / 2;
        if is_open {
            self.branch(pool, &mut verdict);
        }
        Ok(verdict)
    }

    fn is_stuck(&self, pool: &Pool) -> bool {
        let mut uncovered = self.remaining.clone();
        for (set, _) in self.simplex.allowed() {
            pool.jobs_of(set).for_each(|kind| uncovered[kind] = 0);
        }
        self.machines == 0 || uncovered.iter().any(|&count| count > 0)
    }

    /// Drops the sets that `prices` rule out, and says whether the situation is still open.
    fn apply(
        &mut self,
        prices: Vec<Float>,
        pool: &Pool,
        cutoff: Float,
        verdict: &mut Verdict,
    ) -> bool {
        let profit = |set: u32| {
            let earned = pool
                .jobs_of(set)
                .fold(Float::ZERO, |sum, kind| (sum + prices[kind]).up());
            (earned, pool.sets[set as usize].cost)
        };
        let profits: Vec<_> = self
            .simplex
            .allowed()
            .map(|(set, _)| (set, profit(set)))
            .collect();
        let gains = profits
            .iter()
            .map(|&(_, (earned, cost))| (earned - cost).up());
        let gain = gains.max().unwrap_or(Float::ZERO);
        let owed = prices.iter().zip(&self.remaining);
        let owed = self.paid
            + owed
                .map(|(&price, &count)| price * Float::from_count(count))
                .sum();
        let allowance = |machines| (cutoff + (Float::from_count(machines) * gain).up()).up();
        verdict.work += 100 * profits.len();
        if owed >= allowance(self.machines) {
            verdict.steps.push(Step::Prices { prices, left: 0 });
            return false;
        }
        let others = allowance(self.machines - 1);
        let fits = |&(_, (earned, cost)): &(u32, _)| owed + cost < (others + earned).up();
        let kept: Vec<u32> = profits
            .into_iter()
            .filter(fits)
            .map(|(set, _)| set)
            .collect();
        verdict.steps.push(Step::Prices {
            prices,
            left: kept.len().max(1),
        });
        self.simplex
            .restrict(|set, _| kept.binary_search(&set).is_ok());
        true
    }

    fn branch(mut self, pool: &Pool, verdict: &mut Verdict) {
        let mut first = self.clone();
        let most_used = self
            .simplex
            .solution()
            .max_by(|left, right| left.1.total_cmp(&right.1));
        if let Some((kind, partner)) = self.undecided_pair(pool) {
            let holds = |set, kind| pool.jobs_of(set).any(|own| own == kind);
            let allowed = self.simplex.allowed().map(|(set, _)| set);
            let sets = allowed
                .filter(|&set| holds(set, kind) && holds(set, partner))
                .collect();
            first
                .simplex
                .restrict(|set, _| !holds(set, kind) || holds(set, partner));
            self.simplex
                .restrict(|set, _| !holds(set, kind) || !holds(set, partner));
            verdict.steps.push(Step::Split { kind, sets });
        } else if let Some((set, _)) = most_used.or_else(|| first.simplex.allowed().next()) {
            first.give(set, pool);
            self.simplex.restrict(|other, _| other != set);
            verdict.steps.push(Step::Use(set));
        } else {
            return verdict.steps.push(Step::End);
        }
        verdict.children = vec![first, self];
    }

    /// A kind with one job left, and a kind that shares its machine in only a part of the solution.
    fn undecided_pair(&self, pool: &Pool) -> Option<(usize, usize)> {
        let mut together = BTreeMap::new();
        for (set, value) in self.simplex.solution() {
            for kind in pool.jobs_of(set).filter(|&kind| self.remaining[kind] == 1) {
                for (partner, _) in pool.counts_of(set).filter(|&(partner, _)| partner != kind) {
                    *together.entry((kind, partner)).or_insert(0.0) += value;
                }
            }
        }
        let doubts = together
            .into_iter()
            .map(|(pair, share)| (pair, f64::min(share, 1.0 - share)));
        let doubts = doubts.filter(|&(_, doubt)| doubt > WHOLE);
        // Large jobs decide more.
        let score =
            |&((kind, partner), doubt): &((usize, usize), f64)| doubt * (kind + partner) as f64;
        doubts
            .max_by(|left, right| score(left).total_cmp(&score(right)))
            .map(|(pair, _)| pair)
    }

    fn give(&mut self, set: u32, pool: &Pool) {
        for (kind, count) in pool.counts_of(set) {
            self.remaining[kind] -= count;
            self.simplex.set_demand(kind, self.remaining[kind] as f64);
        }
        self.machines -= 1;
        self.simplex
            .set_demand(self.remaining.len(), self.machines as f64);
        self.paid = self.paid + pool.sets[set as usize].cost;
        self.used.push(set);
        let fits = |set| {
            pool.counts_of(set)
                .all(|(kind, count)| count <= self.remaining[kind])
        };
        self.simplex.restrict(|set, _| fits(set));
    }
}
