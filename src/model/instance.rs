//! An instance of the problem.

use std::f64::consts::LOG10_2;

use super::{MAX_DIGITS, MAX_JOBS, MAX_MACHINES, MAX_TOTAL_DIGITS, Rational};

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
    /// n is above [`MAX_JOBS`].
    #[error("the number of jobs is past the limit of {MAX_JOBS}")]
    TooManyJobs,
    /// m is above [`MAX_MACHINES`].
    #[error("the number of machines is past the limit of {MAX_MACHINES}")]
    TooManyMachines,
    /// t0 has more than [`MAX_DIGITS`] digits.
    #[error("t0 is past the limit of {MAX_DIGITS} digits")]
    StartTooLong,
    /// The job at this 0-based position has a rate of more than [`MAX_DIGITS`] digits.
    #[error("the rate of job {} is past the limit of {MAX_DIGITS} digits", .0 + 1)]
    RateTooLong(usize),
    /// The rates have more than [`MAX_TOTAL_DIGITS`] digits together.
    #[error(
        "the rates together, and so the exact total, pass the limit of {MAX_TOTAL_DIGITS} digits"
    )]
    TotalTooLong,
}

impl Instance {
    /// Checks that there is a job and a machine, that no rate is negative, that `t0` is positive,
    /// and that no size is past its limit.
    pub fn new(rates: Vec<Rational>, machines: usize, t0: Rational) -> Result<Self, InstanceError> {
        Self::check_jobs(rates.len())?;
        Self::from_rates(rates, machines, t0)
    }

    /// Like [`Instance::new`], but takes no more rates once they are past a limit.
    pub(crate) fn from_rates(
        rates: impl IntoIterator<Item = Rational>,
        machines: usize,
        t0: Rational,
    ) -> Result<Self, InstanceError> {
        Self::check_machines(machines)?;
        Self::check_start(&t0)?;
        let mut total_digits = 0.0;
        let checked = rates.into_iter().enumerate().map(|(job, rate)| {
            Self::check_jobs(job + 1)?;
            total_digits += digits(&rate);
            if rate.is_negative() {
                Err(InstanceError::NegativeRate(job))
            } else if digits(&rate) > MAX_DIGITS as f64 {
                Err(InstanceError::RateTooLong(job))
            } else if total_digits > MAX_TOTAL_DIGITS as f64 {
                Err(InstanceError::TotalTooLong)
            } else {
                Ok(rate)
            }
        });
        let rates = checked.collect::<Result<Vec<_>, _>>()?;
        Self::check_jobs(rates.len())?;
        Ok(Self {
            rates,
            machines,
            t0,
        })
    }

    pub(crate) fn check_jobs(jobs: usize) -> Result<(), InstanceError> {
        match jobs {
            0 => Err(InstanceError::NoJobs),
            1..=MAX_JOBS => Ok(()),
            _ => Err(InstanceError::TooManyJobs),
        }
    }

    pub(crate) fn check_machines(machines: usize) -> Result<(), InstanceError> {
        match machines {
            0 => Err(InstanceError::NoMachines),
            1..=MAX_MACHINES => Ok(()),
            _ => Err(InstanceError::TooManyMachines),
        }
    }

    pub(crate) fn check_start(t0: &Rational) -> Result<(), InstanceError> {
        if t0.is_zero() || t0.is_negative() {
            Err(InstanceError::StartNotPositive)
        } else if digits(t0) > MAX_DIGITS as f64 {
            Err(InstanceError::StartTooLong)
        } else {
            Ok(())
        }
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
        let keyed = self.rates.iter().enumerate();
        let mut keyed: Vec<_> = keyed
            .map(|(job, rate)| (fixed_point(rate), rate, job))
            .collect();
        keyed.sort_unstable();
        keyed.into_iter().map(|(.., job)| job).collect()
    }
}

/// ⌊rate · 2⁶⁴⌋, capped. It never falls as the rate rises, so it settles most comparisons exactly
/// and without multiplying.
fn fixed_point(rate: &Rational) -> u128 {
    let (numer, denom) = (rate.numer(), rate.denom());
    if let (Ok(numer), Ok(denom)) = (u64::try_from(numer), u128::try_from(denom)) {
        return (u128::from(numer) << 64) / denom;
    }
    if numer.bits() > denom.bits() + 64 {
        return u128::MAX;
    }
    u128::try_from((numer << 64u8) / denom).unwrap_or(u128::MAX)
}

/// The length of the numerator or the denominator, whichever is longer. It errs low by less than
/// a bit, so whatever the parser allows is allowed here.
fn digits(number: &Rational) -> f64 {
    (number.numer().bits().max(number.denom().bits()) - 1) as f64 * LOG10_2
}
