//! One run on the paper's problem.

use super::effort::{conclude, escalate};
use super::jobs::Jobs;
use super::level::Levels;
use super::rounds::Rounds;
use super::standing::Standing;
use crate::budget::Budget;
use crate::certificate::format::Step;
use crate::certificate::{Certificate, CertificateError};
use crate::model::Rational;
use crate::outcome::Outcome;

pub(super) struct Solver<'a> {
    jobs: &'a Jobs<'a>,
    epsilon: &'a Rational,
    budget: &'a Budget,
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
            levels,
            standing,
        }
    }

    pub fn solve(&mut self) -> Outcome {
        // One machine has one sorted order; only a certificate has to walk through it.
        if self.jobs.machines == 1 && self.epsilon.is_zero() && !self.standing.certifying {
            let total = self.standing.best_at_unit_start();
            self.standing.offer_bound(total, |transcript| transcript);
        }
        let ended = escalate(self.jobs.count(), self.epsilon, |epsilon, efforts| {
            self.standing.epsilon = epsilon.clone();
            let mut rounds = Rounds::new(&self.levels, self.budget);
            efforts.close(|effort| rounds.run(&mut self.standing, effort))
        });
        let lower_bound = self.standing.bound() * self.jobs.instance.t0();
        conclude(
            self.standing.best().clone(),
            lower_bound,
            self.epsilon,
            ended,
        )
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
}
