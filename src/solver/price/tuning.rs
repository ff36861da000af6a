//! Chooses the prices: an estimate, or better ones by cutting planes where that pays.

use super::knots::Knots;
use super::program::Program;
use super::{PriceBound, estimate};
use crate::budget::{Budget, StopReason};
use crate::solver::float::Float;
use crate::solver::incumbent::Incumbent;
use crate::solver::jobs::Jobs;

/// Knots, and how far each may move. Few knots are quick and can move far; many are precise.
const RESOLUTIONS: [(usize, f64); 3] = [(2, 1000.0), (8, 8.0), (64, 2.0)];
const MAX_STEPS_PER_PROGRAM: usize = 40;
/// Easy instances end before this much effort, and sooner without tuning. The search gets a longer
/// start where machines have many jobs each, as the level bound is then hard to beat.
const HEAD_START: usize = 32_768;
/// A gain below this share of the gap counts as none.
const WORTHWHILE: f64 = 0.05;

pub(in crate::solver) struct Tuner<'a> {
    jobs: &'a Jobs<'a>,
    budget: &'a Budget,
    tuned: Option<Vec<Float>>,
    prefers_tuned: bool,
    /// Sets of jobs that a machine has preferred at some prices.
    sets: Vec<Vec<usize>>,
    programs_solved: usize,
    /// Effort granted and spent. A program runs to its end, and later rounds pay off the debt.
    granted: usize,
    spent: usize,
}

/// What one round of the solver asks of the prices.
#[derive(Clone, Copy)]
struct Request {
    total: Float,
    /// A root bound this high ends the run.
    goal: Float,
    capacity: usize,
    /// How many bounds of this size are held at once, and share the memory.
    at_once: usize,
}

impl<'a> Tuner<'a> {
    pub fn new(jobs: &'a Jobs, budget: &'a Budget) -> Self {
        Self {
            jobs,
            budget,
            tuned: None,
            prefers_tuned: false,
            sets: Vec::new(),
            programs_solved: 0,
            granted: 0,
            spent: HEAD_START * (jobs.count() / jobs.machines / 4).clamp(1, 6).pow(2),
        }
    }

    /// The best price bound to be had for `effort`; `level` is the level bound it competes with.
    pub fn bound(
        &mut self,
        incumbent: &Incumbent,
        level: Float,
        goal: Float,
        effort: usize,
    ) -> Result<PriceBound, StopReason> {
        let (jobs, total) = (self.jobs, incumbent.total());
        let full = Request {
            total,
            goal,
            capacity: effort / jobs.count(),
            at_once: 1,
        };
        let estimate = estimate::by_level(jobs, incumbent);
        self.granted = self.granted.saturating_add(effort);
        if self.spent < self.granted {
            // Tuning builds many tables, so each is smaller.
            let coarse = Request {
                capacity: (full.capacity / 16).max(32),
                at_once: 3,
                ..full
            };
            let start = self.build(estimate.clone(), coarse)?;
            let plain_gap = total - start.root_bound(jobs.machines).max(level);
            // No prices make up for tables that are too coarse.
            if start.sampling_loss(jobs) <= plain_gap {
                let tuned = self.tune(start, incumbent, coarse)?;
                // Tuned prices suit the root but are rougher: deep in the search, the estimate beats a near tie.
                self.prefers_tuned =
                    tuned.gap(jobs.machines, total) < plain_gap * Float::from_f64(0.9);
            }
        }
        let tuned = self.tuned.clone().filter(|_| self.prefers_tuned);
        self.build(tuned.unwrap_or(estimate), full)
    }

    fn tune(
        &mut self,
        mut best: PriceBound,
        incumbent: &Incumbent,
        request: Request,
    ) -> Result<PriceBound, StopReason> {
        let jobs = self.jobs;
        for prices in [estimate::by_machine(jobs, incumbent)]
            .into_iter()
            .chain(self.tuned.take())
        {
            let other = self.build(prices, request)?;
            best =
                std::cmp::min_by_key(best, other, |bound| bound.gap(jobs.machines, request.total));
        }
        let mut failures = 0;
        while self.spent < self.granted
            && failures < RESOLUTIONS.len()
            && best.root_bound(jobs.machines) < request.goal
        {
            self.sets.extend(
                incumbent
                    .machines()
                    .map(<[usize]>::to_vec)
                    .chain([Vec::new()]),
            );
            let (better, gained) = self.solve_program(&best, request)?;
            best = better.unwrap_or(best);
            failures = if gained < WORTHWHILE { failures + 1 } else { 0 };
        }
        self.tuned = Some(best.prices.clone());
        Ok(best)
    }

    /// Looks for better prices near those of `centre`, and says what share of its gap they close.
    fn solve_program(
        &mut self,
        centre: &PriceBound,
        request: Request,
    ) -> Result<(Option<PriceBound>, f64), StopReason> {
        let jobs = self.jobs;
        let gap = centre.gap(jobs.machines, request.total);
        if gap == Float::ZERO {
            return Ok((None, 0.0));
        }
        let (knots, radius) = RESOLUTIONS[self.programs_solved % RESOLUTIONS.len()];
        self.programs_solved += 1;
        let mut program = Program::new(
            jobs,
            centre,
            Knots::new(jobs, knots),
            radius,
            gap,
            &mut self.sets,
        );
        self.spent += program.effort_per_set() * program.knots() / 4 + jobs.count();
        let largest_jobs = Knots::new(jobs, knots.max(8)).ranks;

        let (mut best, mut gained, mut best_moves) = (None, 0.0, vec![0.0; program.knots()]);
        for _ in 0..MAX_STEPS_PER_PROGRAM {
            let promising = |(hoped, _): &(f64, _)| hoped - gained > WORTHWHILE * (1.0 - gained);
            let Some((_, proposed)) = program.proposal().filter(promising) else {
                break;
            };
            // Going only half way keeps the proposals from swinging between extremes.
            let moves: Vec<f64> = proposed
                .iter()
                .zip(&best_moves)
                .map(|(new, old)| (new + old) / 2.0)
                .collect();
            let tried = self.build(program.prices(&moves), request)?;
            let learned = self.add_favourites(&mut program, &tried, &largest_jobs)?;
            let gain = 1.0 - (tried.gap(jobs.machines, request.total) / gap).to_f64();
            // Past 99% the program's unit is too large for what is left.
            let finished = gain > 0.99 || tried.root_bound(jobs.machines) >= request.goal;
            if gain > gained {
                (best, gained, best_moves) = (Some(tried), gain, moves);
            } else if !learned {
                break;
            }
            if finished {
                break;
            }
        }
        Ok((best, gained))
    }

    /// Offers the program the best set for each of the `largest_jobs`, and says if it took any.
    fn add_favourites(
        &mut self,
        program: &mut Program,
        tried: &PriceBound,
        largest_jobs: &[usize],
    ) -> Result<bool, StopReason> {
        let known = self.sets.len();
        for &largest in largest_jobs.iter().rev() {
            self.budget.check()?;
            let set = tried.favourite_jobs(self.jobs, largest);
            self.sets.extend(program.add(&set).then_some(set));
        }
        let added = self.sets.len() - known;
        self.spent += tried.sample_count()
            + largest_jobs.len() * self.jobs.count() / 2
            + added * program.effort_per_set();
        Ok(added > 0)
    }

    fn build(&self, prices: Vec<Float>, request: Request) -> Result<PriceBound, StopReason> {
        let budget = self.budget.share(request.at_once as _);
        PriceBound::new(self.jobs, prices, request.capacity, request.total, &budget)
    }
}
