//! The figure of running times.

use super::{Sketch, algorithm_looks, by_machines, epsilon_name, is_external};
use crate::report::data::Row;
use crate::report::draw::{Chart, Scale, Series};
use crate::report::stats::{clipped, group, median, only};

/// The records' resolution, which a logarithmic axis needs in place of 0.
const LEAST_SECONDS: f64 = 1e-6;

fn reads_epsilon(row: &Row) -> bool {
    matches!(row.algorithm.as_str(), "paper" | "as-printed" | "certified")
        || is_external(&row.algorithm)
}

/// Each algorithm's runs at the ε it finished most often, the smallest such.
pub(super) fn at_one_epsilon<'a>(rows: &[&'a Row]) -> Vec<&'a Row> {
    let choose = |rows: Vec<&'a Row>| {
        let groups = group(&rows, |row| row.epsilon.filter(|_| reads_epsilon(row)));
        let finished = |rows: &Vec<&Row>| rows.iter().filter(|row| row.finished).count();
        groups.into_values().rev().max_by_key(finished)
    };
    let groups = group(rows, |row| &row.algorithm).into_values();
    groups.filter_map(choose).flatten().collect()
}

pub(super) fn algorithm_name(row: &Row) -> String {
    let name = clipped(&row.algorithm, 32);
    match reads_epsilon(row) && row.epsilon.is_some() {
        true => format!("{name}, {}", epsilon_name(row.epsilon())),
        false => name,
    }
}

pub(super) fn by_algorithm(rows: &[&Row]) -> Option<Sketch> {
    let looks = algorithm_looks(rows);
    let rows = at_one_epsilon(&only(rows, |row| row.seconds.is_some()));
    let typical = |(jobs, rows): (u64, Vec<&Row>)| {
        let seconds = rows.iter().map(|row| row.seconds_to_finish());
        Some((jobs as f64, median(seconds.flatten())?.max(LEAST_SECONDS)))
    };
    let line = |(algorithm, rows): (&String, Vec<&Row>)| {
        let points = group(&rows, |row| row.jobs).into_iter().filter_map(typical);
        Series::new(algorithm_name(rows[0]), looks[algorithm.as_str()], points)
    };
    let panels = by_machines(&rows, |rows| {
        let groups = group(rows, |row| &row.algorithm);
        groups.into_iter().map(line).collect()
    });
    Sketch::new(
        "time-by-algorithm",
        "Time by algorithm",
        "The median wall-clock time over families and seeds, left out where half the runs did \
         not finish. Runs share the machine, so this is a guide and not a benchmark.",
        Chart {
            x: ("jobs, n", Scale::Log),
            y: ("seconds", Scale::Log),
            shared: true,
            panels,
        },
    )
}
