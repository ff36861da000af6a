//! The families of bad instances that Theorems 2, 3, 4 and 6 of docs/worst-case.md are about.
//!
//! Each has `n` jobs for `m` machines and q = 1+δ, and nears its limit as `slack`, the θ of the
//! theorems, falls from 1/2 to 0.

use std::iter::repeat_n;

use super::decoys::Decoys;
use crate::model::{InstanceError, Rational};

/// A family whose ratio is proved.
#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Construction {
    /// Against `paper`, for m = 2 and n ≥ 4
    Staircase,
    /// Against `paper`, for any size
    SlowJobs,
    /// Against `paper`, for m ≥ 3 and n ≥ m+9; a run keeps most of the mⁿ vectors
    Decoys,
    /// Against `as-printed`, for any size
    TwoLevel,
}

impl Construction {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Staircase => "staircase",
            Self::SlowJobs => "slow-jobs",
            Self::Decoys => "decoys",
            Self::TwoLevel => "two-level",
        }
    }

    /// The ratio that the family approaches, if it has members with these 2 ≤ m < n.
    pub(crate) fn limit(self, m: usize, n: usize, q: &Rational) -> Option<Rational> {
        match self {
            Self::Staircase => (m == 2 && n >= 4).then(|| q.pow(n as u32 - 3)),
            Self::SlowJobs => Some(q.pow(((n - 1) / m) as u32)),
            Self::Decoys => Decoys::new(m, n).map(|decoys| q.pow(decoys.steps - 1)),
            Self::TwoLevel => Some(Rational::from(n - (n - 1).div_ceil(m))),
        }
    }

    /// The rates of a member, for a size that has a [`limit`](Self::limit).
    pub(crate) fn rates(
        self,
        m: usize,
        n: usize,
        q: &Rational,
        slack: &Rational,
    ) -> Result<Vec<Rational>, InstanceError> {
        let factors = match self {
            Self::Staircase => staircase(n, q, slack),
            Self::SlowJobs => slow_jobs(n, q, slack),
            Self::Decoys => Decoys::new(m, n)
                .expect("this size has a limit")
                .factors(q, slack)?,
            Self::TwoLevel => two_level(m, n, slack),
        };
        let rates = factors.into_iter().map(|factor| factor - Rational::one());
        Ok(rates.collect())
    }
}

/// Theorem 2: each layer swaps the job that runs alone for one q times as large.
fn staircase(n: usize, q: &Rational, slack: &Rational) -> Vec<Rational> {
    let base = Rational::from(2 * n) / slack;
    let mut factors = vec![base.clone()];
    factors.extend((0..n as u32 - 2).map(|stair| &base * q.pow(stair)));
    factors.push(factors[..n - 2].iter().product());
    factors
}

/// Theorem 3: trimming spreads the slow jobs evenly, and leaves no machine free for the last.
fn slow_jobs(n: usize, q: &Rational, slack: &Rational) -> Vec<Rational> {
    let mut factors = vec![q.clone(); n - 1];
    factors.push(Rational::from(2 * n) / slack);
    factors
}

/// Theorem 6: the printed objective counts the best schedule's largest clock `repeats` times.
fn two_level(m: usize, n: usize, slack: &Rational) -> Vec<Rational> {
    let share = (n - 1).div_ceil(m);
    let (repeats, doubles) = (n - share, m * share + 1 - n);
    let low = Rational::from(m * n) * Rational::from(repeats).pow(repeats as u32) / slack;
    let high = &low * (Rational::from(repeats) - slack);
    let double = &high * &low;
    repeat_n(low, share + 1)
        .chain(repeat_n(high, repeats - 1 - doubles))
        .chain(repeat_n(double, doubles))
        .collect()
}
