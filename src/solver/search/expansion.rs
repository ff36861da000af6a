//! The children of one layer, and their bounds.

use super::layer::{Choice, Layer, replace_sorted};
use super::parallel;
use super::rules::Rules;
use crate::budget::StopReason;
use crate::solver::float::Float;
use crate::solver::level;

pub(super) struct Expansion<'a> {
    pub rules: &'a Rules<'a>,
    pub layer: &'a Layer,
    /// The job to place, and so the number of jobs that remain after it.
    rank: usize,
    /// For each load of the layer.
    prospects: Vec<Prospect>,
}

struct Prospect {
    /// The load with the job in front.
    taken: Float,
    /// What the machine can gain under the price bound if it skips the job, and if it takes it.
    gains: [Float; 2],
}

/// Buffers that one child's level bound leaves for the next.
#[derive(Default)]
pub(super) struct Scratch {
    loads: Vec<Float>,
    pub level: level::Scratch,
}

impl<'a> Expansion<'a> {
    pub const BYTES_PER_LOAD: usize = 2 * size_of::<Prospect>();

    pub fn new(rules: &'a Rules<'a>, layer: &'a Layer, rank: usize) -> Result<Self, StopReason> {
        let prospects =
            parallel::gather(layer.loads.len(), 2, rules.budget, |loads, prospects| {
                prospects.extend(layer.loads[loads].iter().map(|load| {
                    let taken = rules.jobs.prepend(rank, load.low);
                    let gains = [load.low, taken].map(|load| rules.prices.gain(rank, load));
                    Prospect { taken, gains }
                }))
            })?;
        Ok(Self {
            rules,
            layer,
            rank,
            prospects,
        })
    }

    /// Whether the children are whole schedules.
    pub fn is_last(&self) -> bool {
        self.rank == 0
    }

    /// The children of `parent` in the order that certificates prescribe, with their price bounds.
    pub fn children(&self, parent: usize) -> impl Iterator<Item = (Choice, Float)> {
        let state = self.layer.state(parent);
        let loads: Float = self.layer.loads_of(state).map(|load| load.low).sum();
        let gains = state
            .iter()
            .map(|&index| self.prospects[index as usize].gains[0]);
        let gains = gains.fold(Float::ZERO, |sum, gain| (sum + gain).up());
        let candidates = if self.rules.jobs.all_alike(self.rank) {
            1
        } else {
            state.len()
        };
        let distinct = (0..candidates).filter(|&from| from == 0 || state[from] != state[from - 1]);
        distinct.map(move |from| {
            let Prospect {
                taken,
                gains: [skip, take],
            } = self.prospects[state[from] as usize];
            let loads = loads - self.layer.loads[state[from] as usize].low + taken;
            let gains = ((gains - skip).up() + take).up();
            let choice = Choice {
                parent: parent as u32,
                from: from as u32,
            };
            (choice, self.rules.prices.bound(self.rank, loads, gains))
        })
    }

    /// The level bound of a child; `record` is as in [`level::Levels::bound`].
    pub fn level_bound(
        &self,
        choice: Choice,
        scratch: &mut Scratch,
        record: impl FnMut(Float, &[Float]),
    ) -> Float {
        let (state, from) = (
            self.layer.state(choice.parent as usize),
            choice.from as usize,
        );
        scratch.loads.clear();
        scratch
            .loads
            .extend(self.layer.loads_of(state).map(|load| load.low));
        replace_sorted(
            &mut scratch.loads,
            from,
            self.prospects[state[from] as usize].taken,
        );
        self.rules
            .levels
            .bound(&scratch.loads, self.rank, &mut scratch.level, record)
    }
}
