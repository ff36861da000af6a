//! Whether a row's number is a statistic of other rates, as far as its digits tell.

use std::cell::OnceCell;

use super::jobs::Jobs;
use super::labels::Statistic;

/// Room for the error of sums of floats, both here and in the program that wrote the file.
const FLOAT_ERROR: f64 = 1e-9;

/// Whether the numbers rise or fall in equal steps. Such lists hold their own sums by accident.
pub(super) fn is_progression(sizes: &[f64]) -> bool {
    sizes
        .windows(3)
        .all(|three| is_near(2.0 * three[1], three[0] + three[2], 0.0))
}

/// What one in the last digit of the row's number is worth; nothing if it is 0 or a fraction.
pub(super) fn unit(jobs: &Jobs<'_>, row: usize) -> f64 {
    let text = jobs.text(row);
    let digits = text
        .split(['e', 'E'])
        .next()
        .unwrap_or_default()
        .replace(['.', '%'], "");
    let steps = digits
        .trim()
        .parse()
        .ok()
        .filter(|&steps: &f64| steps > 0.0);
    steps.map_or(0.0, |steps| jobs.sizes[row] / steps)
}

pub(super) fn is_near(size: f64, value: f64, rounding: f64) -> bool {
    size.is_finite() && (size - value).abs() <= rounding + FLOAT_ERROR * size
}

/// The statistics of some rates.
pub(super) struct Group<'a> {
    parts: [&'a [f64]; 2],
    pub(super) count: usize,
    sum: f64,
    pub(super) least: f64,
    pub(super) greatest: f64,
    /// The median and the standard deviation of a sample, which few files need.
    spread: OnceCell<(f64, f64)>,
}

impl<'a> Group<'a> {
    pub(super) fn of(sizes: &'a [f64]) -> Self {
        Self::of_parts([sizes, &[]])
    }

    pub(super) fn of_parts(parts: [&'a [f64]; 2]) -> Self {
        let sizes = || parts.into_iter().flatten().copied();
        Self {
            parts,
            count: parts[0].len() + parts[1].len(),
            sum: sizes().sum(),
            least: sizes().fold(f64::INFINITY, f64::min),
            greatest: sizes().fold(0.0, f64::max),
            spread: OnceCell::new(),
        }
    }

    fn mean(&self) -> f64 {
        self.sum / self.count as f64
    }

    fn spread(&self) -> (f64, f64) {
        *self.spread.get_or_init(|| {
            let mut sorted = self.parts.concat();
            sorted.sort_unstable_by(f64::total_cmp);
            let squares: f64 = sorted.iter().map(|size| (size - self.mean()).powi(2)).sum();
            let median = sorted[self.count / 2].midpoint(sorted[(self.count - 1) / 2]);
            (median, (squares / (self.count as f64 - 1.0)).sqrt())
        })
    }

    /// Whether the row holds the statistic that its label names, as a spreadsheet would round it.
    pub(super) fn fits_label(
        &self,
        jobs: &Jobs<'_>,
        row: usize,
        statistic: Statistic,
    ) -> Option<Statistic> {
        let (size, half) = (jobs.sizes[row], unit(jobs, row) / 2.0);
        let (value, rounding) = match statistic {
            _ if self.count == 0 => return None,
            // Each term was rounded too, unless they are whole.
            Statistic::Sum if jobs.text(row).contains('.') => (
                self.sum,
                (half * (1.0 + (self.count as f64).sqrt())).min(size / 20.0),
            ),
            Statistic::Sum => (self.sum, half.min(size / 20.0)),
            Statistic::Mean => (self.mean(), half),
            Statistic::Median => (self.spread().0, half),
            Statistic::Deviation => (self.spread().1, half),
            Statistic::Quartile => (size.min(self.greatest).max(self.least), half),
            Statistic::Least => (self.least, 0.0),
            Statistic::Greatest => (self.greatest, 0.0),
            Statistic::Count => (self.count as f64, 0.0),
        };
        is_near(size, value, rounding).then_some(statistic)
    }

    /// Whether the row holds the sum or the mean, with no word to say so. Rounding is allowed only
    /// where it is small against the range of the rates.
    pub(super) fn fits_alone(&self, jobs: &Jobs<'_>, row: usize) -> Option<Statistic> {
        let (size, range) = (jobs.sizes[row], self.greatest - self.least);
        let is_rounded_mean = || {
            let own = unit(jobs, row);
            let others = (0..jobs.len()).take(10).filter(|&other| other != row);
            let mut units = others.map(|other| unit(jobs, other));
            is_near(size, self.mean(), own / 2.0)
                && (500.0 * own <= range || units.all(|other| other == 0.0 || other > 2.0 * own))
        };
        let is_sum = size > self.greatest && is_near(size, self.sum, 0.0);
        let is_mean = range > 1e-4 * size && (is_near(size, self.mean(), 0.0) || is_rounded_mean());
        let statistic = if is_sum {
            Statistic::Sum
        } else {
            Statistic::Mean
        };
        (self.count > 1 && (is_sum || is_mean)).then_some(statistic)
    }
}
