//! Dominance by a mixture of two states, for two machines.
//!
//! The cost of finishing is concave and increasing in the loads. So a state on or above the chord
//! between two others costs at least as much as one of them.

use super::layer::Layer;
use super::load::Load;

/// Of `front`, states of which none dominates another, those that may be on its lower convex hull.
pub(super) fn corners(layer: &Layer, mut front: Vec<u32>) -> Vec<u32> {
    let point =
        |state: u32| [0, 1].map(|at| &layer.loads[layer.state(state as usize)[at] as usize]);
    front.sort_by_cached_key(|&state| layer.state(state as usize)[0]);
    let mut hull = Vec::new();
    for right in front {
        while let [.., left, middle] = hull[..]
            && surely_above(point(left), point(middle), point(right))
        {
            hull.pop();
        }
        hull.push(right);
    }
    hull
}

/// The two `corners` on either side of `state`, which lies on or above their chord.
pub(super) fn around(layer: &Layer, corners: &[u32], state: usize) -> Option<(u32, u32)> {
    let least_load = |state: usize| layer.state(state)[0];
    let right = corners.partition_point(|&corner| least_load(corner as usize) <= least_load(state));
    Some((corners[right.checked_sub(1)?], *corners.get(right)?))
}

/// Along the front the first load rises and the second falls. Where rounding leaves the answer
/// open it is no, and the state stays.
fn surely_above(left: [&Load; 2], middle: [&Load; 2], right: [&Load; 2]) -> bool {
    let at_least = |large: &Load, small: &Load| large.low - small.high;
    let at_most = |large: &Load, small: &Load| (large.high - small.low).up();
    let height = at_least(middle[1], right[1]) * at_least(right[0], left[0]);
    height > (at_most(left[1], right[1]) * at_most(right[0], middle[0])).up()
}
