//! The configuration program for a variant. It gives prices and schedules where jobs are too lumpy
//! for a grid and for single exchanges: few of them to a machine, or few kinds.

mod clusters;
mod deadlines;
mod kinds;
mod rows;
mod setup;

use super::chain::Link;
use super::prices::Prices;
use super::schedule;
use super::standing::Standing;
use crate::budget::{Budget, StopReason};
use crate::solver::float::Float;
use crate::solver::program::{Aim, Master, fix_sets};
use crate::solver::random::Random;
use kinds::Kinds;
use rows::{Rows, Worth};

/// The simplex method is dense.
const MAX_ROWS: usize = 1200;
/// The rows double from this many, each time that the program is settled.
const FIRST_ROWS: usize = 48;
/// What sorting a link into its row takes.
const BYTES_PER_LINK: usize = 256;
/// Points that one pricing may hold in all.
const MAX_POINTS: usize = 1 << 22;
/// A program under a deadline is settled to within a share of the machines: the first, and at the finest.
const PACKING_PRECISION: (f64, f64) = (1e-3, 1e-6);

pub(super) struct Program<'a> {
    budget: &'a Budget,
    random: Random,
    master: Option<Master<Kinds>>,
    most_rows: usize,
    /// What the program with fewer rows found.
    worth: Option<Worth>,
    /// The least deadline that machines which share jobs are known to meet.
    met: Option<Float>,
    packing_precision: f64,
    /// Effort granted in this round, and not yet spent.
    effort: usize,
    credit: usize,
}

impl<'a> Program<'a> {
    pub fn new(budget: &'a Budget) -> Self {
        Self {
            budget,
            random: Random::new(1),
            master: None,
            most_rows: FIRST_ROWS,
            worth: None,
            met: None,
            packing_precision: PACKING_PRECISION.0,
            effort: 0,
            credit: 0,
        }
    }

    pub fn advance(
        &mut self,
        standing: &mut Standing,
        prices: &mut Prices,
        effort: usize,
    ) -> Result<(), StopReason> {
        (self.effort, self.credit) = (effort, effort);
        let (links, starts) = (&standing.chain.links, &standing.chain.starts);
        let distinct = links.chunk_by(Link::eq).count() + starts.chunk_by(Float::eq).count();
        let links = links.len();
        loop {
            let rows = self.most_rows.min(distinct);
            if self.credit == 0 || effort < 16 * (rows.pow(2) + links) {
                return Ok(());
            }
            self.budget
                .check_memory((40 * rows.pow(2) + BYTES_PER_LINK * links) as u64)?;
            let needs_rows = match standing.chain.is_makespan() {
                true => self.bisect(standing, prices)?,
                false => self.lower_cost(standing, prices)?,
            };
            if !needs_rows || standing.is_closed() || self.most_rows == MAX_ROWS {
                return Ok(());
            }
            (self.master, self.met) = (None, None);
            self.most_rows = MAX_ROWS.min(2 * self.most_rows);
        }
    }

    /// A program for the earliest `machines`, with prices in the `unit` that their sum gives.
    fn new_master(
        &self,
        standing: &Standing,
        prices: &mut Prices,
        machines: usize,
        unit: impl Fn(Float) -> Float,
    ) -> Master<Kinds> {
        let mut worth = self.worth.clone().unwrap_or_else(|| Worth {
            links: prices.best(standing).to_vec(),
            starts: vec![Float::ZERO],
        });
        worth
            .starts
            .resize(machines, worth.starts[worth.starts.len() - 1]);
        let rows = Rows::new(
            standing.chain,
            &worth,
            self.most_rows,
            standing.precision() / 4.0,
        );
        setup::master(
            standing,
            rows,
            &worth,
            unit(worth.links.iter().copied().sum()),
        )
    }

    /// Says whether only more rows can help.
    fn lower_cost(
        &mut self,
        standing: &mut Standing,
        prices: &mut Prices,
    ) -> Result<bool, StopReason> {
        let (chain, machines) = (standing.chain, standing.machines());
        let fixed = chain.terminal * chain.starts.iter().copied().sum();
        let unit =
            (standing.estimate() - fixed) / Float::from_count(machines.min(chain.links.len()));
        let mut master = self
            .master
            .take()
            .filter(|master| master.pricing.resolution.unit.ratio(unit) < 4.0)
            .unwrap_or_else(|| self.new_master(standing, prices, machines, |_| unit));
        let is_coarse = master.pricing.rows.is_coarse;
        let (unit, precision) = (master.pricing.resolution.unit, standing.precision());
        let aim = Aim {
            goal: (standing.needed() - fixed).ratio(unit) * (1.0 + precision),
            share_of_gap: 0.02,
            precision,
        };
        // Coarse rows give no bound, only prices.
        let thorough = Aim {
            goal: f64::MAX,
            share_of_gap: 0.0,
            precision,
        };
        let is_settled = self.generate(&mut master, if is_coarse { thorough } else { aim })?;
        let seen = fixed + Float::from_f64(master.bound()) * unit;
        if is_settled || seen.to_rational() > *standing.bound() {
            let worth = setup::worth(standing, &mut master, self.budget)?;
            prices.offer(standing, worth.links.clone(), self.effort, self.budget)?;
            self.worth = Some(worth);
        }
        // A program far below the bound knows too little of what makes a schedule good.
        let is_useful = seen >= Float::from_rational(standing.bound()) - standing.shortfall()
            && master.bound() < aim.goal;
        while is_settled && is_useful && self.credit > 0 && !standing.is_closed() {
            let precision = precision.max(standing.gap().min(0.1) / 64.0);
            self.dive(
                standing,
                &master,
                Aim {
                    goal: f64::MAX,
                    share_of_gap: 0.0,
                    precision,
                },
            )?;
            if is_coarse {
                break;
            }
        }
        self.master = Some(master);
        Ok(is_settled && is_coarse)
    }

    /// Says whether `aim` was met.
    fn generate(&mut self, master: &mut Master<Kinds>, aim: Aim) -> Result<bool, StopReason> {
        let passes: usize = master
            .demands()
            .iter()
            .map(|&count| 1 + (count as usize).ilog2() as usize)
            .sum();
        let capacity = (self.effort / 16).min(MAX_POINTS) / passes;
        if master.pricing.resolution.capacity < capacity {
            master.pricing.resolution.capacity = capacity;
            master.doubt_centre();
        }
        let before = master.effort_spent();
        let is_settled = master.generate(aim, before + self.credit, self.budget)?;
        self.spend(master.effort_spent() - before);
        Ok(is_settled)
    }

    fn dive(
        &mut self,
        standing: &mut Standing,
        master: &Master<Kinds>,
        aim: Aim,
    ) -> Result<(), StopReason> {
        let rows = &master.pricing.rows;
        let members: Vec<&[usize]> = rows.members().collect();
        let mut left: Vec<u64> = members.iter().map(|members| members.len() as u64).collect();
        let (machines, mut places) = (rows.machines(), vec![None; standing.chain.links.len()]);
        let spent = fix_sets(
            master,
            (&mut left, machines),
            (aim, self.effort / 4),
            Some(self.random.fork()),
            self.budget,
            |set, _, left| {
                let mut take = |row: usize| {
                    left[row] = left[row].checked_sub(1)?;
                    Some(members[row][left[row] as usize])
                };
                let Some(machine) = take(set[0].0) else {
                    return;
                };
                for &(row, copies) in &set[1..] {
                    (0..copies)
                        .map_while(|_| take(row))
                        .for_each(|rank| places[rank] = Some(machine));
                }
            },
        )?;
        let polishing = (self.effort / 16).min(256 * places.len());
        self.spend(spent + 2 * polishing);
        let vector = schedule::completed(standing.chain, machines, &places);
        schedule::rebalance(standing, &vector, polishing, &mut self.random, self.budget)?;
        schedule::improve(
            standing,
            &vector,
            0..vector.len(),
            0.0,
            polishing,
            &mut self.random,
            self.budget,
        )
    }

    /// Even a step that does nothing takes some time.
    fn spend(&mut self, effort: usize) {
        self.credit = self.credit.saturating_sub(effort.max(self.effort / 64));
    }
}
