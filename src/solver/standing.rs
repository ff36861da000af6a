//! The best schedule and the best bound of a run, with the bound's proof.

use super::effort::report_gap;
use super::float::Float;
use super::jobs::Jobs;
use super::schedule::Incumbent;
use super::transcript::Transcript;
use crate::budget::{Budget, StopReason};
use crate::model::Rational;
use crate::outcome::Outcome;

pub(super) struct Standing<'a> {
    pub jobs: &'a Jobs<'a>,
    /// The gap at which the run may end.
    pub epsilon: Rational,
    pub certifying: bool,
    incumbent: Incumbent<'a>,
    /// The best schedule that has been evaluated exactly. On a large instance that takes longer
    /// than all the rest, so the incumbent may be ahead of it.
    best: Option<Outcome>,
    is_evaluated: bool,
    /// For t0 = 1.
    bound: Rational,
    transcript: Transcript,
}

impl<'a> Standing<'a> {
    pub fn new(jobs: &'a Jobs, epsilon: &Rational, certifying: bool) -> Self {
        Self {
            jobs,
            epsilon: epsilon.clone(),
            certifying,
            incumbent: Incumbent::completing(jobs, &vec![None; jobs.count()]),
            best: None,
            is_evaluated: false,
            bound: Rational::zero(),
            transcript: Transcript::new(false),
        }
    }

    pub fn incumbent(&self) -> &Incumbent<'a> {
        &self.incumbent
    }

    pub fn bound(&self) -> &Rational {
        &self.bound
    }

    pub fn new_transcript(&self) -> Transcript {
        Transcript::new(self.certifying)
    }

    pub fn into_transcript(self) -> Transcript {
        self.transcript
    }

    /// Keeps the bound if it is the best yet. `proof` then fills a new transcript.
    pub fn offer_bound(&mut self, bound: Rational, proof: impl FnOnce(Transcript) -> Transcript) {
        if bound > self.bound {
            (self.bound, self.transcript) = (bound, proof(self.new_transcript()));
        }
    }

    /// Keeps the schedule with these machines for the ranks if it is the best yet.
    pub fn offer_schedule(&mut self, vector: &[usize]) {
        let offered = self.jobs.evaluate(vector);
        if offered.total < self.best().total {
            self.best = Some(offered);
            self.incumbent = Incumbent::new(self.jobs, vector);
        }
    }

    /// Completes and improves a schedule in which only some ranks have a machine, and keeps it if
    /// it seems the best yet. Says whether it did.
    pub fn offer_outline(
        &mut self,
        places: &[Option<usize>],
        effort: usize,
        budget: &Budget,
    ) -> Result<bool, StopReason> {
        let mut offered = Incumbent::completing(self.jobs, places);
        let goal = self.goal();
        let result = offered
            .exchange(effort, goal, budget)
            .and_then(|()| offered.rebalance(effort, goal, budget));
        let is_better = offered.total() < self.incumbent.total();
        if is_better {
            (self.incumbent, self.is_evaluated) = (offered, false);
        }
        result.map(|()| is_better)
    }

    /// Lets `work` improve the incumbent, up to a total that would end the run.
    pub fn improve(
        &mut self,
        work: impl FnOnce(&mut Incumbent, Float) -> Result<(), StopReason>,
    ) -> Result<(), StopReason> {
        let (before, goal) = (self.incumbent.total(), self.goal());
        let result = work(&mut self.incumbent, goal);
        self.is_evaluated &= self.incumbent.total() >= before;
        result
    }

    pub fn best(&mut self) -> &Outcome {
        let evaluate = || self.jobs.evaluate(&self.incumbent.vector());
        if !std::mem::replace(&mut self.is_evaluated, true) {
            let known = self.best.take().into_iter().chain([evaluate()]);
            self.best = known.min_by(|left, right| left.total.cmp(&right.total));
        }
        self.best
            .as_ref()
            .expect("the first call evaluates the incumbent")
    }

    /// The best total, were t0 = 1.
    pub fn best_at_unit_start(&mut self) -> Rational {
        let t0 = self.jobs.instance.t0();
        &self.best().total / t0
    }

    pub fn is_closed(&mut self) -> bool {
        // The incumbent's total is rounded down, and the goal by far less than this.
        let surely_open = self.incumbent.total() > self.goal() * Float::from_f64(1.0 + 1e-12);
        !surely_open && {
            let allowed = (&self.epsilon + Rational::one()) * self.jobs.instance.t0() * &self.bound;
            self.best().total <= allowed
        }
    }

    /// 1 + ε, rounded down.
    fn slack(&self) -> Float {
        Float::ONE + Float::from_rational(&self.epsilon)
    }

    /// A total this low ends the run.
    fn goal(&self) -> Float {
        Float::from_rational(&self.bound) * self.slack()
    }

    /// At least the best total over (1 + ε)·t0: a bound this high ends the run.
    pub fn threshold(&mut self) -> Float {
        let divisor = self.slack() * Float::from_rational(self.jobs.instance.t0());
        (Float::from_rational(&self.best().total).up() / divisor).up()
    }

    /// An estimate of how far the total is above one that would end the run.
    pub fn shortfall(&self) -> Float {
        self.incumbent.total() - self.goal()
    }

    /// Reports the gap, as estimated from the incumbent.
    pub fn report(&self, budget: &Budget) {
        report_gap(
            self.incumbent.total(),
            &self.bound,
            self.jobs.count(),
            budget,
        );
    }
}
