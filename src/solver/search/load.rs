//! The load of a machine in a search state: exact, and compared through its floats where they decide.

use std::cmp::Ordering;

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{One, Zero};

use crate::model::{Instance, Rational};
use crate::solver::float::Float;
use crate::solver::jobs::Jobs;

/// How many significant bits a load keeps.
#[derive(Clone, Copy)]
pub(in crate::solver) enum Precision {
    Exact,
    Bits(u64),
}

impl Precision {
    /// Up to here a rounded load is a [`Float`], whose own rounding stays far below the grid's.
    const FLOAT_BITS: u64 = 60;

    /// Each job loses less than a share 2^(2−bits) ≤ ε/4n of a load, so all lose less than ε/4.
    pub fn for_epsilon(epsilon: &Rational, instance: &Instance) -> Self {
        if epsilon.is_zero() {
            return Self::Exact;
        }
        let steps = epsilon.denom() * instance.jobs() / epsilon.numer();
        let bits = steps.bits().max(u64::from(instance.jobs().ilog2()) + 1) + 4;
        // Rounding to more bits than the exact loads have would only lengthen them.
        let exact_bits = Self::FLOAT_BITS + instance.bits();
        if bits > exact_bits {
            Self::Exact
        } else {
            Self::Bits(bits)
        }
    }
}

#[derive(Clone)]
pub(in crate::solver) struct Load {
    pub low: Float,
    pub high: Float,
    /// The value, not reduced; `None` when it is `low` itself.
    fraction: Option<Box<(BigUint, BigUint)>>,
}

impl Load {
    pub const EMPTY: Self = Self::float(Float::ZERO);

    const fn float(value: Float) -> Self {
        Self {
            low: value,
            high: value,
            fraction: None,
        }
    }

    /// The load with the job `rank` put in front, rounded down to `precision`.
    pub fn prepend(&self, jobs: &Jobs, rank: usize, precision: Precision) -> Self {
        let low = jobs.prepend(rank, self.low);
        if let Precision::Bits(bits @ ..=Precision::FLOAT_BITS) = precision {
            return Self::float(low.keep_bits(bits as u32));
        }
        let (factor_numer, factor_denom) = jobs.exact_factor(rank);
        let (numer, denom) = self.ratio();
        let (numer, denom) = ((numer + &denom) * factor_numer, denom * factor_denom);
        let Precision::Bits(bits) = precision else {
            let high = (jobs.factors[rank].up() * (Float::ONE + self.high).up()).up();
            return Self {
                low,
                high,
                fraction: Some(Box::new((numer, denom))),
            };
        };
        // A load is at least 1, so its whole part has the load's leading bit.
        let shift = bits as i64 - (&numer / &denom).bits() as i64;
        let (up, down) = (shift.max(0), (-shift).max(0));
        let fraction = (
            ((numer << up) / (denom << down)) << down,
            BigUint::from(1u8) << up,
        );
        Self::enclosing(fraction)
    }

    fn enclosing(fraction: (BigUint, BigUint)) -> Self {
        let low = Float::from_ratio(&fraction.0, &fraction.1);
        Self {
            low,
            high: low.up(),
            fraction: Some(Box::new(fraction)),
        }
    }

    /// Whole numbers tie often, and as floats they are compared at once.
    fn exact((numer, denom): (BigUint, BigUint)) -> Self {
        if numer.bits() <= 64 && (denom.is_one() || numer.is_zero()) {
            return Self::float(Float::from_ratio(&numer, &denom));
        }
        Self::enclosing((numer, denom))
    }

    /// The magnitude of `value`.
    pub fn of(value: &Rational) -> Self {
        Self::exact((
            value.numer().magnitude().clone(),
            value.denom().magnitude().clone(),
        ))
    }

    /// This load plus `factor` times `other`.
    pub fn plus_multiple(&self, factor: &Rational, other: &Self) -> Self {
        if factor.is_zero() {
            return self.clone();
        }
        let ((numer, denom), (added, over)) = (self.ratio(), other.ratio());
        let (added, over) = (
            added * factor.numer().magnitude(),
            over * factor.denom().magnitude(),
        );
        // Denominators share most of their factors, and their product would grow with every term.
        let shared = match () {
            () if over.is_multiple_of(&denom) => denom.clone(),
            () => (&denom % &over).gcd(&over),
        };
        let (own_times, added_times) = (over / &shared, &denom / shared);
        Self::exact((numer * &own_times + added * added_times, denom * own_times))
    }

    pub fn to_rational(&self) -> Rational {
        let (numer, denom) = self.ratio();
        Rational::new(numer, denom)
    }

    pub fn ratio(&self) -> (BigUint, BigUint) {
        self.fraction
            .as_deref()
            .cloned()
            .unwrap_or_else(|| self.low.to_ratio())
    }

    pub fn bytes(&self) -> usize {
        let digits =
            |(numer, denom): &(BigUint, BigUint)| 128 + (numer.bits() + denom.bits()) as usize / 8;
        size_of::<Self>() + self.fraction.as_deref().map_or(0, digits)
    }

    pub fn compare(&self, other: &Self) -> Ordering {
        if self.high < other.low
            || other.high < self.low
            || self.fraction.is_none() && other.fraction.is_none()
        {
            return self.low.cmp(&other.low);
        }
        compare_sums([self].into_iter(), [other].into_iter())
    }
}

/// The exact sum, as a fraction that is not reduced.
pub(super) fn sum<'a>(loads: impl Iterator<Item = &'a Load>) -> (BigUint, BigUint) {
    let add = |(a, b): (BigUint, BigUint), (c, d): (BigUint, BigUint)| (a * &d + c * &b, b * d);
    loads
        .map(Load::ratio)
        .reduce(add)
        .unwrap_or_else(|| Load::EMPTY.ratio())
}

pub(super) fn compare_sums<'a, Loads>(left: Loads, right: Loads) -> Ordering
where
    Loads: Iterator<Item = &'a Load> + Clone,
{
    let low = |loads: &Loads| loads.clone().map(|load| load.low).sum::<Float>();
    let high = |loads: &Loads| {
        loads
            .clone()
            .fold(Float::ZERO, |sum, load| (sum + load.high).up())
    };
    if high(&left) < low(&right) {
        return Ordering::Less;
    }
    if high(&right) < low(&left) {
        return Ordering::Greater;
    }
    let (left, right) = (sum(left), sum(right));
    (left.0 * right.1).cmp(&(right.0 * left.1))
}
