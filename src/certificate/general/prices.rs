//! The tables of the steps `price` and `fit`.

use std::cell::Cell;
use std::rc::Rc;

use num_bigint::BigUint;

use super::format::Table;
use super::line::{Task, payment};
use super::states::{Scale, State};
use super::table::{Curve, Shape};
use crate::certificate::format::Dyadic;
use crate::certificate::number::{Number, Side};

/// What one machine is after.
#[derive(Clone, Copy)]
pub(super) enum Aim<'a> {
    /// Prices less payments, with this weight on its last clock.
    Gain(&'a Number),
    /// Prices, of jobs that end before this deadline.
    Fit(&'a Number),
}

/// For the jobs that one layer has left.
pub(super) struct Prices {
    /// Rounded down.
    pub total: Number,
    /// At least what a machine gets, by its clock.
    curve: Curve,
    /// The distinct clocks of the state before, with what each gets. Siblings share most of them.
    known: Cell<Vec<(Rc<BigUint>, Number)>>,
}

impl Prices {
    /// At least what the machines of `state` get together.
    pub fn most(&self, state: &State, scale: &Scale) -> Number {
        let mut before = self.known.take().into_iter().peekable();
        let (mut most, mut known) = (Number::whole(0), Vec::new());
        for equal in state.clocks.chunk_by(|a, b| a == b) {
            let clock = &equal[0];
            while before.next_if(|(other, _)| other < clock).is_some() {}
            let (clock, each) = before
                .next_if(|(other, _)| other == clock)
                .unwrap_or_else(|| {
                    let time = scale.undo(&Number::from(&**clock));
                    (Rc::clone(clock), self.curve.value_at(&time))
                });
            match equal.len() {
                1 => most.accumulate(&each, Side::Up),
                machines => most.accumulate(&(&Number::whole(machines) * &each), Side::Up),
            }
            known.push((clock, each));
        }
        self.known.set(known);
        most
    }
}

/// The prices of each layer that is `needed`.
pub(super) fn by_layer(
    table: &Table,
    tasks: &[Task],
    aim: Aim,
    needed: &[bool],
) -> Result<Vec<Option<Prices>>, String> {
    table.check_form(tasks.len())?;
    let mut kept: Vec<Option<Prices>> = needed.iter().map(|_| None).collect();
    let Some(first) = needed.iter().position(|&needed| needed) else {
        return Ok(kept);
    };
    let shape = match aim {
        Aim::Gain(_) => Shape::Convex,
        Aim::Fit(_) => Shape::Falling,
    };
    let (mut total, mut curve) = (Number::whole(0), Curve::new(shape, Number::whole(0)));
    for depth in (first..=tasks.len()).rev() {
        if let Some(task) = tasks.get(depth) {
            let price = Number::from(&table.prices[depth]);
            add_job(&mut curve, &table.samples[depth], task, &price, aim);
            total.accumulate(&price, Side::Down);
        }
        if needed.get(depth) == Some(&true) {
            kept[depth] = Some(Prices {
                total: total.clone(),
                curve: curve.clone(),
                known: Cell::default(),
            });
        }
    }
    Ok(kept)
}

/// An earlier clock is the safe side, as neither function rises.
fn add_job(curve: &mut Curve, samples: &[Dyadic], task: &Task, price: &Number, aim: Aim) {
    let clock = task.clock().numbers();
    match aim {
        Aim::Gain(load_weight) => {
            let payment = payment(&task.charge(), &task.duration(), load_weight);
            curve.add_job(samples, None, |start, later| {
                let profit = price.less(&payment.at_most(start), Side::Up);
                // With no profit, skipping the job is at least as good.
                (!profit.is_zero())
                    .then(|| profit.plus(&later.value_at(&clock.at_most(start)), Side::Up))
            });
        }
        Aim::Fit(deadline) => {
            let too_late = clock.reaches(deadline);
            curve.add_job(samples, Some(&too_late), |start, later| {
                Some(price.plus(&later.value_at(&clock.at_most(start)), Side::Up))
            });
        }
    }
}
