//! An algorithm whose ratio is measured, on instances of one size.

use std::time::Duration;

use crate::algorithm::{Algorithm, solve};
use crate::budget::{Budget, StopReason};
use crate::external::{Contender, NoSchedule};
use crate::family::Construction;
use crate::model::{Instance, InstanceError, Rational};
use crate::outcome::{Outcome, SolveError};
use crate::paper::effective_epsilon;

/// Every ratio needs the optimum, and enumeration refuses more jobs even on two machines.
pub(crate) const MAX_JOBS: usize = 36;
/// A user's algorithm that takes longer on so few jobs is taken to hang.
pub(crate) const DEFAULT_RUN_TIME_LIMIT: Duration = Duration::from_secs(10);

/// Everything about a run except the rates.
pub(crate) struct Target {
    pub(super) algorithm: Contender,
    pub(super) machines: usize,
    pub(super) jobs: usize,
    pub(crate) epsilon: Rational,
    pub(super) run_time_limit: Option<Duration>,
}

/// An instance with the exact ratio of the algorithm's total to the optimum.
#[derive(Debug, Clone)]
pub(crate) struct Measured {
    pub instance: Instance,
    pub ratio: Rational,
}

/// Why no instance was measured.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub(crate) enum WorstCaseError {
    #[error("there must be at least two machines and more jobs than machines, or every ratio is 1")]
    AlwaysOptimal,
    #[error(
        "a ratio needs the optimum, and {machines}^{jobs} assignments are too many to enumerate"
    )]
    TooLarge { machines: usize, jobs: usize },
    #[error(
        "`{}` has no member for this algorithm, m and n; --help says what each family covers",
        .0.name()
    )]
    NoMember(Construction),
    /// A user's algorithm gave no schedule for this instance, which is as bad as it gets.
    #[error("{cause}")]
    Failed {
        instance: Box<Instance>,
        cause: String,
    },
    #[error("{0}")]
    Unusable(String),
    #[error(transparent)]
    Instance(#[from] InstanceError),
    #[error(transparent)]
    Solve(#[from] SolveError),
    #[error(transparent)]
    Stopped(#[from] StopReason),
}

impl Target {
    /// `run_time_limit` holds only for a user's algorithm.
    pub(crate) fn new(
        algorithm: Contender,
        machines: usize,
        jobs: usize,
        epsilon: &Rational,
        run_time_limit: Duration,
    ) -> Result<Self, WorstCaseError> {
        SolveError::refuse_negative(epsilon)?;
        Instance::check_machines(machines)?;
        Instance::check_jobs(jobs)?;
        if jobs > MAX_JOBS {
            return Err(WorstCaseError::TooLarge { machines, jobs });
        }
        let epsilon = if algorithm.trims() {
            Self::check_size(machines, jobs)?;
            effective_epsilon(epsilon)?
        } else {
            epsilon.clone()
        };
        Ok(Self {
            run_time_limit: algorithm.built_in().is_none().then_some(run_time_limit),
            algorithm,
            machines,
            jobs,
            epsilon,
        })
    }

    /// Refuses the sizes on which A_ε is always optimal.
    pub(super) fn check_size(machines: usize, jobs: usize) -> Result<(), WorstCaseError> {
        if machines < 2 || jobs <= machines {
            return Err(WorstCaseError::AlwaysOptimal);
        }
        Ok(())
    }

    /// Runs the algorithm and an exact solver on these rates.
    pub(super) fn measure(
        &self,
        rates: Vec<Rational>,
        budget: &Budget,
    ) -> Result<Measured, WorstCaseError> {
        budget.check()?;
        let instance = Instance::new(rates, self.machines, Rational::one())?;
        let optimum = self.optimum(&instance, budget)?;
        let ratio = self.total(&instance, budget)? / optimum;
        Ok(Measured { instance, ratio })
    }

    fn optimum(&self, instance: &Instance, budget: &Budget) -> Result<Rational, WorstCaseError> {
        match solve(instance, Algorithm::Enumerate, &Rational::zero(), budget) {
            // Its own message advises another algorithm, which is no choice here.
            Err(SolveError::TooLarge(_)) => Err(WorstCaseError::TooLarge {
                machines: self.machines,
                jobs: self.jobs,
            }),
            outcome => finished_total(outcome?),
        }
    }

    fn total(&self, instance: &Instance, budget: &Budget) -> Result<Rational, WorstCaseError> {
        let _turn = self.algorithm.wait_for_turn();
        let limit = self.run_time_limit.unwrap_or(Duration::MAX);
        let cause = match self
            .algorithm
            .run(instance, &self.epsilon, &budget.within(limit))
        {
            Ok(outcome) => return finished_total(outcome),
            Err(NoSchedule::Refused(error)) => return Err(error.into()),
            Err(NoSchedule::Unusable(cause)) => return Err(WorstCaseError::Unusable(cause)),
            Err(NoSchedule::Stopped(StopReason::TimeLimit)) => {
                format!("it gave no answer within {} s", limit.as_secs_f64())
            }
            Err(NoSchedule::Stopped(reason)) => return Err(reason.into()),
            Err(NoSchedule::Failed(cause)) => cause,
        };
        // What stops the whole search is not the algorithm's fault.
        budget.check()?;
        let instance = Box::new(instance.clone());
        Err(WorstCaseError::Failed { instance, cause })
    }
}

fn finished_total(outcome: Outcome) -> Result<Rational, WorstCaseError> {
    let stopped = outcome.status.stop_reason();
    stopped.map_or(Ok(outcome.total), |reason| Err(reason.into()))
}
