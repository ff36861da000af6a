//! The single decisions inside A_ε, named so that a variant can replace exactly one.

use super::state::State;
use crate::model::{Instance, Rational};

/// The default methods are the paper's algorithm, with the recursion for h corrected.
pub(crate) trait Steps: Sync {
    /// Step 1: the jobs by non-decreasing rate.
    fn job_order(&self, instance: &Instance) -> Vec<usize> {
        instance.sgr_order()
    }

    /// Step 2: δ = ε / (2(n+1)).
    fn delta(&self, epsilon: &Rational, jobs: usize) -> Rational {
        epsilon / Rational::from(2 * (jobs + 1))
    }

    /// Equation (1): h_j − h_{j−1} when job j goes to machine `k` and leaves the clocks at `f`.
    fn objective_increase(&self, f: &[Rational], k: usize) -> Rational {
        f[k].clone()
    }

    /// Partition, Step 2: `limit` is 1+δ times the first value of the open part.
    fn fits_in_part(&self, value: &Rational, limit: &Rational) -> bool {
        value <= limit
    }

    /// Step 2: the box (a_1, …, a_m, b) of a vector that lies in these m+1 parts.
    fn box_of(&self, parts: Vec<usize>) -> Vec<usize> {
        parts
    }

    /// Step 2: whether a box keeps `challenger` rather than `holder`, which has the smaller x.
    fn replaces(&self, challenger: &State, holder: &State) -> bool {
        challenger.h < holder.h
    }
}

/// A_ε with h_j = h_{j−1} + f_j^k, which is the total completion time.
pub(crate) struct Corrected;

impl Steps for Corrected {}

/// A_ε with the manuscript's h_j = h_{j−1} + Σ_i f_j^i.
pub(crate) struct AsPrinted;

impl Steps for AsPrinted {
    fn objective_increase(&self, f: &[Rational], _: usize) -> Rational {
        f.iter().sum()
    }
}
