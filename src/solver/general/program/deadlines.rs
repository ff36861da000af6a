//! The program for the makespan: can the machines share out the jobs before a deadline?

use super::kinds::Kinds;
use super::{MAX_ROWS, PACKING_PRECISION, Program, setup};
use crate::budget::StopReason;
use crate::solver::float::Float;
use crate::solver::general::gains::{Gains, Restraint};
use crate::solver::general::prices::Prices;
use crate::solver::general::standing::Standing;
use crate::solver::program::{Aim, Master};

/// The share of the gap to which deadlines are narrowed down: on coarse rows, and on the finest.
const NARROW: (f64, f64) = (0.4, 0.125);

impl Program<'_> {
    /// Tries deadlines. One that the program cannot meet is a bound, and one that it meets may give a schedule.
    /// Says whether only more rows can help.
    pub(super) fn bisect(
        &mut self,
        standing: &mut Standing,
        prices: &mut Prices,
    ) -> Result<bool, StopReason> {
        let chain = standing.chain;
        let mut missed = Float::from_rational(standing.bound());
        // The best schedule is often good enough, and one deadline then shows it.
        let mut is_first = true;
        while self.credit > 0 && !standing.is_closed() {
            let threshold = standing.threshold();
            let (needed, met) = (
                Float::from_rational(&threshold).up(),
                self.met.unwrap_or(standing.estimate().up()),
            );
            let open = (met - missed).ratio(met) / standing.gap();
            let is_coarse = |master: &Master<Kinds>| master.pricing.rows.is_coarse;
            if self.master.as_ref().is_some_and(is_coarse)
                && open < NARROW.0
                && self.most_rows < MAX_ROWS
            {
                return Ok(true);
            }
            let is_narrow = open < NARROW.1;
            let deadline = match () {
                () if needed < met
                    && (std::mem::take(&mut is_first)
                        || is_narrow
                        || standing.gap() < 3.0 * standing.epsilon.to_f64()) =>
                {
                    threshold
                }
                // Only a schedule is lacking, and one a little later is easier to find.
                () if is_narrow => {
                    let later = met + (needed - met) * Float::from_f64(self.random.unit());
                    standing
                        .enough_for(later.max(standing.goal()).to_rational())
                        .min(threshold)
                }
                () => standing
                    .enough_for((missed * met).root(2).to_rational())
                    .min(threshold),
            };
            let (machines, limit) = (
                chain.machines_below(&deadline).max(1),
                Float::from_rational(&deadline).up(),
            );
            let mut master = self
                .master
                .take()
                .filter(|master| master.pricing.rows.machines() == machines)
                .unwrap_or_else(|| {
                    let unit = |paid| paid / Float::from_count(machines);
                    self.new_master(standing, prices, machines, unit)
                });
            if master.pricing.deadline.replace(limit) != Some(limit) {
                let paid: Float = setup::even_worth(&master).links.into_iter().sum();
                master.rescale(
                    (master.pricing.resolution.unit * Float::from_count(machines))
                        .ratio(paid)
                        .min(1.0),
                );
                master.keep_sets(|kinds, set| set.len() == 1 || kinds.run(set).0 < limit);
            }
            let aim = Aim {
                goal: machines as f64 * (1.0 + 3.0 * self.packing_precision),
                share_of_gap: 0.5,
                precision: self.packing_precision,
            };
            let is_settled = self.generate(&mut master, aim)?;
            if master.bound() > machines as f64 * (1.0 + 1e-7) {
                let prices = self.worth.insert(setup::even_worth(&master)).links.clone();
                let gains = Gains::new(
                    standing,
                    machines,
                    Restraint::Deadline(limit),
                    prices,
                    self.effort,
                    self.budget,
                )?;
                self.spend(gains.effort());
                let is_proved = gains.offer_misfit(standing, deadline);
                missed = missed
                    .max(limit)
                    .max(Float::from_rational(standing.bound()));
                self.credit = if is_proved || limit < needed {
                    self.credit
                } else {
                    0
                };
            } else {
                self.met = Some(if is_settled { met.min(limit) } else { met });
                self.dive(standing, &master, aim)?;
                // A tight packing has less room than an imprecise program wastes.
                if is_settled && !is_coarse(&master) && standing.estimate() >= limit {
                    self.packing_precision =
                        (self.packing_precision / 2.0).max(PACKING_PRECISION.1);
                }
            }
            self.master = Some(master);
        }
        Ok(false)
    }
}
