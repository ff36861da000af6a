//! The outcome of `ptct solve`, for people and for programs.

use indicatif::HumanCount;
use serde_json::json;

use super::instance::Problem;
use crate::{Algorithm, LayerSizes, Outcome, Rational, Schedule, Status, StopReason};

/// A number of more bits, about 40 digits, is shown only rounded.
const MAX_EXACT_BITS: u64 = 133;
/// A bound of more bits, about 16 digits, is shown only as a decimal.
const MAX_EXACT_BOUND_BITS: u64 = 54;
const ROUNDED_DIGITS: usize = 12;
const GAP_DIGITS: usize = 3;
/// A longer list of machines, or of one machine's jobs, is shown by its two ends.
const MAX_LISTED: usize = 60;
const LISTED_AT_EACH_END: usize = 8;
/// Up to this many jobs get a line each with their times.
const MAX_TIMED_JOBS: usize = 20;
/// Longer rates make the times slow to compute.
const MAX_TIMED_BITS: u64 = 100_000;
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
    t0: &'a Rational,
    epsilon: &'a Rational,
    total: &'a str,
    total_decimal: String,
    lower_bound: Option<String>,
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
        // Writing out millions of digits is slow, so an optimal total is written out once.
        let total = outcome.total.to_string();
        let bound_text = |bound: &Rational| {
            if *bound == outcome.total {
                total.clone()
            } else {
                bound.to_string()
            }
        };
        json_line(&Json {
            status: outcome.status.name(),
            stop_reason: outcome.status.stop_reason().map(StopReason::name),
            algorithm: self.algorithm,
            jobs: instance.jobs(),
            machines: instance.machines(),
            t0: instance.t0(),
            epsilon: self.epsilon,
            total: &total,
            total_decimal: outcome.total.to_decimal(ROUNDED_DIGITS),
            lower_bound: outcome.lower_bound.as_ref().map(bound_text),
            gap: self.gap(),
            schedule: from_one(&outcome.schedule),
            names: self.problem.names.as_deref(),
            layers: Some(outcome.layers.as_slice()).filter(|layers| !layers.is_empty()),
        })
    }

    pub(super) fn readable(&self) -> String {
        let mut lines = summary_lines(self.summary());
        lines.extend(schedule_lines(self.problem, &self.outcome.schedule));
        lines.extend(self.time_lines());
        lines.join("\n") + "\n"
    }

    fn summary(&self) -> Vec<(&'static str, String)> {
        let outcome = self.outcome;
        let mut rows = instance_rows(self.problem);
        rows.extend([
            ("algorithm", self.algorithm.to_string()),
            ("status", self.status()),
            ("total", exact_and_rounded(&outcome.total)),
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

    /// total / lower bound − 1, rounded.
    fn gap(&self) -> Option<String> {
        let bound = self.outcome.lower_bound.as_ref();
        let bound = bound.filter(|bound| !bound.is_zero())?;
        Some(self.outcome.total.excess_to_decimal(bound, GAP_DIGITS))
    }

    /// A table of each job's start and finish, if the instance is small.
    fn time_lines(&self) -> Vec<String> {
        let instance = &self.problem.instance;
        let bits = || {
            instance
                .rates()
                .iter()
                .chain([instance.t0()])
                .map(Rational::bits)
                .sum::<u64>()
        };
        if instance.jobs() > MAX_TIMED_JOBS || bits() > MAX_TIMED_BITS {
            return Vec::new();
        }
        let mut rows = vec![["machine", "rate", "start", "finish", "job"].map(String::from)];
        for (machine, jobs) in (1_usize..).zip(self.outcome.schedule.machines()) {
            let mut start = instance.t0().clone();
            for &job in jobs {
                let rate = &instance.rates()[job];
                let finish = &start + &(&start * rate);
                rows.push([
                    machine.to_string(),
                    cell(rate),
                    cell(&start),
                    cell(&finish),
                    label(self.problem, job),
                ]);
                start = finish;
            }
        }
        // Names come last, as their width on a terminal is not known.
        let width = |at: usize| {
            rows.iter()
                .map(|row| row[at].chars().count())
                .max()
                .unwrap_or(0)
        };
        let line = |row: &[String; 5]| {
            let numbers = (0..4).map(|at| format!("{:>1$}  ", row[at], width(at)));
            numbers.collect::<String>() + &row[4]
        };
        [String::new()]
            .into_iter()
            .chain(rows.iter().map(line))
            .collect()
    }
}

/// The labelled rows, and an empty line.
pub(super) fn summary_lines(rows: Vec<(&str, String)>) -> Vec<String> {
    let lines = rows
        .into_iter()
        .map(|(label, value)| format!("{label:<13}{value}"));
    lines.chain([String::new()]).collect()
}

pub(super) fn instance_rows(problem: &Problem) -> Vec<(&'static str, String)> {
    let instance = &problem.instance;
    let jobs = counted(instance.jobs(), "job");
    let machines = counted(instance.machines(), "machine");
    let t0 = brief(instance.t0());
    vec![
        ("instance", format!("{jobs} on {machines}, t0 = {t0}")),
        ("rates", rates_read(problem)),
    ]
}

/// The range of the rates and their place in the file, so that a misreading shows.
fn rates_read(problem: &Problem) -> String {
    let rates = problem.instance.rates().iter();
    let [least, greatest] =
        [rates.clone().min(), rates.max()].map(|rate| rate.expect("there is a job"));
    let place = &problem.place;
    if least == greatest {
        return format!("all {}, from {place}", cell(least));
    }
    format!("{} to {}, from {place}", cell(least), cell(greatest))
}

pub(super) fn schedule_lines(problem: &Problem, schedule: &Schedule) -> Vec<String> {
    let machines = schedule.machines();
    let width = machines.len().to_string().len();
    let mut lines = abridged(machines.len(), "machines", |machine| {
        let jobs = &machines[machine];
        let labels = abridged(jobs.len(), "jobs", |place| label(problem, jobs[place]));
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

/// The job's name or else its position. A name that could be misread in a list, or could
/// steer the terminal, is quoted and escaped.
fn label(problem: &Problem, job: usize) -> String {
    match problem.names.as_ref().map(|names| &names[job]) {
        Some(name) if name.contains(|c: char| c == ',' || c.is_control()) => {
            format!("{name:?}")
        }
        Some(name) => name.clone(),
        None => (job + 1).to_string(),
    }
}

pub(super) fn from_one(schedule: &Schedule) -> Vec<Vec<usize>> {
    let from_one = |jobs: &Vec<usize>| jobs.iter().map(|job| job + 1).collect();
    schedule.machines().iter().map(from_one).collect()
}

/// What `--json` prints when a limit comes before any schedule.
pub(super) fn json_without_schedule(reason: StopReason) -> String {
    json_line(&json!({
        "status": Status::Stopped(reason).name(),
        "stop_reason": reason.name(),
        "total": null,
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

fn counted(count: usize, noun: &str) -> String {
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
fn cell(number: &Rational) -> String {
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
