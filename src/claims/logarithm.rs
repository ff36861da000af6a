//! Rational bounds on logarithms.
//!
//! A bound with a logarithm in it is confirmed only against a value below the logarithm, and refuted
//! only against a value above it, so neither verdict depends on rounding.

use num_bigint::BigInt;

use crate::model::Rational;

/// The exponent p with 2^p ≤ `value` < 2^(p+1), for `value` ≥ 1.
fn floor_log2(value: &Rational) -> u64 {
    (value.numer() / value.denom()).bits() - 1
}

/// At most log₂ `value`, for `value` ≥ 1: the logarithm is concave, so it lies above its chord
/// between two powers of 2.
pub(super) fn log2_from_below(value: &Rational) -> Rational {
    let whole = floor_log2(value);
    let mantissa = value / Rational::from(BigInt::from(1) << whole);
    Rational::from(whole) + mantissa - Rational::one()
}

/// Whether ln `value` < `limit` is certain, since a partial sum of e^limit already exceeds `value`.
pub(super) fn ln_is_certainly_below(value: &Rational, limit: &Rational) -> bool {
    const TERMS: usize = 16;
    !limit.is_negative() && *value < Rational::one() + exponential_terms(limit, TERMS)
}

/// x + x²/2! + … + x^terms/terms!.
pub(super) fn exponential_terms(x: &Rational, terms: usize) -> Rational {
    let horner = |rest, j| (Rational::one() + rest) * x / Rational::from(j);
    (1..=terms).rev().fold(Rational::zero(), horner)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_chord_is_exact_at_powers_of_two_and_below_elsewhere() {
        assert_eq!(log2_from_below(&1.into()), 0.into());
        assert_eq!(log2_from_below(&Rational::from(2).pow(900)), 900.into());
        for sevenths in 7..300 {
            let value = Rational::new(sevenths, 7);
            let log = log2_from_below(&value);
            let power = |exponent: &BigInt| u32::try_from(exponent).unwrap();
            assert!(Rational::from(2).pow(power(log.numer())) <= value.pow(power(log.denom())));
        }
    }

    #[test]
    fn the_natural_logarithm_is_never_underestimated() {
        // e⁵ = 148.41…
        assert!(ln_is_certainly_below(&148.into(), &5.into()));
        assert!(!ln_is_certainly_below(&149.into(), &5.into()));
        assert!(!ln_is_certainly_below(&1.into(), &0.into()));
        assert!(!ln_is_certainly_below(&1.into(), &(-40).into()));
    }
}
