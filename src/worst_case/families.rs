//! The families of bad instances that Theorems 2, 3 and 5 are about.

use std::iter::repeat_n;

use super::{Setting, Subject};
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
    /// The worst family known for `setting`. Its ratio nears the family's limit as `slack`, the θ
    /// of the theorems, falls from 1/2 to 0.
    pub(crate) fn worst_known(setting: &Setting, slack: &Rational) -> Self {
        match setting.subject {
            Subject::AsPrinted => Self::two_level(setting, slack),
            Subject::Paper if setting.machines == 2 && setting.jobs >= 4 => {
                Self::staircase(setting, slack)
            }
            Subject::Paper => Self::slow_jobs(setting, slack),
        }
    }

    /// Theorem 2: each layer swaps the job that runs alone for one q times as large.
    pub(super) fn staircase(setting: &Setting, slack: &Rational) -> Self {
        let (n, q) = (setting.jobs, setting.q());
        let base = Rational::from(2 * n) / slack;
        let mut factors = vec![base.clone()];
        factors.extend((0..n as u32 - 2).map(|stair| &base * q.pow(stair)));
        factors.push(factors[..n - 2].iter().product());
        Self::new("staircase", factors, q.pow(n as u32 - 3))
    }

    /// Theorem 3: trimming spreads the slow jobs evenly, and leaves no machine free for the last.
    pub(super) fn slow_jobs(setting: &Setting, slack: &Rational) -> Self {
        let (m, n, q) = (setting.machines, setting.jobs, setting.q());
        let limit = q.pow(((n - 1) / m) as u32);
        let mut factors = vec![q; n - 1];
        factors.push(Rational::from(2 * n) / slack);
        Self::new("slow-jobs", factors, limit)
    }

    /// Theorem 5: the printed objective counts the best schedule's largest clock `repeats` times.
    pub(super) fn two_level(setting: &Setting, slack: &Rational) -> Self {
        let (m, n) = (setting.machines, setting.jobs);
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
