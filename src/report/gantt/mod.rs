//! A schedule as a Gantt chart.

mod clock;
mod time_axis;

use self::time_axis::TimeAxis;
use super::draw::{Anchor, Canvas, Label};
use super::stats::clipped;
use crate::model::{Instance, Objective, Rational, Schedule};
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
const FILLS: [&str; 2] = ["#b9dcf2", "#fbe2ae"];
const CROWD_FILL: &str = "#b5b5b5";
const WAIT_COLOUR: &str = "#888";

/// Draws the schedule of `outcome`. Jobs without `names` are numbered from 1.
pub(crate) fn gantt(instance: &Instance, outcome: &Outcome, names: Option<&[String]>) -> String {
    let name = |job: usize| names.map_or_else(|| (job + 1).to_string(), |names| names[job].clone());
    let value = outcome.value.to_decimal(9);
    let is_exact = value
        .parse()
        .is_ok_and(|shown: Rational| shown == outcome.value);
    let objective = match instance.objective() {
        Objective::TotalCompletion => "Total completion time",
        Objective::WeightedCompletion => "Total weighted completion time",
        Objective::Makespan => "Makespan",
        Objective::TotalLoad => "Total load",
    };
    let title = format!("{objective} {} {value}", if is_exact { "=" } else { "≈" });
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
    time: &TimeAxis<'_>,
    mut title: String,
    name: impl Fn(usize) -> String,
) -> String {
    let machines = schedule.machines();
    let shown = machines.len().min(MAX_MACHINES);
    let bottom = TOP + shown as f64 * ROW;
    if shown < machines.len() {
        title += &format!(" (the first {shown} of {} machines)", machines.len());
    }
    let mut canvas = Canvas::default();
    canvas.text((LEFT, 20.0), Anchor::Heading, &Label::from(&title));
    time.draw(&mut canvas, bottom);
    for (machine, jobs) in machines.iter().take(shown).enumerate() {
        let middle = TOP + (machine as f64 + 0.5) * ROW;
        let label = Label::from(format!("Machine {}", machine + 1));
        canvas.text((LEFT - 8.0, middle), Anchor::End, &label);
        let times = time.clock.times(machine, jobs);
        let edges: Vec<f64> = times.map(|log_time| time.pixel(log_time)).collect();
        let describe = |job: usize| (name(job), numbers(instance, job));
        draw_wait(&mut canvas, middle, edges[0]);
        draw_jobs(&mut canvas, middle, jobs, &edges, describe);
    }
    canvas.finish((LEFT + time.width + 36.0, bottom + 48.0), &title)
}

/// The job's numbers, for its tooltip.
fn numbers(instance: &Instance, job: usize) -> String {
    let number = |(noun, list): (_, &[Rational])| format!("{noun} {}", list[job].to_decimal(6));
    Vec::from_iter(instance.job_lists().map(number)).join(", ")
}

/// A dashed line up to the pixel at which a machine starts, unless that is where the axis does.
fn draw_wait(canvas: &mut Canvas, middle: f64, start: f64) {
    if start > LEFT {
        canvas.line(&[(LEFT, middle), (start, middle)], WAIT_COLOUR, 1.0, "3 3");
    }
}

/// Job `jobs[i]` runs from pixel `edges[i]` to `edges[i + 1]`; `describe` gives its name and numbers.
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
        let (name, numbers) = describe(jobs[first]);
        let (fill, tooltip, text) = match run.len() {
            1 => (FILLS[first % 2], format!("{name}: {numbers}"), name),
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
