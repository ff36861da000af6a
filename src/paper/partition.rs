//! The paper's procedure Partition(A, e, δ).

use super::steps::Steps;
use crate::model::Rational;

/// A set A cut into the parts A_1, …, A_k, smallest values first.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Partition {
    /// The 0-based part of each member of A.
    pub part_of: Vec<usize>,
    /// The number of parts, k_e.
    pub parts: usize,
}

/// Partition(A, e, δ), where `e` lists the value of each member of A.
pub(crate) fn partition(e: &[&Rational], delta: &Rational, steps: &dyn Steps) -> Partition {
    // Step 1: sort by value.
    let mut ascending: Vec<usize> = (0..e.len()).collect();
    ascending.sort_by_key(|&member| e[member]);

    // Step 2: a part runs from its first value up to 1+δ times that value.
    let growth = Rational::one() + delta;
    let mut part_of = vec![0; e.len()];
    let mut limits: Vec<Rational> = Vec::new();
    for member in ascending {
        let open = limits.last();
        if !open.is_some_and(|limit| steps.fits_in_part(e[member], limit)) {
            limits.push(&growth * e[member]);
        }
        part_of[member] = limits.len() - 1;
    }
    Partition {
        part_of,
        parts: limits.len(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::paper::steps::Corrected;

    fn parts_of(values: &[i32], delta: Rational) -> Vec<usize> {
        let values: Vec<Rational> = values.iter().map(|&value| value.into()).collect();
        partition(&values.iter().collect::<Vec<_>>(), &delta, &Corrected).part_of
    }

    #[test]
    fn a_value_on_the_boundary_stays_in_the_part() {
        assert_eq!(parts_of(&[12, 10, 11], Rational::new(1, 10)), [1, 0, 0]);
    }

    #[test]
    fn parts_are_measured_from_their_first_value_not_from_a_grid() {
        assert_eq!(parts_of(&[1, 2, 7, 14, 15], 1.into()), [0, 0, 1, 1, 2]);
    }

    #[test]
    fn zeros_form_a_part_of_their_own() {
        assert_eq!(parts_of(&[0, 1, 0], 1.into()), [0, 1, 0]);
    }
}
