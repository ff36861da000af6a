//! The fluid rule.

use super::goal::{Problem, falls_short};
use super::line::sum;
use crate::certificate::Rejection;
use crate::certificate::format::Dyadic;
use crate::certificate::number::{Number, Side};
use crate::model::{Job, Rational};

pub(super) fn check(problem: &Problem, levels: &[Dyadic]) -> Result<(), Rejection> {
    let jobs = &problem.jobs;
    if levels.len() != jobs.len() {
        let cause = format!("there are {} levels, not {}", levels.len(), jobs.len());
        return Err(Rejection::new("fluid", cause));
    }
    let by_squares = jobs.iter().all(|job| job.rate.is_zero());
    let earliest = Number::from_rational(problem.starts[0]);
    let mut machines = Machines::new(&problem.starts, by_squares);
    let mut bound = Bound {
        gained: Number::whole(0),
        lost: Number::whole(0),
    };
    // The last job so far that has a ρ or σ of its own: that number, and its W or Q/2.
    let (mut last_density, mut last_amount) = (Number::whole(0), Number::whole(0));
    for ((job, listed), number) in jobs.iter().zip(levels).zip(1..) {
        let level = Number::from(listed).max(earliest.clone());
        machines
            .raise(job, level)
            .map_err(|cause| Rejection::new(format!("fluid, level {number}"), cause))?;
        if let Some(density) = bound.add_own_terms(job, &earliest, by_squares) {
            bound.gain(&(&last_density.excess_over(&density) * &last_amount));
            (last_density, last_amount) = (density, machines.amount());
        }
    }
    bound.gain(&(&last_density * &last_amount));
    if !problem.load_weight.is_zero() {
        bound.gain(&(&Number::from_rational(&problem.load_weight) * &machines.load()));
    }
    if bound.gained < problem.goal.plus(&bound.lost, Side::Up) {
        return Err(Rejection::new("fluid", falls_short("rule")));
    }
    Ok(())
}

/// The cost is at least the difference of the two.
struct Bound {
    gained: Number,
    lost: Number,
}

impl Bound {
    fn gain(&mut self, term: &Number) {
        self.gained.accumulate(term, Side::Down);
    }

    /// Adds the terms of `job` that need no level, and returns its ρ or σ if it has its own.
    fn add_own_terms(&mut self, job: &Job, earliest: &Number, by_squares: bool) -> Option<Number> {
        let [rate, base_time, weight] =
            [job.rate, job.base_time, job.weight].map(Number::from_rational);
        if !rate.is_zero() {
            let per_rate = &weight / &rate;
            self.lost.accumulate(&(&per_rate * &base_time), Side::Up);
            return Some(&per_rate + &weight);
        }
        if by_squares && !base_time.is_zero() {
            self.gain(&(&(&weight * &base_time) / &Number::whole(2)));
            return Some(&weight / &base_time);
        }
        self.gain(&(&weight * &(earliest + &base_time)));
        None
    }
}

/// The machines at one level.
struct Machines<'a> {
    /// The start times from the level on, ascending.
    waiting: &'a [&'a Rational],
    level: Number,
    /// How many start before the level.
    started: usize,
    by_squares: bool,
    /// The sum of their start times, or of the squares of these.
    before: Rational,
}

impl<'a> Machines<'a> {
    fn new(starts: &'a [&'a Rational], by_squares: bool) -> Self {
        Self {
            waiting: starts,
            level: Number::from_rational(starts[0]),
            started: 0,
            by_squares,
            before: Rational::zero(),
        }
    }

    /// Moves on to `level`, if `job` is enough to get there.
    fn raise(&mut self, job: &Job, level: Number) -> Result<(), &'static str> {
        if level < self.level {
            return Err("it is below the level before");
        }
        while let [start, later @ ..] = self.waiting
            && Number::from_rational(start) < level
        {
            self.before = &self.before + start.pow(1 + u32::from(self.by_squares));
            (self.waiting, self.started) = (later, self.started + 1);
        }
        let rise = level.less(&self.level, Side::Up);
        if !rise.is_zero() && !self.allows(job, &rise) {
            return Err("it is more than its job can fill");
        }
        self.level = level;
        Ok(())
    }

    fn allows(&self, job: &Job, rise: &Number) -> bool {
        let [rate, base_time] = [job.rate, job.base_time].map(Number::from_rational);
        if rate.is_zero() {
            return &Number::whole(self.started) * rise <= base_time;
        }
        let duration = (&rate * &self.level).plus(&base_time, Side::Down);
        !duration.is_zero() && excess_of_power(&(&(rise * &rate) / &duration), self.started) <= rate
    }

    /// W, or Q/2 if all rates are 0, rounded down.
    fn amount(&self) -> Number {
        if self.started == 0 {
            return Number::whole(0);
        }
        let above = |level: &Number| {
            let before = Number::from_rational(&self.before);
            (&Number::whole(self.started) * level).less(&before, Side::Down)
        };
        if self.by_squares {
            (&above(&(&self.level * &self.level)) / &Number::whole(2)).rounded_down()
        } else {
            above(&self.level).rounded_down()
        }
    }

    /// Σ s_i + W.
    fn load(&self) -> Number {
        let waiting = sum(self.waiting, &|&start| start.clone());
        let started = &Number::whole(self.started) * &self.level;
        started.plus(&Number::from_rational(&waiting), Side::Down)
    }
}

/// At least (1 + `excess`)^`degree` − 1, for a degree above 0.
fn excess_of_power(excess: &Number, degree: usize) -> Number {
    if degree == 1 {
        return excess.clone();
    }
    let times = |first: &Number, second: &Number| {
        let sum = first.plus(second, Side::Up);
        sum.plus(&(first * second), Side::Up).rounded_up()
    };
    let base = excess.rounded_up();
    (0..degree.ilog2()).rev().fold(base.clone(), |power, bit| {
        let square = times(&power, &power);
        if degree >> bit & 1 == 1 {
            times(&square, &base)
        } else {
            square
        }
    })
}
