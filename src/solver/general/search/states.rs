//! The states that the same links lead to: the machines' clocks, and what the links have paid.

use super::rules::{Rules, Summary};
use crate::budget::{Budget, StopReason};
use crate::certificate::general::format::Step;
use crate::model::Rational;
use crate::solver::float::Float;
use crate::solver::general::chain::{Chain, Link};
use crate::solver::search::{Choice, Layer, Load, Move, gather};

pub(super) struct States {
    pub layer: Layer,
    pub paid: Vec<Load>,
}

/// A child, with the best step that the floats find for it.
pub(super) struct Child {
    pub choice: Choice,
    pub bound: Float,
    pub step: Step,
    pub may_be_tied: bool,
}

impl States {
    pub fn root(chain: &Chain, machines: usize) -> Self {
        let starts = (0..machines).map(|machine| Load::of(&chain.exact_start(machine)));
        Self {
            layer: Layer::single(starts),
            paid: vec![Load::EMPTY],
        }
    }

    pub fn len(&self) -> usize {
        self.paid.len()
    }

    pub fn bytes(&self) -> usize {
        self.layer.bytes() + self.paid.iter().map(Load::bytes).sum::<usize>()
    }

    /// All children, in the order that certificates prescribe.
    pub fn children(
        &self,
        rules: &Rules,
        rank: usize,
        budget: &Budget,
    ) -> Result<Vec<Child>, StopReason> {
        let (link, loads) = (&rules.chain.links[rank], &self.layer.loads);
        let prospects = gather(loads.len(), 2, budget, |places, prospects| {
            prospects.extend(loads[places].iter().map(|load| {
                let end = link.end(load.low);
                (
                    end,
                    [load.low, end].map(|clock| rules.gains.gain(rank + 1, clock)),
                )
            }))
        })?;
        gather(
            self.len(),
            self.layer.machines,
            budget,
            |parents, children| {
                for parent in parents {
                    let state = self.layer.state(parent);
                    let clock = |position: usize| {
                        state.get(position).map(|&index| loads[index as usize].low)
                    };
                    let clocks: Float = self.layer.loads_of(state).map(|load| load.low).sum();
                    let gains = state.iter().fold(Float::ZERO, |sum, &index| {
                        (sum + prospects[index as usize].1[0]).up()
                    });
                    for from in
                        (0..state.len()).filter(|&from| from == 0 || state[from] != state[from - 1])
                    {
                        let (end, [skipped, taken]) = prospects[state[from] as usize];
                        let summary = Summary {
                            paid: self.paid[parent].low + link.weight * end,
                            clocks: clocks - loads[state[from] as usize].low + end,
                            earliest: clock(usize::from(from == 0))
                                .map_or(end, |other| other.min(end)),
                            latest: end,
                            gains: ((gains - skipped).up() + taken).up(),
                        };
                        let (bound, step) = rules.bound(&summary, rank + 1);
                        let may_be_tied =
                            bound < rules.ceiling && rules.may_be_tied(&summary, rank + 1);
                        children.push(Child {
                            choice: Choice {
                                parent: parent as u32,
                                from: from as u32,
                            },
                            bound,
                            step,
                            may_be_tied,
                        });
                    }
                }
            },
        )
    }

    /// The states that `choices` lead to with this link, in their order.
    pub fn advance(
        &self,
        choices: &[Choice],
        link: &Link<Rational>,
        budget: &Budget,
    ) -> Result<(Self, Vec<Move>), StopReason> {
        let factor = &link.rate + Rational::one();
        let base = Load::of(&link.base);
        let (layer, moves) =
            self.layer
                .advance(choices, |clock| base.plus_multiple(&factor, clock), budget)?;
        let paid = gather(moves.len(), 4, budget, |children, paid| {
            paid.extend(children.map(|child| {
                let Move { choice, to } = moves[child];
                let (before, end) = (
                    &self.paid[choice.parent as usize],
                    &layer.loads[layer.state(child)[to as usize] as usize],
                );
                before.plus_multiple(&link.weight, end)
            }))
        })?;
        Ok((Self { layer, paid }, moves))
    }

    pub fn exact(&self, state: usize) -> (Rational, Vec<Rational>) {
        let clocks = self.layer.loads_of(self.layer.state(state));
        (
            self.paid[state].to_rational(),
            clocks.map(Load::to_rational).collect(),
        )
    }

    /// For each state that `is_open`, another that has paid no more and has no later clock, if one is found.
    pub fn covers(&self, is_open: impl Fn(usize) -> bool) -> Vec<Option<u32>> {
        let (mut covers, mut kept) = (vec![None; self.len()], None);
        let clocks = |state: u32| self.layer.state(state as usize);
        let by_paid = |left: &u32, right: &u32| {
            self.paid[*left as usize].compare(&self.paid[*right as usize])
        };
        let mut order = self.layer.lexicographic_order();
        order.retain(|&state| is_open(state as usize));
        order
            .chunk_by_mut(|&left, &right| clocks(left) == clocks(right))
            .for_each(|equal| equal.sort_by(by_paid));
        for state in order {
            let is_covered_by = |other: &u32| {
                clocks(*other)
                    .iter()
                    .zip(clocks(state))
                    .all(|(a, b)| a <= b)
                    && by_paid(other, &state).is_le()
            };
            covers[state as usize] = kept.filter(is_covered_by);
            kept = covers[state as usize].or(Some(state));
        }
        covers
    }

    pub fn retain(&mut self, keep: impl Fn(usize) -> bool) {
        self.layer.retain(&keep);
        let mut states = 0..;
        self.paid.retain(|_| states.next().is_some_and(&keep));
    }
}
