//! Exact values of the current layer, worked out only when keys leave a comparison open.
//!
//! A value of layer j is held as an integer: itself over t0, times the denominators of the first j
//! factors. Values of one layer thus compare directly, and no gcd is ever taken.

use std::sync::atomic::{AtomicUsize, Ordering};

use dashu_int::{UBig, ops::BitTest};

use super::Recursion;
use super::history::{Child, History};
use super::meter::{Claim, Done, Meter};
use crate::budget::StopReason;
use crate::model::Factor;

/// An integer's header, and what the allocator adds to its digits.
const INTEGER_OVERHEAD_BYTES: u64 = 48;

#[derive(Clone)]
struct State {
    clocks: Vec<UBig>,
    objective: UBig,
}

/// Finds a value by running its vector's jobs again, from its ancestor in a checkpoint layer.
pub(super) struct Replay<'a> {
    factors: &'a [Factor],
    recursion: Recursion,
    meter: &'a Meter<'a>,
    /// The checkpoint is Y_`layer`, exactly.
    layer: usize,
    checkpoint: Vec<State>,
    /// It never shrinks, as the allocator keeps the pages of freed integers.
    claim: Claim<'a>,
    /// Jobs run again since the checkpoint last moved.
    replayed: AtomicUsize,
    /// Vectors kept in the layers after the checkpoint.
    backlog: usize,
    /// For each layer, the bits of all numerators and of all denominators so far.
    bits: Vec<(u64, u64)>,
}

impl<'a> Replay<'a> {
    pub fn new(
        factors: &'a [Factor],
        machines: usize,
        recursion: Recursion,
        meter: &'a Meter<'a>,
    ) -> Done<Self> {
        let start = State {
            clocks: vec![UBig::ONE; machines],
            objective: UBig::ZERO,
        };
        let mut bits = vec![(0, 0)];
        for Factor { numer, denom } in factors {
            let (numers, denoms) = bits[bits.len() - 1];
            let (numer, denom) = (numer.bit_len() as u64, denom.bit_len() as u64);
            bits.push((numers + numer, denoms + denom));
        }
        Ok(Self {
            factors,
            recursion,
            meter,
            layer: 0,
            checkpoint: vec![start],
            claim: meter.claim(0)?,
            replayed: AtomicUsize::new(0),
            backlog: 0,
            bits,
        })
    }

    /// f^`clock` of a vector of the current layer.
    pub fn clock(&self, history: &History<'_>, child: Child, clock: usize) -> Done<UBig> {
        let (ancestor, machines) = self.path(history, child);
        let mut value = ancestor.clocks[clock].clone();
        for (factor, machine) in self.factors[self.layer..].iter().zip(machines) {
            self.meter.check()?;
            value *= multiplier(factor, machine == clock);
        }
        Ok(value)
    }

    /// h of a vector of the current layer.
    pub fn objective(&self, history: &History<'_>, child: Child) -> Done<UBig> {
        let _state = self.meter.claim(self.state_bytes(history.current()))?;
        let (ancestor, machines) = self.path(history, child);
        let mut state = ancestor.clone();
        for (factor, machine) in self.factors[self.layer..].iter().zip(machines) {
            state = self.extend(state, factor, machine)?;
        }
        Ok(state.objective)
    }

    /// The most that one value of `layer` takes.
    pub fn value_bytes(&self, layer: usize) -> u64 {
        INTEGER_OVERHEAD_BYTES + self.bits[layer].0 / 7
    }

    /// Notes a newly kept layer, and moves the checkpoint up to it once replays have cost as much
    /// as that would. So runs with few close calls hold no exact layer, and runs full of them pay
    /// for a few jobs a vector, not for j.
    pub fn follow(&mut self, history: &History<'_>) -> Done {
        self.backlog += history.parents().len();
        if *self.replayed.get_mut() < self.backlog {
            return Ok(());
        }
        *self.replayed.get_mut() = 0;
        while self.layer + 1 < history.current() {
            let kept = history.kept(self.layer + 1);
            let bytes = self.state_bytes(self.layer + 1) * kept.len() as u64;
            let old_bytes = self.state_bytes(self.layer) * self.checkpoint.len() as u64;
            match self.claim.raise_to(old_bytes + bytes) {
                // The checkpoint only saves time, so the run can go on with the old one.
                Err(StopReason::MemoryLimit) => break,
                raised => raised?,
            }
            let extend = |&child| {
                let (parent, machine) = history.split(child);
                let parent = self.checkpoint[parent].clone();
                self.extend(parent, &self.factors[self.layer], machine)
            };
            self.checkpoint = self.meter.map(kept.iter(), bytes as usize / 16, extend)?;
            self.layer += 1;
            self.backlog -= kept.len();
        }
        Ok(())
    }

    /// The ancestor of `child` in the checkpoint, and the machines of the jobs since.
    fn path(&self, history: &History<'_>, child: Child) -> (&State, impl Iterator<Item = usize>) {
        let jobs = history.current() - self.layer;
        self.replayed.fetch_add(jobs, Ordering::Relaxed);
        let path: Vec<_> = history.ancestry(child).take(jobs).collect();
        let ancestor = &self.checkpoint[path[jobs - 1].0];
        (ancestor, path.into_iter().rev().map(|(_, machine)| machine))
    }

    /// Equation (1).
    fn extend(&self, mut state: State, factor: &Factor, machine: usize) -> Done<State> {
        state.objective *= &factor.denom;
        for (at, clock) in state.clocks.iter_mut().enumerate() {
            self.meter.check()?;
            *clock *= multiplier(factor, at == machine);
            if at == machine || self.recursion == Recursion::AsPrinted {
                state.objective += &*clock;
            }
        }
        Ok(state)
    }

    /// Each numerator is in h and in one clock, and each denominator in the other clocks. A state's
    /// header has up to three copies while threads' results are joined.
    fn state_bytes(&self, layer: usize) -> u64 {
        let others = self.checkpoint[0].clocks.len() as u64 - 1;
        let other_bytes = INTEGER_OVERHEAD_BYTES + self.bits[layer].1 / 7;
        3 * size_of::<State>() as u64 + 2 * self.value_bytes(layer) + others * other_bytes
    }
}

fn multiplier(factor: &Factor, runs_here: bool) -> &UBig {
    if runs_here {
        &factor.numer
    } else {
        &factor.denom
    }
}
