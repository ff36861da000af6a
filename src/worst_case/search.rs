//! Hill climbing on the exact ratio, from several seeded starts.

use std::cmp::Reverse;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, MutexGuard};

use rayon::prelude::*;

use super::moves::Moves;
use super::target::{Measured, Target, WorstCaseError};
use crate::budget::{Budget, StopReason};
use crate::model::Rational;

/// How long to search, and from where.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Effort {
    pub seed: u32,
    /// Independent climbs; at least 1.
    pub restarts: u32,
    /// Instances measured in each climb; at least 1.
    pub steps: u32,
}

impl Effort {
    pub(crate) const DEFAULT: Self = Self {
        seed: 1,
        restarts: 32,
        steps: 1000,
    };
    /// Starting a program takes a hundred times as long as measuring a small instance.
    pub(crate) const FOR_PROGRAMS: Self = Self {
        restarts: 8,
        steps: 250,
        ..Self::DEFAULT
    };
}

/// The instance of largest ratio, and the limit that cut the search short, if one did.
pub(crate) fn search(
    target: &Target,
    effort: Effort,
    budget: &Budget,
) -> Result<(Measured, Option<StopReason>), WorstCaseError> {
    let search = Search {
        target,
        effort,
        budget,
        share: budget.share(rayon::current_num_threads().min(effort.restarts as usize)),
        measured: AtomicU64::new(0),
        failure: Mutex::new(None),
    };
    let restarts = (0..effort.restarts).into_par_iter();
    let summits = restarts
        .take_any_while(|_| !search.is_over())
        .filter_map(|restart| Some((search.climb(restart)?, restart)));
    // Ties go to the earliest restart, whichever thread ends first.
    let best = summits.max_by_key(|(summit, restart)| (summit.ratio.clone(), Reverse(*restart)));
    let failure = search.failure().take().map(|(_, error)| error);
    match (best, failure) {
        (Some((best, _)), None) => Ok((best, None)),
        (Some((best, _)), Some(WorstCaseError::Stopped(reason))) => Ok((best, Some(reason))),
        (_, failure) => Err(failure.expect("only a failure leaves a climb without a result")),
    }
}

struct Search<'a> {
    target: &'a Target,
    effort: Effort,
    budget: &'a Budget,
    /// The budget of one climb.
    share: Budget,
    measured: AtomicU64,
    /// The failure of the earliest climb that has had one.
    failure: Mutex<Option<(u32, WorstCaseError)>>,
}

impl Search<'_> {
    fn climb(&self, restart: u32) -> Option<Measured> {
        let seed = u64::from(self.effort.seed) << 32 | u64::from(restart);
        let mut moves = Moves::new(self.target, seed);
        // Changes seldom lead from one pattern of levels to another, so half of such a climb goes
        // to choosing its start. The ratio of stairs says little about the summit above them.
        let (start, starts): (fn(&mut Moves) -> Vec<Rational>, u32) = match restart % 2 {
            0 if self.target.algorithm.trims() => (Moves::stairs, 1),
            0 => (Moves::scattered, self.effort.steps / 8),
            _ => (Moves::levels, self.effort.steps / 2),
        };
        let mut best = self.measure(restart, || start(&mut moves))?;
        for step in 1..self.effort.steps {
            let rates = || match step < starts {
                true => start(&mut moves),
                false => moves.neighbour(best.instance.rates()),
            };
            let Some(next) = self.measure(restart, rates) else {
                break;
            };
            // Taking ties lets the climb wander across the plateau at ratio 1.
            if next.ratio >= best.ratio {
                best = next;
            }
        }
        Some(best)
    }

    fn failure(&self) -> MutexGuard<'_, Option<(u32, WorstCaseError)>> {
        self.failure.lock().expect("nothing panics under this lock")
    }

    /// Whether every climb must end. After the algorithm has failed on an instance, earlier climbs
    /// go on, so that the instance that is reported does not depend on the threads.
    fn is_over(&self) -> bool {
        !matches!(
            *self.failure(),
            None | Some((_, WorstCaseError::Failed { .. }))
        )
    }

    fn measure(&self, restart: u32, rates: impl FnOnce() -> Vec<Rational>) -> Option<Measured> {
        let is_earlier = |(failed, _): &(u32, _)| *failed < restart;
        if self.is_over() || self.failure().as_ref().is_some_and(is_earlier) {
            return None;
        }
        let note = |error| {
            let mut failure = self.failure();
            let keeps = |old: &(u32, WorstCaseError)| match (&old.1, &error) {
                (WorstCaseError::Failed { .. }, WorstCaseError::Failed { .. }) => is_earlier(old),
                (_, error) => !matches!(error, WorstCaseError::Failed { .. }),
            };
            if !failure.as_ref().is_some_and(keeps) {
                *failure = Some((restart, error));
            }
        };
        let measured = self
            .target
            .measure(rates(), &self.share)
            .map_err(note)
            .ok()?;
        let done = self.measured.fetch_add(1, Ordering::Relaxed) + 1;
        let total = u64::from(self.effort.restarts) * u64::from(self.effort.steps);
        self.budget.report("instances", done, total);
        Some(measured)
    }
}
