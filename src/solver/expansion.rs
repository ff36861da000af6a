//! The children of one layer, and their bounds.

use super::float::Float;
use super::layer::{Layer, replace_sorted};
use super::level::Scratch;
use super::search::Search;
use crate::budget::StopReason;

/// A child: the state `parent`, whose load at position `from` takes the job.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Choice {
    pub parent: u32,
    pub from: u32,
}

pub(super) struct Expansion<'a> {
    search: &'a Search<'a>,
    layer: &'a Layer,
    /// The job to place, and so the number of jobs that remain after it.
    rank: usize,
    /// Each load of the layer with the job in front.
    taken: Vec<Float>,
    /// What a machine of each load pays under the price bound if it skips the job, and if it takes it.
    payments: Vec<[Float; 2]>,
    loads: Vec<Float>,
    scratch: Scratch,
}

impl<'a> Expansion<'a> {
    pub const BYTES_PER_LOAD: usize = 3 * size_of::<Float>();

    pub fn new(search: &'a Search<'a>, layer: &'a Layer, rank: usize) -> Result<Self, StopReason> {
        let count = layer.loads.len();
        let (mut taken, mut payments) = (Vec::with_capacity(count), Vec::with_capacity(count));
        for load in &layer.loads {
            search.budget.check_at(taken.len())?;
            let with_job = search.jobs.prepend(rank, load.low);
            taken.push(with_job);
            payments.push([load.low, with_job].map(|load| search.prices.payment(rank, load)));
        }
        Ok(Self {
            search,
            layer,
            rank,
            taken,
            payments,
            loads: Vec::new(),
            scratch: Scratch::default(),
        })
    }

    pub fn parents(&self) -> usize {
        self.layer.len()
    }

    /// Whether the children are whole schedules.
    pub fn is_last(&self) -> bool {
        self.rank == 0
    }

    /// The children of `parent` in the order that certificates prescribe, with their price bounds.
    pub fn children(&self, parent: usize, into: &mut Vec<(Choice, Float)>) {
        let state = self.layer.state(parent);
        let skipping: Float = state
            .iter()
            .map(|&index| self.payments[index as usize][0])
            .sum();
        let candidates = if self.search.jobs.all_alike(self.rank) {
            1
        } else {
            state.len()
        };
        let distinct = (0..candidates).filter(|&from| from == 0 || state[from] != state[from - 1]);
        into.clear();
        into.extend(distinct.map(|from| {
            let [skip, take] = self.payments[state[from] as usize];
            let choice = Choice {
                parent: parent as u32,
                from: from as u32,
            };
            (
                choice,
                self.search.prices.bound(self.rank, skipping - skip + take),
            )
        }));
    }

    /// The level bound of a child; `record` is as in [`super::level::Levels::bound`].
    pub fn level_bound(&mut self, choice: Choice, record: impl FnMut(Float, &[Float])) -> Float {
        let (state, from) = (
            self.layer.state(choice.parent as usize),
            choice.from as usize,
        );
        self.loads.clear();
        self.loads
            .extend(self.layer.loads_of(state).map(|load| load.low));
        replace_sorted(&mut self.loads, from, self.taken[state[from] as usize]);
        self.search
            .levels
            .bound(&self.loads, self.rank, &mut self.scratch, record)
    }
}
