//! One thread's walk through vectors, in lexicographic order.

use std::ops::Range;

use dashu_int::UBig;

use super::estimate::{Estimate, MARGIN};
use super::exact::ExactValues;
use super::table::Table;
use super::twins::Twins;
use crate::budget::{Budget, StopReason};
use crate::model::Scaled;

struct Best<E> {
    vector: Vec<usize>,
    estimate: E,
    /// Worked out when the first close rival comes.
    exact: Option<UBig>,
}

/// The best of the vectors visited so far.
pub(super) struct Search<'a, E> {
    machines: usize,
    budget: &'a Budget,
    exact: ExactValues<'a>,
    table: Table<E>,
    twins: Twins,
    /// Whether no estimate is rounded, as with small whole numbers.
    estimates_are_exact: bool,
    head_jobs: usize,
    /// The tails, one after another.
    tails: Vec<usize>,
    vector: Vec<usize>,
    best: Option<Best<E>>,
    /// An estimate that is not below this is surely no better than `best`.
    cutoff: E,
}

impl<'a, E: Estimate> Search<'a, E> {
    /// `tail_jobs` is at least 1.
    pub(super) fn new(problem: &'a Scaled, tail_jobs: usize, budget: &'a Budget) -> Self {
        let (jobs, machines) = (problem.jobs.len(), problem.starts.len());
        let mut tails = vec![0; machines.pow(tail_jobs as u32) * tail_jobs];
        for (number, tail) in (0..).zip(tails.chunks_exact_mut(tail_jobs)) {
            spell(number, machines, tail);
        }
        Self {
            machines,
            twins: Twins::new(problem),
            budget,
            exact: ExactValues::new(problem),
            table: Table::new(problem, &tails, tail_jobs),
            estimates_are_exact: problem.stays_whole_within(f64::MANTISSA_DIGITS),
            head_jobs: jobs - tail_jobs,
            tails,
            vector: vec![0; jobs],
            best: None,
            cutoff: E::INFINITY,
        }
    }

    pub(super) fn into_best(self) -> Option<Vec<usize>> {
        self.best.map(|best| best.vector)
    }

    /// Visits every vector with one of these heads. Heads must come in rising order.
    pub(super) fn visit(&mut self, heads: Range<u64>) -> Result<(), StopReason> {
        spell(
            heads.start,
            self.machines,
            &mut self.vector[..self.head_jobs],
        );
        for _ in heads {
            self.visit_tails()?;
            count_up(self.machines, &mut self.vector[..self.head_jobs]);
        }
        Ok(())
    }

    fn visit_tails(&mut self) -> Result<(), StopReason> {
        self.table.estimate(&self.vector[..self.head_jobs]);
        // No early exit, so that the compiler can vectorise the usual case: all too large.
        let is_close = |any, &value| any | (value < self.cutoff);
        if !self.table.values.iter().fold(false, is_close) {
            return Ok(());
        }
        let tail_jobs = self.vector.len() - self.head_jobs;
        for tail in 0..self.table.values.len() {
            let estimate = self.table.values[tail];
            if estimate < self.cutoff {
                let places = &self.tails[tail * tail_jobs..][..tail_jobs];
                self.vector[self.head_jobs..].copy_from_slice(places);
                self.challenge(estimate)?;
            }
        }
        Ok(())
    }

    /// Makes the current vector the best if its exact value is smaller.
    fn challenge(&mut self, estimate: E) -> Result<(), StopReason> {
        let cutoff = match self.estimates_are_exact {
            true => estimate,
            // A positive value is at least 1, so the floor only lets estimates of 0 tie.
            false => (estimate * E::new(MARGIN, 0)).greater(E::new(1.0, -1)),
        };
        let mut exact = None;
        if let Some(best) = &mut self.best
            && best.estimate <= cutoff
        {
            if self.twins.has_earlier(&self.vector) {
                return Ok(());
            }
            self.budget.check()?;
            let to_beat =
                (best.exact).get_or_insert_with(|| self.exact.value(&best.vector).clone());
            let value = self.exact.value(&self.vector);
            if value >= to_beat {
                return Ok(());
            }
            exact = Some(value.clone());
        }
        self.cutoff = cutoff;
        self.best = Some(Best {
            vector: self.vector.clone(),
            estimate,
            exact,
        });
        Ok(())
    }
}

/// Writes `number` in base `machines`, the last place lowest.
fn spell(mut number: u64, machines: usize, places: &mut [usize]) {
    for place in places.iter_mut().rev() {
        *place = (number % machines as u64) as usize;
        number /= machines as u64;
    }
}

/// Adds 1 to such a number, with none of the divisions.
fn count_up(machines: usize, places: &mut [usize]) {
    for place in places.iter_mut().rev() {
        *place += 1;
        if *place < machines {
            return;
        }
        *place = 0;
    }
}
