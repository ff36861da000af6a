//! The checker's own exact numbers.

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul};

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{One, Zero};

use super::format::Dyadic;
use crate::model::Rational;

/// Twice the solver's precision, so that rounding here never loses what the solver found.
pub(super) const ROUNDED_BITS: i64 = 128;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Down,
    Up,
}

impl Side {
    pub fn opposite(self) -> Self {
        match self {
            Self::Down => Self::Up,
            Self::Up => Self::Down,
        }
    }
}

/// `numer / denom · 2^exponent`, not negative and never reduced: a gcd would cost more than it saves.
#[derive(Debug, Clone)]
pub(super) struct Number {
    numer: BigUint,
    denom: BigUint,
    exponent: i64,
}

impl Number {
    pub fn whole(value: usize) -> Self {
        Self::dyadic(value.into(), 0)
    }

    fn dyadic(numer: BigUint, exponent: i64) -> Self {
        Self {
            numer,
            denom: BigUint::one(),
            exponent,
        }
    }

    /// The magnitude of `value`.
    pub fn from_rational(value: &Rational) -> Self {
        Self {
            numer: value.numer().magnitude().clone(),
            denom: value.denom().magnitude().clone(),
            exponent: 0,
        }
    }

    pub fn is_zero(&self) -> bool {
        self.numer.is_zero()
    }

    /// Within 1 of the base-2 logarithm of a number above 0.
    fn scale(&self) -> i64 {
        self.numer.bits() as i64 - self.denom.bits() as i64 + self.exponent
    }

    /// Both numerators over [`Self::common_denom`] and the lower exponent.
    fn aligned(&self, other: &Self) -> (BigUint, BigUint, i64) {
        let exponent = self.exponent.min(other.exponent);
        let raise = |own: &Self, rest: &Self| {
            if rest.denom.is_one() || rest.denom == own.denom {
                &own.numer << (own.exponent - exponent)
            } else {
                (&own.numer * &rest.denom) << (own.exponent - exponent)
            }
        };
        (raise(self, other), raise(other, self), exponent)
    }

    fn common_denom(&self, other: &Self) -> BigUint {
        if self.denom == other.denom {
            return self.denom.clone();
        }
        &self.denom * &other.denom
    }

    /// The difference, unless it is negative.
    pub fn minus(&self, other: &Self) -> Option<Self> {
        if other.is_zero() {
            return Some(self.clone());
        }
        let (left, right, exponent) = self.aligned(other);
        (left >= right).then(|| Self {
            numer: left - right,
            denom: self.common_denom(other),
            exponent,
        })
    }

    /// The difference, or 0 if it is negative.
    pub fn excess_over(&self, other: &Self) -> Self {
        self.minus(other).unwrap_or_else(|| Self::whole(0))
    }

    /// How many times 2^`exponent` goes into this number, rounded as `side` says.
    pub fn in_units(&self, exponent: i64, side: Side) -> BigUint {
        let shift = self.exponent - exponent;
        let (shifted, cut) = if shift >= 0 {
            (&self.numer << shift, false)
        } else {
            let zeros = self.numer.trailing_zeros();
            let cut = zeros.is_some_and(|zeros| zeros < shift.unsigned_abs());
            (&self.numer >> -shift, cut)
        };
        let (units, rest) = if self.denom.is_one() {
            (shifted, BigUint::zero())
        } else {
            shifted.div_rem(&self.denom)
        };
        units + u32::from((cut || !rest.is_zero()) && side == Side::Up)
    }

    pub fn rounded_down(&self) -> Self {
        self.rounded(Side::Down)
    }

    pub fn rounded_up(&self) -> Self {
        self.rounded(Side::Up)
    }

    pub fn rounded(&self, side: Side) -> Self {
        if self.is_zero() {
            return Self::whole(0);
        }
        let exponent = self.scale() - ROUNDED_BITS - 1;
        if self.denom.is_one() && exponent <= self.exponent {
            return self.clone();
        }
        Self::dyadic(self.in_units(exponent, side), exponent)
    }

    /// Whether this number is above 0 and yet far below the last rounded bit of `other`.
    pub fn is_negligible_beside(&self, other: &Self) -> bool {
        !self.is_zero() && !other.is_zero() && other.scale() - self.scale() > 2 * ROUNDED_BITS
    }

    /// More than any number that is negligible beside this one.
    fn trifle(&self) -> Self {
        Self::dyadic(1u32.into(), self.scale() - 2 * ROUNDED_BITS)
    }

    /// The sum. A negligible term moves as `side` says, so it is short however far apart the two are.
    pub fn plus(&self, other: &Self, side: Side) -> Self {
        let apart = [(self, other), (other, self)]
            .into_iter()
            .find(|(small, large)| small.is_negligible_beside(large));
        match (apart, side) {
            (Some((_, large)), Side::Up) => large + &large.trifle(),
            (Some((_, large)), Side::Down) => large.clone(),
            (None, _) => self + other,
        }
    }

    /// The difference, or 0 if it is negative, and short in the same way as [`Self::plus`].
    pub fn less(&self, other: &Self, side: Side) -> Self {
        if self.is_zero() || self.is_negligible_beside(other) {
            return Self::whole(0);
        }
        match (other.is_negligible_beside(self), side) {
            (true, Side::Up) => self.clone(),
            (true, Side::Down) => self.excess_over(&self.trifle()),
            (false, _) => self.excess_over(other),
        }
    }

    /// Adds `term` to a rounded sum.
    pub fn accumulate(&mut self, term: &Self, side: Side) {
        *self = self.plus(term, side).rounded(side);
    }

    /// The sum rounded down, in a time that does not depend on how far apart the two are.
    pub fn plus_rounded_down(&self, other: &Self) -> Self {
        if (self.scale() - other.scale()).abs() > 2 * ROUNDED_BITS {
            return self.max(other).rounded_down();
        }
        (self + other).rounded_down()
    }

    /// This number to the power `degree`, with every product rounded as `side` says.
    pub fn power(&self, degree: u64, side: Side) -> Self {
        let Some(top) = degree.checked_ilog2() else {
            return Self::whole(1);
        };
        let base = self.rounded(side);
        (0..top).rev().fold(base.clone(), |power, bit| {
            let square = &power * &power;
            if degree >> bit & 1 == 1 {
                &square * &base
            } else {
                square
            }
            .rounded(side)
        })
    }

    /// The order of two numbers above 0, if their sizes and leading bits settle it.
    fn rough_order(&self, other: &Self) -> Option<Ordering> {
        let ahead = self.scale() - other.scale();
        if ahead.abs() >= 2 {
            return Some(ahead.cmp(&0));
        }
        let cross = |own: &Self, rest: &Self, doubled: bool| {
            (leading(&own.numer) * leading(&rest.denom)) << u8::from(doubled)
        };
        let (left, right) = (cross(self, other, ahead > 0), cross(other, self, ahead < 0));
        // Each is less than 2^66 below the product of the uncut factors.
        (left.abs_diff(right) >= 1 << 66).then(|| left.cmp(&right))
    }
}

/// `value`, which is above 0, shifted to 63 bits.
fn leading(value: &BigUint) -> u128 {
    let mut words = value.iter_u64_digits().rev().map(u128::from);
    let top = words.next().unwrap_or(1) << 64 | words.next().unwrap_or(0);
    top << top.leading_zeros() >> 65
}

impl From<&Dyadic> for Number {
    fn from(value: &Dyadic) -> Self {
        Self::dyadic(value.mantissa.clone(), value.exponent.into())
    }
}

impl From<&BigUint> for Number {
    fn from(value: &BigUint) -> Self {
        Self::dyadic(value.clone(), 0)
    }
}

impl Add for &Number {
    type Output = Number;

    fn add(self, other: Self) -> Number {
        if self.is_zero() || other.is_zero() {
            return self.max(other).clone();
        }
        let (left, right, exponent) = self.aligned(other);
        Number {
            numer: left + right,
            denom: self.common_denom(other),
            exponent,
        }
    }
}

impl Mul for &Number {
    type Output = Number;

    fn mul(self, other: Self) -> Number {
        Number {
            numer: &self.numer * &other.numer,
            denom: &self.denom * &other.denom,
            exponent: self.exponent + other.exponent,
        }
    }
}

impl Div for &Number {
    type Output = Number;

    fn div(self, other: Self) -> Number {
        Number {
            numer: &self.numer * &other.denom,
            denom: &self.denom * &other.numer,
            exponent: self.exponent - other.exponent,
        }
    }
}

impl Ord for Number {
    fn cmp(&self, other: &Self) -> Ordering {
        if self.is_zero() || other.is_zero() {
            return self.numer.cmp(&other.numer);
        }
        self.rough_order(other).unwrap_or_else(|| {
            let (left, right, _) = self.aligned(other);
            left.cmp(&right)
        })
    }
}

impl PartialOrd for Number {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Number {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Number {}
