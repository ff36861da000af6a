//! Exact values of vectors, for the comparisons that floats leave open.

use dashu_int::UBig;

use crate::model::{Factor, Objective, Scaled};

/// The clocks and the value after some jobs, times the product of those jobs' denominators.
struct Prefix {
    clocks: Vec<UBig>,
    value: UBig,
}

/// Remembers the last vector's prefixes, as the next one mostly differs only near its end.
pub(super) struct ExactValues<'a> {
    problem: &'a Scaled,
    /// Each base time, times the denominators up to its own job's.
    base_times: Vec<UBig>,
    vector: Vec<usize>,
    /// One for each length of prefix of `vector`, from 0.
    prefixes: Vec<Prefix>,
}

impl<'a> ExactValues<'a> {
    pub(super) fn new(problem: &'a Scaled) -> Self {
        let start = Prefix {
            clocks: problem.starts.clone(),
            value: UBig::ZERO,
        };
        let mut unit = UBig::from(problem.has_base_times());
        let base_times = problem.jobs.iter().map(|job| {
            unit *= &job.factor.denom;
            &job.base_time * &unit
        });
        Self {
            problem,
            base_times: base_times.collect(),
            vector: Vec::new(),
            prefixes: vec![start],
        }
    }

    /// The value of `vector`, times a constant of the instance.
    pub(super) fn value(&mut self, vector: &[usize]) -> &UBig {
        let pairs = self.vector.iter().zip(vector);
        let shared = pairs.take_while(|(old, new)| old == new).count();
        self.vector.truncate(shared);
        self.prefixes.truncate(shared + 1);
        for (job, &machine) in vector.iter().enumerate().skip(shared) {
            self.prefixes.push(self.extended(job, machine));
            self.vector.push(machine);
        }
        &self.prefixes[vector.len()].value
    }

    fn extended(&self, job: usize, machine: usize) -> Prefix {
        let (before, numbers) = (&self.prefixes[job], &self.problem.jobs[job]);
        let Factor { numer, denom } = &numbers.factor;
        let mut clocks: Vec<UBig> = (before.clocks.iter().enumerate())
            .map(|(at, clock)| clock * if at == machine { numer } else { denom })
            .collect();
        if !self.base_times[job].is_zero() {
            clocks[machine] += &self.base_times[job];
        }
        let (earlier, completion) = (&before.value * denom, &clocks[machine]);
        let value = match self.problem.objective {
            Objective::Makespan => earlier.max(completion.clone()),
            Objective::TotalLoad => clocks.iter().sum(),
            _ if numbers.weight.is_one() => earlier + completion,
            _ => earlier + &numbers.weight * completion,
        };
        Prefix { clocks, value }
    }
}
