//! One run: rounds of growing effort, until the schedule and the bound meet.

use super::jobs::Jobs;
use super::level::Levels;
use super::rounds::Rounds;
use super::standing::Standing;
use crate::budget::{Budget, StopReason};
use crate::certificate::format::Step;
use crate::certificate::{Certificate, CertificateError};
use crate::model::Rational;
use crate::outcome::{Outcome, Status};

/// Effort is counted in table samples or child states, never in time, so every run is the same.
const FIRST_EFFORT_PER_JOB: usize = 64;
const EFFORT_GROWTH: usize = 4;
/// Up to so many jobs, the optimum is sought with up to so much effort, whatever ε allows.
const CHEAP_OPTIMA: [(usize, usize); 3] = [(10, 1 << 17), (20, 1 << 15), (32, 1 << 13)];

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
        let mut rounds = Rounds::new(&self.levels, self.budget);
        let mut effort = FIRST_EFFORT_PER_JOB * self.jobs.count().max(32);
        while effort <= most_effort && !rounds.run(&mut self.standing, effort)? {
            effort = effort.saturating_mul(EFFORT_GROWTH);
        }
        Ok(())
    }
}
