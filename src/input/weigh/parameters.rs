//! Rows that hold a parameter of the instance, or a heading, and not a job.

use super::doubt::{Doubt, Weight};
use super::jobs::Jobs;
use super::labels::{self, Label};
use super::statistics::is_progression;
use crate::input::candidates::Origin;
use crate::input::heading;
use crate::input::settings::Setting;
use crate::input::spelling::{is_digits, is_number};

/// The setting and its value in a line such as `machines,2` or `t0 = 5`.
pub(super) fn in_line(line: &str) -> Option<(Setting, &str)> {
    let separates = |c: char| c.is_whitespace() || ",;|=:\"".contains(c);
    let (label, value) = line.trim_end_matches(separates).rsplit_once(separates)?;
    match labels::of(label) {
        Label::Parameter(setting @ (Setting::Machines | Setting::Start))
        | Label::MaybeParameter(setting @ Setting::Machines) => {
            is_number(value).then_some((setting, value))
        }
        _ => None,
    }
}

/// Rows whose label names a parameter.
///
/// They are certain if they stand together at an end of the table, and one of them has a label that
/// hardly names a job, or counts the jobs. A `t0` alone may be a task.
pub(super) fn named(jobs: &Jobs<'_>) -> Vec<Doubt> {
    let setting = |row: usize| match jobs.labels[row] {
        Label::Parameter(setting) | Label::MaybeParameter(setting) => Some((row, setting)),
        _ => None,
    };
    let mut found: Vec<_> = (0..jobs.labels.len()).filter_map(setting).collect();
    // A parameter stands once, so a label that repeats is a name.
    for setting in [
        Setting::Jobs,
        Setting::Machines,
        Setting::Start,
        Setting::Epsilon,
    ] {
        if found.iter().filter(|found| found.1 == setting).count() > 2 {
            found.retain(|found| found.1 != setting);
        }
    }
    found.retain(|&(row, _)| !continues_series(jobs, row));
    let others = jobs.len() - found.len();
    found.retain(|&(row, setting)| match setting {
        Setting::Jobs if jobs.labels[row] != Label::Parameter(setting) => {
            jobs.text(row).parse() == Ok(others)
        }
        Setting::Jobs | Setting::Machines => jobs
            .text(row)
            .parse()
            .is_ok_and(|count: f64| count >= 1.0 && count.fract() == 0.0),
        Setting::Start => !jobs.rates[row].is_zero() || jobs.has_further(),
        Setting::Epsilon => true,
    });
    let is_job = |&row: &usize| jobs.labels[row] == Label::Plain;
    let (first, last) = (
        (0..jobs.labels.len()).find(is_job),
        (0..jobs.labels.len()).rfind(is_job),
    );
    let is_outside = |row: usize| {
        first
            .zip(last)
            .is_some_and(|(first, last)| row < first || row > last)
    };
    let is_plain_word = |&(row, setting): &(usize, Setting)| {
        jobs.labels[row] == Label::Parameter(setting)
            || (setting == Setting::Jobs && found.len() > 1)
    };
    let is_anchor = |entry: &(usize, Setting)| {
        is_plain_word(entry)
            && is_outside(entry.0)
            && found.iter().any(|other| other.1 != Setting::Start)
    };
    let is_anchored = found.iter().any(is_anchor);
    let doubt = |&(row, setting): &(usize, Setting)| {
        if is_anchored && is_outside(row) {
            return Some(Doubt::new(
                row,
                Weight::Certain(Some(setting)),
                format!("gives {}", setting.noun()),
            ));
        }
        // A job may well be called `start`.
        let is_common = heading::same(&jobs.candidates.labels[row], "start") && found.len() == 1;
        let is_suspect = is_plain_word(&(row, setting)) || (is_outside(row) && !is_common);
        is_suspect.then(|| {
            Doubt::new(
                row,
                Weight::Suspicion,
                format!("may give {}", setting.noun()),
            )
        })
    };
    let others = (0..jobs.labels.len())
        .filter(|&row| jobs.labels[row] == Label::OtherParameter && is_outside(row));
    let others = others.map(|row| Doubt::new(row, Weight::Suspicion, "may be a parameter"));
    found.iter().filter_map(doubt).chain(others).collect()
}

/// Whether the label is one of t0, t1, …, of …, l, m, n, o, …, or of the Greek letters.
fn continues_series(jobs: &Jobs<'_>, row: usize) -> bool {
    let neighbours: &[&str] = match heading::letters(&jobs.candidates.labels[row])
        .collect::<String>()
        .as_str()
    {
        "t0" => {
            let is_later = |label: &str| {
                label.strip_prefix(['t', 'T']).is_some_and(|rest| {
                    rest.trim_start_matches('_')
                        .parse()
                        .is_ok_and(|number: u64| number > 0)
                })
            };
            return jobs.candidates.labels.iter().any(|label| is_later(label));
        }
        "m" | "n" => &["l", "o"],
        "epsilon" | "ε" | "eps" => &["delta", "zeta", "gamma", "δ", "ζ", "γ"],
        _ => return false,
    };
    let mut labels = jobs.candidates.labels.iter();
    labels.any(|label| neighbours.iter().any(|name| heading::same(label, name)))
}

/// Rows that stand out by their place and form alone.
pub(super) fn unnamed(jobs: &Jobs<'_>) -> Option<Doubt> {
    heading_row(jobs)
        .or_else(|| odd_ends(jobs))
        .or_else(|| whole_top(jobs))
}

/// Up to three labelled whole numbers above rates that are all below 1.
fn whole_top(jobs: &Jobs<'_>) -> Option<Doubt> {
    let is_whole = |&row: &usize| is_digits(&jobs.candidates.cells[row]) && jobs.sizes[row] >= 1.0;
    let rows: Vec<_> = (0..jobs.labels.len())
        .take(3)
        .take_while(is_whole)
        .collect();
    let (top, rest) = jobs.sizes.split_at(rows.len());
    let stands_out = top.iter().any(|&size| size >= 2.0)
        && rest.len() >= 3
        && rest.iter().all(|&size| size < 1.0);
    let cause = "stands apart from the rates below, and may be a parameter";
    stands_out.then(|| Doubt {
        rows,
        ..Doubt::new(0, Weight::Suspicion, cause)
    })
}

/// Whole numbers under labels that break the series of the others, at the top, or at the bottom of
/// rates that are not whole.
fn odd_ends(jobs: &Jobs<'_>) -> Option<Doubt> {
    let cells = &jobs.candidates.cells;
    let is_odd = |&row: &usize| matches!(jobs.labels[row], Label::Odd | Label::Blank);
    let top: Vec<_> = (0..jobs.labels.len()).take_while(is_odd).collect();
    let mut bottom: Vec<_> = (0..jobs.labels.len()).rev().take_while(is_odd).collect();
    bottom.reverse();
    let others = jobs.len() - bottom.len();
    let stands_out = |&row: &usize| {
        is_digits(&cells[row])
            && (cells[row].parse() == Ok(others)
                || !cells[..others].iter().any(|cell| is_digits(cell)))
    };
    let rows = match () {
        () if top.iter().any(|&row| is_digits(&cells[row])) => top,
        () if bottom.iter().take(4).any(stands_out) => bottom,
        () => return None,
    };
    let cause = "is labelled unlike the other rows, and may be a parameter or a heading";
    Some(Doubt {
        rows,
        ..Doubt::new(0, Weight::Suspicion, cause)
    })
}

/// A first row such as `job,2024`, or the lone `0` that pandas writes above a series without its index.
fn heading_row(jobs: &Jobs<'_>) -> Option<Doubt> {
    let is_bare = jobs.candidates.origin == Origin::Bare;
    let (first, rest) = jobs.candidates.cells.split_first().filter(|_| is_bare)?;
    let is_heading = match &jobs.candidates.labels[..] {
        [label, next, ..] => heading::is_name_heading(label) && label != next,
        _ => {
            let is_column = jobs
                .candidates
                .lines
                .windows(2)
                .all(|pair| pair[0] != pair[1]);
            first == "0"
                && rest.len() >= 3
                && is_column
                && !jobs.sizes[1..].contains(&0.0)
                && !is_progression(&jobs.sizes)
        }
    };
    is_heading.then(|| Doubt::new(0, Weight::Suspicion, "may be a heading"))
}
