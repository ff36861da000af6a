//! Hill climbing on the exact ratio, from several seeded starts.

use std::cmp::Reverse;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering};

use rayon::prelude::*;

use super::moves::Moves;
use super::{Measured, Setting, WorstCaseError};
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

/// The instance of largest ratio, and the limit that cut the search short, if one did.
pub(crate) fn search(
    setting: &Setting,
    effort: Effort,
    budget: &Budget,
) -> Result<(Measured, Option<StopReason>), WorstCaseError> {
    let search = Search {
        setting,
        effort,
        budget,
        share: budget.share(rayon::current_num_threads().min(effort.restarts as usize)),
        measured: AtomicU64::new(0),
        failure: OnceLock::new(),
    };
    let restarts = (0..effort.restarts).into_par_iter();
    let summits = restarts
        .take_any_while(|_| search.failure.get().is_none())
        .filter_map(|restart| Some((search.climb(restart)?, restart)));
    // Ties go to the earliest restart, whichever thread ends first.
    let best = summits.max_by_key(|(summit, restart)| (summit.ratio.clone(), Reverse(*restart)));
    match (best, search.failure.into_inner()) {
        (Some((best, _)), None) => Ok((best, None)),
        (Some((best, _)), Some(WorstCaseError::Stopped(reason))) => Ok((best, Some(reason))),
        (_, failure) => Err(failure.expect("only a failure leaves a climb without a result")),
    }
}

struct Search<'a> {
    setting: &'a Setting,
    effort: Effort,
    budget: &'a Budget,
    /// The budget of one climb.
    share: Budget,
    measured: AtomicU64,
    /// The first failure, which ends every climb.
    failure: OnceLock<WorstCaseError>,
}

impl Search<'_> {
    fn climb(&self, restart: u32) -> Option<Measured> {
        let seed = u64::from(self.effort.seed) << 32 | u64::from(restart);
        let mut moves = Moves::new(self.setting, seed);
        // Changes seldom lead from one pattern of levels to another, so half of such a climb goes
        // to choosing its start. The ratio of stairs says little about the summit above them.
        let (start, starts): (fn(&mut Moves) -> Vec<Rational>, u32) = match restart % 2 {
            0 => (Moves::stairs, 1),
            _ => (Moves::levels, self.effort.steps / 2),
        };
        let mut best = self.measure(start(&mut moves))?;
        for step in 1..self.effort.steps {
            let rates = match step < starts {
                true => start(&mut moves),
                false => moves.neighbour(best.instance.rates()),
            };
            let Some(next) = self.measure(rates) else {
                break;
            };
            // Taking ties lets the climb wander across the plateau at ratio 1.
            if next.ratio >= best.ratio {
                best = next;
            }
        }
        Some(best)
    }

    fn measure(&self, rates: Vec<Rational>) -> Option<Measured> {
        if self.failure.get().is_some() {
            return None;
        }
        let result = self.setting.measure(rates, &self.share);
        let measured = result.map_err(|error| self.failure.set(error)).ok()?;
        let done = self.measured.fetch_add(1, Ordering::Relaxed) + 1;
        let total = u64::from(self.effort.restarts) * u64::from(self.effort.steps);
        self.budget.report("instances", done, total);
        Some(measured)
    }
}
