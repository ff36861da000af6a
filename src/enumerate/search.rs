//! One thread's walk through vectors, in lexicographic order.

use dashu_int::UBig;

use super::estimate::{Estimate, MARGIN};
use super::exact::ExactTotals;
use crate::budget::{Budget, StopReason};
use crate::model::Factor;

struct Best<E> {
    vector: Vec<usize>,
    estimate: E,
    /// Worked out when the first close rival comes.
    exact: Option<UBig>,
}

/// A vector is a head and a tail, each numbered in base m. Every time on a machine scales with its
/// start, so the tail adds Σ (clock after the head) × (the tail's total there from time 1).
pub(super) struct Search<'a, E> {
    factors: &'a [Factor],
    estimates: Vec<E>,
    budget: &'a Budget,
    exact: ExactTotals<'a>,
    head_jobs: usize,
    /// The tails, one after another.
    tails: Vec<usize>,
    /// For each machine, each tail's total on it from time 1.
    tail_totals: Vec<Vec<E>>,
    /// For each tail, its total with the current head.
    totals: Vec<E>,
    vector: Vec<usize>,
    clocks: Vec<E>,
    best: Option<Best<E>>,
    /// An estimate above this is surely worse than `best`.
    cutoff: E,
}

impl<'a, E: Estimate> Search<'a, E> {
    /// `tail_jobs` is at least 1.
    pub(super) fn new(
        factors: &'a [Factor],
        machines: usize,
        tail_jobs: usize,
        budget: &'a Budget,
    ) -> Self {
        let estimates: Vec<E> = factors.iter().map(E::of).collect();
        let (head_jobs, count) = (factors.len() - tail_jobs, machines.pow(tail_jobs as u32));
        let mut tails = vec![0; count * tail_jobs];
        let mut tail_totals = vec![vec![E::ZERO; count]; machines];
        for (number, tail) in tails.chunks_exact_mut(tail_jobs).enumerate() {
            spell(number as u64, machines, tail);
            for (&machine, &factor) in tail.iter().zip(&estimates[head_jobs..]).rev() {
                let later = &mut tail_totals[machine][number];
                *later = factor + factor * *later;
            }
        }
        Self {
            factors,
            estimates,
            budget,
            exact: ExactTotals::new(factors, machines),
            head_jobs,
            tails,
            tail_totals,
            totals: vec![E::ZERO; count],
            vector: vec![0; factors.len()],
            clocks: vec![E::ZERO; machines],
            best: None,
            cutoff: E::INFINITY,
        }
    }

    pub(super) fn into_best(self) -> Option<Vec<usize>> {
        self.best.map(|best| best.vector)
    }

    /// Visits every vector with this head. Heads must come in rising order.
    pub(super) fn visit(&mut self, head: u64) -> Result<(), StopReason> {
        self.estimate_totals(head);
        // No early exit, so that the compiler can vectorise the usual case: all too large.
        let is_close = |any, &total| any | (total <= self.cutoff);
        if !self.totals.iter().fold(false, is_close) {
            return Ok(());
        }
        let tail_jobs = self.vector.len() - self.head_jobs;
        for tail in 0..self.totals.len() {
            if self.totals[tail] <= self.cutoff {
                let places = &self.tails[tail * tail_jobs..][..tail_jobs];
                self.vector[self.head_jobs..].copy_from_slice(places);
                self.challenge(self.totals[tail])?;
            }
        }
        Ok(())
    }

    fn estimate_totals(&mut self, head: u64) {
        let places = &mut self.vector[..self.head_jobs];
        spell(head, self.clocks.len(), places);
        self.clocks.fill(E::new(1.0, 0));
        let mut head_total = E::ZERO;
        for (&machine, &factor) in places.iter().zip(&self.estimates) {
            self.clocks[machine] = self.clocks[machine] * factor;
            head_total = head_total + self.clocks[machine];
        }
        self.totals.fill(head_total);
        for (&clock, tail_totals) in self.clocks.iter().zip(&self.tail_totals) {
            for (total, &tail_total) in self.totals.iter_mut().zip(tail_totals) {
                *total = *total + clock * tail_total;
            }
        }
    }

    /// Makes the current vector the best if its exact total is smaller.
    fn challenge(&mut self, estimate: E) -> Result<(), StopReason> {
        let cutoff = estimate * E::new(MARGIN, 0);
        let mut exact = None;
        if let Some(best) = &mut self.best
            && best.estimate <= cutoff
        {
            if has_earlier_twin(&self.vector, self.factors) {
                return Ok(());
            }
            self.budget.check()?;
            let to_beat =
                (best.exact).get_or_insert_with(|| self.exact.total(&best.vector).clone());
            let total = self.exact.total(&self.vector);
            if total >= to_beat {
                return Ok(());
            }
            exact = Some(total.clone());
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

/// Whether a smaller vector plainly has the same total, which settles most ties without arithmetic:
/// one that renames the machines, swaps two jobs of equal rate, or moves a job of rate 0.
fn has_earlier_twin(vector: &[usize], factors: &[Factor]) -> bool {
    let mut machines_used = 0;
    vector.iter().enumerate().any(|(job, &machine)| {
        let skips_a_machine = machine > machines_used;
        machines_used = machines_used.max(machine + 1);
        skips_a_machine
            || (job > 0 && machine < vector[job - 1] && factors[job] == factors[job - 1])
            || (machine > 0 && factors[job].is_one())
    })
}
