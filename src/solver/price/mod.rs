//! The price bound: each machine picks its remaining jobs by itself, and pays a price for every job
//! it skips. In a real schedule each job is skipped m − 1 times, so that much is given back.

mod estimate;
mod knots;
mod program;
mod samples;
mod table;
mod tuning;

use super::float::Float;
use super::jobs::Jobs;
use crate::budget::{Budget, StopReason};
use table::Table;
pub(super) use tuning::Tuner;

/// A load, a value and a slope.
const BYTES_PER_SAMPLE: usize = 3 * size_of::<Float>();

pub(super) struct PriceBound {
    /// One price for each rank.
    pub prices: Vec<Float>,
    all_prices: Float,
    /// For each r, the least that one machine pays as a function of its load, with r jobs to go.
    tables: Vec<Table>,
    /// For each r, m − 1 times the prices of the r smallest jobs, rounded up.
    refunds: Vec<Float>,
}

impl PriceBound {
    /// Builds tables of about `capacity` samples at most, for loads up to `total`.
    pub fn new(
        jobs: &Jobs,
        prices: Vec<Float>,
        capacity: usize,
        total: Float,
        budget: &Budget,
    ) -> Result<Self, StopReason> {
        let reachable = samples::reachable(jobs, capacity, total, budget)?;
        let mut heaviest = vec![Float::ZERO];
        for rank in (0..jobs.count()).rev() {
            heaviest.push(jobs.prepend(rank, heaviest[heaviest.len() - 1]).min(total));
        }
        let mut bound = Self {
            all_prices: prices.iter().copied().sum(),
            prices,
            tables: vec![Table::new(vec![Float::ZERO], |load| load)],
            refunds: vec![Float::ZERO],
        };
        let mut paid = Float::ZERO;
        let mut samples_held = reachable.iter().map(Vec::len).sum::<usize>() / 3;
        for rank in 0..jobs.count() {
            let (price, below) = (bound.prices[rank], &bound.tables[rank]);
            samples_held += below.loads().len();
            budget.check_memory(
                ((samples_held + 4 * below.loads().len()) * BYTES_PER_SAMPLE) as u64,
            )?;
            let depth = jobs.count() - 1 - rank;
            let loads = match reachable.get(depth) {
                Some(loads) if loads.len() <= 2 * below.loads().len() || depth == 0 => {
                    loads.clone()
                }
                _ => {
                    let mut loads = samples::corners(jobs, rank, price, below, heaviest[depth]);
                    samples::thin(&mut loads, capacity);
                    loads
                }
            };
            let (mut skip, mut take) = (below.sweep(), below.sweep());
            let value = move |load| (skip(load) + price).min(take(jobs.prepend(rank, load)));
            let table = Table::new(loads, value);
            paid = (paid + price).up();
            bound.tables.push(table);
            bound
                .refunds
                .push((Float::from_count(jobs.machines - 1) * paid).up());
        }
        Ok(bound)
    }

    /// What a machine of this load pays at least, with `remaining` jobs to go.
    pub fn payment(&self, remaining: usize, load: Float) -> Float {
        self.tables[remaining].at(load)
    }

    /// The bound, given the payments of all machines together.
    #[inline]
    pub fn bound(&self, remaining: usize, payments: Float) -> Float {
        payments - self.refunds[remaining]
    }

    pub fn root_bound(&self, machines: usize) -> Float {
        self.bound(
            self.prices.len(),
            Float::from_count(machines) * self.least_payment(),
        )
    }

    /// How far the root bound is below `total`, also where that bound would be negative.
    fn gap(&self, machines: usize, total: Float) -> Float {
        total + self.refunds[self.prices.len()] - Float::from_count(machines) * self.least_payment()
    }

    /// What an empty machine pays with all jobs to go.
    fn least_payment(&self) -> Float {
        self.payment(self.prices.len(), Float::ZERO)
    }

    /// The sample loads for 1, 2, … jobs to go.
    pub fn samples(&self) -> impl Iterator<Item = &[Float]> {
        self.tables[1..].iter().map(Table::loads)
    }

    pub fn sample_count(&self) -> usize {
        self.samples().map(<[Float]>::len).sum()
    }

    pub fn bytes(&self) -> usize {
        self.sample_count() * BYTES_PER_SAMPLE
    }

    /// How much more a machine really pays for `set` than the tables say that the best set costs.
    fn excess(&self, jobs: &Jobs, set: &[usize]) -> Float {
        let taken: Float = set.iter().map(|&rank| self.prices[rank]).sum();
        jobs.total(set) + self.all_prices - (taken + self.least_payment())
    }

    /// An estimate of what the root bound loses between the samples.
    fn sampling_loss(&self, jobs: &Jobs) -> Float {
        let takes = |&rank: &usize| self.prefers_taking(jobs, rank, Float::ZERO);
        let set = (0..jobs.count())
            .rfind(takes)
            .map(|largest| self.favourite_jobs(jobs, largest));
        Float::from_count(jobs.machines) * self.excess(jobs, &set.unwrap_or_default())
    }

    fn prefers_taking(&self, jobs: &Jobs, rank: usize, load: Float) -> bool {
        self.payment(rank, jobs.prepend(rank, load)) < self.payment(rank, load) + self.prices[rank]
    }

    /// The ascending ranks that seem best for an empty machine whose largest job is `largest`.
    fn favourite_jobs(&self, jobs: &Jobs, largest: usize) -> Vec<usize> {
        let (mut ranks, mut load) = (vec![largest], jobs.factors[largest]);
        for rank in (0..largest).rev() {
            if self.prefers_taking(jobs, rank, load) {
                ranks.push(rank);
                load = jobs.prepend(rank, load);
            }
        }
        ranks.reverse();
        ranks
    }
}
