//! The checker's own exact numbers.

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul};

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{One, Zero};

use super::format::Dyadic;
use crate::model::Rational;

/// Twice the solver's precision, so that rounding here never loses what the solver found.
const ROUNDED_BITS: i64 = 128;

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

    /// Both numerators over the product of the denominators and the lower exponent.
    fn aligned(&self, other: &Self) -> (BigUint, BigUint, i64) {
        let exponent = self.exponent.min(other.exponent);
        let raise =
            |own: &Self, rest: &Self| (&own.numer * &rest.denom) << (own.exponent - exponent);
        (raise(self, other), raise(other, self), exponent)
    }

    /// The difference, unless it is negative.
    pub fn minus(&self, other: &Self) -> Option<Self> {
        let (left, right, exponent) = self.aligned(other);
        (left >= right).then(|| Self {
            numer: left - right,
            denom: &self.denom * &other.denom,
            exponent,
        })
    }

    pub fn rounded_down(&self) -> Self {
        self.rounded(Integer::div_floor)
    }

    pub fn rounded_up(&self) -> Self {
        self.rounded(Integer::div_ceil)
    }

    fn rounded(&self, divide: fn(&BigUint, &BigUint) -> BigUint) -> Self {
        if self.is_zero() {
            return Self::whole(0);
        }
        let shift = ROUNDED_BITS + 1 - (self.scale() - self.exponent);
        let numer = divide(
            &(&self.numer << shift.max(0)),
            &(&self.denom << (-shift).max(0)),
        );
        Self::dyadic(numer, self.exponent - shift)
    }

    /// The sum rounded down, in a time that does not depend on how far apart the two are.
    pub fn plus_rounded_down(&self, other: &Self) -> Self {
        if (self.scale() - other.scale()).abs() > 2 * ROUNDED_BITS {
            return self.max(other).rounded_down();
        }
        (self + other).rounded_down()
    }

    /// At least this number to the power `degree`, which is not 0.
    pub fn power_rounded_up(&self, degree: usize) -> Self {
        let base = self.rounded_up();
        (0..degree.ilog2()).rev().fold(base.clone(), |power, bit| {
            let square = &power * &power;
            if degree >> bit & 1 == 1 {
                &square * &base
            } else {
                square
            }
            .rounded_up()
        })
    }
}

impl From<&Dyadic> for Number {
    fn from(value: &Dyadic) -> Self {
        Self::dyadic(value.mantissa.clone(), value.exponent.into())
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
            denom: &self.denom * &other.denom,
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
        if (self.scale() - other.scale()).abs() >= 2 {
            return self.scale().cmp(&other.scale());
        }
        let (left, right, _) = self.aligned(other);
        left.cmp(&right)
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
