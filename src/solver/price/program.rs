//! The linear program that proposes prices. Floats only guide here: any prices give a valid bound.
//!
//! The best prices maximise Σμ/m + v, where v ≤ total(S) − μ(S) for every set S of jobs. The
//! program holds the sets seen so far. Its variables are moves away from given prices, in units of
//! one machine's part of the gap, so that `f64` is enough at any scale.

use microlp::{ComparisonOp, OptimizationDirection, Problem, Solution, Variable};

use super::PriceBound;
use super::knots::Knots;
use crate::solver::float::Float;
use crate::solver::jobs::Jobs;

/// Sets with more slack than this, in units, cannot bind and would only hurt the arithmetic.
const MAX_SLACK: f64 = 1e5;
/// How many sets start a program, and how many are remembered for later ones.
const SETS_PER_KNOT: usize = 4;
const MAX_SETS: usize = 512;

pub(super) struct Program<'a> {
    jobs: &'a Jobs<'a>,
    knots: Knots,
    centre: &'a PriceBound,
    unit: Float,
    /// One for each knot, then v.
    variables: Vec<Variable>,
    /// `None` once the solver has failed, which only ends the tuning.
    solution: Option<Solution>,
}

impl<'a> Program<'a> {
    /// Lets each knot move by `radius` units from the prices of `centre`, whose gap is `gap`.
    /// Keeps the `sets` that are nearest to binding.
    pub fn new(
        jobs: &'a Jobs,
        centre: &'a PriceBound,
        knots: Knots,
        radius: f64,
        gap: Float,
        sets: &mut Vec<Vec<usize>>,
    ) -> Self {
        let unit = gap / Float::from_count(jobs.machines);
        let mut problem = Problem::new(OptimizationDirection::Maximize);
        let mut variables = Vec::new();
        for (weight, &rank) in knots
            .influence(0..jobs.count())
            .into_iter()
            .zip(&knots.ranks)
        {
            let down_to_zero = (centre.prices[rank] / unit).to_f64();
            variables.push(problem.add_var(
                weight / jobs.machines as f64,
                (-down_to_zero.min(radius), radius),
            ));
        }
        variables.push(problem.add_var(1.0, (f64::NEG_INFINITY, f64::INFINITY)));
        let mut program = Self {
            jobs,
            knots,
            centre,
            unit,
            variables,
            solution: None,
        };

        let mut by_slack: Vec<_> = sets
            .drain(..)
            .map(|set| (program.slack(&set), set))
            .collect();
        by_slack.sort_by(|left, right| left.0.total_cmp(&right.0).then(left.1.cmp(&right.1)));
        by_slack.dedup();
        for (index, (slack, set)) in by_slack.into_iter().enumerate().take(MAX_SETS) {
            if index < SETS_PER_KNOT * program.variables.len() && slack < MAX_SLACK {
                problem.add_constraint(program.row(&set), ComparisonOp::Le, slack);
            }
            sets.push(set);
        }
        program.solution = problem
            .solve()
            .ok()
            .and_then(|outcome| outcome.into_solution().ok());
        program
    }

    pub fn knots(&self) -> usize {
        self.knots.ranks.len()
    }

    /// Roughly what one call of the solver costs, in the units of a table sample.
    pub fn effort_per_set(&self) -> usize {
        200 + 32 * self.knots()
    }

    /// The share of the gap that the program still hopes to close, and the moves that would do it.
    pub fn proposal(&self) -> Option<(f64, Vec<f64>)> {
        let solution = self.solution.as_ref()?;
        let moves = self.variables[..self.knots()]
            .iter()
            .map(|&knot| solution.var_value(knot));
        Some((solution.objective(), moves.collect()))
    }

    pub fn prices(&self, moves: &[f64]) -> Vec<Float> {
        let units = |count| self.unit * Float::from_f64(count);
        let moved = self.centre.prices.iter().zip(self.knots.spread(moves));
        moved
            .map(|(&price, by)| price + units(by) - units(-by))
            .collect()
    }

    /// Adds `set` if the proposal overrates it, and says whether it did.
    pub fn add(&mut self, set: &[usize]) -> bool {
        let (row, slack) = (self.row(set), self.slack(set));
        let violated = |solution: &mut Solution| {
            let terms = row
                .iter()
                .map(|&(variable, weight)| weight * solution.var_value(variable));
            terms.sum::<f64>() > slack + 1e-3
        };
        let Some(solution) = self.solution.take_if(violated) else {
            return false;
        };
        let outcome = solution.add_constraint(row, ComparisonOp::Le, slack);
        self.solution = outcome
            .ok()
            .and_then(|outcome| outcome.into_solution().ok());
        true
    }

    fn slack(&self, set: &[usize]) -> f64 {
        (self.centre.excess(self.jobs, set) / self.unit).to_f64()
    }

    fn row(&self, set: &[usize]) -> Vec<(Variable, f64)> {
        let weights = self
            .knots
            .influence(set.iter().copied())
            .into_iter()
            .chain([1.0]);
        self.variables
            .iter()
            .copied()
            .zip(weights)
            .filter(|&(_, weight)| weight > 1e-9)
            .collect()
    }
}
