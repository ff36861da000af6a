//! Where the product rule cuts a chain into a head and a tail.

use crate::model::Rational;
use crate::solver::float::Float;
use crate::solver::general::chain::{Chain, Link};

/// Where the head ends, and the shifts θ and ρ.
pub(super) struct Cut {
    pub head: usize,
    pub time_shift: Rational,
    pub weight_shift: Rational,
}

impl Cut {
    /// The bound loses the shifts. One that is free is therefore `negligible`, for each machine.
    pub fn new(chain: &Chain, negligible: Float) -> Self {
        let growing: Vec<usize> = (0..chain.links.len())
            .filter(|&rank| chain.links[rank].rate > Float::ZERO)
            .collect();
        let shifts = |rank: usize| {
            let Link { rate, base, weight } = chain.exact_link(rank);
            (base / &rate, weight * (&rate + Rational::one()) / rate)
        };
        let (first, last) = (shifts(growing[0]), shifts(growing[growing.len() - 1]));
        let (head, (time_shift, weight_shift)) = if chain.terminal > Float::ZERO {
            (
                chain.links.len(),
                (last.0.min(negligible.to_rational()), Rational::zero()),
            )
        } else if first.0 == last.0 && growing[0] == 0 || first.0.is_zero() && last.0.is_zero() {
            let latest = chain.starts[chain.starts.len() - 1] + Float::from_rational(&first.0);
            (
                0,
                (first.0, first.1.min((negligible / latest).to_rational())),
            )
        } else {
            let middle = growing[growing.len() / 2];
            (middle, shifts(middle))
        };
        Self {
            head,
            time_shift,
            weight_shift,
        }
    }

    /// What the shifts add to the cost, rounded up.
    pub fn allowance(&self, chain: &Chain, machines: usize) -> Float {
        let [time, weight] =
            [&self.time_shift, &self.weight_shift].map(|shift| Float::from_rational(shift).up());
        let sum = |terms: &mut dyn Iterator<Item = Float>| {
            terms.fold(Float::ZERO, |sum, term| (sum + term.up()).up())
        };
        let weights =
            sum(&mut chain
                .links
                .iter()
                .map(|link| link.weight)
                .chain(vec![chain.terminal; machines]));
        let starts = sum(&mut chain.starts[..machines]
            .iter()
            .map(|start| start.up() + time));
        ((time * weights).up() + (weight * starts).up()).up()
    }
}
