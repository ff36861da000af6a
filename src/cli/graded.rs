//! The outcome of `ptct grade`, for people and for programs.

use super::problem::{Problem, value_label};
use super::solution::{self, exact_and_rounded, json_line};
use crate::grade::{Comparison, Grade};
use crate::input::{Agreement, StatedTotal};
use crate::model::StartJson;
use crate::{Objective, Rational, Status, StopReason};

const RATIO_DIGITS: usize = 9;

pub(super) struct Graded<'a> {
    pub(super) problem: &'a Problem,
    pub(super) epsilon: &'a Rational,
    pub(super) grade: &'a Grade,
    pub(super) stated_total: Option<&'a StatedTotal>,
    pub(super) stated_value: Option<&'a StatedTotal>,
}

#[derive(serde::Serialize)]
struct Json<'a> {
    status: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    stop_reason: Option<&'static str>,
    jobs: usize,
    machines: usize,
    t0: StartJson<'a>,
    objective: Objective,
    epsilon: &'a Rational,
    total: &'a Rational,
    value: &'a Rational,
    stated_total: Option<&'a Rational>,
    stated_total_is: Option<&'static str>,
    stated_value: Option<&'a Rational>,
    stated_value_is: Option<&'static str>,
    best_total: Option<&'a Rational>,
    best_value: Option<&'a Rational>,
    lower_bound: Option<&'a Rational>,
    ratio_at_least: Option<Rational>,
    ratio_at_most: Option<Rational>,
    conflict: Option<[usize; 2]>,
    schedule: Vec<Vec<usize>>,
    best_schedule: Option<Vec<Vec<usize>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    names: Option<&'a [String]>,
}

impl Graded<'_> {
    pub(super) fn json(&self) -> String {
        let (instance, grade) = (&self.problem.instance, self.grade);
        let (total, value, best) = (&grade.given.total, &grade.given.value, grade.best());
        json_line(&Json {
            status: grade.status_name(),
            stop_reason: grade.stop_reason().map(StopReason::name),
            jobs: instance.jobs(),
            machines: instance.machines(),
            t0: instance.start_as_json(),
            objective: instance.objective(),
            epsilon: self.epsilon,
            total,
            value,
            stated_total: self.stated_total.map(|stated| &stated.value),
            stated_total_is: self
                .stated_total
                .map(|stated| stated.agreement(total).name()),
            stated_value: self.stated_value.map(|stated| &stated.value),
            stated_value_is: self
                .stated_value
                .map(|stated| stated.agreement(value).name()),
            best_total: best.map(|best| &best.total),
            best_value: best.map(|best| &best.value),
            lower_bound: grade.lower_bound(),
            ratio_at_least: grade.ratio_at_least(),
            ratio_at_most: grade.ratio_at_most(),
            conflict: grade
                .conflict()
                .map(|jobs| [jobs.first + 1, jobs.second + 1]),
            schedule: grade.given.schedule.counted_from_one(),
            best_schedule: best.map(|best| best.schedule.counted_from_one()),
            names: self.problem.names.as_deref(),
        })
    }

    pub(super) fn readable(&self) -> String {
        let mut rows = self.problem.rows();
        let label = value_label(self.problem.instance.objective());
        rows.push((label, exact_and_rounded(&self.grade.given.value)));
        rows.extend(self.stated_rows());
        let verdict = match &self.grade.comparison {
            Ok(comparison) => {
                rows.extend(self.comparison_rows(comparison));
                self.verdict(comparison)
            }
            Err(conflict) => vec![format!(
                "No bound or ratio is claimed, as jobs {} and {} conflict.",
                self.problem.label(conflict.first),
                self.problem.label(conflict.second)
            )],
        };
        [solution::summary_lines(rows), verdict].concat().join("\n") + "\n"
    }

    fn comparison_rows(&self, comparison: &Comparison) -> Vec<(&'static str, String)> {
        let Comparison { best, lower_bound } = comparison;
        let (value, is_optimum) = (
            exact_and_rounded(&best.value),
            best.status == Status::Optimal,
        );
        let ratio = ("ratio", self.ratio(is_optimum));
        if is_optimum {
            return vec![("optimum", value), ratio];
        }
        let bound = solution::lower_bound(lower_bound);
        vec![("best known", value), ("lower bound", bound), ratio]
    }

    fn verdict(&self, Comparison { best, .. }: &Comparison) -> Vec<String> {
        let is_beaten = best.value != self.grade.given.value;
        let mut lines = vec![String::from(match (is_beaten, best.status) {
            (false, Status::Optimal) => "The schedule is optimal.",
            (false, _) => "No better schedule was found.",
            (true, Status::Optimal) => "An optimal schedule:",
            (true, _) => "A better schedule:",
        })];
        if is_beaten {
            lines.extend(solution::schedule_lines(self.problem, &best.schedule));
        }
        lines
    }

    fn stated_rows(&self) -> Vec<(&'static str, String)> {
        let given = &self.grade.given;
        let of_total = self
            .stated_total
            .map(|stated| verdict_on(stated, &given.total));
        let of_value = self
            .stated_value
            .map(|stated| verdict_on(stated, &given.value));
        let of_total = match self.problem.instance.objective() {
            Objective::TotalCompletion => of_total.filter(|text| Some(text) != of_value.as_ref()),
            _ => of_total.map(|text| format!("total {text} for the plain sum of completion times")),
        };
        let verdicts = of_value.into_iter().chain(of_total);
        verdicts.map(|text| ("stated", text)).collect()
    }

    /// The ends of an interval are rounded outwards, so that what is shown is still proven.
    fn ratio(&self, is_exact: bool) -> String {
        let Some(least) = self.grade.ratio_at_least() else {
            return "infinite, as the optimum is 0".to_owned();
        };
        if is_exact {
            return exact_and_rounded(&least);
        }
        let least = format!("at least {}", least.to_decimal_down(RATIO_DIGITS));
        match self.grade.ratio_at_most() {
            Some(most) => format!("{least}, at most {}", most.to_decimal_up(RATIO_DIGITS)),
            None => least,
        }
    }
}

fn verdict_on(stated: &StatedTotal, exact: &Rational) -> String {
    let verdict = match stated.agreement(exact) {
        Agreement::Exact => "right",
        Agreement::Rounded => "right as a rounded number",
        Agreement::Wrong => "wrong",
    };
    format!("{}, which is {verdict}", exact_and_rounded(&stated.value))
}
