//! The proof of a bound, as the steps of a certificate.

use num_bigint::BigUint;

use super::float::Float;
use super::price::PriceBound;
use crate::certificate::format::{Contents, Dyadic, Run, Step, VERSION};
use crate::certificate::{Certificate, CertificateError, MAX_BYTES};
use crate::model::{Instance, Rational};
use crate::outcome::{Outcome, Status};

/// The least that a number takes in the file. It takes about four times that in memory.
pub(super) const NUMBER_BYTES: usize = 20;

#[derive(Default)]
pub(super) struct Transcript {
    /// `None` if no certificate is wanted, or once it has grown too large.
    layers: Option<Vec<Vec<Step>>>,
    runs: Vec<Run>,
    file_bytes: usize,
}

impl Transcript {
    pub fn new(wanted: bool) -> Self {
        Self {
            layers: wanted.then(Vec::new),
            ..Self::default()
        }
    }

    /// With this step for the empty state.
    pub fn with_root(mut self, step: Step) -> Self {
        self.add_layer(vec![step]);
        self
    }

    /// With the proof of the root bound of `prices`.
    pub fn by_prices(mut self, prices: &PriceBound) -> Self {
        self.add_prices(prices);
        self.with_root(Step::Price)
    }

    pub fn bytes(&self) -> usize {
        4 * self.file_bytes
    }

    /// Counts `bytes` more, and says whether there is still a transcript to add them to.
    pub fn has_room_for(&mut self, bytes: usize) -> bool {
        self.file_bytes += bytes;
        if self.file_bytes > MAX_BYTES || self.layers.is_none() {
            *self = Self::default();
        }
        self.layers.is_some()
    }

    pub fn add_layer(&mut self, steps: Vec<Step>) {
        if let Some(layers) = &mut self.layers {
            layers.push(steps);
        }
    }

    pub fn uses_prices(&self) -> bool {
        self.layers
            .iter()
            .flatten()
            .flatten()
            .any(|step| *step == Step::Price)
    }

    pub fn add_prices(&mut self, bound: &PriceBound) {
        if self.has_room_for(NUMBER_BYTES * bound.sample_count()) {
            let offer = |&(factor, price): &(Float, Float)| (factor.into(), price.into());
            let runs = bound.runs().map(|(jobs, offers, samples)| Run {
                jobs,
                offers: offers.iter().map(offer).collect(),
                samples: dyadics(samples),
            });
            self.runs = runs.collect();
        }
    }

    pub fn into_certificate(
        self,
        instance: &Instance,
        roots: &[Float],
        epsilon: &Rational,
        outcome: &Outcome,
    ) -> Result<Certificate, CertificateError> {
        Certificate::new(Contents {
            version: VERSION,
            layers: self.layers.ok_or(CertificateError::TooLarge)?,
            total: outcome.total.clone(),
            lower_bound: outcome.lower_bound.clone().unwrap_or_else(Rational::zero),
            epsilon: (!matches!(outcome.status, Status::Stopped(_))).then(|| epsilon.clone()),
            machines: instance.machines(),
            t0: instance.t0().clone(),
            rates: instance.rates().to_vec(),
            schedule: outcome.schedule.counted_from_one(),
            roots: dyadics(roots),
            runs: self.runs,
            job_prices: None,
        })
    }
}

pub(super) fn dyadics(values: &[Float]) -> Vec<Dyadic> {
    values.iter().map(|&value| value.into()).collect()
}

pub(super) fn dyadic(mantissa: BigUint, exponent: i64) -> Dyadic {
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
