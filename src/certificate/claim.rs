//! What every certificate claims, and the checks that need no proof.

use super::number::Number;
use super::{Rejection, format, general};
use crate::model::{ExtensionList, Instance, Objective, Rational, Schedule};

pub(super) struct Claim<'a> {
    instance: Stated<'a>,
    schedule: &'a [Vec<usize>],
    pub total: &'a Rational,
    /// `None` in the paper's problem, where it is the total.
    pub value: Option<&'a Rational>,
    pub lower_bound: &'a Rational,
    epsilon: Option<&'a Rational>,
}

/// An instance as a certificate states it, which may be no valid one.
struct Stated<'a> {
    machines: usize,
    t0: &'a Rational,
    rates: &'a [Rational],
    objective: Objective,
    weights: Option<&'a [Rational]>,
    base_times: Option<&'a [Rational]>,
    start_times: Option<&'a [Rational]>,
}

impl<'a> From<&'a format::Contents> for Claim<'a> {
    fn from(contents: &'a format::Contents) -> Self {
        Self {
            instance: Stated {
                machines: contents.machines,
                t0: &contents.t0,
                rates: &contents.rates,
                objective: Objective::TotalCompletion,
                weights: None,
                base_times: None,
                start_times: None,
            },
            schedule: &contents.schedule,
            total: &contents.total,
            value: None,
            lower_bound: &contents.lower_bound,
            epsilon: contents.epsilon.as_ref(),
        }
    }
}

impl<'a> From<&'a general::format::Contents> for Claim<'a> {
    fn from(contents: &'a general::format::Contents) -> Self {
        let instance = &contents.instance;
        Self {
            instance: Stated {
                machines: instance.machines(),
                t0: instance.t0(),
                rates: instance.rates(),
                objective: instance.objective(),
                weights: instance.weights(),
                base_times: instance.base_times(),
                start_times: instance.start_times(),
            },
            schedule: &contents.schedule,
            total: &contents.total,
            value: Some(&contents.value),
            lower_bound: &contents.lower_bound,
            epsilon: contents.epsilon.as_ref(),
        }
    }
}

impl Claim<'_> {
    /// Checks all but the proof of the lower bound.
    pub fn check(&self, instance: &Instance) -> Result<(), Rejection> {
        if let Some(difference) = self.instance.difference(instance) {
            let cause = format!("the certificate is for another instance, which has {difference}");
            return Err(Rejection::new("instance", cause));
        }
        let from_zero = |jobs: &Vec<usize>| jobs.iter().map(|job| job.wrapping_sub(1)).collect();
        let schedule = Schedule::new(instance, self.schedule.iter().map(from_zero).collect())
            .map_err(|cause| Rejection::new("schedule", cause))?;
        let another =
            |key| Rejection::new(key, format!("running the schedule gives another {key}"));
        if *self.total != schedule.total(instance) {
            return Err(another("total"));
        }
        let is_value = |value: &Rational| match instance.objective() {
            Objective::TotalCompletion => value == self.total,
            _ => *value == schedule.value(instance),
        };
        match self.value {
            Some(value) if is_value(value) => self.check_gap(value, "value"),
            Some(_) => Err(another("value")),
            None => self.check_gap(self.total, "total"),
        }
    }

    fn check_gap(&self, value: &Rational, key: &str) -> Result<(), Rejection> {
        if self.lower_bound > value {
            let cause = format!("it is above the {key}");
            return Err(Rejection::new("lower_bound", cause));
        }
        let Some(epsilon) = self.epsilon else {
            return Ok(());
        };
        let slack = Number::from_rational(&(epsilon + Rational::one()));
        if Number::from_rational(value) > &slack * &Number::from_rational(self.lower_bound) {
            let cause = format!("the {key} is not within 1+ε of the lower bound");
            return Err(Rejection::new("epsilon", cause));
        }
        Ok(())
    }
}

impl Stated<'_> {
    /// The first thing that this has and `given` has not.
    fn difference(&self, given: &Instance) -> Option<String> {
        if self.machines != given.machines() {
            return Some(format!("m = {}", self.machines));
        }
        if self.rates.len() != given.jobs() {
            return Some(format!("n = {}", self.rates.len()));
        }
        if self.objective != given.objective() {
            return Some(format!("the objective {}", self.objective));
        }
        if self.start_times.or(given.start_times()).is_none() && self.t0 != given.t0() {
            return Some("another t0".to_owned());
        }
        let mut rates = self.rates.iter().zip(given.rates());
        if let Some(job) = rates.position(|(own, given)| own != given) {
            return Some(format!("another rate for job {}", job + 1));
        }
        let (zero, one) = (&Rational::zero(), &Rational::one());
        let starts = [
            (self.start_times, self.t0),
            (given.start_times(), given.t0()),
        ];
        let base_times = [(self.base_times, zero), (given.base_times(), zero)];
        let weights = [(self.weights, one), (given.weights(), one)];
        list_difference(ExtensionList::StartTimes, starts)
            .or_else(|| list_difference(ExtensionList::BaseTimes, base_times))
            .or_else(|| list_difference(ExtensionList::Weights, weights))
    }
}

/// Each of the two `sides` is a list, and the number that fills it if it is absent.
fn list_difference(
    list: ExtensionList,
    sides: [(Option<&[Rational]>, &Rational); 2],
) -> Option<String> {
    let differs = |&at: &usize| {
        let [own, given] = sides.map(|(listed, all)| listed.map_or(all, |listed| &listed[at]));
        own != given
    };
    let at = (0..sides[0].0.or(sides[1].0)?.len()).find(differs)?;
    Some(format!("another {list} for {} {}", list.owner(), at + 1))
}
