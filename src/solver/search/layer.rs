//! The states that the same jobs lead to.

use std::cmp::Ordering;

use super::load::{self, Load};
use super::parallel;
use crate::budget::{Budget, StopReason};

/// A child: the state `parent`, whose load at position `from` takes the job.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::solver) struct Choice {
    pub parent: u32,
    pub from: u32,
}

/// How a state came from the layer before, and the position at which its new load stands.
#[derive(Clone, Copy)]
pub(in crate::solver) struct Move {
    pub choice: Choice,
    pub to: u32,
}

/// A state is the m loads in ascending order. Far fewer loads occur than states, so a state holds
/// indices into one sorted list, and comparing indices compares the loads exactly.
pub(in crate::solver) struct Layer {
    pub machines: usize,
    /// Strictly ascending.
    pub loads: Vec<Load>,
    /// The states one after another.
    pub indices: Vec<u32>,
}

impl Layer {
    /// One state, with these ascending loads.
    pub fn single(state: impl Iterator<Item = Load>) -> Self {
        let mut loads = Vec::new();
        let indices: Vec<u32> = state.map(|load| push_distinct(&mut loads, load)).collect();
        Self {
            machines: indices.len(),
            loads,
            indices,
        }
    }

    pub fn len(&self) -> usize {
        self.indices.len() / self.machines
    }

    pub fn state(&self, state: usize) -> &[u32] {
        &self.indices[state * self.machines..][..self.machines]
    }

    pub fn loads_of<'a>(&'a self, indices: &'a [u32]) -> impl Iterator<Item = &'a Load> + Clone {
        indices.iter().map(|&index| &self.loads[index as usize])
    }

    pub fn bytes(&self) -> usize {
        self.loads.iter().map(Load::bytes).sum::<usize>() + size_of_val(&self.indices[..])
    }

    /// What a load of the next layer takes, with a job of so many bits in it.
    pub fn bytes_per_load(&self, job_bits: u64) -> usize {
        let longest = self.loads.iter().map(Load::bytes).max().unwrap_or(0);
        longest
            + if longest > size_of::<Load>() {
                job_bits as usize / 4
            } else {
                0
            }
    }

    /// What it takes to make a layer of this many children and to settle their fates.
    pub fn bytes_to_advance(&self, children: usize, bytes_per_load: usize) -> usize {
        let loads = (2 * self.loads.len()).min(children * self.machines);
        loads * (bytes_per_load + 2 * size_of::<(Load, usize)>())
            + children * (4 * self.machines + 64)
    }

    /// The states that `choices` lead to, in their order. `with_job` never lowers a load.
    pub fn advance(
        &self,
        choices: &[Choice],
        with_job: impl Fn(&Load) -> Load + Sync,
        budget: &Budget,
    ) -> Result<(Self, Vec<Move>), StopReason> {
        // Slot 2i is the load i as it is, slot 2i + 1 is that load with the job.
        let slots = |choice: Choice| {
            let state = self.state(choice.parent as usize).iter().zip(0..);
            state.map(move |(&index, position)| {
                2 * index as usize + usize::from(position == choice.from)
            })
        };
        let mut used = vec![false; 2 * self.loads.len()];
        choices
            .iter()
            .flat_map(|&choice| slots(choice))
            .for_each(|slot| used[slot] = true);
        // Two ascending runs, which the sort only has to merge.
        let in_use = |first| (first..used.len()).step_by(2).filter(|&slot| used[slot]);
        let in_use: Vec<usize> = in_use(0).chain(in_use(1)).collect();
        let mut all = parallel::gather(in_use.len(), 4, budget, |places, all| {
            all.extend(
                in_use[places]
                    .iter()
                    .map(|&slot| match &self.loads[slot / 2] {
                        load if slot % 2 == 0 => (load.clone(), slot),
                        load => (with_job(load), slot),
                    }),
            )
        })?;
        all.sort_by(|(left, _), (right, _)| left.compare(right));

        let (mut loads, mut index_of) =
            (Vec::<Load>::with_capacity(all.len()), vec![0; used.len()]);
        for (load, slot) in all {
            index_of[slot] = push_distinct(&mut loads, load);
        }
        let mut indices = Vec::with_capacity(choices.len() * self.machines);
        let place = |&choice: &Choice| {
            let start = indices.len();
            indices.extend(slots(choice).map(|slot| index_of[slot]));
            let (state, from) = (&mut indices[start..], choice.from as usize);
            Move {
                choice,
                to: replace_sorted(state, from, state[from]) as u32,
            }
        };
        let moves = choices.iter().map(place).collect();
        Ok((
            Self {
                machines: self.machines,
                loads,
                indices,
            },
            moves,
        ))
    }

    /// For each state, another that is no dearer to finish, if one is found.
    ///
    /// Each state is tried against the last one kept before it in lexicographic order. For m = 2
    /// that finds every dominated state, and for any m it leaves one state for each choice of the
    /// first m − 1 loads, which is what bounds the size of a layer.
    pub fn dominators(&self, budget: &Budget) -> Result<Vec<Option<u32>>, StopReason> {
        let (mut dominators, mut kept) = (vec![None; self.len()], None);
        for (done, state) in self.lexicographic_order().into_iter().enumerate() {
            budget.check_at(done)?;
            match kept {
                Some(kept) if self.dominates(kept as usize, state as usize) => {
                    dominators[state as usize] = Some(kept);
                }
                _ => kept = Some(state),
            }
        }
        Ok(dominators)
    }

    pub fn lexicographic_order(&self) -> Vec<u32> {
        // Keys that hold the first loads spare most comparisons a trip to memory.
        let width = self.loads.len().max(1).ilog2() + 1;
        let key = |state: usize| {
            let first = self.state(state).iter().take((96 / width) as usize);
            first.fold(0, |key, &index| key << width | u128::from(index)) << 32 | state as u128
        };
        let mut keys: Vec<u128> = (0..self.len()).map(key).collect();
        parallel::sort(&mut keys);
        for tied in keys.chunk_by_mut(|left, right| left >> 32 == right >> 32) {
            tied.sort_by_key(|&key| self.state(key as u32 as usize));
        }
        keys.into_iter().map(|key| key as u32).collect()
    }

    /// Whether no prefix sum of the state `better` exceeds that of `worse`.
    fn dominates(&self, better: usize, worse: usize) -> bool {
        let (better, worse) = (self.state(better), self.state(worse));
        let same = better
            .iter()
            .zip(worse)
            .take_while(|(own, other)| own == other)
            .count();
        // Only a larger load can turn a prefix sum from smaller to larger.
        (same..self.machines)
            .rev()
            .filter(|&last| better[last] > worse[last])
            .all(|last| {
                let prefix = |state| self.loads_of(state);
                load::compare_sums(prefix(&better[same..=last]), prefix(&worse[same..=last]))
                    != Ordering::Greater
            })
    }

    pub fn retain(&mut self, keep: impl Fn(usize) -> bool) {
        let states = self.indices.chunks(self.machines).enumerate();
        self.indices = states
            .filter(|&(state, _)| keep(state))
            .flat_map(|(_, indices)| indices)
            .copied()
            .collect();
    }
}

/// Adds `load` to the ascending `loads` unless it equals the last, and returns its index.
fn push_distinct(loads: &mut Vec<Load>, load: Load) -> u32 {
    if loads.last().is_none_or(|last| last.compare(&load).is_ne()) {
        loads.push(load);
    }
    loads.len() as u32 - 1
}

/// Follows the moves back from a state of the last layer, whose positions name the machines.
/// Returns the machine of each move, the last move first, and those at the positions of the first state.
pub(in crate::solver) fn trace_back(
    machines: usize,
    history: &[Box<[Move]>],
    mut state: usize,
) -> (Vec<usize>, Vec<usize>) {
    let mut machines: Vec<usize> = (0..machines).collect();
    let mut vector = Vec::with_capacity(history.len());
    for moves in history.iter().rev() {
        let Move { choice, to } = moves[state];
        let machine = machines.remove(to as usize);
        machines.insert(choice.from as usize, machine);
        vector.push(machine);
        state = choice.parent as usize;
    }
    (vector, machines)
}

/// Puts `value` in place of the smaller item at `from`, and returns where it belongs in order.
pub(super) fn replace_sorted<T: Ord + Copy>(items: &mut [T], from: usize, value: T) -> usize {
    let mut to = from;
    while items.get(to + 1).is_some_and(|&next| next < value) {
        items[to] = items[to + 1];
        to += 1;
    }
    items[to] = value;
    to
}
