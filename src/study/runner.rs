//! Makes the runs of a plan that a folder does not hold yet.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, OnceLock};
use std::time::Instant;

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

/// Runs until the shard is done or `budget` stops, saving each run as it ends.
///
/// Instances run side by side, as many as there are threads in the current pool and as fit into
/// `memory` at their limit.
pub(crate) fn run(
    plan: &Plan,
    shard: Shard,
    folder: &mut Folder,
    budget: &Budget,
    memory: u64,
) -> Result<(), StudyError> {
    let mut cases = plan.cases_of(shard);
    cases.retain(|case| case.runs().any(|run| !folder.saved().contains(&run.number)));
    let Some(each) = cases
        .iter()
        .map(|case| case.grid.settings.memory_limit)
        .max()
    else {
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
        let memory = settings.memory_limit.min(self.memory);
        let family = case.grid.subject.to_string();
        let instance = case.instance().map_err(|cause| StudyError::Instance {
            family: family.clone(),
            jobs: case.jobs,
            cause,
        })?;
        let allowance = || self.budget.part(settings.reference_time_limit, memory);
        let reference = reference::find(&instance, settings.reference, allowance);
        let unread = Rational::one();
        for planned in case.runs() {
            if self.folder().saved().contains(&planned.number) {
                continue;
            }
            let (budget, started) = (
                self.budget.part(settings.time_limit, memory),
                Instant::now(),
            );
            let epsilon = planned.epsilon.unwrap_or(&unread);
            // The plan's ε are checked, so the only error left is an instance that is too large.
            let outcome = solve(&instance, planned.algorithm, epsilon, &budget);
            let seconds = started.elapsed().as_secs_f64();
            // The study's own stop may have cut this run or its reference short.
            if !self.goes_on() {
                break;
            }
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
