//! The search that places the links in order, layer by layer, keeping only so many states in each.

mod rules;
mod states;

use super::chain::Chain;
use super::gains::Gains;
use crate::budget::{Budget, StopReason};
use crate::certificate::MAX_BYTES;
use crate::certificate::general::format::Step;
use crate::model::Rational;
use crate::solver::float::Float;
use crate::solver::price::Table;
use crate::solver::search::{LABEL, Move, trace_back};
use rules::{ExactSum, Rules};
use states::{Child, States};

/// The least that a step takes in a certificate.
const STEP_BYTES: usize = 6;

pub(super) struct Pass {
    /// A bound on every schedule, if the pass gives one.
    pub bound: Option<Rational>,
    /// The machine of each rank in the best schedule reached.
    pub vector: Option<Vec<usize>>,
    /// `None` if no proof is wanted, or it has grown too large.
    pub layers: Option<Vec<Vec<Step>>>,
}

/// What the sum step proves at once.
pub(super) fn first_bound(chain: &Chain) -> Rational {
    let machines = if chain.is_makespan() {
        1
    } else {
        chain.starts.len()
    };
    let starts: Vec<Rational> = (0..machines)
        .map(|machine| chain.exact_start(machine))
        .collect();
    ExactSum::new(chain, 0).bound(&Rational::zero(), &starts)
}

/// Looks for schedules with a value below `threshold`.
pub(super) fn run(
    chain: &Chain,
    gains: &Gains,
    threshold: &Rational,
    width: usize,
    certifying: bool,
    budget: &Budget,
) -> Result<Pass, StopReason> {
    let (rules, machines) = (Rules::new(chain, gains, threshold), gains.machines);
    let (mut states, mut history) = (States::root(chain, machines), Vec::<Box<[Move]>>::new());
    let (mut layers, mut steps) = (certifying.then(|| vec![vec![Step::Branch]]), 0);
    let (mut least, mut is_tied) = (None::<Float>, false);
    let mut held = gains.samples() * Table::BYTES_PER_SAMPLE;
    for rank in 0..chain.links.len() {
        let kept_bytes =
            held + states.bytes() + layers.as_ref().map_or(0, |_| steps * size_of::<Step>());
        let children_bytes = states.len() * machines * size_of::<Child>();
        budget.check_memory((kept_bytes + 2 * children_bytes) as u64)?;
        let mut children = states.children(&rules, rank, budget)?;
        let (mut open, closed): (Vec<&mut Child>, _) = children
            .iter_mut()
            .partition(|child| child.bound < rules.ceiling);
        least = closed.iter().map(|child| child.bound).chain(least).min();

        let link = chain.exact_link(rank);
        let load_bytes = states
            .layer
            .bytes_per_load(link.rate.bits() + link.base.bits() + link.weight.bits());
        let next_bytes =
            states.layer.bytes_to_advance(open.len(), load_bytes) + open.len() * load_bytes;
        budget.check_memory((kept_bytes + children_bytes + next_bytes) as u64)?;
        let choices: Vec<_> = open.iter().map(|child| child.choice).collect();
        let (mut next, moves) = states.advance(&choices, &link, budget)?;

        let (exact, mut tied) = (ExactSum::new(chain, rank + 1), vec![false; open.len()]);
        for (state, child) in open
            .iter_mut()
            .enumerate()
            .filter(|(_, child)| child.may_be_tied)
        {
            budget.check_at(state)?;
            let (paid, clocks) = next.exact(state);
            if exact.bound(&paid, &clocks) >= *threshold {
                (child.step, tied[state], is_tied) = (Step::Sum, true, true);
            }
        }
        let is_last = rank + 1 == chain.links.len();
        let covers = if is_last {
            vec![None; open.len()]
        } else {
            next.covers(|state| !tied[state])
        };
        let mut kept: Vec<usize> = (0..open.len())
            .filter(|&state| !tied[state] && covers[state].is_none())
            .collect();
        if kept.len() > width {
            kept.select_nth_unstable_by_key(width, |&state| (open[state].bound, state));
            kept.truncate(width);
            kept.sort_unstable();
        }
        for (state, child) in open
            .iter_mut()
            .enumerate()
            .filter(|&(state, _)| !tied[state])
        {
            match kept.binary_search(&covers[state].map_or(state, |cover| cover as usize)) {
                Ok(place) if covers[state].is_some() => child.step = Step::Covered(place),
                Ok(_) => child.step = if is_last { Step::Sum } else { Step::Branch },
                Err(_) => least = least.into_iter().chain([child.bound]).min(),
            }
        }
        steps += children.len();
        layers.take_if(|_| steps * STEP_BYTES > MAX_BYTES);
        layers
            .iter_mut()
            .for_each(|layers| layers.push(children.iter().map(|child| child.step).collect()));
        history.push(kept.iter().map(|&state| moves[state]).collect());
        next.retain(|state| kept.binary_search(&state).is_ok());
        (held, states) = (held + kept.len() * size_of::<Move>(), next);
        budget.report(LABEL, history.len() as u64, chain.links.len() as u64);
        if kept.is_empty() {
            break;
        }
    }
    let exact = ExactSum::new(chain, chain.links.len());
    let valued = (0..states.len()).map(|state| {
        let (paid, clocks) = states.exact(state);
        budget
            .check_at(state)
            .map(|()| (exact.bound(&paid, &clocks), state))
    });
    let best = valued.collect::<Result<Vec<_>, _>>()?.into_iter().min();
    let vector = best
        .as_ref()
        .map(|&(_, state)| vector(machines, &history, state));
    // A makespan's states are closed or not; those that were dropped have no bound.
    let is_open = chain.is_makespan() && least.is_some_and(|least| least < rules.ceiling);
    let reached = (is_tied || chain.is_makespan()).then(|| threshold.clone());
    let bounds = best
        .map(|(value, _)| value)
        .into_iter()
        .chain(reached)
        .chain(least.map(Float::to_rational));
    Ok(Pass {
        bound: bounds.min().filter(|_| !is_open),
        vector,
        layers,
    })
}

fn vector(machines: usize, history: &[Box<[Move]>], state: usize) -> Vec<usize> {
    let (vector, at_start) = trace_back(machines, history, state);
    let mut machine_of = vec![0; machines];
    (0..machines).for_each(|machine| machine_of[at_start[machine]] = machine);
    vector
        .into_iter()
        .rev()
        .map(|label| machine_of[label])
        .collect()
}
