//! What a machine gains at most from the jobs left, as a function of its load.
//!
//! That function is convex and never rises. So upper bounds at sample loads give one everywhere: the
//! chord between two samples, and the last value after the last. Everything here is rounded up.

use crate::budget::{Budget, StopReason};
use crate::solver::float::Float;

pub(in crate::solver) struct Table {
    /// Strictly ascending, from 0.
    loads: Vec<Float>,
    /// The gain at each load, and how steeply it falls from there to the next.
    pieces: Vec<(Float, Float)>,
}

/// A factor and its price.
type Offer = (Float, Float);

impl Table {
    pub const BYTES_PER_SAMPLE: usize = 3 * size_of::<Float>();

    /// With no jobs left there is nothing to gain.
    pub fn empty() -> Self {
        Self::blank(vec![Float::ZERO])
    }

    /// With at least these gains at these loads.
    pub fn through(points: Vec<(Float, Float)>) -> Self {
        let mut table = Self::blank(points.iter().map(|&(load, _)| load).collect());
        for (at, &(_, gain)) in points.iter().enumerate().rev() {
            table.set(at, gain);
        }
        table
    }

    fn blank(mut loads: Vec<Float>) -> Self {
        loads.shrink_to_fit();
        let pieces = vec![(Float::ZERO, Float::ZERO); loads.len()];
        Self { loads, pieces }
    }

    /// With one more job, which a machine takes or skips.
    pub fn with_job(&self, offer: Offer, loads: Vec<Float>) -> Self {
        let mut table = Self::blank(loads);
        let (mut skipped, mut taken) = (self.last(), self.last());
        for at in (0..table.loads.len()).rev() {
            let load = table.loads[at];
            let later = self.sweep(&mut taken, offer.0 * (Float::ONE + load));
            let take = net(offer.1, later, rise(offer.0, load));
            table.set(at, take.max(self.sweep(&mut skipped, load)));
        }
        table
    }

    /// With `offers` that a machine may take any number of times. A factor of 1 must cost 1.
    pub fn with_offers(
        &self,
        offers: &[Offer],
        mut loads: Vec<Float>,
        budget: &Budget,
    ) -> Result<Self, StopReason> {
        // From the last sample on, no offer may pay.
        let paying = offers.iter().filter(|(factor, price)| price > factor);
        let ends =
            paying.map(|&(factor, price)| ((price - factor).up() / (factor - Float::ONE)).up());
        loads.extend(ends.max().filter(|&end| end > loads[loads.len() - 1]));
        let mut table = Self::blank(loads);
        let (last, mut skipped) = (table.last(), self.last());
        table.set(last, self.sweep(&mut skipped, table.loads[last]));
        let mut taken = vec![last; offers.len()];
        for at in (0..last).rev() {
            budget.check_at(at)?;
            let (load, next) = (table.loads[at], table.loads[at + 1]);
            let (width, mut gain) = ((next - load).up(), self.sweep(&mut skipped, load));
            for (&(factor, price), piece) in offers.iter().zip(&mut taken) {
                let rise = rise(factor, load);
                if price <= rise {
                    continue;
                }
                gain = gain.max(if rise >= width {
                    net(price, table.sweep(piece, (load + rise).max(next)), rise)
                } else {
                    // The load stays on this piece, so the offer is taken width / rise times.
                    let all = ((price - rise).up() * (width / rise).up()).up();
                    (table.pieces[at + 1].0 + all).up()
                });
            }
            table.set(at, gain);
        }
        Ok(table)
    }

    /// Sets the gain at a sample, once those after it are set.
    fn set(&mut self, at: usize, gain: Float) {
        self.pieces[at] = match self.pieces.get(at + 1) {
            Some(&(next, _)) if gain <= next => (next, Float::ZERO),
            Some(&(next, _)) => {
                let width = self.loads[at + 1] - self.loads[at];
                (gain, ((gain - next).up() / width).up())
            }
            None => (gain, Float::ZERO),
        };
    }

    pub fn loads(&self) -> &[Float] {
        &self.loads
    }

    fn last(&self) -> usize {
        self.loads.len() - 1
    }

    pub fn at(&self, load: Float) -> Float {
        self.on_piece(self.piece_of(load), load)
    }

    /// The bound for a gain that never rises, but is not convex.
    pub fn at_sample_before(&self, load: Float) -> Float {
        self.pieces[self.piece_of(load)].0
    }

    fn piece_of(&self, load: Float) -> usize {
        self.loads.partition_point(|&start| start <= load) - 1
    }

    /// Like [`Table::at`] for loads that descend in small steps; `piece` is where the last one was.
    #[inline]
    fn sweep(&self, piece: &mut usize, load: Float) -> Float {
        while self.loads[*piece] > load {
            *piece -= 1;
        }
        self.on_piece(*piece, load)
    }

    #[inline]
    fn on_piece(&self, piece: usize, load: Float) -> Float {
        let (gain, slope) = self.pieces[piece];
        match self.loads.get(piece + 1) {
            Some(&end) if load < end && load != self.loads[piece] => {
                (self.pieces[piece + 1].0 + (slope * (end - load).up()).up()).up()
            }
            _ => gain,
        }
    }
}

/// How much a job of this factor adds to `load`, rounded down.
#[inline]
pub(super) fn rise(factor: Float, load: Float) -> Float {
    factor + (factor - Float::ONE) * load
}

#[inline]
fn net(price: Float, later: Float, rise: Float) -> Float {
    ((price + later).up() - rise).up()
}
