//! A schedule's times as logarithms, since the times themselves can be past any float.

use std::f64::consts::LN_2;

use crate::model::{Instance, Rational};

/// Tells each time t as ln(t / `unit`), and so 0 as −∞.
pub(super) struct Clock<'a> {
    instance: &'a Instance,
    /// No time lies between 0 and this. It is t0, unless that is 0.
    pub(super) unit: &'a Rational,
}

impl<'a> Clock<'a> {
    pub(super) fn new(instance: &'a Instance) -> Self {
        let first_steps = || {
            let lists = [instance.start_times(), instance.base_times()];
            let times = lists.into_iter().flatten().flatten();
            times.filter(|time| !time.is_zero()).min()
        };
        let t0 = Some(instance.t0()).filter(|t0| !t0.is_zero());
        let unit = t0
            .or_else(first_steps)
            .expect("t0 is 0 only with a base time");
        Self { instance, unit }
    }

    /// The machine's start, and the end of each of its `jobs`.
    pub(super) fn times(&self, machine: usize, jobs: &[usize]) -> impl Iterator<Item = f64> {
        let start = match self.instance.start_time(machine) {
            start if start.is_zero() => f64::NEG_INFINITY,
            _ if self.instance.start_times().is_none() => 0.0,
            start => ln_1p(&((start - self.unit) / self.unit)),
        };
        let log_unit = self.unit.log2();
        let ends = jobs.iter().scan(start, move |clock, &job| {
            let job = self.instance.job(job);
            *clock += ln_1p(job.rate);
            if !job.base_time.is_zero() {
                *clock = ln_of_sum(*clock, (job.base_time.log2() - log_unit) * LN_2);
            }
            Some(*clock)
        });
        [start].into_iter().chain(ends)
    }

    /// The logarithm of the factor by which deterioration alone multiplies the machine's clock.
    pub(super) fn growth(&self, machine: usize, jobs: &[usize]) -> f64 {
        let started = jobs.iter().zip(self.times(machine, jobs));
        let after_zero = started.filter(|(_, start)| start.is_finite());
        after_zero
            .map(|(&job, _)| ln_1p(&self.instance.rates()[job]))
            .sum()
    }
}

fn ln_1p(number: &Rational) -> f64 {
    match number.to_f64() {
        number if number.is_finite() => number.ln_1p(),
        _ => number.log2() * LN_2,
    }
}

/// ln(eᵃ + eᵇ), for a finite `b`.
fn ln_of_sum(a: f64, b: f64) -> f64 {
    a.max(b) + (-(a - b).abs()).exp().ln_1p()
}
