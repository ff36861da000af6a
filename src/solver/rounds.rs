//! The main loop: improve the schedule and the bound in rounds of growing effort, until they meet.

use std::time::Duration;

use super::count::Counter;
use super::float::Float;
use super::jobs::{FEW_JOBS, Jobs};
use super::level::Levels;
use super::price::{Menu, PriceBound, Resolution, estimate};
use super::program::Program;
use super::search::{Rules, search};
use super::standing::Standing;
use crate::budget::{Budget, StopReason};
use crate::certificate::format::Step;
use crate::certificate::{Certificate, CertificateError};
use crate::model::Rational;
use crate::outcome::{Outcome, Status};

/// Effort is counted in table samples or child states, never in time, so every run is the same.
const FIRST_EFFORT_PER_JOB: usize = 64;
const EFFORT_GROWTH: usize = 4;
/// Easy instances end before this much effort, and sooner with exchanges and the search alone.
const HEAD_START: usize = 8192;
/// Up to so many jobs, the optimum is sought with up to so much effort, whatever ε allows.
const CHEAP_OPTIMA: [(usize, usize); 3] = [(10, 1 << 17), (20, 1 << 15), (32, 1 << 13)];
/// A means that closes less of the gap has stalled.
const WORTHWHILE: f64 = 0.1;

/// The steps of a round.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Means {
    Exchange,
    Count,
    Rebalance,
    Program,
    Search,
}

impl Means {
    const ALL: [Self; 5] = [
        Self::Exchange,
        Self::Count,
        Self::Rebalance,
        Self::Program,
        Self::Search,
    ];

    /// Its part of a round's effort.
    fn share(self, effort: usize, is_stalled: bool, jobs: &Jobs) -> usize {
        match self {
            Self::Count | Self::Rebalance | Self::Program if effort <= HEAD_START => 0,
            Self::Exchange | Self::Rebalance if is_stalled => effort / 8,
            // With few jobs, a pass proves little until it proves all.
            Self::Search if is_stalled && jobs.count() > FEW_JOBS => effort / 8,
            _ => effort,
        }
    }
}

pub(super) struct Solver<'a> {
    jobs: &'a Jobs<'a>,
    epsilon: &'a Rational,
    budget: &'a Budget,
    certifying: bool,
    levels: Levels,
    standing: Standing<'a>,
}

impl<'a> Solver<'a> {
    pub fn new(
        jobs: &'a Jobs,
        epsilon: &'a Rational,
        budget: &'a Budget,
        certifying: bool,
    ) -> Self {
        let (levels, rates) = (Levels::new(jobs), jobs.instance.rates());
        let (bound, step) = match jobs.count() <= jobs.machines {
            true => (
                rates.iter().sum::<Rational>() + Rational::from(rates.len()),
                Step::Sum,
            ),
            false => (
                levels.root_bound().to_rational(),
                Step::Level(Box::default()),
            ),
        };
        let mut standing = Standing::new(jobs, epsilon, certifying);
        standing.offer_bound(bound, |transcript| transcript.with_root(step));
        Self {
            jobs,
            epsilon,
            budget,
            certifying,
            levels,
            standing,
        }
    }

    pub fn solve(&mut self) -> Outcome {
        // One machine has one sorted order; only a certificate has to walk through it.
        if self.jobs.machines == 1 && self.epsilon.is_zero() && !self.certifying {
            let total = self.standing.best_at_unit_start();
            self.standing.offer_bound(total, |transcript| transcript);
        }
        let stopped = self
            .seek_cheap_optimum()
            .and_then(|()| self.close_gap(usize::MAX))
            .err();
        let closed = self.standing.is_within(self.epsilon);
        let lower_bound = self.standing.bound() * self.jobs.instance.t0();
        let best = self.standing.best().clone();
        let status = match stopped {
            _ if lower_bound == best.total => Status::Optimal,
            Some(reason) if !closed => Status::Stopped(reason),
            _ => Status::WithinEpsilon,
        };
        Outcome {
            status,
            lower_bound: Some(lower_bound),
            ..best
        }
    }

    pub fn into_certificate(self, outcome: &Outcome) -> Result<Certificate, CertificateError> {
        let transcript = self.standing.into_transcript();
        transcript.into_certificate(
            self.jobs.instance,
            &self.levels.roots,
            self.epsilon,
            outcome,
        )
    }

    fn seek_cheap_optimum(&mut self) -> Result<(), StopReason> {
        let size = CHEAP_OPTIMA
            .iter()
            .find(|(jobs, _)| self.jobs.count() <= *jobs);
        let Some(&(_, effort)) = size.filter(|_| !self.epsilon.is_zero()) else {
            return Ok(());
        };
        self.standing.epsilon = Rational::zero();
        let result = self.close_gap(effort);
        self.standing.epsilon = self.epsilon.clone();
        result
    }

    fn close_gap(&mut self, most_effort: usize) -> Result<(), StopReason> {
        let (jobs, budget) = (self.jobs, self.budget);
        let (mut counter, mut program) = (Counter::default(), Program::new(budget));
        let mut effort = FIRST_EFFORT_PER_JOB * jobs.count().max(32);
        let mut is_stalled = Means::ALL.map(|means| means == Means::Search);
        while effort <= most_effort {
            for (means, is_stalled) in Means::ALL.into_iter().zip(&mut is_stalled) {
                let effort = means.share(effort, *is_stalled, jobs);
                let (before, standing) = (self.standing.shortfall(), &mut self.standing);
                match means {
                    _ if effort == 0 => continue,
                    Means::Exchange => {
                        standing.improve(|best, goal| best.exchange(effort, goal, budget))?
                    }
                    Means::Count => counter.advance(standing, &self.levels, effort, budget)?,
                    Means::Rebalance => {
                        standing.improve(|best, goal| best.rebalance(effort, goal, budget))?
                    }
                    Means::Program => program.advance(standing, effort)?,
                    Means::Search => self.search(&program, effort)?,
                }
                if self.standing.is_closed() {
                    return Ok(());
                }
                *is_stalled = self.standing.shortfall().ratio(before) > 1.0 - WORTHWHILE;
                if means == Means::Exchange || !*is_stalled {
                    self.standing.report(Rules::LABEL, budget);
                }
            }
            effort = effort.saturating_mul(EFFORT_GROWTH);
        }
        Ok(())
    }

    fn search(&mut self, program: &Program, effort: usize) -> Result<(), StopReason> {
        let (jobs, standing) = (self.jobs, &mut self.standing);
        let budget = &self
            .budget
            .reserving(Duration::ZERO, program.bytes() as u64);
        if effort < jobs.effort_per_path() {
            return Ok(());
        }
        let built;
        let prices = match program.prices() {
            Some(tuned) if jobs.count() > FEW_JOBS => tuned,
            tuned => {
                built = prices_per_job(standing, &self.levels, tuned, effort, budget)?;
                &built
            }
        };
        standing.offer_bound(prices.root_bound().to_rational(), |transcript| {
            transcript.by_prices(prices)
        });
        if standing.is_closed() {
            return Ok(());
        }
        let rules = Rules::new(&self.levels, prices, standing, effort, budget);
        let mut transcript = standing.new_transcript().with_root(Step::Branch);
        let pass = search(&rules, &mut transcript)?;
        standing.offer_bound(pass.bound, |_| {
            if transcript.uses_prices() {
                transcript.add_prices(prices);
            }
            transcript
        });
        pass.vector
            .inspect(|vector| standing.offer_schedule(vector));
        Ok(())
    }
}

/// Tables for every number of jobs left, which bound deep states better than the program's do.
fn prices_per_job(
    standing: &Standing,
    levels: &Levels,
    tuned: Option<&PriceBound>,
    effort: usize,
    budget: &Budget,
) -> Result<PriceBound, StopReason> {
    let (jobs, total) = (standing.jobs, standing.incumbent().total());
    // Tuned prices suit the root but are rougher: deep in the search, the estimate beats a near tie.
    let plain_gap = total - levels.root_bound();
    let tuned = tuned.filter(|tuned| total - tuned.root_bound() < plain_gap * Float::from_f64(0.9));
    let prices = tuned.map_or_else(
        || estimate::by_level(jobs, standing.incumbent()),
        |tuned| tuned.prices.clone(),
    );
    let (menu, unit) = (
        Menu::per_job(jobs),
        total / Float::from_count(jobs.machines),
    );
    let tolerance = (standing.epsilon.to_f64() / 256.0).clamp(1e-16, 1e-4);
    let resolution = Resolution {
        unit,
        tolerance,
        capacity: effort / jobs.count(),
    };
    PriceBound::new(jobs, &menu, &menu.offer_prices(&prices), resolution, budget)
}
