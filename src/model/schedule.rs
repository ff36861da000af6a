//! Schedules.

use super::{Instance, Objective, Rational, evaluate};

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

    /// The same jobs on each machine in [`Instance::job_order`], which is best unless jobs conflict.
    pub(crate) fn in_best_order(&self, instance: &Instance) -> Self {
        let mut machine_of = vec![0; instance.jobs()];
        for (machine, jobs) in self.machines.iter().enumerate() {
            jobs.iter().for_each(|&job| machine_of[job] = machine);
        }
        Self::from_assignment(self.machines.len(), &instance.job_order(), &machine_of)
    }

    /// Each job runs on `machine_of[job]`, and each machine runs its jobs in `order`.
    pub(crate) fn from_assignment(machines: usize, order: &[usize], machine_of: &[usize]) -> Self {
        let vector: Vec<usize> = order.iter().map(|&job| machine_of[job]).collect();
        Self::from_vector(machines, order, &vector)
    }

    /// Each machine's jobs counted from 1, as files have them.
    pub(crate) fn counted_from_one(&self) -> Vec<Vec<usize>> {
        let from_one = |jobs: &Vec<usize>| jobs.iter().map(|job| job + 1).collect();
        self.machines.iter().map(from_one).collect()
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
        evaluate::value(instance, Objective::TotalCompletion, &self.machines)
    }

    /// The value of the instance's objective, which in the paper's problem is the [total](Self::total).
    ///
    /// # Panics
    /// If the schedule was made for an instance with more jobs or machines.
    pub fn value(&self, instance: &Instance) -> Rational {
        evaluate::value(instance, instance.objective(), &self.machines)
    }
}
