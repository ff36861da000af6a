//! The outcome of `ptct grade`, for people and for programs.

use super::instance::Problem;
use super::solution::{self, exact_and_rounded, json_line};
use crate::grade::Grade;
use crate::input::{Agreement, StatedTotal};
use crate::{Rational, Status, StopReason};

const RATIO_DIGITS: usize = 9;

pub(super) struct Graded<'a> {
    pub(super) problem: &'a Problem,
    pub(super) epsilon: &'a Rational,
    pub(super) grade: &'a Grade,
    pub(super) stated: Option<&'a StatedTotal>,
}

#[derive(serde::Serialize)]
struct Json<'a> {
    status: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    stop_reason: Option<&'static str>,
    jobs: usize,
    machines: usize,
    t0: &'a Rational,
    epsilon: &'a Rational,
    total: &'a Rational,
    stated_total: Option<&'a Rational>,
    stated_total_is: Option<&'static str>,
    best_total: &'a Rational,
    lower_bound: &'a Rational,
    ratio_at_least: Rational,
    ratio_at_most: Rational,
    schedule: Vec<Vec<usize>>,
    best_schedule: Vec<Vec<usize>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    names: Option<&'a [String]>,
}

impl Graded<'_> {
    pub(super) fn json(&self) -> String {
        let (instance, grade) = (&self.problem.instance, self.grade);
        let (total, stated) = (&grade.given.total, self.stated);
        json_line(&Json {
            status: grade.status_name(),
            stop_reason: grade.best.status.stop_reason().map(StopReason::name),
            jobs: instance.jobs(),
            machines: instance.machines(),
            t0: instance.t0(),
            epsilon: self.epsilon,
            total,
            stated_total: stated.map(|stated| &stated.value),
            stated_total_is: stated.map(|stated| stated.agreement(total).name()),
            best_total: &grade.best.total,
            lower_bound: &grade.lower_bound,
            ratio_at_least: grade.ratio_at_least(),
            ratio_at_most: grade.ratio_at_most(),
            schedule: solution::from_one(&grade.given.schedule),
            best_schedule: solution::from_one(&grade.best.schedule),
            names: self.problem.names.as_deref(),
        })
    }

    pub(super) fn readable(&self) -> String {
        let grade = self.grade;
        let mut rows = solution::instance_rows(self.problem);
        rows.push(("total", exact_and_rounded(&grade.given.total)));
        rows.extend(
            self.stated
                .map(|stated| ("stated", self.verdict_on(stated))),
        );
        if grade.best.status == Status::Optimal {
            rows.push(("optimum", exact_and_rounded(&grade.best.total)));
        } else {
            rows.push(("best known", exact_and_rounded(&grade.best.total)));
            rows.push(("lower bound", solution::lower_bound(&grade.lower_bound)));
        }
        rows.push(("ratio", self.ratio()));

        let mut lines = solution::summary_lines(rows);
        lines.push(match (grade.is_beaten(), grade.best.status) {
            (false, Status::Optimal) => "The schedule is optimal.".to_owned(),
            (false, _) => "No better schedule was found.".to_owned(),
            (true, Status::Optimal) => "An optimal schedule:".to_owned(),
            (true, _) => "A better schedule:".to_owned(),
        });
        if grade.is_beaten() {
            lines.extend(solution::schedule_lines(self.problem, &grade.best.schedule));
        }
        lines.join("\n") + "\n"
    }

    fn verdict_on(&self, stated: &StatedTotal) -> String {
        let verdict = match stated.agreement(&self.grade.given.total) {
            Agreement::Exact => "right",
            Agreement::Rounded => "right as a rounded number",
            Agreement::Wrong => "wrong",
        };
        format!("{}, which is {verdict}", exact_and_rounded(&stated.value))
    }

    /// The ends of an interval are rounded outwards, so that what is shown is still proven.
    fn ratio(&self) -> String {
        let least = self.grade.ratio_at_least();
        if self.grade.best.status == Status::Optimal {
            return exact_and_rounded(&least);
        }
        format!(
            "at least {}, at most {}",
            least.to_decimal_down(RATIO_DIGITS),
            self.grade.ratio_at_most().to_decimal_up(RATIO_DIGITS)
        )
    }
}
