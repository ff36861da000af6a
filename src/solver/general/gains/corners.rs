//! Where to sample a table of gains. Any clocks give a valid bound; its corners give an exact one.

use super::Restraint;
use crate::solver::float::Float;
use crate::solver::general::chain::Link;
use crate::solver::price::Table;

/// A clock, and at least the gain there.
type Point = (Float, Float);

/// A job that a machine takes or skips, before the jobs of the table `later`.
pub(super) struct Choice<'a> {
    pub restraint: Restraint,
    pub link: &'a Link,
    pub price: Float,
    pub later: &'a Table,
}

#[derive(Clone, Copy)]
struct Comparison {
    clock: Float,
    gain: Float,
    is_taken: bool,
    /// An estimate of how much the better choice is ahead.
    lead: Float,
}

impl Choice<'_> {
    fn compare(&self, clock: Float) -> Comparison {
        let skipped = self.restraint.gain(self.later, clock);
        let Some((end, cost)) = self.restraint.take(self.link, clock) else {
            return Comparison {
                clock,
                gain: skipped,
                is_taken: false,
                lead: Float::ZERO,
            };
        };
        let earned = (self.price + self.restraint.gain(self.later, end)).up();
        let (taken, needed) = ((earned - cost).up(), skipped + cost);
        let lead = earned.max(needed) - earned.min(needed);
        Comparison {
            clock,
            gain: taken.max(skipped),
            is_taken: taken > skipped,
            lead,
        }
    }

    /// The corners of the gain between the clocks `earliest` and `latest`, after its value at 0.
    pub fn corners(&self, earliest: Float, latest: Float) -> Vec<Point> {
        let deadline = match self.restraint {
            Restraint::Deadline(deadline) => Some(deadline),
            Restraint::Cost { .. } => None,
        };
        // Each is a corner only where its own choice is the better one.
        let skipping = self.later.loads().iter().map(|&clock| (clock, Some(false)));
        let ends = self.later.loads().iter().copied().chain(deadline);
        let taking = ends.map(|end| {
            (
                self.link.start_for(end + end.times_power_of_two(-60)),
                Some(true),
            )
        });
        let mut candidates: Vec<_> = skipping
            .chain(taking)
            .filter(|&(clock, _)| earliest < clock && clock < latest)
            .collect();
        candidates.sort();
        candidates.push((latest, None));

        let mut previous = self.compare(earliest);
        let mut corners = vec![
            (Float::ZERO, self.compare(Float::ZERO).gain),
            (earliest, previous.gain),
        ];
        for (clock, choice) in candidates {
            let own = self.compare(clock);
            if deadline.is_none() && own.is_taken != previous.is_taken && own.lead > Float::ZERO {
                let along = previous.lead / (previous.lead + own.lead);
                let crossing = (previous.clock + (clock - previous.clock) * along).min(clock);
                corners.push((crossing, self.compare(crossing).gain));
            }
            if deadline.is_some()
                || own.is_taken != previous.is_taken
                || choice != Some(!own.is_taken)
            {
                corners.push((clock, own.gain));
            }
            previous = own;
        }
        corners.dedup_by_key(|&mut (clock, _)| clock);
        corners
    }
}

pub(super) struct Thinning {
    pub capacity: usize,
    pub least_tolerance: Float,
    /// That of the last table, which suits the next as well.
    pub tolerance: Float,
}

impl Thinning {
    pub fn thinned(&mut self, mut points: Vec<Point>, restraint: Restraint) -> Vec<Point> {
        loop {
            match restraint {
                Restraint::Cost { .. } => drop_flat_corners(&mut points, self.tolerance),
                Restraint::Deadline(_) => drop_low_steps(&mut points, self.tolerance),
            }
            if points.len() <= self.capacity.max(4) {
                break;
            }
            self.tolerance = self
                .tolerance
                .times_power_of_two(1)
                .max(points[1].1.times_power_of_two(-60));
        }
        if 3 * points.len() < self.capacity {
            self.tolerance = self
                .tolerance
                .times_power_of_two(-1)
                .max(self.least_tolerance);
        }
        points
    }
}

/// Drops those that lie less than `tolerance` below the chord of their neighbours, but no two in a row.
fn drop_flat_corners(points: &mut Vec<Point>, tolerance: Float) {
    // No clock lies between the first two, unless machines start at 0.
    let (mut kept, mut at) = (points.len().min(2), 2);
    while at < points.len() {
        let (before, own) = (points[kept - 1], points[at]);
        let is_flat = match points.get(at + 1) {
            Some(after) => {
                (before.1 - after.1) * (after.0 - own.0)
                    <= (own.1 - after.1 + tolerance) * (after.0 - before.0)
            }
            None => before.1 <= own.1,
        };
        at += usize::from(is_flat);
        if let Some(&point) = points.get(at) {
            (points[kept], kept, at) = (point, kept + 1, at + 1);
        }
    }
    points.truncate(kept);
}

/// Keeps the first step in each band of gains, so that thinning again loses nothing more.
fn drop_low_steps(points: &mut Vec<Point>, tolerance: Float) {
    let width = tolerance.keep_bits(1);
    points.dedup_by_key(|&mut (_, gain)| gain.ratio(width).ceil());
}
