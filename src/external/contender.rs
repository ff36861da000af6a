//! Our algorithms and a user's, side by side.

use std::fmt;
use std::sync::{Arc, MutexGuard};

use clap::ValueEnum;

use super::method::{Method, NoSchedule};
use crate::algorithm::{Algorithm, solve};
use crate::budget::Budget;
use crate::input::excerpt;
use crate::model::{Instance, Rational};
use crate::outcome::{Outcome, Status};

const MAX_NAME_CHARS: usize = 64;

/// A user's algorithm under the name that plans and records know it by.
#[derive(Clone)]
pub(crate) struct External {
    name: String,
    method: Arc<dyn Method>,
}

impl External {
    /// The name must be one that no reader of the records takes for a number, a formula or one of ours.
    pub(crate) fn new(name: &str, method: impl Method + 'static) -> Result<Self, String> {
        let is_plain = name.starts_with(char::is_alphabetic)
            && name.chars().count() <= MAX_NAME_CHARS
            && name
                .chars()
                .all(|c| c.is_alphanumeric() || "-_.+".contains(c));
        if !is_plain {
            return Err(format!(
                "{} is no name for an algorithm: start with a letter, and use up to \
                 {MAX_NAME_CHARS} letters, digits and any of - _ . +",
                excerpt(name)
            ));
        }
        if Algorithm::from_str(&name.replace('_', "-"), true).is_ok() {
            return Err(format!(
                "`{name}` is one of ptct's own algorithms; choose another name"
            ));
        }
        if ["NA", "NaN", "nan", "None", "NULL", "null"].contains(&name) {
            return Err(format!(
                "pandas and R read `{name}` as a missing value; choose another name"
            ));
        }
        Ok(Self {
            name: name.to_owned(),
            method: Arc::new(method),
        })
    }

    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    pub(crate) fn description(&self) -> String {
        self.method.description()
    }
}

/// Any algorithm that a study or a search can run.
#[derive(Clone)]
pub(crate) enum Contender {
    BuiltIn(Algorithm),
    External(External),
}

impl Contender {
    pub(crate) fn built_in(&self) -> Option<Algorithm> {
        match self {
            Self::BuiltIn(algorithm) => Some(*algorithm),
            Self::External(_) => None,
        }
    }

    /// Whether this is a form of A_ε.
    pub(crate) fn trims(&self) -> bool {
        self.built_in().is_some_and(Algorithm::trims)
    }

    /// Whether the result may depend on ε.
    pub(crate) fn reads_epsilon(&self) -> bool {
        self.built_in().is_none_or(Algorithm::reads_epsilon)
    }

    /// See [`Method::wait_for_turn`].
    pub(crate) fn wait_for_turn(&self) -> Option<MutexGuard<'_, ()>> {
        match self {
            Self::BuiltIn(_) => None,
            Self::External(external) => external.method.wait_for_turn(),
        }
    }

    pub(crate) fn run(
        &self,
        instance: &Instance,
        epsilon: &Rational,
        budget: &Budget,
    ) -> Result<Outcome, NoSchedule> {
        match self {
            Self::BuiltIn(algorithm) => Ok(solve(instance, *algorithm, epsilon, budget)?),
            Self::External(external) => {
                let schedule = external.method.schedule(instance, epsilon, budget)?;
                Ok(Outcome::evaluate(instance, schedule, Status::NoGuarantee))
            }
        }
    }
}

impl From<Algorithm> for Contender {
    fn from(algorithm: Algorithm) -> Self {
        Self::BuiltIn(algorithm)
    }
}

/// The `algorithm` column.
impl fmt::Display for Contender {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::BuiltIn(algorithm) => algorithm.fmt(out),
            Self::External(external) => out.write_str(&external.name),
        }
    }
}
