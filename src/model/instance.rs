//! An instance of the problem.

use std::sync::LazyLock;

use super::job::Job;
use super::limits::digits;
use super::{ExtensionList, Extensions, Objective, Rational};
use super::{MAX_DIGITS, MAX_JOBS, MAX_MACHINES, MAX_TOTAL_DIGITS};

static ZERO: LazyLock<Rational> = LazyLock::new(Rational::zero);
static ONE: LazyLock<Rational> = LazyLock::new(Rational::one);

/// Jobs with their deterioration rates, identical machines, and the time t0 when all may start.
/// A variant of the problem has [`Extensions`] too.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Instance {
    rates: Vec<Rational>,
    machines: usize,
    t0: Rational,
    extensions: Extensions,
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
    /// t0 is below 0, or it is 0 and no job has a base time.
    #[error("t0 must be above 0, or may be 0 where a job has a base time")]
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
    /// A list has not one number for each job, or for each machine.
    #[error("there must be one {list} for each {}, so {expected} and not {found}", list.owner())]
    WrongLength {
        /// Which list.
        list: ExtensionList,
        /// Numbers given.
        found: usize,
        /// Jobs or machines in the instance.
        expected: usize,
    },
    /// The number at this 0-based position of the list is below 0.
    #[error("{} {} has a negative {}", .0.owner(), .1 + 1, .0)]
    Negative(ExtensionList, usize),
    /// The number at this 0-based position of the list has more than [`MAX_DIGITS`] digits.
    #[error("the {} of {} {} is past the limit of {MAX_DIGITS} digits", .0, .0.owner(), .1 + 1)]
    TooLong(ExtensionList, usize),
    /// All lists have more than [`MAX_TOTAL_DIGITS`] digits together.
    #[error("the rates, weights and times together pass the limit of {MAX_TOTAL_DIGITS} digits")]
    ListsTooLong,
    /// There are weights, and this objective has no use for them.
    #[error("weights fit only the objective weighted-completion, and not {0}")]
    UnusedWeights(Objective),
}

impl Instance {
    /// Checks that there is a job and a machine, that no rate is negative, that `t0` is positive,
    /// and that no size is past its limit.
    pub fn new(rates: Vec<Rational>, machines: usize, t0: Rational) -> Result<Self, InstanceError> {
        Self::check_jobs(rates.len())?;
        Self::from_rates(rates, machines, t0)
    }

    /// An instance of a variant. If `extensions` has start times, they stand in place of `t0`.
    ///
    /// No number may be negative, and a machine may start at 0 only if some job has a base time.
    pub fn extended(
        rates: Vec<Rational>,
        machines: usize,
        mut t0: Rational,
        extensions: Extensions,
    ) -> Result<Self, InstanceError> {
        let plain = Self::new(rates, machines, Rational::one())?;
        let extensions = extensions.settle(&plain.rates, machines, &mut t0)?;
        if !t0.is_zero() || extensions.base_times.is_none() {
            Self::check_start(&t0)?;
        }
        Ok(Self {
            t0,
            extensions,
            ..plain
        })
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
            extensions: Extensions::default(),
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

    /// The time at which every machine can start, or the earliest if they differ.
    pub fn t0(&self) -> &Rational {
        &self.t0
    }

    /// What is to be minimised.
    pub fn objective(&self) -> Objective {
        self.extensions.objective.unwrap_or_default()
    }

    /// The weights in input order, unless all are 1.
    pub fn weights(&self) -> Option<&[Rational]> {
        self.extensions.weights.as_deref()
    }

    /// The base times in input order, unless all are 0.
    pub fn base_times(&self) -> Option<&[Rational]> {
        self.extensions.base_times.as_deref()
    }

    /// The time at which each machine can start, unless all start at [`Instance::t0`].
    pub fn start_times(&self) -> Option<&[Rational]> {
        self.extensions.start_times.as_deref()
    }

    /// Whether this is the paper's own problem, and no variant.
    pub fn is_paper_problem(&self) -> bool {
        self.extensions == Extensions::default()
    }

    /// The lists that it has with a number for each job, and the name of one such number.
    pub(crate) fn job_lists(&self) -> impl Iterator<Item = (&'static str, &[Rational])> {
        let lists = [
            ("rate", Some(self.rates())),
            ("base time", self.base_times()),
            ("weight", self.weights()),
        ];
        lists
            .into_iter()
            .filter_map(|(name, list)| Some((name, list?)))
    }

    pub(crate) fn extensions(&self) -> &Extensions {
        &self.extensions
    }

    /// Whether every time in every schedule is a multiple of t0.
    pub(crate) fn scales_with_t0(&self) -> bool {
        self.base_times().is_none() && self.start_times().is_none()
    }

    pub(crate) fn start_time(&self, machine: usize) -> &Rational {
        self.start_times()
            .map_or(&self.t0, |starts| &starts[machine])
    }

    #[inline]
    pub(crate) fn job(&self, job: usize) -> Job<'_> {
        self.job_under(self.objective(), job)
    }

    #[inline]
    pub(super) fn job_under(&self, objective: Objective, job: usize) -> Job<'_> {
        Job {
            rate: &self.rates[job],
            base_time: self.base_times().map_or(&ZERO, |times| &times[job]),
            weight: match (objective, self.weights()) {
                (Objective::WeightedCompletion, Some(weights)) => &weights[job],
                _ if objective.sums_completions() => &ONE,
                _ => &ZERO,
            },
        }
    }

    /// The bits of all its numbers together, which is about the length of an exact value.
    pub(crate) fn bits(&self) -> u64 {
        let numbers = self
            .rates
            .iter()
            .chain([&self.t0])
            .chain(self.extensions.numbers());
        numbers.map(Rational::bits).sum()
    }
}
