//! Non-negative binary fractions whose every operation rounds down.
//!
//! A sum or product of lower bounds is then itself an exact lower bound, with no error analysis.
//! The exponent has 64 bits, since totals reach far beyond the range of `f64`.

use std::iter::Sum;
use std::ops::{Add, Div, Mul, Sub};

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use crate::model::Rational;

/// `mantissa · 2^exponent`, with the top bit of the mantissa set unless the value is 0.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Float {
    exponent: i64,
    mantissa: u64,
}

impl Float {
    pub const ZERO: Self = Self {
        exponent: i64::MIN / 4,
        mantissa: 0,
    };
    pub const ONE: Self = Self {
        exponent: -63,
        mantissa: 1 << 63,
    };

    /// The top 64 bits of `wide · 2^exponent`.
    #[inline]
    fn truncate(wide: u128, exponent: i64) -> Self {
        if wide == 0 {
            return Self::ZERO;
        }
        let zeros = wide.leading_zeros();
        Self {
            mantissa: ((wide << zeros) >> 64) as u64,
            exponent: exponent + 64 - i64::from(zeros),
        }
    }

    pub fn from_count(count: usize) -> Self {
        Self::truncate(count as u128, 0)
    }

    /// `numer / denom`, rounded down.
    pub fn from_ratio(numer: &BigUint, denom: &BigUint) -> Self {
        if let (Some(numer), Some(denom)) = (numer.to_u64(), denom.to_u64()) {
            return Self::truncate(numer.into(), 0) / Self::truncate(denom.into(), 0);
        }
        let shift = 66 + denom.bits() as i64 - numer.bits() as i64;
        let scaled = if shift >= 0 {
            numer << shift
        } else {
            numer >> -shift
        };
        let quotient = (scaled / denom).to_u128();
        Self::truncate(quotient.expect("the shift leaves 67 bits at most"), -shift)
    }

    /// The magnitude of `value`, rounded down.
    pub fn from_rational(value: &Rational) -> Self {
        Self::from_ratio(value.numer().magnitude(), value.denom().magnitude())
    }

    /// The same number, or 0 for one that is negative or not finite.
    pub fn from_f64(value: f64) -> Self {
        if !value.is_normal() || value < 0.0 {
            return Self::ZERO;
        }
        let bits = value.to_bits();
        Self {
            mantissa: bits << 11 | 1 << 63,
            exponent: (bits >> 52) as i64 - 1023 - 63,
        }
    }

    /// The exact value as `(mantissa, exponent)`, without trailing zero bits.
    pub fn parts(self) -> (u64, i64) {
        match self.mantissa.trailing_zeros() {
            64 => (0, 0),
            zeros => (self.mantissa >> zeros, self.exponent + i64::from(zeros)),
        }
    }

    /// The exact value as `(numerator, denominator)`.
    pub fn to_ratio(self) -> (BigUint, BigUint) {
        let (mantissa, exponent) = self.parts();
        (
            BigUint::from(mantissa) << exponent.max(0),
            BigUint::from(1u8) << (-exponent).max(0),
        )
    }

    pub fn to_rational(self) -> Rational {
        let (numer, denom) = self.to_ratio();
        Rational::new(numer, denom)
    }

    /// An estimate, 0 or infinite outside the range of `f64`.
    pub fn to_f64(self) -> f64 {
        let biased = (self.exponent + 63 + 1023).clamp(0, 2047) as u64;
        self.leading() * f64::from_bits(biased << 52)
    }

    /// An estimate of the base-2 logarithm.
    pub fn log2(self) -> f64 {
        self.leading().log2() + (self.exponent + 63) as f64
    }

    /// An estimate of `self / other`.
    pub fn ratio(self, other: Self) -> f64 {
        if other == Self::ZERO {
            return f64::MAX;
        }
        (self / other).to_f64()
    }

    /// An estimate of this number, at most `larger`, over the power of two that leads `larger`.
    #[inline]
    pub fn scaled_like(self, larger: Self) -> f64 {
        let biased = (self.exponent - larger.exponent + 1023).max(1) as u64;
        f64::from_bits(biased << 52 | self.mantissa << 1 >> 12)
    }

    /// When `count` jobs of this factor end, from time 1, and their total.
    pub fn repeated(self, count: u64) -> (Self, Self) {
        let (mut clock, mut total) = (Self::ONE, Self::ZERO);
        for bit in (0..u64::BITS - count.leading_zeros()).rev() {
            (clock, total) = (clock * clock, total + clock * total);
            if count >> bit & 1 == 1 {
                clock = clock * self;
                total = total + clock;
            }
        }
        (clock, total)
    }

    /// An estimate of `2^power`.
    pub fn exp2(power: f64) -> Self {
        let whole = power.floor();
        Self::from_f64((power - whole).exp2()).times_power_of_two(whole as i64)
    }

    /// The mantissa as a number from 1 to 2.
    fn leading(self) -> f64 {
        (self.mantissa >> 11) as f64 / (1u64 << 52) as f64
    }

    pub fn times_power_of_two(self, power: i64) -> Self {
        Self::truncate(self.mantissa.into(), self.exponent + power)
    }

    /// The next number above. Applied to the result of one operation, it gives an upper bound.
    #[inline]
    pub fn up(self) -> Self {
        match self.mantissa {
            0 => self,
            u64::MAX => Self {
                mantissa: 1 << 63,
                exponent: self.exponent + 1,
            },
            mantissa => Self {
                mantissa: mantissa + 1,
                ..self
            },
        }
    }

    /// Rounds down to `bits` significant bits, from 1 to 64.
    pub fn keep_bits(self, bits: u32) -> Self {
        Self {
            mantissa: self.mantissa & (u64::MAX << (64 - bits)),
            ..self
        }
    }

    /// A number whose `degree`-th power is at most this one, about 2⁻⁵⁰ below the true root.
    pub fn root(self, degree: usize) -> Self {
        if degree == 1 || self == Self::ZERO {
            return self;
        }
        let (scale, degree_i64) = (self.exponent + 63, degree as i64);
        let remainder = scale.rem_euclid(degree_i64) as f64 + self.leading().log2();
        let mut guess = (remainder / degree as f64).exp2();
        loop {
            guess *= 1.0 - 2.0 * f64::EPSILON;
            let root = Self::from_f64(guess).times_power_of_two(scale.div_euclid(degree_i64));
            if root.power_up(degree as u64) <= self {
                return root;
            }
        }
    }

    /// At least this number to the power `degree`.
    pub fn power_up(self, degree: u64) -> Self {
        if degree == 0 {
            return Self::ONE;
        }
        (0..degree.ilog2()).rev().fold(self, |power, bit| {
            let square = (power * power).up();
            if degree >> bit & 1 == 1 {
                (square * self).up()
            } else {
                square
            }
        })
    }
}

impl Add for Float {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let (large, small) = if self.exponent >= other.exponent {
            (self, other)
        } else {
            (other, self)
        };
        let gap = large.exponent - small.exponent;
        let aligned = if gap < 64 { small.mantissa >> gap } else { 0 };
        let (sum, carried) = large.mantissa.overflowing_add(aligned);
        Self {
            mantissa: if carried { sum >> 1 | 1 << 63 } else { sum },
            exponent: large.exponent + i64::from(carried),
        }
    }
}

/// The difference, or 0 where it would be negative.
impl Sub for Float {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        if self <= other {
            return Self::ZERO;
        }
        let gap = (self.exponent - other.exponent).min(127) as u32;
        let wide = u128::from(other.mantissa) << 64;
        let rounded_up = (wide >> gap) + u128::from(wide >> gap << gap != wide);
        Self::truncate(
            (u128::from(self.mantissa) << 64) - rounded_up,
            self.exponent - 64,
        )
    }
}

impl Mul for Float {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        let wide = u128::from(self.mantissa) * u128::from(other.mantissa);
        let (high, exponent) = ((wide >> 64) as u64, self.exponent + other.exponent + 64);
        match high {
            0 => Self::ZERO,
            _ if high >> 63 == 1 => Self {
                mantissa: high,
                exponent,
            },
            _ => Self {
                mantissa: (wide >> 63) as u64,
                exponent: exponent - 1,
            },
        }
    }
}

impl Div for Float {
    type Output = Self;

    #[inline]
    fn div(self, other: Self) -> Self {
        let shift = if self.mantissa >= other.mantissa {
            63
        } else {
            64
        };
        let quotient = (u128::from(self.mantissa) << shift) / u128::from(other.mantissa);
        Self::truncate(quotient, self.exponent - other.exponent - shift)
    }
}

impl Sum for Float {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, Add::add)
    }
}

#[cfg(test)]
mod tests {
    use rand_chacha::ChaCha8Rng;
    use rand_chacha::rand_core::{Rng, SeedableRng};

    use super::*;

    /// Zero, and mantissas at the edges and at random, from equal exponents to far apart.
    fn samples() -> Vec<Float> {
        let mut random = ChaCha8Rng::seed_from_u64(1);
        let mut samples = vec![Float::ZERO];
        for exponent in [-200, -128, -127, -65, -64, -63, -62, -1, 0, 1, 2000] {
            let edges = [
                1 << 63,
                (1 << 63) + 1,
                u64::MAX,
                random.next_u64() | 1 << 63,
            ];
            samples.extend(edges.map(|mantissa| Float { exponent, mantissa }));
        }
        samples
    }

    #[track_caller]
    fn assert_floor(result: Float, exact: Rational) {
        let enclosed = result.to_rational() <= exact && exact < result.up().to_rational();
        assert!(
            enclosed || exact.is_zero() && result == Float::ZERO,
            "{result:?} for {exact}"
        );
    }

    #[test]
    fn every_operation_gives_the_largest_float_not_above_the_exact_result() {
        for left in samples() {
            for right in samples() {
                let (a, b) = (left.to_rational(), right.to_rational());
                assert_eq!(left.cmp(&right), a.cmp(&b));
                assert_floor(left + right, &a + &b);
                assert_floor(left - right, (&a - &b).max(Rational::zero()));
                assert_floor(left * right, &a * &b);
                if !b.is_zero() {
                    assert_floor(left / right, &a / &b);
                    assert_floor(Float::from_rational(&(&a / &b)), &a / &b);
                }
            }
        }
    }

    #[test]
    fn a_root_is_never_too_large_and_nearly_exact() {
        let a_little_more = Rational::one() + Rational::new(1, 1u64 << 48);
        for value in samples() {
            for degree in [1, 2, 3, 7, 50] {
                let root = value.root(degree as usize).to_rational();
                assert!(root.pow(degree) <= value.to_rational());
                assert!((root * &a_little_more).pow(degree) >= value.to_rational());
            }
        }
    }
}
