//! The families of bad instances that Theorems 2, 3 and 5 of docs/worst-case.md are about.
//!
//! Each has `n` jobs for `m` machines and q = 1+δ, and nears its limit as `slack`, the θ of the
//! theorems, falls from 1/2 to 0.

use std::iter::repeat_n;

use crate::model::Rational;

/// A member of a family.
#[derive(Debug, Clone)]
pub(crate) struct Construction {
    pub family: &'static str,
    pub rates: Vec<Rational>,
    /// The ratio comes as close to this as one likes, for a small enough slack.
    pub limit: Rational,
}

impl Construction {
    /// Theorem 2: each layer swaps the job that runs alone for one q times as large.
    pub(crate) fn staircase(n: usize, q: &Rational, slack: &Rational) -> Self {
        let base = Rational::from(2 * n) / slack;
        let mut factors = vec![base.clone()];
        factors.extend((0..n as u32 - 2).map(|stair| &base * q.pow(stair)));
        factors.push(factors[..n - 2].iter().product());
        Self::new("staircase", factors, q.pow(n as u32 - 3))
    }

    /// Theorem 3: trimming spreads the slow jobs evenly, and leaves no machine free for the last.
    pub(crate) fn slow_jobs(m: usize, n: usize, q: &Rational, slack: &Rational) -> Self {
        let limit = q.pow(((n - 1) / m) as u32);
        let mut factors = vec![q.clone(); n - 1];
        factors.push(Rational::from(2 * n) / slack);
        Self::new("slow-jobs", factors, limit)
    }

    /// Theorem 5: the printed objective counts the best schedule's largest clock `repeats` times.
    pub(crate) fn two_level(m: usize, n: usize, slack: &Rational) -> Self {
        let low_jobs = (n - 1) / m + 1;
        let high_jobs = (m - 1) * (low_jobs - 1);
        let repeats = Rational::from(high_jobs + 1);
        let low = Rational::from(m * n) * repeats.pow(high_jobs as u32 + 1) / slack;
        let high = &low * (&repeats - slack);
        let factors = repeat_n(Rational::one(), (n - 1) % m)
            .chain(repeat_n(low, low_jobs))
            .chain(repeat_n(high, high_jobs));
        Self::new("two-level", factors.collect(), repeats)
    }

    fn new(family: &'static str, factors: Vec<Rational>, limit: Rational) -> Self {
        let rates = factors.into_iter().map(|factor| factor - Rational::one());
        Self {
            family,
            rates: rates.collect(),
            limit,
        }
    }
}
