//! The tables of one set of prices, and the bounds that they give.

use super::frontier::Resolution;
use super::menu::Menu;
use super::samples;
use super::table::Table;
use crate::budget::{Budget, StopReason};
use crate::solver::float::Float;
use crate::solver::jobs::Jobs;

pub(in crate::solver) struct PriceBound {
    menu: Menu,
    offers: Vec<(Float, Float)>,
    /// One price for each rank.
    pub prices: Vec<Float>,
    /// One for no jobs, then one for each run.
    tables: Vec<Table>,
    /// For r jobs left: their table, and the sum of their prices, rounded down.
    remainders: Vec<(usize, Float)>,
    machines: usize,
    /// The gain of an empty machine with all jobs left, which no other exceeds.
    most_gain: Float,
    /// What building the tables took.
    pub work: usize,
}

impl PriceBound {
    /// `wanted` has a price for each offer of `menu`.
    pub fn new(
        jobs: &Jobs,
        menu: &Menu,
        wanted: &[Float],
        resolution: Resolution,
        budget: &Budget,
    ) -> Result<Self, StopReason> {
        // A larger job may as well cost as much as a smaller one, and interpolation relies on it.
        let mut highest = Float::ONE;
        let prices = menu.offers.iter().zip(wanted).map(|(offer, &price)| {
            highest = if offer.is_free() {
                Float::ONE
            } else {
                highest.max(price).max(offer.factor)
            };
            highest
        });
        let prices: Vec<Float> = prices.collect();
        let factors = menu.offers.iter().map(|offer| offer.factor);
        let offers: Vec<_> = factors.zip(prices.iter().copied()).collect();
        let total = resolution.unit * Float::from_count(jobs.machines);
        let (samples, mut work) = samples::choose(menu, &offers, resolution, total, budget)?;

        let (prices, mut paid) = (menu.job_prices(jobs, &prices), Float::ZERO);
        let (mut tables, mut remainders) = (vec![Table::empty()], vec![(0, paid)]);
        for (run, loads) in menu.runs.iter().zip(samples) {
            budget.check()?;
            let (below, offers) = (&tables[tables.len() - 1], &offers[run.offers.clone()]);
            work += loads.len() * (1 + offers.len()) / 2;
            tables.push(match run.ranks.len() {
                1 => below.with_job(offers[0], loads),
                _ => below.with_offers(offers, loads, budget)?,
            });
            for &price in &prices[run.ranks.clone()] {
                paid = paid + price;
                remainders.push((tables.len() - 1, paid));
            }
        }
        let most_gain = tables[tables.len() - 1].at(Float::ZERO);
        let (menu, machines) = (menu.clone(), jobs.machines);
        Ok(Self {
            menu,
            offers,
            prices,
            tables,
            remainders,
            machines,
            most_gain,
            work,
        })
    }

    /// At least what a machine of this load can gain from the `remaining` smallest jobs.
    pub fn gain(&self, remaining: usize, load: Float) -> Float {
        self.tables[self.remainders[remaining].0].at(load)
    }

    /// The prices of the `remaining` smallest jobs, rounded down.
    pub fn paid(&self, remaining: usize) -> Float {
        self.remainders[remaining].1
    }

    /// The bound for machines whose loads sum to at least `loads`, and gains to at most `gains`.
    #[inline]
    pub fn bound(&self, remaining: usize, loads: Float, gains: Float) -> Float {
        loads + self.paid(remaining) - gains
    }

    pub fn root_bound(&self) -> Float {
        let gains = (Float::from_count(self.machines) * self.most_gain).up();
        self.bound(self.prices.len(), Float::ZERO, gains)
    }

    /// Each run's number of jobs, its offers and its sample loads.
    pub fn runs(&self) -> impl Iterator<Item = (usize, &[(Float, Float)], &[Float])> {
        let runs = self.menu.runs.iter().zip(&self.tables[1..]);
        runs.map(|(run, table)| {
            (
                run.ranks.len(),
                &self.offers[run.offers.clone()],
                table.loads(),
            )
        })
    }

    pub fn sample_count(&self) -> usize {
        self.tables.iter().map(|table| table.loads().len()).sum()
    }

    pub fn bytes(&self) -> usize {
        self.sample_count() * Table::BYTES_PER_SAMPLE
    }
}
