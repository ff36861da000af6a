//! One pass over all layers, keeping only so many states in each.

use std::sync::atomic::Ordering;

use super::expansion::{Expansion, Scratch};
use super::fate::{self, Fate};
use super::layer::{Choice, Layer, Move, trace_back};
use super::load::Load;
use super::rules::Rules;
use super::{load, parallel, steps};
use crate::budget::StopReason;
use crate::model::Rational;
use crate::solver::float::Float;
use crate::solver::transcript::Transcript;

/// What the progress report calls a layer.
pub(in crate::solver) const LABEL: &str = "jobs placed in this pass";
/// Memory is checked after about this many children.
const CHILDREN_PER_CHECK: usize = 1 << 15;

pub(super) struct Pass {
    /// The least bound of any state that was not followed further, so a bound on every schedule.
    pub bound: Rational,
    /// The machine of each rank in the best schedule reached.
    pub vector: Option<Vec<usize>>,
}

/// The children of a layer that no bound rules out.
#[derive(Default)]
struct Children {
    choices: Vec<Choice>,
    bounds: Vec<Float>,
    /// The least bound among those ruled out.
    least_closed: Option<Float>,
    /// The stages of their level bounds.
    stages: usize,
}

pub(super) fn run(rules: &Rules, transcript: &mut Transcript) -> Result<Pass, StopReason> {
    let (jobs, budget) = (rules.jobs, rules.budget);
    let mut layer = Layer::single(std::iter::repeat_n(Load::EMPTY, jobs.machines));
    let (mut history, mut closed) = (Vec::new(), None);
    let (mut held, mut stages) = (rules.prices.bytes(), 0);
    for rank in (0..jobs.count()).rev() {
        if rules.is_recalled.load(Ordering::Relaxed) {
            return Err(StopReason::Interrupted);
        }
        let expansion = Expansion::new(rules, &layer, rank)?;
        let children = promising_children(&expansion, rank, held + transcript.bytes())?;
        stages += children.stages + layer.len();
        let width = rules.width(stages, children.stages / layer.len());
        let with_job = |load: &Load| load.prepend(jobs, rank, rules.precision);
        let (mut next, moves) = layer.advance(&children.choices, with_job, budget)?;
        let fates = &fate::fates(rules, &next, &children.bounds, width)?;
        steps::write(transcript, &expansion, &children.choices, fates, &next)?;

        let with = |fate| (0..fates.len()).filter(move |&child| fates[child] == fate);
        let dropped = with(Fate::Dropped).map(|child| children.bounds[child]);
        closed = dropped.chain(children.least_closed).chain(closed).min();
        history.push(
            with(Fate::Kept)
                .map(|child| moves[child])
                .collect::<Box<[Move]>>(),
        );
        next.retain(|child| fates[child] == Fate::Kept);
        held += next.len() * size_of::<Move>();
        layer = next;
        budget.report(LABEL, history.len() as u64, jobs.count() as u64);
        if layer.len() == 0 {
            break;
        }
    }
    let loads = |state| layer.loads_of(layer.state(state));
    let best = (0..layer.len()).min_by(|&a, &b| load::compare_sums(loads(a), loads(b)));
    let reached = best
        .map(|state| load::sum(loads(state)))
        .map(|(numer, denom)| Rational::new(numer, denom));
    let bound = reached
        .into_iter()
        .chain(closed.map(Float::to_rational))
        .min();
    Ok(Pass {
        bound: bound.expect("every path ends in a closed state or in the last layer"),
        vector: best.map(|state| trace_back(jobs.machines, &history, state).0),
    })
}

fn promising_children(
    expansion: &Expansion,
    rank: usize,
    held: usize,
) -> Result<Children, StopReason> {
    let (rules, layer, mut all) = (expansion.rules, expansion.layer, Children::default());
    let held = held + layer.bytes() + layer.loads.len() * Expansion::BYTES_PER_LOAD;
    let load_bytes = layer.bytes_per_load(rules.jobs.exact_factor(rank).0.bits());
    let batch = (CHILDREN_PER_CHECK / layer.machines).max(1);
    for first in (0..layer.len()).step_by(batch) {
        let count = batch.min(layer.len() - first);
        let parts = parallel::gather(count, 2 * layer.machines, rules.budget, |parents, parts| {
            let (mut part, mut scratch) = (Children::default(), Scratch::default());
            for (choice, mut bound) in parents.flat_map(|parent| expansion.children(first + parent))
            {
                if bound < rules.threshold {
                    bound = bound.max(expansion.level_bound(choice, &mut scratch, |_, _| ()));
                }
                if bound < rules.threshold {
                    part.choices.push(choice);
                    part.bounds.push(bound);
                } else if part.least_closed.is_none_or(|least| bound < least) {
                    part.least_closed = Some(bound);
                }
            }
            parts.push(Children {
                stages: scratch.level.stages_done,
                ..part
            });
        })?;
        for part in parts {
            all.stages += part.stages;
            all.choices.extend(part.choices);
            all.bounds.extend(part.bounds);
            all.least_closed = all.least_closed.into_iter().chain(part.least_closed).min();
        }
        let next = layer.bytes_to_advance(all.choices.len(), load_bytes);
        rules.budget.check_memory((held + next) as u64)?;
    }
    Ok(all)
}
