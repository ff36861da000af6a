//! What a set of kinds costs, and the best sets at given prices.

use std::rc::Rc;

use super::rows::Rows;
use crate::budget::{Budget, StopReason};
use crate::solver::float::Float;
use crate::solver::general::chain::Link;
use crate::solver::price::{Frontier, Resolution, Set};
use crate::solver::program::Pricing;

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
        let Rows { starts, kinds, .. } = &*self.rows;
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
