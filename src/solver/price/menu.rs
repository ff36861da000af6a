//! The factors that have a price of their own. A job between two of them pays the interpolated price.

use std::collections::BinaryHeap;
use std::ops::Range;

use crate::solver::float::Float;
use crate::solver::jobs::{FEW_JOBS, Jobs};

/// A rate below 2 to this power is priced as 0, or a machine would take it 10¹² times and more.
const NEGLIGIBLE_RATE: i64 = -40;
/// Up to this many jobs of one factor get a table each, which keeps a machine from taking more.
const MOST_SINGLES: usize = 6;

#[derive(Clone)]
pub(in crate::solver) struct Menu {
    pub offers: Vec<Offer>,
    pub runs: Vec<Run>,
}

#[derive(Clone)]
pub(in crate::solver) struct Offer {
    pub factor: Float,
    /// The jobs of just this factor.
    pub ranks: Range<usize>,
    /// How often one machine may take it.
    pub copies: u64,
}

/// Jobs that share a table. If there are several, a machine may take each offer any number of times.
#[derive(Clone)]
pub(in crate::solver) struct Run {
    pub ranks: Range<usize>,
    pub offers: Range<usize>,
}

impl Offer {
    /// Such a job costs 1 wherever it runs, so that is its price.
    pub fn is_free(&self) -> bool {
        self.factor == Float::ONE
    }
}

impl Menu {
    /// An offer for each factor and a table for each job.
    pub fn per_job(jobs: &Jobs) -> Self {
        Self::new(distinct(&jobs.factors), usize::MAX)
    }

    /// About `count` offers, placed where interpolation would lose most. `stakes` says for each
    /// rank how much of the total depends on it. The smallest jobs count as having the rate 0, as far
    /// as that lowers a schedule by no more than about the share `precision`.
    pub fn coarse(jobs: &Jobs, count: usize, stakes: &[f64], precision: f64) -> Self {
        let negligible = Float::ONE + Float::ONE.times_power_of_two(NEGLIGIBLE_RATE);
        let mut factors = jobs.factors.clone();
        let mut allowed = precision * jobs.machines as f64;
        let matters = |factor: &Float| {
            allowed -= factor.log2();
            allowed < 0.0
        };
        let first_to_matter = factors.iter().copied().find(matters);
        let least = first_to_matter
            .unwrap_or(factors[factors.len() - 1])
            .max(negligible);
        let free = factors.partition_point(|&factor| factor < least);
        factors[..free].fill(Float::ONE);
        let mut offers = distinct(&factors);
        if offers.len() > 2 * count {
            offers = most_needed(offers, count, stakes);
        }
        let singles = if jobs.count() <= FEW_JOBS {
            FEW_JOBS
        } else {
            MOST_SINGLES
        };
        Self::new(offers, singles)
    }

    fn new(mut offers: Vec<Offer>, most_singles: usize) -> Self {
        let (mut runs, mut first) = (Vec::new(), 0);
        for chain in offers.chunk_by_mut(|low, high| low.ranks.end < high.ranks.start) {
            let ranks = chain[0].ranks.start..chain[chain.len() - 1].ranks.end;
            let offers = first..first + chain.len();
            first = offers.end;
            if chain.len() == 1 && ranks.len() <= most_singles {
                runs.extend(ranks.map(|rank| Run {
                    ranks: rank..rank + 1,
                    offers: offers.clone(),
                }));
            } else {
                chain.iter_mut().for_each(|offer| offer.copies = u64::MAX);
                runs.push(Run { ranks, offers });
            }
        }
        Self { offers, runs }
    }

    /// Whether no price is interpolated.
    pub fn is_exact(&self) -> bool {
        self.runs.iter().all(|run| run.offers.len() == 1)
    }

    /// The jobs between `offer` and the one before, each with its place from 0 to 1, rounded down.
    fn between<'a>(&self, jobs: &'a Jobs, offer: usize) -> impl Iterator<Item = Float> + 'a {
        let (low, high) = (&self.offers[offer.saturating_sub(1)], &self.offers[offer]);
        let (start, width) = (low.factor, (high.factor - low.factor).up());
        let ranks = low.ranks.end.min(high.ranks.start)..high.ranks.start;
        jobs.factors[ranks]
            .iter()
            .map(move |&factor| (factor - start) / width)
    }

    /// How many jobs each offer stands for.
    pub fn demands(&self, jobs: &Jobs) -> Vec<f64> {
        let mut demands: Vec<f64> = self.offers.iter().map(|o| o.ranks.len() as f64).collect();
        for offer in 1..demands.len() {
            for place in self.between(jobs, offer).map(Float::to_f64) {
                demands[offer - 1] += 1.0 - place;
                demands[offer] += place;
            }
        }
        demands
    }

    /// The price of each job, rounded down, from the ascending `prices` of the offers.
    pub fn job_prices(&self, jobs: &Jobs, prices: &[Float]) -> Vec<Float> {
        let mut all = Vec::with_capacity(jobs.count());
        for (offer, &price) in prices.iter().enumerate() {
            let low = prices[offer.saturating_sub(1)];
            all.extend(
                self.between(jobs, offer)
                    .map(|place| low + (price - low) * place),
            );
            all.extend(self.offers[offer].ranks.clone().map(|_| price));
        }
        all
    }

    /// The price of each offer, from those of the jobs.
    pub fn offer_prices(&self, job_prices: &[Float]) -> Vec<Float> {
        self.offers
            .iter()
            .map(|offer| job_prices[offer.ranks.start])
            .collect()
    }
}

fn distinct(factors: &[Float]) -> Vec<Offer> {
    let mut end = 0;
    let offer = |equal: &[Float]| {
        end += equal.len();
        Offer {
            factor: equal[0],
            ranks: end - equal.len()..end,
            copies: equal.len() as u64,
        }
    };
    factors
        .chunk_by(|left, right| left == right)
        .map(offer)
        .collect()
}

/// Keeps the ends, and splits the interval that loses most until there are `count` offers.
fn most_needed(all: Vec<Offer>, count: usize, stakes: &[f64]) -> Vec<Offer> {
    let logs: Vec<f64> = all.iter().map(|offer| offer.factor.log2()).collect();
    let stake = |offer: &Offer| stakes[offer.ranks.clone()].iter().sum();
    let own_stakes: Vec<f64> = all.iter().map(stake).collect();
    let interval = |low: usize, high: usize| {
        let width = (logs[high] - logs[low]).max(f64::MIN_POSITIVE);
        let bulge = |at: usize| (logs[at] - logs[low]) * (logs[high] - logs[at]) / width;
        let middle = (low + 1..high).max_by(|&a, &b| bulge(a).total_cmp(&bulge(b)))?;
        // A price bends with the size of a job, and with its place in the running order.
        let bend =
            width + (all[high].ranks.start - all[low].ranks.end) as f64 / stakes.len() as f64;
        let loss: f64 = (low + 1..high).map(|at| own_stakes[at] * bulge(at)).sum();
        Some((Float::from_f64(loss * bend), low, middle, high))
    };
    let (first, last) = (usize::from(all[0].is_free()), all.len() - 1);
    let mut kept = vec![0, first, last];
    let mut intervals: BinaryHeap<_> = interval(first, last).into_iter().collect();
    while kept.len() < count
        && let Some((_, low, middle, high)) = intervals.pop()
    {
        kept.push(middle);
        intervals.extend(
            interval(low, middle)
                .into_iter()
                .chain(interval(middle, high)),
        );
    }
    kept.sort_unstable();
    kept.dedup();
    kept.into_iter().map(|at| all[at].clone()).collect()
}
