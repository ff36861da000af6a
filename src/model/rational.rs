//! Exact rational numbers.

use std::cmp::Ordering;
use std::fmt;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::integer::{self, cancel, multiply};

/// An exact fraction in lowest terms.
///
/// This is a [`BigRational`] that compares by cross-multiplying, because the comparison of
/// `BigRational` itself recurses and overflows the stack on close, huge fractions.
///
/// ```
/// use ptct::Rational;
/// let sum = "0.1".parse::<Rational>()? + "2/5".parse::<Rational>()?;
/// assert_eq!(sum.to_string(), "1/2");
/// # Ok::<(), ptct::NumberError>(())
/// ```
#[derive(Clone)]
pub struct Rational(BigRational);

impl Rational {
    /// The fraction `numer / denom`.
    ///
    /// # Panics
    /// If `denom` is zero.
    pub fn new(numer: impl Into<BigInt>, denom: impl Into<BigInt>) -> Self {
        let (numer, denom) = (numer.into(), denom.into());
        assert!(!denom.is_zero(), "a fraction needs a non-zero denominator");
        let (numer, denom, _) = cancel(&numer, &denom);
        Self::reduced(numer, denom)
    }

    /// The fraction of two integers with no common factor.
    pub(super) fn reduced(numer: BigInt, denom: BigInt) -> Self {
        Self(if denom.is_negative() {
            BigRational::new_raw(-numer, -denom)
        } else {
            BigRational::new_raw(numer, denom)
        })
    }

    /// The number 0.
    pub fn zero() -> Self {
        Self(BigRational::zero())
    }

    /// The number 1.
    pub fn one() -> Self {
        Self(BigRational::one())
    }

    /// The numerator, which carries the sign.
    pub fn numer(&self) -> &BigInt {
        self.0.numer()
    }

    /// The denominator, which is positive.
    pub fn denom(&self) -> &BigInt {
        self.0.denom()
    }

    /// Whether this is 0.
    pub fn is_zero(&self) -> bool {
        self.numer().is_zero()
    }

    /// Whether this is below 0.
    pub fn is_negative(&self) -> bool {
        self.numer().is_negative()
    }

    /// This value over an optimum, or over a bound on one. 0 over 0 is 1, and more over 0 has no ratio.
    pub(crate) fn ratio_to(&self, best: &Self) -> Option<Self> {
        match best.is_zero() {
            true => self.is_zero().then(Self::one),
            false => Some(self / best),
        }
    }

    /// This number raised to a power.
    pub fn pow(&self, exponent: u32) -> Self {
        Self(BigRational::new_raw(
            self.numer().pow(exponent),
            self.denom().pow(exponent),
        ))
    }

    /// The nearest `f64`: 0 or infinite outside its range. For display and guidance only.
    pub fn to_f64(&self) -> f64 {
        self.0.to_f64().unwrap_or(f64::NAN)
    }

    /// An estimate of log₂ of the magnitude, finite at any size except for 0.
    pub fn log2(&self) -> f64 {
        let log2 = |value: &BigInt| {
            let dropped = value.bits().saturating_sub(64);
            (value.magnitude() >> dropped)
                .to_f64()
                .unwrap_or(f64::NAN)
                .log2()
                + dropped as f64
        };
        log2(self.numer()) - log2(self.denom())
    }

    /// Bits in the numerator and the denominator together.
    pub fn bits(&self) -> u64 {
        self.numer().bits() + self.denom().bits()
    }
}

impl Ord for Rational {
    fn cmp(&self, other: &Self) -> Ordering {
        if self.denom() == other.denom() {
            return self.numer().cmp(other.numer());
        }
        multiply(self.numer(), other.denom()).cmp(&multiply(other.numer(), self.denom()))
    }
}

impl PartialOrd for Rational {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Rational {
    fn eq(&self, other: &Self) -> bool {
        self.numer() == other.numer() && self.denom() == other.denom()
    }
}

impl Eq for Rational {}

macro_rules! from_integer {
    ($($integer:ty),*) => {$(
        impl From<$integer> for Rational {
            fn from(value: $integer) -> Self {
                Self(BigRational::from_integer(value.into()))
            }
        }
    )*};
}

from_integer!(i32, i64, u32, u64, u128, usize, BigInt);

impl From<Rational> for BigRational {
    fn from(value: Rational) -> Self {
        value.0
    }
}

/// `26` or `5771/500`.
impl fmt::Display for Rational {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = integer::to_string(self.numer());
        if !self.denom().is_one() {
            text.extend(["/", &integer::to_string(self.denom())]);
        }
        let magnitude = text.trim_start_matches('-');
        formatter.pad_integral(!self.is_negative(), "", magnitude)
    }
}

impl fmt::Debug for Rational {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

/// Written as a string, so that no reader turns it into a float.
impl serde::Serialize for Rational {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> serde::Deserialize<'de> for Rational {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?
            .parse()
            .map_err(serde::de::Error::custom)
    }
}
