//! The instance as the solver sees it: t0 = 1, and jobs ranked by their factor a = 1 + α.

use std::ops::Range;

use num_bigint::BigUint;

use super::float::Float;
use crate::model::{Instance, Schedule};
use crate::outcome::{Outcome, Status};

/// Up to this many jobs, each gets a price table of its own, and the search may well place them all.
pub(super) const FEW_JOBS: usize = 128;

pub(super) struct Jobs<'a> {
    pub instance: &'a Instance,
    /// The position in the input of each rank.
    order: Vec<usize>,
    pub machines: usize,
    /// The factors in ascending order, rounded down.
    pub factors: Vec<Float>,
}

impl<'a> Jobs<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        let order = instance.sgr_order();
        let mut jobs = Self {
            instance,
            order,
            machines: instance.machines(),
            factors: Vec::new(),
        };
        let exact = (0..instance.jobs()).map(|rank| jobs.exact_factor(rank));
        jobs.factors = exact
            .map(|(numer, denom)| Float::from_ratio(&numer, denom))
            .collect();
        jobs
    }

    pub fn count(&self) -> usize {
        self.order.len()
    }

    /// Whether the jobs up to `rank` all have the same rate.
    pub fn all_alike(&self, rank: usize) -> bool {
        let rates = self.instance.rates();
        rates[self.order[0]] == rates[self.order[rank]]
    }

    /// The ranks of each distinct rate, ascending.
    pub fn kinds(&self) -> Vec<Range<usize>> {
        let (rates, mut end) = (self.instance.rates(), 0);
        let kind = |equal: &[usize]| {
            end += equal.len();
            end - equal.len()..end
        };
        self.order
            .chunk_by(|&left, &right| rates[left] == rates[right])
            .map(kind)
            .collect()
    }

    /// The numerator and denominator of a factor.
    pub fn exact_factor(&self, rank: usize) -> (BigUint, &BigUint) {
        let rate = &self.instance.rates()[self.order[rank]];
        let denom = rate.denom().magnitude();
        (rate.numer().magnitude() + denom, denom)
    }

    /// The load of a machine once the job `rank` is put in front of its jobs, rounded down.
    #[inline]
    pub fn prepend(&self, rank: usize, load: Float) -> Float {
        self.factors[rank] * (Float::ONE + load)
    }

    /// The effort of following one state through `depth` layers: children, each with m loads to bound.
    pub fn effort_per_path(&self, depth: usize) -> usize {
        let children = |rank| {
            if self.all_alike(rank) {
                1
            } else {
                self.machines
            }
        };
        (0..self.count())
            .rev()
            .take(depth)
            .map(children)
            .sum::<usize>()
            * self.machines.div_ceil(8)
    }

    /// The schedule that gives the job of each rank to the machine `vector[rank]`, with its total.
    pub fn evaluate(&self, vector: &[usize]) -> Outcome {
        let schedule = Schedule::from_vector(self.machines, &self.order, vector);
        Outcome::evaluate(self.instance, schedule, Status::NoGuarantee)
    }
}
