//! The price and fit rules: every job left is paid for, and each machine by itself then takes the
//! jobs that earn it most. The tables bound those gains from above, by the machine's clock.

mod corners;

use super::chain::{Chain, Link};
use super::standing::Standing;
use crate::budget::{Budget, StopReason};
use crate::certificate::MAX_BYTES;
use crate::certificate::general::format::{self, Rule, Search, Step};
use crate::model::Rational;
use crate::solver::float::Float;
use crate::solver::price::Table;
use crate::solver::transcript::{NUMBER_BYTES, dyadics};

/// A sample of a table takes about as long as this many child states.
const EFFORT_PER_SAMPLE: usize = 4;

/// What holds a machine back from taking every job.
#[derive(Clone, Copy)]
pub(super) enum Restraint {
    /// It pays what they cost. The gain is then convex in the clock.
    Cost { terminal: Float },
    /// It must end before this time. The gain then falls in steps.
    Deadline(Float),
}

impl Restraint {
    /// Where the link takes a machine from `clock` and what that costs, both rounded down, if it may.
    #[inline]
    fn take(self, link: &Link, clock: Float) -> Option<(Float, Float)> {
        match self {
            Self::Cost { terminal } => Some(link.run(clock, terminal)),
            Self::Deadline(deadline) => {
                Some((link.end(clock), Float::ZERO)).filter(|&(end, _)| end < deadline)
            }
        }
    }

    #[inline]
    fn gain(self, table: &Table, clock: Float) -> Float {
        match self {
            Self::Cost { .. } => table.at(clock),
            Self::Deadline(_) => table.at_sample_before(clock),
        }
    }
}

pub(super) struct Gains {
    restraint: Restraint,
    pub machines: usize,
    prices: Vec<Float>,
    /// For the jobs from each rank on, and for none: their table, and their prices' sum rounded down.
    remainders: Vec<(Table, Float)>,
}

impl Gains {
    /// Tables for the earliest `machines`, as fine as ε calls for and `effort` allows.
    pub fn new(
        standing: &Standing,
        machines: usize,
        restraint: Restraint,
        prices: Vec<Float>,
        effort: usize,
        budget: &Budget,
    ) -> Result<Self, StopReason> {
        let (chain, jobs) = (standing.chain, prices.len());
        let scale = match (restraint, prices.iter().copied().sum::<Float>()) {
            (Restraint::Cost { .. }, paid) => {
                paid.min(standing.estimate() * standing.cost_per_value(machines))
            }
            (Restraint::Deadline(_), paid) => paid.times_power_of_two(-6),
        };
        let share = ((standing.epsilon.to_f64() / 16.0).min(1e-3) / jobs as f64).max(1e-15);
        let (capacity, tolerance) = (
            effort / EFFORT_PER_SAMPLE / jobs,
            scale * Float::from_f64(share / machines as f64),
        );
        let mut latest = vec![chain.starts[machines - 1]];
        for link in &chain.links {
            latest.push(link.end(latest[latest.len() - 1]));
        }
        let mut thinning = corners::Thinning {
            capacity,
            least_tolerance: tolerance,
            tolerance,
        };
        let (mut remainders, mut samples) = (vec![(Table::empty(), Float::ZERO)], 0);
        for (rank, link) in chain.links.iter().enumerate().rev() {
            let (later, paid) = &remainders[remainders.len() - 1];
            samples += later.loads().len();
            budget.check_memory(
                ((samples + 12 * later.loads().len()) * Table::BYTES_PER_SAMPLE) as u64,
            )?;
            let choice = corners::Choice {
                restraint,
                link,
                price: prices[rank],
                later,
            };
            let corners = choice.corners(chain.starts[0], latest[rank]);
            remainders.push((
                Table::through(thinning.thinned(corners, restraint)),
                *paid + prices[rank],
            ));
        }
        remainders.reverse();
        Ok(Self {
            restraint,
            machines,
            prices,
            remainders,
        })
    }

    /// At least what a machine with this clock can gain from the jobs from `rank` on.
    #[inline]
    pub fn gain(&self, rank: usize, clock: Float) -> Float {
        self.restraint.gain(&self.remainders[rank].0, clock)
    }

    /// The prices of those jobs, rounded down.
    pub fn paid(&self, rank: usize) -> Float {
        self.remainders[rank].1
    }

    /// At least what all machines can gain from all jobs.
    fn total_gain(&self, chain: &Chain) -> Float {
        chain.starts[..self.machines]
            .iter()
            .fold(Float::ZERO, |sum, &start| (sum + self.gain(0, start)).up())
    }

    /// Offers what the price rule proves at once, and returns that cost.
    pub fn offer_cost(&self, standing: &mut Standing) -> Float {
        let chain = standing.chain;
        let starts: Float = chain.starts[..self.machines].iter().copied().sum();
        let cost = chain.terminal * starts + self.paid(0) - self.total_gain(chain);
        standing.offer_cost(cost, self.machines, || {
            self.proof(chain, vec![vec![Step::Price]])
        });
        cost
    }

    /// Offers the `deadline` of these tables as a bound if the fit rule proves it at once, and says whether it does.
    pub fn offer_misfit(&self, standing: &mut Standing, deadline: Rational) -> bool {
        let chain = standing.chain;
        let is_proved = self.paid(0) > self.total_gain(chain);
        if is_proved {
            standing.offer_bound(deadline, chain, || self.proof(chain, vec![vec![Step::Fit]]));
        }
        is_proved
    }

    pub fn effort(&self) -> usize {
        EFFORT_PER_SAMPLE * self.samples()
    }

    pub fn samples(&self) -> usize {
        self.remainders
            .iter()
            .map(|(table, _)| table.loads().len())
            .sum()
    }

    /// A search with these tables, unless they are too large for a certificate.
    pub fn proof(&self, chain: &Chain, layers: Vec<Vec<Step>>) -> Option<Rule> {
        let is_used = |step| layers.iter().flatten().any(|&own| own == step);
        let [price, fit] = [Step::Price, Step::Fit].map(is_used);
        if (price || fit) && self.samples() * NUMBER_BYTES > MAX_BYTES {
            return None;
        }
        let [price, fit] = [price, fit].map(|is_used| is_used.then(|| self.table()));
        Some(Rule::Search(Box::new(Search {
            backward: chain.is_backward,
            price,
            fit,
            layers,
        })))
    }

    fn table(&self) -> format::Table {
        let samples = self
            .remainders
            .windows(2)
            .map(|pair| match pair[0].0.loads() {
                own if own == pair[1].0.loads() => Vec::new(),
                own => dyadics(own),
            });
        format::Table {
            prices: dyadics(&self.prices),
            samples: samples.collect(),
        }
    }
}
