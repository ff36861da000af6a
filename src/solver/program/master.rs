//! Column generation: choose m sets of jobs, in fractions, that hold every job at the least cost.
//!
//! The duals of that program are the best prices. They swing wildly while few sets are known, so
//! they are held in a box around the best prices so far, the *centre*, and tried only part of the way.

use super::simplex::Simplex;
use crate::budget::{Budget, StopReason};
use crate::solver::float::Float;
use crate::solver::jobs::Jobs;
use crate::solver::price::{Frontier, Menu, Resolution, Set};

/// The box's half width, as a share of each price.
const FIRST_RADIUS: f64 = 0.05;
const MAX_RADIUS: f64 = 1e4;
/// The share of the centre in the prices that are tried.
const SMOOTHING: f64 = 0.5;
/// More sets than this for each row are cut back to half as many.
const SETS_PER_ROW: usize = 8;
/// Multiplications of the simplex method that count as one unit of effort.
pub(super) const WORK_PER_EFFORT: usize = 80;

/// Costs and prices are in units of `resolution.unit`.
#[derive(Clone)]
pub(super) struct Master {
    pub menu: Menu,
    pub resolution: Resolution,
    /// A row for each offer, and one for the machines. A column's tag is its place in `sets`.
    simplex: Simplex,
    sets: Vec<Set>,
    /// How often a set may hold each offer.
    copies: Vec<u64>,
    first_prices: Vec<f64>,
    centre: Vec<f64>,
    /// The most that a machine is known to gain at the centre; `None` before it is priced.
    gain: Option<f64>,
    radius: f64,
    /// What a machine costs in the solution, which is far below 1 if the unit is from a poor schedule.
    scale: f64,
    is_shrunk: bool,
    /// Whether the last pricing had to be coarser than asked.
    pub is_cramped: bool,
    pricing_effort: usize,
}

/// When generation may end.
#[derive(Clone, Copy)]
pub(super) struct Aim {
    /// A bound this high is enough.
    pub goal: f64,
    /// So is one within this share of the way from the program's value up to the goal …
    pub share_of_gap: f64,
    /// … or within this share of the value.
    pub precision: f64,
}

impl Master {
    pub fn new(jobs: &Jobs, menu: Menu, prices: &[Float], resolution: Resolution) -> Self {
        let mut demands = menu.demands(jobs);
        demands.push(jobs.machines as f64);
        let mut simplex = Simplex::new(demands);
        // A job can stand in for a larger one. This rules out prices that descend.
        for larger in 1..menu.offers.len() {
            simplex.add(None, 0.0, [(larger - 1, 1.0), (larger, -1.0)]);
        }
        let in_units = |price: Float| price.ratio(resolution.unit);
        let centre: Vec<f64> = menu
            .offer_prices(prices)
            .into_iter()
            .map(in_units)
            .collect();
        Self {
            copies: menu.offers.iter().map(|offer| offer.copies).collect(),
            first_prices: centre.clone(),
            centre,
            menu,
            resolution,
            simplex,
            sets: Vec::new(),
            gain: None,
            radius: FIRST_RADIUS,
            scale: 1.0,
            is_shrunk: false,
            is_cramped: false,
            pricing_effort: 0,
        }
    }

    pub fn effort_spent(&self) -> usize {
        self.pricing_effort + self.simplex.work / WORK_PER_EFFORT
    }

    /// The best price of each offer so far.
    pub fn prices(&self) -> Vec<Float> {
        let in_full = |&price: &f64| Float::from_f64(price) * self.resolution.unit;
        self.centre.iter().map(in_full).collect()
    }

    /// What the centre seems to prove. Its tables may prove less, as pricing misses sets.
    pub fn bound(&self) -> f64 {
        self.gain
            .map_or(f64::MIN, |gain| self.bound_at(&self.centre, gain))
    }

    fn bound_at(&self, prices: &[f64], gain: f64) -> f64 {
        let demands = self.simplex.demands();
        let paid: f64 = prices
            .iter()
            .zip(demands)
            .map(|(price, jobs)| price * jobs)
            .sum();
        paid - demands[prices.len()] * gain
    }

    /// Forgets what pricing at a coarser resolution said of the centre.
    pub fn doubt_centre(&mut self) {
        self.gain = None;
    }

    /// Says whether `aim` was met before the effort spent reached `effort_limit`.
    pub fn generate(
        &mut self,
        aim: Aim,
        effort_limit: usize,
        budget: &Budget,
    ) -> Result<bool, StopReason> {
        if self.gain.is_none() {
            let (gain, sets) = self.price(&self.centre.clone(), aim.precision, budget)?;
            self.gain = Some(gain);
            sets.into_iter().for_each(|set| self.add(set));
        }
        let mut smoothing = SMOOTHING;
        while self.bound() < aim.goal {
            self.solve(budget)?;
            let value = self.simplex.objective();
            if !self.is_shrunk {
                self.scale = (value / self.simplex.demands()[self.centre.len()]).clamp(1e-8, 1.0);
            }
            let slack = (aim.precision * value.abs()).max(aim.share_of_gap * (aim.goal - value));
            if value - self.bound() <= slack || smoothing < 0.0 {
                if !self.is_boxed() || self.radius >= MAX_RADIUS {
                    break;
                }
                (self.radius, smoothing) = (4.0 * self.radius, SMOOTHING);
            } else if self.effort_spent() >= effort_limit {
                return Ok(false);
            } else {
                let precision = aim
                    .precision
                    .max((1.0 - self.bound() / value).min(1.0) / 16.0);
                let learned = self.try_duals(smoothing, precision, budget)?;
                smoothing = if learned {
                    SMOOTHING
                } else {
                    smoothing - SMOOTHING / 2.0
                };
            }
        }
        Ok(true)
    }

    fn solve(&mut self, budget: &Budget) -> Result<(), StopReason> {
        for offer in 0..self.centre.len() {
            let (low, high) = self.price_range(offer);
            self.simplex.set_box(offer, low, high);
        }
        // A machine may stay empty, but there are no more of them.
        self.simplex.set_box(self.centre.len(), -1e12, 0.0);
        self.simplex.solve(|| budget.check())?;
        let mut costs: Vec<f64> = self.simplex.allowed().map(|(_, cost)| cost).collect();
        let most = SETS_PER_ROW * (self.centre.len() + 8);
        if costs.len() > most {
            let dearest = costs
                .select_nth_unstable_by(most / 2, f64::total_cmp)
                .1
                .max(1e-9);
            self.simplex.restrict(|_, cost| cost <= dearest);
        }
        Ok(())
    }

    fn price_range(&self, offer: usize) -> (f64, f64) {
        if self.menu.offers[offer].is_free() {
            return (0.0, Float::ONE.ratio(self.resolution.unit));
        }
        let price = self.centre[offer];
        let reach = self.radius * price.max(self.first_prices[offer]);
        ((price - reach).max(0.0), price + reach)
    }

    fn is_boxed(&self) -> bool {
        let has_box = |row: usize| {
            self.menu
                .offers
                .get(row)
                .is_some_and(|offer| !offer.is_free())
        };
        self.simplex
            .boxed_rows()
            .any(|row| has_box(row) && self.simplex.duals()[row] > 1e-12)
    }

    /// Prices a point between the centre and the duals, and says whether that gave a useful set.
    fn try_duals(
        &mut self,
        smoothing: f64,
        precision: f64,
        budget: &Budget,
    ) -> Result<bool, StopReason> {
        let duals = self.simplex.duals().to_vec();
        let mixed = |offer: usize| {
            let (low, high) = self.price_range(offer);
            smoothing * self.centre[offer] + (1.0 - smoothing) * duals[offer].max(low).min(high)
        };
        let prices: Vec<f64> = (0..self.centre.len()).map(mixed).collect();
        let (gain, mut sets) = self.price(&prices, precision, budget)?;
        let known = sets.iter().map(|set| self.profit(set, &self.centre));
        self.gain = self.gain.map(|gain| known.fold(gain, f64::max));
        let (progress, hoped) = (
            self.bound_at(&prices, gain) - self.bound(),
            (1.0 - smoothing) * (self.simplex.objective() - self.bound()),
        );
        if progress > 0.0 {
            (self.centre, self.gain) = (prices, Some(gain));
            if progress > hoped / 2.0 && self.is_boxed() {
                self.radius = MAX_RADIUS.min(2.0 * self.radius);
            }
        }
        sets.retain(|set| self.profit(set, &duals) + duals[self.centre.len()] > 1e-10);
        let learned = !sets.is_empty();
        sets.into_iter().for_each(|set| self.add(set));
        Ok(learned)
    }

    /// The most that a machine gains at `prices`, and its best set for each largest job.
    fn price(
        &mut self,
        prices: &[f64],
        precision: f64,
        budget: &Budget,
    ) -> Result<(f64, Vec<Set>), StopReason> {
        let tolerance = self.resolution.tolerance * precision * self.scale;
        let mut frontier = Frontier::new(
            Resolution {
                tolerance,
                ..self.resolution
            },
            true,
        );
        let mut sets = Vec::new();
        for (at, offer) in self.menu.offers.iter().enumerate() {
            sets.extend(frontier.add(at, (offer.factor, prices[at]), self.copies[at], budget)?);
        }
        self.pricing_effort += frontier.work + 4 * prices.len();
        self.is_cramped = frontier.tolerance() > tolerance;
        Ok((frontier.best_profit(), sets))
    }

    fn cost(&self, set: &Set) -> f64 {
        let prepend = |load, &(offer, copies): &(usize, u64)| {
            let (growth, total) = self.menu.offers[offer].factor.repeated(copies);
            total + growth * load
        };
        set.iter()
            .rfold(Float::ZERO, prepend)
            .ratio(self.resolution.unit)
    }

    fn profit(&self, set: &Set, prices: &[f64]) -> f64 {
        let earned: f64 = set
            .iter()
            .map(|&(offer, copies)| prices[offer] * copies as f64)
            .sum();
        earned - self.cost(set)
    }

    fn add(&mut self, set: Set) {
        let jobs = set.iter().map(|&(offer, copies)| (offer, copies as f64));
        let entries = jobs.chain([(self.centre.len(), 1.0)]);
        self.simplex
            .add(Some(self.sets.len() as u32), self.cost(&set), entries);
        self.sets.push(set);
    }

    /// The sets of the program's solution, each with its number of machines.
    pub fn solution(&mut self, budget: &Budget) -> Result<Vec<(Set, f64)>, StopReason> {
        self.solve(budget)?;
        let used = self.simplex.solution();
        Ok(used
            .map(|(set, machines)| (self.sets[set as usize].clone(), machines))
            .collect())
    }

    pub fn demands(&self) -> &[f64] {
        &self.simplex.demands()[..self.centre.len()]
    }

    /// Leaves only so many `jobs` of each offer, and so many `machines`.
    pub fn shrink(&mut self, jobs: &[u64], machines: usize) {
        self.is_shrunk = true;
        self.copies.copy_from_slice(jobs);
        for (row, &count) in jobs.iter().chain(&[machines as u64]).enumerate() {
            self.simplex.set_demand(row, count as f64);
        }
        let fits = |set: &Set| set.iter().all(|&(offer, copies)| copies <= jobs[offer]);
        self.simplex
            .restrict(|set, _| fits(&self.sets[set as usize]));
        self.doubt_centre();
    }
}
