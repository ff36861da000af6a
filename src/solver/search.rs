//! One pass of the search: largest job first, layer by layer, keeping at most `width` states.

use super::expansion::{Choice, Expansion};
use super::float::Float;
use super::hull;
use super::jobs::Jobs;
use super::layer::{Layer, Move};
use super::level::Levels;
use super::load::{self, Precision};
use super::price::PriceBound;
use super::transcript::Transcript;
use crate::budget::{Budget, StopReason};
use crate::model::Rational;

pub(super) struct Search<'a> {
    pub jobs: &'a Jobs<'a>,
    pub levels: &'a Levels,
    pub prices: &'a PriceBound,
    pub precision: Precision,
    /// A state whose bound reaches this cannot beat the incumbent by more than ε allows.
    pub threshold: Float,
    pub width: usize,
    pub uses_hull: bool,
    pub budget: &'a Budget,
    /// What the progress report calls a layer.
    pub label: &'a str,
}

pub(super) struct Pass {
    /// The least bound of any state that was not followed further, so a bound on every schedule.
    pub bound: Rational,
    /// The machine of each rank in the best schedule reached.
    pub vector: Option<Vec<usize>>,
}

/// The children of a layer that no bound rules out.
pub(super) struct Children {
    pub choices: Vec<Choice>,
    bounds: Vec<Float>,
    /// The least bound among those ruled out.
    least_closed: Option<Float>,
}

/// What becomes of a child that no bound rules out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fate {
    Kept,
    /// This other child, which is kept, is no dearer to finish.
    Dominated(u32),
    /// One of two other children is no dearer to finish.
    AboveHull,
    /// There is no room, so the child's own bound limits what the pass proves.
    Dropped,
}

impl Search<'_> {
    pub fn run(&self, transcript: &mut Transcript) -> Result<Pass, StopReason> {
        let mut layer = Layer::root(self.jobs.machines);
        let (mut history, mut closed) = (Vec::new(), None);
        let mut held = self.prices.bytes();
        for rank in (0..self.jobs.count()).rev() {
            let mut expansion = Expansion::new(self, &layer, rank)?;
            let children =
                self.promising_children(&layer, &mut expansion, rank, held + transcript.bytes())?;
            let (mut next, moves) = layer.advance(
                &children.choices,
                self.jobs,
                rank,
                self.precision,
                self.budget,
            )?;
            let fates = self.fates(&next, &children.bounds, &next.dominators(self.budget)?);
            transcript.add_layer(self, &mut expansion, &children.choices, &fates, &next)?;

            let fates = &fates;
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
            self.budget
                .report(self.label, history.len() as u64, self.jobs.count() as u64);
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
            vector: best.map(|state| self.vector(&history, state)),
        })
    }

    fn promising_children(
        &self,
        layer: &Layer,
        expansion: &mut Expansion,
        rank: usize,
        held: usize,
    ) -> Result<Children, StopReason> {
        let mut children = Children {
            choices: Vec::new(),
            bounds: Vec::new(),
            least_closed: None,
        };
        let held = held + layer.bytes() + layer.loads.len() * Expansion::BYTES_PER_LOAD;
        let (mut priced, parents_per_check) = (Vec::new(), (256 / layer.machines).max(1));
        let load_bytes = layer.bytes_per_load(self.jobs, rank);
        for parent in 0..layer.len() {
            if parent % parents_per_check == 0 {
                let next = layer.bytes_to_advance(children.choices.len(), load_bytes);
                self.budget.check_memory((held + next) as u64)?;
            }
            expansion.children(parent, &mut priced);
            for &(choice, mut bound) in &priced {
                if bound < self.threshold {
                    bound = bound.max(expansion.level_bound(choice, |_, _| ()));
                }
                if bound < self.threshold {
                    children.choices.push(choice);
                    children.bounds.push(bound);
                } else if children.least_closed.is_none_or(|least| bound < least) {
                    children.least_closed = Some(bound);
                }
            }
        }
        Ok(children)
    }

    /// Keeps, of the children that none dominates, the `width` with the least bounds.
    fn fates(&self, next: &Layer, bounds: &[Float], dominators: &[Option<u32>]) -> Vec<Fate> {
        let mut free: Vec<u32> = (0..)
            .zip(dominators)
            .filter(|(_, by)| by.is_none())
            .map(|(child, _)| child)
            .collect();
        let mut fates = vec![Fate::Dropped; bounds.len()];
        if self.uses_hull {
            for child in hull::above_hull(next, &free) {
                fates[child as usize] = Fate::AboveHull;
            }
            free.retain(|&child| fates[child as usize] != Fate::AboveHull);
        }
        if free.len() > self.width {
            free.select_nth_unstable_by_key(self.width, |&child| (bounds[child as usize], child));
            free.truncate(self.width);
        }
        free.iter()
            .for_each(|&child| fates[child as usize] = Fate::Kept);
        for (child, dominator) in dominators.iter().enumerate() {
            match dominator.map(|other| (other, fates[other as usize])) {
                Some((other, Fate::Kept)) => fates[child] = Fate::Dominated(other),
                Some((_, Fate::AboveHull)) => fates[child] = Fate::AboveHull,
                _ => {}
            }
        }
        fates
    }

    /// Follows the moves back from a state of the last layer.
    fn vector(&self, history: &[Box<[Move]>], mut state: usize) -> Vec<usize> {
        let mut machines: Vec<usize> = (0..self.jobs.machines).collect();
        let mut vector = Vec::with_capacity(history.len());
        for moves in history.iter().rev() {
            let Move { choice, to } = moves[state];
            let machine = machines.remove(to as usize);
            machines.insert(choice.from as usize, machine);
            vector.push(machine);
            state = choice.parent as usize;
        }
        vector
    }
}
