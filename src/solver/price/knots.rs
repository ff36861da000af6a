//! The few prices that tuning moves freely; the others follow by interpolation.

use crate::solver::jobs::Jobs;

pub(super) struct Knots {
    /// The last rank of each chosen factor, ascending; the largest factor is always among them.
    pub ranks: Vec<usize>,
    /// For each rank, the knot at or above it and that knot's weight; the one below has the rest.
    weights: Vec<(usize, f64)>,
}

impl Knots {
    pub fn new(jobs: &Jobs, most: usize) -> Self {
        let factors = &jobs.factors;
        let is_last = |&rank: &usize| factors.get(rank + 1) != Some(&factors[rank]);
        let distinct: Vec<usize> = (0..jobs.count()).filter(is_last).collect();
        let count = distinct.len().min(most);
        let spread = |knot| distinct[knot * (distinct.len() - 1) / (count - 1).max(1)];
        let ranks: Vec<usize> = (0..count).map(spread).collect();
        let weight = |rank: usize| {
            let knot = ranks.partition_point(|&other| other < rank);
            if factors[rank] == factors[ranks[knot]] {
                return (knot, 1.0);
            }
            let above_start = |rank: usize| (factors[rank] / factors[ranks[knot - 1]]).log2();
            (
                knot,
                above_start(rank) / above_start(ranks[knot]).max(f64::MIN_POSITIVE),
            )
        };
        Self {
            weights: (0..jobs.count()).map(weight).collect(),
            ranks,
        }
    }

    /// How much the prices of `ranks` move together for a unit move of each knot.
    pub fn influence(&self, ranks: impl Iterator<Item = usize>) -> Vec<f64> {
        let mut influence = vec![0.0; self.ranks.len()];
        for (knot, weight) in ranks.map(|rank| self.weights[rank]) {
            influence[knot] += weight;
            influence[knot.saturating_sub(1)] += 1.0 - weight;
        }
        influence
    }

    /// The move of each rank's price when the knots move by `moves`.
    pub fn spread(&self, moves: &[f64]) -> impl Iterator<Item = f64> {
        let mix = |&(knot, weight): &(usize, f64)| {
            weight * moves[knot] + (1.0 - weight) * moves[knot.saturating_sub(1)]
        };
        self.weights.iter().map(mix)
    }
}
