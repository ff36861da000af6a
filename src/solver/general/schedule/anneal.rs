//! Simulated annealing over moves and swaps of single jobs.

use std::ops::Range;

use super::machine::{self, Machine};
use crate::budget::{Budget, StopReason};
use crate::solver::float::Float;
use crate::solver::general::chain::Link;
use crate::solver::random::Random;

/// Pricing an exchange takes about as long as this many child states.
const EFFORT_PER_TRY: usize = 5;
/// The temperature falls in so many steps, by this factor each, and the last step has none.
const COOLING: (usize, f64) = (16, 0.75);

pub(in crate::solver::general) struct Annealer<'a> {
    links: &'a [Link],
    machines: Vec<Machine>,
    /// The ranks that may move.
    pub movable: Range<usize>,
    random: &'a mut Random,
    /// About the machine of the greatest cost.
    heavy: usize,
}

impl<'a> Annealer<'a> {
    pub fn new(
        links: &'a [Link],
        starts: &[Float],
        terminal: Float,
        vector: &[usize],
        random: &'a mut Random,
    ) -> Self {
        Self {
            links,
            machines: machine::all(vector, starts, terminal, links),
            movable: 0..links.len(),
            random,
            heavy: 0,
        }
    }

    pub fn vector(&self) -> Vec<usize> {
        machine::vector(&self.machines)
    }

    /// Lowers the sum of the machines' `energy`, from `temperature` down, until `effort` is spent.
    /// `is_done` sees the schedule after each step.
    pub fn cool(
        &mut self,
        energy: impl Fn(Float) -> f64,
        mut temperature: f64,
        effort: usize,
        budget: &Budget,
        mut is_done: impl FnMut(&Self) -> bool,
    ) -> Result<(), StopReason> {
        if self.machines.len() < 2 {
            return Ok(());
        }
        let mut energies: Vec<f64> = self
            .machines
            .iter()
            .map(|machine| energy(machine.cost()))
            .collect();
        for step in 1..=COOLING.0 {
            let (mut spent, mut tries) = (0, 0);
            while spent < effort / COOLING.0 {
                budget.check_at(tries)?;
                let allowance = if step < COOLING.0 { temperature } else { 0.0 };
                spent += EFFORT_PER_TRY + self.try_exchange(&energy, &mut energies, allowance);
                tries += 1;
            }
            if is_done(self) {
                break;
            }
            temperature *= COOLING.1;
        }
        Ok(())
    }

    /// Returns the effort of making the exchange, if it does.
    fn try_exchange(
        &mut self,
        energy: impl Fn(Float) -> f64,
        energies: &mut [f64],
        temperature: f64,
    ) -> usize {
        let Some((pair, outs)) = self.propose(energies) else {
            return 0;
        };
        let leaving = [0, 1].map(|side| outs[side].map(|out| self.machines[pair[side]].ranks[out]));
        if leaving
            .iter()
            .flatten()
            .any(|rank| !self.movable.contains(rank))
        {
            return 0;
        }
        let after = [0, 1].map(|side| {
            energy(self.machines[pair[side]].cost_after(outs[side], leaving[1 - side], self.links))
        });
        let rise = (after[0] - energies[pair[0]]) + (after[1] - energies[pair[1]]);
        if !(rise < 0.0
            || rise < 16.0 * temperature && self.random.unit() < (-rise / temperature).exp())
        {
            return 0;
        }
        for side in [0, 1] {
            self.machines[pair[side]].exchange(outs[side], leaving[1 - side], self.links);
            energies[pair[side]] = after[side];
        }
        pair.iter()
            .map(|&machine| 1 + self.machines[machine].ranks.len() / 4)
            .sum()
    }

    /// Two machines, and the position of the job that each hands to the other, if any.
    fn propose(&mut self, energies: &[f64]) -> Option<([usize; 2], [Option<usize>; 2])> {
        let (random, count) = (&mut *self.random, self.machines.len());
        let mut first = random.below(count);
        if energies[first] > energies[self.heavy] {
            self.heavy = first;
        }
        if random.below(4) == 0 {
            first = self.heavy;
        }
        let second = (first + 1 + random.below(count - 1)) % count;
        let (giver, taker) = (&self.machines[first], &self.machines[second]);
        let out = random.below(giver.ranks.len().max(1));
        let near = taker.place_of(*giver.ranks.get(out)?);
        // Partners near in rank change the least, and are the quickest to price.
        let reach = 1 << random.below(4);
        let back = (near + random.below(2 * reach)).checked_sub(reach);
        let back = back.filter(|&back| back < taker.ranks.len() && random.below(8) > 0);
        Some(([first, second], [Some(out), back]))
    }
}
