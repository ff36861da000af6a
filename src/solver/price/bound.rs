//! The tables of one set of prices, and the bounds that they give.

use super::frontier::{Frontier, Resolution};
use super::menu::Menu;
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
        let (samples, mut work) = choose_samples(menu, &offers, resolution, total, budget)?;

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

/// Loads for each run's table, and the work it took. Any loads give a valid bound.
///
/// A table is exact at the corners of its function, and also if it has every load that the larger
/// jobs can make. Corners multiply from the small end and loads from the large, so the two meet.
fn choose_samples(
    menu: &Menu,
    offers: &[(Float, Float)],
    resolution: Resolution,
    total: Float,
    budget: &Budget,
) -> Result<(Vec<Vec<Float>>, usize), StopReason> {
    let single_factor = |run: usize| {
        let run = &menu.runs[run];
        (run.ranks.len() == 1).then(|| offers[run.offers.start].0)
    };
    let mut ceilings = vec![None; menu.runs.len()];
    let mut heaviest = Float::ZERO;
    for (run, factor) in (0..menu.runs.len())
        .rev()
        .map_while(|run| Some((run, single_factor(run)?)))
    {
        ceilings[run] = Some(heaviest);
        heaviest = factor * (Float::ONE + heaviest);
    }

    let mut frontier = Frontier::new(resolution, false);
    let (mut by_corners, mut by_loads) = (Vec::new(), Vec::new());
    let (mut reachable, mut held) = (vec![Float::ZERO], 0);
    while by_corners.len() + by_loads.len() < menu.runs.len() {
        budget.check_memory(((held + 2 * reachable.len()) * Table::BYTES_PER_SAMPLE) as u64)?;
        let (low, high) = (by_corners.len(), menu.runs.len() - 1 - by_loads.len());
        if let Some(factor) = single_factor(high).filter(|_| reachable.len() <= 2 * frontier.len())
        {
            held += reachable.len();
            by_loads.push(reachable.clone());
            reach_further(&mut reachable, factor, total);
            continue;
        }
        let copies = if single_factor(low).is_some() {
            1
        } else {
            u64::MAX
        };
        for offer in menu.runs[low].offers.clone() {
            let (factor, price) = offers[offer];
            frontier.add(
                offer,
                (factor, price.ratio(resolution.unit)),
                copies,
                budget,
            )?;
        }
        ceilings[low].inspect(|&ceiling| frontier.forget_above(ceiling));
        let mut loads = frontier.corners();
        loads.extend(ceilings[low].filter(|&ceiling| ceiling > loads[loads.len() - 1]));
        held += loads.len();
        by_corners.push(loads);
    }
    by_corners.extend(by_loads.into_iter().rev());
    Ok((by_corners, frontier.work + held / 2))
}

/// Adds to the ascending `loads` those with one more job, up to the first above `total`.
fn reach_further(loads: &mut Vec<Float>, factor: Float, total: Float) {
    loads.extend_from_within(..);
    let half = loads.len() / 2;
    loads[half..]
        .iter_mut()
        .for_each(|load| *load = factor * (Float::ONE + *load));
    loads.sort();
    loads.dedup();
    loads.truncate(loads.partition_point(|&load| load <= total) + 1);
}
