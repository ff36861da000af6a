//! The proved upper bounds on the ratio.

use super::{Setting, Subject};
use crate::model::Rational;

impl Setting {
    /// No instance of this setting has a larger ratio (Theorems 1 and 4).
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
