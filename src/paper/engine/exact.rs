//! Exact values of the current layer, worked out only when keys leave a comparison open.
//!
//! A value of layer j is held as an integer: itself in the units of [`Scaled`], times the
//! denominators of the first j factors. Values of one layer thus compare directly, and no gcd is
//! taken.

use std::sync::atomic::{AtomicUsize, Ordering};

use dashu_int::{UBig, ops::BitTest};

use super::Recursion;
use super::history::{Child, History};
use super::meter::{Claim, Done, Meter};
use crate::budget::StopReason;
use crate::model::{Factor, Scaled, ScaledJob};

/// An integer's header, and what the allocator adds to its digits.
const INTEGER_OVERHEAD_BYTES: u64 = 48;

#[derive(Clone)]
struct State {
    clocks: Vec<UBig>,
    objective: UBig,
}

/// Finds a value by running its vector's jobs again, from its ancestor in a checkpoint layer.
pub(super) struct Replay<'a> {
    jobs: &'a [ScaledJob],
    /// The base time of each job up to the current one, as an integer of that job's layer.
    base_times: Vec<UBig>,
    /// A time of 1 in the current layer; left at 0 if there are no base times.
    unit: UBig,
    base_time_claim: Claim<'a>,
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
    /// For each layer, the bits of the start with all numerators, and with all denominators, so far.
    bits: Vec<(u64, u64)>,
}

impl<'a> Replay<'a> {
    pub fn new(problem: &'a Scaled, recursion: Recursion, meter: &'a Meter<'a>) -> Done<Self> {
        let start = State {
            clocks: problem.starts.clone(),
            objective: UBig::ZERO,
        };
        let time_bits = problem.time_bits();
        let mut bits = vec![(time_bits + problem.weight_bits(), time_bits)];
        for Factor { numer, denom } in problem.jobs.iter().map(|job| &job.factor) {
            let (numers, denoms) = bits[bits.len() - 1];
            let (numer, denom) = (numer.bit_len() as u64, denom.bit_len() as u64);
            bits.push((numers + numer, denoms + denom));
        }
        let mut replay = Self {
            jobs: &problem.jobs,
            base_times: Vec::new(),
            unit: problem.has_base_times().into(),
            base_time_claim: meter.claim(0)?,
            recursion,
            meter,
            layer: 0,
            checkpoint: vec![start],
            claim: meter.claim(0)?,
            replayed: AtomicUsize::new(0),
            backlog: 0,
            bits,
        };
        replay.open_layer()?;
        Ok(replay)
    }

    fn open_layer(&mut self) -> Done {
        let job = &self.jobs[self.base_times.len()];
        self.unit *= &job.factor.denom;
        let base_time = &job.base_time * &self.unit;
        self.base_time_claim.grow(base_time.bit_len() as u64 / 7)?;
        self.base_times.push(base_time);
        Ok(())
    }

    /// f^`clock` of a vector of the current layer.
    pub fn clock(&self, history: &History<'_>, child: Child, clock: usize) -> Done<UBig> {
        let (ancestor, machines) = self.path(history, child);
        let mut value = ancestor.clocks[clock].clone();
        for (job, machine) in (self.layer..).zip(machines) {
            self.advance(&mut value, job, machine == clock)?;
        }
        Ok(value)
    }

    /// h of a vector of the current layer.
    pub fn objective(&self, history: &History<'_>, child: Child) -> Done<UBig> {
        let _state = self.meter.claim(self.state_bytes(history.current()))?;
        let (ancestor, machines) = self.path(history, child);
        let mut state = ancestor.clone();
        for (job, machine) in (self.layer..).zip(machines) {
            state = self.extend(state, job, machine)?;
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
        self.open_layer()?;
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
                self.extend(parent, self.layer, machine)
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

    /// Equation (1), for the job at this position in the order.
    fn extend(&self, mut state: State, job: usize, machine: usize) -> Done<State> {
        for (at, clock) in state.clocks.iter_mut().enumerate() {
            self.advance(clock, job, at == machine)?;
        }
        let ScaledJob { factor, weight, .. } = &self.jobs[job];
        let (before, completion) = (state.objective * &factor.denom, &state.clocks[machine]);
        state.objective = match self.recursion {
            Recursion::Corrected => before + completion,
            Recursion::AsPrinted => state.clocks.iter().fold(before, |sum, clock| sum + clock),
            Recursion::Weighted => before + weight * completion,
            Recursion::Makespan => before.max(completion.clone()),
            Recursion::TotalLoad => state.clocks.iter().sum(),
        };
        Ok(state)
    }

    /// Takes a clock to the layer of `job`.
    #[inline]
    fn advance(&self, clock: &mut UBig, job: usize, runs_here: bool) -> Done {
        let (Factor { numer, denom }, base_time) = (&self.jobs[job].factor, &self.base_times[job]);
        *clock *= if runs_here { numer } else { denom };
        if runs_here && !base_time.is_zero() {
            *clock += base_time;
        }
        self.meter.check()
    }

    /// Each numerator is in h and in one clock, and each denominator in the other clocks. A state's
    /// header has up to three copies while threads' results are joined.
    fn state_bytes(&self, layer: usize) -> u64 {
        let others = self.checkpoint[0].clocks.len() as u64 - 1;
        let other_bytes = INTEGER_OVERHEAD_BYTES + self.bits[layer].1 / 7;
        3 * size_of::<State>() as u64 + 2 * self.value_bytes(layer) + others * other_bytes
    }
}
