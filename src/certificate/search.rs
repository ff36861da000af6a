//! The states and steps of the paper's problem.

use std::rc::Rc;

use super::format::{Contents, Step};
use super::job_prices::Payments;
use super::layers::{self, Layers, NO_SUCH_STATE};
use super::level::Levels;
use super::number::Number;
use super::price::Prices;
use super::sets::Family;
use super::{Rejection, count, cover};
use crate::model::Rational;

/// Ascending loads. A child shares all but one with its parent.
type State = Vec<Rc<Number>>;

struct Rules {
    /// Ascending.
    factors: Vec<Rational>,
    /// The factors again.
    numbers: Vec<Number>,
    /// How many of them the current layer has left.
    left: usize,
    bound: Number,
    levels: Levels,
    /// Of the jobs that the current layer has left.
    prices: Option<Prices>,
    payments: Option<Payments>,
}

/// Checks that no schedule of the instance in `contents` costs less than its lower bound.
pub(super) fn check(contents: &Contents) -> Result<(), Rejection> {
    let mut factors: Vec<Rational> = contents
        .rates
        .iter()
        .map(|rate| rate + Rational::one())
        .collect();
    factors.sort();
    let numbers: Vec<Number> = factors.iter().map(Number::from_rational).collect();
    let levels = Levels::new(&numbers, contents.machines, &contents.roots);
    let payments = contents
        .job_prices
        .as_ref()
        .map_or(Ok(None), |listed| Payments::new(&numbers, listed));
    let mut rules = Rules {
        bound: &Number::from_rational(&contents.lower_bound) / &Number::from_rational(&contents.t0),
        levels: levels.map_err(|cause| Rejection::new("roots", cause))?,
        prices: Prices::new(&numbers, &contents.runs)
            .map_err(|cause| Rejection::new("runs", cause))?,
        payments: payments.map_err(|cause| Rejection::new("prices", cause))?,
        left: factors.len(),
        factors,
        numbers,
    };

    let empty = Rc::new(Number::whole(0));
    let root: State = vec![empty; contents.machines];
    layers::check(&mut rules, root, contents.rates.len(), &contents.layers)
}

fn dominates(better: &State, worse: &State) -> bool {
    let mut sums = (Number::whole(0), Number::whole(0));
    better.iter().zip(worse).all(|(own, other)| {
        sums = (&sums.0 + own, &sums.1 + other);
        sums.0 <= sums.1
    })
}

impl Layers for Rules {
    type State = State;
    type Step = Step;

    fn take_next_job(&mut self, _: &mut [State]) {
        self.left -= 1;
        if let Some(prices) = &mut self.prices {
            prices.drop_last_job();
        }
    }

    fn choices(&self, state: &State) -> impl Iterator<Item = usize> + Clone {
        let alike = self.numbers[0] == self.numbers[self.left];
        let choices = 0..if alike { 1 } else { state.len() };
        choices.filter(|&at| at == 0 || state[at] != state[at - 1])
    }

    fn child(&self, state: &State, at: usize) -> State {
        let mut child = state.clone();
        let load = &self.numbers[self.left] * &(&Number::whole(1) + &child.remove(at));
        child.insert(child.partition_point(|other| **other < load), Rc::new(load));
        child
    }

    fn opened(step: &Step, state: impl FnOnce() -> State) -> Option<State> {
        match step {
            Step::Branch => Some(state()),
            Step::Lower(loads) => Some(loads.iter().map(|load| Rc::new(load.into())).collect()),
            _ => None,
        }
    }

    fn check_step(
        &self,
        step: &Step,
        state: impl FnOnce() -> State,
        own: Option<&State>,
        open: &[State],
    ) -> Result<(), String> {
        match step {
            Step::Branch => Ok(()),
            Step::Lower(_) => check_dominance(own, &state()),
            Step::Covered(other) => check_dominance(open.get(*other), &state()),
            Step::Between(low, high) => check_mixture(open.get(*low), open.get(*high), &state()),
            Step::Count(_) | Step::Sets(_) if self.left < self.factors.len() => {
                Err("this rule holds only in layer 0".to_owned())
            }
            Step::Sets(step) => {
                let (family, machines) = (Family::new(&self.numbers, &step.sets)?, state().len());
                let prices = self.prices.as_ref();
                let prices = prices.ok_or("the set rule is used without runs")?;
                family.check_complete(prices, machines, &self.bound)?;
                cover::check(&family, &step.tree, machines, &self.bound)
            }
            closing => self.check_bound(closing, &state(), self.left),
        }
    }
}

impl Rules {
    fn check_bound(&self, step: &Step, state: &State, left: usize) -> Result<(), String> {
        let loads: Vec<&Number> = state.iter().map(Rc::as_ref).collect();
        let (rule, bound) = match step {
            Step::Level(stages) => ("level", self.levels.bound(&loads, left, stages)?),
            Step::Count(step) => (
                "count",
                count::bound(step, &self.numbers, loads.len(), &self.levels)?,
            ),
            Step::Price => match (&self.prices, &self.payments) {
                (Some(prices), _) => ("price", prices.bound(&loads)),
                (_, Some(payments)) => ("price", payments.bound(&loads, left)),
                _ => return Err("the price rule is used without prices".to_owned()),
            },
            _ => {
                let alone = Number::from_rational(&self.factors[..left].iter().sum());
                ("sum", loads.iter().fold(alone, |sum, load| &sum + load))
            }
        };
        if bound < self.bound {
            return Err(format!("the {rule} rule proves less than the lower bound"));
        }
        Ok(())
    }
}

/// The open state that a step names, if it can stand for one of this many machines.
fn named(open: Option<&State>, machines: usize) -> Result<&State, &'static str> {
    match open {
        None => Err(NO_SUCH_STATE),
        Some(open) if open.len() != machines || !open.is_sorted() => {
            Err("the open state is not one ascending load for each machine")
        }
        Some(open) => Ok(open),
    }
}

fn check_dominance(open: Option<&State>, state: &State) -> Result<(), String> {
    if !dominates(named(open, state.len())?, state) {
        return Err("the open state does not dominate this one".to_owned());
    }
    Ok(())
}

fn check_mixture(low: Option<&State>, high: Option<&State>, state: &State) -> Result<(), String> {
    let (low, high) = (named(low, state.len())?, named(high, state.len())?);
    let (past, short) = (state[0].minus(&low[0]), high[0].minus(&state[0]));
    let (past, short) = past
        .zip(short)
        .filter(|_| low[0] < high[0])
        .ok_or("the least load is not between those of the two open states")?;
    // Both sides are multiplied by the distance between the two least loads.
    let width = &past + &short;
    let [mut lows, mut highs, mut own] = [0; 3].map(Number::whole);
    for ((low, high), load) in low.iter().zip(high).zip(state) {
        (lows, highs, own) = (&lows + low, &highs + high, &own + load);
        if &(&lows * &short) + &(&highs * &past) > &own * &width {
            return Err("the mixture of the two open states does not dominate this one".to_owned());
        }
    }
    Ok(())
}
