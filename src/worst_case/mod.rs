//! Instances on which A_ε does worst: proved bounds, families that approach them, and a search.
//!
//! The search also takes a user's algorithm.
//!
//! The theorem numbers are those of docs/worst-case.md.

mod bounds;
mod moves;
mod search;
mod target;
#[cfg(test)]
mod tests;

pub(crate) use search::{Effort, search};
pub(crate) use target::{DEFAULT_RUN_TIME_LIMIT, MAX_JOBS, Measured, Target, WorstCaseError};

use crate::algorithm::Algorithm;
use crate::budget::Budget;
use crate::family::Construction;
use crate::model::Rational;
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

impl Setting {
    pub(crate) fn new(
        subject: Subject,
        machines: usize,
        jobs: usize,
        epsilon: &Rational,
    ) -> Result<Self, WorstCaseError> {
        Target::check_size(machines, jobs)?;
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

    /// The subject as something to search on.
    pub(crate) fn target(&self) -> Target {
        Target {
            algorithm: self.subject.algorithm().into(),
            machines: self.machines,
            jobs: self.jobs,
            epsilon: self.epsilon.clone(),
            run_time_limit: None,
        }
    }

    pub(crate) fn measure(
        &self,
        rates: Vec<Rational>,
        budget: &Budget,
    ) -> Result<Measured, WorstCaseError> {
        self.target().measure(rates, budget)
    }
}
