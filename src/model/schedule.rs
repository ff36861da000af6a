//! Schedules, and the evaluator that every reported total comes from.

use num_bigint::BigInt;

use super::{Instance, Rational};

/// For each machine, its jobs in running order, as 0-based positions in the instance.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Schedule {
    machines: Vec<Vec<usize>>,
}

/// Why lists of jobs are not a schedule of an instance. Messages count jobs from 1.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ScheduleError {
    /// There is not exactly one list for each machine.
    #[error("the schedule has {found} machines, the instance {expected}")]
    MachineCount {
        /// Lists given.
        found: usize,
        /// Machines in the instance.
        expected: usize,
    },
    /// The instance has no such job.
    #[error("job {} is not in the instance", .0.wrapping_add(1))]
    UnknownJob(usize),
    /// The job is listed more than once.
    #[error("job {} runs twice", .0 + 1)]
    RepeatedJob(usize),
    /// The job is not listed.
    #[error("job {} never runs", .0 + 1)]
    MissingJob(usize),
}

impl Schedule {
    /// Checks that `machines` has one list per machine and holds every job exactly once.
    pub fn new(instance: &Instance, machines: Vec<Vec<usize>>) -> Result<Self, ScheduleError> {
        let (found, expected) = (machines.len(), instance.machines());
        if found != expected {
            return Err(ScheduleError::MachineCount { found, expected });
        }
        let mut seen = vec![false; instance.jobs()];
        for &job in machines.iter().flatten() {
            if std::mem::replace(
                seen.get_mut(job).ok_or(ScheduleError::UnknownJob(job))?,
                true,
            ) {
                return Err(ScheduleError::RepeatedJob(job));
            }
        }
        match seen.iter().position(|seen| !seen) {
            Some(job) => Err(ScheduleError::MissingJob(job)),
            None => Ok(Self { machines }),
        }
    }

    /// Takes the jobs as `order` lists them and appends the j-th to the 0-based machine `vector[j]`.
    pub(crate) fn from_vector(machines: usize, order: &[usize], vector: &[usize]) -> Self {
        assert_eq!(order.len(), vector.len(), "every job needs a machine");
        let mut machines = vec![Vec::new(); machines];
        for (&job, &machine) in order.iter().zip(vector) {
            machines[machine].push(job);
        }
        Self { machines }
    }

    /// One list of jobs per machine.
    pub fn machines(&self) -> &[Vec<usize>] {
        &self.machines
    }

    /// The sum of all completion times, found by running the jobs.
    ///
    /// # Panics
    /// If the schedule was made for an instance with more jobs.
    pub fn total(&self, instance: &Instance) -> Rational {
        let busy = self.machines.iter().filter(|jobs| !jobs.is_empty());
        let runs = busy.map(|jobs| Run::of(jobs, instance.rates()));
        runs.map(|run| Rational::new(run.sum, run.denom))
            .sum::<Rational>()
            * instance.t0()
    }
}

/// Consecutive jobs started at time 1: when they end and their summed completion times, over one
/// denominator, so that no gcd is needed on the way.
struct Run {
    end: BigInt,
    sum: BigInt,
    denom: BigInt,
}

impl Run {
    /// Joining halves keeps the big multiplications balanced; job by job would be quadratic.
    fn of(jobs: &[usize], rates: &[Rational]) -> Self {
        if let [job] = *jobs {
            let (start, processing) = (rates[job].denom(), rates[job].numer());
            let end = start + processing;
            return Self {
                sum: end.clone(),
                end,
                denom: start.clone(),
            };
        }
        let (first, second) = jobs.split_at(jobs.len() / 2);
        let (first, second) = (Self::of(first, rates), Self::of(second, rates));
        // The second half starts when the first ends, which scales all its times.
        Self {
            sum: first.sum * &second.denom + &first.end * second.sum,
            end: first.end * second.end,
            denom: first.denom * second.denom,
        }
    }
}
