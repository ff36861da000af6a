//! Grouping, averages and fits. These are floats: they summarise records and prove nothing.

use std::collections::BTreeMap;

use super::data::Row;

/// The rows with each key, in the order of the keys.
pub(super) fn group<'a, K: Ord>(
    rows: &[&'a Row],
    key: impl Fn(&'a Row) -> K,
) -> BTreeMap<K, Vec<&'a Row>> {
    let mut groups = BTreeMap::<K, Vec<&Row>>::new();
    for &row in rows {
        groups.entry(key(row)).or_default().push(row);
    }
    groups
}

pub(super) fn only<'a>(rows: &[&'a Row], keep: impl Fn(&Row) -> bool) -> Vec<&'a Row> {
    rows.iter().copied().filter(|row| keep(row)).collect()
}

pub(super) fn largest(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    values.into_iter().reduce(f64::max)
}

pub(super) fn mean(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let values: Vec<f64> = sorted(values);
    (!values.is_empty()).then(|| values.iter().sum::<f64>() / values.len() as f64)
}

pub(super) fn geometric_mean(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    mean(values.into_iter().map(f64::ln)).map(f64::exp)
}

pub(super) fn median(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let values = sorted(values);
    let upper = values.get(values.len() / 2)?;
    Some(values[(values.len() - 1) / 2] / 2.0 + upper / 2.0)
}

/// Sorting first makes a sum the same in whatever order the rows came.
fn sorted(values: impl IntoIterator<Item = f64>) -> Vec<f64> {
    let mut values: Vec<f64> = values.into_iter().collect();
    values.sort_by(f64::total_cmp);
    values
}

/// A power law y = c·x^`exponent`, fitted on `from..=to`.
pub(super) struct Fit {
    pub(super) exponent: f64,
    pub(super) from: f64,
    pub(super) to: f64,
    pub(super) points: usize,
}

/// Least squares on the logarithms of the upper half of `curve`, and of at least three points.
/// The lower half mostly shows m^n, from before trimming starts.
pub(super) fn fit(curve: &[(f64, f64)]) -> Option<Fit> {
    let count = curve.len().div_ceil(2).max(3);
    let tail = &curve[curve.len().checked_sub(count)?..];
    let logs = || tail.iter().map(|(x, y)| (x.ln(), y.ln()));
    let (mean_x, mean_y) = (mean(logs().map(|p| p.0))?, mean(logs().map(|p| p.1))?);
    let covariance: f64 = logs().map(|(x, y)| (x - mean_x) * (y - mean_y)).sum();
    let variance: f64 = logs().map(|(x, _)| (x - mean_x).powi(2)).sum();
    Some(Fit {
        // Rounding here keeps a level curve from showing as −0.00.
        exponent: (covariance / variance * 1e6).round() / 1e6 + 0.0,
        from: tail[0].0,
        to: tail[count - 1].0,
        points: count,
    })
}

/// `value` to `digits` significant digits: `0.25`, `42100` or `1.2e-7`.
pub(super) fn short(value: f64, digits: usize) -> String {
    let rounded: f64 = format!("{value:.*e}", digits - 1).parse().unwrap_or(value);
    match rounded == 0.0 || (1e-4..1e7).contains(&rounded.abs()) {
        true => (rounded + 0.0).to_string(),
        false => format!("{rounded:e}"),
    }
}

/// `text` cut to `length` characters.
pub(super) fn clipped(text: &str, length: usize) -> String {
    match text.chars().count() > length {
        true => text.chars().take(length - 1).chain(['…']).collect(),
        false => text.to_owned(),
    }
}
