//! The optimum by trying every assignment of jobs to machines. No bound prunes the search, and
//! nothing is shared with A_ε but the model, so that this can serve as its oracle.

mod estimate;
mod exact;
mod search;
mod table;
mod twins;

use std::convert::Infallible;
use std::sync::atomic::{AtomicU64, Ordering};

use rayon::prelude::*;

use crate::baseline;
use crate::budget::{Budget, StopReason};
use crate::model::{Instance, Scaled, Schedule};
use crate::outcome::{Outcome, SolveError, Status};
use estimate::{Estimate, WideFloat};
use exact::ExactValues;
use search::Search;

/// A minute or two of work at full speed.
const MAX_ASSIGNMENTS: u64 = 100_000_000_000;

/// The most assignments in a block, the unit of work between two looks at the budget.
const BLOCK_ASSIGNMENTS: u64 = 1 << 16;

/// The tables of this many tails stay in the first-level cache.
const MAX_TAILS: u64 = 1 << 10;

/// `f64` ends at 2^1024.
const F64_BITS: u64 = 1020;

/// The optimal schedule whose vector is lexicographically smallest, of those that use only the n
/// earliest machines.
pub(crate) fn solve(instance: &Instance, budget: &Budget) -> Result<Outcome, SolveError> {
    SolveError::refuse_conflict(instance)?;
    let mut machines = instance.earliest_machines();
    machines.sort_unstable();
    check_size(machines.len(), instance.jobs())?;
    if machines.len() == 1 {
        let only = baseline::round_robin(instance);
        return Ok(Outcome::evaluate(instance, only, Status::Optimal));
    }
    let order = instance.job_order();
    // What can be enumerated has too few numbers to need a budget here.
    let Ok(problem) = Scaled::new(instance, &order, &machines, |_| Ok::<_, Infallible>(()));
    let (found, ended) = if problem.value_bits() <= F64_BITS {
        best_vector::<f64>(&problem, budget)
    } else {
        best_vector::<WideFloat>(&problem, budget)
    };
    let found = found.map(|places| {
        let vector: Vec<usize> = places.iter().map(|&place| machines[place]).collect();
        Schedule::from_vector(instance.machines(), &order, &vector)
    });
    let schedule = match found {
        Some(found) if ended.is_ok() => found,
        // The first vectors crowd one machine, so after an early stop round robin beats them all.
        _ => (found.into_iter().chain([baseline::round_robin(instance)]))
            .min_by_key(|schedule| schedule.value(instance))
            .expect("round robin is among them"),
    };
    let status = ended.map_or_else(Status::Stopped, |()| Status::Optimal);
    Ok(Outcome::evaluate(instance, schedule, status))
}

fn check_size(machines: usize, jobs: usize) -> Result<(), SolveError> {
    let assignments = (machines as u64).checked_pow(jobs as u32);
    if assignments.is_some_and(|count| count <= MAX_ASSIGNMENTS) {
        return Ok(());
    }
    let size = assignments.map_or_else(
        || format!("about 10^{:.0}", jobs as f64 * (machines as f64).log10()),
        |count| count.to_string(),
    );
    Err(SolveError::TooLarge(format!(
        "too large to enumerate: {machines}^{jobs} assignments ({size}), and the limit is 10^{}; \
         use `certified` with ε = 0 for the optimum",
        MAX_ASSIGNMENTS.ilog10()
    )))
}

/// The best vector seen, and whether all were seen.
fn best_vector<E: Estimate>(
    problem: &Scaled,
    budget: &Budget,
) -> (Option<Vec<usize>>, Result<(), StopReason>) {
    let (jobs, radix) = (problem.jobs.len(), problem.starts.len() as u64);
    let tail_jobs = (jobs / 2).min(MAX_TAILS.ilog(radix) as usize);
    let (tails, all) = (radix.pow(tail_jobs as u32), radix.pow(jobs as u32));
    let (heads, heads_per_block) = (all / tails, BLOCK_ASSIGNMENTS / tails);
    let blocks = heads.div_ceil(heads_per_block);

    let next_head = AtomicU64::new(0);
    let work = |_| {
        let mut search = Search::<E>::new(problem, tail_jobs, budget);
        let take_block = || next_head.fetch_add(heads_per_block, Ordering::Relaxed);
        let ended = std::iter::repeat_with(take_block)
            .take_while(|&first| first < heads)
            .try_for_each(|first| {
                budget.check()?;
                budget.report("assignments", first * tails, all);
                search.visit(first..heads.min(first + heads_per_block))
            });
        (search.into_best(), ended)
    };
    let results: Vec<_> = match blocks {
        1 => vec![work(0)],
        _ => (0..rayon::current_num_threads())
            .into_par_iter()
            .map(work)
            .collect(),
    };

    let ended = results.iter().try_for_each(|(_, ended)| *ended);
    let mut finalists: Vec<_> = results.into_iter().filter_map(|(best, _)| best).collect();
    if ended.is_ok() {
        budget.report("assignments", all, all);
    }
    if finalists.len() > 1 {
        let mut exact = ExactValues::new(problem);
        finalists.sort_by_cached_key(|vector| (exact.value(vector).clone(), vector.clone()));
    }
    (finalists.into_iter().next(), ended)
}
