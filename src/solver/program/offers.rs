//! The rows of the configuration program for the paper's problem, and the sets that go with them.

use super::master::{Master, Pricing};
use crate::budget::{Budget, StopReason};
use crate::solver::float::Float;
use crate::solver::jobs::Jobs;
use crate::solver::price::{Frontier, Menu, Resolution, Set};

/// Costs and prices are in units of `resolution.unit`.
#[derive(Clone)]
pub(super) struct Offers {
    pub menu: Menu,
    pub resolution: Resolution,
    /// Whether the last pricing had to be coarser than asked.
    pub is_cramped: bool,
}

impl Offers {
    /// The program of `menu`, from one price for each rank.
    pub fn master(
        jobs: &Jobs,
        menu: Menu,
        prices: &[Float],
        resolution: Resolution,
    ) -> Master<Self> {
        let in_units = |price: Float| price.ratio(resolution.unit);
        let centre = menu
            .offer_prices(prices)
            .into_iter()
            .map(in_units)
            .collect();
        let (demands, copies) = (
            menu.demands(jobs),
            menu.offers.iter().map(|offer| offer.copies).collect(),
        );
        let offers = Self {
            menu,
            resolution,
            is_cramped: false,
        };
        let mut master = Master::new(offers, demands, copies, centre, jobs.machines);
        (1..master.demands().len()).for_each(|larger| master.allow_stand_in(larger - 1, larger));
        master
    }
}

impl Pricing for Offers {
    /// Gives the best set for each largest job.
    fn price(
        &mut self,
        prices: &[f64],
        copies: &[u64],
        precision: f64,
        budget: &Budget,
    ) -> Result<(f64, Vec<Set>, usize), StopReason> {
        let tolerance = self.resolution.tolerance * precision;
        let mut frontier = Frontier::new(
            Resolution {
                tolerance,
                ..self.resolution
            },
            true,
        );
        let mut sets = Vec::new();
        for (at, offer) in self.menu.offers.iter().enumerate() {
            sets.extend(frontier.add(at, (offer.factor, prices[at]), copies[at], budget)?);
        }
        self.is_cramped = frontier.tolerance() > tolerance;
        Ok((frontier.best_profit(), sets, frontier.work))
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

    fn fixed_cost(&self, offer: usize) -> Option<f64> {
        self.menu.offers[offer]
            .is_free()
            .then(|| Float::ONE.ratio(self.resolution.unit))
    }
}
