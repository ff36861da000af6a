//! The rows of the configuration program for a variant: start times, and kinds of links.

use super::clusters::{self, Point};
use crate::solver::float::Float;
use crate::solver::general::chain::{Chain, Link};
use crate::solver::general::schedule;

/// The most stand-ins of one kind.
const STAND_INS: usize = 6;

/// What each link and each machine's start is thought to be worth.
#[derive(Clone)]
pub(super) struct Worth {
    pub links: Vec<Float>,
    pub starts: Vec<Float>,
}

/// A set holds one start, as if that were a job, and then its kinds in running order.
/// The first member of each row is its most typical.
pub(super) struct Rows {
    /// Each start, with its machines.
    pub starts: Vec<(Float, Vec<usize>)>,
    /// Each kind, with its ranks.
    pub kinds: Vec<(Link, Vec<usize>)>,
    /// Whether the members of some row differ by enough to matter.
    pub is_coarse: bool,
    /// The links as the rows see them.
    pub links: Vec<Link>,
}

impl Rows {
    /// At most `most` rows for the machines of `worth`, and no more than it takes to tell apart
    /// what changes a machine's cost by the share `tolerance`.
    pub fn new(chain: &Chain, worth: &Worth, most: usize, tolerance: f64) -> Self {
        let starts = &chain.starts[..worth.starts.len()];
        let (mut links, reach) = (chain.links.clone(), Reach::new(chain, starts, tolerance));
        let points = [start_points(starts), reach.points(chain, worth)];
        let width = tolerance * (starts.len() as f64 / links.len() as f64).min(1.0);
        let ([machines, ranks], is_coarse) = clusters::split(&points, most, width);
        ranks
            .iter()
            .for_each(|ranks| reach.simplify(&mut links, ranks));
        // Under a deadline, only the least of a row's members gives a bound.
        let counted = |members: &[usize]| {
            if chain.is_makespan() {
                members.len()
            } else {
                1
            }
        };
        let start = |machines: Vec<usize>| {
            let own = machines[..counted(&machines)].iter().map(|&at| starts[at]);
            (own.min().expect("a row has a member"), machines)
        };
        let kind = |ranks: Vec<usize>| {
            let own = ranks[..counted(&ranks)].iter().map(|&rank| links[rank]);
            let least = own.reduce(|left, right| Link {
                rate: left.rate.min(right.rate),
                base: left.base.min(right.base),
                weight: left.weight.min(right.weight),
            });
            (least.expect("a row has a member"), ranks)
        };
        Self {
            starts: machines.into_iter().map(start).collect(),
            kinds: ranks.into_iter().map(kind).collect(),
            is_coarse,
            links,
        }
    }

    /// The machines or ranks of each row.
    pub fn members(&self) -> impl Iterator<Item = &[usize]> {
        let starts = self.starts.iter().map(|(_, machines)| &machines[..]);
        starts.chain(self.kinds.iter().map(|(_, ranks)| &ranks[..]))
    }

    /// Whether a link of the row `small` can take the place of one of `large` at no cost.
    fn is_below(&self, small: usize, large: usize) -> bool {
        let [small, large] = [small, large].map(|row| &self.kinds[row - self.starts.len()].0);
        small != large
            && small.rate <= large.rate
            && small.base <= large.base
            && small.weight <= large.weight
    }

    /// Pairs of such rows: for each kind, a few of the dearest. No price may be above that of a
    /// larger kind, or the program would be unbounded, so this lowers any that is.
    pub fn stand_ins(&self, prices: &mut [f64]) -> Vec<(usize, usize)> {
        let mut rows: Vec<usize> = (self.starts.len()..self.len()).collect();
        let is_below = |small, large| self.is_below(small, large);
        for &small in &rows {
            let larger = rows.iter().filter(|&&large| is_below(small, large));
            prices[small] = larger.fold(prices[small], |least, &large| least.min(prices[large]));
        }
        rows.sort_by(|&left, &right| prices[right].total_cmp(&prices[left]));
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

/// Logarithms, on which 0 lies a little below the least positive value. `least` is added to each.
fn scale(values: Vec<Float>, least: Float) -> Vec<f64> {
    let positive = values.iter().copied().filter(|&value| value > Float::ZERO);
    let floor = least + positive.min().unwrap_or(Float::ONE).times_power_of_two(-4);
    values.iter().map(|&value| (value + floor).log2()).collect()
}

fn start_points(starts: &[Float]) -> Vec<Point> {
    let point = |start| Point {
        place: [start, 0.0, 0.0],
        mass: 1.0 / starts.len() as f64,
    };
    scale(starts.to_vec(), Float::ZERO)
        .into_iter()
        .map(point)
        .collect()
}

/// Where clocks grow, bases matter only among the first links, and weights only among the last.
struct Reach {
    /// The first rank whose base does not matter, and the first whose weight does.
    head: usize,
    tail: usize,
}

impl Reach {
    fn new(chain: &Chain, starts: &[Float], tolerance: f64) -> Self {
        let mirrored: Vec<Link> = chain.links.iter().rev().map(Link::mirrored).collect();
        let terminals = vec![chain.terminal; starts.len()];
        Self {
            head: schedule::head_length(&chain.links, starts, tolerance),
            tail: mirrored.len() - schedule::head_length(&mirrored, &terminals, tolerance),
        }
    }

    fn points(&self, chain: &Chain, worth: &Worth) -> Vec<Point> {
        let of_all = |value: fn(&Link) -> Float| Vec::from_iter(chain.links.iter().map(value));
        let (mut leads, mut weights) = (of_all(Link::lead), of_all(|link| link.weight));
        leads[self.head..].fill(Float::ZERO);
        weights[..self.tail].fill(Float::ZERO);
        let rates = scale(of_all(|link| link.rate), Float::ZERO);
        let (leads, weights) = (
            scale(leads, chain.starts[0]),
            scale(weights, chain.terminal),
        );
        let total: Float = worth.links.iter().copied().sum();
        let point = |rank: usize| Point {
            place: [rates[rank], leads[rank], weights[rank]],
            // A link that seems to be worth nothing may only seem so in a row that does not suit it.
            mass: worth.links[rank].ratio(total).min(1.0) + 0.05 / rates.len() as f64,
        };
        (0..rates.len()).map(point).collect()
    }

    /// Gives the links of one row the least of their bases and weights that do not matter. A set may
    /// still start or end with them, and must not seem dearer than it could be.
    fn simplify(&self, links: &mut [Link], ranks: &[usize]) {
        let late = ranks.iter().filter(|&&rank| rank >= self.head);
        if let Some(lead) = late.clone().map(|&rank| links[rank].lead()).min() {
            late.for_each(|&rank| links[rank].base = lead * links[rank].factor());
        }
        let early = ranks.iter().filter(|&&rank| rank < self.tail);
        if let Some(weight) = early.clone().map(|&rank| links[rank].weight).min() {
            early.for_each(|&rank| links[rank].weight = weight);
        }
    }
}
