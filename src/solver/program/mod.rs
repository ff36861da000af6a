//! The configuration program: it tunes the prices, rounds its solution to schedules, and closes
//! the last of the gap by a tree over the few sets that the prices leave.

mod dive;
mod master;
mod offers;
mod pool;
mod simplex;
mod situation;
mod tree;

use std::sync::Arc;

use super::float::Float;
use super::jobs::{FEW_JOBS, Jobs};
use super::price::{Menu, PriceBound, Resolution, estimate};
use super::random::Random;
use super::standing::Standing;
use crate::budget::{Budget, StopReason};
pub(super) use dive::fix_sets;
pub(super) use master::{Aim, Master, Pricing};
use offers::Offers;
use pool::Pool;
pub(super) use simplex::{add_multiple, dot};
use tree::Tree;

/// The offers of the first menu. Each later one has twice as many.
const FIRST_OFFERS: usize = 16;
/// The simplex method is dense, and a menu may have twice this.
const MAX_OFFERS: usize = 512;
/// Points that one pricing may hold in all.
const MAX_POINTS: usize = 1 << 22;
/// A value this many gaps below the bound is no use.
const OUTCLASSED: f64 = 100.0;
const MAX_SETS: usize = 200_000;
/// The simplex method cannot resolve less than this share of the total.
const FINEST: f64 = 1e-10;

pub(super) struct Program<'a> {
    budget: &'a Budget,
    offers: usize,
    master: Option<Master<Offers>>,
    /// The best prices that have tables, and whether those are on an exact menu.
    best: Option<(Arc<PriceBound>, bool)>,
    /// The value at which the last menu settled.
    settled_value: Option<Float>,
    /// Dives from the present master.
    dives: u64,
    dive_failed: bool,
    tree: Option<Tree>,
    /// The share of the gap that the next tree takes on.
    reach: f64,
    /// Effort granted and not yet spent.
    credit: usize,
}

impl<'a> Program<'a> {
    pub fn new(budget: &'a Budget) -> Self {
        Self {
            budget,
            offers: FIRST_OFFERS,
            master: None,
            best: None,
            settled_value: None,
            dives: 0,
            dive_failed: false,
            tree: None,
            reach: 0.25,
            credit: 0,
        }
    }

    /// The prices with the best bound so far.
    pub fn prices(&self) -> Option<&Arc<PriceBound>> {
        self.best.as_ref().map(|(prices, _)| prices)
    }

    /// Whether the program has settled so far below the bound that it is unlikely ever to matter.
    pub fn is_outclassed(&self, standing: &Standing) -> bool {
        let bound = Float::from_rational(standing.bound());
        let gap = standing.incumbent().total() - bound;
        self.settled_value
            .is_some_and(|value| (bound - value).ratio(gap) > OUTCLASSED)
    }

    pub fn bytes(&self) -> usize {
        self.prices().map_or(0, |prices| prices.bytes()) + self.tree.as_ref().map_or(0, Tree::bytes)
    }

    pub fn advance(&mut self, standing: &mut Standing, effort: usize) -> Result<(), StopReason> {
        self.credit = effort;
        while self.credit > 0 && !standing.is_closed() {
            let mut master = self.take_master(standing, effort);
            let settled = self.tune(&mut master, standing)?;
            let is_last = master.pricing.menu.is_exact() || self.offers >= MAX_OFFERS;
            // Among few jobs, a coarse menu's value says little: the exact one soon follows.
            if settled && (is_last || standing.jobs.count() > FEW_JOBS) {
                self.settled_value =
                    Some(Float::from_f64(master.bound()) * master.pricing.resolution.unit);
            }
            if settled && !standing.is_closed() && !self.is_outclassed(standing) {
                self.dive(&master, standing, effort)?;
                if is_last && !standing.is_closed() {
                    self.tune(&mut master, standing)?;
                    self.close_by_trees(standing)?;
                }
            }
            if !settled || is_last {
                self.master = Some(master);
                break;
            }
            self.offers *= 2;
        }
        Ok(())
    }

    /// The master of the last round, unless its unit has become far too large.
    fn take_master(&mut self, standing: &Standing, effort: usize) -> Master<Offers> {
        let (jobs, incumbent) = (standing.jobs, standing.incumbent());
        let unit = incumbent.total() / Float::from_count(jobs.machines);
        let fitting = self
            .master
            .take()
            .filter(|master| master.pricing.resolution.unit.ratio(unit) < 100.0);
        let mut master = fitting.unwrap_or_else(|| {
            self.dives = 0;
            let menu = Menu::coarse(
                jobs,
                self.offers,
                &estimate::stakes(jobs, incumbent),
                precision(standing),
            );
            let tuned = self
                .prices()
                .filter(|tuned| tuned.root_bound().ratio(incumbent.total()) > 0.5);
            let prices = tuned.map_or_else(
                || estimate::by_level(jobs, incumbent),
                |tuned| tuned.prices.clone(),
            );
            // A set loses a little at each of its jobs.
            let tolerance = 0.25 / (jobs.count() as f64 / jobs.machines as f64).sqrt();
            Offers::master(
                jobs,
                menu,
                &prices,
                Resolution {
                    unit,
                    tolerance,
                    capacity: 0,
                },
            )
        });
        let capacity = (effort / 16).min(MAX_POINTS) / passes(&master, jobs);
        master.pricing.resolution.capacity = master.pricing.resolution.capacity.max(capacity);
        if master.pricing.is_cramped {
            master.doubt_centre();
        }
        master
    }

    /// Improves the prices and offers their bound. Says whether there is no more to be had.
    fn tune(
        &mut self,
        master: &mut Master<Offers>,
        standing: &mut Standing,
    ) -> Result<bool, StopReason> {
        let (jobs, unit) = (standing.jobs, master.pricing.resolution.unit);
        loop {
            let (threshold, precision) = (standing.threshold().ratio(unit), precision(standing));
            // The tables prove a little less than pricing sees.
            let aim = Aim {
                goal: threshold * (1.0 + precision),
                share_of_gap: 0.02,
                precision,
            };
            let before = master.effort_spent();
            let settled = master.generate(aim, before + self.credit, self.budget)?;
            self.spend(master.effort_spent() - before);
            let (seen, is_exact) = (master.bound(), master.pricing.menu.is_exact());
            let slack = (precision * seen).max(aim.share_of_gap * (threshold - seen));
            let proven = |(best, _): &(Arc<PriceBound>, bool)| best.root_bound().ratio(unit);
            let comparable = self.best.as_ref().filter(|(_, exact)| *exact == is_exact);
            let proven = comparable.map_or(0.0, proven);
            if seen <= proven || seen < threshold && seen - proven <= slack / 2.0 {
                return Ok(settled);
            }
            let useful = Float::from_rational(standing.bound()).ratio(unit);
            if !settled && seen <= useful {
                return Ok(false);
            }
            let tolerance = master.pricing.resolution.tolerance * slack / jobs.machines as f64;
            let resolution = Resolution {
                tolerance,
                capacity: 4 * master.pricing.resolution.capacity,
                unit,
            };
            let prices = PriceBound::new(
                jobs,
                &master.pricing.menu,
                &master.prices(unit),
                resolution,
                self.budget,
            )?;
            self.spend(prices.work);
            let bound = prices.root_bound();
            standing.offer_bound(bound.to_rational(), |transcript| {
                transcript.by_prices(&prices)
            });
            if bound.ratio(unit) > proven {
                self.best = Some((Arc::new(prices), is_exact));
            }
            let is_sharp = seen.min(aim.goal) - bound.ratio(unit) <= slack;
            if is_sharp
                || !settled
                || standing.is_closed()
                || master.pricing.resolution.tolerance < 1e-6
            {
                return Ok(settled);
            }
            let points = 4 * master.pricing.resolution.capacity.max(4) * passes(master, jobs);
            if !master.pricing.is_cramped {
                master.pricing.resolution.tolerance /= 8.0;
            } else if seen - bound.ratio(unit) <= (threshold - seen) / 4.0 {
                return Ok(true);
            } else if points <= MAX_POINTS.min(self.credit) {
                master.pricing.resolution.capacity = points / passes(master, jobs);
            } else {
                return Ok(false);
            }
            master.doubt_centre();
        }
    }

    /// Rounds the solution, unless the best schedule is about as good, or the menu far too coarse.
    fn dive(
        &mut self,
        master: &Master<Offers>,
        standing: &mut Standing,
        effort: usize,
    ) -> Result<(), StopReason> {
        let (jobs, unit) = (standing.jobs, master.pricing.resolution.unit);
        let gap = standing.incumbent().total().ratio(unit) / master.bound() - 1.0;
        let is_too_coarse = !master.pricing.menu.is_exact()
            && master.bound() < 0.95 * Float::from_rational(standing.bound()).ratio(unit);
        if gap.abs() <= precision(standing) || is_too_coarse {
            return Ok(());
        }
        let precision = precision(standing).max(gap.min(0.1) / 64.0);
        let random = (self.dives > 0).then(|| Random::new(self.dives));
        self.dives += 1;
        let effort = if self.dive_failed { effort / 8 } else { effort };
        let (places, spent) = dive::dive(jobs, master, precision, effort / 2, random, self.budget)?;
        self.spend(spent);
        self.dive_failed = !standing.offer_outline(&places, effort / 4, self.budget)?;
        Ok(())
    }

    /// Each tree takes on more of the gap, so that a poor schedule does not make the pool huge.
    fn close_by_trees(&mut self, standing: &mut Standing) -> Result<(), StopReason> {
        let Some((prices, true)) = &self.best else {
            return Ok(());
        };
        while self.credit > 0 && !standing.is_closed() {
            let mut tree = match self.tree.take() {
                Some(tree) => tree,
                None => {
                    let (proven, threshold) =
                        (Float::from_rational(standing.bound()), standing.threshold());
                    let (root, gap) = (prices.root_bound(), threshold - prices.root_bound());
                    let reach = (gap * Float::from_f64(self.reach))
                        .max((proven - root).times_power_of_two(1));
                    let is_small = gap.ratio(threshold) < 100.0 * FINEST;
                    let cutoff = if is_small {
                        threshold
                    } else {
                        threshold.min(root + reach)
                    };
                    let mut effort = self.credit / 2;
                    let listed = Pool::list(
                        standing.jobs,
                        prices,
                        cutoff,
                        (&mut effort, MAX_SETS),
                        self.budget,
                    )?;
                    self.credit = self.credit / 2 + effort;
                    let Some(pool) = listed else {
                        self.reach /= 2.0;
                        break;
                    };
                    Tree::new(pool, prices, cutoff, standing)
                }
            };
            tree.grow(standing, &mut self.credit, self.budget)?;
            if tree.is_finished() {
                tree.conclude(standing);
            } else {
                self.tree = Some(tree).filter(|tree| !tree.is_overgrown());
                break;
            }
        }
        Ok(())
    }

    fn spend(&mut self, effort: usize) {
        self.credit = self.credit.saturating_sub(effort);
    }
}

/// About how often one pricing goes over its points.
fn passes(master: &Master<Offers>, jobs: &Jobs) -> usize {
    master.pricing.menu.offers.len() * (1 + (jobs.count() / jobs.machines).max(1).ilog2() as usize)
}

/// The share of the total that the prices need to resolve.
fn precision(standing: &Standing) -> f64 {
    (standing.epsilon.to_f64().min(0.1) / 16.0).max(FINEST)
}
