//! Shares the work of a large layer among threads. The results keep their order.

use std::ops::Range;

use rayon::prelude::*;

use crate::budget::{Budget, StopReason};

/// The effort of one task.
const TASK: usize = 1024;
/// Fewer tasks are done sooner than threads are woken.
const LEAST_TASKS: usize = 4;

/// What `work` collects for the items 0 to `count`, each of which takes `effort`.
pub(in crate::solver) fn gather<T: Send>(
    count: usize,
    effort: usize,
    budget: &Budget,
    work: impl Fn(Range<usize>, &mut Vec<T>) + Sync,
) -> Result<Vec<T>, StopReason> {
    let size = (TASK / effort).max(1);
    let task = |task: usize, results: &mut Vec<T>| {
        work(task * size..count.min((task + 1) * size), results);
        budget.check()
    };
    let (tasks, mut results) = (0..count.div_ceil(size), Vec::new());
    if tasks.len() < LEAST_TASKS || rayon::current_num_threads() == 1 {
        tasks
            .into_iter()
            .try_for_each(|at| task(at, &mut results))?;
        return Ok(results);
    }
    let parts = tasks
        .into_par_iter()
        .try_fold(Vec::new, |mut part, at| task(at, &mut part).map(|()| part));
    let parts: Vec<Vec<T>> = parts.collect::<Result<_, StopReason>>()?;
    results.reserve_exact(parts.iter().map(Vec::len).sum());
    parts
        .into_iter()
        .for_each(|mut part| results.append(&mut part));
    Ok(results)
}

/// The keys are distinct.
pub(super) fn sort(keys: &mut [u128]) {
    match keys.len() < 4 * LEAST_TASKS * TASK {
        true => keys.sort_unstable(),
        false => keys.par_sort_unstable(),
    }
}
