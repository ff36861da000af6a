//! Bounds on a function at its samples, carried from the last job of a table to the first.

use std::rc::Rc;

use super::format::Table;
use crate::certificate::format::Dyadic;
use crate::certificate::number::{Number, Side};
use crate::certificate::polyline;

/// What is known of the function, and so how a bound is read off the samples.
#[derive(Clone)]
pub(super) enum Shape {
    /// It does not rise, and the values bound it from above.
    Falling,
    /// It is convex as well.
    Convex,
    /// It is concave with at least this slope, and the values bound it from below.
    Concave(Number),
}

#[derive(Clone)]
pub(super) struct Curve {
    pub shape: Shape,
    /// Ascending from 0.
    samples: Rc<[Number]>,
    values: Vec<Number>,
}

/// Reads a curve at points that come in about ascending order.
pub(super) struct Sweep<'a> {
    curve: &'a Curve,
    at: usize,
}

impl Table {
    pub(super) fn check_form(&self, jobs: usize) -> Result<(), String> {
        if self.prices.len() != jobs || self.samples.len() != jobs {
            return Err(format!(
                "it needs one price and one list of samples for each of {jobs} jobs"
            ));
        }
        let is_faulty = |list: &Vec<Dyadic>| !list.is_empty() && polyline::loads(list).is_none();
        match self.samples.iter().position(is_faulty) {
            Some(at) => Err(format!("list {} does not ascend from 0", at + 1)),
            None => Ok(()),
        }
    }
}

impl Curve {
    /// The curve of no jobs, which has one sample.
    pub fn new(shape: Shape, at_zero: Number) -> Self {
        Self {
            shape,
            samples: Rc::new([Number::whole(0)]),
            values: vec![at_zero],
        }
    }

    fn side(&self) -> Side {
        match self.shape {
            Shape::Falling | Shape::Convex => Side::Up,
            Shape::Concave(_) => Side::Down,
        }
    }

    pub fn value_at(&self, x: &Number) -> Number {
        let at = self.samples.partition_point(|sample| sample <= x) - 1;
        self.value_after(at, x).rounded(self.side())
    }

    /// The bound at `x`, where `at` is the last sample that is not above it.
    fn value_after(&self, at: usize, x: &Number) -> Number {
        let point = |at: usize| (&self.samples[at], &self.values[at]);
        let (sample, value) = point(at);
        match (&self.shape, at + 1 == self.samples.len()) {
            (Shape::Falling, _) | (Shape::Convex, true) => value.clone(),
            (Shape::Concave(slope), true) => {
                value.plus(&(slope * &x.less(sample, Side::Down)), Side::Down)
            }
            (_, false) => polyline::chord([point(at), point(at + 1)], x, self.side()),
        }
    }

    /// Becomes the curve of one more job, whose samples are `listed`. Given a sample that is not
    /// `too_late` and the old curve, `taken` bounds what taking the job gives, or is `None` if from
    /// there on it is no use.
    pub fn add_job(
        &mut self,
        listed: &[Dyadic],
        too_late: Option<&Number>,
        taken: impl Fn(&Number, &mut Sweep) -> Option<Number>,
    ) {
        let (side, sweep) = (self.side(), || Sweep { curve: self, at: 0 });
        let samples = match listed {
            [] => Rc::clone(&self.samples),
            _ => listed.iter().map(Number::from).collect(),
        };
        let in_time = samples.partition_point(|sample| too_late.is_none_or(|limit| sample < limit));
        let mut old = sweep();
        let offers = samples[..in_time]
            .iter()
            .map_while(|sample| taken(sample, &mut old));
        let offers: Vec<Number> = offers.collect();
        if !listed.is_empty() {
            let mut old = sweep();
            self.values = samples.iter().map(|x| old.value_at(x)).collect();
            self.samples = samples;
        }
        let mut offers = offers.into_iter();
        for value in &mut self.values {
            match offers.next() {
                Some(offer) if (offer > *value) == (side == Side::Up) => {
                    *value = offer.rounded(side);
                }
                _ if !listed.is_empty() => *value = value.rounded(side),
                Some(_) => {}
                None => break,
            }
        }
    }
}

impl Sweep<'_> {
    /// Not rounded yet.
    pub fn value_at(&mut self, x: &Number) -> Number {
        let samples = &self.curve.samples;
        let before = self.at;
        while samples.get(self.at + 1).is_some_and(|next| next <= x) {
            self.at += 1;
        }
        // Dropping a negligible term can put a point behind the one before.
        while self.at <= before && samples[self.at] > *x {
            self.at -= 1;
        }
        self.curve.value_after(self.at, x)
    }
}
