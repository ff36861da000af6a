//! With whole rates, all values are multiples of one unit, and a bound may be rounded up to one.

use num_integer::Integer;

use crate::certificate::general::format;
use crate::model::{Instance, Rational};

/// A finer unit would never decide anything.
const MOST_DENOMINATOR_BITS: u64 = 128;

pub(super) struct Grain {
    time: Rational,
    weight: Rational,
    unit: Rational,
}

impl Grain {
    pub fn of(instance: &Instance) -> Option<Self> {
        if instance.rates().iter().any(|rate| rate.denom().bits() > 1) {
            return None;
        }
        let lists = [instance.start_times(), instance.base_times()];
        let time = common_measure(lists.into_iter().flatten().flatten().chain([instance.t0()]))?;
        let weight = instance
            .weights()
            .map_or(Some(Rational::one()), common_measure)?;
        Some(Self {
            unit: &time * &weight,
            time,
            weight,
        })
    }

    pub fn round_up(&self, bound: &Rational) -> Rational {
        let units = bound / &self.unit;
        Rational::from(units.numer().div_ceil(units.denom())) * &self.unit
    }

    /// A bound that is rounded up to `wanted` or more, with room to spare for rounding errors.
    pub fn enough_for(&self, wanted: &Rational) -> Rational {
        self.round_up(wanted) - &self.unit * Rational::new(1023, 1024)
    }

    pub fn proof(&self, proved: Rational) -> format::Grain {
        format::Grain {
            time: self.time.clone(),
            weight: self.weight.clone(),
            proved,
        }
    }
}

/// The greatest number above 0 of which all are whole multiples.
fn common_measure<'a>(numbers: impl IntoIterator<Item = &'a Rational>) -> Option<Rational> {
    let (mut numer, mut denom) = (num_bigint::BigInt::ZERO, num_bigint::BigInt::from(1));
    for number in numbers {
        (numer, denom) = (numer.gcd(number.numer()), denom.lcm(number.denom()));
        if denom.bits() > MOST_DENOMINATOR_BITS {
            return None;
        }
    }
    Some(Rational::new(numer, denom)).filter(|measure| !measure.is_zero())
}
