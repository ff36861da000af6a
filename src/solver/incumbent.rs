//! A good schedule, found greedily and improved by exchanges between two machines.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use super::float::Float;
use super::jobs::Jobs;
use super::machine::Machine;
use crate::budget::{Budget, StopReason};

pub(super) struct Incumbent<'a> {
    factors: &'a [Float],
    machines: Vec<Machine>,
    random: ChaCha8Rng,
}

/// The position of the job that each of two machines hands to the other, if any.
type Exchange = [Option<usize>; 2];

impl<'a> Incumbent<'a> {
    /// Largest job first, each to the machine with the least load.
    pub fn greedy(jobs: &'a Jobs) -> Self {
        let mut lightest: BinaryHeap<_> = (0..jobs.machines)
            .map(|machine| Reverse((Float::ZERO, machine)))
            .collect();
        let mut vector = vec![0; jobs.count()];
        for rank in (0..jobs.count()).rev() {
            let Reverse((load, machine)) = &mut *lightest.peek_mut().expect("m is at least 1");
            (*load, vector[rank]) = (jobs.prepend(rank, *load), *machine);
        }
        Self::new(jobs, &vector)
    }

    /// Gives the job of each rank to the machine `vector[rank]`.
    pub fn new(jobs: &'a Jobs, vector: &[usize]) -> Self {
        let mut lists = vec![Vec::new(); jobs.machines];
        for (rank, &machine) in vector.iter().enumerate() {
            lists[machine].push(rank);
        }
        let machines = lists
            .into_iter()
            .map(|ranks| Machine::new(ranks, &jobs.factors));
        Self {
            factors: &jobs.factors,
            machines: machines.collect(),
            random: ChaCha8Rng::seed_from_u64(0),
        }
    }

    pub fn vector(&self) -> Vec<usize> {
        let mut vector = vec![0; self.factors.len()];
        for (index, machine) in self.machines.iter().enumerate() {
            machine.ranks.iter().for_each(|&rank| vector[rank] = index);
        }
        vector
    }

    /// Each machine's ranks, ascending.
    pub fn machines(&self) -> impl Iterator<Item = &[usize]> {
        self.machines.iter().map(|machine| &machine.ranks[..])
    }

    /// The total, rounded down.
    pub fn total(&self) -> Float {
        self.machines.iter().map(Machine::total).sum()
    }

    /// Looks at about `effort` jobs, or stops early once the total seems to be below `goal`.
    pub fn improve(
        &mut self,
        effort: usize,
        goal: Float,
        budget: &Budget,
    ) -> Result<(), StopReason> {
        let count = self.machines.len();
        let rounds = if count < 2 {
            0
        } else {
            effort / self.factors.len()
        };
        for round in 0..rounds {
            if self.total() < goal {
                break;
            }
            // Heavy machines gain most from light ones; random pairs get out of dead ends.
            if round % 2 == 0 {
                self.machines
                    .sort_by_key(|machine| Reverse(machine.total()));
            } else {
                for index in 1..count {
                    let other = self.below(index + 1);
                    self.machines.swap(index, other);
                }
            }
            for first in 0..count / 2 {
                budget.check()?;
                self.improve_pair(first, count - 1 - first);
            }
        }
        Ok(())
    }

    /// Makes the best exchange; where there is none, tries the best one after a random one.
    fn improve_pair(&mut self, first: usize, second: usize) {
        let pair = [&self.machines[first], &self.machines[second]];
        let (before, sizes) = (
            pair[0].total() + pair[1].total(),
            pair.map(|one| one.ranks.len()),
        );
        let changed = self.best_exchange(pair).unwrap_or_else(|| {
            let kick = sizes.map(|size| Some(self.below(size + 1)).filter(|&out| out < size));
            let kicked = self.exchanged([&self.machines[first], &self.machines[second]], kick);
            self.best_exchange(kicked.each_ref()).unwrap_or(kicked)
        });
        if changed[0].total() + changed[1].total() < before {
            [self.machines[first], self.machines[second]] = changed;
        }
    }

    fn best_exchange(&self, pair: [&Machine; 2]) -> Option<[Machine; 2]> {
        let [heavy, light] = if pair[0].total() >= pair[1].total() {
            pair
        } else {
            [pair[1], pair[0]]
        };
        let total = heavy.total() + light.total();
        // Gains below the rounding error of a long machine are not real.
        let noise = total.times_power_of_two(-60) * Float::from_count(heavy.ranks.len());
        let (mut least, mut best) = (total - noise, None);
        let evening_out = (light.total() / heavy.total().max(Float::ONE)).root(2);
        for (out, &rank) in heavy.ranks.iter().enumerate() {
            // Worth a try are a plain move, the partners that even out the two totals, and the
            // neighbours in rank, which leave the totals nearly as they are.
            let wanted = self.factors[rank] * evening_out;
            let evens = light
                .ranks
                .partition_point(|&other| self.factors[other] < wanted);
            let near = light.place_of(rank);
            let partners = (evens.saturating_sub(1)..=evens)
                .chain(near.saturating_sub(1).max(evens + 1)..=near);
            for back in partners
                .filter(|&back| back < light.ranks.len())
                .map(Some)
                .chain([None])
            {
                let returned = back.map(|back| light.ranks[back]);
                let total = heavy.total_after(Some(out), returned, self.factors)
                    + light.total_after(back, Some(rank), self.factors);
                if total < least {
                    (least, best) = (total, Some([Some(out), back]));
                }
            }
        }
        best.map(|exchange| self.exchanged([heavy, light], exchange))
    }

    fn exchanged(&self, pair: [&Machine; 2], exchange: Exchange) -> [Machine; 2] {
        [0, 1].map(|own| {
            let new = exchange[1 - own].map(|position| pair[1 - own].ranks[position]);
            pair[own].exchanged(exchange[own], new, self.factors)
        })
    }

    fn below(&mut self, limit: usize) -> usize {
        (self.random.next_u64() % limit as u64) as usize
    }
}
