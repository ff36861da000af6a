//! A machine's clock that is cheap to advance and still compares exactly.

use std::cell::{Cell, RefCell};
use std::cmp::Ordering;

use num_bigint::BigUint;

use super::history::{Effect, History};
use crate::model::Rational;

/// What the clocks of one pass over the jobs share.
pub(super) struct Dial<'a> {
    effects: &'a [Effect<'a>],
    has_base_times: bool,
    precision: u64,
    too_coarse: Cell<bool>,
}

impl<'a> Dial<'a> {
    /// Clocks on this dial keep `precision` bits, at least 64.
    pub(super) fn new(effects: &'a [Effect<'a>], precision: u64) -> Self {
        Self {
            effects,
            has_base_times: effects.iter().any(|effect| !effect.base_time.is_zero()),
            precision,
            too_coarse: Cell::new(false),
        }
    }

    /// Whether two unequal clocks have needed the slow comparison.
    pub(super) fn is_too_coarse(&self) -> bool {
        self.too_coarse.get()
    }
}

/// The exponent of a clock at 0, which is far below any other.
const ZERO_EXPONENT: i64 = i64::MIN / 2;

/// A machine's jobs, and the time at which they end, rounded down to `mantissa`·2^`exponent`.
///
/// Each rounding loses under one unit of a mantissa of at least 2^(precision−1), so after k of them
/// the true mantissa is at most 4k units larger.
pub(super) struct Clock<'a> {
    dial: &'a Dial<'a>,
    history: RefCell<History<'a>>,
    mantissa: BigUint,
    exponent: i64,
    roundings: u64,
}

impl<'a> Clock<'a> {
    pub(super) fn new(dial: &'a Dial<'a>, start: &'a Rational) -> Self {
        let mut clock = Self {
            dial,
            history: RefCell::new(History::new(start)),
            mantissa: BigUint::ZERO,
            exponent: ZERO_EXPONENT,
            roundings: 0,
        };
        clock.add(start);
        clock
    }

    /// Runs a job that has the effect at `index`.
    pub(super) fn advance(&mut self, index: u32) {
        let Effect { factor, base_time } = &self.dial.effects[index as usize];
        if factor.numer() != factor.denom() {
            self.round(&self.mantissa * factor.numer().magnitude() / factor.denom().magnitude());
        } else if base_time.is_zero() {
            return;
        }
        self.add(base_time);
        self.history.get_mut().push(index);
    }

    fn add(&mut self, time: &Rational) {
        if time.is_zero() {
            return;
        }
        let (numer, denom) = (time.numer().magnitude(), time.denom().magnitude());
        if self.exponent == ZERO_EXPONENT {
            self.exponent = numer.bits() as i64 - (denom.bits() + self.dial.precision) as i64;
        }
        let aligned = match self.exponent {
            ..0 => numer << self.exponent.unsigned_abs(),
            _ => numer >> self.exponent,
        };
        self.round(aligned / denom + &self.mantissa);
    }

    /// Cuts a new mantissa, the floor of the true one, to the precision.
    fn round(&mut self, grown: BigUint) {
        let dropped = grown.bits().saturating_sub(self.dial.precision);
        self.mantissa = grown >> dropped;
        self.exponent += dropped as i64;
        self.roundings += 1;
    }

    fn is_surely_before(&self, other: &Self) -> bool {
        match other.exponent - self.exponent {
            ..0 => false,
            shift @ 0..=1 => &self.mantissa + 4 * self.roundings < &other.mantissa << shift,
            _ => true,
        }
    }
}

impl Ord for Clock<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        if self.is_surely_before(other) {
            return Ordering::Less;
        }
        if other.is_surely_before(self) {
            return Ordering::Greater;
        }
        if *self.history.borrow() == *other.history.borrow() {
            return Ordering::Equal;
        }
        let (mut own, mut others) = (self.history.borrow_mut(), other.history.borrow_mut());
        let effects = self.dial.effects;
        let order = match self.dial.has_base_times {
            true => own.end(effects).cmp(others.end(effects)),
            false => own.compare_products(&mut others, effects),
        };
        if order.is_ne() {
            self.dial.too_coarse.set(true);
        }
        order
    }
}

impl PartialOrd for Clock<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Clock<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Clock<'_> {}
