//! The bounds on a run of A_ε that are proved in Coq.

use num_bigint::BigInt;

use crate::model::{Instance, Rational};

/// The default has none. A bound is also absent if it would cost far more than the row it is for.
#[derive(Default)]
pub(super) struct Bounds {
    /// (1+δ)^(n−1).
    pub(super) ratio: Option<Rational>,
    /// m·K^(m+1), on every |Y'_j|, where K bounds the parts of a partition.
    pub(super) states: Option<Rational>,
    /// m²·K^m, which is proved only of the paper's problem.
    pub(super) sharp_states: Option<Rational>,
}

impl Bounds {
    pub(super) fn of(instance: &Instance, delta: &Rational) -> Self {
        let parts = log_range(instance) / delta + Rational::from(2);
        let machines = Rational::from(instance.machines());
        let shared = modest_power(&parts, instance.machines()).map(|power| power * &machines);
        Self {
            ratio: modest_power(&(Rational::one() + delta), instance.jobs() - 1),
            states: shared.as_ref().map(|shared| shared * parts),
            sharp_states: shared
                .filter(|_| instance.is_paper_problem())
                .map(|shared| shared * machines),
        }
    }
}

/// At least log₂ of the factor between any two positive values of a run. For a variant that factor
/// is `value_range` of proofs/variants/Algorithm.v.
fn log_range(instance: &Instance) -> Rational {
    let (jobs, machines, one) = (instance.jobs(), instance.machines(), Rational::one());
    let growth = instance.rates().iter().max().unwrap_or(&one) + &one;
    if instance.is_paper_problem() {
        return Rational::from(jobs + 1) * log2_ceiling(&growth.max(jobs.into()));
    }
    let starts = (0..machines).map(|machine| instance.start_time(machine));
    let times = spread(starts.chain(instance.base_times().unwrap_or_default()));
    let weights = spread(instance.weights().unwrap_or_default().iter().chain([&one]));
    let counts = Rational::from(machines + jobs) * Rational::from(jobs + 1);
    log2_ceiling(&(times * weights * counts)) + Rational::from(jobs) * log2_ceiling(&growth)
}

/// The largest of `numbers` over the least positive one.
fn spread<'a>(numbers: impl Iterator<Item = &'a Rational> + Clone) -> Rational {
    let positive = numbers.filter(|number| !number.is_zero());
    let ends = positive.clone().max().zip(positive.min());
    ends.map_or_else(Rational::one, |(largest, least)| largest / least)
}

/// Of a number of at least 1.
fn log2_ceiling(number: &Rational) -> Rational {
    let below_ceiling: BigInt = (number.numer() - 1) / number.denom();
    below_ceiling.bits().into()
}

fn modest_power(base: &Rational, exponent: usize) -> Option<Rational> {
    (base.bits().saturating_mul(exponent as u64) <= 1 << 18).then(|| base.pow(exponent as u32))
}
