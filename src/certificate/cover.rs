//! The second half of the set rule: no choice of listed sets runs every job for less than the bound.

use num_bigint::{BigInt, BigUint};

use super::format::{Dyadic, Node};
use super::number::{Number, ROUNDED_BITS, Side};
use super::sets::Family;

struct Situation<'a> {
    family: &'a Family,
    machines: usize,
    bound: &'a Number,
    /// Prices and costs are weighed in whole units of 2^`unit`: prices exactly, costs rounded down.
    unit: i64,
    costs: Vec<BigInt>,
    remaining: Vec<usize>,
    /// The sets that machines run, each with the cost paid up to it.
    used: Vec<(usize, Number)>,
    /// The first `allowed` are allowed. Those that a node forbids move behind them, where its
    /// second child finds them again.
    sets: Vec<usize>,
    allowed: usize,
}

pub(super) fn check(
    family: &Family,
    tree: &[Node],
    machines: usize,
    bound: &Number,
) -> Result<(), String> {
    let exponents = tree.iter().flat_map(|node| match node {
        Node::Prices { prices, .. } => prices.as_slice(),
        _ => &[],
    });
    let unit = exponents
        .map(|price| price.exponent.into())
        .fold(-ROUNDED_BITS, i64::min);
    let costs = family
        .sets
        .iter()
        .map(|set| set.cost.in_units(unit, Side::Down).into());
    let mut situation = Situation {
        family,
        machines,
        bound,
        unit,
        costs: costs.collect(),
        remaining: family.kinds.iter().map(|kind| kind.jobs).collect(),
        used: Vec::new(),
        sets: (1..family.sets.len()).collect(),
        allowed: family.sets.len() - 1,
    };
    // The nodes whose second child is still to come.
    let mut forks = Vec::new();
    for (index, node) in tree.iter().enumerate() {
        if matches!(node, Node::Use(_) | Node::Split { .. }) {
            forks.push((node, situation.used.len(), situation.allowed));
        }
        situation
            .enter(node)
            .map_err(|cause| format!("node {index} {cause}"))?;
        if matches!(node, Node::End | Node::Prices { left: 0, .. }) {
            match forks.pop() {
                Some((fork, used, allowed)) => situation.enter_second_child(fork, used, allowed),
                None if index + 1 == tree.len() => return Ok(()),
                None => return Err(format!("node {} follows the end of the tree", index + 1)),
            }
        }
    }
    Err("the tree lacks a node".to_owned())
}

impl Situation<'_> {
    /// Checks `node`, and becomes the situation of its first child if it has one.
    fn enter(&mut self, node: &Node) -> Result<(), &'static str> {
        match node {
            Node::End if self.is_dead_end() => Ok(()),
            Node::End => Err("is no dead end"),
            Node::Prices { prices, left } => self.apply_prices(prices, *left),
            Node::Use(set) => self.run(*set),
            Node::Split { kind, sets } if self.remaining.get(*kind) == Some(&1) => {
                self.keep_side(*kind, sets, true);
                Ok(())
            }
            Node::Split { .. } => Err("splits on a kind that does not have exactly one job left"),
        }
    }

    fn enter_second_child(&mut self, fork: &Node, used: usize, allowed: usize) {
        for (set, _) in self.used.drain(used..) {
            for (kind, copies) in self.family.members(set) {
                self.remaining[kind] += copies;
            }
        }
        self.allowed = allowed;
        match fork {
            Node::Split { kind, sets } => self.keep_side(*kind, sets, false),
            _ => self.keep(|_, set| *fork != Node::Use(set)),
        }
    }

    /// Asks about each allowed set once, in order.
    fn keep(&mut self, mut stays: impl FnMut(&Self, usize) -> bool) {
        let mut kept = 0;
        for at in 0..self.allowed {
            if stays(self, self.sets[at]) {
                self.sets.swap(kept, at);
                kept += 1;
            }
        }
        self.allowed = kept;
    }

    fn keep_side(&mut self, kind: usize, named: &[usize], side: bool) {
        let mut named = named.to_vec();
        named.sort_unstable();
        self.keep(|situation, set| {
            let holds = situation.family.members(set).any(|(own, _)| own == kind);
            !holds || named.binary_search(&set).is_ok() == side
        });
    }

    fn paid(&self) -> Number {
        self.used
            .last()
            .map_or_else(|| Number::whole(0), |(_, paid)| paid.clone())
    }

    fn fits(&self, set: usize) -> bool {
        self.family
            .members(set)
            .all(|(kind, copies)| copies <= self.remaining[kind])
    }

    fn is_dead_end(&self) -> bool {
        if self.paid() >= *self.bound {
            return true;
        }
        let mut stranded: Vec<bool> = self.remaining.iter().map(|&jobs| jobs > 0).collect();
        if self.used.len() < self.machines {
            for &set in &self.sets[..self.allowed] {
                self.family
                    .members(set)
                    .for_each(|(kind, _)| stranded[kind] = false);
            }
        }
        stranded.contains(&true)
    }

    fn run(&mut self, set: usize) -> Result<(), &'static str> {
        if !(1..self.family.sets.len()).contains(&set) {
            return Err("uses a set that is not listed");
        }
        if !self.fits(set) || self.used.len() == self.machines {
            return Err("uses a set for which no jobs or no machine are left");
        }
        for (kind, copies) in self.family.members(set) {
            self.remaining[kind] -= copies;
        }
        self.used
            .push((set, &self.paid() + &self.family.sets[set].cost));
        self.keep(Self::fits);
        Ok(())
    }

    fn apply_prices(&mut self, prices: &[Dyadic], left: usize) -> Result<(), &'static str> {
        if prices.len() != self.remaining.len() {
            return Err("does not have one price for each kind");
        }
        let in_units = |price: &Dyadic| &price.mantissa << (i64::from(price.exponent) - self.unit);
        let prices: Vec<BigUint> = prices.iter().map(in_units).collect();
        let worth = |jobs: &mut dyn Iterator<Item = (usize, usize)>| {
            BigInt::from(
                jobs.fold(BigUint::ZERO, |sum, (kind, copies)| match copies {
                    1 => sum + &prices[kind],
                    _ => sum + &prices[kind] * copies,
                }),
            )
        };
        let gain = |&set: &usize| worth(&mut self.family.members(set)) - &self.costs[set];
        let gains: Vec<BigInt> = self.sets[..self.allowed].iter().map(gain).collect();
        let best = gains.iter().fold(&BigInt::ZERO, Ord::max).clone();
        let paid = self.paid();
        let lacking = BigInt::from(self.bound.excess_over(&paid).in_units(self.unit, Side::Up))
            - BigInt::from(paid.excess_over(self.bound).in_units(self.unit, Side::Down));
        // D − B.
        let margin = worth(&mut self.remaining.iter().copied().enumerate())
            - &best * (self.machines - self.used.len())
            - lacking;
        if left == 0 {
            return (margin >= BigInt::ZERO)
                .then_some(())
                .ok_or("proves less than the lower bound");
        }
        let (too_low, mut gains) = (margin + best, gains.iter());
        self.keep(|_, _| gains.next().is_some_and(|gain| *gain > too_low));
        (self.allowed <= left)
            .then_some(())
            .ok_or("leaves more sets than it says")
    }
}
