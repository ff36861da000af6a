//! Makes the runs of a plan that a folder does not hold yet.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, OnceLock};
use std::time::{Duration, Instant};

use super::plan::{Case, Plan, Shard};
use super::reference;
use crate::algorithm::solve;
use crate::budget::Budget;
use crate::model::{InstanceError, Rational};
use crate::records::{Folder, FolderError, Rows, Run};

/// Why a study cannot go on.
#[derive(Debug, thiserror::Error)]
pub(crate) enum StudyError {
    #[error("{family} with {jobs} jobs: {cause}")]
    Instance {
        family: String,
        jobs: usize,
        cause: InstanceError,
    },
    #[error("cannot start threads ({0}); lower --threads")]
    Threads(String),
    #[error(transparent)]
    Folder(#[from] FolderError),
}

/// The most memory that the plan gives to one run of the shard.
pub(crate) fn memory_of_one_run(plan: &Plan, shard: Shard) -> u64 {
    largest_memory_limit(&plan.cases_of(shard)).unwrap_or(0)
}

fn largest_memory_limit(cases: &[Case<'_>]) -> Option<u64> {
    let limits = cases.iter().map(|case| case.grid.settings.memory_limit);
    limits.max()
}

/// Runs until the shard is done or `budget` stops, saving each run as it ends.
///
/// Instances run side by side, as many as there are threads in the current pool and as fit into
/// `memory` at their limit. If `memory` is below that limit, a run that wants more is not saved.
pub(crate) fn run(
    plan: &Plan,
    shard: Shard,
    folder: &mut Folder,
    budget: &Budget,
    memory: u64,
) -> Result<(), StudyError> {
    let mut cases = plan.cases_of(shard);
    cases.retain(|case| case.runs().any(|run| !folder.saved().contains(&run.number)));
    let Some(each) = largest_memory_limit(&cases) else {
        return Ok(());
    };
    let threads = rayon::current_num_threads();
    let fitting = usize::try_from(memory / each).unwrap_or(usize::MAX);
    let workers = threads.min(cases.len()).min(fitting).max(1);
    // A pool for each worker, so that a run's clock never counts work stolen from another run.
    let pool = |worker| {
        let share = (threads + worker) / workers;
        let pool = rayon::ThreadPoolBuilder::new().num_threads(share).build();
        pool.map_err(|error| StudyError::Threads(error.to_string()))
    };
    let pools: Vec<_> = (0..workers).map(pool).collect::<Result<_, _>>()?;
    let work = Work {
        cases,
        next_case: AtomicUsize::new(0),
        folder: Mutex::new(folder),
        total_runs: plan.run_count(shard),
        budget,
        memory,
        failure: OnceLock::new(),
    };
    rayon::broadcast(|thread| {
        if let Some(pool) = pools.get(thread.index()) {
            pool.install(|| work.take_cases());
        }
    });
    work.failure.into_inner().map_or(Ok(()), Err)
}

struct Work<'a> {
    cases: Vec<Case<'a>>,
    next_case: AtomicUsize,
    folder: Mutex<&'a mut Folder>,
    total_runs: u64,
    budget: &'a Budget,
    memory: u64,
    failure: OnceLock<StudyError>,
}

impl<'a> Work<'a> {
    fn take_cases(&self) {
        while self.goes_on()
            && let Some(case) = self
                .cases
                .get(self.next_case.fetch_add(1, Ordering::Relaxed))
        {
            if let Err(failure) = self.run_case(case) {
                self.failure.get_or_init(|| failure);
            }
        }
    }

    fn goes_on(&self) -> bool {
        self.budget.check().is_ok() && self.failure.get().is_none()
    }

    fn run_case(&self, case: &Case<'_>) -> Result<(), StudyError> {
        let settings = case.grid.settings;
        let family = case.grid.subject.to_string();
        let instance = case.instance().map_err(|cause| StudyError::Instance {
            family: family.clone(),
            jobs: case.jobs,
            cause,
        })?;
        let Some(reference) = self.as_planned(case, |allowance| {
            let allowance = || allowance(settings.reference_time_limit);
            reference::find(&instance, settings.reference, allowance)
        }) else {
            return Ok(());
        };
        let unread = Rational::one();
        for planned in case.runs() {
            if self.folder().saved().contains(&planned.number) {
                continue;
            }
            let (epsilon, started) = (planned.epsilon.unwrap_or(&unread), Instant::now());
            // The plan's ε are checked, so the only error left is an instance that is too large.
            let outcome = self.as_planned(case, |allowance| {
                let budget = allowance(settings.time_limit);
                solve(&instance, planned.algorithm, epsilon, &budget)
            });
            let seconds = started.elapsed().as_secs_f64();
            let Some(outcome) = outcome else {
                continue;
            };
            let run = Run {
                number: planned.number,
                family: &family,
                seed: case.seed,
                instance: &instance,
                algorithm: planned.algorithm,
                epsilon: planned.epsilon,
                outcome: outcome.as_ref(),
                reference: reference.as_ref(),
                seconds,
            };
            self.save(planned.number, &run.rows())?;
        }
        Ok(())
    }

    /// The result of `work`, unless a limit of the study, and not of the plan, may have shaped it.
    /// `work` takes its budgets from the function that it is given.
    fn as_planned<T>(
        &self,
        case: &Case<'_>,
        work: impl FnOnce(&dyn Fn(Duration) -> Budget) -> T,
    ) -> Option<T> {
        if !self.goes_on() {
            return None;
        }
        let planned = case.grid.settings.memory_limit;
        let refused = Arc::new(AtomicBool::new(false));
        let result = work(&|time| {
            let budget = self.budget.part(time, planned.min(self.memory));
            budget.noting_memory_refusal(&refused)
        });
        let starved = self.memory < planned && refused.load(Ordering::Relaxed);
        (self.goes_on() && !starved).then_some(result)
    }

    fn save(&self, number: u64, rows: &Rows) -> Result<(), StudyError> {
        let mut folder = self.folder();
        folder.append(number, rows)?;
        self.budget
            .report("runs", folder.saved().len() as u64, self.total_runs);
        Ok(())
    }

    fn folder(&self) -> std::sync::MutexGuard<'_, &'a mut Folder> {
        self.folder.lock().expect("saving does not panic")
    }
}
