//! Axes: their range, where a value falls, and their ticks.

use super::svg::Label;
use crate::report::stats::short;

/// Data with this few distinct values get a tick at each.
const MAX_OWN_TICKS: usize = 10;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Scale {
    Linear,
    Log,
    /// Logarithmic, with a row of its own for zero and for what is below this power of ten.
    LogDownTo(i32),
}

/// `low`, `high` and the ticks are logarithms unless the scale is linear.
pub(crate) struct Axis {
    scale: Scale,
    low: f64,
    high: f64,
    ticks: Vec<(f64, Label)>,
    /// The least logarithm that is drawn in place, and the row for anything less.
    floor: Option<(f64, f64)>,
}

impl Axis {
    /// An axis that holds `values`, with a small margin.
    pub(crate) fn around(scale: Scale, values: &[f64]) -> Self {
        let places = values.iter().map(|&value| place(scale, value));
        let finite = places.clone().filter(|place| place.is_finite());
        let high = finite.clone().reduce(f64::max).unwrap_or(0.0);
        let least = finite.reduce(f64::min).unwrap_or(0.0);
        let low = match scale {
            Scale::LogDownTo(power) => least.max(f64::from(power).min(high.floor())),
            _ => least,
        };
        let margin = if high - low > 1e-6 {
            0.05 * (high - low)
        } else {
            0.5
        };
        let mut axis = Self::between(scale, low - margin, high + margin);
        if matches!(scale, Scale::LogDownTo(_)) && places.clone().any(|place| place < low) {
            let name = match least < low {
                true => Label::from("<10").power(&low.to_string()),
                false => Label::from("0"),
            };
            let row = low - 2.0 * margin;
            axis.ticks.retain(|(tick, _)| *tick > low - margin / 2.0);
            axis.ticks.insert(0, (row, name));
            axis.floor = Some((low, row));
            axis.low = row - margin;
        }
        axis
    }

    /// An axis with exactly these ends, given as logarithms unless the scale is linear.
    pub(crate) fn between(scale: Scale, low: f64, high: f64) -> Self {
        let ticks = match scale {
            Scale::Linear => round_numbers(low, high, 0.0).map(plain_tick).collect(),
            _ => log_ticks(low, high),
        };
        Self {
            scale,
            low,
            high,
            ticks,
            floor: None,
        }
    }

    /// Puts the ticks at `values` themselves if they are few, as the ε or n of a grid are.
    pub(crate) fn with_ticks_at(mut self, values: &[f64]) -> Self {
        let mut values = values.to_vec();
        values.sort_by(f64::total_cmp);
        values.dedup();
        if values.len() <= MAX_OWN_TICKS {
            let tick = |value| (place(self.scale, value), short(value, 3).into());
            self.ticks = values.into_iter().map(tick).collect();
        }
        self
    }

    /// Where `value` falls: 0 at the low end and 1 at the high end.
    pub(crate) fn share(&self, value: f64) -> f64 {
        let place = place(self.scale, value);
        self.share_of(match self.floor {
            Some((least, row)) if place < least => row,
            _ => place,
        })
    }

    /// Where the row for zero is set off from the rest, if there is one.
    pub(crate) fn gap(&self) -> Option<f64> {
        self.floor
            .map(|(least, row)| self.share_of((least + row) / 2.0))
    }

    pub(crate) fn ticks(&self) -> impl Iterator<Item = (f64, &Label)> {
        let ticks = self.ticks.iter();
        ticks.map(|(place, label)| (self.share_of(*place), label))
    }

    fn share_of(&self, place: f64) -> f64 {
        (place - self.low) / (self.high - self.low)
    }
}

fn place(scale: Scale, value: f64) -> f64 {
    match scale {
        Scale::Linear => value,
        _ => value.log10(),
    }
}

fn plain_tick(value: f64) -> (f64, Label) {
    (value, short(value, 7).into())
}

/// About six multiples of 1, 2 or 5 times a power of ten, at least `least_step` apart.
fn round_numbers(low: f64, high: f64, least_step: f64) -> impl Iterator<Item = f64> {
    let rough = ((high - low) / 8.0).max(least_step);
    let unit = 10_f64.powf(rough.log10().floor());
    let mut steps = [1.0, 2.0, 5.0].into_iter().map(|times| times * unit);
    let step = steps.find(|&step| step >= rough).unwrap_or(10.0 * unit);
    let first = (low / step).ceil();
    let multiples = (0..10).map(move |count| (first + f64::from(count)) * step);
    multiples.take_while(move |&value| value <= high)
}

fn log_ticks(low: f64, high: f64) -> Vec<(f64, Label)> {
    if high - low < 2.2 && low > -300.0 && high < 300.0 {
        let values: Vec<f64> = match high - low < 0.8 {
            true => round_numbers(10_f64.powf(low), 10_f64.powf(high), 0.0).collect(),
            false => (low.floor() as i32..=high as i32)
                .flat_map(|power| [1.0, 2.0, 5.0].map(|times| times * 10_f64.powi(power)))
                .filter(|value| (low..=high).contains(&value.log10()))
                .collect(),
        };
        let tick = |value: f64| (value.log10(), short(value, 4).into());
        return values.into_iter().map(tick).collect();
    }
    let name = |power: f64| match power as i64 {
        0 => Label::from("1"),
        1 => Label::from("10"),
        power => Label::from("10").power(&power.to_string()),
    };
    let powers = round_numbers(low, high, 1.0);
    powers.map(|power| (power, name(power))).collect()
}
