//! Random starts and changes for the search, in exact arithmetic so that a seed means the same
//! everywhere.
//!
//! The ratio is 1 almost everywhere. It rises only where products of the factors 1+α nearly
//! coincide, so most changes build one factor out of others.

use super::target::Target;
use crate::family::Dice;
use crate::model::{Rational, delta};

/// Factors stay below 2^(this · n), since longer numbers slow the search for next to no gain.
const BITS_PER_JOB: u32 = 24;
/// The largest factor for other algorithms than A_ε. A user's may multiply them all in floats.
const MODEST_FACTOR: u32 = 1_000_000;
/// Digits of a rate beyond those needed to tell 1+δ from 1.
const GUARD_DIGITS: usize = 6;

pub(super) struct Moves {
    dice: Dice,
    jobs: usize,
    /// Just under 1+δ, so that factors this far apart can share a part even after rounding.
    stair: Rational,
    largest_factor: Rational,
    digits: usize,
    /// A_ε sorts the jobs itself. Another algorithm may depend on their order, or break ties by it.
    order_matters: bool,
}

impl Moves {
    pub(super) fn new(target: &Target, seed: u64) -> Self {
        let (trims, one) = (target.algorithm.trims(), Rational::one());
        let delta = delta(if trims { &target.epsilon } else { &one }, target.jobs);
        Self {
            dice: Dice::new(seed),
            jobs: target.jobs,
            stair: one + &delta * Rational::new(9999, 10_000),
            largest_factor: match trims {
                true => Rational::from(2).pow(BITS_PER_JOB * target.jobs as u32),
                false => MODEST_FACTOR.into(),
            },
            digits: (delta.denom() / delta.numer()).to_string().len() + GUARD_DIGITS,
            order_matters: !trims,
        }
    }

    /// Unrelated rates, spread over up to six orders of magnitude.
    pub(super) fn scattered(&mut self) -> Vec<Rational> {
        let decades = 1 + self.below(6);
        let factors = (0..self.jobs).map(|_| {
            let size = Rational::from(10).pow(self.below(decades) as u32);
            size * Rational::new(10 + self.below(90), 10)
        });
        let factors = factors.collect();
        self.rates(factors)
    }

    /// Rates a few stairs above a common random size, changed once. Trimming confuses these.
    pub(super) fn stairs(&mut self) -> Vec<Rational> {
        let base = Rational::from(10).pow(self.below(6) as u32);
        let factors = (0..self.jobs).map(|_| {
            let stairs = self.below(self.jobs) as u32;
            &base * self.stair.pow(stairs)
        });
        let factors = factors.collect();
        let rates = self.rates(factors);
        self.neighbour(&rates)
    }

    /// Runs of equal rates, a small or a huge multiple apart. Many schedules then tie in their
    /// order of magnitude, which changes to rates of one size seldom bring about.
    pub(super) fn levels(&mut self) -> Vec<Rational> {
        let huge = Rational::from(10).pow(3 + self.below(3) as u32);
        let small = Rational::new(9 + 2 * self.below(4 * self.jobs), 8);
        let mut factors = vec![huge.clone(); self.jobs];
        for multiplier in [&small, &huge] {
            for _ in 0..self.below(3) {
                let first = 1 + self.below((self.jobs - 1).max(1));
                scale(&mut factors[first..], multiplier);
            }
        }
        self.rates(factors)
    }

    /// `rates`, as another move has left them, after one to three changes.
    pub(super) fn neighbour(&mut self, rates: &[Rational]) -> Vec<Rational> {
        let mut factors: Vec<_> = rates.iter().map(|rate| rate + Rational::one()).collect();
        for _ in 0..=self.below(3) {
            self.change(&mut factors);
        }
        self.rates(factors)
    }

    fn change(&mut self, factors: &mut [Rational]) {
        let (job, other) = (self.below(self.jobs), self.below(self.jobs));
        if self.order_matters && self.below(4) == 0 {
            return factors.swap(job, other);
        }
        match self.below(8) {
            0 => factors[job] = factors[other].clone(),
            1 => factors[job] = &factors[other] * self.up_or_down(self.stair.clone()),
            2 => factors[job] = self.stair.clone(),
            3 => factors[job] = self.combination(factors),
            4 => scale(&mut factors[job..=job], &self.multiplier()),
            5 => scale(&mut factors[job..], &self.multiplier()),
            6 => scale(&mut factors[job..], &self.up_or_down(self.stair.clone())),
            _ => magnify(factors, job),
        }
    }

    /// A product of some factors, now and then divided by others: two machines nearly tie.
    fn combination(&mut self, factors: &[Rational]) -> Rational {
        let mut product = self.multiplier();
        for factor in factors {
            match self.below(6) {
                0 => product = product / factor,
                1 | 2 => {}
                _ => product = product * factor,
            }
        }
        product
    }

    /// 1 + 2^k for k from −12 to 6, or its inverse.
    fn multiplier(&mut self) -> Rational {
        let excess = Rational::new(1 << self.below(19), 1 << 12);
        self.up_or_down(Rational::one() + excess)
    }

    fn up_or_down(&mut self, multiplier: Rational) -> Rational {
        match self.below(2) {
            0 => multiplier,
            _ => Rational::one() / multiplier,
        }
    }

    fn below(&mut self, count: usize) -> usize {
        self.dice.roll(0, count as u64 - 1) as usize
    }

    /// In range, and rounded, since exact products would grow longer with every change.
    fn rates(&self, factors: Vec<Rational>) -> Vec<Rational> {
        let rate = |factor: Rational| {
            let rate = factor.clamp(Rational::one(), self.largest_factor.clone()) - Rational::one();
            let rounded = rate.to_decimal(self.digits).parse();
            rounded.unwrap_or(rate)
        };
        let mut rates: Vec<Rational> = factors.into_iter().map(rate).collect();
        if !self.order_matters {
            rates.sort();
        }
        rates
    }
}

fn scale(factors: &mut [Rational], multiplier: &Rational) {
    for factor in factors {
        *factor = &*factor * multiplier;
    }
}

/// Multiplies each factor by 10^k, where it is about the k-th power of `factors[unit]`. Near ties
/// between products survive this, while the small completion times matter less.
fn magnify(factors: &mut [Rational], unit: usize) {
    let bits = |factor: &Rational| (factor.numer() / factor.denom()).bits().max(1);
    let unit = bits(&factors[unit]);
    let most = factors.len() as u64;
    for factor in factors {
        let power = ((bits(factor) + unit / 2) / unit).min(most);
        *factor = &*factor * Rational::from(10).pow(power as u32);
    }
}
