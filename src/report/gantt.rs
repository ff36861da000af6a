//! A schedule as a Gantt chart.

use std::f64::consts::{LN_10, LOG10_2};

use super::draw::{Anchor, Axis, Canvas, Label, Scale};
use super::stats::{clipped, short};
use crate::model::{Instance, Rational, Schedule};
use crate::outcome::Outcome;

const LEFT: f64 = 84.0;
const TOP: f64 = 40.0;
const WIDTH: f64 = 780.0;
/// Two charts of this width fit a page.
const HALF_WIDTH: f64 = 340.0;
const ROW: f64 = 34.0;
const BAR: f64 = 24.0;
const MAX_MACHINES: usize = 100;
/// Jobs narrower than this many pixels are drawn together.
const NARROW: f64 = 2.0;
/// Past this growth of the clock, the early jobs vanish on a linear axis.
const MAX_LINEAR_GROWTH: f64 = 10.0;
const FILLS: [&str; 2] = ["#b9dcf2", "#fbe2ae"];
const CROWD_FILL: &str = "#b5b5b5";

/// Draws the schedule of `outcome`. Jobs without `names` are numbered from 1.
pub(crate) fn gantt(instance: &Instance, outcome: &Outcome, names: Option<&[String]>) -> String {
    let name = |job: usize| names.map_or_else(|| (job + 1).to_string(), |names| names[job].clone());
    let total = outcome.total.to_decimal(9);
    let is_exact = total
        .parse()
        .is_ok_and(|shown: Rational| shown == outcome.total);
    let title = format!(
        "Total completion time {} {total}",
        if is_exact { "=" } else { "≈" }
    );
    let time = TimeAxis::new(instance, &[&outcome.schedule], WIDTH);
    chart(instance, &outcome.schedule, &time, title, name)
}

/// Two schedules with their titles, drawn to one scale. Jobs are named by their rates.
pub(super) fn side_by_side(instance: &Instance, charts: [(String, &Schedule); 2]) -> [String; 2] {
    let time = TimeAxis::new(instance, &[charts[0].1, charts[1].1], HALF_WIDTH);
    let name = |job: usize| format!("α = {}", instance.rates()[job].to_decimal(3));
    charts.map(|(title, schedule)| chart(instance, schedule, &time, title, name))
}

fn chart(
    instance: &Instance,
    schedule: &Schedule,
    time: &TimeAxis,
    mut title: String,
    name: impl Fn(usize) -> String,
) -> String {
    let (machines, ends) = (schedule.machines(), log_ends(instance, schedule));
    let shown = machines.len().min(MAX_MACHINES);
    let bottom = TOP + shown as f64 * ROW;
    if shown < machines.len() {
        title += &format!(" (the first {shown} of {} machines)", machines.len());
    }
    let mut canvas = Canvas::default();
    canvas.text((LEFT, 20.0), Anchor::Heading, &Label::from(&title));
    time.draw(&mut canvas, bottom);
    for (machine, (jobs, ends)) in machines.iter().zip(&ends).take(shown).enumerate() {
        let middle = TOP + (machine as f64 + 0.5) * ROW;
        let label = Label::from(format!("Machine {}", machine + 1));
        canvas.text((LEFT - 8.0, middle), Anchor::End, &label);
        let edges = [0.0].iter().chain(ends).map(|&end| time.pixel(end));
        let describe = |job: usize| (name(job), instance.rates()[job].to_decimal(6));
        draw_jobs(
            &mut canvas,
            middle,
            jobs,
            &edges.collect::<Vec<_>>(),
            describe,
        );
    }
    canvas.finish((LEFT + time.width + 36.0, bottom + 48.0), &title)
}

/// ln(C_j / t0) for each job of each machine. The times themselves can be past any float.
fn log_ends(instance: &Instance, schedule: &Schedule) -> Vec<Vec<f64>> {
    let advance = |clock: &mut f64, &job: &usize| {
        let rate = &instance.rates()[job];
        *clock += match rate.to_f64() {
            rate if rate.is_finite() => rate.ln_1p(),
            _ => rate.log2() * std::f64::consts::LN_2,
        };
        Some(*clock)
    };
    let ends = |jobs: &Vec<usize>| jobs.iter().scan(0.0, advance).collect();
    schedule.machines().iter().map(ends).collect()
}

/// Job `jobs[i]` runs from pixel `edges[i]` to `edges[i + 1]`; `describe` gives its name and rate.
fn draw_jobs(
    canvas: &mut Canvas,
    middle: f64,
    jobs: &[usize],
    edges: &[f64],
    describe: impl Fn(usize) -> (String, String),
) {
    let is_narrow = |at: usize| edges[at + 1] - edges[at] < NARROW;
    let positions: Vec<usize> = (0..jobs.len()).collect();
    for run in positions.chunk_by(|&one, &next| is_narrow(one) && is_narrow(next)) {
        let (first, start) = (run[0], edges[run[0]]);
        let width = (edges[first + run.len()] - start).max(1.0);
        let (name, rate) = describe(jobs[first]);
        let (fill, tooltip, text) = match run.len() {
            1 => (FILLS[first % 2], format!("{name}: rate {rate}"), name),
            count => (
                CROWD_FILL,
                format!("{count} jobs from {name} on"),
                format!("{count} jobs"),
            ),
        };
        canvas.bar((start, middle - BAR / 2.0), (width, BAR), fill, &tooltip);
        let room = ((width - 2.0) / 7.0) as usize;
        if room >= text.chars().count().min(4) {
            let label = Label::from(clipped(&text, room));
            canvas.text((start + width / 2.0, middle), Anchor::Middle, &label);
        }
    }
}

struct TimeAxis {
    axis: Axis,
    name: String,
    logarithmic: bool,
    /// ln(makespan / t0), which is above 0.
    last: f64,
    width: f64,
}

impl TimeAxis {
    /// An axis of `width` pixels that holds all the `schedules`.
    fn new(instance: &Instance, schedules: &[&Schedule], width: f64) -> Self {
        let ends = schedules
            .iter()
            .flat_map(|schedule| log_ends(instance, schedule));
        let (t0, last) = (instance.t0(), ends.flatten().fold(0.0, f64::max));
        let last = if last > 1e-200 { last } else { 2_f64.ln() };
        let logarithmic = last > MAX_LINEAR_GROWTH.ln();
        let (start, unit) = match t0.log2().abs() < 100.0 {
            true => (t0.to_f64(), String::new()),
            false => (1.0, format!(", in units of t0 = {}", t0.to_decimal(6))),
        };
        let span = start * last.exp_m1();
        let (axis, name) = if logarithmic {
            let low = start.log2() * LOG10_2;
            let axis = Axis::between(Scale::Log, low, low + last / LN_10);
            (axis, "time (logarithmic)".to_owned())
        } else if last < 1e-3 {
            // Ticks at the times themselves would all read the same.
            let name = format!("time since {}", short(start, 7));
            (Axis::between(Scale::Linear, 0.0, span), name)
        } else {
            // Rounding must not cost the tick at the last end.
            let axis = Axis::between(Scale::Linear, start, start + span * (1.0 + 1e-9));
            (axis, "time".to_owned())
        };
        Self {
            axis,
            name: name + &unit,
            logarithmic,
            last,
            width,
        }
    }

    fn pixel(&self, log_end: f64) -> f64 {
        let share = match self.logarithmic {
            true => log_end / self.last,
            false => log_end.exp_m1() / self.last.exp_m1(),
        };
        LEFT + self.width * share
    }

    fn draw(&self, canvas: &mut Canvas, bottom: f64) {
        for (share, label) in self.axis.ticks() {
            let x = LEFT + self.width * share;
            canvas.line(&[(x, TOP), (x, bottom + 4.0)], "#ddd", 1.0, "none");
            canvas.text((x, bottom + 15.0), Anchor::Middle, label);
        }
        canvas.line(
            &[(LEFT, bottom), (LEFT + self.width, bottom)],
            "#333",
            1.0,
            "none",
        );
        let name = Label::from(&self.name);
        canvas.text(
            (LEFT + self.width / 2.0, bottom + 34.0),
            Anchor::Middle,
            &name,
        );
    }
}
