//! The states of the search rule.
//!
//! All numbers of a layer's states are whole multiples of one fraction. They are kept as these
//! multiples, which add and compare exactly with no gcd and no growing denominator.

use std::rc::Rc;

use num_bigint::BigUint;
use num_traits::One;

use super::line::{Line, Task};
use crate::certificate::number::Number;
use crate::model::Rational;

#[derive(Clone)]
pub(super) struct State {
    /// Ascending. A child shares all but one with its parent.
    pub clocks: Vec<Rc<BigUint>>,
    /// Their sum.
    pub load: BigUint,
    /// h.
    pub charged: BigUint,
}

impl State {
    /// The first state, for ascending `starts`, and its scale.
    pub fn first(starts: &[&Rational]) -> (Self, Scale) {
        let distinct = || starts.chunk_by(|a, b| a == b);
        let scale =
            Scale(distinct().fold(Rational::one(), |so_far, equal| clearing(so_far, equal[0])));
        let clocks: Vec<Rc<BigUint>> = distinct()
            .flat_map(|equal| std::iter::repeat_n(Rc::new(scale.multiple(equal[0])), equal.len()))
            .collect();
        let state = Self {
            load: clocks.iter().map(Rc::as_ref).sum(),
            charged: BigUint::ZERO,
            clocks,
        };
        (state, scale)
    }

    fn grow(&mut self, factor: &BigUint) {
        for equal in self.clocks.chunk_by_mut(|a, b| a == b) {
            equal.fill(Rc::new(&*equal[0] * factor));
        }
        self.load *= factor;
        self.charged *= factor;
    }

    pub fn covers(&self, other: &Self) -> bool {
        let mut clocks = self.clocks.iter().zip(&other.clocks);
        self.charged <= other.charged && clocks.all(|(own, other)| own <= other)
    }
}

/// The whole number that a layer's numbers are multiplied by.
pub(super) struct Scale(Rational);

impl Scale {
    fn multiple(&self, number: &Rational) -> BigUint {
        let multiple = number * &self.0;
        assert!(multiple.denom().is_one(), "the scale clears every fraction");
        multiple.numer().magnitude().clone()
    }

    /// The number that `multiple` stands for.
    pub fn undo(&self, multiple: &Number) -> Number {
        multiple / &Number::from_rational(&self.0)
    }

    /// Grows, along with the `open` states, until it is the scale of their children by `task`.
    pub fn make_room(&mut self, task: &Task, open: &mut [State]) -> Placement {
        let (clock, charge) = (task.clock(), task.charge());
        let mut factor = clearing(clearing(Rational::one(), &clock.slope), &charge.slope);
        for offset in [&clock.offset, &charge.offset] {
            factor = clearing(factor, &(offset * &self.0));
        }
        if factor != Rational::one() {
            self.0 = &self.0 * &factor;
            for state in open {
                state.grow(factor.numer().magnitude());
            }
        }
        let scaled = |line: Line| ScaledLine {
            offset: self.multiple(&line.offset),
            numer: line.slope.numer().magnitude().clone(),
            denom: line.slope.denom().magnitude().clone(),
        };
        Placement {
            clock: scaled(clock),
            charge: scaled(charge),
        }
    }
}

/// The least multiple of `scale` that makes `number` whole.
fn clearing(scale: Rational, number: &Rational) -> Rational {
    Rational::from((number * &scale).denom().clone()) * scale
}

/// What one job does to the states that have made room for it.
#[derive(Default)]
pub(super) struct Placement {
    clock: ScaledLine,
    charge: ScaledLine,
}

impl Placement {
    /// The state in which clock number `at` has taken the job.
    pub fn child(&self, state: &State, at: usize) -> State {
        let mut clocks = state.clocks.clone();
        let start = &*clocks.remove(at);
        let end = self.clock.at(start);
        let load = &state.load + &end - start;
        clocks.insert(clocks.partition_point(|other| **other < end), Rc::new(end));
        State {
            clocks,
            load,
            charged: self.charge.at(start) + &state.charged,
        }
    }
}

#[derive(Default)]
struct ScaledLine {
    numer: BigUint,
    denom: BigUint,
    offset: BigUint,
}

impl ScaledLine {
    /// Making room has left `time` a multiple of `denom`.
    fn at(&self, time: &BigUint) -> BigUint {
        time / &self.denom * &self.numer + &self.offset
    }
}
