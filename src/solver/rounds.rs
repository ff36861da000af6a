//! The steps of a round, and how its effort is shared among them.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use super::count::Counter;
use super::jobs::{FEW_JOBS, Jobs};
use super::level::Levels;
use super::program::Program;
use super::search::Sortie;
use super::standing::Standing;
use crate::budget::{Budget, StopReason};

/// Easy instances end before this much effort, and sooner with exchanges and the search alone.
const HEAD_START: usize = 8192;
/// A means that closes less of the gap has stalled.
const WORTHWHILE: f64 = 0.1;
/// From this effort on, a search among few jobs runs beside the other steps, at any number of
/// threads. It then lacks what they find in the same round.
const SIDE_BY_SIDE: usize = 1 << 18;
/// What the other steps may come to hold meanwhile: so much for each unit of effort, and at most.
const BYTES_BESIDE: (usize, usize) = (8, 256 << 20);

/// What a step holds for each job before it first looks at the memory limit.
const SCRATCH_BYTES_PER_JOB: usize = 64;

/// The steps of a round.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Means {
    Exchange,
    Count,
    Rebalance,
    Program,
    Search,
}

impl Means {
    const ALL: [Self; 5] = [
        Self::Exchange,
        Self::Count,
        Self::Rebalance,
        Self::Program,
        Self::Search,
    ];

    /// Its part of a round's effort.
    fn share(
        self,
        effort: usize,
        is_stalled: bool,
        is_program_outclassed: bool,
        jobs: &Jobs,
    ) -> usize {
        match self {
            Self::Count | Self::Rebalance | Self::Program if effort <= HEAD_START => 0,
            Self::Exchange | Self::Rebalance if is_stalled => effort / 8,
            Self::Program if is_program_outclassed => effort / 8,
            Self::Search if is_program_outclassed => effort,
            // With few jobs, a pass proves little until it proves all.
            Self::Search if is_stalled && jobs.count() > FEW_JOBS => effort / 8,
            _ => effort,
        }
    }
}

pub(super) struct Rounds<'a> {
    levels: &'a Levels,
    budget: &'a Budget,
    counter: Counter,
    program: Program<'a>,
    is_stalled: [bool; Means::ALL.len()],
}

impl<'a> Rounds<'a> {
    pub fn new(levels: &'a Levels, budget: &'a Budget) -> Self {
        Self {
            levels,
            budget,
            counter: Counter::default(),
            program: Program::new(budget),
            is_stalled: Means::ALL.map(|means| means == Means::Search),
        }
    }

    /// Runs one round, and says whether the gap is closed.
    pub fn run(&mut self, standing: &mut Standing, effort: usize) -> Result<bool, StopReason> {
        if effort < SIDE_BY_SIDE || standing.jobs.count() > FEW_JOBS {
            return self.take_steps(&Means::ALL, standing, effort);
        }
        let sortie = Sortie::plan(standing, self.levels, self.program.prices(), effort);
        let budget =
            self.budget_for_search(effort.saturating_mul(BYTES_BESIDE.0).min(BYTES_BESIDE.1));
        let is_over = AtomicBool::new(false);
        let others = || {
            let closed = self.take_steps(&Means::ALL[..Means::Search as usize], standing, effort);
            is_over.store(closed != Ok(false), Ordering::Relaxed);
            closed
        };
        let (closed, findings) = rayon::join(others, || {
            sortie.map(|sortie| sortie.run(&is_over, &budget))
        });
        // If the others closed the gap, the search is ignored however far it got.
        if !closed? && let Some(findings) = findings {
            findings?.offer_to(standing)?;
        }
        Ok(standing.is_closed())
    }

    fn take_steps(
        &mut self,
        steps: &[Means],
        standing: &mut Standing,
        effort: usize,
    ) -> Result<bool, StopReason> {
        let budget = self.budget;
        for &means in steps {
            let is_outclassed = self.program.is_outclassed(standing);
            let effort = means.share(
                effort,
                self.is_stalled[means as usize],
                is_outclassed,
                standing.jobs,
            );
            budget.check_memory((SCRATCH_BYTES_PER_JOB * standing.jobs.count()) as u64)?;
            let before = standing.shortfall();
            match means {
                _ if effort == 0 => continue,
                Means::Exchange => {
                    standing.improve(|best, goal| best.exchange(effort, goal, budget))?
                }
                Means::Count => self
                    .counter
                    .advance(standing, self.levels, effort, budget)?,
                Means::Rebalance => {
                    standing.improve(|best, goal| best.rebalance(effort, goal, budget))?
                }
                Means::Program => self.program.advance(standing, effort)?,
                Means::Search => self.search(standing, effort)?,
            }
            if standing.is_closed() {
                return Ok(true);
            }
            let is_stalled = standing.shortfall().ratio(before) > 1.0 - WORTHWHILE;
            self.is_stalled[means as usize] = is_stalled;
            if means == Means::Exchange || !is_stalled {
                standing.report(budget);
            }
        }
        Ok(false)
    }

    fn search(&self, standing: &mut Standing, effort: usize) -> Result<(), StopReason> {
        let Some(sortie) = Sortie::plan(standing, self.levels, self.program.prices(), effort)
        else {
            return Ok(());
        };
        sortie
            .run(&AtomicBool::new(false), &self.budget_for_search(0))?
            .offer_to(standing)
    }

    fn budget_for_search(&self, more_bytes: usize) -> Budget {
        self.budget
            .reserving(Duration::ZERO, (self.program.bytes() + more_bytes) as u64)
    }
}
