//! The rows that one run is recorded as.

use super::bounds::Bounds;
use super::cell::{self, MAX_CELL_LENGTH, decimal, exact};
use super::format::{FAILED, REFUSED, Rows};
use crate::algorithm::Algorithm;
use crate::budget::StopReason;
use crate::external::{Contender, NoSchedule};
use crate::model::{Conflict, Instance, Rational, delta};
use crate::outcome::{LayerSizes, Outcome, SolveError};

/// What a run's value is divided by.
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
    /// Empty for the paper's problem with t0 as the family or the file has it.
    pub(crate) variant: &'a str,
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
        let value = self.outcome.ok().map(|outcome| &outcome.value);
        let optimum = self.reference.and_then(Reference::optimum);
        let bound = self.reference.and_then(Reference::bound);
        let ratio = value
            .zip(optimum.or(bound))
            .and_then(|(own, best)| own.ratio_to(best));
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
        let proved = proved.filter(|_| self.instance.conflict().is_none());
        let proved = proved.map_or_else(Bounds::default, |delta| Bounds::of(self.instance, delta));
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
            rounded(proved.ratio.as_ref()),
            or_empty(generated().max()),
            or_empty(generated().reduce(|sum, size| sum + size)),
            rounded(proved.states.as_ref()),
            rounded(proved.sharp_states.as_ref()),
            exactly(self.epsilon),
            exactly(total),
            exactly(optimum),
            exactly(bound),
            exactly(ratio.as_ref()),
            describe(self.instance),
            cell::text(&self.reason(ratio.is_some())),
            self.instance.objective().to_string(),
            self.variant.to_owned(),
            rounded(value),
            exactly(value),
        ])
    }

    /// Why the run has no schedule, or has no ratio although the plan may ask for one.
    fn reason(&self, has_ratio: bool) -> String {
        let conflict =
            |Conflict { first, second }| format!("jobs {} and {} conflict", first + 1, second + 1);
        match (self.outcome, self.reference) {
            (Err(NoSchedule::Refused(SolveError::Conflict(pair))), _) => conflict(*pair),
            (Err(cause), _) => cause.to_string(),
            (Ok(_), _) if has_ratio => String::new(),
            (Ok(_), Some(_)) => "no ratio: the reference is 0".to_owned(),
            (Ok(_), None) => {
                let pair = self.instance.conflict();
                or_empty(pair.map(|pair| format!("no ratio: {}", conflict(pair))))
            }
        }
    }

    fn status(&self) -> &'static str {
        match self.outcome {
            Ok(outcome) => outcome.status.name(),
            Err(NoSchedule::Refused(_)) => REFUSED,
            Err(NoSchedule::Stopped(_)) => "stopped",
            Err(NoSchedule::Failed(_) | NoSchedule::Unusable(_)) => FAILED,
        }
    }

    fn limit(&self) -> &'static str {
        let reason = match self.outcome {
            Ok(outcome) => outcome.status.stop_reason(),
            Err(NoSchedule::Refused(SolveError::TooLarge(_))) => return "size",
            Err(NoSchedule::Stopped(reason)) => Some(*reason),
            Err(_) => None,
        };
        reason.map_or("", |reason| match reason {
            StopReason::TimeLimit => "time",
            StopReason::MemoryLimit => "memory",
            StopReason::Interrupted => "interrupt",
        })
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

fn or_empty(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

/// `rates=3,3,5`, and in the same form whatever else is not the default; nothing if no cell can hold it.
fn describe(instance: &Instance) -> String {
    let common_start = Some(instance.t0()).filter(|t0| **t0 != Rational::one());
    let starts = instance.start_times();
    let lists = [
        ("rates=", Some(instance.rates())),
        (" weights=", instance.weights()),
        (" base_times=", instance.base_times()),
        (" t0=", starts.or(common_start.map(std::slice::from_ref))),
    ];
    let mut text = String::new();
    for (key, numbers) in lists {
        let Some(numbers) = numbers else { continue };
        text += key;
        for number in numbers {
            text += &(number.shortest() + ",");
            if text.len() > MAX_CELL_LENGTH {
                return String::new();
            }
        }
        text.pop();
    }
    if !instance.is_paper_problem() {
        text += &format!(" objective={}", instance.objective());
    }
    text
}
