//! One round's search. It takes what it needs from the standing first, so that it can run beside
//! the other steps.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::load::Precision;
use super::pass::{self, Pass};
use super::rules::Rules;
use crate::budget::{Budget, StopReason};
use crate::certificate::format::Step;
use crate::solver::float::Float;
use crate::solver::jobs::{FEW_JOBS, Jobs};
use crate::solver::level::Levels;
use crate::solver::price::{Menu, PriceBound, Resolution, estimate};
use crate::solver::standing::Standing;
use crate::solver::transcript::Transcript;

pub(in crate::solver) struct Sortie<'a> {
    jobs: &'a Jobs<'a>,
    levels: &'a Levels,
    prices: Prices,
    precision: Precision,
    threshold: Float,
    /// How many layers the effort is spread over.
    depth: usize,
    effort: usize,
    transcript: Transcript,
}

enum Prices {
    Ready(Arc<PriceBound>),
    /// These get a table for every number of jobs left, which bounds deep states better.
    PerJob(Vec<Float>, Resolution),
}

/// What a sortie brings back. Its prices give a bound also where the pass did not end.
pub(in crate::solver) struct Findings {
    prices: Arc<PriceBound>,
    pass: Result<Option<Pass>, StopReason>,
    transcript: Transcript,
}

impl<'a> Sortie<'a> {
    /// `None` if `effort` is too little to follow even one state.
    pub fn plan<'s: 'a>(
        standing: &mut Standing<'s>,
        levels: &'a Levels,
        tuned: Option<&Arc<PriceBound>>,
        effort: usize,
    ) -> Option<Self> {
        let (jobs, count) = (standing.jobs, standing.jobs.count());
        // Among many jobs, a search mostly ends soon after the machines have their largest ones.
        let is_deep = count <= FEW_JOBS || effort / count >= 8 * count;
        let depth = if is_deep {
            count
        } else {
            count.min(FEW_JOBS.max(2 * jobs.machines))
        };
        if effort < jobs.effort_per_path(depth) {
            return None;
        }
        let prices = match tuned {
            Some(tuned) if !is_deep => Prices::Ready(tuned.clone()),
            _ => per_job(standing, levels, tuned, effort),
        };
        Some(Self {
            jobs,
            levels,
            prices,
            precision: Precision::for_epsilon(&standing.epsilon, jobs.instance),
            threshold: standing.threshold(),
            depth,
            effort,
            transcript: standing.new_transcript().with_root(Step::Branch),
        })
    }

    /// Ends early, with findings of no use, once `is_recalled` is set.
    pub fn run(
        mut self,
        is_recalled: &AtomicBool,
        budget: &Budget,
    ) -> Result<Findings, StopReason> {
        let jobs = self.jobs;
        if is_recalled.load(Ordering::Relaxed) {
            return Err(StopReason::Interrupted);
        }
        let prices = match self.prices {
            Prices::Ready(prices) => prices,
            Prices::PerJob(prices, resolution) => {
                let menu = Menu::per_job(jobs);
                Arc::new(PriceBound::new(
                    jobs,
                    &menu,
                    &menu.offer_prices(&prices),
                    resolution,
                    budget,
                )?)
            }
        };
        let stages_per_effort = if self.depth == jobs.count() { 3 } else { 1 };
        let rules = Rules {
            jobs,
            levels: self.levels,
            prices: &prices,
            precision: self.precision,
            threshold: self.threshold,
            // States are numbered in 32 bits.
            most_states: (self.effort / jobs.effort_per_path(self.depth))
                .min(u32::MAX as usize / 2 / jobs.machines),
            most_stages: self.effort.saturating_mul(stages_per_effort) / jobs.machines.div_ceil(8),
            depth: self.depth,
            is_recalled,
            budget,
        };
        let is_needed = prices.root_bound() < self.threshold;
        let pass = is_needed
            .then(|| pass::run(&rules, &mut self.transcript))
            .transpose();
        Ok(Findings {
            prices,
            pass,
            transcript: self.transcript,
        })
    }
}

fn per_job(
    standing: &Standing,
    levels: &Levels,
    tuned: Option<&Arc<PriceBound>>,
    effort: usize,
) -> Prices {
    let (jobs, total) = (standing.jobs, standing.incumbent().total());
    // Tuned prices suit the root but are rougher: deep in the search, the estimate beats a near tie.
    let plain_gap = total - levels.root_bound();
    let tuned = tuned.filter(|tuned| total - tuned.root_bound() < plain_gap * Float::from_f64(0.9));
    let prices = tuned.map_or_else(
        || estimate::by_level(jobs, standing.incumbent()),
        |tuned| tuned.prices.clone(),
    );
    let resolution = Resolution {
        unit: total / Float::from_count(jobs.machines),
        tolerance: (standing.epsilon.to_f64() / 256.0).clamp(1e-16, 1e-4),
        capacity: effort / jobs.count(),
    };
    Prices::PerJob(prices, resolution)
}

impl Findings {
    pub fn offer_to(self, standing: &mut Standing) -> Result<(), StopReason> {
        let Self {
            prices,
            pass,
            mut transcript,
        } = self;
        standing.offer_bound(prices.root_bound().to_rational(), |proof| {
            proof.by_prices(&prices)
        });
        if let Some(pass) = pass? {
            standing.offer_bound(pass.bound, |_| {
                if transcript.uses_prices() {
                    transcript.add_prices(&prices);
                }
                transcript
            });
            pass.vector
                .inspect(|vector| standing.offer_schedule(vector));
        }
        Ok(())
    }
}
