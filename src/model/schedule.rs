//! Schedules, and the evaluator that every reported total comes from.

use dashu_int::UBig;

use super::gcd::gcd;
use super::integer::{to_bigint, to_ubig};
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

    /// The same jobs on each machine, in the order that gives the least total.
    pub(crate) fn in_best_order(&self, instance: &Instance) -> Self {
        let mut machines = self.machines.clone();
        for jobs in &mut machines {
            jobs.sort_by_key(|&job| &instance.rates()[job]);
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
        let (sum, denom) = sum_over(&self.machines, instance.rates());
        Rational::new(to_bigint(&sum), to_bigint(&denom)) * instance.t0()
    }
}

/// The summed completion times of machines that start at time 1, as an unreduced fraction.
fn sum_over(machines: &[Vec<usize>], rates: &[Rational]) -> (UBig, UBig) {
    match machines {
        [jobs] if !jobs.is_empty() => {
            let run = Run::of(jobs, rates);
            (run.sum, run.denom)
        }
        [] | [_] => (UBig::ZERO, UBig::ONE),
        _ => {
            let (first, second) = machines.split_at(machines.len() / 2);
            let (first, second) = (sum_over(first, rates), sum_over(second, rates));
            // Decimal rates give denominators that share nearly everything.
            let shared = gcd(first.1.clone(), second.1.clone());
            let (only_first, only_second) = (&first.1 / &shared, second.1 / shared);
            (
                first.0 * &only_second + second.0 * only_first,
                first.1 * only_second,
            )
        }
    }
}

/// Consecutive jobs started at time 1: when they end and their summed completion times, over one
/// denominator, so that no gcd is needed on the way.
struct Run {
    end: UBig,
    sum: UBig,
    denom: UBig,
}

impl Run {
    /// Joining halves keeps the big multiplications balanced; job by job would be quadratic.
    fn of(jobs: &[usize], rates: &[Rational]) -> Self {
        if let [job] = *jobs {
            let (start, processing) = (to_ubig(rates[job].denom()), to_ubig(rates[job].numer()));
            let end = &start + processing;
            return Self {
                sum: end.clone(),
                end,
                denom: start,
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
