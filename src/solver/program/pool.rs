//! Lists every set of jobs that a machine could run in a schedule below a given total.

use std::ops::Range;

use crate::budget::{Budget, StopReason};
use crate::solver::float::Float;
use crate::solver::jobs::Jobs;
use crate::solver::price::PriceBound;

/// A set is another one, its parent, with a job in front. Set 0 is empty.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub parent: u32,
    pub kind: u32,
    /// Rounded down.
    pub cost: Float,
}

pub(super) struct Pool {
    /// The ranks of each distinct rate.
    pub kinds: Vec<Range<usize>>,
    /// In the order that certificates prescribe.
    pub sets: Vec<Entry>,
}

/// A set whose children are being listed.
struct Visit {
    set: u32,
    /// Its prices, rounded up.
    paid: Float,
    /// The jobs below this rank can still be put in front.
    remaining: usize,
    /// The kinds below this are still to be tried.
    kinds: usize,
}

impl Pool {
    /// `None` if that takes more than `effort` or `most_sets`. `effort` is lowered by what it took.
    pub fn list(
        jobs: &Jobs,
        prices: &PriceBound,
        cutoff: Float,
        (effort, most_sets): (&mut usize, usize),
        budget: &Budget,
    ) -> Result<Option<Self>, StopReason> {
        let (kinds, all) = (jobs.kinds(), jobs.count());
        let others = (Float::from_count(jobs.machines - 1) * prices.gain(all, Float::ZERO)).up();
        let allowance = (cutoff + others).up();
        let is_too_dear = |cost: Float, paid: Float, remaining: usize| {
            let credit = ((allowance + paid).up() + prices.gain(remaining, cost)).up();
            prices.paid(all) + cost >= credit
        };
        let mut sets = vec![Entry {
            parent: 0,
            kind: 0,
            cost: Float::ZERO,
        }];
        let mut path = vec![Visit {
            set: 0,
            paid: Float::ZERO,
            remaining: all,
            kinds: kinds.len(),
        }];
        while let Some(visit) = path.last_mut() {
            if *effort < 2 || sets.len() > most_sets {
                return Ok(None);
            }
            *effort -= 2;
            budget.check_at(*effort / 2)?;
            let (parent, cost) = (visit.set, sets[visit.set as usize].cost);
            let Some(kind) = visit.kinds.checked_sub(1) else {
                path.pop();
                continue;
            };
            visit.kinds = kind;
            let remaining = visit.remaining.min(kinds[kind].end);
            if remaining == kinds[kind].start {
                continue;
            }
            if is_too_dear(cost, visit.paid, remaining) {
                path.pop();
                continue;
            }
            let rank = remaining - 1;
            let (cost, paid) = (
                jobs.prepend(rank, cost),
                (visit.paid + prices.prices[rank]).up(),
            );
            if !is_too_dear(cost, paid, rank) {
                path.push(Visit {
                    set: sets.len() as u32,
                    paid,
                    remaining: rank,
                    kinds: kind + 1,
                });
                sets.push(Entry {
                    parent,
                    kind: kind as u32,
                    cost,
                });
            }
        }
        Ok(Some(Self { kinds, sets }))
    }

    /// The kind of each job of `set`, ascending.
    pub fn jobs_of(&self, set: u32) -> impl Iterator<Item = usize> {
        let chain = std::iter::successors(Some(set), |&set| Some(self.sets[set as usize].parent));
        chain
            .take_while(|&set| set != 0)
            .map(|set| self.sets[set as usize].kind as usize)
    }

    /// Each kind of `set` with its number of jobs.
    pub fn counts_of(&self, set: u32) -> impl Iterator<Item = (usize, usize)> {
        let mut jobs = self.jobs_of(set).peekable();
        std::iter::from_fn(move || {
            let kind = jobs.next()?;
            Some((
                kind,
                1 + std::iter::from_fn(|| jobs.next_if_eq(&kind)).count(),
            ))
        })
    }

    /// The machine of each rank, if the machines run `sets`, which hold every job once.
    pub fn vector(&self, sets: &[u32]) -> Vec<usize> {
        let mut ranks = self.kinds.clone();
        let mut vector = vec![0; ranks[ranks.len() - 1].end];
        for (machine, &set) in sets.iter().enumerate() {
            for rank in self.jobs_of(set).filter_map(|kind| ranks[kind].next()) {
                vector[rank] = machine;
            }
        }
        vector
    }
}
