//! Quick schedules with no guarantee: the baselines of studies, and what a stopped run falls back on.

mod clock;
mod history;

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

use crate::budget::{Budget, StopReason};
use crate::model::{Instance, Rational, Schedule};
use crate::outcome::{Outcome, Status};
use clock::{Clock, Dial};
use history::Effect;

/// Whether list scheduling takes the smallest jobs first, or the largest.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Direction {
    Ascending,
    Descending,
}

/// The order in which the jobs are handed out, and that in which each machine then runs its own.
struct Orders {
    running: Vec<usize>,
    /// For the makespan and the total load, whose job order does not tell large jobs from small.
    by_size: Option<Vec<usize>>,
}

impl Orders {
    fn new(instance: &Instance) -> Self {
        Self {
            running: instance.job_order(),
            by_size: (!instance.objective().sums_completions()).then(|| instance.size_order()),
        }
    }

    fn smallest_first(&self) -> &[usize] {
        self.by_size.as_ref().unwrap_or(&self.running)
    }

    fn schedule(&self, instance: &Instance, machine_of: &[usize]) -> Schedule {
        Schedule::from_assignment(instance.machines(), &self.running, machine_of)
    }
}

/// Deals the jobs to the machines in turn, smallest job and earliest machine first.
pub(crate) fn round_robin(instance: &Instance) -> Schedule {
    let (orders, machines) = (Orders::new(instance), instance.earliest_machines());
    let mut machine_of = vec![0; instance.jobs()];
    for (&job, &machine) in orders.smallest_first().iter().zip(machines.iter().cycle()) {
        machine_of[job] = machine;
    }
    orders.schedule(instance, &machine_of)
}

/// List scheduling: gives each job to the machine whose jobs so far end first, run as they came,
/// and to the lowest-numbered on a tie. Each machine then runs its jobs in the job order.
pub(crate) fn greedy(instance: &Instance, direction: Direction, budget: &Budget) -> Outcome {
    let (schedule, status) = match list_schedule(instance, direction, budget) {
        Ok(schedule) => (schedule, Status::NoGuarantee),
        Err(reason) => (round_robin(instance), Status::Stopped(reason)),
    };
    Outcome::evaluate(instance, schedule, status)
}

fn list_schedule(
    instance: &Instance,
    direction: Direction,
    budget: &Budget,
) -> Result<Schedule, StopReason> {
    let orders = Orders::new(instance);
    let are_equal = |&one: &usize, &other: &usize| instance.job(one) == instance.job(other);
    let mut ties: Vec<&[usize]> = orders.smallest_first().chunk_by(are_equal).collect();
    if direction == Direction::Descending {
        ties.reverse();
    }
    let (effects, indices) = distinct_effects(instance, &ties);

    // Any precision gives the same answer. Starting again with more keeps slow comparisons rare.
    let mut precision = 128;
    loop {
        let dial = Dial::new(&effects, precision);
        let list = indices.iter().copied().zip(ties.iter().copied());
        if let Some(machine_of) = assign(instance, list, &dial, budget)? {
            return Ok(orders.schedule(instance, &machine_of));
        }
        precision *= 2;
    }
}

/// What the jobs do to a clock, each effect once, and the index of that of each run in `ties`.
fn distinct_effects<'a>(instance: &'a Instance, ties: &[&[usize]]) -> (Vec<Effect<'a>>, Vec<u32>) {
    let (mut effects, mut known) = (Vec::new(), HashMap::new());
    let index_of = |jobs: &&[usize]| {
        let job = instance.job(jobs[0]);
        let mut add = || {
            effects.push(Effect {
                factor: job.rate + Rational::one(),
                base_time: job.base_time,
            });
            effects.len() as u32 - 1
        };
        // In the order of the rates, no effect comes twice.
        if instance.is_paper_problem() {
            return add();
        }
        let name = [job.rate, job.base_time].map(|number| (number.numer(), number.denom()));
        *known.entry(name).or_insert_with(add)
    };
    let indices = ties.iter().map(index_of).collect();
    (effects, indices)
}

/// Each job's machine, or `None` if `dial` proves too coarse.
fn assign<'a>(
    instance: &Instance,
    list: impl Iterator<Item = (u32, &'a [usize])>,
    dial: &Dial<'_>,
    budget: &Budget,
) -> Result<Option<Vec<usize>>, StopReason> {
    let one = Rational::one();
    let start = |machine| match instance.scales_with_t0() {
        true => &one,
        false => instance.start_time(machine),
    };
    let mut queue = BinaryHeap::new();
    for machine in instance.earliest_machines() {
        budget.check()?;
        queue.push(Reverse((Clock::new(dial, start(machine)), machine)));
    }
    let mut machine_of = vec![0; instance.jobs()];
    for (effect, jobs) in list {
        for &job in jobs {
            budget.check()?;
            if dial.is_too_coarse() {
                return Ok(None);
            }
            let Reverse((clock, machine)) = &mut *queue.peek_mut().expect("m is at least 1");
            clock.advance(effect);
            machine_of[job] = *machine;
        }
    }
    Ok(Some(machine_of))
}
