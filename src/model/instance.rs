//! An instance of the problem.

use super::Rational;

/// Jobs with their deterioration rates, identical machines, and the time t0 when all may start.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Instance {
    rates: Vec<Rational>,
    machines: usize,
    t0: Rational,
}

/// Why the given values are not an instance.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum InstanceError {
    /// The list of rates is empty.
    #[error("there are no jobs")]
    NoJobs,
    /// m is 0.
    #[error("there must be at least one machine")]
    NoMachines,
    /// t0 is 0 or less.
    #[error("t0 must be above 0")]
    StartNotPositive,
    /// The job at this 0-based position has a rate below 0.
    #[error("job {} has a negative rate", .0 + 1)]
    NegativeRate(usize),
}

impl Instance {
    /// Checks that there is a job and a machine, that no rate is negative and that `t0` is positive.
    pub fn new(rates: Vec<Rational>, machines: usize, t0: Rational) -> Result<Self, InstanceError> {
        if rates.is_empty() {
            return Err(InstanceError::NoJobs);
        }
        if machines == 0 {
            return Err(InstanceError::NoMachines);
        }
        if t0 <= Rational::zero() {
            return Err(InstanceError::StartNotPositive);
        }
        if let Some(job) = rates.iter().position(Rational::is_negative) {
            return Err(InstanceError::NegativeRate(job));
        }
        Ok(Self {
            rates,
            machines,
            t0,
        })
    }

    /// The rates α, in input order.
    pub fn rates(&self) -> &[Rational] {
        &self.rates
    }

    /// The number of jobs, n.
    pub fn jobs(&self) -> usize {
        self.rates.len()
    }

    /// The number of machines, m.
    pub fn machines(&self) -> usize {
        self.machines
    }

    /// The time at which every machine can start.
    pub fn t0(&self) -> &Rational {
        &self.t0
    }

    /// The jobs, smallest growth rate first; equal rates keep their input order.
    pub(crate) fn sgr_order(&self) -> Vec<usize> {
        let mut order: Vec<usize> = (0..self.jobs()).collect();
        order.sort_by_key(|&job| &self.rates[job]);
        order
    }
}
