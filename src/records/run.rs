//! The rows that one run is recorded as.

use super::cell::{self, MAX_CELL_LENGTH, decimal, exact};
use super::format::{FAILED, Rows};
use crate::algorithm::Algorithm;
use crate::budget::StopReason;
use crate::external::{Contender, NoSchedule};
use crate::model::{Instance, Rational, delta};
use crate::outcome::{LayerSizes, Outcome};

/// What a run's total is divided by.
#[derive(Debug, Clone)]
pub(crate) enum Reference {
    /// The optimum, by enumeration.
    Enumeration(Rational),
    /// The optimum, by the certified solver.
    CertifiedOptimum(Rational),
    /// A lower bound from the certified solver, so the ratio is an overestimate.
    CertifiedBound(Rational),
}

impl Reference {
    fn name(&self) -> &'static str {
        match self {
            Self::Enumeration(_) => "enumeration",
            Self::CertifiedOptimum(_) => "certified-optimum",
            Self::CertifiedBound(_) => "certified-bound",
        }
    }

    fn optimum(&self) -> Option<&Rational> {
        match self {
            Self::Enumeration(value) | Self::CertifiedOptimum(value) => Some(value),
            Self::CertifiedBound(_) => None,
        }
    }

    fn bound(&self) -> Option<&Rational> {
        match self {
            Self::CertifiedBound(value) => Some(value),
            _ => None,
        }
    }
}

/// One run of one algorithm on one instance.
pub(crate) struct Run<'a> {
    /// Counted from 1; joins the three files.
    pub(crate) number: u64,
    pub(crate) family: &'a str,
    /// `None` if the instance is not drawn at random.
    pub(crate) seed: Option<u64>,
    pub(crate) instance: &'a Instance,
    pub(crate) algorithm: &'a Contender,
    /// `None` if neither the algorithm nor the instance depends on ε.
    pub(crate) epsilon: Option<&'a Rational>,
    pub(crate) outcome: Result<&'a Outcome, &'a NoSchedule>,
    pub(crate) reference: Option<&'a Reference>,
    pub(crate) seconds: f64,
}

impl Run<'_> {
    pub(crate) fn rows(&self) -> Rows {
        let layers = (1..).zip(self.layers());
        Rows {
            run: self.run_row(),
            layers: layers.map(|(j, sizes)| self.layer_row(j, sizes)).collect(),
            time: format!("{},{:.6}\n", self.number, self.seconds),
        }
    }

    fn layers(&self) -> &[LayerSizes] {
        self.outcome.map_or(&[], |outcome| &outcome.layers)
    }

    fn run_row(&self) -> String {
        let rounded = |value: Option<&Rational>| value.map(decimal).unwrap_or_default();
        let exactly = |value: Option<&Rational>| value.map(exact).unwrap_or_default();

        let (jobs, one) = (self.instance.jobs(), Rational::one());

        let total = self.outcome.ok().map(|outcome| &outcome.total);
        let optimum = self.reference.and_then(Reference::optimum);
        let bound = self.reference.and_then(Reference::bound);
        let ratio = total.zip(optimum.or(bound)).map(|(own, best)| own / best);
        let excess = ratio.as_ref().map(|ratio| ratio - &one);

        let trims = self.algorithm.trims();
        let epsilon = self
            .epsilon
            .filter(|epsilon| self.algorithm.reads_epsilon() && !epsilon.is_zero());
        let epsilon = epsilon.map(|epsilon| if trims { epsilon.min(&one) } else { epsilon });
        let used = excess.as_ref().zip(epsilon).map(|(part, all)| part / all);
        let delta = epsilon.filter(|_| trims).map(|value| delta(value, jobs));
        let proved = delta
            .as_ref()
            .filter(|_| self.algorithm.built_in() == Some(Algorithm::Paper));
        let ratio_bound = proved.and_then(|delta| modest_power(&(&one + delta), jobs - 1));
        let (state_bound, sharp) = proved.and_then(|delta| self.state_bounds(delta)).unzip();
        let generated = || self.layers().iter().map(|layer| layer.generated as u64);

        cell::line([
            self.number.to_string(),
            cell::text(self.family),
            or_empty(self.seed),
            self.instance.machines().to_string(),
            jobs.to_string(),
            rounded(self.epsilon),
            rounded(delta.as_ref()),
            self.algorithm.to_string(),
            self.status().into(),
            self.limit().into(),
            or_empty(self.reference.map(Reference::name)),
            rounded(total),
            rounded(optimum),
            rounded(bound),
            rounded(ratio.as_ref()),
            rounded(excess.as_ref()),
            rounded(used.as_ref()),
            rounded(ratio_bound.as_ref()),
            or_empty(generated().max()),
            or_empty(generated().reduce(|sum, size| sum + size)),
            rounded(state_bound.as_ref()),
            rounded(sharp.as_ref()),
            exactly(self.epsilon),
            exactly(total),
            exactly(optimum),
            exactly(bound),
            exactly(ratio.as_ref()),
            describe(self.instance),
            cell::text(&or_empty(self.outcome.err())),
        ])
    }

    fn status(&self) -> &'static str {
        match self.outcome {
            Ok(outcome) => outcome.status.name(),
            Err(NoSchedule::Refused(_)) => "refused",
            Err(NoSchedule::Stopped(_)) => "stopped",
            Err(NoSchedule::Failed(_) | NoSchedule::Unusable(_)) => FAILED,
        }
    }

    fn limit(&self) -> &'static str {
        let reason = match self.outcome {
            Ok(outcome) => outcome.status.stop_reason(),
            Err(NoSchedule::Refused(_)) => return "size",
            Err(NoSchedule::Stopped(reason)) => Some(*reason),
            Err(NoSchedule::Failed(_) | NoSchedule::Unusable(_)) => None,
        };
        reason.map_or("", |reason| match reason {
            StopReason::TimeLimit => "time",
            StopReason::MemoryLimit => "memory",
            StopReason::Interrupted => "interrupt",
        })
    }

    /// The proved bounds on every |Y'_j|: m·K^(m+1) and m²·K^m, where K = (n+1)·L/δ + 2 bounds
    /// the parts of a partition and L = ⌈log₂ max(n, 1+α_max)⌉.
    fn state_bounds(&self, delta: &Rational) -> Option<(Rational, Rational)> {
        let (jobs, machines) = (self.instance.jobs(), self.instance.machines());
        let largest_rate = self.instance.rates().iter().max();
        let growth = largest_rate.map_or_else(Rational::one, |rate| rate + Rational::one());
        let largest = growth.max(jobs.into());
        let below_ceiling: num_bigint::BigInt = (largest.numer() - 1) / largest.denom();
        let log = Rational::from(below_ceiling.bits());
        let parts = Rational::from(jobs + 1) * log / delta + Rational::from(2);
        let shared = Rational::from(machines) * modest_power(&parts, machines)?;
        Some((&shared * parts, shared * Rational::from(machines)))
    }

    fn layer_row(&self, layer: usize, sizes: &LayerSizes) -> String {
        let clocks: Vec<String> = sizes.clock_parts.iter().map(usize::to_string).collect();
        let clocks = (!clocks.is_empty()).then(|| format!("[{}]", clocks.join(" ")));
        format!(
            "{},{layer},{},{},{},{},{}\n",
            self.number,
            sizes.generated,
            sizes.kept,
            or_empty(clocks),
            or_empty(sizes.clock_parts.iter().max()),
            or_empty(sizes.objective_parts),
        )
    }
}

/// `None` if the power would cost far more than the row it is for.
fn modest_power(base: &Rational, exponent: usize) -> Option<Rational> {
    (base.bits().saturating_mul(exponent as u64) <= 1 << 18).then(|| base.pow(exponent as u32))
}

fn or_empty(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

/// `rates=3,3,5`, with ` t0=2` unless t0 is 1; nothing if no cell can hold it.
fn describe(instance: &Instance) -> String {
    let mut text = String::from("rates=");
    for rate in instance.rates() {
        text += &(rate.shortest() + ",");
        if text.len() > MAX_CELL_LENGTH {
            return String::new();
        }
    }
    text.pop();
    if *instance.t0() != Rational::one() {
        text += &format!(" t0={}", instance.t0().shortest());
    }
    text
}
