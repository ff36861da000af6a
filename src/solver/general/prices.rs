//! The best prices for the price rule, and their tuning on a grid of clocks.

use super::gains::{Gains, Restraint};
use super::standing::Standing;
use super::tuning::{self, Choice, Grid, Network, Spot};
use super::{chain, fluid};
use crate::budget::{Budget, StopReason};
use crate::solver::float::Float;

#[derive(Default)]
pub(super) struct Prices {
    /// One for each link, and the cost that they are known to prove.
    best: Option<(Vec<Float>, Float)>,
}

impl Prices {
    pub fn best(&mut self, standing: &Standing) -> &[Float] {
        &self
            .best
            .get_or_insert_with(|| {
                (
                    fluid::prices(standing.chain, standing.machines()),
                    Float::ZERO,
                )
            })
            .0
    }

    /// Keeps `prices` if they are expected to prove more than the best.
    pub fn suggest(&mut self, prices: Vec<Float>, cost: Float) {
        if self.best.as_ref().is_none_or(|&(_, known)| cost > known) {
            self.best = Some((prices, cost));
        }
    }

    /// Offers the bound of `prices`, and keeps them if it is clearly the best. In a near tie the
    /// fluid's are better, as tuned ones suit the first state but are rougher deep in the search.
    pub fn offer(
        &mut self,
        standing: &mut Standing,
        prices: Vec<Float>,
        effort: usize,
        budget: &Budget,
    ) -> Result<(), StopReason> {
        let (machines, terminal) = (standing.machines(), standing.chain.terminal);
        let gains = Gains::new(
            standing,
            machines,
            Restraint::Cost { terminal },
            prices.clone(),
            effort,
            budget,
        )?;
        let (cost, most) = (
            gains.offer_cost(standing),
            standing.estimate() * standing.cost_per_value(machines),
        );
        if self
            .best
            .as_ref()
            .is_none_or(|(best, known)| *best == prices || (most - cost).ratio(most - *known) < 0.9)
        {
            let known = self.best.as_ref().map_or(cost, |&(_, known)| known);
            self.best = Some((prices, cost.max(known)));
        }
        Ok(())
    }

    pub fn tune(
        &mut self,
        standing: &mut Standing,
        effort: usize,
        budget: &Budget,
    ) -> Result<(), StopReason> {
        let Some(width) = tuning::width(standing.chain.links.len(), effort, budget) else {
            return Ok(());
        };
        // Finer tables may get more out of them.
        let best = self.best(standing).to_vec();
        self.offer(standing, best.clone(), effort / 2, budget)?;
        if standing.is_closed() {
            return Ok(());
        }
        let tuned = tuned(standing, &best, width, effort, budget)?;
        self.offer(standing, tuned, effort / 2, budget)
    }
}

/// Starts from `known` prices, or from those that the best schedule suggests.
fn tuned(
    standing: &Standing,
    known: &[Float],
    width: usize,
    effort: usize,
    budget: &Budget,
) -> Result<Vec<Float>, StopReason> {
    let (chain, links, machines) = (standing.chain, &standing.chain.links, standing.machines());
    let (starts, (clocks, ends)) = (
        &chain.starts[..machines],
        chain::clocks(links, &chain.starts, standing.vector()),
    );
    let grid = Grid::around(
        [&clocks[..], &ends[..machines]].concat(),
        links,
        starts[0],
        width,
    );
    let added = |value: Float| {
        value * standing.cost_per_value(machines) - chain.terminal * starts.iter().copied().sum()
    };
    let unit = standing.visible(added(standing.estimate()) / Float::from_count(machines));
    let mut choices = Vec::with_capacity(links.len() * grid.0.len());
    for link in links {
        budget.check()?;
        let mut landing = Spot {
            cell: 0,
            share: 0.0,
        };
        choices.extend(grid.0.iter().map(|&clock| {
            let (end, cost) = link.run(clock, chain.terminal);
            landing = grid.spot(end, landing.cell as usize);
            Choice {
                landing,
                cost_to_take: cost.ratio(unit).min(1e20) as f32,
                cost_to_skip: 0.0,
            }
        }));
    }
    let find = |clocks: &[Float]| {
        clocks
            .iter()
            .map(|&clock| grid.find(clock))
            .collect::<Vec<_>>()
    };
    let network = Network {
        width: grid.0.len(),
        choices,
        sources: find(starts),
    };
    let guesses = [
        known
            .iter()
            .map(|price| price.ratio(unit).min(1e20))
            .collect(),
        network.neutral_prices(&find(&clocks)),
    ];
    let (needed, best) = (added(standing.needed()).ratio(unit), machines as f64);
    let prices = tuning::tune(
        &network,
        guesses,
        [needed + 0.2 * (best - needed), best],
        effort,
        budget,
    )?;
    Ok(prices
        .into_iter()
        .map(|price| Float::from_f64(price) * unit)
        .collect())
}
