//! Y_j: the first vector of each box.
//!
//! Vectors are grouped by their part of f^1, and each group goes through a table small enough for
//! the cache. Survivors leave in that order, so the next layer's groups are nearly contiguous too.

use std::ops::Range;

use super::Context;
use super::columns::{Columns, clock_entry};
use super::history::Child;
use super::key::Key;
use super::meter::{Buffer, Done, POLL_STEPS, Pacer};
use super::partition::Partitions;
use super::ranking::{Candidate, Ranking};

const EMPTY: u32 = u32::MAX;

/// 2⁶⁴ over the golden ratio, which spreads codes evenly over a table.
const SPREAD: u64 = 0x9E37_79B9_7F4A_7C15;

/// The survivors of the current layer. `members` is scratch space.
pub(super) fn survivors<'a>(
    context: &Context<'a>,
    objectives: &[Key],
    partitions: &Partitions<'_>,
    members: &mut Buffer<'a, u32>,
) -> Done<Buffer<'a, Child>> {
    let meter = context.meter;
    let bounds = group_by_first_clock(context, partitions, members)?;
    let boxes = Boxes::new(objectives, partitions);
    let found = meter.map(batches(&bounds, meter.grain), members.len(), |groups| {
        let mut table = Table::new(context, &boxes);
        let mut kept = meter.buffer();
        for group in groups {
            table.sift(&members[bounds[group] as usize..bounds[group + 1] as usize])?;
            for holder in table.holders.iter() {
                kept.push(holder.best.child)?;
            }
        }
        Ok(kept)
    })?;
    let mut kept = meter.filled(found.iter().map(|batch| batch.len()).sum(), 0)?;
    let mut at = 0;
    for batch in found {
        kept[at..at + batch.len()].copy_from_slice(&batch);
        at += batch.len();
    }
    Ok(kept)
}

/// Counting sort of the entries of f^1's column. Part a gets `members[bounds[a]..bounds[a + 1]]`.
fn group_by_first_clock<'a>(
    context: &Context<'a>,
    partitions: &Partitions<'_>,
    members: &mut Buffer<'a, u32>,
) -> Done<Buffer<'a, u32>> {
    let (meter, parts) = (context.meter, &partitions.parts.clocks[0]);
    let mut bounds = meter.filled(partitions.clock_counts[0] + 2, 0)?;
    for run in parts.chunks(POLL_STEPS) {
        meter.check()?;
        run.iter().for_each(|&part| bounds[part as usize + 2] += 1);
    }
    for part in 1..bounds.len() {
        bounds[part] += bounds[part - 1];
    }
    members.resize(parts.len(), 0)?;
    for (first, run) in (0..).step_by(POLL_STEPS).zip(parts.chunks(POLL_STEPS)) {
        meter.check()?;
        for (entry, &part) in (first..).zip(run) {
            let next = &mut bounds[part as usize + 1];
            members[*next as usize] = entry as u32;
            *next += 1;
        }
    }
    bounds.resize(partitions.clock_counts[0] + 1, 0)?;
    Ok(bounds)
}

/// Runs of groups with about `grain` members each.
fn batches(bounds: &[u32], grain: usize) -> impl Iterator<Item = Range<usize>> {
    let (mut start, groups) = (0, bounds.len() - 1);
    std::iter::from_fn(move || {
        let is_near = |&bound: &u32| ((bound - bounds[start]) as usize) < grain;
        let batch = start..start + bounds[start..groups].partition_point(is_near);
        start = batch.end;
        (!batch.is_empty()).then_some(batch)
    })
}

/// Names boxes within a group by a code: the other parts as digits of one number, modulo 2⁶⁴.
struct Boxes<'a> {
    objectives: &'a [Key],
    parts: &'a Columns<'a, u32>,
    /// The place values of f^2, …, f^m; that of h is 1.
    weights: Vec<u64>,
    /// Whether no code wraps around, so that equal codes mean the same box.
    codes_are_exact: bool,
}

impl<'a> Boxes<'a> {
    fn new(objectives: &'a [Key], partitions: &'a Partitions<'a>) -> Self {
        // Odd bases keep every digit's influence when the code does wrap.
        let (mut weight, mut codes_are_exact) = (partitions.objective_count as u64 | 1, true);
        let weights = partitions.clock_counts[1..].iter().map(|&count| {
            let (next, wrapped) = weight.overflowing_mul(count as u64 | 1);
            codes_are_exact &= !wrapped;
            std::mem::replace(&mut weight, next)
        });
        Self {
            objectives,
            parts: &partitions.parts,
            weights: weights.collect(),
            codes_are_exact,
        }
    }
}

#[derive(Clone, Copy)]
struct Holder {
    code: u64,
    best: Candidate,
}

/// An open-addressing table of the boxes of one group.
struct Table<'a> {
    context: &'a Context<'a>,
    boxes: &'a Boxes<'a>,
    ranking: Ranking<'a>,
    pacer: Pacer<'a>,
    /// Positions in `holders`; a power of two of them.
    slots: Buffer<'a, u32>,
    holders: Buffer<'a, Holder>,
}

impl<'a> Table<'a> {
    fn new(context: &'a Context<'a>, boxes: &'a Boxes<'a>) -> Self {
        Self {
            context,
            boxes,
            ranking: Ranking::new(context),
            pacer: context.meter.pacer(),
            slots: context.meter.buffer(),
            holders: context.meter.buffer(),
        }
    }

    /// Leaves in `holders` the first vector of each box of a group.
    fn sift(&mut self, members: &[u32]) -> Done {
        let (weights, clocks) = (&self.boxes.weights, &self.boxes.parts.clocks[1..]);
        let machines = clocks.len() + 1;
        let most_children = members.len() * (machines - 1);
        self.holders.clear();
        self.slots.clear();
        (self.slots).resize((2 * most_children).next_power_of_two(), EMPTY)?;

        for &member in members {
            self.pacer.tick(machines)?;
            let parent = member as usize / 2;
            let digits = || {
                let pairs = clocks.iter().map(|parts| parts.as_chunks::<2>().0[parent]);
                weights.iter().zip(pairs)
            };
            let unmoved = digits().fold(0u64, |code, (weight, [part, _])| {
                code.wrapping_add(weight.wrapping_mul(part.into()))
            });
            // An odd entry is the child that uses machine 1; an even one stands for all the others.
            if member % 2 == 1 {
                self.offer(parent * machines, unmoved)?;
                continue;
            }
            for (child, (weight, [before, after])) in (parent * machines + 1..).zip(digits()) {
                let moved = weight.wrapping_mul((after - before).into());
                self.offer(child, unmoved.wrapping_add(moved))?;
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn offer(&mut self, child: usize, clock_code: u64) -> Done {
        let code = clock_code.wrapping_add(self.boxes.parts.objective[child].into());
        let candidate = Candidate {
            objective: self.boxes.objectives[child],
            child: child as Child,
        };
        let mask = self.slots.len() - 1;
        let mut slot = (code.wrapping_mul(SPREAD) >> mask.leading_zeros()) as usize;
        while self.slots[slot] != EMPTY {
            let at = self.slots[slot] as usize;
            let holder = self.holders[at];
            if holder.code == code
                && (self.boxes.codes_are_exact
                    || self.share_box(holder.best.child, candidate.child)?)
            {
                self.holders[at].best = self.ranking.first(holder.best, candidate)?;
                return Ok(());
            }
            slot = (slot + 1) & mask;
        }
        self.slots[slot] = self.holders.len() as u32;
        self.holders.push(Holder {
            code,
            best: candidate,
        })
    }

    fn share_box(&mut self, left: Child, right: Child) -> Done<bool> {
        let Columns { clocks, objective } = self.boxes.parts;
        self.pacer.tick(clocks.len())?;
        let same_objective = objective[left as usize] == objective[right as usize];
        let [left, right] = [left, right].map(|child| self.context.history.split(child));
        let same_clock = |(clock, parts): (usize, &Buffer<'_, u32>)| {
            parts[clock_entry(clock, left)] == parts[clock_entry(clock, right)]
        };
        Ok(same_objective && clocks.iter().enumerate().all(same_clock))
    }
}
