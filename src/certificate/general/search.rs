//! The search rule and its steps.

use super::format::{Search, Step, Table};
use super::goal::{Problem, falls_short};
use super::line::Task;
use super::prices::{self, Aim, Prices};
use super::states::{Placement, Scale, State};
use super::sums::Sums;
use crate::certificate::Rejection;
use crate::certificate::layers::{self, Layers, NO_SUCH_STATE};
use crate::certificate::number::{Number, Side};
use crate::model::Rational;

struct Rules<'a> {
    goal: &'a Number,
    tasks: &'a [Task<'a>],
    load_weight: &'a Number,
    /// For each layer that uses them.
    gains: Vec<Option<Prices>>,
    fits: Vec<Option<Prices>>,
    sums: Sums<'a>,
    depth: usize,
    scale: Scale,
    /// Of the job that leads to the current layer.
    placement: Placement,
}

pub(super) fn check(problem: &Problem, search: &Search) -> Result<(), Rejection> {
    let (starts, load_weight) = ends(problem, search.backward)
        .map_err(|cause| Rejection::new("search, backward", cause))?;
    let load_weight = &Number::from_rational(load_weight);
    let tasks = &Task::all(&problem.jobs, search.backward);
    let layers_with = |step| -> Vec<bool> {
        let layers = search.layers.iter().take(tasks.len() + 1);
        layers.map(|steps| steps.contains(&step)).collect()
    };
    let fill = |table: &Option<Table>, aim: Option<Aim>, step| match (table, aim) {
        (None, _) => Ok(Vec::new()),
        (Some(_), None) => Err("it is for the makespan only".to_owned()),
        (Some(table), Some(aim)) => prices::by_layer(table, tasks, aim, &layers_with(step)),
    };
    let (root, scale) = State::first(&starts);
    let mut rules = Rules {
        goal: &problem.goal,
        tasks,
        load_weight,
        gains: fill(&search.price, Some(Aim::Gain(load_weight)), Step::Price)
            .map_err(|cause| Rejection::new("search, price", cause))?,
        fits: fill(
            &search.fit,
            problem.deadline.as_ref().map(Aim::Fit),
            Step::Fit,
        )
        .map_err(|cause| Rejection::new("search, fit", cause))?,
        sums: Sums::new(problem, tasks, load_weight, &layers_with(Step::Sum)),
        depth: 0,
        scale,
        placement: Placement::default(),
    };
    layers::check(&mut rules, root, tasks.len(), &search.layers)
}

/// The start times and u, of the mirrored problem if `backward`.
fn ends<'a>(
    problem: &'a Problem,
    backward: bool,
) -> Result<(Vec<&'a Rational>, &'a Rational), &'static str> {
    let starts = &problem.starts;
    match backward {
        false => Ok((starts.clone(), &problem.load_weight)),
        true if problem.deadline.is_some() => Err("it is not for the makespan"),
        true if starts.first() != starts.last() => Err("it needs one common start time"),
        true => Ok((vec![&problem.load_weight; starts.len()], starts[0])),
    }
}

impl Layers for Rules<'_> {
    type State = State;
    type Step = Step;

    fn take_next_job(&mut self, open: &mut [State]) {
        self.placement = self.scale.make_room(&self.tasks[self.depth], open);
        self.sums.drop_first_job();
        for layers in [&mut self.gains, &mut self.fits] {
            if let Some(finished) = layers.get_mut(self.depth) {
                *finished = None;
            }
        }
        self.depth += 1;
    }

    fn choices(&self, state: &State) -> impl Iterator<Item = usize> + Clone {
        let clocks = &state.clocks;
        (0..clocks.len()).filter(|&at| at == 0 || clocks[at] != clocks[at - 1])
    }

    fn child(&self, state: &State, at: usize) -> State {
        self.placement.child(state, at)
    }

    fn opened(step: &Step, state: impl FnOnce() -> State) -> Option<State> {
        (*step == Step::Branch).then(state)
    }

    fn check_step(
        &self,
        step: &Step,
        state: impl FnOnce() -> State,
        _: Option<&State>,
        open: &[State],
    ) -> Result<(), String> {
        let (closes, name) = match *step {
            Step::Branch => return Ok(()),
            Step::Covered(other) => return check_cover(open.get(other), &state()),
            Step::Sum => (self.closes_by_sum(&state()), "sum step"),
            Step::Price => {
                let prices = self.prices(&self.gains, "price")?;
                (self.closes_by_price(&state(), prices), "price step")
            }
            Step::Fit => {
                let prices = self.prices(&self.fits, "fit")?;
                (
                    prices.total > prices.most(&state(), &self.scale),
                    "fit step",
                )
            }
        };
        if !closes {
            return Err(falls_short(name));
        }
        Ok(())
    }
}

impl Rules<'_> {
    /// h + u·Σ f_i.
    fn paid(&self, state: &State) -> Number {
        let load = self.load_weight * &Number::from(&state.load);
        self.scale.undo(&(&Number::from(&state.charged) + &load))
    }

    fn closes_by_sum(&self, state: &State) -> bool {
        let clock = |at: usize| self.scale.undo(&Number::from(&*state.clocks[at]));
        let (first, last) = (clock(0), clock(state.clocks.len() - 1));
        self.sums.is_late(&first, &last) || self.sums.reaches_goal(&self.paid(state), &first)
    }

    fn closes_by_price(&self, state: &State, prices: &Prices) -> bool {
        let most = prices.most(state, &self.scale);
        self.paid(state).plus(&prices.total, Side::Down) >= self.goal.plus(&most, Side::Up)
    }

    fn prices<'a>(&self, layers: &'a [Option<Prices>], name: &str) -> Result<&'a Prices, String> {
        let prices = layers.get(self.depth).and_then(Option::as_ref);
        prices.ok_or_else(|| format!("the {name} step is used without its table"))
    }
}

fn check_cover(open: Option<&State>, state: &State) -> Result<(), String> {
    if !open.ok_or(NO_SUCH_STATE)?.covers(state) {
        return Err("the open state does not cover this one".to_owned());
    }
    Ok(())
}
