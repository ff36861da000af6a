//! Operations on `BigInt` that pass huge operands to dashu, which multiplies by FFT.

use dashu_int::UBig;
use num_bigint::{BigInt, BigUint};
use num_traits::One;

use super::gcd::gcd;

/// Below this size, converting costs more than dashu saves.
const HUGE_BITS: u64 = 1 << 15;

/// The magnitude.
pub(super) fn to_ubig(value: &BigInt) -> UBig {
    if let Ok(small) = u128::try_from(value.magnitude()) {
        return small.into();
    }
    let bytes: Vec<u8> = value.iter_u64_digits().flat_map(u64::to_le_bytes).collect();
    UBig::from_le_bytes(&bytes)
}

pub(super) fn to_bigint(value: &UBig) -> BigInt {
    match u128::try_from(value) {
        Ok(small) => small.into(),
        Err(_) => BigUint::from_bytes_le(&value.to_le_bytes()).into(),
    }
}

pub(super) fn multiply(left: &BigInt, right: &BigInt) -> BigInt {
    if left.bits().min(right.bits()) < HUGE_BITS {
        return left * right;
    }
    let product = to_bigint(&(to_ubig(left) * to_ubig(right)));
    if left.sign() == right.sign() {
        product
    } else {
        -product
    }
}

/// Two integers, not both zero, each divided by their greatest common divisor; and that divisor.
pub(super) fn cancel(left: &BigInt, right: &BigInt) -> (BigInt, BigInt, BigInt) {
    let divisor = if left.is_one() || right.is_one() {
        UBig::ONE
    } else {
        gcd(to_ubig(left), to_ubig(right))
    };
    if divisor == UBig::ONE {
        return (left.clone(), right.clone(), BigInt::one());
    }
    let divide = |value: &BigInt| {
        let quotient = to_bigint(&(to_ubig(value) / &divisor));
        BigInt::from_biguint(value.sign(), quotient.into_parts().1)
    };
    (divide(left), divide(right), to_bigint(&divisor))
}

pub(super) fn to_string(value: &BigInt) -> String {
    let sign = if *value < BigInt::ZERO { "-" } else { "" };
    format!("{sign}{}", to_ubig(value))
}
