//! The width of A_ε's parts, which families and records are also stated in.

use super::Rational;

/// δ = ε/(2(n+1)), where ε above 1 counts as 1.
pub(crate) fn delta(epsilon: &Rational, jobs: usize) -> Rational {
    epsilon.min(&Rational::one()) / Rational::from(2 * (jobs + 1))
}

/// The ε of a run for which neither the user nor a file gives one.
pub(crate) fn default_epsilon() -> Rational {
    Rational::new(1, 100)
}
