//! One vector of A_ε, with its clocks and objective.

use crate::model::{Instance, Rational};

/// A vector x with its first j places filled, and the values of the paper's functions on it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct State {
    /// x_1, …, x_j, counting machines from 0.
    pub x: Vec<usize>,
    /// f_j^1(x), …, f_j^m(x): when each machine becomes free.
    pub f: Vec<Rational>,
    /// h_j(x).
    pub h: Rational,
}

impl State {
    /// The empty vector, the only member of Y_0.
    pub fn initial(instance: &Instance) -> Self {
        Self {
            x: Vec::new(),
            f: vec![instance.t0().clone(); instance.machines()],
            h: Rational::zero(),
        }
    }

    /// f^1, …, f^m and then h, for `index` from 0 to m.
    pub fn coordinate(&self, index: usize) -> &Rational {
        self.f.get(index).unwrap_or(&self.h)
    }

    /// f^1, …, f^m and then h.
    pub fn coordinates(&self) -> impl Iterator<Item = &Rational> {
        self.f.iter().chain([&self.h])
    }

    /// The vector as the paper writes it, without the unfilled places: `(1,2,1)`.
    pub fn label(&self) -> String {
        counted_from_one(&self.x)
    }

    /// A generous estimate of the memory that a child of this state takes while its layer is trimmed.
    pub(super) fn child_bytes(&self, rate: &Rational) -> u64 {
        const PER_NUMBER: u64 = 192;
        let numbers = self.coordinates();
        let digits: u64 = numbers.map(|value| value.bits() + 2 * rate.bits()).sum();
        digits / 4 + PER_NUMBER * (self.f.len() as u64 + 2) + 8 * self.x.len() as u64
    }
}

/// 0-based machines or parts as a 1-based tuple.
pub(crate) fn counted_from_one(indices: &[usize]) -> String {
    let numbers: Vec<String> = indices.iter().map(|at| (at + 1).to_string()).collect();
    format!("({})", numbers.join(","))
}
