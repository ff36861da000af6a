//! The figures of a report. Each appears only if the records have what it needs.

mod ratio;
mod states;
mod time;

pub(super) use states::{Sweep, growth_curves};

use std::collections::{BTreeMap, BTreeSet};

use super::data::{Key, Row};
use super::draw::{Chart, Look, Panel};
use super::stats::{clipped, group, short};

const MAX_PANELS: usize = 8;
/// Further variants are only in the tables.
pub(super) const MAX_VARIANTS: usize = 24;
/// As much of a variant's name as fits above a single panel, and into a file's name.
const MAX_NAME_CHARS: usize = 80;

pub(super) struct Figure {
    /// The stem of its file.
    pub(super) name: String,
    pub(super) title: String,
    pub(super) caption: String,
    pub(super) svg: String,
}

/// A figure before it is told which problem it is of.
struct Sketch {
    name: &'static str,
    title: &'static str,
    caption: String,
    chart: Chart,
}

/// The figures of the paper's problem, and then those of each variant. None shows two of them.
pub(super) fn all(rows: &[&Row]) -> Vec<Figure> {
    let (mut figures, mut suffixes) = (Vec::new(), BTreeSet::new());
    let groups = group(rows, |row| &row.variant).into_values();
    for rows in groups.take(MAX_VARIANTS) {
        let variant = (!rows[0].is_paper_problem()).then(|| rows[0].variant_name());
        let suffix = variant.as_deref().map(|name| suffix(name, &mut suffixes));
        let heading = variant.as_deref().map(|name| clipped(name, MAX_NAME_CHARS));
        figures.extend(sketches(&rows).map(|sketch| {
            let title = match &heading {
                Some(heading) => format!("{}: {heading}", sketch.title),
                None => sketch.title.to_owned(),
            };
            Figure {
                name: sketch.name.to_owned() + suffix.as_deref().unwrap_or_default(),
                svg: sketch.chart.svg(&title, heading.as_deref()),
                caption: sketch.caption,
                title,
            }
        }));
    }
    figures
}

fn sketches(rows: &[&Row]) -> impl Iterator<Item = Sketch> {
    let sketches = [
        ratio::against_epsilon(rows),
        ratio::corrected_against_printed(rows),
        states::growth(rows, Sweep::Jobs),
        states::growth(rows, Sweep::Accuracy),
        states::per_layer(rows),
        ratio::by_algorithm(rows),
        time::by_algorithm(rows),
    ];
    sketches.into_iter().flatten()
}

/// The end of a file's name, such as `--makespan-base-times-int`, which is not among those `taken`.
fn suffix(variant: &str, taken: &mut BTreeSet<String>) -> String {
    let words = variant.split(|sign: char| !sign.is_ascii_alphanumeric());
    let words: Vec<&str> = words.filter(|word| !word.is_empty()).collect();
    let mut plain = words.join("-").to_ascii_lowercase();
    plain.truncate(MAX_NAME_CHARS);
    let numbered = (2..).map(|count| format!("--{plain}--{count}"));
    let mut choices = std::iter::once(format!("--{plain}")).chain(numbered);
    let free = choices.find(|choice| taken.insert(choice.clone()));
    free.expect("the choices are endless")
}

impl Sketch {
    /// `None` if no panel shows anything.
    fn new(
        name: &'static str,
        title: &'static str,
        caption: &str,
        mut chart: Chart,
    ) -> Option<Self> {
        chart.panels.retain(|panel| variety(panel) > 0);
        let (mut caption, count) = (caption.to_owned(), chart.panels.len());
        if count > MAX_PANELS {
            chart.panels = fullest(chart.panels);
            caption += &format!(" Shown: the {MAX_PANELS} of {count} panels that vary most.");
        }
        (count > 0).then_some(Self {
            name,
            title,
            caption,
            chart,
        })
    }
}

/// The panels that show most, in their old order. Neighbours of equal variety stay together.
fn fullest(panels: Vec<Panel>) -> Vec<Panel> {
    let mut ranked: Vec<(usize, Panel)> = panels.into_iter().enumerate().collect();
    ranked.sort_by_key(|(_, panel)| std::cmp::Reverse(variety(panel)));
    ranked.truncate(MAX_PANELS);
    ranked.sort_by_key(|(place, _)| *place);
    ranked.into_iter().map(|(_, panel)| panel).collect()
}

/// How many different measured values a panel shows.
fn variety(panel: &Panel) -> usize {
    let lines = panel.series.iter();
    let lines = lines.filter(|series| matches!(series.look, Look::Line(_)));
    let values = lines
        .flat_map(|series| &series.points)
        .map(|point| Key::new(point.1));
    values.collect::<BTreeSet<_>>().len()
}

/// A panel for each m.
fn by_machines(rows: &[&Row], draw: impl Fn(&[&Row]) -> Vec<super::draw::Series>) -> Vec<Panel> {
    let panel = |(machines, rows): (u64, Vec<&Row>)| Panel {
        title: format!("m = {machines}"),
        series: draw(&rows),
    };
    group(rows, |row| row.machines)
        .into_iter()
        .map(panel)
        .collect()
}

fn family_title(family: &str, machines: u64) -> String {
    format!("{}, m = {machines}", clipped(family, 32))
}

fn epsilon_name(epsilon: f64) -> String {
    format!("ε = {}", short(epsilon, 3))
}

/// Our own algorithms, in the order of their colours.
const OURS: [&str; 7] = [
    "paper",
    "as-printed",
    "certified",
    "greedy-descending",
    "greedy-ascending",
    "round-robin",
    "enumerate",
];

fn is_external(algorithm: &str) -> bool {
    !OURS.contains(&algorithm)
}

/// Algorithms keep their colour from figure to figure. A user's take those that `rows` leave free.
fn algorithm_looks<'a>(rows: &[&'a Row]) -> BTreeMap<&'a str, Look> {
    let names: BTreeSet<&str> = rows.iter().map(|row| row.algorithm.as_str()).collect();
    let mut free = (0..).filter(|&place| OURS.get(place).is_none_or(|name| !names.contains(name)));
    let look = |&name: &&'a str| {
        let place = OURS
            .iter()
            .position(|ours| *ours == name)
            .or_else(|| free.next());
        (name, Look::Line(place.expect("the places are endless")))
    };
    names.iter().map(look).collect()
}
