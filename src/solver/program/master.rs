//! Column generation: choose m sets of jobs, in fractions, that hold every job at the least cost.
//!
//! The duals of that program are the best prices. They swing wildly while few sets are known, so
//! they are held in a box around the best prices so far, the *centre*, and tried only part of the way.

use super::simplex::Simplex;
use crate::budget::{Budget, StopReason};
use crate::solver::float::Float;
use crate::solver::price::Set;

/// The box's half width, as a share of each price.
const FIRST_RADIUS: f64 = 0.05;
const MAX_RADIUS: f64 = 1e4;
/// The share of the centre in the prices that are tried.
const SMOOTHING: f64 = 0.5;
/// More sets than this for each row are cut back to half as many.
const SETS_PER_ROW: usize = 8;
/// Multiplications of the simplex method that count as one unit of effort.
pub(super) const WORK_PER_EFFORT: usize = 80;

/// What the rows stand for, and where new sets come from.
pub(in crate::solver) trait Pricing: Clone {
    /// The most that a machine gains at `prices` from so many `copies` of each offer, some good
    /// sets, and the effort spent. It may miss about the share `precision` of a machine's cost.
    fn price(
        &mut self,
        prices: &[f64],
        copies: &[u64],
        precision: f64,
        budget: &Budget,
    ) -> Result<(f64, Vec<Set>, usize), StopReason>;

    fn cost(&self, set: &Set) -> f64;

    /// What a job of `offer` costs, if that is the same in every set.
    fn fixed_cost(&self, _offer: usize) -> Option<f64> {
        None
    }
}

/// Costs and prices are in units of about one machine's cost.
#[derive(Clone)]
pub(in crate::solver) struct Master<P> {
    pub pricing: P,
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
    pricing_effort: usize,
}

/// When generation may end.
#[derive(Clone, Copy)]
pub(in crate::solver) struct Aim {
    /// A bound this high is enough.
    pub goal: f64,
    /// So is one within this share of the way from the program's value up to the goal …
    pub share_of_gap: f64,
    /// … or within this share of the value.
    pub precision: f64,
}

impl<P: Pricing> Master<P> {
    /// For each offer: how many jobs it has, how many a set may hold, and a first price.
    pub fn new(
        pricing: P,
        mut demands: Vec<f64>,
        copies: Vec<u64>,
        centre: Vec<f64>,
        machines: usize,
    ) -> Self {
        demands.push(machines as f64);
        Self {
            copies,
            first_prices: centre.clone(),
            centre,
            pricing,
            simplex: Simplex::new(demands),
            sets: Vec::new(),
            gain: None,
            radius: FIRST_RADIUS,
            scale: 1.0,
            is_shrunk: false,
            pricing_effort: 0,
        }
    }

    /// Lets a job of the offer `smaller` take the place of one of `larger`, which rules out a higher price for it.
    pub fn allow_stand_in(&mut self, smaller: usize, larger: usize) {
        self.simplex
            .add(None, 0.0, [(smaller, 1.0), (larger, -1.0)]);
    }

    /// Starts anew from the centre times `factor`, with the sets found so far.
    pub fn rescale(&mut self, factor: f64) {
        self.centre.iter_mut().for_each(|price| *price *= factor);
        (self.radius, self.gain) = (FIRST_RADIUS, None);
    }

    pub fn effort_spent(&self) -> usize {
        self.pricing_effort + self.simplex.work / WORK_PER_EFFORT
    }

    /// The best price of each offer so far.
    pub fn prices(&self, unit: Float) -> Vec<Float> {
        let in_full = |&price: &f64| Float::from_f64(price) * unit;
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
        if let Some(cost) = self.pricing.fixed_cost(offer) {
            return (0.0, cost);
        }
        let price = self.centre[offer];
        let reach = self.radius * price.max(self.first_prices[offer]);
        ((price - reach).max(0.0), price + reach)
    }

    fn is_boxed(&self) -> bool {
        let has_box =
            |row: usize| row < self.centre.len() && self.pricing.fixed_cost(row).is_none();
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

    fn price(
        &mut self,
        prices: &[f64],
        precision: f64,
        budget: &Budget,
    ) -> Result<(f64, Vec<Set>), StopReason> {
        let (gain, sets, effort) =
            self.pricing
                .price(prices, &self.copies, precision * self.scale, budget)?;
        self.pricing_effort += effort + 4 * prices.len();
        Ok((gain, sets))
    }

    fn profit(&self, set: &Set, prices: &[f64]) -> f64 {
        let earned: f64 = set
            .iter()
            .map(|&(offer, copies)| prices[offer] * copies as f64)
            .sum();
        earned - self.pricing.cost(set)
    }

    pub fn add(&mut self, set: Set) {
        let jobs = set.iter().map(|&(offer, copies)| (offer, copies as f64));
        let entries = jobs.chain([(self.centre.len(), 1.0)]);
        self.simplex.add(
            Some(self.sets.len() as u32),
            self.pricing.cost(&set),
            entries,
        );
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
        self.keep_sets(|_, set| set.iter().all(|&(offer, copies)| copies <= jobs[offer]));
    }

    /// Bans the other sets, after a change to what pricing may find.
    pub fn keep_sets(&mut self, is_kept: impl Fn(&P, &Set) -> bool) {
        self.simplex
            .restrict(|set, _| is_kept(&self.pricing, &self.sets[set as usize]));
        self.doubt_centre();
    }
}
