//! An instance in whole numbers, for algorithms that keep a common denominator.

use dashu_int::{UBig, ops::BitTest};

use super::gcd::gcd;
use super::integer::to_ubig;
use super::{Factor, Instance, Objective, Rational};

/// A job that turns a clock f into `factor`·f + `base_time`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct ScaledJob {
    pub factor: Factor,
    pub base_time: UBig,
    /// 0 in the makespan and the total load.
    pub weight: UBig,
}

impl ScaledJob {
    /// Whether it ends when it starts. Such jobs come first in the job order.
    pub fn is_instant(&self) -> bool {
        self.factor.is_one() && self.base_time.is_zero()
    }
}

/// All times multiplied by one number and all weights by another, which changes no comparison of
/// two clocks or two values. In the paper's problem every start and weight is 1.
pub(crate) struct Scaled {
    pub objective: Objective,
    pub starts: Vec<UBig>,
    pub jobs: Vec<ScaledJob>,
}

impl Scaled {
    /// The jobs of `order` and the machines of `machines`. Unrelated denominators make this long
    /// and slow, so each step tells `allow` how many more bytes it takes.
    pub fn new<E>(
        instance: &Instance,
        order: &[usize],
        machines: &[usize],
        mut allow: impl FnMut(u64) -> Result<(), E>,
    ) -> Result<Self, E> {
        let jobs = || order.iter().map(|&job| instance.job(job));
        let (one, starts_matter) = (Rational::one(), !instance.scales_with_t0());
        let starts = machines.iter().map(|&machine| match starts_matter {
            true => instance.start_time(machine),
            false => &one,
        });
        let times = starts.chain(jobs().map(|job| job.base_time));
        let mut starts = whole(times, &mut allow)?;
        let base_times = starts.split_off(machines.len());
        let weights = whole(jobs().map(|job| job.weight), &mut allow)?;
        let numbers = jobs().zip(base_times).zip(weights);
        let jobs = numbers.map(|((job, base_time), weight)| ScaledJob {
            factor: Factor::one_plus(job.rate),
            base_time,
            weight,
        });
        Ok(Self {
            objective: instance.objective(),
            starts,
            jobs: jobs.collect(),
        })
    }

    pub fn has_base_times(&self) -> bool {
        self.jobs.iter().any(|job| !job.base_time.is_zero())
    }

    /// Whether every clock and value is a whole number below 2^`bits`.
    pub fn stays_whole_within(&self, bits: u32) -> bool {
        self.jobs.iter().all(|job| job.factor.denom.is_one()) && self.value_bits() <= bits.into()
    }

    /// The length of the longest start or base time.
    pub fn time_bits(&self) -> u64 {
        let base_times = self.jobs.iter().map(|job| &job.base_time);
        longest(self.starts.iter().chain(base_times))
    }

    /// The length of the longest weight.
    pub fn weight_bits(&self) -> u64 {
        longest(self.jobs.iter().map(|job| &job.weight))
    }

    /// Every value is below 2 to this power, and so is every sum of n·m clocks.
    ///
    /// A clock is at most n+1 times the longest time, times all factors.
    pub fn value_bits(&self) -> u64 {
        let factors = self.jobs.iter().map(|job| &job.factor);
        let growth: u64 = (factors.filter(|factor| !factor.is_one()).map(Factor::bits)).sum();
        let jobs = self.jobs.len() as u64;
        let terms = (jobs + 1) * jobs * self.starts.len() as u64;
        self.time_bits() + self.weight_bits() + growth + u64::from(terms.ilog2()) + 1
    }
}

fn longest<'a>(numbers: impl Iterator<Item = &'a UBig>) -> u64 {
    numbers.map(UBig::bit_len).max().unwrap_or(0) as u64
}

/// `numbers` times their least common denominator.
fn whole<'a, E>(
    numbers: impl Iterator<Item = &'a Rational> + Clone,
    allow: &mut impl FnMut(u64) -> Result<(), E>,
) -> Result<Vec<UBig>, E> {
    let mut common = UBig::ONE;
    for number in numbers.clone().filter(|number| number.denom().bits() > 1) {
        allow(0)?;
        let denom = to_ubig(number.denom());
        common *= &denom / gcd(common.clone(), denom.clone());
    }
    let scaled = |number: &Rational| {
        let mut whole = to_ubig(number.numer());
        if !common.is_one() {
            whole *= &common / to_ubig(number.denom());
        }
        // Shorter ones are stored in place.
        if whole.bit_len() > 128 {
            allow(whole.bit_len() as u64 / 7)?;
        }
        Ok(whole)
    };
    numbers.map(scaled).collect()
}
