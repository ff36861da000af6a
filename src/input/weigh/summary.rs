//! Rows that sum up other rows.

use std::collections::BTreeMap;

use super::doubt::{Doubt, Weight};
use super::jobs::Jobs;
use super::labels::{Label, Statistic};
use super::statistics::{Group, is_near, is_progression, unit};
use crate::input::{candidates, heading};

/// In the last row these are never taken for a job unasked, whatever the number.
const REFUSED_LABELS: [&str; 6] = ["total", "totals", "grand total", "sum", "average", "mean"];

/// What a row's number equals.
#[derive(Clone, Copy)]
struct Agreement {
    statistic: Statistic,
    /// Whether of all other rates, and not of a group beside the row.
    is_overall: bool,
    rates: usize,
}

impl Agreement {
    fn cause(self) -> String {
        let noun = match self.statistic {
            Statistic::Sum => "sum",
            Statistic::Mean => "mean",
            Statistic::Median => "median",
            Statistic::Least => "least",
            Statistic::Greatest => "greatest",
            Statistic::Count => "number",
            Statistic::Quartile => "quartile",
            Statistic::Deviation => "standard deviation",
        };
        let rates = if self.is_overall {
            "other rates"
        } else {
            "rates beside it"
        };
        format!("is the {noun} of the {rates}")
    }
}

/// Rows whose labels mark them, weighed by whether the arithmetic agrees.
pub(super) fn labelled(jobs: &Jobs<'_>) -> Vec<Doubt> {
    let mut agreements = BTreeMap::new();
    // A weakly marked row may be a job, which the summaries then include.
    for least in 1..=3 {
        let marked = (0..jobs.labels.len()).filter(|&row| strength(jobs.labels[row]) >= least);
        for (row, agreement) in agreements_of(jobs, &marked.collect::<Vec<_>>()) {
            agreements.entry(row).or_insert(agreement);
        }
    }
    let is_word = |row: &usize| matches!(jobs.labels[*row], Label::Summary(_));
    let has_certain = agreements.keys().any(is_word);
    // Where many rows are marked, some agree by chance. That counts only at an end, or if all do.
    let all_agree = [Label::Blank, Label::Odd].map(|label| {
        let mut rows = (0..jobs.labels.len()).filter(|&row| jobs.labels[row] == label);
        rows.all(|row| agreements.contains_key(&row))
    });
    agreements.retain(|&row, agreement| {
        let is_telling = agreement.is_overall
            && (agreement.statistic == Statistic::Sum || row == 0 || row + 2 >= jobs.len());
        match jobs.labels[row] {
            Label::Blank => is_telling || all_agree[0],
            Label::Odd => is_telling || all_agree[1],
            Label::MaybeSummary(Statistic::Quartile) => has_certain,
            _ => true,
        }
    });
    let is_name = 2 * (0..jobs.labels.len()).filter(is_word).count() > jobs.len();
    let doubt = |row: usize| {
        let Some(&agreement) = agreements.get(&row) else {
            return (is_word(&row) && (!is_name || row + 1 == jobs.len()))
                .then(|| unexplained(jobs, row));
        };
        let is_total = agreement.statistic == Statistic::Sum && agreement.is_overall;
        let is_certain = match jobs.labels[row] {
            Label::Summary(_) => true,
            // With base times all rates may well be 0, and then each is the sum of the others.
            _ if jobs.has_further() && jobs.rates[row].is_zero() => false,
            Label::MaybeSummary(_) => has_certain || (is_total && agreement.rates >= 3),
            Label::Blank => is_total && (row == 0 || row + 1 == jobs.len() || has_certain),
            _ => false,
        };
        let weight = if is_certain {
            Weight::Certain(None)
        } else {
            Weight::Suspicion
        };
        Some(Doubt::new(row, weight, agreement.cause()))
    };
    (0..jobs.labels.len())
        .filter(|_| jobs.len() > 1)
        .filter_map(doubt)
        .collect()
}

fn strength(label: Label) -> u8 {
    match label {
        Label::Summary(_) => 3,
        Label::Blank => 2,
        Label::MaybeSummary(_) | Label::Odd => 1,
        Label::Plain | Label::OtherParameter | Label::Parameter(_) | Label::MaybeParameter(_) => 0,
    }
}

/// A summary's label beside a number that sums up nothing. The file may have changed since.
fn unexplained(jobs: &Jobs<'_>, row: usize) -> Doubt {
    let is_refused = |label: &&str| heading::same(&jobs.candidates.labels[row], label);
    let is_last = row + 1 == jobs.len();
    let weight = if is_last && REFUSED_LABELS.iter().any(is_refused) {
        Weight::Conflict
    } else {
        Weight::Suspicion
    };
    Doubt::new(
        row,
        weight,
        "looks like a summary, though not of these rates",
    )
}

/// Those of the `marked` rows that agree with all the unmarked ones, or with the group on either side.
fn agreements_of(jobs: &Jobs<'_>, marked: &[usize]) -> Vec<(usize, Agreement)> {
    if marked.is_empty() {
        return Vec::new();
    }
    let mut sizes = jobs.sizes.clone();
    candidates::remove(&mut sizes, marked);
    let overall = Group::of(&sizes);
    let agreement = |(at, &row): (usize, &usize)| {
        let start = at.checked_sub(1).map_or(0, |before| marked[before] + 1);
        let end = marked.get(at + 1).map_or(jobs.len(), |&next| next);
        let beside = [start..row, row + 1..end].map(|rows| Group::of(&jobs.sizes[rows]));
        let groups = [(&overall, true), (&beside[0], false), (&beside[1], false)];
        let found = groups.into_iter().find_map(|(group, is_overall)| {
            let statistic = match jobs.labels[row] {
                Label::Summary(statistic) => group.fits_label(jobs, row, statistic),
                Label::MaybeSummary(statistic)
                    if group.count > 1 && (is_overall || statistic == Statistic::Sum) =>
                {
                    group.fits_label(jobs, row, statistic)
                }
                Label::MaybeSummary(_) => None,
                _ => group
                    .fits_alone(jobs, row)
                    .filter(|&found| is_overall || found == Statistic::Sum),
            };
            Some(Agreement {
                statistic: statistic?,
                is_overall,
                rates: group.count,
            })
        });
        Some((row, found?))
    };
    marked.iter().enumerate().filter_map(agreement).collect()
}

/// Rows that only arithmetic marks. It does so by chance too, most often among a few small whole
/// numbers, so the less likely a place is for a summary, the more digits must agree.
pub(super) fn unlabelled(jobs: &Jobs<'_>) -> Option<Doubt> {
    let (sizes, last) = (
        &jobs.sizes,
        jobs.len().checked_sub(1).filter(|&last| last >= 2)?,
    );
    if is_progression(sizes) {
        return None;
    }
    let suspect = |rows: Vec<usize>, statistic, is_overall| {
        let cause = Agreement {
            statistic,
            is_overall,
            rates: last,
        }
        .cause();
        Some(Doubt {
            rows,
            ..Doubt::new(0, Weight::Suspicion, cause)
        })
    };
    let above = Group::of(&sizes[..last - 1]);
    if let [Some(first), Some(second)] = [last - 1, last].map(|row| above.fits_alone(jobs, row))
        && first != second
    {
        return suspect(vec![last - 1, last], first, true);
    }
    let greatest = (0..=last).max_by(|&a, &b| sizes[a].total_cmp(&sizes[b]))?;
    for row in [last, 0, greatest] {
        let others = Group::of_parts([&sizes[..row], &sizes[row + 1..]]);
        let Some(statistic) = others.fits_alone(jobs, row) else {
            continue;
        };
        let steps = |span: f64| span / unit(jobs, row);
        let (is_end, is_long) = (row == 0 || row == last, last >= 3);
        let is_telling = match statistic {
            Statistic::Sum if is_long => {
                is_end || !jobs.labels.is_empty() || steps(sizes[row]) >= 10.0
            }
            Statistic::Sum => row == last && steps(sizes[row]) >= 10.0,
            _ => is_long && (row == last || steps(others.greatest - others.least) >= 20.0),
        };
        if is_telling {
            return suspect(vec![row], statistic, true);
        }
    }
    suspect(subtotals(jobs)?, Statistic::Sum, false)
}

/// Rows that each close a group with its sum, if two or more such groups make up the whole list.
/// A grand total may follow them.
fn subtotals(jobs: &Jobs<'_>) -> Option<Vec<usize>> {
    let (mut rows, mut sum, mut count, mut total) = (Vec::new(), 0.0, 0, 0.0);
    for (row, &size) in jobs.sizes.iter().enumerate() {
        let is_grand =
            count == 0 && rows.len() > 1 && row + 1 == jobs.len() && is_near(size, total, 0.0);
        if is_grand || (count >= 2 && size > jobs.sizes[row - 1] && is_near(size, sum, 0.0)) {
            rows.push(row);
            (total, sum, count) = (total + sum, 0.0, 0);
        } else {
            (sum, count) = (sum + size, count + 1);
        }
    }
    (count == 0 && rows.len() > 1).then_some(rows)
}
