//! What one round of Step 2 produces.

use super::partition::Partition;
use super::state::State;
use crate::outcome::LayerSizes;

/// Layer j, before and after trimming.
#[derive(Debug, Clone)]
pub(crate) struct Layer {
    /// j, from 1 to n.
    pub number: usize,
    /// The input position of the job placed in this layer.
    pub job: usize,
    /// Y'_j, in lexicographic order of x.
    pub generated: Vec<State>,
    /// The partitions of Y'_j by f^1, …, f^m and h; none in layer n.
    pub partitions: Vec<Partition>,
    /// Y_j, as ascending positions in `generated`.
    pub survivors: Vec<usize>,
}

impl Layer {
    /// The states of Y_j.
    pub fn kept(&self) -> impl Iterator<Item = &State> {
        self.survivors.iter().map(|&at| &self.generated[at])
    }

    pub(super) fn into_kept(self) -> Vec<State> {
        let states = self.generated.into_iter().enumerate();
        states
            .filter(|(at, _)| self.survivors.binary_search(at).is_ok())
            .map(|(_, state)| state)
            .collect()
    }

    pub fn sizes(&self) -> LayerSizes {
        let mut parts: Vec<usize> = self.partitions.iter().map(|cut| cut.parts).collect();
        LayerSizes {
            generated: self.generated.len(),
            kept: self.survivors.len(),
            objective_parts: parts.pop(),
            clock_parts: parts,
        }
    }
}

/// The part of the vector at position `at` in each partition.
pub(crate) fn parts_at(partitions: &[Partition], at: usize) -> Vec<usize> {
    partitions.iter().map(|cut| cut.part_of[at]).collect()
}
