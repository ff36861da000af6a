//! The factor 1+α by which a job multiplies its machine's clock.

use dashu_int::{UBig, ops::BitTest};
use num_bigint::BigInt;

use super::Rational;

/// 1+α in lowest terms, as two integers, for algorithms that keep a common denominator.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Factor {
    pub numer: UBig,
    pub denom: UBig,
}

impl Factor {
    /// 1 + `rate`, for a rate of at least 0.
    pub fn one_plus(rate: &Rational) -> Self {
        let convert = |value: &BigInt| match u64::try_from(value) {
            Ok(small) => UBig::from(small),
            Err(_) => UBig::from_le_bytes(&value.magnitude().to_bytes_le()),
        };
        let denom = convert(rate.denom());
        Self {
            numer: convert(rate.numer()) + &denom,
            denom,
        }
    }

    /// A positive whole number.
    pub fn whole(number: &UBig) -> Self {
        Self {
            numer: number.clone(),
            denom: UBig::ONE,
        }
    }

    pub fn is_one(&self) -> bool {
        self.numer == self.denom
    }

    /// The factor is below 2 to this power.
    #[inline]
    pub fn bits(&self) -> u64 {
        (self.numer.bit_len() - self.denom.bit_len() + 1) as u64
    }

    /// A mantissa between 1/2 and 2 and an exponent of 2, with a relative error under 2⁻⁵¹.
    pub fn estimate(&self) -> (f64, i64) {
        let leading = |value: &UBig| {
            let top = u64::try_from(value >> value.bit_len().saturating_sub(64));
            let top = top.expect("64 bits are left");
            (top << top.leading_zeros()) as f64
        };
        let mantissa = leading(&self.numer) / leading(&self.denom);
        (mantissa, self.bits() as i64 - 1)
    }
}
