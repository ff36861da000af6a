//! From the claim to a goal: the grain, the order, and the machines that count.

use num_traits::{One, Zero};

use super::format::{Contents, Grain};
use crate::certificate::Rejection;
use crate::certificate::number::{Number, Side};
use crate::model::{Instance, Job, Objective, Rational};

/// What a rule is about.
pub(super) struct Problem<'a> {
    /// In running order.
    pub jobs: Vec<Job<'a>>,
    /// Their positions in the instance, from 1.
    pub positions: &'a [usize],
    /// Ascending, and not empty.
    pub starts: Vec<&'a Rational>,
    /// u, the weight of each machine's last clock.
    pub load_weight: Rational,
    /// The cost that the rule must reach.
    pub goal: Number,
    /// For the makespan: B, before which no schedule may end.
    pub deadline: Option<Number>,
}

impl<'a> Problem<'a> {
    /// `None` if nothing is left to prove.
    pub fn new(contents: &'a Contents) -> Result<Option<Self>, Rejection> {
        let instance = &contents.instance;
        let load_weight = Rational::from(u32::from(!instance.objective().sums_completions()));
        let mut bound = &contents.lower_bound;
        if let Some(grain) = &contents.grain {
            check_grain(grain, instance, &load_weight, bound)
                .map_err(|cause| Rejection::new("grain", cause))?;
            bound = &grain.proved;
        }
        let jobs = ordered_jobs(instance, &contents.order)
            .map_err(|cause| Rejection::new("order", cause))?;
        let bound = Number::from_rational(bound);
        let deadline = (instance.objective() == Objective::Makespan).then(|| bound.clone());
        let mut starts: Vec<&Rational> = (0..instance.machines())
            .map(|machine| instance.start_time(machine))
            .collect();
        starts.sort_unstable();
        let mut goal = bound;
        if let Some(deadline) = &deadline {
            let in_time = starts.partition_point(|start| Number::from_rational(start) < *deadline);
            starts.truncate(in_time);
            goal = &goal * &Number::whole(in_time);
        }
        Ok((!goal.is_zero()).then_some(Self {
            jobs,
            positions: &contents.order,
            starts,
            load_weight,
            goal,
            deadline,
        }))
    }
}

pub(super) fn falls_short(rule: &str) -> String {
    format!("the {rule} proves less than the lower bound")
}

fn check_grain(
    grain: &Grain,
    instance: &Instance,
    load_weight: &Rational,
    lower_bound: &Rational,
) -> Result<(), String> {
    if grain.time.is_zero() || grain.weight.is_zero() {
        return Err("its time and its weight must be above 0".to_owned());
    }
    // Both are in lowest terms.
    let divides = |unit: &Rational, number: &Rational| {
        (number.numer() % unit.numer()).is_zero() && (unit.denom() % number.denom()).is_zero()
    };
    for (job, position) in (0..instance.jobs()).map(|job| instance.job(job)).zip(1..) {
        let (number, fault) = match job {
            _ if !job.rate.denom().is_one() => ("rate", "whole"),
            _ if !divides(&grain.time, job.base_time) => ("base time", "a multiple of its time"),
            _ if !divides(&grain.weight, job.weight) => ("weight", "a multiple of its weight"),
            _ => continue,
        };
        return Err(format!("the {number} of job {position} is not {fault}"));
    }
    let is_off = |&machine: &usize| !divides(&grain.time, instance.start_time(machine));
    if let Some(machine) = (0..instance.machines()).find(is_off) {
        return Err(format!(
            "the start time of machine {} is not a multiple of its time",
            machine + 1
        ));
    }
    if !divides(&grain.weight, load_weight) {
        return Err("1 is not a multiple of its weight".to_owned());
    }
    let unit = &Number::from_rational(&grain.time) * &Number::from_rational(&grain.weight);
    let units = (&Number::from_rational(&grain.proved) / &unit).in_units(0, Side::Up);
    if Number::from_rational(lower_bound) > &Number::from(&units) * &unit {
        return Err("what it proves, rounded up, is less than the lower bound".to_owned());
    }
    Ok(())
}

fn ordered_jobs<'a>(instance: &'a Instance, order: &[usize]) -> Result<Vec<Job<'a>>, String> {
    let mut seen = vec![false; instance.jobs()];
    let mut jobs: Vec<Job> = Vec::new();
    let mut last_key = Rational::zero();
    for (at, &position) in order.iter().enumerate() {
        match seen.get_mut(position.wrapping_sub(1)) {
            None => return Err(format!("job {position} is not in the instance")),
            Some(true) => return Err(format!("job {position} is listed twice")),
            Some(seen) => *seen = true,
        }
        let job = instance.job(position - 1);
        let key = job.order_key();
        if key < last_key || jobs.last().is_some_and(|last| !last.may_precede(&job)) {
            let last = order[at - 1];
            return Err(format!("job {last} may not precede job {position}"));
        }
        jobs.push(job);
        last_key = key;
    }
    Ok(jobs)
}
