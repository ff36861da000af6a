//! The head or the tail of the product rule: machines share out links, and the product of their
//! shifted ends is to be small.

use std::f64::consts::LN_2;

use crate::budget::{Budget, StopReason};
use crate::certificate::general::format;
use crate::model::Rational;
use crate::solver::float::Float;
use crate::solver::general::chain::{self, Link};
use crate::solver::general::schedule::{self, Annealer};
use crate::solver::general::tuning::{self, Choice, Grid, Network};
use crate::solver::random::Random;
use crate::solver::transcript::dyadics;

pub(super) struct Side<'a> {
    links: &'a [Link],
    starts: &'a [Float],
    /// From each rank on: the least that the links and the shift add to a clock, before it grows.
    leads: Vec<Float>,
    tolerance: f64,
    /// A machine for each of the first links. The bases of the others are negligible.
    pub vector: Vec<usize>,
}

/// A table. A machine's shifted end is at least its lead times the prices of its links.
pub(super) struct Bound {
    /// The leads at the samples of the first link, and their slope after the last.
    first: (Vec<Float>, Float),
    pub prices: Vec<Float>,
    /// The samples of the first so many links. The others have only 0.
    sampled: (usize, Grid),
}

impl<'a> Side<'a> {
    pub fn new(links: &'a [Link], starts: &'a [Float], shift: &Rational, tolerance: f64) -> Self {
        let mut leads = vec![Float::from_rational(shift)];
        for link in links.iter().rev() {
            let later = leads[leads.len() - 1];
            leads.push(later.min((later + link.base) / link.factor()));
        }
        leads.reverse();
        let head = schedule::head_length(links, starts, tolerance / 8.0);
        let vector = schedule::by_list(&links[..head], starts);
        Self {
            links,
            starts,
            leads,
            tolerance,
            vector,
        }
    }

    /// Improves `vector`.
    pub fn arrange(
        &mut self,
        gap: f64,
        effort: usize,
        random: &mut Random,
        budget: &Budget,
    ) -> Result<(), StopReason> {
        let count = self.vector.len();
        let links: Vec<Link> = self.links[..count]
            .iter()
            .map(|&link| Link {
                weight: Float::ZERO,
                ..link
            })
            .collect();
        let mut annealer = Annealer::new(&links, self.starts, Float::ONE, &self.vector, random);
        let temperature = 0.05 * gap.min(0.02) * (self.starts.len() as f64 / count as f64).sqrt();
        annealer.cool(
            |end| (end + self.leads[count]).log2() * LN_2,
            temperature,
            effort,
            budget,
            |_| false,
        )?;
        self.vector = annealer.vector();
        Ok(())
    }

    /// The table whose prices are the factors.
    pub fn plain(&self, budget: &Budget) -> Result<Bound, StopReason> {
        self.bound((Vec::new(), Grid(vec![Float::ZERO])), budget)
    }

    /// The table whose prices suit the product of all ends.
    pub fn tuned(&self, effort: usize, budget: &Budget) -> Result<Bound, StopReason> {
        self.bound(self.surcharges(effort, budget)?, budget)
    }

    fn bound(
        &self,
        (surcharges, grid): (Vec<f64>, Grid),
        budget: &Budget,
    ) -> Result<Bound, StopReason> {
        let mut prices: Vec<Float> = self.links.iter().map(Link::factor).collect();
        for (price, surcharge) in prices.iter_mut().zip(&surcharges) {
            *price = *price * Float::exp2(surcharge.clamp(-1e6, 1e6) / LN_2);
        }
        let only_zero = Grid(vec![Float::ZERO]);
        let mut table = Table {
            grid: &only_zero,
            values: vec![self.leads[self.links.len()]],
            slope: Float::ONE,
        };
        for (rank, (link, &price)) in self.links.iter().zip(&prices).enumerate().rev() {
            budget.check_at(rank)?;
            table = table.with_link(
                link,
                price,
                if rank < surcharges.len() {
                    &grid
                } else {
                    &only_zero
                },
            );
        }
        Ok(Bound {
            first: (table.values, table.slope),
            prices,
            sampled: (surcharges.len(), grid),
        })
    }

    /// The logarithms of the first links' prices over their factors, and the grid that they suit.
    fn surcharges(&self, effort: usize, budget: &Budget) -> Result<(Vec<f64>, Grid), StopReason> {
        let (count, leads) = (self.vector.len(), &self.leads);
        let Some(width) = tuning::width(count, effort, budget).filter(|_| count > 0) else {
            return Ok((Vec::new(), Grid(vec![Float::ZERO])));
        };
        let (clocks, ends) = chain::clocks(self.links, self.starts, &self.vector);
        let grid = Grid::around(
            [&clocks[..], &ends].concat(),
            &self.links[..count],
            self.starts[0],
            width,
        );
        let log = |value: Float, unit: Float| (value / unit).log2() * LN_2;
        // The network holds the logarithm of the table over clock + lead, which is nearly flat.
        let find = |clock: Float, lead: Float| {
            let mut spot = grid.find(clock);
            let next = grid
                .0
                .get(spot.cell as usize + 1)
                .map_or(clock, |&next| next);
            spot.share =
                (f64::from(spot.share) * (next + lead).ratio(clock + lead)).min(1.0) as f32;
            spot
        };
        let mut choices = Vec::with_capacity(count * grid.0.len());
        for (link, leads) in self.links[..count].iter().zip(leads.windows(2)) {
            budget.check()?;
            choices.extend(grid.0.iter().map(|&clock| {
                let (end, unit) = (link.end(clock), clock + leads[0]);
                let [cost_to_take, cost_to_skip] = match unit == Float::ZERO {
                    true => [0.0; 2],
                    false => [
                        log(end + leads[1], unit * link.factor()),
                        log(clock + leads[1], unit),
                    ]
                    .map(|cost| cost as f32),
                };
                Choice {
                    landing: find(end, leads[1]),
                    cost_to_take,
                    cost_to_skip,
                }
            }));
        }
        let sources = self
            .starts
            .iter()
            .map(|&start| find(start, leads[0]))
            .collect();
        let network = Network {
            width: grid.0.len(),
            choices,
            sources,
        };
        let spots: Vec<_> = clocks
            .iter()
            .zip(leads)
            .map(|(&clock, &lead)| find(clock, lead))
            .collect();
        let grown = ends
            .iter()
            .zip(self.starts)
            .map(|(&end, &start)| log(end + leads[count], start + leads[0]));
        let ceiling =
            grown.sum::<f64>() - self.links[..count].iter().map(Link::growth).sum::<f64>();
        let enough = ceiling - 2.0 * self.tolerance * self.starts.len() as f64;
        Ok((
            tuning::tune(
                &network,
                [network.neutral_prices(&spots)],
                [enough, ceiling],
                effort,
                budget,
            )?,
            grid,
        ))
    }
}

impl Bound {
    pub fn leads(&self, starts: &[Float]) -> Vec<Float> {
        let table = Table {
            grid: &self.sampled.1,
            values: self.first.0.clone(),
            slope: self.first.1,
        };
        starts.iter().map(|&start| table.at(start)).collect()
    }

    pub fn proof(&self) -> format::Table {
        let (sampled, grid) = &self.sampled;
        let samples = (1..=self.prices.len()).map(|count| {
            if count == *sampled {
                dyadics(&grid.0)
            } else {
                Vec::new()
            }
        });
        format::Table {
            prices: dyadics(&self.prices),
            samples: samples.collect(),
        }
    }
}

/// Lower bounds on a machine's shifted end over the prices that it collects, by its clock.
struct Table<'a> {
    grid: &'a Grid,
    values: Vec<Float>,
    /// After the last sample.
    slope: Float,
}

impl<'a> Table<'a> {
    fn at(&self, clock: Float) -> Float {
        let samples = &self.grid.0;
        let cell = samples.partition_point(|&sample| sample <= clock) - 1;
        let slope = match samples.get(cell + 1) {
            _ if clock == samples[cell] => Float::ZERO,
            Some(&next) => {
                (self.values[cell + 1] - self.values[cell]) / (next - samples[cell]).up()
            }
            None => self.slope,
        };
        self.values[cell] + slope * (clock - samples[cell])
    }

    fn with_link(&self, link: &Link, price: Float, grid: &'a Grid) -> Self {
        let value = |&clock: &Float| self.at(clock).min(self.at(link.end(clock)) / price);
        Self {
            grid,
            values: grid.0.iter().map(value).collect(),
            slope: self.slope * (link.factor() / price).min(Float::ONE),
        }
    }
}
