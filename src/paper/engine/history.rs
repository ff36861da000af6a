//! The vectors of all layers, as back-pointers.

use super::meter::{Buffer, Done, Meter};

/// A vector of Y'_j: m times the position of its parent in Y_{j−1}, plus the machine x_j.
pub(super) type Child = u32;

/// Y_0, …, Y_{j−1}, while Y'_j is the current layer.
pub(super) struct History<'a> {
    machines: u32,
    layers: Vec<Buffer<'a, Child>>,
}

impl<'a> History<'a> {
    pub fn new(machines: usize, meter: &'a Meter<'a>) -> Done<Self> {
        Ok(Self {
            machines: machines as u32,
            layers: vec![meter.filled(1, 0)?],
        })
    }

    /// j, the number of the current layer.
    pub fn current(&self) -> usize {
        self.layers.len()
    }

    pub fn kept(&self, layer: usize) -> &[Child] {
        &self.layers[layer]
    }

    /// Y_{j−1}.
    pub fn parents(&self) -> &[Child] {
        self.kept(self.current() - 1)
    }

    pub fn push(&mut self, kept: Buffer<'a, Child>) {
        self.layers.push(kept);
    }

    /// The position of the parent, and the machine.
    #[inline]
    pub fn split(&self, child: Child) -> (usize, usize) {
        let (parent, machine) = (child / self.machines, child % self.machines);
        (parent as usize, machine as usize)
    }

    /// [`Self::split`] of `child` and of each of its ancestors, back to layer 1.
    pub fn ancestry(&self, mut child: Child) -> impl Iterator<Item = (usize, usize)> {
        self.layers.iter().rev().map(move |parents| {
            let (parent, machine) = self.split(child);
            child = parents[parent];
            (parent, machine)
        })
    }

    /// x_1, …, x_j.
    pub fn vector(&self, child: Child) -> Vec<usize> {
        let mut vector: Vec<usize> = self.ancestry(child).map(|(_, machine)| machine).collect();
        vector.reverse();
        vector
    }
}
