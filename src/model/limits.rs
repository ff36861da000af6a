//! The largest instance. Every way of making one ends in `Instance::new`, which checks these.

use std::f64::consts::LOG10_2;

use super::Rational;

/// The most jobs in an instance.
pub const MAX_JOBS: usize = 1_000_000;

/// The most machines in an instance.
pub const MAX_MACHINES: usize = 100_000;

/// The most digits in the numerator or the denominator of a rate, a weight, a time or ε.
pub const MAX_DIGITS: usize = 100_000;

/// The most digits in all lists together, which is about the length of the longest exact total.
pub const MAX_TOTAL_DIGITS: usize = 25_000_000;

/// The length of the numerator or the denominator, whichever is longer. It errs low by less than
/// a bit, so whatever the parser allows is allowed here.
pub(super) fn digits(number: &Rational) -> f64 {
    (number.numer().bits().max(number.denom().bits()) - 1) as f64 * LOG10_2
}
