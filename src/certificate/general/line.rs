//! What a job does to a clock and to the cost, as functions of the time at which it starts.

use crate::certificate::number::{Number, Side};
use crate::model::{Job, Rational, by_halves};

/// `slope·x + offset`, where neither is negative.
pub(super) struct Line<T = Rational> {
    pub slope: T,
    pub offset: T,
}

impl Line {
    pub fn sum(tasks: &[Task], of: impl Fn(&Task) -> Self) -> Self {
        Self {
            slope: sum(tasks, &|task| of(task).slope),
            offset: sum(tasks, &|task| of(task).offset),
        }
    }

    pub fn subtract(&mut self, other: &Self) {
        self.slope = &self.slope - &other.slope;
        self.offset = &self.offset - &other.offset;
    }

    pub fn numbers(&self) -> Line<Number> {
        Line {
            slope: Number::from_rational(&self.slope),
            offset: Number::from_rational(&self.offset),
        }
    }
}

impl Line<Number> {
    /// The value at `x`, without a term that is negligible.
    pub fn at_most(&self, x: &Number) -> Number {
        (&self.slope * x).plus(&self.offset, Side::Down)
    }

    /// The least x, from 0 on, at which the value is at least `level`.
    pub fn reaches(&self, level: &Number) -> Number {
        &level.excess_over(&self.offset) / &self.slope
    }
}

/// A job, or its mirror image if `backward`.
#[derive(Clone, Copy)]
pub(super) struct Task<'a> {
    pub job: Job<'a>,
    pub backward: bool,
}

impl<'a> Task<'a> {
    /// `jobs` in the order in which that direction takes them.
    pub fn all(jobs: &[Job<'a>], backward: bool) -> Vec<Self> {
        let mut tasks: Vec<Self> = jobs.iter().map(|&job| Self { job, backward }).collect();
        if backward {
            tasks.reverse();
        }
        tasks
    }

    /// Its completion time.
    pub fn clock(&self) -> Line {
        let slope = self.job.rate + Rational::one();
        let offset = if self.backward {
            &slope * self.job.weight
        } else {
            self.job.base_time.clone()
        };
        Line { slope, offset }
    }

    /// Its weighted completion time.
    pub fn charge(&self) -> Line {
        let slope = if self.backward {
            self.job.base_time.clone()
        } else {
            self.job.delay_cost()
        };
        let offset = self.job.weight * self.job.base_time;
        Line { slope, offset }
    }

    /// The time that it takes.
    pub fn duration(&self) -> Line {
        Line {
            slope: self.job.rate.clone(),
            offset: self.clock().offset,
        }
    }
}

/// What jobs with this charge and duration add to the cost.
pub(super) fn payment(charge: &Line, duration: &Line, load_weight: &Number) -> Line<Number> {
    let (charge, duration) = (charge.numbers(), duration.numbers());
    Line {
        slope: &charge.slope + &(load_weight * &duration.slope),
        offset: &charge.offset + &(load_weight * &duration.offset),
    }
}

/// The sum of `term` over `items`.
pub(super) fn sum<T>(items: &[T], term: &impl Fn(&T) -> Rational) -> Rational {
    match items {
        [] => Rational::zero(),
        _ => by_halves(items, term, &|first, second| first + second),
    }
}
