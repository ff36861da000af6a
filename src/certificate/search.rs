//! Replays the layers of a certificate: every state must be closed by a rule, or lead to such states.

use std::rc::Rc;

use super::Rejection;
use super::format::{Contents, Step};
use super::level::Levels;
use super::number::Number;
use super::price::Prices;
use crate::model::Rational;

/// Ascending loads. A child shares all but one with its parent.
type State = Vec<Rc<Number>>;

struct Rules {
    /// Ascending.
    factors: Vec<Rational>,
    bound: Number,
    levels: Levels,
    prices: Option<Prices>,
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
    let prices = Prices::new(&numbers, &contents.prices, &contents.samples);
    let rules = Rules {
        bound: &Number::from_rational(&contents.lower_bound) / &Number::from_rational(&contents.t0),
        levels: levels.map_err(|cause| Rejection::new("roots", cause))?,
        prices: prices.map_err(|cause| Rejection::new("prices", cause))?,
        factors,
    };

    let empty = Rc::new(Number::whole(0));
    let root: State = vec![empty; contents.machines];
    let mut layers = contents.layers.iter().map(Vec::as_slice);
    let mut open = rules.check_layer(0, [root].into_iter(), layers.next().unwrap_or_default())?;
    for (depth, rank) in (1..).zip((0..numbers.len()).rev()) {
        if open.is_empty() {
            break;
        }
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
                closing => self.check_bound(closing, &state, left),
            };
            result
                .map_err(|cause| Rejection::new(format!("layer {depth}, step {index}"), cause))?;
        }
        Ok(open)
    }

    fn check_bound(&self, step: &Step, state: &State, left: usize) -> Result<(), String> {
        let loads: Vec<&Number> = state.iter().map(Rc::as_ref).collect();
        let (rule, bound) = match (step, &self.prices) {
            (Step::Level(stages), _) => ("level", self.levels.bound(&loads, left, stages)?),
            (Step::Price, Some(prices)) => ("price", prices.bound(&loads, left)),
            (Step::Price, None) => return Err("the price rule is used without prices".to_owned()),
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

fn check_dominance(open: Option<&State>, state: &State) -> Result<(), String> {
    let cause = match open {
        None => "it names an open state that does not exist",
        Some(open) if open.len() != state.len() || !open.is_sorted() => {
            "the open state is not one ascending load for each machine"
        }
        Some(open) if !dominates(open, state) => "the open state does not dominate this one",
        Some(_) => return Ok(()),
    };
    Err(cause.to_owned())
}
