//! Dominance by a mixture of two states, for two machines.
//!
//! The cost of finishing is concave and increasing in the loads. So a state on or above the chord
//! between two others costs at least as much as one of them.

use super::layer::Layer;
use super::load::Load;

/// Those of `front`, states of which none dominates another, that lie above its lower convex hull.
pub(super) fn above_hull(layer: &Layer, front: &[u32]) -> Vec<u32> {
    let point =
        |state: u32| [0, 1].map(|at| &layer.loads[layer.state(state as usize)[at] as usize]);
    let mut front = front.to_vec();
    front.sort_by_cached_key(|&state| layer.state(state as usize)[0]);
    let (mut hull, mut above) = (Vec::new(), Vec::new());
    for right in front {
        while let [.., left, middle] = hull[..]
            && surely_above(point(left), point(middle), point(right))
        {
            above.extend(hull.pop());
        }
        hull.push(right);
    }
    above
}

/// Along the front the first load rises and the second falls. Where rounding leaves the answer
/// open it is no, and the state stays.
fn surely_above(left: [&Load; 2], middle: [&Load; 2], right: [&Load; 2]) -> bool {
    let at_least = |large: &Load, small: &Load| large.low - small.high;
    let at_most = |large: &Load, small: &Load| (large.high - small.low).up();
    let height = at_least(middle[1], right[1]) * at_least(right[0], left[0]);
    height > (at_most(left[1], right[1]) * at_most(right[0], middle[0])).up()
}
