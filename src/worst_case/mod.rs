//! Instances on which A_ε does worst: proved bounds, families that approach them, and a search.
//!
//! The theorem numbers are those of docs/worst-case.md.

mod bounds;
mod moves;
mod search;
#[cfg(test)]
mod tests;

pub(crate) use search::{Effort, search};

use crate::algorithm::{Algorithm, solve};
use crate::budget::{Budget, StopReason};
use crate::family::Construction;
use crate::model::{Instance, InstanceError, Rational};
use crate::outcome::{SolveError, Status};
use crate::paper::{Variant, effective_epsilon};

/// The version of A_ε whose ratio is to be made large.
#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Subject {
    /// The paper's algorithm, with its objective recursion corrected
    Paper,
    /// The paper's algorithm exactly as printed
    AsPrinted,
}

impl Subject {
    pub(crate) fn algorithm(self) -> Algorithm {
        match self {
            Self::Paper => Algorithm::Paper,
            Self::AsPrinted => Algorithm::AsPrinted,
        }
    }

    /// The families that are proved bad for this version.
    fn families(self) -> &'static [Construction] {
        use Construction::{Decoys, SlowJobs, Staircase, TwoLevel};
        match self {
            Self::Paper => &[Staircase, SlowJobs, Decoys],
            Self::AsPrinted => &[TwoLevel],
        }
    }
}

/// Everything about a run of A_ε except the rates.
#[derive(Debug, Clone)]
pub(crate) struct Setting {
    pub subject: Subject,
    pub machines: usize,
    pub jobs: usize,
    /// Above 0 and at most 1.
    pub epsilon: Rational,
}

/// An instance with the exact ratio of the subject's total to the optimum.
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
    #[error(transparent)]
    Instance(#[from] InstanceError),
    #[error(transparent)]
    Solve(#[from] SolveError),
    #[error(transparent)]
    Stopped(#[from] StopReason),
}

impl Setting {
    pub(crate) fn new(
        subject: Subject,
        machines: usize,
        jobs: usize,
        epsilon: &Rational,
    ) -> Result<Self, WorstCaseError> {
        if machines < 2 || jobs <= machines {
            return Err(WorstCaseError::AlwaysOptimal);
        }
        Ok(Self {
            subject,
            machines,
            jobs,
            epsilon: effective_epsilon(epsilon)?,
        })
    }

    /// The worst family for this setting, leaving out `decoys`: where that is worse, a run on it
    /// needs hundreds of millions of vectors.
    pub(crate) fn default_family(&self) -> Construction {
        match self.subject {
            Subject::AsPrinted => Construction::TwoLevel,
            Subject::Paper if self.limit(Construction::Staircase).is_some() => {
                Construction::Staircase
            }
            Subject::Paper => Construction::SlowJobs,
        }
    }

    /// The ratio that the family is proved to approach, if the proof covers this setting.
    pub(crate) fn limit(&self, family: Construction) -> Option<Rational> {
        let limit = family.limit(self.machines, self.jobs, &self.q());
        limit.filter(|_| self.subject.families().contains(&family))
    }

    /// The rates of the family's member for this setting.
    pub(crate) fn construct(
        &self,
        family: Construction,
        slack: &Rational,
    ) -> Result<Vec<Rational>, WorstCaseError> {
        self.limit(family).ok_or(WorstCaseError::NoMember(family))?;
        Ok(family.rates(self.machines, self.jobs, &self.q(), slack)?)
    }

    fn delta(&self) -> Rational {
        Variant::Corrected.steps().delta(&self.epsilon, self.jobs)
    }

    /// q = 1+δ, the most that one trimming can cost.
    fn q(&self) -> Rational {
        Rational::one() + self.delta()
    }

    fn instance(&self, rates: Vec<Rational>) -> Result<Instance, InstanceError> {
        Instance::new(rates, self.machines, Rational::one())
    }

    /// Runs the subject and an exact solver on these rates.
    pub(crate) fn measure(
        &self,
        rates: Vec<Rational>,
        budget: &Budget,
    ) -> Result<Measured, WorstCaseError> {
        budget.check()?;
        let instance = self.instance(rates)?;
        let total = |algorithm, epsilon| {
            let outcome = solve(&instance, algorithm, epsilon, budget)?;
            match outcome.status {
                Status::Stopped(reason) => Err(WorstCaseError::Stopped(reason)),
                _ => Ok(outcome.total),
            }
        };
        let zero = Rational::zero();
        let optimum = total(Algorithm::Enumerate, &zero).map_err(|error| match error {
            // Its own message advises another algorithm, which is no choice here.
            WorstCaseError::Solve(SolveError::TooLarge(_)) => WorstCaseError::TooLarge {
                machines: self.machines,
                jobs: self.jobs,
            },
            error => error,
        })?;
        let ratio = total(self.subject.algorithm(), &self.epsilon)? / optimum;
        Ok(Measured { instance, ratio })
    }
}
