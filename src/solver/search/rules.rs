//! What one pass of the search goes by.

use std::sync::atomic::AtomicBool;

use super::load::Precision;
use crate::budget::Budget;
use crate::solver::float::Float;
use crate::solver::jobs::Jobs;
use crate::solver::level::Levels;
use crate::solver::price::PriceBound;

pub(super) struct Rules<'a> {
    pub jobs: &'a Jobs<'a>,
    pub levels: &'a Levels,
    pub prices: &'a PriceBound,
    pub precision: Precision,
    /// A state whose bound reaches this cannot beat the incumbent by more than ε allows.
    pub threshold: Float,
    pub most_states: usize,
    /// The stages of the level bound that the pass may evaluate, over about `depth` layers.
    pub most_stages: usize,
    pub depth: usize,
    pub is_recalled: &'a AtomicBool,
    pub budget: &'a Budget,
}

impl Rules<'_> {
    /// How many states a layer may keep. Uneven machines with many jobs to go take many stages
    /// for each state, so the pass then narrows, or ends early.
    pub fn width(&self, stages_done: usize, stages_per_state: usize) -> usize {
        let affordable = self.most_stages / self.depth / stages_per_state.max(1);
        if stages_done > self.most_stages {
            0
        } else {
            self.most_states.min(affordable.max(1))
        }
    }

    /// Rounded loads leave too few states for the hull to matter.
    pub fn uses_hull(&self) -> bool {
        self.jobs.machines == 2 && matches!(self.precision, Precision::Exact)
    }
}
