//! The estimated values of all vectors that begin alike.

use super::estimate::Estimate;
use crate::model::{Objective, Scaled};

#[derive(Clone, Copy)]
struct Job<E> {
    factor: E,
    base_time: E,
    weight: E,
}

/// A vector is a head and a tail, each numbered in base m. What a tail is worth on one machine is
/// linear in that machine's clock after the head, so a slope and an offset stand for its jobs.
pub(super) struct Table<E> {
    objective: Objective,
    starts: Vec<E>,
    head_jobs: Vec<Job<E>>,
    /// For each machine and each tail.
    slopes: Vec<Vec<E>>,
    /// In the makespan, for each machine and each tail. Otherwise only their sum over the machines
    /// is needed, and nothing if there are no base times.
    offsets: Vec<Vec<E>>,
    clocks: Vec<E>,
    /// For each tail, its value with the current head.
    pub values: Vec<E>,
}

impl<E: Estimate> Table<E> {
    /// `tails` holds the machines of the last `tail_jobs` jobs, one tail after another.
    pub fn new(problem: &Scaled, tails: &[usize], tail_jobs: usize) -> Self {
        let jobs = problem.jobs.iter().map(|job| Job {
            factor: E::of(&job.factor),
            base_time: E::of_whole(&job.base_time),
            weight: E::of_whole(&job.weight),
        });
        let mut head_jobs: Vec<_> = jobs.collect();
        let last_jobs = head_jobs.split_off(head_jobs.len() - tail_jobs);
        let (objective, machines) = (problem.objective, problem.starts.len());
        let (count, one) = (tails.len() / tail_jobs, E::new(1.0, 0));
        // Only the total load counts the clock of a machine on which the tail has no job.
        let (idle_slope, offset_rows) = match objective {
            Objective::Makespan => (E::ZERO, machines),
            Objective::TotalLoad => (one, problem.has_base_times().into()),
            _ => (E::ZERO, problem.has_base_times().into()),
        };
        let mut slopes = vec![vec![idle_slope; count]; machines];
        let mut offsets = vec![vec![E::ZERO; count]; offset_rows];
        for (number, tail) in tails.chunks_exact(tail_jobs).enumerate() {
            for (&machine, job) in tail.iter().zip(&last_jobs).rev() {
                let slope = &mut slopes[machine][number];
                // What the value gains if this job ends one unit later.
                let (gain, row) = match objective {
                    Objective::Makespan => (slope.greater(one), machine),
                    _ => (*slope + job.weight, 0),
                };
                *slope = job.factor * gain;
                if let Some(offsets) = offsets.get_mut(row) {
                    offsets[number] = offsets[number] + job.base_time * gain;
                }
            }
        }
        Self {
            objective,
            starts: problem.starts.iter().map(E::of_whole).collect(),
            head_jobs,
            slopes,
            offsets,
            clocks: vec![E::ZERO; machines],
            values: vec![E::ZERO; count],
        }
    }

    /// Fills [`Self::values`] for the head that uses these machines.
    pub fn estimate(&mut self, head: &[usize]) {
        self.clocks.copy_from_slice(&self.starts);
        let mut sum = E::ZERO;
        for (&machine, job) in head.iter().zip(&self.head_jobs) {
            let clock = &mut self.clocks[machine];
            *clock = *clock * job.factor + job.base_time;
            sum = sum + job.weight * *clock;
        }
        match self.objective {
            Objective::Makespan => self.take_latest(head),
            _ => self.add_up(sum),
        }
    }

    fn add_up(&mut self, of_head: E) {
        // The first machine's pass also clears the values, which saves a pass.
        for (value, &slope) in self.values.iter_mut().zip(&self.slopes[0]) {
            *value = of_head + self.clocks[0] * slope;
        }
        for offsets in &self.offsets {
            for (value, &offset) in self.values.iter_mut().zip(offsets) {
                *value = *value + offset;
            }
        }
        for (&clock, slopes) in self.clocks.iter().zip(&self.slopes).skip(1) {
            for (value, &slope) in self.values.iter_mut().zip(slopes) {
                *value = *value + clock * slope;
            }
        }
    }

    fn take_latest(&mut self, head: &[usize]) {
        let used = head.iter().map(|&machine| self.clocks[machine]);
        self.values.fill(used.fold(E::ZERO, E::greater));
        let lines = self.slopes.iter().zip(&self.offsets);
        for (&clock, (slopes, offsets)) in self.clocks.iter().zip(lines) {
            for (value, (&slope, &offset)) in self.values.iter_mut().zip(slopes.iter().zip(offsets))
            {
                *value = value.greater(clock * slope + offset);
            }
        }
    }
}
