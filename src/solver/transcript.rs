//! Writes down a pass of the search as the steps of a certificate.

use num_bigint::BigUint;

use super::expansion::{Choice, Expansion};
use super::float::Float;
use super::layer::Layer;
use super::level::Levels;
use super::load::{Load, Precision};
use super::price::PriceBound;
use super::search::{Fate, Search};
use crate::budget::StopReason;
use crate::certificate::format::{Contents, Dyadic, JobPrices, Stage, Step};
use crate::certificate::{Certificate, CertificateError, MAX_BYTES};
use crate::model::{Instance, Rational};
use crate::outcome::{Outcome, Status};

/// The least that a step and a number take in the file. They take about four times that in memory.
const STEP_BYTES: usize = 6;
const NUMBER_BYTES: usize = 20;

#[derive(Default)]
pub(super) struct Transcript {
    /// `None` if no certificate is wanted, or once it has grown too large.
    layers: Option<Vec<Vec<Step>>>,
    prices: Vec<Dyadic>,
    samples: Vec<Vec<Dyadic>>,
    file_bytes: usize,
}

impl Transcript {
    /// Starts with the step for the empty state.
    pub fn new(wanted: bool, root: Step) -> Self {
        Self {
            layers: wanted.then(|| vec![vec![root]]),
            ..Self::default()
        }
    }

    pub fn bytes(&self) -> usize {
        4 * self.file_bytes
    }

    /// Counts `bytes` more, and says whether there is still a transcript to add them to.
    fn has_room_for(&mut self, bytes: usize) -> bool {
        self.file_bytes += bytes;
        if self.file_bytes > MAX_BYTES || self.layers.is_none() {
            *self = Self::default();
        }
        self.layers.is_some()
    }

    /// Adds a step for every child; `choices`, `fates` and `next` are of those not ruled out.
    pub fn add_layer(
        &mut self,
        search: &Search,
        expansion: &mut Expansion,
        choices: &[Choice],
        fates: &[Fate],
        next: &Layer,
    ) -> Result<(), StopReason> {
        if self.layers.is_none() {
            return Ok(());
        }
        let kept: Vec<u32> = (0..)
            .zip(fates)
            .filter(|(_, fate)| **fate == Fate::Kept)
            .map(|(child, _)| child)
            .collect();
        let mut promising = choices.iter().enumerate().peekable();
        let (mut steps, mut priced) = (Vec::new(), Vec::new());
        for parent in 0..expansion.parents() {
            search.budget.check_at(parent)?;
            expansion.children(parent, &mut priced);
            for &(choice, price_bound) in &priced {
                let child = promising
                    .next_if(|(_, next)| **next == choice)
                    .map(|(child, _)| child);
                let step = match child.map(|child| (child, fates[child])) {
                    Some((_, Fate::Kept)) if expansion.is_last() => Step::Sum,
                    Some((_, Fate::Dominated(_))) if expansion.is_last() => Step::Sum,
                    Some((child, Fate::Kept)) => {
                        open(search.precision, next.loads_of(next.state(child)))
                    }
                    Some((_, Fate::Dominated(by))) => {
                        Step::Covered(kept.partition_point(|&other| other < by))
                    }
                    _ if price_bound >= search.threshold => Step::Price,
                    _ => best_bound(expansion, choice, price_bound),
                };
                if !self.has_room_for(STEP_BYTES + NUMBER_BYTES * numbers_in(&step)) {
                    return Ok(());
                }
                steps.push(step);
            }
        }
        self.layers
            .iter_mut()
            .for_each(|layers| layers.push(std::mem::take(&mut steps)));
        Ok(())
    }

    /// Adds the prices and samples if any step rests on them.
    pub fn add_prices(&mut self, bound: &PriceBound) {
        let used = self
            .layers
            .iter()
            .flatten()
            .flatten()
            .any(|step| *step == Step::Price);
        if used && self.has_room_for(NUMBER_BYTES * bound.sample_count()) {
            self.prices = dyadics(&bound.prices);
            self.samples = bound.samples().map(dyadics).collect();
        }
    }

    pub fn into_certificate(
        self,
        instance: &Instance,
        levels: &Levels,
        epsilon: &Rational,
        outcome: &Outcome,
    ) -> Result<Certificate, CertificateError> {
        let from_one = |jobs: &Vec<usize>| jobs.iter().map(|job| job + 1).collect();
        Certificate::new(Contents {
            version: 1,
            layers: self.layers.ok_or(CertificateError::TooLarge)?,
            total: outcome.total.clone(),
            lower_bound: outcome.lower_bound.clone().unwrap_or_else(Rational::zero),
            epsilon: (!matches!(outcome.status, Status::Stopped(_))).then(|| epsilon.clone()),
            machines: instance.machines(),
            t0: instance.t0().clone(),
            rates: instance.rates().to_vec(),
            schedule: outcome.schedule.machines().iter().map(from_one).collect(),
            roots: dyadics(&levels.roots),
            runs: Vec::new(),
            job_prices: Some(JobPrices {
                prices: self.prices,
                samples: self.samples,
            }),
        })
    }
}

fn open<'a>(precision: Precision, loads: impl Iterator<Item = &'a Load>) -> Step {
    let rounded = |load: &Load| {
        // The denominator of a rounded load is a power of two.
        let (numer, denom) = load.ratio();
        let zeros = numer.trailing_zeros().unwrap_or(0);
        dyadic(numer >> zeros, zeros as i64 + 1 - denom.bits() as i64)
    };
    match precision {
        Precision::Exact => Step::Branch,
        Precision::Bits(_) => Step::Lower(loads.map(rounded).collect()),
    }
}

fn best_bound(expansion: &mut Expansion, choice: Choice, price_bound: Float) -> Step {
    let mut stages = Vec::new();
    let record = |root: Float, shares: &[Float]| {
        stages.push(Stage {
            root: root.into(),
            shares: dyadics(shares).into(),
        })
    };
    if expansion.level_bound(choice, record) > price_bound {
        Step::Level(stages.into())
    } else {
        Step::Price
    }
}

fn numbers_in(step: &Step) -> usize {
    match step {
        Step::Level(stages) => stages.iter().map(|stage| 2 + stage.shares.len()).sum(),
        Step::Lower(loads) => loads.len() / 4,
        _ => 0,
    }
}

fn dyadics(values: &[Float]) -> Vec<Dyadic> {
    values.iter().map(|&value| value.into()).collect()
}

fn dyadic(mantissa: BigUint, exponent: i64) -> Dyadic {
    let exponent = exponent
        .try_into()
        .expect("the limit on a total's size keeps exponents far below 2^31");
    Dyadic { mantissa, exponent }
}

impl From<Float> for Dyadic {
    fn from(value: Float) -> Self {
        let (mantissa, exponent) = value.parts();
        dyadic(mantissa.into(), exponent)
    }
}
