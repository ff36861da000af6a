//! A machine's clock that is cheap to advance and still compares exactly.

use std::cell::Cell;
use std::cmp::Ordering;

use num_bigint::BigUint;

use crate::model::Rational;

/// What the clocks of one pass over the jobs share.
pub(super) struct Dial<'a> {
    /// The distinct values of 1+α, in the order in which the jobs come.
    factors: &'a [Rational],
    precision: u64,
    too_coarse: Cell<bool>,
}

impl<'a> Dial<'a> {
    /// Clocks on this dial keep `precision` bits, at least 64.
    pub(super) fn new(factors: &'a [Rational], precision: u64) -> Self {
        Self {
            factors,
            precision,
            too_coarse: Cell::new(false),
        }
    }

    /// Whether two unequal clocks have needed the slow comparison.
    pub(super) fn is_too_coarse(&self) -> bool {
        self.too_coarse.get()
    }
}

/// A product of factors, and that product rounded down to `mantissa`·2^`exponent`.
///
/// Each step loses under one unit of a mantissa of at least 2^(precision−1), so after k steps the
/// true mantissa is at most 4k units larger.
pub(super) struct Clock<'a> {
    dial: &'a Dial<'a>,
    /// Pairs of a factor's index and its power, by rising index.
    powers: Vec<[u32; 2]>,
    mantissa: BigUint,
    exponent: u64,
    steps: u64,
}

impl<'a> Clock<'a> {
    pub(super) fn new(dial: &'a Dial<'a>) -> Self {
        Self {
            dial,
            powers: Vec::new(),
            mantissa: BigUint::from(1u8) << (dial.precision - 1),
            exponent: 0,
            steps: 0,
        }
    }

    /// Multiplies by the factor at `index`, which is not before any earlier one.
    pub(super) fn advance(&mut self, index: u32) {
        let factor = &self.dial.factors[index as usize];
        if factor.numer() == factor.denom() {
            return;
        }
        match self.powers.last_mut() {
            Some([last, power]) if *last == index => *power += 1,
            _ => self.powers.push([index, 1]),
        }
        let grown = &self.mantissa * factor.numer().magnitude() / factor.denom().magnitude();
        let dropped = grown.bits() - self.dial.precision;
        self.mantissa = grown >> dropped;
        self.exponent += dropped;
        self.steps += 1;
    }

    fn is_surely_before(&self, other: &Self) -> bool {
        match other.exponent.checked_sub(self.exponent) {
            None => false,
            Some(shift @ 0..=1) => &self.mantissa + 4 * self.steps < &other.mantissa << shift,
            Some(_) => true,
        }
    }

    /// The numerator and denominator of the factors that this clock has and `other` lacks.
    fn surplus(&self, other: &Self) -> (BigUint, BigUint) {
        let mut others = other.powers.iter().peekable();
        let (mut numers, mut denoms) = (Vec::new(), Vec::new());
        for &[index, power] in &self.powers {
            while others.next_if(|[earlier, _]| *earlier < index).is_some() {}
            let shared = others.next_if(|[same, _]| *same == index);
            let extra = power.saturating_sub(shared.map_or(0, |[_, power]| *power));
            if extra > 0 {
                let factor = &self.dial.factors[index as usize];
                numers.push(factor.numer().magnitude().pow(extra));
                denoms.push(factor.denom().magnitude().pow(extra));
            }
        }
        (product(&numers), product(&denoms))
    }
}

/// Multiplies halves, because factor by factor would be quadratic.
fn product(factors: &[BigUint]) -> BigUint {
    if factors.len() <= 8 {
        return factors.iter().product();
    }
    let (first, second) = factors.split_at(factors.len() / 2);
    product(first) * product(second)
}

impl Ord for Clock<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        if self.is_surely_before(other) {
            return Ordering::Less;
        }
        if other.is_surely_before(self) {
            return Ordering::Greater;
        }
        if self.powers == other.powers {
            return Ordering::Equal;
        }
        let (own, others) = (self.surplus(other), other.surplus(self));
        let order = (own.0 * others.1).cmp(&(others.0 * own.1));
        if order.is_ne() {
            self.dial.too_coarse.set(true);
        }
        order
    }
}

impl PartialOrd for Clock<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Clock<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Clock<'_> {}
