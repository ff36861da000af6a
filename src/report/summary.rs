//! The summary tables of a report.

use super::data::{Claim, Row};
use super::figures::{Sweep, growth_curves};
use super::stats::{geometric_mean, group, largest, mean, median, only, short};
use super::table::{Cell, Table};

type Column = (&'static str, &'static str);

pub(super) const VARIANT: Column = ("variant", "variant");
const FAMILY: Column = ("family", "family");
const ALGORITHM: Column = ("algorithm", "algorithm");
const MACHINES: Column = ("m", "m");
const JOBS: Column = ("n", "n");
const EPSILON: Column = ("epsilon", "ε");
const PAPERS_BOUND: Column = ("state_bound", "paper's bound");
/// Only a user's algorithm can fail, so most tables do without this column.
const FAILED: Column = ("failed", "failed");
/// Likewise, only a variant can be refused with no limit in sight.
const REFUSED: Column = ("refused", "refused");
const COUNTS: [Column; 4] = [("runs", "runs"), ("stopped", "stopped"), FAILED, REFUSED];
const QUALITY: [Column; 6] = [
    ("against_bound", "vs bound"),
    ("optimal", "optimal"),
    ("above_guarantee", "> 1+ε"),
    ("mean_excess", "mean ratio−1"),
    ("max_excess", "max ratio−1"),
    ("max_epsilon_used", "max share of ε"),
];

fn text(value: &str) -> Cell {
    Cell::Text(value.to_owned())
}

fn whole(value: impl ToString) -> Cell {
    Cell::Number(value.to_string())
}

fn number(value: Option<f64>) -> Cell {
    Cell::Number(value.map(|value| short(value, 4)).unwrap_or_default())
}

fn epsilon(row: &Row) -> Cell {
    number(row.epsilon.map(|key| key.value()))
}

fn counts(rows: &[&Row]) -> Vec<Cell> {
    vec![
        whole(rows.len()),
        whole(only(rows, |row| !(row.finished || row.failed || row.refused)).len()),
        whole(only(rows, |row| row.failed).len()),
        whole(only(rows, |row| row.refused).len()),
    ]
}

fn quality(rows: &[&Row]) -> Vec<Cell> {
    let rated = only(rows, |row| row.finished_excess().is_some());
    let excesses = || rated.iter().filter_map(|row| row.excess);

    let used = largest(rated.iter().filter_map(|row| row.epsilon_used));
    vec![
        whole(only(&rated, |row| row.against_bound).len()),
        whole(excesses().filter(|&excess| excess == 0.0).count()),
        used.map_or(number(None), |_| {
            whole(only(&rated, Row::breaks_guarantee).len())
        }),
        number(mean(excesses())),
        number(largest(excesses())),
        number(used),
    ]
}

/// A table row for each group of `rows`, made of the parts that `cells` gives.
fn lines<'a, K: Ord, const PARTS: usize>(
    rows: &[&'a Row],
    key: impl Fn(&'a Row) -> K,
    cells: impl Fn(&Row, &[&Row]) -> [Vec<Cell>; PARTS],
) -> Vec<Vec<Cell>> {
    let line = |rows: Vec<&Row>| cells(rows[0], &rows).into_iter().flatten().collect();
    group(rows, key).into_values().map(line).collect()
}

/// The table that `summarise` makes of each variant by itself. If there is any besides the paper's
/// problem, a first column names them.
fn by_variant(rows: &[&Row], summarise: fn(&[&Row]) -> Table) -> Table {
    let mut table = summarise(&[]);
    let are_named = !rows.iter().all(|row| row.is_paper_problem());
    table.columns.splice(..0, are_named.then_some(VARIANT));
    for rows in group(rows, |row| &row.variant).into_values() {
        for mut line in summarise(&rows).rows {
            line.splice(..0, are_named.then(|| Cell::Text(rows[0].variant_name())));
            table.rows.push(line);
        }
    }
    table.without_zeros(FAILED).without_zeros(REFUSED)
}

pub(super) fn overview(rows: &[&Row]) -> Table {
    by_variant(rows, algorithms)
}

fn algorithms(rows: &[&Row]) -> Table {
    Table {
        name: "overview",
        title: "Runs by algorithm",
        note: "Stopped runs hit a limit; they are counted, and left out of every ratio. \
               “vs bound” counts ratios taken against a lower bound, which are overestimates. \
               “> 1+ε” counts only runs with a known optimum.",
        columns: [&[ALGORITHM][..], &COUNTS, &QUALITY].concat(),
        rows: lines(
            rows,
            |row| &row.algorithm,
            |row, rows| [vec![text(&row.algorithm)], counts(rows), quality(rows)],
        ),
    }
}

/// The tables that follow the figures.
pub(super) fn details(rows: &[&Row]) -> Vec<Table> {
    let mut tables = [ratios, states, exponents, times].map(|table| by_variant(rows, table));
    // A variant's bound is not the paper's.
    for column in tables.iter_mut().flat_map(|table| &mut table.columns) {
        if *column == PAPERS_BOUND && !rows.iter().all(|row| row.is_paper_problem()) {
            column.1 = "proved bound";
        }
    }
    tables.into()
}

fn ratios(rows: &[&Row]) -> Table {
    Table {
        name: "ratios",
        title: "Ratios",
        note: "Over all n and seeds.",
        columns: [
            &[ALGORITHM, FAMILY, MACHINES, EPSILON][..],
            &COUNTS,
            &QUALITY,
        ]
        .concat(),
        rows: lines(
            rows,
            |row| (&row.algorithm, &row.family, row.machines, row.epsilon),
            |row, rows| {
                let (algorithm, family) = (text(&row.algorithm), text(&row.family));
                let key = vec![algorithm, family, whole(row.machines), epsilon(row)];
                [key, counts(rows), quality(rows)]
            },
        ),
    }
}

fn states(rows: &[&Row]) -> Table {
    let sizes = [
        ("mean_peak_states", "mean peak"),
        ("max_peak_states", "max peak"),
        ("sharp_state_bound", "sharper bound"),
        PAPERS_BOUND,
    ];
    Table {
        name: "states",
        title: "States",
        note: "The largest layer of the corrected algorithm before trimming, over the finished \
               runs. The mean is geometric.",
        columns: [&[FAMILY, MACHINES, JOBS, EPSILON][..], &COUNTS, &sizes].concat(),
        rows: lines(
            &only(rows, |row| row.algorithm == "paper"),
            |row| (&row.family, row.machines, row.jobs, row.epsilon),
            |row, rows| {
                let peaks = || {
                    rows.iter()
                        .filter_map(|r| r.peak_states.filter(|_| r.finished))
                };
                let sizes = vec![
                    number(geometric_mean(peaks())),
                    largest(peaks()).map_or(number(None), whole),
                    number(largest(rows.iter().filter_map(|row| row.sharp_state_bound))),
                    number(largest(rows.iter().filter_map(|row| row.state_bound))),
                ];
                let family = text(&row.family);
                let key = vec![family, whole(row.machines), whole(row.jobs), epsilon(row)];
                [key, counts(rows), sizes]
            },
        ),
    }
}

fn exponents(rows: &[&Row]) -> Table {
    let mut lines = Vec::new();
    for sweep in [Sweep::Jobs, Sweep::Accuracy] {
        for ((family, machines), curves) in growth_curves(rows, sweep) {
            lines.extend(curves.iter().filter_map(|curve| {
                let fit = curve.fit()?;
                Some(vec![
                    text(family),
                    whole(machines),
                    text(sweep.name()),
                    text(&curve.fixed),
                    number(Some(fit.from)),
                    number(Some(fit.to)),
                    whole(fit.points),
                    whole(format!("{:.2}", fit.exponent)),
                ])
            }));
        }
    }
    let names = ["against", "fixed", "from", "to", "points", "exponent"];
    Table {
        name: "exponents",
        title: "Fitted exponents",
        note: "The slope of log peak states, by least squares over the stated range. Curves \
               that still follow mⁿ are left out.",
        columns: [&[FAMILY, MACHINES][..], &names.map(|name| (name, name))].concat(),
        rows: lines,
    }
}

fn times(rows: &[&Row]) -> Table {
    let seconds = [("median_seconds", "median s"), ("max_seconds", "max s")];
    Table {
        name: "times",
        title: "Times",
        note: "Over all families and seeds. A stopped run counts as slower than any other, so \
               a cell is empty where it would rest on one.",
        columns: [&[ALGORITHM, MACHINES, JOBS, EPSILON][..], &COUNTS, &seconds].concat(),
        rows: lines(
            &only(rows, |row| row.seconds.is_some()),
            |row| (&row.algorithm, row.machines, row.jobs, row.epsilon),
            |row, rows| {
                let seconds = || rows.iter().filter_map(|row| row.seconds_to_finish());
                let known = |value: Option<f64>| number(value.filter(|value| value.is_finite()));
                let algorithm = text(&row.algorithm);
                let key = vec![
                    algorithm,
                    whole(row.machines),
                    whole(row.jobs),
                    epsilon(row),
                ];
                [
                    key,
                    counts(rows),
                    vec![known(median(seconds())), known(largest(seconds()))],
                ]
            },
        ),
    }
}

pub(super) fn claims(claims: &[Claim]) -> Table {
    let line = |claim: &Claim| {
        let (name, statement) = (text(&claim.name), text(&claim.statement));
        vec![name, statement, text(&claim.verdict), whole(claim.cases)]
    };
    Table {
        name: "claims",
        title: "The paper's claims",
        note: "",
        columns: ["claim", "statement", "verdict", "cases"]
            .map(|name| (name, name))
            .into(),
        rows: claims.iter().map(line).collect(),
    }
}
