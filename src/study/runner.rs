//! Makes the runs of a plan that a folder does not hold yet.

use std::collections::BTreeSet;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, OnceLock};
use std::time::{Duration, Instant};

use super::plan::{Case, Plan, PlannedRun, Shard};
use super::reference;
use crate::budget::Budget;
use crate::external::NoSchedule;
use crate::model::{InstanceError, Rational};
use crate::records::{Folder, FolderError, Rows, Run};

/// Why a study cannot go on.
#[derive(Debug, thiserror::Error)]
pub(crate) enum StudyError {
    #[error("{place}: {cause}")]
    Instance { place: String, cause: InstanceError },
    #[error("cannot start threads ({0}); lower --threads")]
    Threads(String),
    #[error("{name}: {cause}")]
    Unusable { name: String, cause: String },
    #[error(transparent)]
    Folder(#[from] FolderError),
}

/// The most memory that the plan gives to one run of the shard.
pub(super) fn memory_of_one_run(plan: &Plan, shard: Shard) -> u64 {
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
pub(super) fn run(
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
    work.try_externals()?;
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
    /// Makes one run of each of the user's algorithms, so that no row is saved unless all can start.
    fn try_externals(&self) -> Result<(), StudyError> {
        let (mut tried, mut held) = (BTreeSet::new(), Vec::new());
        for case in &self.cases {
            let is_untried = |run: &PlannedRun<'_>| {
                run.algorithm.built_in().is_none() && tried.insert(run.algorithm.to_string())
            };
            let runs: Vec<_> = self.unsaved(case).into_iter().filter(is_untried).collect();
            self.run_case(case, runs, |number, rows| {
                held.push((number, rows));
                Ok(())
            })?;
        }
        held.iter()
            .try_for_each(|(number, rows)| self.save(*number, rows))
    }

    fn unsaved<'c>(&self, case: &'c Case<'_>) -> Vec<PlannedRun<'c>> {
        let folder = self.folder();
        let runs = case
            .runs()
            .filter(|run| !folder.saved().contains(&run.number));
        runs.collect()
    }

    fn take_cases(&self) {
        while self.goes_on()
            && let Some(case) = self
                .cases
                .get(self.next_case.fetch_add(1, Ordering::Relaxed))
        {
            let save = |number, rows| self.save(number, &rows);
            if let Err(failure) = self.run_case(case, self.unsaved(case), save) {
                self.failure.get_or_init(|| failure);
            }
        }
    }

    fn goes_on(&self) -> bool {
        self.budget.check().is_ok() && self.failure.get().is_none()
    }

    fn run_case(
        &self,
        case: &Case<'_>,
        runs: Vec<PlannedRun<'_>>,
        mut keep: impl FnMut(u64, Rows) -> Result<(), StudyError>,
    ) -> Result<(), StudyError> {
        if runs.is_empty() {
            return Ok(());
        }
        let settings = case.grid.settings;
        let family = case.grid.subject.to_string();
        let instance = case.instance().map_err(|cause| StudyError::Instance {
            place: case.grid.place(case.machines, case.jobs, case.seed),
            cause,
        })?;
        let variant = case.grid.rules.variant_of(&instance);
        let Some(reference) = self.as_planned(case, |allowance| {
            let allowance = || allowance(settings.reference_time_limit);
            reference::find(&instance, settings.reference, allowance)
        }) else {
            return Ok(());
        };
        let unread = Rational::one();
        for planned in runs {
            let turn = planned.algorithm.wait_for_turn();
            let (epsilon, started) = (planned.epsilon.unwrap_or(&unread), Instant::now());
            let outcome = self.as_planned(case, |allowance| {
                let budget = allowance(settings.time_limit);
                planned.algorithm.run(&instance, epsilon, &budget)
            });
            let seconds = started.elapsed().as_secs_f64();
            drop(turn);
            let outcome = match outcome {
                None => continue,
                Some(Err(NoSchedule::Unusable(cause))) => {
                    let name = planned.algorithm.to_string();
                    return Err(StudyError::Unusable { name, cause });
                }
                Some(outcome) => outcome,
            };
            let run = Run {
                number: planned.number,
                family: &family,
                seed: case.seed,
                variant: &variant,
                instance: &instance,
                algorithm: planned.algorithm,
                epsilon: planned.epsilon,
                outcome: outcome.as_ref(),
                reference: reference.as_ref(),
                seconds,
            };
            keep(planned.number, run.rows())?;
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
