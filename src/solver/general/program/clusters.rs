//! Groups points that lie close together, by cutting the most scattered group in two.

use std::collections::BinaryHeap;

use crate::solver::float::Float;

const AXES: usize = 3;

pub(super) struct Point {
    pub place: [f64; AXES],
    /// Above 0.
    pub mass: f64,
}

/// Up to `most` groups in all, each within one of `lists`, and whether some group is still wider
/// than `width`. A group starts with the point nearest to its centre, and the groups ascend by that.
pub(super) fn split<const LISTS: usize>(
    lists: &[Vec<Point>; LISTS],
    most: usize,
    width: f64,
) -> ([Vec<Vec<usize>>; LISTS], bool) {
    let group = |list: usize, members: Vec<usize>| {
        let (scatter, axis) = scatter(&lists[list], &members, width);
        (scatter, axis, list, members)
    };
    let whole = |list: usize| group(list, (0..lists[list].len()).collect());
    let mut groups: BinaryHeap<_> = (0..LISTS).map(whole).collect();
    while groups.len() < most
        && let Some(&(_, Some(axis), ..)) = groups.peek()
        && let Some((.., list, members)) = groups.pop()
    {
        let middle = centre(&lists[list], &members)[axis];
        let is_low = |&at: &usize| lists[list][at].place[axis] < middle;
        let (low, high) = members.into_iter().partition(is_low);
        groups.extend([group(list, low), group(list, high)]);
    }
    let is_coarse = groups.iter().any(|group| group.1.is_some());
    let mut found = [const { Vec::new() }; LISTS];
    for (_, _, list, mut members) in groups {
        let middle = centre(&lists[list], &members);
        let distance = |&at: &usize| -> f64 {
            let offsets = (0..AXES).map(|axis| lists[list][at].place[axis] - middle[axis]);
            offsets.map(|offset| offset * offset).sum()
        };
        members.sort_by(|left, right| distance(left).total_cmp(&distance(right)));
        found[list].push(members);
    }
    found.iter_mut().for_each(|groups| groups.sort_unstable());
    (found, is_coarse)
}

fn centre(points: &[Point], members: &[usize]) -> [f64; AXES] {
    let mass: f64 = members.iter().map(|&at| points[at].mass).sum();
    // From the first point on, so that equal places have just that centre.
    let first = points[members[0]].place;
    std::array::from_fn(|axis| {
        let moment = |&at: &usize| points[at].mass * (points[at].place[axis] - first[axis]);
        first[axis] + members.iter().map(moment).sum::<f64>() / mass
    })
}

/// The greatest second moment along an axis on which the group is wider than `width`, and that axis.
fn scatter(points: &[Point], members: &[usize], width: f64) -> (Float, Option<usize>) {
    let middle = centre(points, members);
    let along = |axis: usize| {
        let offsets = members
            .iter()
            .map(|&at| points[at].place[axis] - middle[axis]);
        let low = offsets.clone().fold(0.0, f64::min);
        let high = offsets.clone().fold(0.0, f64::max);
        let moments = offsets
            .zip(members)
            .map(|(offset, &at)| points[at].mass * offset * offset);
        (low < 0.0 && high > 0.0 && high - low > width)
            .then(|| (Float::from_f64(moments.sum()), Some(axis)))
    };
    (0..AXES)
        .filter_map(along)
        .max()
        .unwrap_or((Float::ZERO, None))
}
