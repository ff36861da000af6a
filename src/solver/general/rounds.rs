//! The steps of a round, and how its effort is shared among them.

use super::chain::Chain;
use super::gains::{Gains, Restraint};
use super::prices::Prices;
use super::program::Program;
use super::standing::Standing;
use super::{fluid, product, schedule, search};
use crate::budget::{Budget, StopReason};
use crate::certificate::general::format::Rule;
use crate::solver::float::Float;
use crate::solver::random::Random;
use crate::solver::transcript::dyadics;

/// A step that closes less of the gap has stalled.
const WORTHWHILE: f64 = 0.05;
/// Up to this many jobs, a search that proves little may yet prove all in the next round.
const FEW_JOBS: usize = 40;
/// The first temperature of annealing, in gaps.
const HEAT: f64 = 0.3;
/// Exact clocks of this length double the time that a child state takes.
const BITS_PER_EFFORT: usize = 2048;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Means {
    Product,
    Anneal,
    Trade,
    Tune,
    Program,
    Search,
}

impl Means {
    const ALL: [Self; 6] = [
        Self::Product,
        Self::Anneal,
        Self::Trade,
        Self::Tune,
        Self::Program,
        Self::Search,
    ];

    /// How often its effort may be halved, once for each round in a row that it has stalled.
    fn most_halvings(self, jobs: usize) -> u32 {
        match self {
            Self::Search if jobs <= FEW_JOBS => 0,
            Self::Program if jobs > FEW_JOBS => 0,
            Self::Product | Self::Trade | Self::Search => 4,
            Self::Anneal | Self::Tune | Self::Program => 3,
        }
    }
}

pub(super) struct Rounds<'a> {
    /// The standing's chain in running order.
    forward: &'a Chain<'a>,
    budget: &'a Budget,
    random: Random,
    /// For how many machines the fluid bound was taken.
    fluid_machines: usize,
    prices: Prices,
    counting: product::Counting,
    program: Program<'a>,
    stalls: [u32; Means::ALL.len()],
}

impl<'a> Rounds<'a> {
    pub fn new(forward: &'a Chain, budget: &'a Budget) -> Self {
        Self {
            forward,
            budget,
            random: Random::new(0),
            fluid_machines: 0,
            prices: Prices::default(),
            counting: product::Counting::default(),
            program: Program::new(budget),
            stalls: [0; Means::ALL.len()],
        }
    }

    /// Runs one round, and says whether the gap is closed.
    pub fn run(&mut self, standing: &mut Standing, effort: usize) -> Result<bool, StopReason> {
        let budget = self.budget;
        for means in Means::ALL {
            self.pour_fluid(standing);
            if standing.is_closed() {
                return Ok(true);
            }
            standing.report(budget);
            budget.check_memory(0)?;
            let halvings =
                self.stalls[means as usize].min(means.most_halvings(self.forward.links.len()));
            let (before, effort) = (standing.shortfall(), effort >> halvings);
            match means {
                Means::Product => product::advance(
                    standing,
                    self.forward,
                    (&mut self.prices, &mut self.counting),
                    effort,
                    &mut self.random,
                    budget,
                )?,
                Means::Anneal => self.anneal(standing, effort)?,
                Means::Trade => {
                    let vector = standing.vector().to_vec();
                    schedule::rebalance(standing, &vector, effort, &mut self.random, budget)?
                }
                Means::Tune => self.prices.tune(standing, effort, budget)?,
                Means::Program => {
                    self.program
                        .advance(standing, &mut self.prices, effort.saturating_mul(2))?
                }
                Means::Search => self.search(standing, effort)?,
            }
            let has_stalled = standing.shortfall().ratio(before) > 1.0 - WORTHWHILE;
            self.stalls[means as usize] = if has_stalled {
                self.stalls[means as usize] + 1
            } else {
                0
            };
        }
        Ok(standing.is_closed())
    }

    /// A better makespan may rule out more machines, and the bound then rises.
    pub fn pour_fluid(&mut self, standing: &mut Standing) {
        let machines = standing.machines();
        if std::mem::replace(&mut self.fluid_machines, machines) != machines {
            let (cost, levels) = fluid::bound(self.forward, machines);
            standing.offer_cost(cost, machines, || Some(Rule::Fluid(dyadics(&levels))));
        }
    }

    fn anneal(&mut self, standing: &mut Standing, effort: usize) -> Result<(), StopReason> {
        for heat in [0.0, HEAT] {
            let (vector, share) = (
                standing.vector().to_vec(),
                if heat > 0.0 { effort } else { effort / 4 },
            );
            if standing.estimate() >= standing.goal() {
                schedule::improve(
                    standing,
                    &vector,
                    0..vector.len(),
                    heat,
                    share,
                    &mut self.random,
                    self.budget,
                )?;
            }
        }
        Ok(())
    }

    fn search(&mut self, standing: &mut Standing, effort: usize) -> Result<(), StopReason> {
        let chain = standing.chain;
        let machines = standing.machines();
        // About the length of the exact clocks of all machines, in the end.
        let rates = chain.instance.rates().iter().filter(|rate| !rate.is_zero());
        let bits: usize = rates.map(|rate| rate.bits() as usize).sum();
        let per_child = machines.div_ceil(8) + bits / machines / BITS_PER_EFFORT;
        let width = effort / (chain.links.len() * machines * per_child);
        if width == 0 {
            return Ok(());
        }
        let threshold = standing.threshold();
        let machines = chain.machines_below(&threshold).max(1);
        let restraint = match chain.is_makespan() {
            true => Restraint::Deadline(Float::from_rational(&threshold).up()),
            false => Restraint::Cost {
                terminal: chain.terminal,
            },
        };
        let gains = Gains::new(
            standing,
            machines,
            restraint,
            self.prices.best(standing).to_vec(),
            effort,
            self.budget,
        )?;
        if !chain.is_makespan()
            && gains.offer_cost(standing) > standing.needed()
            && standing.is_closed()
        {
            return Ok(());
        }
        // States are numbered in 32 bits.
        let width = width.min(u32::MAX as usize / 2 / machines);
        let pass = search::run(
            chain,
            &gains,
            &threshold,
            width,
            standing.certifying,
            self.budget,
        )?;
        if let Some(bound) = pass
            .bound
            .filter(|bound| chain.machines_below(bound) == machines)
        {
            standing.offer_bound(bound, chain, || gains.proof(chain, pass.layers?));
        }
        pass.vector
            .into_iter()
            .for_each(|vector| standing.offer_schedule(vector));
        Ok(())
    }
}
