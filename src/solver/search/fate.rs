//! Which of the children that no bound rules out are followed further.

use super::hull;
use super::layer::Layer;
use super::rules::Rules;
use crate::budget::StopReason;
use crate::solver::float::Float;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fate {
    Kept,
    /// This other child, which is kept, is no dearer to finish.
    Dominated(u32),
    /// One of these two, which are kept, is no dearer to finish.
    Between(u32, u32),
    /// There is no room, so the child's own bound limits what the pass proves.
    Dropped,
}

/// Keeps, of the children that no others stand for, those with the least bounds.
pub(super) fn fates(
    rules: &Rules,
    next: &Layer,
    bounds: &[Float],
    width: usize,
) -> Result<Vec<Fate>, StopReason> {
    let dominators = next.dominators(rules.budget)?;
    let free = (0..).zip(&dominators).filter(|(_, by)| by.is_none());
    let mut free: Vec<u32> = free.map(|(child, _)| child).collect();
    let mut corners = Vec::new();
    if rules.uses_hull() {
        corners = hull::corners(next, free);
        free = corners.clone();
    }
    if free.len() > width {
        free.select_nth_unstable_by_key(width, |&child| (bounds[child as usize], child));
        free.truncate(width);
    }
    let mut fates = vec![Fate::Dropped; bounds.len()];
    free.iter()
        .for_each(|&child| fates[child as usize] = Fate::Kept);
    for (child, dominator) in dominators.into_iter().enumerate() {
        let is_kept = |other: u32| fates[other as usize] == Fate::Kept;
        fates[child] = match dominator {
            _ if is_kept(child as u32) => Fate::Kept,
            Some(other) if is_kept(other) => Fate::Dominated(other),
            _ => match hull::around(next, &corners, child) {
                Some((left, right)) if is_kept(left) && is_kept(right) => {
                    Fate::Between(left, right)
                }
                _ => Fate::Dropped,
            },
        };
    }
    Ok(fates)
}
