//! The proved bounds on the ratio.

use super::{Setting, Subject};
use crate::model::Rational;

impl Setting {
    /// Instances of this setting come as close to this ratio as one likes.
    pub(crate) fn lower_bound(&self) -> Rational {
        let families = self.subject.families().iter();
        let limits = families.filter_map(|&family| self.limit(family));
        limits.max().unwrap_or_else(Rational::one)
    }

    /// No instance of this setting has a larger ratio (Theorems 1 and 5).
    pub(crate) fn upper_bound(&self) -> Rational {
        let (m, n) = (self.machines, self.jobs);
        match self.subject {
            Subject::Paper => self.q().pow(n.saturating_sub(3).max(1) as u32),
            Subject::AsPrinted => {
                Rational::from(n - n.div_ceil(m) + 1) * self.q().pow(n as u32 - 2)
            }
        }
    }
}
