//! The outcome of `ptct solve`, for people and for programs.

use std::borrow::Cow;

use indicatif::HumanCount;
use serde_json::json;

use super::problem::{Problem, value_label};
use super::timetable;
use crate::model::StartJson;
use crate::{Algorithm, LayerSizes, Objective, Outcome, Rational, Schedule, Status, StopReason};

/// A number of more bits, about 40 digits, is shown only rounded.
const MAX_EXACT_BITS: u64 = 133;
/// A bound of more bits, about 16 digits, is shown only as a decimal.
const MAX_EXACT_BOUND_BITS: u64 = 54;
const ROUNDED_DIGITS: usize = 12;
const GAP_DIGITS: usize = 3;
/// A longer list of machines, or of one machine's jobs, is shown by its two ends.
const MAX_LISTED: usize = 60;
const LISTED_AT_EACH_END: usize = 8;
const CELL_DIGITS: usize = 6;

pub(super) struct Solution<'a> {
    pub(super) problem: &'a Problem,
    pub(super) algorithm: Algorithm,
    pub(super) epsilon: &'a Rational,
    pub(super) outcome: &'a Outcome,
}

#[derive(serde::Serialize)]
struct Json<'a> {
    status: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    stop_reason: Option<&'static str>,
    algorithm: Algorithm,
    jobs: usize,
    machines: usize,
    t0: StartJson<'a>,
    objective: Objective,
    epsilon: &'a Rational,
    total: &'a str,
    total_decimal: &'a str,
    value: Cow<'a, str>,
    value_decimal: &'a str,
    lower_bound: Option<Cow<'a, str>>,
    gap: Option<String>,
    schedule: Vec<Vec<usize>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    names: Option<&'a [String]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    layers: Option<&'a [LayerSizes]>,
}

impl Solution<'_> {
    pub(super) fn json(&self) -> String {
        let (instance, outcome) = (&self.problem.instance, self.outcome);
        // Writing out millions of digits is slow, so a number that equals the total reuses its text.
        let total = outcome.total.to_string();
        let text = |number: &Rational| match *number == outcome.total {
            true => Cow::Borrowed(total.as_str()),
            false => number.to_string().into(),
        };
        let total_decimal = outcome.total.to_decimal(ROUNDED_DIGITS);
        json_line(&Json {
            status: outcome.status.name(),
            stop_reason: outcome.status.stop_reason().map(StopReason::name),
            algorithm: self.algorithm,
            jobs: instance.jobs(),
            machines: instance.machines(),
            t0: instance.start_as_json(),
            objective: instance.objective(),
            epsilon: self.epsilon,
            total: &total,
            total_decimal: &total_decimal,
            value: text(&outcome.value),
            value_decimal: &match outcome.value == outcome.total {
                true => total_decimal.clone(),
                false => outcome.value.to_decimal(ROUNDED_DIGITS),
            },
            lower_bound: outcome.lower_bound.as_ref().map(text),
            gap: self.gap(),
            schedule: outcome.schedule.counted_from_one(),
            names: self.problem.names.as_deref(),
            layers: Some(outcome.layers.as_slice()).filter(|layers| !layers.is_empty()),
        })
    }

    pub(super) fn readable(&self) -> String {
        let mut lines = summary_lines(self.summary());
        lines.extend(schedule_lines(self.problem, &self.outcome.schedule));
        lines.extend(timetable::lines(self.problem, &self.outcome.schedule));
        lines.join("\n") + "\n"
    }

    fn summary(&self) -> Vec<(&'static str, String)> {
        let outcome = self.outcome;
        let mut rows = self.problem.rows();
        let label = value_label(self.problem.instance.objective());
        rows.extend([
            ("algorithm", self.algorithm.to_string()),
            ("status", self.status()),
            (label, exact_and_rounded(&outcome.value)),
        ]);
        if outcome.status != Status::Optimal {
            let bound = outcome.lower_bound.as_ref();
            rows.extend(bound.map(|bound| ("lower bound", lower_bound(bound))));
            rows.extend(self.gap().map(|gap| ("gap", gap)));
        }
        if let Some(most) = outcome.layers.iter().map(|layer| layer.kept).max() {
            let generated = outcome.layers.iter().map(|layer| layer.generated as u64);
            let (generated, most) = (HumanCount(generated.sum()), HumanCount(most as u64));
            let states = format!("{generated} generated, at most {most} kept in a layer");
            rows.push(("states", states));
        }
        rows
    }

    fn status(&self) -> String {
        let name = self.outcome.status.name();
        match self.outcome.status {
            Status::WithinEpsilon => format!("{name} (ε = {})", brief(self.epsilon)),
            Status::Stopped(reason) => format!("{name} ({reason})"),
            Status::Optimal | Status::NoGuarantee => name.to_owned(),
        }
    }

    fn gap(&self) -> Option<String> {
        gap(&self.outcome.value, self.outcome.lower_bound.as_ref()?)
    }
}

/// value / bound − 1, rounded, unless only the bound is 0.
pub(super) fn gap(value: &Rational, bound: &Rational) -> Option<String> {
    match bound.is_zero() {
        true => value.is_zero().then(|| "0".to_owned()),
        false => Some(value.excess_to_decimal(bound, GAP_DIGITS)),
    }
}

/// The labelled rows, and an empty line.
pub(super) fn summary_lines(rows: Vec<(&str, String)>) -> Vec<String> {
    let lines = rows
        .into_iter()
        .map(|(label, value)| format!("{label:<13}{value}"));
    lines.chain([String::new()]).collect()
}

pub(super) fn schedule_lines(problem: &Problem, schedule: &Schedule) -> Vec<String> {
    let machines = schedule.machines();
    let width = machines.len().to_string().len();
    let mut lines = abridged(machines.len(), "machines", |machine| {
        let jobs = &machines[machine];
        let labels = abridged(jobs.len(), "jobs", |place| problem.label(jobs[place]));
        let list = if jobs.is_empty() {
            "(idle)".to_owned()
        } else {
            labels.join(", ")
        };
        format!("machine {:>width$}: {list}", machine + 1)
    });
    if machines.len() > MAX_LISTED || machines.iter().any(|jobs| jobs.len() > MAX_LISTED) {
        lines.push("\n--json prints the whole schedule.".to_owned());
    }
    lines
}

/// What `--json` prints when a limit comes before any schedule.
pub(super) fn json_without_schedule(reason: StopReason) -> String {
    json_line(&json!({
        "status": Status::Stopped(reason).name(),
        "stop_reason": reason.name(),
        "objective": null,
        "total": null,
        "value": null,
        "lower_bound": null,
        "schedule": null,
    }))
}

pub(super) fn json_line(value: &impl serde::Serialize) -> String {
    serde_json::to_string(value).expect("strings, counts and lists always serialise") + "\n"
}

/// The items `0..count`, or the first and last few of a long list.
fn abridged(count: usize, noun: &str, item: impl Fn(usize) -> String) -> Vec<String> {
    if count <= MAX_LISTED {
        return (0..count).map(item).collect();
    }
    let left_out = HumanCount((count - 2 * LISTED_AT_EACH_END) as u64);
    let first = (0..LISTED_AT_EACH_END).map(&item);
    let last = (count - LISTED_AT_EACH_END..count).map(&item);
    let gap = format!("… {left_out} more {noun} …");
    first.chain([gap]).chain(last).collect()
}

pub(super) fn counted(count: usize, noun: &str) -> String {
    let plural = if count == 1 { "" } else { "s" };
    format!("{} {noun}{plural}", HumanCount(count as u64))
}

/// The exact number if it is short, else a rounded one marked as such.
pub(super) fn brief(number: &Rational) -> String {
    if number.bits() <= MAX_EXACT_BITS {
        return number.to_string();
    }
    format!("≈ {}", number.to_decimal(ROUNDED_DIGITS))
}

/// A short decimal or fraction, or else a rounded number marked as such.
pub(super) fn cell(number: &Rational) -> String {
    let decimal = number.to_decimal(ROUNDED_DIGITS);
    if number.bits() <= MAX_EXACT_BITS && decimal.parse().as_ref() == Ok(number) {
        return decimal;
    }
    if number.bits() <= 4 * CELL_DIGITS as u64 {
        return number.to_string();
    }
    format!("≈ {}", number.to_decimal(CELL_DIGITS))
}

/// A long bound is rounded down, so that what is shown is still a bound.
pub(super) fn lower_bound(bound: &Rational) -> String {
    let is_whole = *bound.denom() == 1.into();
    if bound.bits()
        <= if is_whole {
            MAX_EXACT_BITS
        } else {
            MAX_EXACT_BOUND_BITS
        }
    {
        return exact_and_rounded(bound);
    }
    format!("{} (rounded down)", bound.to_decimal_down(ROUNDED_DIGITS))
}

/// Like [`brief`], with a short fraction's decimal form beside it.
pub(super) fn exact_and_rounded(number: &Rational) -> String {
    if number.bits() > MAX_EXACT_BITS || *number.denom() == 1.into() {
        return brief(number);
    }
    let decimal = number.to_decimal(ROUNDED_DIGITS);
    let is_exact = decimal.parse().as_ref() == Ok(number);
    format!("{number} {} {decimal}", if is_exact { '=' } else { '≈' })
}
