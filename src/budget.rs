//! What a run may spend, and how it reports progress.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// Why a run ended before its guarantee.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum StopReason {
    /// The time limit passed.
    #[error("the time limit was reached")]
    TimeLimit,
    /// The next step would pass the memory limit.
    #[error("the memory limit was reached")]
    MemoryLimit,
    /// The stop flag was set, as by Ctrl-C.
    #[error("the run was interrupted")]
    Interrupted,
}

impl StopReason {
    /// The name used in JSON and Python.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::TimeLimit => "time-limit",
            Self::MemoryLimit => "memory-limit",
            Self::Interrupted => "interrupted",
        }
    }
}

/// How far a run has come.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Progress<'a> {
    /// What is being counted, such as `layers`.
    pub unit: &'a str,
    /// Units finished.
    pub done: u64,
    /// Units in all.
    pub total: u64,
    /// The best total over the best lower bound, minus 1, as a rounded decimal such as `0.0021`.
    /// Only some reports give it, and it stands until the next that does.
    pub gap: Option<&'a str>,
}

type ProgressCallback = Arc<dyn Fn(Progress<'_>) + Send + Sync>;

/// Limits on a run. The default has none.
#[derive(Clone, Default)]
pub struct Budget {
    deadline: Option<Instant>,
    memory_limit: Option<u64>,
    /// Set when the memory limit turns a step down.
    memory_refused: Option<Arc<AtomicBool>>,
    stop_flag: Option<Arc<AtomicBool>>,
    progress: Option<ProgressCallback>,
}

impl Budget {
    /// Stops work once `limit` has passed, counted from this call.
    pub fn with_time_limit(self, limit: Duration) -> Self {
        Self {
            deadline: Instant::now().checked_add(limit),
            ..self
        }
    }

    /// Stops work before it would hold more than `bytes`.
    pub fn with_memory_limit(self, bytes: u64) -> Self {
        Self {
            memory_limit: Some(bytes),
            ..self
        }
    }

    /// Stops work soon after `flag` is set.
    pub fn with_stop_flag(self, flag: Arc<AtomicBool>) -> Self {
        Self {
            stop_flag: Some(flag),
            ..self
        }
    }

    /// Calls `callback` as work advances, from any thread.
    pub fn with_progress(self, callback: impl Fn(Progress<'_>) + Send + Sync + 'static) -> Self {
        Self {
            progress: Some(Arc::new(callback)),
            ..self
        }
    }

    /// This budget with `bytes` set aside, and `time` too, up to half of what is left.
    pub(crate) fn reserving(&self, time: Duration, bytes: u64) -> Self {
        let left = |deadline: Instant| deadline.saturating_duration_since(Instant::now());
        Self {
            deadline: self.deadline.map(|end| end - time.min(left(end) / 2)),
            memory_limit: self.memory_limit.map(|limit| limit.saturating_sub(bytes)),
            ..self.clone()
        }
    }

    /// A silent budget for one part of the work, which also ends when this one does.
    pub(crate) fn part(&self, time: Duration, bytes: u64) -> Self {
        self.without_progress()
            .within(time)
            .with_memory_limit(bytes)
    }

    /// This budget, ending after `time` at the latest.
    pub(crate) fn within(&self, time: Duration) -> Self {
        let deadlines = [self.deadline, Instant::now().checked_add(time)];
        Self {
            deadline: deadlines.into_iter().flatten().min(),
            ..self.clone()
        }
    }

    /// Sets `flag` once the memory limit has changed the course of the work, even if it goes on.
    pub(crate) fn noting_memory_refusal(self, flag: &Arc<AtomicBool>) -> Self {
        Self {
            memory_refused: Some(Arc::clone(flag)),
            ..self
        }
    }

    /// The same limits for a part of the work, whose own progress is of no interest.
    pub(crate) fn without_progress(&self) -> Self {
        Self {
            progress: None,
            ..self.clone()
        }
    }

    /// Whether work may go on. Reads the clock, so hot loops call it once in many steps.
    pub(crate) fn check(&self) -> Result<(), StopReason> {
        if self
            .stop_flag
            .as_ref()
            .is_some_and(|flag| flag.load(Ordering::Relaxed))
        {
            return Err(StopReason::Interrupted);
        }
        if self
            .deadline
            .is_some_and(|deadline| Instant::now() >= deadline)
        {
            return Err(StopReason::TimeLimit);
        }
        Ok(())
    }

    /// [`Budget::check`] for a loop of cheap steps, which reads the clock only at some of them.
    #[inline]
    pub(crate) fn check_at(&self, step: usize) -> Result<(), StopReason> {
        if step.is_multiple_of(64) {
            self.check()
        } else {
            Ok(())
        }
    }

    /// Whether work may go on and hold `bytes` in all.
    pub(crate) fn check_memory(&self, bytes: u64) -> Result<(), StopReason> {
        if self.memory_limit.is_some_and(|limit| bytes > limit) {
            if let Some(flag) = &self.memory_refused {
                flag.store(true, Ordering::Relaxed);
            }
            return Err(StopReason::MemoryLimit);
        }
        self.check()
    }

    /// The budget of one of `runs` runs that go on at once. It reports no progress.
    pub(crate) fn share(&self, runs: usize) -> Self {
        Self {
            memory_limit: self.memory_limit.map(|limit| limit / runs as u64),
            ..self.without_progress()
        }
    }

    pub(crate) fn report(&self, unit: &str, done: u64, total: u64) {
        self.send(unit, done, total, None);
    }

    /// [`Budget::report`] with news of the [gap](Progress::gap).
    pub(crate) fn report_gap(&self, unit: &str, done: u64, total: u64, gap: &str) {
        self.send(unit, done, total, Some(gap));
    }

    fn send(&self, unit: &str, done: u64, total: u64, gap: Option<&str>) {
        if let Some(callback) = &self.progress {
            callback(Progress {
                unit,
                done,
                total,
                gap,
            });
        }
    }
}
