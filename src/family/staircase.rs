//! The staircase, a family on which A_ε does as badly as it can.

use crate::model::{InstanceError, MAX_DIGITS, Rational};

/// 1+α is K, K, K(1+δ), …, K(1+δ)^(n−3) for a large K, and last the product of the first n−2.
/// On two machines all trims but two lose a factor 1+δ.
pub(crate) fn staircase(jobs: usize, delta: &Rational) -> Vec<Rational> {
    let step = Rational::one() + delta;
    let stair = |job: usize| Rational::from(1024) * step.pow(job.saturating_sub(1) as u32);
    let growths = (0..jobs - 1)
        .map(stair)
        .chain([(0..jobs.saturating_sub(2)).map(stair).product()]);
    growths.map(|growth| growth - Rational::one()).collect()
}

/// The last rate has about n²/2 factors 1+δ, so its size is checked before it is made.
pub(super) fn check_staircase(jobs: usize, delta: &Rational) -> Result<(), InstanceError> {
    let steps = (jobs as f64).powi(2) / 2.0;
    match steps * delta.denom().bits() as f64 * std::f64::consts::LOG10_2 > MAX_DIGITS as f64 {
        true => Err(InstanceError::RateTooLong(jobs - 1)),
        false => Ok(()),
    }
}
