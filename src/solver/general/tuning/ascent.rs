//! Maximises a concave function by the limited-memory BFGS method.

use std::collections::VecDeque;

use crate::budget::StopReason;
use crate::solver::program::{add_multiple, dot};

const MEMORY: usize = 24;
const MOST_TRIES_PER_LINE: usize = 24;

/// Moves `point` uphill until `calls` are used up, or ten steps together gain less than `progress`.
/// `height` gives the value and the slopes. `scales` are about the inverse curvatures.
pub(super) fn climb(
    point: &mut Vec<f64>,
    scales: &[f64],
    progress: f64,
    calls: &mut usize,
    mut height: impl FnMut(&[f64]) -> Result<(f64, Vec<f64>), StopReason>,
) -> Result<(), StopReason> {
    let (mut value, mut slopes) = height(point)?;
    let (mut history, mut values) = (VecDeque::new(), vec![value]);
    while *calls > 0
        && values
            .iter()
            .rev()
            .nth(10)
            .is_none_or(|earlier| value - earlier > progress)
    {
        let direction = direction(&slopes, scales, &history);
        let promise = dot(&slopes, &direction);
        let (mut short, mut long, mut step, mut found) = (0.0, f64::INFINITY, 1.0, None);
        for _ in 0..MOST_TRIES_PER_LINE.min(*calls) {
            *calls -= 1;
            let mut tried = point.clone();
            add_multiple(&mut tried, step, &direction);
            let (reached, there) = height(&tried)?;
            // The weak Wolfe conditions.
            if reached > value + 1e-4 * step * promise {
                let has_flattened = dot(&there, &direction) < 0.9 * promise;
                (short, found) = (step, Some((tried, reached, there)));
                if has_flattened {
                    break;
                }
            } else {
                long = step;
            }
            step = if long.is_finite() {
                short + (long - short) * 0.3
            } else {
                3.0 * step
            };
        }
        let Some((next, reached, there)) = found else {
            break;
        };
        let (moved, flattened) = (difference(&next, point), difference(&slopes, &there));
        let curvature = dot(&moved, &flattened);
        if curvature > 0.0 {
            history.truncate(MEMORY - 1);
            history.push_front((moved, flattened, curvature));
        }
        (*point, value, slopes) = (next, reached, there);
        values.push(value);
    }
    Ok(())
}

/// A step, by how much it lowered the slopes, and the product of the two.
type Lesson = (Vec<f64>, Vec<f64>, f64);

fn direction(slopes: &[f64], scales: &[f64], history: &VecDeque<Lesson>) -> Vec<f64> {
    let mut direction = slopes.to_vec();
    let mut shares = Vec::with_capacity(history.len());
    for (moved, flattened, curvature) in history {
        let share = dot(moved, &direction) / curvature;
        add_multiple(&mut direction, -share, flattened);
        shares.push(share);
    }
    let stretch = history.front().map_or(1.0, |(_, flattened, curvature)| {
        curvature
            / flattened
                .iter()
                .zip(scales)
                .map(|(fall, scale)| fall * fall * scale)
                .sum::<f64>()
    });
    direction
        .iter_mut()
        .zip(scales)
        .for_each(|(own, scale)| *own *= stretch * scale);
    for ((moved, flattened, curvature), share) in history.iter().zip(shares).rev() {
        let excess = share - dot(flattened, &direction) / curvature;
        add_multiple(&mut direction, excess, moved);
    }
    direction
}

fn difference(left: &[f64], right: &[f64]) -> Vec<f64> {
    left.iter()
        .zip(right)
        .map(|(left, right)| left - right)
        .collect()
}
