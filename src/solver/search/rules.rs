//! What one pass of the search goes by.

use super::load::Precision;
use crate::budget::Budget;
use crate::solver::float::Float;
use crate::solver::jobs::{FEW_JOBS, Jobs};
use crate::solver::level::Levels;
use crate::solver::price::PriceBound;
use crate::solver::standing::Standing;

pub(in crate::solver) struct Rules<'a> {
    pub(super) jobs: &'a Jobs<'a>,
    pub(super) levels: &'a Levels,
    pub(super) prices: &'a PriceBound,
    pub(super) precision: Precision,
    /// A state whose bound reaches this cannot beat the incumbent by more than ε allows.
    pub(super) threshold: Float,
    width: usize,
    /// The stages of the level bound that the pass may evaluate.
    most_stages: usize,
    pub(super) budget: &'a Budget,
}

impl<'a> Rules<'a> {
    /// What the progress report calls a layer.
    pub const LABEL: &'static str = "jobs placed in this pass";

    pub fn new<'s: 'a>(
        levels: &'a Levels,
        prices: &'a PriceBound,
        standing: &mut Standing<'s>,
        effort: usize,
        budget: &'a Budget,
    ) -> Self {
        let jobs = standing.jobs;
        Self {
            jobs,
            levels,
            prices,
            precision: Precision::for_epsilon(&standing.epsilon, jobs.instance),
            threshold: standing.threshold(),
            // States are numbered in 32 bits.
            width: (effort / jobs.effort_per_path()).min(u32::MAX as usize / 2 / jobs.machines),
            most_stages: effort.saturating_mul(if jobs.count() > FEW_JOBS { 1 } else { 3 })
                / jobs.machines.div_ceil(8),
            budget,
        }
    }

    /// How many states a layer may keep. Uneven machines with many jobs to go take many stages
    /// for each state, so the pass then narrows, or ends early.
    pub(super) fn width(&self, stages_done: usize, stages_per_state: usize) -> usize {
        let affordable = self.most_stages / self.jobs.expected_depth() / stages_per_state.max(1);
        if stages_done > self.most_stages {
            0
        } else {
            self.width.min(affordable.max(1))
        }
    }

    /// Rounded loads leave too few states for the hull to matter.
    pub(super) fn uses_hull(&self) -> bool {
        self.jobs.machines == 2 && matches!(self.precision, Precision::Exact)
    }
}
