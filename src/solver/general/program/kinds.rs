//! The rows of the configuration program for a variant: start times, and kinds of links.

use std::collections::BTreeMap;
use std::rc::Rc;

use crate::budget::{Budget, StopReason};
use crate::solver::float::Float;
use crate::solver::general::chain::{Chain, Link};
use crate::solver::general::fluid;
use crate::solver::price::{Frontier, Resolution, Set};
use crate::solver::program::Pricing;

/// The most stand-ins of one kind.
const STAND_INS: usize = 6;

/// A set holds one start, as if that were a job, and then its kinds in running order.
pub(super) struct Rows {
    /// Each distinct start, with its machines.
    pub starts: Vec<(Float, Vec<usize>)>,
    /// Each kind, with its ranks.
    pub kinds: Vec<(Link, Vec<usize>)>,
}

impl Rows {
    /// Links are of one kind if they are equal, or differ only by bases that change the cost by less than `tolerance`.
    pub fn new(chain: &Chain, machines: usize, tolerance: f64) -> Self {
        let (links, starts) = (&chain.links, &chain.starts[..machines]);
        let is_weightless = links.iter().all(|link| link.weight == Float::ZERO);
        let head = if is_weightless {
            fluid::head_length(links, starts, tolerance)
        } else {
            links.len()
        };
        let (mut kinds, mut kind_of) = (runs(&links[..head]), BTreeMap::new());
        // The first link of a rate has the least base.
        for (rank, &link) in links.iter().enumerate().skip(head) {
            let kind = *kind_of.entry(link.rate).or_insert_with(|| {
                kinds.push((link, Vec::new()));
                kinds.len() - 1
            });
            kinds[kind].1.push(rank);
        }
        Self {
            starts: runs(starts),
            kinds,
        }
    }

    /// The machines or ranks of each row.
    pub fn members(&self) -> impl Iterator<Item = &[usize]> {
        let starts = self.starts.iter().map(|(_, machines)| &machines[..]);
        starts.chain(self.kinds.iter().map(|(_, ranks)| &ranks[..]))
    }

    /// Pairs of rows of which the first can take the place of the second at no cost: for each kind, a few of the dearest.
    pub fn stand_ins(&self, prices: &[f64]) -> Vec<(usize, usize)> {
        let first = self.starts.len();
        let mut rows: Vec<usize> = (first..self.len()).collect();
        rows.sort_by(|&left, &right| prices[right].total_cmp(&prices[left]));
        let is_below = |small: usize, large: usize| {
            let (small, large) = (&self.kinds[small - first].0, &self.kinds[large - first].0);
            small != large
                && small.rate <= large.rate
                && small.base <= large.base
                && small.weight <= large.weight
        };
        let mut pairs = Vec::new();
        for &larger in &rows {
            let known = pairs.len();
            for &smaller in rows.iter().filter(|&&smaller| is_below(smaller, larger)) {
                let is_implied = pairs[known..]
                    .iter()
                    .any(|&(between, _)| is_below(smaller, between));
                pairs.extend(
                    (!is_implied && pairs.len() < known + STAND_INS).then_some((smaller, larger)),
                );
            }
        }
        pairs
    }

    pub fn machines(&self) -> usize {
        self.starts.iter().map(|(_, machines)| machines.len()).sum()
    }

    pub fn len(&self) -> usize {
        self.starts.len() + self.kinds.len()
    }
}

fn runs<Item: Copy + Eq>(items: &[Item]) -> Vec<(Item, Vec<usize>)> {
    let mut places = 0..;
    let run = |equal: &[Item]| (equal[0], places.by_ref().take(equal.len()).collect());
    items.chunk_by(Item::eq).map(run).collect()
}

/// Sets cost what their links add. Under a deadline each costs 1, so that the program uses few machines.
#[derive(Clone)]
pub(super) struct Kinds {
    pub rows: Rc<Rows>,
    pub terminal: Float,
    pub deadline: Option<Float>,
    pub resolution: Resolution,
}

impl Kinds {
    /// When the machine of `set` ends, and what its links add to the cost.
    pub fn run(&self, set: &Set) -> (Float, f64) {
        let run = |(clock, cost): (Float, f64), &(row, count): &(usize, u64)| {
            let (end, added) =
                self.bundle(&self.rows.kinds[row - self.rows.starts.len()].0, count)(clock);
            (end, cost + added)
        };
        set[1..]
            .iter()
            .fold((self.rows.starts[set[0].0].0, 0.0), run)
    }

    /// For the clock at which `count` links start: when they end, and what they cost.
    fn bundle(&self, link: &Link, count: u64) -> impl Fn(Float) -> (Float, f64) + use<> {
        let (whole, paid) = repeated(link, count);
        let (deadline, unit) = (self.deadline, self.resolution.unit);
        let (slope, offset) = (
            (paid.0 + self.terminal * whole.rate) / unit,
            (paid.1 + self.terminal * whole.base) / unit,
        );
        move |clock| match (whole.end(clock), deadline) {
            (end, Some(deadline)) => (end, if end < deadline { 0.0 } else { f64::MAX }),
            (end, None) => (end, (slope * clock + offset).to_f64()),
        }
    }
}

/// So many copies of `link` as one, and what they pay: a slope against their start, and an offset.
fn repeated(link: &Link, count: u64) -> (Link, (Float, Float)) {
    let then = |(first, paid): (Link, (Float, Float)), (second, more): (Link, (Float, Float))| {
        let whole = Link {
            rate: first.rate + second.rate * first.factor(),
            base: second.end(first.base),
            weight: Float::ZERO,
        };
        (
            whole,
            (
                paid.0 + more.0 * first.factor(),
                paid.1 + more.0 * first.base + more.1,
            ),
        )
    };
    let single = (
        *link,
        (link.weight * link.factor(), link.weight * link.base),
    );
    (0..count.ilog2())
        .rev()
        .fold(single, |half, bit| match then(half, half) {
            double if count >> bit & 1 == 1 => then(double, single),
            double => double,
        })
}

impl Pricing for Kinds {
    /// Gives each start alone, and the best set for each last kind.
    fn price(
        &mut self,
        prices: &[f64],
        copies: &[u64],
        precision: f64,
        budget: &Budget,
    ) -> Result<(f64, Vec<Set>, usize), StopReason> {
        let Rows { starts, kinds } = &*self.rows;
        let starts = starts
            .iter()
            .enumerate()
            .filter(|&(row, _)| copies[row] > 0);
        let resolution = Resolution {
            tolerance: self.resolution.tolerance * precision,
            ..self.resolution
        };
        let priced = starts
            .clone()
            .map(|(row, &(start, _))| (start, row, prices[row]));
        let mut frontier = Frontier::from_starts(resolution, self.deadline.is_none(), priced);
        let mut sets: Vec<Set> = starts.map(|(row, _)| vec![(row, 1)]).collect();
        if sets.is_empty() {
            return Ok((0.0, sets, 0));
        }
        let idle = sets.iter().map(|set| prices[set[0].0]).fold(0.0, f64::max);
        for (row, (link, _)) in (self.rows.starts.len()..).zip(kinds) {
            sets.extend(frontier.add_copies(
                row,
                prices[row],
                copies[row],
                |count| self.bundle(link, count),
                budget,
            )?);
        }
        let gain = frontier.best_profit() - f64::from(self.deadline.is_some());
        Ok((gain.max(idle), sets, frontier.work))
    }

    fn cost(&self, set: &Set) -> f64 {
        match self.deadline {
            Some(_) => f64::from(set.len() > 1),
            None => self.run(set).1,
        }
    }
}
