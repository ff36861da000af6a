//! Functions given by points: linear between them, and constant after the last.

use std::cmp::Ordering;

use super::format::Dyadic;
use super::number::{Number, Side};

pub(super) type Point = (Number, Number);

/// The value at `x`, which is not before the first of the strictly ascending `points`.
pub(super) fn value_at(points: &[Point], x: &Number) -> Number {
    let next = points.partition_point(|(start, _)| start <= x);
    let (start, first) = &points[next - 1];
    match points.get(next) {
        Some((end, second)) if first != second => {
            let (past, short) = (x.excess_over(start), end.excess_over(x));
            &(&(first * &short) + &(second * &past)) / &end.excess_over(start)
        }
        _ => first.clone(),
    }
}

/// The value at `x` of the chord between two points on either side of it, where a negligible term
/// moves as `side` says.
pub(super) fn chord(ends: [(&Number, &Number); 2], x: &Number, side: Side) -> Number {
    let [(start, first), (end, second)] = ends;
    // From the lower end nothing is subtracted, so a small value keeps all its bits.
    let (low, high, distance) = match first.cmp(second) {
        Ordering::Equal => return first.clone(),
        _ if x == start => return first.clone(),
        Ordering::Less => (first, second, x.less(start, side)),
        Ordering::Greater => (second, first, end.less(x, side)),
    };
    let width = end.less(start, side.opposite());
    low.plus(&(&(&high.less(low, side) * &distance) / &width), side)
}

/// The samples, if they ascend strictly from 0.
pub(super) fn loads(samples: &[Dyadic]) -> Option<Vec<Number>> {
    let loads: Vec<Number> = samples.iter().map(Number::from).collect();
    (loads.first()?.is_zero() && loads.is_sorted_by(|a, b| a < b)).then_some(loads)
}
