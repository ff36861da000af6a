//! One job of any variant.

use super::Rational;

/// A job that takes `base_time + rate·s` if started at s.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Job<'a> {
    pub rate: &'a Rational,
    pub base_time: &'a Rational,
    /// The factor with which its completion time enters the objective's sum: 1 in the total
    /// completion time, and 0 in the makespan and the total load.
    pub weight: &'a Rational,
}

impl Job<'_> {
    pub fn duration(&self, start: &Rational) -> Rational {
        self.base_time + self.rate * start
    }

    pub fn completion(&self, start: &Rational) -> Rational {
        start + self.duration(start)
    }

    /// What the job's own term grows by if it starts one unit later.
    pub fn delay_cost(&self) -> Rational {
        self.weight * (self.rate + Rational::one())
    }
}
