//! How far apart the values of a run can lie.

use super::{Instance, Rational};

impl Instance {
    /// The largest factor 1+α.
    pub(crate) fn greatest_factor(&self) -> Rational {
        self.rates().iter().max().expect("there is a job") + Rational::one()
    }

    /// `value_range` of proofs/variants/Algorithm.v, over the n-th power of the greatest factor.
    pub(crate) fn range_without_growth(&self) -> Rational {
        let (jobs, machines, one) = (self.jobs(), self.machines(), Rational::one());
        let starts = (0..machines).map(|machine| self.start_time(machine));
        let times = spread(starts.chain(self.base_times().unwrap_or_default()));
        let weights = spread(self.weights().unwrap_or_default().iter().chain([&one]));
        times * weights * Rational::from(machines + jobs) * Rational::from(jobs + 1)
    }
}

/// The largest of `numbers` over the least positive one.
fn spread<'a>(numbers: impl Iterator<Item = &'a Rational> + Clone) -> Rational {
    let positive = numbers.filter(|number| !number.is_zero());
    let ends = positive.clone().max().zip(positive.min());
    ends.map_or_else(Rational::one, |(largest, least)| largest / least)
}
