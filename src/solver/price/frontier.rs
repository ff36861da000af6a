//! The sets of jobs that one machine would pick at given prices. This only guides: it proposes sets
//! to the linear program, and loads at which to sample the tables.
//!
//! A set that ends at time f, and whose prices exceed its total by p, gains p − (f − 1)·g in front
//! of a load g. So only the upper hull of the points (f, p) matters. Under a deadline, every point
//! matters that no earlier one beats.

use crate::budget::{Budget, StopReason};
use crate::solver::float::Float;

/// Offers in ascending order, each with a number of copies.
pub(in crate::solver) type Set = Vec<(usize, u64)>;

/// A hull this short is not worth thinning.
const SHORT: usize = 16;
const EMPTY: u32 = u32::MAX;

/// How finely the hull is kept.
#[derive(Clone, Copy)]
pub(in crate::solver) struct Resolution {
    /// Profits are counted in this, about one machine's part of the total.
    pub unit: Float,
    /// The profit that one thinning may lose. It grows where `capacity` demands that.
    pub tolerance: f64,
    pub capacity: usize,
}

#[derive(Clone, Copy)]
struct Point {
    clock: Float,
    profit: f64,
    /// The set's last entry in `picks`.
    pick: u32,
    /// Whether the set also has the bundle that is being added.
    is_new: bool,
}

pub(in crate::solver) struct Frontier {
    resolution: Resolution,
    is_hull: bool,
    /// Clocks and profits both ascend.
    points: Vec<Point>,
    spare: Vec<Point>,
    thinned_length: usize,
    /// Each pick's predecessor and bundle; `None` if the sets themselves are not wanted.
    picks: Option<Vec<(u32, u32)>>,
    bundles: Vec<(usize, u64)>,
    /// Points handled.
    pub work: usize,
}

impl Frontier {
    pub fn new(resolution: Resolution, keeps_sets: bool) -> Self {
        let empty = Point {
            clock: Float::ONE,
            profit: 0.0,
            pick: EMPTY,
            is_new: false,
        };
        Self {
            resolution,
            is_hull: true,
            points: vec![empty],
            spare: Vec::new(),
            thinned_length: 0,
            picks: keeps_sets.then(Vec::new),
            bundles: Vec::new(),
            work: 0,
        }
    }

    /// For machines with these ascending start times, each with an offer that stands for it and its price.
    pub fn from_starts(
        resolution: Resolution,
        is_hull: bool,
        starts: impl Iterator<Item = (Float, usize, f64)>,
    ) -> Self {
        let mut frontier = Self {
            is_hull,
            points: Vec::new(),
            ..Self::new(resolution, true)
        };
        for (clock, offer, profit) in starts {
            frontier.bundles.push((offer, 1));
            let point = Point {
                clock,
                profit,
                pick: EMPTY,
                is_new: false,
            };
            let pick = frontier.record(point);
            extend(&mut frontier.points, Point { pick, ..point }, is_hull);
        }
        frontier
    }

    pub fn len(&self) -> usize {
        self.points.len()
    }

    /// The tolerance that the capacity has forced.
    pub fn tolerance(&self) -> f64 {
        self.resolution.tolerance
    }

    /// The most that an empty machine gains.
    pub fn best_profit(&self) -> f64 {
        self.points[self.len() - 1].profit
    }

    /// Lets every set end with up to `copies` jobs of `factor`, and returns the best that does.
    pub fn add(
        &mut self,
        offer: usize,
        (factor, price): (Float, f64),
        copies: u64,
        budget: &Budget,
    ) -> Result<Option<Set>, StopReason> {
        // A job pays off only if it ends before its price.
        let paying = (price.log2() + self.resolution.unit.log2()) / factor.log2();
        let copies = if factor > Float::ONE {
            copies.min(paying as u64)
        } else {
            0
        };
        let unit = self.resolution.unit;
        let bundle = |count| {
            let (growth, total) = factor.repeated(count);
            let cost = total / unit;
            move |clock: Float| (clock * growth, (clock * cost).to_f64())
        };
        self.add_copies(offer, price, copies, bundle, budget)
    }

    /// The same for any job. `bundle` tells for a number of copies, and the clock at which they
    /// start, when they end and what they cost. Neither falls as the clock rises.
    pub fn add_copies<Run: Fn(Float) -> (Float, f64)>(
        &mut self,
        offer: usize,
        price: f64,
        copies: u64,
        bundle: impl Fn(u64) -> Run,
        budget: &Budget,
    ) -> Result<Option<Set>, StopReason> {
        let (mut left, mut size, mut best) = (copies, 1u64, None);
        while left > 0 {
            let count = size.min(left);
            let picked = self.picks.as_ref().map_or(0, Vec::len);
            budget.check_memory((16 * picked + 6 * size_of_val(&self.points[..])) as u64)?;
            self.bundles.push((offer, count));
            if let Some(point) = self.add_bundle(bundle(count), price * count as f64)
                && best.is_none_or(|(profit, _)| point.profit > profit)
            {
                best = Some((point.profit, self.record(point)));
            }
            (left, size) = (left - count, size.saturating_mul(2));
        }
        Ok(best.map(|(_, pick)| self.set(pick)))
    }

    /// Returns the most profitable set with the bundle.
    fn add_bundle(&mut self, run: impl Fn(Float) -> (Float, f64), earned: f64) -> Option<Point> {
        let (mut hull, mut old) = (std::mem::take(&mut self.spare), 0);
        let mut best: Option<Point> = None;
        hull.clear();
        for point in &self.points {
            let (clock, cost) = run(point.clock);
            let margin = earned - cost;
            if margin <= 0.0 {
                break;
            }
            let profit = point.profit + margin;
            while let Some(&earlier) = self.points.get(old).filter(|old| old.clock <= clock) {
                extend(&mut hull, earlier, self.is_hull);
                old += 1;
            }
            let new = Point {
                clock,
                profit,
                is_new: true,
                ..*point
            };
            extend(&mut hull, new, self.is_hull);
            best = best.filter(|best| best.profit >= profit).or(Some(new));
        }
        self.points[old..]
            .iter()
            .for_each(|&point| extend(&mut hull, point, self.is_hull));
        self.work += self.len() + SHORT;
        self.spare = std::mem::replace(&mut self.points, hull);
        self.thin();
        for at in 0..self.len() {
            if self.points[at].is_new {
                self.points[at].pick = self.record(self.points[at]);
                self.points[at].is_new = false;
            }
        }
        best
    }

    fn record(&mut self, point: Point) -> u32 {
        let bundle = self.bundles.len() as u32 - 1;
        self.picks.as_mut().map_or(EMPTY, |picks| {
            picks.push((point.pick, bundle));
            picks.len() as u32 - 1
        })
    }

    fn set(&self, mut pick: u32) -> Set {
        let mut set = Set::new();
        while let Some(&(earlier, bundle)) = self.picks.as_ref().and_then(|p| p.get(pick as usize))
        {
            let (offer, count) = self.bundles[bundle as usize];
            match set.last_mut() {
                Some((last, copies)) if *last == offer => *copies += count,
                _ => set.push((offer, count)),
            }
            pick = earlier;
        }
        set.reverse();
        set
    }

    fn thin(&mut self) {
        let capacity = self.resolution.capacity.max(SHORT);
        if self.len() <= capacity.min(SHORT.max(self.thinned_length * 3 / 2)) {
            return;
        }
        loop {
            self.work += self.len();
            let tolerance = self.resolution.tolerance;
            match self.is_hull {
                true => thin_hull(&mut self.points, tolerance),
                false => self
                    .points
                    .dedup_by_key(|point| (point.profit / tolerance).floor()),
            }
            if self.len() <= capacity {
                break;
            }
            self.resolution.tolerance *= 4.0;
        }
        self.thinned_length = self.len();
    }

    /// The load at which the point `at` and the next gain the same.
    fn corner(&self, at: usize) -> Float {
        let (early, late) = (self.points[at], self.points[at + 1]);
        Float::from_f64(late.profit - early.profit) * self.resolution.unit
            / (late.clock - early.clock)
    }

    /// Forgets the sets that are best only for a load above `ceiling`.
    pub fn forget_above(&mut self, ceiling: Float) {
        let above = (0..self.len() - 1).take_while(|&at| self.corner(at) > ceiling);
        self.points.drain(..above.count());
    }

    /// 0 and the loads where the best set changes, strictly ascending.
    pub fn corners(&self) -> Vec<Float> {
        let corners = (0..self.len() - 1).rev().map(|at| self.corner(at));
        let mut loads: Vec<Float> = [Float::ZERO].into_iter().chain(corners).collect();
        // Rounding can put a corner on or before its neighbour.
        loads.dedup_by(|later, earlier| later <= earlier);
        loads
    }
}

/// How far `middle` is above the chord, times the chord's width; and that width. The clocks are
/// scaled to fit `f64`.
#[inline]
fn height(left: &Point, middle: &Point, right: &Point) -> (f64, f64) {
    let [start, between, end] = [left, middle, right].map(|p| p.clock.scaled_like(right.clock));
    let chord = (right.profit - left.profit) * (between - start);
    (
        (middle.profit - left.profit) * (end - start) - chord,
        end - start,
    )
}

#[inline]
fn extend(hull: &mut Vec<Point>, point: Point, is_hull: bool) {
    if hull.last().is_some_and(|last| last.profit >= point.profit) {
        return;
    }
    hull.pop_if(|last| last.clock == point.clock);
    while let [.., left, middle] = &hull[..]
        && is_hull
        && height(left, middle, &point).0 <= 0.0
    {
        hull.pop();
    }
    hull.push(point);
}

/// Drops points that lie within `tolerance` of the chord between two that stay.
fn thin_hull(points: &mut Vec<Point>, tolerance: f64) {
    let (mut kept, mut highest) = (0, 1);
    for end in 2..points.len() {
        let above = |at: usize| height(&points[kept], &points[at], &points[end]);
        let (mut most, width) = above(highest);
        while highest + 1 < end && above(highest + 1).0 >= most {
            highest += 1;
            most = above(highest).0;
        }
        if most > tolerance * width {
            kept += 1;
            points[kept] = points[end - 1];
            highest = end;
        }
    }
    points.drain(kept + 1..points.len() - 1);
}
