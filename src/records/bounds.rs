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
    let (jobs, growth) = (instance.jobs(), instance.greatest_factor());
    if instance.is_paper_problem() {
        return Rational::from(jobs + 1) * log2_ceiling(&growth.max(jobs.into()));
    }
    log2_ceiling(&instance.range_without_growth()) + Rational::from(jobs) * log2_ceiling(&growth)
}

/// Of a number of at least 1.
fn log2_ceiling(number: &Rational) -> Rational {
    let below_ceiling: BigInt = (number.numer() - 1) / number.denom();
    below_ceiling.bits().into()
}

fn modest_power(base: &Rational, exponent: usize) -> Option<Rational> {
    (base.bits().saturating_mul(exponent as u64) <= 1 << 18).then(|| base.pow(exponent as u32))
}
