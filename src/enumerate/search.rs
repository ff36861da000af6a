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

pub(super) struct Search<'a, E> {
    factors: &'a [Factor],
    estimates: Vec<E>,
    budget: &'a Budget,
    exact: ExactTotals<'a>,
    vector: Vec<usize>,
    clocks: Vec<E>,
    best: Option<Best<E>>,
    /// An estimate above this is surely worse than `best`.
    cutoff: Option<E>,
}

impl<'a, E: Estimate> Search<'a, E> {
    pub(super) fn new(factors: &'a [Factor], machines: usize, budget: &'a Budget) -> Self {
        Self {
            factors,
            estimates: factors.iter().map(E::of).collect(),
            budget,
            exact: ExactTotals::new(factors, machines),
            vector: vec![0; factors.len()],
            clocks: vec![E::ZERO; machines],
            best: None,
            cutoff: None,
        }
    }

    pub(super) fn into_best(self) -> Option<Vec<usize>> {
        self.best.map(|best| best.vector)
    }

    /// Visits the vectors whose first `prefix_jobs` places spell `block` in base m. Blocks must
    /// come in rising order, and leave at least two jobs free.
    pub(super) fn visit_block(&mut self, block: u64, prefix_jobs: usize) -> Result<(), StopReason> {
        let radix = self.clocks.len() as u64;
        self.clocks.fill(E::new(1.0, 0));
        let mut total = E::ZERO;
        for job in 0..prefix_jobs {
            let machine = (block / radix.pow((prefix_jobs - 1 - job) as u32) % radix) as usize;
            self.vector[job] = machine;
            self.clocks[machine] = self.clocks[machine] * self.estimates[job];
            total = total + self.clocks[machine];
        }
        self.visit(prefix_jobs, total)
    }

    /// Tries every machine for `job` and all later jobs; `total` covers the earlier ones.
    fn visit(&mut self, job: usize, total: E) -> Result<(), StopReason> {
        for machine in 0..self.clocks.len() {
            let start = self.clocks[machine];
            let end = start * self.estimates[job];
            self.vector[job] = machine;
            self.clocks[machine] = end;
            if job + 2 == self.estimates.len() {
                self.visit_last(job + 1, total + end)?;
            } else {
                self.visit(job + 1, total + end)?;
            }
            self.clocks[machine] = start;
        }
        Ok(())
    }

    #[inline]
    fn visit_last(&mut self, job: usize, total: E) -> Result<(), StopReason> {
        let factor = self.estimates[job];
        for machine in 0..self.clocks.len() {
            let estimate = total + self.clocks[machine] * factor;
            if self.cutoff.is_none_or(|cutoff| estimate <= cutoff) {
                self.vector[job] = machine;
                self.challenge(estimate)?;
            }
        }
        Ok(())
    }

    /// Makes the current vector the best if its exact total is smaller.
    #[cold]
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
        self.cutoff = Some(cutoff);
        self.best = Some(Best {
            vector: self.vector.clone(),
            estimate,
            exact,
        });
        Ok(())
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
