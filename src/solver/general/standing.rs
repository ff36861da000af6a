//! The best schedule and the best bound of a run, with the bound's proof.

use super::chain::Chain;
use super::grain::Grain;
use super::schedule;
use crate::budget::Budget;
use crate::certificate::general::format::{Contents, Rule};
use crate::certificate::{Certificate, CertificateError};
use crate::model::Rational;
use crate::outcome::{Outcome, Status};
use crate::solver::effort::report_gap;
use crate::solver::float::Float;

/// A rule, and the jobs that it speaks of.
type Proof = (Rule, Vec<usize>);

pub(super) struct Standing<'a> {
    pub chain: &'a Chain<'a>,
    /// The gap at which the run may end.
    pub epsilon: Rational,
    pub certifying: bool,
    grain: Option<Grain>,
    /// The machine of each link in the best schedule, and its value rounded down.
    vector: Vec<usize>,
    estimate: Float,
    /// Its exact value, once needed. On a large instance that takes longer than all the rest.
    value: Option<Rational>,
    /// What `proof` shows, and that rounded up to the grain.
    proved: Rational,
    bound: Rational,
    proof: Option<Proof>,
}

impl<'a> Standing<'a> {
    pub fn new(chain: &'a Chain, epsilon: &Rational, certifying: bool) -> Self {
        let vector = schedule::by_list(&chain.links, &chain.starts);
        Self {
            chain,
            epsilon: epsilon.clone(),
            certifying,
            grain: Grain::of(chain.instance),
            estimate: schedule::value(chain, &vector),
            vector,
            value: None,
            proved: Rational::zero(),
            bound: Rational::zero(),
            proof: Some((Rule::Fluid(Vec::new()), Vec::new())),
        }
    }

    pub fn vector(&self) -> &[usize] {
        &self.vector
    }

    /// The best value, rounded down.
    pub fn estimate(&self) -> Float {
        self.estimate
    }

    pub fn bound(&self) -> &Rational {
        &self.bound
    }

    pub fn value(&mut self) -> &Rational {
        self.value
            .get_or_insert_with(|| self.chain.schedule(&self.vector).value(self.chain.instance))
    }

    /// Keeps the schedule if it is the best yet.
    pub fn offer_schedule(&mut self, vector: Vec<usize>) {
        let estimate = schedule::value(self.chain, &vector);
        // Each link loses less than 2⁻⁵⁹ to rounding.
        let error =
            Float::from_count(vector.len() + self.chain.starts.len()).times_power_of_two(-58);
        let is_above = |own: Float, other: Float| own > other + other * error;
        if is_above(estimate, self.estimate) || vector == self.vector {
            return;
        }
        let value = (!is_above(self.estimate, estimate))
            .then(|| self.chain.schedule(&vector).value(self.chain.instance));
        if value.as_ref().is_none_or(|value| value < self.value()) {
            (self.vector, self.estimate, self.value) = (vector, estimate, value);
        }
    }

    /// Keeps a bound on the value, proved for the jobs of `chain`, if it is the best yet.
    pub fn offer_bound(
        &mut self,
        proved: Rational,
        chain: &Chain,
        rule: impl FnOnce() -> Option<Rule>,
    ) {
        let bound = self.rounded_up(&proved);
        if bound > self.bound {
            let rule = self.certifying.then(rule).flatten();
            (self.proved, self.bound) = (proved, bound);
            self.proof = rule.map(|rule| (rule, chain.order.clone()));
        }
    }

    /// The least value that a schedule could have, from `bound` on.
    fn rounded_up(&self, bound: &Rational) -> Rational {
        self.grain
            .as_ref()
            .map_or_else(|| bound.clone(), |grain| grain.round_up(bound))
    }

    /// [`Self::offer_bound`] for a bound on the cost of the earliest `machines`.
    pub fn offer_cost(
        &mut self,
        cost: Float,
        machines: usize,
        rule: impl FnOnce() -> Option<Rule>,
    ) {
        let chain = self.chain;
        let mut proved = (cost / self.cost_per_value(machines)).to_rational();
        if machines < chain.starts.len() {
            proved = proved.min(chain.exact_start(machines));
        }
        if chain.machines_below(&proved) == machines {
            self.offer_bound(proved, chain, rule);
        }
    }

    /// A makespan is bounded through the total load.
    pub fn cost_per_value(&self, machines: usize) -> Float {
        Float::from_count(if self.chain.is_makespan() {
            machines
        } else {
            1
        })
    }

    /// How many machines a schedule that beats the best can use, at least 1.
    pub fn machines(&self) -> usize {
        self.chain
            .machines_below(&self.needed().to_rational())
            .max(1)
    }

    fn slack(&self) -> Float {
        Float::ONE + Float::from_rational(&self.epsilon)
    }

    /// A value this low ends the run.
    pub fn goal(&self) -> Float {
        Float::from_rational(&self.bound) * self.slack()
    }

    /// About the bound that ends the run.
    pub fn needed(&self) -> Float {
        self.estimate / self.slack()
    }

    /// A bound that ends the run.
    pub fn threshold(&mut self) -> Rational {
        let wanted = match self.epsilon.is_zero() {
            true => self.value().clone(),
            false => {
                let short = (Float::from_rational(self.value()).up() / self.slack()).up();
                short.to_rational().min(self.value().clone())
            }
        };
        self.enough_for(wanted)
    }

    /// What it takes to prove the bound `wanted`.
    pub fn enough_for(&self, wanted: Rational) -> Rational {
        self.grain
            .as_ref()
            .map(|grain| grain.enough_for(&wanted))
            .unwrap_or(wanted)
    }

    /// The share of the value that prices need to resolve.
    pub fn precision(&self) -> f64 {
        (self.epsilon.to_f64() / 16.0).clamp(1e-9, 1e-3)
    }

    /// A part of the value as a unit to divide by. Rounding may have left nothing of it.
    pub fn visible(&self, part: Float) -> Float {
        part.max(self.estimate.times_power_of_two(-80))
    }

    /// An estimate of the share of the best value that is not proved.
    pub fn gap(&self) -> f64 {
        (self.estimate - Float::from_rational(&self.bound))
            .ratio(self.estimate)
            .clamp(1e-18, 1.0)
    }

    /// An estimate of how far the value is above one that would end the run.
    pub fn shortfall(&self) -> Float {
        self.estimate - self.goal()
    }

    pub fn is_closed(&mut self) -> bool {
        // The goal is rounded down by far less than this.
        let surely_open = self.estimate > self.goal() * Float::from_f64(1.0 + 1e-12);
        !surely_open && &((&self.epsilon + Rational::one()) * &self.bound) >= self.value()
    }

    pub fn report(&self, budget: &Budget) {
        report_gap(self.estimate, &self.bound, self.vector.len(), budget);
    }

    pub fn outcome(&self) -> Outcome {
        let (instance, schedule) = (self.chain.instance, self.chain.schedule(&self.vector));
        Outcome::evaluate(instance, schedule, Status::NoGuarantee)
    }

    pub fn into_certificate(self, outcome: &Outcome) -> Result<Certificate, CertificateError> {
        let (rule, order) = self.proof.ok_or(CertificateError::TooLarge)?;
        let grain = self.grain.filter(|_| self.proved != self.bound);
        Certificate::general(Contents {
            instance: self.chain.instance.clone(),
            schedule: outcome.schedule.counted_from_one(),
            total: outcome.total.clone(),
            value: outcome.value.clone(),
            lower_bound: self.bound,
            epsilon: outcome
                .status
                .stop_reason()
                .is_none()
                .then_some(self.epsilon),
            grain: grain.map(|grain| grain.proof(self.proved)),
            order: order.iter().map(|job| job + 1).collect(),
            rule,
        })
    }
}
