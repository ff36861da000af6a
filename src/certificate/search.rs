//! Replays the layers of a certificate: every state must be closed by a rule, or lead to such states.

use std::rc::Rc;

use super::format::{Contents, Step};
use super::job_prices::Payments;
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
        factors,
        numbers,
    };

    let empty = Rc::new(Number::whole(0));
    let root: State = vec![empty; contents.machines];
    let mut layers = contents.layers.iter().map(Vec::as_slice);
    let mut open = rules.check_layer(0, [root].into_iter(), layers.next().unwrap_or_default())?;
    for (depth, rank) in (1..).zip((0..rules.numbers.len()).rev()) {
        if open.is_empty() {
            break;
        }
        if let Some(prices) = &mut rules.prices {
            prices.drop_last_job();
        }
        let numbers = &rules.numbers;
        let alike = numbers[0] == numbers[rank];
        let states = open
            .iter()
            .flat_map(|state| children(state, &numbers[rank], alike));
        open = rules.check_layer(depth, states, layers.next().unwrap_or_default())?;
    }
    if !open.is_empty() {
        return Err(Rejection::new(
            "layers",
            "a state is open when no job is left",
        ));
    }
    match layers.next() {
        Some(_) => Err(Rejection::new(
            "layers",
            "a layer follows one with no open state",
        )),
        None => Ok(()),
    }
}

fn children<'a>(
    state: &'a State,
    factor: &'a Number,
    alike: bool,
) -> impl Iterator<Item = State> + Clone + 'a {
    let choices = 0..if alike { 1 } else { state.len() };
    choices
        .filter(|&at| at == 0 || state[at] != state[at - 1])
        .map(move |at| {
            let mut child = state.clone();
            let load = factor * &(&Number::whole(1) + &child.remove(at));
            child.insert(child.partition_point(|other| **other < load), Rc::new(load));
            child
        })
}

fn dominates(better: &State, worse: &State) -> bool {
    let mut sums = (Number::whole(0), Number::whole(0));
    better.iter().zip(worse).all(|(own, other)| {
        sums = (&sums.0 + own, &sums.1 + other);
        sums.0 <= sums.1
    })
}

impl Rules {
    /// Returns the open states. They come first, because a step may be covered by a later one.
    fn check_layer(
        &self,
        depth: usize,
        states: impl Iterator<Item = State> + Clone,
        steps: &[Step],
    ) -> Result<Vec<State>, Rejection> {
        let (mut open, mut count) = (Vec::new(), 0);
        for state in states.clone().take(steps.len() + 1) {
            match steps.get(count) {
                Some(Step::Branch) => open.push(state),
                Some(Step::Lower(loads)) => {
                    open.push(loads.iter().map(|load| Rc::new(load.into())).collect())
                }
                _ => {}
            }
            count += 1;
        }
        if count != steps.len() {
            let cause = format!("its {} steps are not one for each state", steps.len());
            return Err(Rejection::new(format!("layer {depth}"), cause));
        }
        let mut opened = open.iter();
        for (index, (state, step)) in states.zip(steps).enumerate() {
            let left = self.factors.len() - depth;
            let result = match step {
                Step::Branch | Step::Lower(_) => check_dominance(opened.next(), &state),
                Step::Covered(other) => check_dominance(open.get(*other), &state),
                Step::Between(low, high) => check_mixture(open.get(*low), open.get(*high), &state),
                Step::Count(_) | Step::Sets(_) if depth > 0 => {
                    Err("this rule holds only in layer 0".to_owned())
                }
                Step::Sets(step) => Family::new(&self.numbers, &step.sets).and_then(|family| {
                    let prices = self
                        .prices
                        .as_ref()
                        .ok_or("the set rule is used without runs")?;
                    family.check_complete(prices, state.len(), &self.bound)?;
                    cover::check(&family, &step.tree, state.len(), &self.bound)
                }),
                closing => self.check_bound(closing, &state, left),
            };
            result
                .map_err(|cause| Rejection::new(format!("layer {depth}, step {index}"), cause))?;
        }
        Ok(open)
    }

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
        None => Err("it names an open state that does not exist"),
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
