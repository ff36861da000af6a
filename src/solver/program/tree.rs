//! Branch and bound over a pool of sets, depth first. It can pause and go on.

use rayon::prelude::*;

use super::master::WORK_PER_EFFORT;
use super::pool::Pool;
use super::situation::{Ground, Situation, Step, Verdict};
use crate::budget::{Budget, StopReason};
use crate::certificate::format::{self, Node, Sets};
use crate::solver::float::Float;
use crate::solver::price::PriceBound;
use crate::solver::standing::Standing;
use crate::solver::transcript::{NUMBER_BYTES, Transcript, dyadics};

/// Situations are examined side by side, more at once as the tree grows, at any number of threads.
const NODES_PER_LANE: usize = 64;
const MAX_LANES: usize = 16;
/// The tree is given up if its open situations take more.
const MAX_OPEN_BYTES: usize = 200 << 20;

pub(super) struct Tree {
    ground: Ground,
    /// No schedule in a closed part of the tree costs less than this and than the best one.
    cutoff: Float,
    /// Each with its place in `nodes`. The last is examined first.
    open: Vec<(usize, Situation)>,
    /// The steps of each node and the places of its children, while `transcript` has room.
    nodes: Vec<(Vec<Step>, Vec<usize>)>,
    count: usize,
    transcript: Transcript,
}

impl Tree {
    pub fn new(pool: Pool, prices: &PriceBound, cutoff: Float, standing: &Standing) -> Self {
        let mut transcript = standing.new_transcript();
        transcript.add_prices(prices);
        let (ground, verdict) = Situation::root(pool, prices, standing.jobs.machines, cutoff);
        let mut tree = Self {
            ground,
            cutoff,
            open: Vec::new(),
            nodes: Vec::new(),
            count: 1,
            transcript,
        };
        tree.accept(0, verdict);
        tree
    }

    pub fn is_finished(&self) -> bool {
        self.open.is_empty()
    }

    pub fn bytes(&self) -> usize {
        self.open_bytes() + self.transcript.bytes() + size_of_val(&self.ground.pool.sets[..])
    }

    fn open_bytes(&self) -> usize {
        self.open
            .iter()
            .map(|(_, situation)| situation.bytes())
            .sum()
    }

    pub fn is_overgrown(&self) -> bool {
        self.open_bytes() > MAX_OPEN_BYTES
    }

    /// Examines situations and lowers `effort` by what they take, until either runs out.
    pub fn grow(
        &mut self,
        standing: &mut Standing,
        effort: &mut usize,
        budget: &Budget,
    ) -> Result<(), StopReason> {
        self.cutoff = self.cutoff.min(standing.threshold());
        while *effort > 0 && !self.is_finished() && !self.is_overgrown() {
            budget.check_memory((self.bytes() + self.open_bytes()) as u64)?;
            let lanes = (1 + self.count / NODES_PER_LANE).min(MAX_LANES);
            let batch = self.open.split_off(self.open.len().saturating_sub(lanes));
            let examine = |(place, situation): (usize, Situation)| {
                Ok((place, situation.examine(&self.ground, self.cutoff, budget)?))
            };
            let verdicts: Result<Vec<_>, StopReason> = match batch.len() {
                1 => batch.into_iter().map(examine).collect(),
                _ => batch.into_par_iter().map(examine).collect(),
            };
            for (place, verdict) in verdicts? {
                *effort = effort.saturating_sub(50 + verdict.work / WORK_PER_EFFORT);
                if let Some(sets) = &verdict.schedule {
                    standing.offer_schedule(&self.ground.pool.vector(sets));
                    self.cutoff = self.cutoff.min(standing.threshold());
                }
                self.accept(place, verdict);
            }
        }
        Ok(())
    }

    fn accept(&mut self, place: usize, verdict: Verdict) {
        let places: Vec<usize> = (self.count..).take(verdict.children.len()).collect();
        self.count += places.len();
        self.open
            .extend(places.iter().copied().zip(verdict.children).rev());
        let bytes = verdict.steps.iter().map(|step| match step {
            Step::Prices { prices, .. } => {
                NUMBER_BYTES * prices.iter().filter(|&&p| p > Float::ZERO).count()
            }
            Step::Split { sets, .. } => 4 * sets.len(),
            Step::End | Step::Use(_) => 6,
        });
        if self.transcript.has_room_for(bytes.sum()) {
            self.nodes.resize_with(self.count, Default::default);
            self.nodes[place] = (verdict.steps, places);
        } else {
            self.nodes = Vec::new();
        }
    }

    /// Offers the bound that the finished tree proves.
    pub fn conclude(mut self, standing: &mut Standing) {
        let (mut tree, mut pending) = (Vec::new(), vec![0]);
        while let Some((steps, children)) = pending.pop().and_then(|at| self.nodes.get(at)) {
            tree.extend(steps.iter().map(node));
            pending.extend(children.iter().rev());
        }
        let sets = self.ground.pool.sets[1..].iter();
        let sets = sets
            .map(|set| (set.parent as usize, set.kind as usize))
            .collect();
        self.transcript
            .add_layer(vec![format::Step::Sets(Box::new(Sets { sets, tree }))]);
        let bound = self.cutoff.to_rational().min(standing.best_at_unit_start());
        standing.offer_bound(bound, |_| self.transcript);
    }
}

fn node(step: &Step) -> Node {
    match step {
        Step::End => Node::End,
        Step::Prices { prices, left } => Node::Prices {
            prices: dyadics(prices),
            left: *left,
        },
        Step::Use(set) => Node::Use(*set as usize),
        Step::Split { kind, sets } => Node::Split {
            kind: *kind,
            sets: sets.iter().map(|&set| set as usize).collect(),
        },
    }
}
