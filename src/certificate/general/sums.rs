//! The sum step, in a time that does not depend on the number of jobs left.

use super::goal::Problem;
use super::line::{Line, Task, payment};
use crate::certificate::number::Number;

pub(super) struct Sums<'a> {
    problem: &'a Problem<'a>,
    tasks: &'a [Task<'a>],
    load_weight: &'a Number,
    depth: usize,
    /// The layers from this one on have no sum step.
    end: usize,
    /// Of the jobs left together, if all start at one time.
    charges: Line,
    durations: Line,
    /// The slope of their payment, and what its offset leaves of the goal.
    slope: Number,
    missing: Number,
    /// For the makespan: the jobs that must start earlier than every job after them, the last first.
    urgent: Vec<usize>,
    /// From this time on, some job that is left cannot start.
    too_late: Option<Number>,
}

impl<'a> Sums<'a> {
    /// `needed` tells which layers have a sum step.
    pub fn new(
        problem: &'a Problem,
        tasks: &'a [Task],
        load_weight: &'a Number,
        needed: &[bool],
    ) -> Self {
        let last = needed.iter().rposition(|&needed| needed);
        let tasks = if last.is_some() { tasks } else { &[] };
        let mut sums = Self {
            problem,
            tasks,
            load_weight,
            depth: 0,
            end: last.map_or(0, |last| last + 1),
            charges: Line::sum(tasks, |task| task.charge()),
            durations: Line::sum(tasks, |task| task.duration()),
            slope: Number::whole(0),
            missing: Number::whole(0),
            urgent: Vec::new(),
            too_late: None,
        };
        let mut earliest: Option<Number> = None;
        for job in (0..tasks.len()).rev() {
            let too_late = sums.too_late_for(job);
            if too_late.is_some() && (earliest.is_none() || too_late < earliest) {
                sums.urgent.push(job);
                earliest = too_late;
            }
        }
        sums.prepare_layer();
        sums
    }

    fn too_late_for(&self, job: usize) -> Option<Number> {
        let deadline = self.problem.deadline.as_ref()?;
        Some(self.tasks[job].clock().numbers().reaches(deadline))
    }

    pub fn drop_first_job(&mut self) {
        let job = self.depth;
        self.depth += 1;
        if self.depth >= self.end {
            return;
        }
        self.charges.subtract(&self.tasks[job].charge());
        self.durations.subtract(&self.tasks[job].duration());
        self.urgent.pop_if(|urgent| *urgent == job);
        self.prepare_layer();
    }

    fn prepare_layer(&mut self) {
        let Line { slope, offset } = payment(&self.charges, &self.durations, self.load_weight);
        (self.slope, self.missing) = (slope, self.problem.goal.excess_over(&offset));
        self.too_late = self.urgent.last().and_then(|&job| self.too_late_for(job));
    }

    /// Whether a state with these first and last clocks cannot end before the deadline.
    pub fn is_late(&self, first: &Number, last: &Number) -> bool {
        let reaches = |clock, limit: &Option<Number>| limit.as_ref().is_some_and(|at| at <= clock);
        reaches(last, &self.problem.deadline) || reaches(first, &self.too_late)
    }

    pub fn reaches_goal(&self, paid: &Number, first_clock: &Number) -> bool {
        paid + &(&self.slope * first_clock) >= self.missing
    }
}
