//! The clocks at which a network is sampled.

use super::network::Spot;
use crate::solver::float::Float;
use crate::solver::general::chain::Link;

/// Strictly ascending, from 0.
pub(in crate::solver::general) struct Grid(pub Vec<Float>);

impl Grid {
    /// About `count` samples for machines from `start` on, dense where the clocks `seen` in a good schedule are.
    pub fn around(mut seen: Vec<Float>, links: &[Link], start: Float, count: usize) -> Self {
        seen.extend(
            links
                .iter()
                .map(|link| link.end(start))
                .filter(|&end| end > Float::ZERO)
                .min(),
        );
        seen.push(Float::ZERO);
        seen.sort_unstable();
        seen.dedup();
        let (least, top) = (seen[1.min(seen.len() - 1)], seen[seen.len() - 1]);
        let stride = seen.len().div_ceil(count / 8 + 1);
        let mut knots: Vec<Float> = seen
            .iter()
            .copied()
            .step_by(stride)
            .chain([least, top, top + top.times_power_of_two(-1)])
            .collect();
        knots.sort_unstable();
        knots.dedup();
        // A third of the samples each goes by the number of clocks, their ratio and their difference.
        let span = (top.log2() - least.log2() + 0.6).max(1.0);
        let mut samples = Vec::with_capacity(count + knots.len());
        for pair in knots.windows(2) {
            let (low, width) = (pair[0], pair[1] - pair[0]);
            let octaves = if low == Float::ZERO {
                0.0
            } else {
                (pair[1] / low).log2()
            };
            let share = 1.0 / knots.len() as f64 + octaves / span + width.ratio(top) / (1.5 * span);
            let parts = (share * count as f64 / 2.3).ceil();
            samples.extend((0..parts as usize).map(|part| match part as f64 / parts {
                along if octaves > 0.1 && part > 0 => low * Float::exp2(octaves * along),
                along => low + width * Float::from_f64(along),
            }));
        }
        // A machine might run on for long, and beyond the last sample its clock would stand still.
        let last = knots[knots.len() - 1];
        samples.extend(
            [0.0, 0.25, 0.5, 1.0, 2.0, 3.0, 5.0, 8.0, 16.0, 64.0]
                .map(|octaves| last * Float::exp2(octaves)),
        );
        samples.dedup_by(|later, earlier| later <= earlier);
        Self(samples)
    }

    /// Where `clock` is, which is not before the sample `from`.
    #[inline]
    pub fn spot(&self, clock: Float, from: usize) -> Spot {
        let mut cell = from;
        while self.0.get(cell + 1).is_some_and(|&next| next <= clock) {
            cell += 1;
        }
        let low = self.0[cell];
        let share = self
            .0
            .get(cell + 1)
            .map_or(0.0, |&next| (clock - low).ratio(next - low));
        Spot {
            cell: cell as u32,
            share: share as f32,
        }
    }

    pub fn find(&self, clock: Float) -> Spot {
        self.spot(clock, self.0.partition_point(|&sample| sample <= clock) - 1)
    }
}
