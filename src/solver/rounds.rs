//! The main loop: improve the schedule and the bound in rounds of growing effort, until they meet.

use super::float::Float;
use super::incumbent::Incumbent;
use super::jobs::Jobs;
use super::level::Levels;
use super::load::Precision;
use super::price::{PriceBound, Tuner};
use super::search::Search;
use super::transcript::Transcript;
use crate::budget::{Budget, StopReason};
use crate::certificate::format::Step;
use crate::certificate::{Certificate, CertificateError};
use crate::model::Rational;
use crate::outcome::{Outcome, Status};

/// Effort is counted in table samples or child states, never in time, so every run is the same.
const FIRST_EFFORT_PER_JOB: usize = 64;
const EFFORT_GROWTH: usize = 4;
/// Trying the exchanges of one job takes about as long as this many child states.
const EFFORT_PER_EXCHANGE: usize = 8;

pub(super) struct Solver<'a> {
    jobs: &'a Jobs<'a>,
    epsilon: &'a Rational,
    budget: &'a Budget,
    certifying: bool,
    levels: Levels,
    incumbent: Incumbent<'a>,
    /// The best schedule that has been evaluated exactly.
    best: Option<Outcome>,
    /// The best lower bound, for t0 = 1, and its proof.
    bound: Rational,
    transcript: Transcript,
}

impl<'a> Solver<'a> {
    pub fn new(
        jobs: &'a Jobs,
        epsilon: &'a Rational,
        budget: &'a Budget,
        certifying: bool,
    ) -> Self {
        let levels = Levels::new(jobs);
        let (bound, step) = if jobs.count() <= jobs.machines {
            let rates = jobs.instance.rates();
            (
                rates.iter().sum::<Rational>() + Rational::from(rates.len()),
                Step::Sum,
            )
        } else {
            (
                levels.root_bound().to_rational(),
                Step::Level(Box::default()),
            )
        };
        let (incumbent, transcript) = (Incumbent::greedy(jobs), Transcript::new(certifying, step));
        Self {
            jobs,
            epsilon,
            budget,
            certifying,
            levels,
            incumbent,
            best: None,
            bound,
            transcript,
        }
    }

    pub fn solve(&mut self) -> Outcome {
        let stopped = self.close_gap().err();
        let (lower_bound, closed) = (&self.bound * self.jobs.instance.t0(), self.is_closed());
        let best = self.best().clone();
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
        self.transcript
            .into_certificate(self.jobs.instance, &self.levels, self.epsilon, outcome)
    }

    fn close_gap(&mut self) -> Result<(), StopReason> {
        let mut tuner = Tuner::new(self.jobs, self.budget);
        let mut effort = FIRST_EFFORT_PER_JOB * self.jobs.count().max(32);
        let mut stalled = false;
        loop {
            // Exchanges that found nothing in one round seldom do in the next.
            stalled = !self.improve_schedule(if stalled { effort / 4 } else { effort })?;
            if self.is_closed() {
                return Ok(());
            }
            // One machine has one sorted order; only a certificate has to walk through it.
            if self.jobs.machines == 1 && !self.certifying {
                let instance = self.jobs.instance;
                self.bound = &self.best().total / instance.t0();
                return Ok(());
            }
            let goal = self.threshold();
            let prices = tuner.bound(&self.incumbent, self.levels.root_bound(), goal, effort)?;
            let at_root = prices.root_bound(self.jobs.machines).to_rational();
            self.offer_bound(
                at_root,
                Transcript::new(self.certifying, Step::Price),
                &prices,
            );
            if !self.is_closed() {
                self.search(&prices, effort)?;
            }
            if self.is_closed() {
                return Ok(());
            }
            effort = effort.saturating_mul(EFFORT_GROWTH);
        }
    }

    /// Says whether the schedule got better.
    fn improve_schedule(&mut self, effort: usize) -> Result<bool, StopReason> {
        let (before, goal) = (
            self.incumbent.total(),
            Float::from_rational(&self.bound) * self.slack(),
        );
        let result = self
            .incumbent
            .improve(effort / EFFORT_PER_EXCHANGE, goal, self.budget);
        let improved = self.incumbent.total() < before;
        if improved && self.best.is_some() {
            self.offer_schedule(&self.incumbent.vector());
        }
        result.map(|()| improved)
    }

    fn search(&mut self, prices: &PriceBound, effort: usize) -> Result<(), StopReason> {
        let (jobs, mut transcript) = (self.jobs, Transcript::new(self.certifying, Step::Branch));
        let bound = &self.bound * jobs.instance.t0();
        let label = "jobs placed in this pass";
        let gap = self.best().total.excess_to_decimal(&bound, 2);
        self.budget.report_gap(label, 0, jobs.count() as u64, &gap);
        let width = effort / jobs.effort_per_path();
        if width == 0 {
            return Ok(());
        }
        let search = Search {
            jobs,
            threshold: self.threshold(),
            levels: &self.levels,
            prices,
            precision: Precision::for_epsilon(self.epsilon, jobs.instance),
            // States are numbered in 32 bits.
            width: width.min(u32::MAX as usize / 2 / jobs.machines),
            budget: self.budget,
            label,
            // Certificates have no step for this rule.
            uses_hull: jobs.machines == 2 && self.epsilon.is_zero() && !self.certifying,
        };
        let pass = search.run(&mut transcript)?;
        self.offer_bound(pass.bound, transcript, prices);
        if let Some(vector) = pass.vector.filter(|vector| self.offer_schedule(vector)) {
            self.incumbent = Incumbent::new(jobs, &vector);
        }
        Ok(())
    }

    fn offer_bound(&mut self, bound: Rational, mut transcript: Transcript, prices: &PriceBound) {
        if bound > self.bound {
            transcript.add_prices(prices);
            (self.bound, self.transcript) = (bound, transcript);
        }
    }

    /// Keeps the schedule, and says so, if it is the best yet.
    fn offer_schedule(&mut self, vector: &[usize]) -> bool {
        let offered = self.jobs.evaluate(vector);
        let better = offered.total < self.best().total;
        if better {
            self.best = Some(offered);
        }
        better
    }

    /// Evaluated late, because on a large instance that takes longer than all the rest.
    fn best(&mut self) -> &Outcome {
        self.best
            .get_or_insert_with(|| self.jobs.evaluate(&self.incumbent.vector()))
    }

    fn is_closed(&mut self) -> bool {
        let allowed = (self.epsilon + Rational::one()) * self.jobs.instance.t0() * &self.bound;
        self.best().total <= allowed
    }

    /// 1 + ε, rounded down.
    fn slack(&self) -> Float {
        Float::ONE + Float::from_rational(self.epsilon)
    }

    /// At least the best total over (1 + ε)·t0: a bound this high ends the run.
    fn threshold(&mut self) -> Float {
        let divisor = self.slack() * Float::from_rational(self.jobs.instance.t0());
        (Float::from_rational(&self.best().total).up() / divisor).up()
    }
}
