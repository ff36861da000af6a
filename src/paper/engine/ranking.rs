//! The order that picks a box's survivor and the final vector: by h, then by x.

use std::cmp::Ordering;

use super::history::Child;
use super::key::{Key, ZERO};
use super::meter::{Done, Pacer};
use super::{Context, Recursion};

/// A vector of the current layer and the key of its h.
#[derive(Clone, Copy)]
pub(super) struct Candidate {
    pub objective: Key,
    pub child: Child,
}

/// Compares candidates. It holds scratch space, so each task has its own.
pub(super) struct Ranking<'a> {
    context: &'a Context<'a>,
    pacer: Pacer<'a>,
    /// For each of two vectors, the rank and the machine of every job since they forked.
    tails: [Vec<(u32, u32)>; 2],
    /// Pairs of machines that play the same role in the two vectors.
    renaming: Vec<(usize, usize)>,
}

impl<'a> Ranking<'a> {
    pub fn new(context: &'a Context<'a>) -> Self {
        Self {
            context,
            pacer: context.meter.pacer(),
            tails: Default::default(),
            renaming: Vec::new(),
        }
    }

    /// The one that comes first, of two different vectors.
    #[inline]
    pub fn first(&mut self, left: Candidate, right: Candidate) -> Done<Candidate> {
        let left_wins = if left.objective.abs_diff(right.objective) > self.context.tolerance {
            left.objective < right.objective
        } else {
            self.compare_closely(left, right)?.is_lt()
        };
        Ok(std::hint::select_unpredictable(left_wins, left, right))
    }

    /// Most close calls are exact ties that the vectors themselves show, without arithmetic.
    #[cold]
    fn compare_closely(&mut self, left: Candidate, right: Candidate) -> Done<Ordering> {
        let (history, replay) = (&self.context.history, &self.context.replay);
        let keys_decide = self.context.keys_are_exact || left.objective == ZERO;
        let by_key = left.objective.cmp(&right.objective);
        let (left, right) = (left.child, right.child);
        self.pacer.tick(8 * history.current())?;
        let by_vector = self.read_tails(left, right);
        if keys_decide {
            return Ok(by_key.then(by_vector));
        }
        if history.current() <= self.context.tied_layers
            || self.tails_swap_equal_jobs()
            || self.are_mirror_images(left, right)
        {
            return Ok(by_vector);
        }
        if let Some(order) = self.compare_unshared_terms(left, right) {
            return Ok(order);
        }
        let [left, right] = [left, right].map(|child| replay.objective(history, child));
        Ok(left?.cmp(&right?).then(by_vector))
    }

    /// Walks back to the fork, whose machines give the lexicographic order.
    fn read_tails(&mut self, left: Child, right: Child) -> Ordering {
        let history = &self.context.history;
        let jobs = self.context.jobs[..history.current()].iter().rev();
        let steps = history.ancestry(left).zip(history.ancestry(right));
        self.tails.iter_mut().for_each(Vec::clear);
        for (job, (left, right)) in jobs.zip(steps) {
            self.tails[0].push((job.rank, left.1 as u32));
            self.tails[1].push((job.rank, right.1 as u32));
            if left.0 == right.0 {
                return left.1.cmp(&right.1);
            }
        }
        unreachable!("all vectors descend from the empty one")
    }

    /// Whether every machine runs the same jobs in both. The printed h can still differ then.
    fn tails_swap_equal_jobs(&mut self) -> bool {
        self.context.recursion != Recursion::AsPrinted && {
            self.tails.iter_mut().for_each(|tail| tail.sort_unstable());
            self.tails[0] == self.tails[1]
        }
    }

    /// Whether renaming machines of equal start turns one vector into the other.
    fn are_mirror_images(&mut self, left: Child, right: Child) -> bool {
        let (history, starts) = (&self.context.history, self.context.starts);
        self.renaming.clear();
        let mut steps = history.ancestry(left).zip(history.ancestry(right));
        steps.all(|((_, from), (_, to))| {
            let mut known = self.renaming.iter();
            match known.find(|pair| pair.0 == from || pair.1 == to) {
                Some(&pair) => pair == (from, to),
                None => {
                    self.renaming.push((from, to));
                    starts[from] == starts[to]
                }
            }
        })
    }

    /// Compares the keys of h without the completion times that both vectors plainly share. With
    /// huge rates, one machine that is the same in both often hides all the others.
    fn compare_unshared_terms(&self, left: Child, right: Child) -> Option<Ordering> {
        let context = self.context;
        if !context.recursion.sums_completions() {
            return None;
        }
        let [left, right] = [left, right].map(|child| context.history.vector(child));
        let mut clocks: Vec<_> = context.start_keys.iter().map(|&key| [key; 2]).collect();
        let mut has_forked = vec![false; context.machines];
        let mut sums = [ZERO; 2];
        for (job, (left, right)) in context.jobs.iter().zip(left.into_iter().zip(right)) {
            for (side, machine) in [left, right].into_iter().enumerate() {
                let clock = &mut clocks[machine][side];
                *clock = job.step.clocks(*clock)[1];
                has_forked[machine] |= left != right;
                if has_forked[machine] {
                    sums[side] = job.step.add_term(sums[side], *clock);
                }
            }
        }
        (sums[0].abs_diff(sums[1]) > context.tolerance).then(|| sums[0].cmp(&sums[1]))
    }
}
