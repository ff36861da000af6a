//! The instance that a command works on, and how its output speaks of it.

use super::Failure;
use super::solution::{brief, cell, counted};
use crate::input::excerpt;
use crate::{Conflict, Instance, Objective, Rational, SolveError};

/// More start times are shown by their range.
const MAX_LISTED_STARTS: usize = 8;

/// An instance with what else its file gave.
pub(super) struct Problem {
    pub(super) instance: Instance,
    pub(super) names: Option<Vec<String>>,
    pub(super) epsilon: Option<Rational>,
    /// Where the rates, the base times and the weights were.
    pub(super) places: [String; 3],
}

impl Problem {
    /// The first rows of a summary. Each list has its range and its place, so that a misreading shows.
    pub(super) fn rows(&self) -> Vec<(&'static str, String)> {
        let instance = &self.instance;
        let jobs = counted(instance.jobs(), "job");
        let machines = counted(instance.machines(), "machine");
        let t0 = match instance.start_times() {
            None => format!("= {}", brief(instance.t0())),
            Some(starts) if starts.len() > MAX_LISTED_STARTS => format!("from {}", range(starts)),
            Some(starts) => format!("= {}", Vec::from_iter(starts.iter().map(cell)).join(", ")),
        };
        let mut rows = vec![("instance", format!("{jobs} on {machines}, t0 {t0}"))];
        for ((label, numbers), place) in self.lists().into_iter().zip(&self.places) {
            rows.extend(numbers.map(|all| (label, format!("{}, from {place}", range(all)))));
        }
        if !instance.is_paper_problem() {
            rows.push(("objective", instance.objective().to_string()));
        }
        rows
    }

    fn lists(&self) -> [(&'static str, Option<&[Rational]>); 3] {
        [
            ("rates", Some(self.instance.rates())),
            ("base times", self.instance.base_times()),
            ("weights", self.instance.weights()),
        ]
    }

    /// The job's name or else its position. A name that could be misread in a list, or could
    /// steer the terminal, is quoted and escaped.
    pub(super) fn label(&self, job: usize) -> String {
        match self.names.as_ref().map(|names| &names[job]) {
            Some(name) if name.contains(|c: char| c == ',' || c.is_control()) => {
                format!("{name:?}")
            }
            Some(name) => name.clone(),
            None => (job + 1).to_string(),
        }
    }

    /// Which jobs conflict and what does work. Names need not differ, so positions stand beside them.
    pub(super) fn explain(&self, conflict: Conflict) -> String {
        conflict.describe(|job| match &self.names {
            Some(names) => format!("{} ({})", job + 1, excerpt(&names[job])),
            None => (job + 1).to_string(),
        })
    }

    pub(super) fn refusal(&self, error: SolveError) -> Failure {
        match error {
            SolveError::Conflict(conflict) => Failure::BadInput(self.explain(conflict)),
            other => other.into(),
        }
    }
}

/// The label of the row with the objective's value. `grade` reads each back as a stated value.
pub(super) fn value_label(objective: Objective) -> &'static str {
    match objective {
        Objective::TotalCompletion => "total",
        Objective::WeightedCompletion => "weighted sum",
        Objective::Makespan => "makespan",
        Objective::TotalLoad => "total load",
    }
}

fn range(numbers: &[Rational]) -> String {
    let [least, greatest] = [numbers.iter().min(), numbers.iter().max()]
        .map(|number| number.expect("there is a job and a machine"));
    if least == greatest {
        return format!("all {}", cell(least));
    }
    format!("{} to {}", cell(least), cell(greatest))
}
