//! Floating-point values, which settle all but the closest comparisons.
//!
//! With u = 2⁻⁵³, a factor, time or weight is converted with a relative error under 4u, and each
//! product and sum of numbers that are not negative adds u. A value of n jobs is thus off by about
//! (7n + m + 16)u at most, which is under 2⁻⁴⁴ for the n ≤ 36 that can be enumerated. Every number
//! is 0 or at least 1, so none underflows.

use std::ops::{Add, Mul};

use dashu_int::UBig;

use crate::model::Factor;

/// If one estimate exceeds another times this, so does its exact value.
pub(super) const MARGIN: f64 = 1.0 + 1.0 / (1u64 << 42) as f64;

/// A non-negative number with a 53-bit mantissa.
pub(super) trait Estimate:
    Copy + PartialOrd + Add<Output = Self> + Mul<Output = Self>
{
    const ZERO: Self;
    /// Only ever compared.
    const INFINITY: Self;

    /// `mantissa`·2^`exponent`, for a positive mantissa.
    fn new(mantissa: f64, exponent: i64) -> Self;

    fn of(factor: &Factor) -> Self {
        let (mantissa, exponent) = factor.estimate();
        Self::new(mantissa, exponent)
    }

    fn of_whole(number: &UBig) -> Self {
        match u32::try_from(number) {
            Ok(0) => Self::ZERO,
            Ok(short) => Self::new(short.into(), 0),
            Err(_) => Self::of(&Factor::whole(number)),
        }
    }

    fn greater(self, other: Self) -> Self {
        if other > self { other } else { self }
    }
}

impl Estimate for f64 {
    const ZERO: Self = 0.0;
    const INFINITY: Self = f64::INFINITY;

    fn new(mantissa: f64, exponent: i64) -> Self {
        mantissa * power_of_two(exponent)
    }
}

/// Exact, for exponents within the range of `f64`.
fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((exponent + 1023) as u64) << 52)
}

/// A float that cannot overflow. The mantissa is in [1, 2), so the derived order is the numeric one.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) struct WideFloat {
    exponent: i64,
    mantissa: f64,
}

impl Estimate for WideFloat {
    /// So small that adding it, or any multiple that occurs, changes nothing. Such multiples
    /// differ from each other, but all are far below 1.
    const ZERO: Self = Self {
        exponent: i64::MIN / 4,
        mantissa: 1.0,
    };
    const INFINITY: Self = Self {
        exponent: i64::MAX,
        mantissa: 1.0,
    };

    fn new(mantissa: f64, exponent: i64) -> Self {
        let excess = (mantissa.to_bits() >> 52) as i64 - 1023;
        Self {
            exponent: exponent + excess,
            mantissa: mantissa * power_of_two(-excess),
        }
    }
}

impl WideFloat {
    /// The mantissa at a higher exponent. Past 100 bits down it is lost in a sum whatever its size.
    fn aligned(self, exponent: i64) -> f64 {
        self.mantissa * power_of_two((self.exponent - exponent).max(-100))
    }
}

impl Add for WideFloat {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let exponent = self.exponent.max(other.exponent);
        Self::new(self.aligned(exponent) + other.aligned(exponent), exponent)
    }
}

impl Mul for WideFloat {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let exponent = self.exponent + other.exponent;
        Self::new(self.mantissa * other.mantissa, exponent)
    }
}
