//! Figures of how far values lie above the optimum.

use std::collections::BTreeSet;

use super::{Sketch, algorithm_looks, by_machines, family_title, is_external, time};
use crate::report::data::Row;
use crate::report::draw::{COLOURS, Chart, Label, Look, Panel, Scale, Series};
use crate::report::stats::{clipped, group, largest, mean, only};

const EXCESS: &str = "ratio − 1";

/// The axis of ratios, down to this many decades below the least ε of `rows`.
fn excess_axis(rows: &[&Row], decades: i32) -> (&'static str, Scale) {
    let least = rows.iter().map(|row| row.epsilon()).fold(1.0, f64::min);
    (
        EXCESS,
        Scale::LogDownTo(least.log10().round() as i32 - decades),
    )
}

/// The finished runs of `algorithm` that have a ratio and an ε.
fn rated<'a>(rows: &[&'a Row], algorithm: &str) -> Vec<&'a Row> {
    only(rows, |row| {
        row.algorithm == algorithm && row.finished_excess().is_some() && row.epsilon() > 0.0
    })
}

fn worst_by_epsilon(rows: &[&Row]) -> Vec<(f64, f64)> {
    let worst = |rows: Vec<&Row>| {
        let excess = largest(rows.iter().filter_map(|row| row.finished_excess()))?;
        Some((rows[0].epsilon(), excess))
    };
    let groups = group(rows, |row| row.epsilon).into_values();
    groups.filter_map(worst).collect()
}

/// `excess` as a function of ε, over the range of ε in `rows`. A_ε takes ε above 1 as 1.
fn bound(rows: &[&Row], label: Label, dashes: usize, excess: fn(f64) -> f64) -> Series {
    let epsilons = worst_by_epsilon(rows).into_iter().map(|point| point.0);
    let points = epsilons.map(|epsilon| (epsilon, excess(epsilon.min(1.0))));
    Series::new(label, Look::Bound(dashes), points)
}

fn theorem_bound(rows: &[&Row]) -> Series {
    let label = match rows.iter().all(|row| row.is_paper_problem()) {
        true => "1 + ε (Theorem 1)",
        false => "1 + ε",
    };
    bound(rows, label.into(), 0, |epsilon| epsilon)
}

pub(super) fn against_epsilon(rows: &[&Row]) -> Option<Sketch> {
    let rows = rated(rows, "paper");
    let families: BTreeSet<&str> = rows.iter().map(|row| row.family.as_str()).collect();
    // With more families than colours, the legend would hide the figure.
    let pooled = families.len() > COLOURS.len();
    let name = |row: &Row| {
        let family = if pooled { "all families" } else { &row.family };
        (family.to_owned(), row.against_bound)
    };
    let names: Vec<_> = group(&rows, name).into_keys().collect();
    let panels = by_machines(&rows, |rows| {
        let sharper = Label::from("e").power("ε/2").then(" (sharper bound)");
        let sharper = bound(rows, sharper, 1, |epsilon| (epsilon / 2.0).exp_m1());
        let lines = group(rows, name).into_iter().map(|(key, rows)| {
            let look = Look::Line(names.partition_point(|earlier| *earlier < key));
            let suffix = if key.1 { " (against a bound)" } else { "" };
            Series::new(clipped(&key.0, 32) + suffix, look, worst_by_epsilon(&rows))
        });
        [theorem_bound(rows), sharper]
            .into_iter()
            .chain(lines)
            .collect()
    });
    Sketch::new(
        "ratio-vs-epsilon",
        "Observed ratio against ε",
        "The worst ratio of the corrected algorithm in each family, over all n and seeds. \
         Both bounds are proved. A ratio against a lower bound is an overestimate.",
        Chart {
            x: ("ε", Scale::Log),
            y: excess_axis(&rows, 4),
            shared: true,
            panels,
        },
    )
}

pub(super) fn corrected_against_printed(rows: &[&Row]) -> Option<Sketch> {
    let rows = only(rows, |row| !row.against_bound);
    let rows = [rated(&rows, "paper"), rated(&rows, "as-printed")].concat();
    let version = |algorithm, name: &str, shift| {
        let runs = rated(&rows, algorithm);
        let above = only(&runs, Row::breaks_guarantee).len();
        let label = format!("{name}: {above} of {} runs above 1 + ε", runs.len());
        (algorithm, label, shift)
    };
    let versions = [
        version("paper", "corrected", -4.0),
        version("as-printed", "as printed", 4.0),
    ];
    let panels = by_machines(&rows, |rows| {
        let mut series = vec![theorem_bound(rows)];
        for (colour, (algorithm, label, shift)) in versions.iter().enumerate() {
            let rows = rated(rows, algorithm);
            if rows.is_empty() {
                return Vec::new();
            }
            let point = |row: &&Row| Some((row.epsilon(), row.finished_excess()?));
            let cloud = rows.iter().filter_map(point);
            series.push(Series::new(label, Look::Cloud(colour, *shift), cloud));

            series.push(Series::new(
                label,
                Look::Line(colour),
                worst_by_epsilon(&rows),
            ));
        }
        series
    });
    Sketch::new(
        "corrected-vs-as-printed",
        "Corrected against as printed",
        "The pale dots are single runs with a known optimum, and the lines join the worst. \
         A run above the black line misses the guarantee for the total completion time.",
        Chart {
            x: ("ε", Scale::Log),
            y: excess_axis(&rows, 2),
            shared: true,
            panels,
        },
    )
}

/// Only drawn if a baseline or a user's algorithm was run.
pub(super) fn by_algorithm(rows: &[&Row]) -> Option<Sketch> {
    let is_baseline = |name: &str| name.starts_with("greedy") || name == "round-robin";
    rows.iter()
        .find(|row| is_baseline(&row.algorithm) || is_external(&row.algorithm))?;
    let looks = algorithm_looks(rows);
    let rows = time::at_one_epsilon(rows);
    let rows = only(&rows, |row| row.algorithm != "enumerate");
    let average = |(jobs, rows): (u64, Vec<&Row>)| {
        let excesses: Option<Vec<f64>> = rows.iter().map(|row| row.finished_excess()).collect();
        Some((jobs as f64, mean(excesses?)?))
    };
    let line = |(algorithm, rows): (&String, Vec<&Row>)| {
        let points = group(&rows, |row| row.jobs).into_iter().filter_map(average);
        Series::new(
            time::algorithm_name(rows[0]),
            looks[algorithm.as_str()],
            points,
        )
    };
    let panel = |((family, machines), rows): ((&String, u64), Vec<&Row>)| Panel {
        title: family_title(family, machines),
        series: group(&rows, |row| &row.algorithm)
            .into_iter()
            .map(line)
            .collect(),
    };
    let groups = group(&rows, |row| (&row.family, row.machines));
    let coincidence = match rows.iter().all(|row| row.is_paper_problem()) {
        true => " With positive rates, greedy-ascending and round-robin coincide.",
        false => "",
    };
    Sketch::new(
        "ratio-by-algorithm",
        "Ratio by algorithm",
        &format!(
            "The mean over seeds, left out where a run did not finish. Where the optimum is unknown \
         the ratio is against a lower bound, and so an overestimate.{coincidence}"
        ),
        Chart {
            x: ("jobs, n", Scale::Log),
            y: (EXCESS, Scale::LogDownTo(-12)),
            shared: true,
            panels: groups.into_iter().map(panel).collect(),
        },
    )
}
