//! The last step of the product rule: from the products of the machines' ends to their sum.

use super::format::{Count, Tier};
use super::goal::falls_short;
use crate::certificate::Rejection;
use crate::certificate::count::shortfall;
use crate::certificate::number::{Number, Side};

/// Each machine ends with at least its lead times the prices of its jobs.
pub(super) struct Ends {
    pub leads: Vec<Number>,
    pub prices: Vec<Number>,
}

impl Ends {
    /// At most the sum of the ends.
    pub fn least_sum(&self, count: Option<&Count>, root: &Number) -> Result<Number, Rejection> {
        let in_count = |cause: String| Rejection::new("product, count", cause);
        let mut clocks = Clocks::default();
        if let Some(count) = count {
            let counted = Counted::new(self, count).map_err(|cause| in_count(cause.to_owned()))?;
            for (tier, number) in count.tiers.iter().zip(1..) {
                let added = counted.add(tier, &mut clocks);
                added.map_err(|cause| in_count(format!("tier {number} {cause}")))?;
            }
        }
        let is_falling = clocks.add(root.clone(), self.leads.len() - clocks.machines);
        if !is_falling || clocks.product > product(self.leads.iter().chain(&self.prices)) {
            return Err(Rejection::new("product", "the root is too large"));
        }
        if root.is_zero() {
            let cause = format!("the root is 0, so {}", falls_short("rule"));
            return Err(Rejection::new("product", cause));
        }
        Ok(clocks.sum)
    }
}

/// The clocks of the tiers so far, with their product rounded up and their sum rounded down.
struct Clocks {
    machines: usize,
    last: Option<Number>,
    product: Number,
    sum: Number,
}

impl Default for Clocks {
    fn default() -> Self {
        Self {
            machines: 0,
            last: None,
            product: Number::whole(1),
            sum: Number::whole(0),
        }
    }
}

impl Clocks {
    /// Says whether `clock` is no later than the one before.
    fn add(&mut self, clock: Number, machines: usize) -> bool {
        self.machines += machines;
        self.product = (&self.product * &clock.power(machines as u64, Side::Up)).rounded_up();
        self.sum = self
            .sum
            .plus(&(&Number::whole(machines) * &clock), Side::Down);
        let is_falling = self.last.as_ref().is_none_or(|last| clock <= *last);
        self.last = Some(clock);
        is_falling
    }
}

/// The machines with their shares, and the jobs by size and price.
struct Counted<'a> {
    machines: Vec<(&'a Number, u32)>,
    sizes: Vec<u32>,
    prices: Vec<Number>,
}

impl<'a> Counted<'a> {
    fn new(ends: &'a Ends, count: &Count) -> Result<Self, &'static str> {
        if count.sizes.len() != ends.prices.len() || count.shares.len() != ends.leads.len() {
            return Err("it needs one size for each job and one share for each machine");
        }
        let [sizes, shares] = [&count.sizes, &count.shares].map(|list| whole_sum(list));
        if shares > sizes {
            return Err("the shares add up to more than the sizes");
        }
        let mut jobs = Vec::from_iter(count.sizes.iter().copied().zip(ends.prices.iter().cloned()));
        jobs.sort();
        let (sizes, prices) = jobs.into_iter().unzip();
        Ok(Self {
            machines: ends
                .leads
                .iter()
                .zip(count.shares.iter().copied())
                .collect(),
            sizes,
            prices,
        })
    }

    fn add(&self, tier: &Tier, clocks: &mut Clocks) -> Result<(), &'static str> {
        let (base, machines) = (Number::from(&tier.base), tier.machines as usize);
        if machines > self.machines.len() - clocks.machines {
            return Err("has more machines than are left");
        }
        if base < Number::whole(1) || !clocks.add(Number::from(&tier.clock), machines) {
            return Err("has a base below 1, or a clock above the one before");
        }
        if clocks.product > self.heavy_product(&base, clocks.machines) {
            return Err("asks too much of its machines");
        }
        Ok(())
    }

    /// At most the product of the `heavy` greatest ends.
    fn heavy_product(&self, base: &Number, heavy: usize) -> Number {
        let grown = |equal: &[(&Number, u32)]| {
            let end = equal[0].0 * &base.power(equal[0].1.into(), Side::Down);
            std::iter::repeat_n(end.rounded_down(), equal.len())
        };
        let mut even: Vec<Number> = self
            .machines
            .chunk_by(|a, b| a == b)
            .flat_map(grown)
            .collect();
        even.sort();
        let ceiling = base * &even[0];
        let heaviest = even.iter().rev().take(heavy).map(|end| end.min(&ceiling));
        &product(heaviest) * &shortfall(&self.prices, &self.sizes, base)
    }
}

pub(super) fn whole_sum(terms: &[u32]) -> u64 {
    terms.iter().copied().map(u64::from).sum()
}

/// Rounded down.
fn product<'a>(factors: impl Iterator<Item = &'a Number>) -> Number {
    factors.fold(Number::whole(1), |product, factor| {
        (&product * factor).rounded_down()
    })
}
