//! The flags that limit a run.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use super::{Failure, console, signals};
use crate::input::{parse_memory, parse_seconds};
use crate::memory::{self, Available};
use crate::{Budget, StopReason};

const MAX_THREADS: i64 = 1024;
const WATCH_INTERVAL: Duration = Duration::from_millis(10);
/// What the program needs for itself, whatever the limit.
const BASE_MEMORY: u64 = 16 << 20;

#[derive(clap::Args)]
#[command(next_help_heading = "Limits")]
pub(super) struct BudgetArgs {
    /// Stop after this many seconds, with exit status 3
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds, allow_negative_numbers = true)]
    pub(super) time_limit: Option<Duration>,

    /// Stop before holding more than this, such as 500M or 2G [default: half the available memory,
    /// at most 4G]
    #[arg(long, value_name = "SIZE", value_parser = parse_memory)]
    pub(super) memory_limit: Option<u64>,

    /// Threads to use; the result does not depend on it [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=MAX_THREADS))]
    threads: Option<u16>,
}

/// The budget of the running command. Dropping it removes the progress bar.
pub(super) struct Limits {
    pub(super) budget: Budget,
    memory_limit: u64,
}

impl BudgetArgs {
    /// Starts the clock, the threads and the progress bar, and lets signals stop the budget.
    /// Call it once.
    pub(super) fn start(&self) -> Result<Limits, Failure> {
        self.start_with(self.time_limit)
    }

    /// Like [`BudgetArgs::start`], for a command that has its own idea of the time limit.
    pub(super) fn start_with(&self, time_limit: Option<Duration>) -> Result<Limits, Failure> {
        let memory_limit = self
            .memory_limit
            .unwrap_or_else(|| Available::now().default_limit());
        let mut budget = Budget::default()
            .with_memory_limit(memory_limit)
            .with_stop_flag(signals::defer())
            .with_progress(console::show_progress);
        if let Some(limit) = time_limit {
            budget = budget.with_time_limit(limit);
        }
        rayon::ThreadPoolBuilder::new()
            .num_threads(self.threads.map_or(0, usize::from))
            .build_global()
            .map_err(|error| {
                Failure::BadInput(format!("cannot start threads ({error}); lower --threads"))
            })?;
        console::start_progress();
        Ok(Limits {
            budget,
            memory_limit,
        })
    }
}

impl Limits {
    /// Sets the one memory limit that the budget and [`Limits::enforce`] both keep to.
    pub(super) fn set_memory_limit(&mut self, bytes: u64) {
        self.budget = self.budget.clone().with_memory_limit(bytes);
        self.memory_limit = bytes;
    }

    /// The budget for a search, less the memory already in use and the `time` needed afterwards.
    pub(super) fn for_search(&self, time: Duration) -> Budget {
        self.budget
            .reserving(time, memory::in_use().saturating_sub(BASE_MEMORY))
    }

    /// Runs `work`. If it is still running `grace` after the budget has stopped, or holds well over
    /// the memory limit, ends the process with the failure that `give_up` returns.
    ///
    /// This covers steps that cannot poll the budget, such as a blocked read or one huge
    /// multiplication. No destructor runs then, so `work` must not write files.
    ///
    /// The grace grows by a twentieth of the time worked, since a long search holds so much that
    /// one sort, or freeing it, takes seconds, and its schedule is worth the wait.
    pub(super) fn enforce<T>(
        &self,
        grace: Duration,
        give_up: impl FnOnce(StopReason) -> Failure + Send,
        work: impl FnOnce() -> T,
    ) -> T {
        let (working, finished) = mpsc::channel::<()>();
        let outlasts = move |wait| finished.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
        let started = Instant::now();
        // The algorithms count their own memory. This is how far the real use may pass their limit.
        let margin = self.memory_limit / 4 + 2 * BASE_MEMORY;
        let ceiling = self.memory_limit.saturating_add(margin);
        let watch = move || {
            while outlasts(WATCH_INTERVAL) {
                let reason = match self.budget.check() {
                    Err(reason) if outlasts(grace + started.elapsed() / 20) => reason,
                    Ok(()) if memory::in_use() > ceiling => StopReason::MemoryLimit,
                    _ => continue,
                };
                console::finish_progress();
                signals::exit_now(give_up(reason).report());
            }
        };
        thread::scope(|scope| {
            // If no thread can be had, the work is left to its own polling.
            let _ = thread::Builder::new().spawn_scoped(scope, watch);
            let _working = working;
            work()
        })
    }
}

impl Drop for Limits {
    fn drop(&mut self) {
        console::finish_progress();
    }
}
