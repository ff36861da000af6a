//! A concave, increasing function known by lower bounds at sample loads.

use crate::solver::float::Float;

/// Chords between the samples lie below the function, as it is concave.
pub(super) struct Table {
    /// Ascending, from 0.
    loads: Vec<Float>,
    /// The value at each load, and the slope from there on.
    pieces: Vec<(Float, Float)>,
}

impl Table {
    /// `loads` ascend strictly from 0, and `value` gives a lower bound at each.
    pub fn new(mut loads: Vec<Float>, mut value: impl FnMut(Float) -> Float) -> Self {
        // Past the last sample, all that is known is that a clock is at least 1.
        let mut pieces: Vec<_> = loads
            .iter()
            .map(|&load| (value(load), Float::ONE))
            .collect();
        for end in (1..loads.len()).rev() {
            // Rounding can make a value dip; lowering those before it keeps the slopes from turning negative.
            let (top, width) = (pieces[end].0, (loads[end] - loads[end - 1]).up());
            let value = pieces[end - 1].0.min(top);
            pieces[end - 1] = (value, (top - value) / width);
        }
        loads.shrink_to_fit();
        Self { loads, pieces }
    }

    pub fn loads(&self) -> &[Float] {
        &self.loads
    }

    pub fn at(&self, load: Float) -> Float {
        self.on_piece(self.loads.partition_point(|&start| start <= load) - 1, load)
    }

    /// Like [`Table::at`], and faster when the loads ascend in small steps.
    pub fn sweep(&self) -> impl FnMut(Float) -> Float {
        let mut piece = 0;
        move |load| {
            while self.loads[piece] > load {
                piece -= 1;
            }
            while self.loads.get(piece + 1).is_some_and(|&next| next <= load) {
                piece += 1;
            }
            self.on_piece(piece, load)
        }
    }

    #[inline]
    fn on_piece(&self, piece: usize, load: Float) -> Float {
        let (value, slope) = self.pieces[piece];
        value + slope * (load - self.loads[piece])
    }
}
