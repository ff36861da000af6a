//! Quick schedules with no guarantee: the baselines of studies, and what a stopped run falls back on.

mod clock;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::budget::{Budget, StopReason};
use crate::model::{Instance, Rational, Schedule};
use crate::outcome::{Outcome, Status};
use clock::{Clock, Dial};

/// The order in which list scheduling takes the jobs.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum RateOrder {
    Ascending,
    Descending,
}

/// Deals the jobs to the machines in turn, smallest rate first.
pub(crate) fn round_robin(instance: &Instance) -> Schedule {
    let machines = instance.machines();
    let vector: Vec<usize> = (0..instance.jobs()).map(|rank| rank % machines).collect();
    Schedule::from_vector(machines, &instance.sgr_order(), &vector)
}

/// List scheduling: gives each job to the machine whose jobs so far end first, the lowest-numbered
/// on a tie. Each machine then runs its jobs smallest rate first, which is best (Property 1).
pub(crate) fn greedy(instance: &Instance, direction: RateOrder, budget: &Budget) -> Outcome {
    let (schedule, status) = match list_schedule(instance, direction, budget) {
        Ok(schedule) => (schedule, Status::NoGuarantee),
        Err(reason) => (round_robin(instance), Status::Stopped(reason)),
    };
    Outcome::evaluate(instance, schedule, status)
}

fn list_schedule(
    instance: &Instance,
    direction: RateOrder,
    budget: &Budget,
) -> Result<Schedule, StopReason> {
    let order = instance.sgr_order();
    let rates = instance.rates();
    let mut ties: Vec<&[usize]> = order.chunk_by(|&a, &b| rates[a] == rates[b]).collect();
    if direction == RateOrder::Descending {
        ties.reverse();
    }
    let factor = |jobs: &&[usize]| &rates[jobs[0]] + Rational::one();
    let factors: Vec<Rational> = ties.iter().map(factor).collect();

    // Any precision gives the same answer. Starting again with more keeps slow comparisons rare.
    let mut precision = 128;
    loop {
        let dial = Dial::new(&factors, precision);
        if let Some(machine_of) = assign(instance, &ties, &dial, budget)? {
            let vector: Vec<usize> = order.iter().map(|&job| machine_of[job]).collect();
            return Ok(Schedule::from_vector(instance.machines(), &order, &vector));
        }
        precision *= 2;
    }
}

/// Each job's machine, or `None` if `dial` proves too coarse.
fn assign(
    instance: &Instance,
    ties: &[&[usize]],
    dial: &Dial<'_>,
    budget: &Budget,
) -> Result<Option<Vec<usize>>, StopReason> {
    let used = 0..instance.machines().min(instance.jobs());
    let mut queue: BinaryHeap<_> = used.map(|at| Reverse((Clock::new(dial), at))).collect();
    let mut machine_of = vec![0; instance.jobs()];
    for (factor, jobs) in (0..).zip(ties) {
        for &job in *jobs {
            budget.check()?;
            if dial.is_too_coarse() {
                return Ok(None);
            }
            let Reverse((clock, machine)) = &mut *queue.peek_mut().expect("m is at least 1");
            clock.advance(factor);
            machine_of[job] = *machine;
        }
    }
    Ok(Some(machine_of))
}
