//! From the tables of the head and the tail to a bound and its proof.

use std::f64::consts::LN_2;

use super::cut::Cut;
use super::side::Bound;
use super::tiers::{Clocks, Ends};
use crate::certificate::general::format::{Product, Rule};
use crate::solver::float::Float;
use crate::solver::general::chain::{Chain, Link};
use crate::solver::general::standing::Standing;
use crate::solver::sizes::shaved;

/// A table for the head and one for the tail, and what they say together.
pub(super) struct Tables<'a> {
    forward: &'a Chain<'a>,
    cut: &'a Cut,
    sides: [Bound; 2],
    pub ends: Ends,
}

impl<'a> Tables<'a> {
    pub fn new(forward: &'a Chain, cut: &'a Cut, machines: usize, sides: [Bound; 2]) -> Self {
        let [head, tail] = &sides;
        let (of_head, of_tail) = (
            head.leads(&forward.starts[..machines]),
            tail.leads(&[forward.terminal])[0],
        );
        let ends = Ends {
            leads: of_head.into_iter().map(|lead| lead * of_tail).collect(),
            prices: [&head.prices[..], &tail.prices].concat(),
        };
        Self {
            forward,
            cut,
            sides,
            ends,
        }
    }

    /// Prices for the price rule, in running order. By the tangent to the logarithm at the `root` of
    /// one tier, they prove at least as much as that.
    pub fn added_prices(&self, root: Float) -> Vec<Float> {
        let ([head, tail], shift) = (&self.sides, Float::from_rational(&self.cut.time_shift));
        let added = |(factor, link): (&Float, &Link)| {
            root * Float::from_f64(factor.log2() * LN_2) - shift * link.weight
        };
        let factors = head.prices.iter().chain(tail.prices.iter().rev());
        factors.zip(&self.forward.links).map(added).collect()
    }

    /// Returns how many machines the tiers have, if there are any.
    pub fn offer_tiers(&self, standing: &mut Standing, sizes: Option<&[u64]>) -> Option<usize> {
        let clocks = self.ends.tiered(sizes?, self.forward.is_makespan())?;
        let tiers = clocks.count.iter().flat_map(|count| &count.tiers);
        let heavy = tiers.map(|tier| tier.machines as usize).sum();
        self.offer(standing, clocks);
        Some(heavy)
    }

    /// Returns the cost that `clocks` prove.
    pub fn offer(&self, standing: &mut Standing, clocks: Clocks) -> Float {
        let (cut, machines) = (self.cut, self.ends.leads.len());
        let cost = match self.forward.is_makespan() && clocks.count.is_some() {
            true => {
                let latest = shaved(clocks.least) - Float::from_rational(&cut.time_shift).up();
                latest * Float::from_count(machines)
            }
            false => clocks.least - cut.allowance(self.forward, machines),
        };
        standing.offer_cost(cost, machines, || {
            Some(Rule::Product(Box::new(Product {
                time_shift: cut.time_shift.clone(),
                weight_shift: cut.weight_shift.clone(),
                head: self.sides[0].proof(),
                tail: self.sides[1].proof(),
                root: clocks.root.into(),
                count: clocks.count,
            })))
        });
        cost
    }
}
