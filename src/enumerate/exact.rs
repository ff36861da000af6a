//! Exact totals of vectors, for the comparisons that floats leave open.

use dashu_int::UBig;

use crate::model::Factor;

/// The clocks and the total after some jobs, times the product of those jobs' denominators.
struct Prefix {
    clocks: Vec<UBig>,
    total: UBig,
}

/// Remembers the last vector's prefixes, as the next one mostly differs only near its end.
pub(super) struct ExactTotals<'a> {
    factors: &'a [Factor],
    vector: Vec<usize>,
    /// One for each length of prefix of `vector`, from 0.
    prefixes: Vec<Prefix>,
}

impl<'a> ExactTotals<'a> {
    pub(super) fn new(factors: &'a [Factor], machines: usize) -> Self {
        let start = Prefix {
            clocks: vec![UBig::ONE; machines],
            total: UBig::ZERO,
        };
        Self {
            factors,
            vector: Vec::new(),
            prefixes: vec![start],
        }
    }

    /// The total of `vector`, times a constant of the instance.
    pub(super) fn total(&mut self, vector: &[usize]) -> &UBig {
        let pairs = self.vector.iter().zip(vector);
        let shared = pairs.take_while(|(old, new)| old == new).count();
        self.vector.truncate(shared);
        self.prefixes.truncate(shared + 1);
        for (job, &machine) in vector.iter().enumerate().skip(shared) {
            let (Factor { numer, denom }, before) = (&self.factors[job], &self.prefixes[job]);
            let clocks: Vec<UBig> = (before.clocks.iter().enumerate())
                .map(|(at, clock)| clock * if at == machine { numer } else { denom })
                .collect();
            let total = &before.total * denom + &clocks[machine];
            self.vector.push(machine);
            self.prefixes.push(Prefix { clocks, total });
        }
        &self.prefixes[vector.len()].total
    }
}
