//! Figures of how many vectors the corrected algorithm holds.

use super::{Sketch, epsilon_name, family_title};
use crate::report::data::{Key, Row};
use crate::report::draw::{Chart, Label, Look, Panel, Scale, Series};
use crate::report::stats::{Fit, fit, geometric_mean, group, largest, only};

const MAX_CURVES: usize = 5;
const MAX_VECTORS_SHOWN: f64 = 1e40;
/// A layer with a larger share of all mⁿ vectors has hardly been trimmed.
const MAX_FITTED_SHARE: f64 = 0.1;

/// What varies along a curve of state counts; the other of n and ε is fixed.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Sweep {
    Jobs,
    Accuracy,
}

impl Sweep {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Jobs => "n",
            Self::Accuracy => "1/ε",
        }
    }

    /// The varying value and the fixed one. States grow with both.
    fn split(self, row: &Row) -> (Key, Key) {
        let (jobs, accuracy) = (Key::new(row.jobs as f64), Key::new(1.0 / row.epsilon()));
        match self {
            Self::Jobs => (jobs, accuracy),
            Self::Accuracy => (accuracy, jobs),
        }
    }
}

/// Peak states along a sweep, for one family and m.
pub(crate) struct Curve<'a> {
    /// Such as `n = 20`.
    pub(crate) fixed: String,
    pub(crate) points: Vec<(f64, f64)>,
    /// The runs behind each point.
    cells: Vec<Vec<&'a Row>>,
}

fn corrected<'a>(rows: &[&'a Row]) -> Vec<&'a Row> {
    only(rows, |row| row.algorithm == "paper" && row.epsilon() > 0.0)
}

/// For each family and m, its curves of two points or more. A point needs all its runs finished,
/// since leaving out the stopped ones would bias it low.
pub(crate) fn growth_curves<'a>(
    rows: &[&'a Row],
    sweep: Sweep,
) -> Vec<((&'a String, u64), Vec<Curve<'a>>)> {
    let curve = |rows: Vec<&'a Row>| {
        let point = |(x, cell): (Key, Vec<&'a Row>)| {
            let peaks = cell
                .iter()
                .map(|row| row.peak_states.filter(|_| row.finished));
            let peak = geometric_mean(peaks.collect::<Option<Vec<f64>>>()?)?;
            Some(((x.value(), peak), cell))
        };
        let cells = group(&rows, |row| sweep.split(row).0).into_iter();
        let (points, cells): (Vec<_>, Vec<_>) = cells.filter_map(point).unzip();
        let fixed = match sweep {
            Sweep::Jobs => epsilon_name(rows[0].epsilon()),
            Sweep::Accuracy => format!("n = {}", rows[0].jobs),
        };
        (points.len() >= 2).then_some(Curve {
            fixed,
            points,
            cells,
        })
    };
    let curves = |rows: Vec<&'a Row>| {
        let groups = group(&rows, |row| sweep.split(row).1).into_values();
        groups.filter_map(curve).collect()
    };
    let groups = group(&corrected(rows), |row| (&row.family, row.machines));
    groups
        .into_iter()
        .map(|(key, rows)| (key, curves(rows)))
        .collect()
}

/// Up to `MAX_CURVES` of `items`, evenly spread, with the first and the last.
fn spread<T>(items: Vec<T>) -> Vec<T> {
    let last = items.len().saturating_sub(1);
    let chosen = |place| (0..MAX_CURVES).any(|step| step * last / (MAX_CURVES - 1) == place);
    let kept = items
        .into_iter()
        .enumerate()
        .filter(|(place, _)| chosen(*place));
    kept.map(|(_, item)| item).collect()
}

impl Curve<'_> {
    /// `None` while the curve still follows mⁿ, in its height or in its slope. An exponent would
    /// then describe the range of n, and not the algorithm.
    pub(crate) fn fit(&self) -> Option<Fit> {
        let fit = fit(&self.points)?;
        let first = self.points.len() - fit.points;
        let vectors = self.cells.iter().map(|cell| cell[0].vectors(cell[0].jobs));
        let peaks = self.points.iter().map(|point| point.1);
        let fitted: Vec<(f64, f64)> = peaks.zip(vectors).skip(first).collect();
        let (start, end) = (fitted.first()?, fitted.last()?);
        let is_high = fitted
            .iter()
            .any(|(peak, all)| peak / all > MAX_FITTED_SHARE);
        let is_steep = end.1 > start.1 && end.0 / start.0 > (end.1 / start.1).sqrt();
        // Counts far above mⁿ are not this program's, and say nothing of trimming.
        let follows = (is_high || is_steep) && end.0 < 2.0 * end.1;
        (!follows).then_some(fit)
    }

    /// The largest `value` among the runs behind each point.
    fn along(&self, value: fn(&Row) -> Option<f64>) -> impl Iterator<Item = (f64, f64)> {
        self.points
            .iter()
            .zip(&self.cells)
            .filter_map(move |(point, cell)| {
                Some((point.0, largest(cell.iter().filter_map(|row| value(row)))?))
            })
    }
}

/// The curves alone, and then again under the bounds, which are so high that they flatten them.
fn growth_panels(title: &str, curves: &[Curve<'_>], sweep: Sweep) -> Vec<Panel> {
    let Some(longest) = curves.iter().max_by_key(|curve| curve.points.len()) else {
        return Vec::new();
    };
    let at = |name: Label| name.then(", ").then(&longest.fixed);
    let all_vectors = |name, look| {
        let points = longest.along(|row| Some(row.vectors(row.jobs)));
        Series::new(name, look, points)
    };
    let power = || Label::from("m").power("n");
    // Against 1/ε it is a level line, which is either shown whole or not at all.
    let (mut close, in_wide) = match sweep {
        Sweep::Jobs => {
            let guide = || all_vectors(power(), Look::Guide(2));
            (vec![guide()], guide())
        }
        Sweep::Accuracy => {
            let mut level = all_vectors(at(power()), Look::Bound(2));
            level.points.retain(|point| point.1 <= MAX_VECTORS_SHOWN);
            (Vec::new(), level)
        }
    };
    let bound = match longest.cells[0][0].is_paper_problem() {
        true => "paper's bound",
        false => "proved bound",
    };
    let mut wide = vec![
        Series::new(
            at(bound.into()),
            Look::Bound(0),
            longest.along(|row| row.state_bound),
        ),
        Series::new(
            at("sharper bound".into()),
            Look::Bound(1),
            longest.along(|row| row.sharp_state_bound),
        ),
        in_wide,
    ];
    for (colour, curve) in curves.iter().enumerate() {
        let line = |label| Series::new(label, Look::Line(colour), curve.points.clone());
        let mut label = Label::from(&curve.fixed);
        wide.push(line(label.clone()));
        if let Some(fit) = curve.fit() {
            let base = if sweep == Sweep::Jobs {
                ", fit n"
            } else {
                ", fit (1/ε)"
            };
            label = label.then(base).power(&format!("{:.1}", fit.exponent));
        }
        close.push(line(label));
    }
    let panel = |title, series| Panel { title, series };
    vec![
        panel(title.to_owned(), close),
        panel(format!("{title}, under the bounds"), wide),
    ]
}

pub(super) fn growth(rows: &[&Row], sweep: Sweep) -> Option<Sketch> {
    let panels = |((family, machines), curves): ((&String, u64), _)| {
        growth_panels(&family_title(family, machines), &spread(curves), sweep)
    };
    let (name, title, x) = match sweep {
        Sweep::Jobs => ("states-vs-n", "States against n", "jobs, n"),
        Sweep::Accuracy => ("states-vs-epsilon", "States against 1/ε", "1/ε"),
    };
    Sketch::new(
        name,
        title,
        "The largest layer of the corrected algorithm before trimming, as a geometric mean over \
         seeds, left out where a run did not finish. Exponents are fitted to the upper half of \
         each curve: they describe this range and are not asymptotic. A curve that still \
         follows mⁿ gets none.",
        Chart {
            x: (x, Scale::Log),
            y: ("peak states", Scale::Log),
            shared: false,
            panels: growth_curves(rows, sweep)
                .into_iter()
                .flat_map(panels)
                .collect(),
        },
    )
}

pub(super) fn per_layer(rows: &[&Row]) -> Option<Sketch> {
    let panel = |((family, machines), rows): ((&String, u64), Vec<&Row>)| {
        let complete = |cell: &Vec<&Row>| cell.iter().all(|row| row.has_all_layers());
        let cells = |rows: Vec<_>| -> Vec<_> {
            let cells = group(&rows, |row| row.epsilon).into_values();
            cells.rev().filter(complete).collect()
        };
        let sizes = group(&rows, |row| row.jobs).into_values().map(cells);
        let cells = spread(sizes.max_by_key(|cells| cells.len().min(3))?);
        let first = *cells.first()?.first()?;
        let all_vectors = (1..=first.jobs).map(|layer| (layer as f64, first.vectors(layer)));
        let mut series = vec![Series::new(
            Label::from("m").power("j"),
            Look::Guide(2),
            all_vectors,
        )];
        for (colour, cell) in cells.iter().enumerate() {
            let kept = |at: usize| geometric_mean(cell.iter().map(|row| row.kept[at]));
            let points = (0..first.kept.len()).filter_map(|at| Some((at as f64 + 1.0, kept(at)?)));
            series.push(Series::new(
                epsilon_name(cell[0].epsilon()),
                Look::Line(colour),
                points,
            ));
        }
        let title = format!("{}, n = {}", family_title(family, machines), first.jobs);
        Some(Panel { title, series })
    };
    let groups = group(&corrected(rows), |row| (&row.family, row.machines));
    Sketch::new(
        "states-per-layer",
        "States per layer",
        "The vectors that the corrected algorithm keeps after each job, as a geometric mean over \
         seeds. The last layer is not trimmed.",
        Chart {
            x: ("layer, j", Scale::Linear),
            y: ("states kept", Scale::Log),
            shared: false,
            panels: groups.into_iter().filter_map(panel).collect(),
        },
    )
}
