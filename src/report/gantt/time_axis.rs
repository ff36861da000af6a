//! The time axis of a Gantt chart.

use std::f64::consts::{LN_2, LN_10, LOG10_2};

use super::clock::Clock;
use super::{LEFT, TOP};
use crate::model::{Instance, Objective, Schedule};
use crate::report::draw::{Anchor, Axis, Canvas, Label, Scale};
use crate::report::stats::short;

/// Past this growth of the clock, the early jobs vanish on a linear axis.
const MAX_LINEAR_GROWTH: f64 = 10.0;
/// Base times only add to the clock, which suits a linear axis unless they are this far apart.
const MAX_LINEAR_SPREAD: f64 = 1e20;
/// A logarithmic axis has no place for 0, so this many pixels lead from 0 to its first time.
const LEAD: f64 = 48.0;

pub(super) struct TimeAxis<'a> {
    pub(super) clock: Clock<'a>,
    pub(super) width: f64,
    axis: Axis,
    name: String,
    logarithmic: bool,
    from_zero: bool,
    /// The clock's reading at the right end.
    last: f64,
}

impl<'a> TimeAxis<'a> {
    /// An axis of `width` pixels that holds all the `schedules`.
    pub(super) fn new(instance: &'a Instance, schedules: &[&Schedule], width: f64) -> Self {
        let (clock, from_zero) = (Clock::new(instance), instance.t0().is_zero());
        let (last, logarithmic) = extent(instance, &clock, schedules);
        let last = if last > 1e-200 || from_zero {
            last
        } else {
            LN_2
        };
        let (start, unit) = match (clock.unit.log2().abs() < 100.0, clock.unit.to_decimal(6)) {
            (true, _) => (clock.unit.to_f64(), String::new()),
            (false, unit) if from_zero => (1.0, format!(", in units of {unit}")),
            (false, unit) => (1.0, format!(", in units of t0 = {unit}")),
        };
        let span = start * last.exp_m1();
        let (axis, name) = if logarithmic {
            let low = start.log2() * LOG10_2;
            let axis = Axis::between(Scale::Log, low, low + last / LN_10);
            match from_zero {
                true => (
                    axis,
                    format!("time (logarithmic from {} on)", short(start, 7)),
                ),
                false => (axis, "time (logarithmic)".to_owned()),
            }
        } else if last < 1e-3 && !from_zero {
            // Ticks at the times themselves would all read the same.
            let name = format!("time since {}", short(start, 7));
            (Axis::between(Scale::Linear, 0.0, span), name)
        } else {
            let (start, span) = if from_zero {
                (0.0, start + span)
            } else {
                (start, span)
            };
            // Rounding must not cost the tick at the last end.
            let axis = Axis::between(Scale::Linear, start, start + span * (1.0 + 1e-9));
            (axis, "time".to_owned())
        };
        Self {
            clock,
            width,
            axis,
            name: name + &unit,
            logarithmic,
            from_zero,
            last,
        }
    }

    /// Where a reading of the clock falls. One past the end, as an idle machine may have, is put there.
    pub(super) fn pixel(&self, log_time: f64) -> f64 {
        let log_time = log_time.min(self.last);
        match (self.logarithmic, self.from_zero) {
            _ if log_time == f64::NEG_INFINITY => LEFT,
            (true, _) => self.at_share(log_time / self.last),
            (false, true) => self.at_share((log_time - self.last).exp()),
            (false, false) => self.at_share(log_time.exp_m1() / self.last.exp_m1()),
        }
    }

    fn lead(&self) -> Option<f64> {
        (self.logarithmic && self.from_zero).then_some(LEAD)
    }

    fn at_share(&self, share: f64) -> f64 {
        let lead = self.lead().unwrap_or(0.0);
        LEFT + lead + (self.width - lead) * share
    }

    pub(super) fn draw(&self, canvas: &mut Canvas, bottom: f64) {
        let zero = Label::from("0");
        let ticks = self
            .axis
            .ticks()
            .map(|(share, label)| (self.at_share(share), label));
        for (x, label) in self.lead().map(|_| (LEFT, &zero)).into_iter().chain(ticks) {
            canvas.line(&[(x, TOP), (x, bottom + 4.0)], "#ddd", 1.0, "none");
            canvas.text((x, bottom + 15.0), Anchor::Middle, label);
        }
        let [first, last] = [0.0, 1.0].map(|share| (self.at_share(share), bottom));
        if self.lead().is_some() {
            canvas.line(&[(LEFT, bottom), first], "#333", 1.0, "2 3");
        }
        canvas.line(&[first, last], "#333", 1.0, "none");
        let name = Label::from(&self.name);
        canvas.text(
            (LEFT + self.width / 2.0, bottom + 34.0),
            Anchor::Middle,
            &name,
        );
    }
}

/// The clock's last reading that counts, and whether it takes a logarithmic axis.
fn extent(instance: &Instance, clock: &Clock<'_>, schedules: &[&Schedule]) -> (f64, bool) {
    let counts = |jobs: &[usize]| !jobs.is_empty() || instance.objective() == Objective::TotalLoad;
    let machines = schedules
        .iter()
        .flat_map(|schedule| schedule.machines().iter().enumerate());
    let machines = machines.filter(|(_, jobs)| counts(jobs));
    let times = machines
        .clone()
        .flat_map(|(machine, jobs)| clock.times(machine, jobs));
    let last = times.fold(0.0, f64::max);
    let growth = match instance.base_times() {
        None => last,
        Some(_) => machines
            .map(|(machine, jobs)| clock.growth(machine, jobs))
            .fold(0.0, f64::max),
    };
    (
        last,
        growth > MAX_LINEAR_GROWTH.ln() || last > MAX_LINEAR_SPREAD.ln(),
    )
}
