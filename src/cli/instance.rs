//! The arguments that give an instance.

use super::Failure;
use crate::{Instance, Rational};

#[derive(clap::Args)]
pub(super) struct InstanceArgs {
    /// The jobs' rates, in place of a file: 3,0.25,5/7
    #[arg(
        long,
        value_name = "LIST",
        value_delimiter = ',',
        allow_hyphen_values = true
    )]
    rates: Vec<Rational>,

    /// The number of machines
    #[arg(short, long, value_name = "M")]
    machines: usize,

    /// The time at which the machines can start [default: 1]
    #[arg(long, value_name = "T", allow_hyphen_values = true)]
    t0: Option<Rational>,
}

/// An instance with what else its source gave.
pub(super) struct Problem {
    pub(super) instance: Instance,
    pub(super) names: Option<Vec<String>>,
    pub(super) epsilon: Option<Rational>,
}

impl InstanceArgs {
    pub(super) fn load(&self) -> Result<Problem, Failure> {
        let t0 = self.t0.clone().unwrap_or_else(Rational::one);
        Ok(Problem {
            instance: Instance::new(self.rates.clone(), self.machines, t0)?,
            names: None,
            epsilon: None,
        })
    }
}
