//! A good schedule, found greedily and improved two machines at a time.

mod exchange;
mod machine;
mod rebalance;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rayon::prelude::*;

use super::float::Float;
use super::jobs::Jobs;
use super::random::Random;
use super::trade;
use crate::budget::{Budget, StopReason};
use machine::Machine;

/// Trying the exchanges of one job takes about as long as this many child states.
const EFFORT_PER_EXCHANGE: usize = 8;
/// Less effort than this is not worth handing to another thread.
const EFFORT_PER_TASK: usize = 2048;

/// Machines rebuilt on another thread live in its heap, which can double the memory that they take.
const MOST_SHARED_JOBS: usize = 100_000;

pub(super) struct Incumbent<'a> {
    factors: &'a [Float],
    machines: Vec<Machine>,
    random: Random,
}

impl<'a> Incumbent<'a> {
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
            random: Random::new(0),
        }
    }

    /// Gives each rank that has no place yet, the largest first, to the machine with the least load.
    pub fn completing(jobs: &'a Jobs, places: &[Option<usize>]) -> Self {
        let (mut loads, mut vector) = (vec![Float::ZERO; jobs.machines], vec![0; jobs.count()]);
        for (rank, place) in places.iter().enumerate().rev() {
            if let &Some(machine) = place {
                (loads[machine], vector[rank]) = (jobs.prepend(rank, loads[machine]), machine);
            }
        }
        let mut lightest: BinaryHeap<_> = loads.into_iter().zip(0..).map(Reverse).collect();
        for rank in (0..jobs.count())
            .rev()
            .filter(|&rank| places[rank].is_none())
        {
            let Reverse((load, machine)) = &mut *lightest.peek_mut().expect("m is at least 1");
            (*load, vector[rank]) = (jobs.prepend(rank, *load), *machine);
        }
        Self::new(jobs, &vector)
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

    /// Exchanges one or two jobs at a time, until `effort` is spent or the total is below `goal`.
    pub fn exchange(
        &mut self,
        effort: usize,
        goal: Float,
        budget: &Budget,
    ) -> Result<(), StopReason> {
        let (factors, cost) = (self.factors, EFFORT_PER_EXCHANGE * self.factors.len());
        self.sweep(effort / cost, cost, goal, budget, |pair, random| {
            exchange::improved(pair, factors, random)
        })
    }

    /// Like [`Incumbent::exchange`], with many jobs at a time.
    pub fn rebalance(
        &mut self,
        effort: usize,
        goal: Float,
        budget: &Budget,
    ) -> Result<(), StopReason> {
        let factors = self.factors;
        let (sums, cost) = trade::sums_and_cost(factors.len(), self.machines.len(), effort);
        self.sweep(effort / cost, cost, goal, budget, |pair, random| {
            rebalance::improved(pair, factors, sums, random)
        })
    }

    /// Pairs the machines off, `sweeps` times at `cost` each, and keeps what `improved` finds better.
    fn sweep(
        &mut self,
        sweeps: usize,
        cost: usize,
        goal: Float,
        budget: &Budget,
        improved: impl Fn([&Machine; 2], &mut Random) -> Option<[Machine; 2]> + Sync,
    ) -> Result<(), StopReason> {
        let half = self.machines.len() / 2;
        let is_worth_sharing =
            half > 1 && cost >= 4 * EFFORT_PER_TASK && self.factors.len() <= MOST_SHARED_JOBS;
        for sweep in (0..sweeps).take_while(|_| half > 0) {
            if self.total() < goal {
                break;
            }
            // Heavy machines gain most from light ones; random pairs get out of dead ends.
            if sweep % 2 == 0 {
                self.machines
                    .sort_by_key(|machine| Reverse(machine.total()));
            } else {
                self.random.shuffle(&mut self.machines);
            }
            let (firsts, seconds) = self.machines.split_at_mut(half);
            let pairs = firsts.iter_mut().zip(seconds.iter_mut().rev());
            let pairs = pairs.map(|pair| (pair, self.random.fork()));
            let improve =
                |((first, second), mut random): ((&mut Machine, &mut Machine), Random)| {
                    let heavy_first = if first.total() >= second.total() {
                        [&*first, second]
                    } else {
                        [&*second, first]
                    };
                    if let Some(changed) = improved(heavy_first, &mut random)
                        && changed[0].total() + changed[1].total() < first.total() + second.total()
                    {
                        [*first, *second] = changed;
                    }
                    budget.check()
                };
            if sweep < 4 || !is_worth_sharing {
                pairs.into_iter().try_for_each(improve)?;
            } else {
                let pairs = pairs.collect::<Vec<_>>().into_par_iter();
                pairs
                    .with_min_len((half * EFFORT_PER_TASK / cost).max(1))
                    .try_for_each(improve)?;
            }
        }
        Ok(())
    }
}
