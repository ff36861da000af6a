//! Where to sample a price table. Any loads give a valid bound; these give a tight one.

use super::table::Table;
use crate::budget::{Budget, StopReason};
use crate::solver::float::Float;
use crate::solver::jobs::Jobs;

/// The loads that one machine can have after 0, 1, 2, … of the largest jobs, for as long as there
/// are at most `capacity` of them up to `ceiling`. A table sampled there is exact for every state.
pub(super) fn reachable(
    jobs: &Jobs,
    capacity: usize,
    ceiling: Float,
    budget: &Budget,
) -> Result<Vec<Vec<Float>>, StopReason> {
    let (mut layers, mut loads, mut held) = (Vec::new(), vec![Float::ZERO], 0);
    for rank in (0..jobs.count()).rev() {
        if loads.len() > capacity {
            break;
        }
        held += size_of_val(&loads[..]);
        budget.check_memory((held + 3 * size_of_val(&loads[..])) as u64)?;
        layers.push(loads.clone());
        let before = &layers[layers.len() - 1];
        let taken = before.iter().map(|&load| jobs.prepend(rank, load));
        let below = taken.clone().take_while(|&load| load <= ceiling).count();
        loads.extend(taken.take(below + 1));
        loads.sort();
        loads.dedup();
        loads.truncate(loads.partition_point(|&load| load <= ceiling) + 1);
    }
    Ok(layers)
}

/// The loads up to `ceiling` where the better of skipping and taking the job `rank` bends.
/// A table sampled there is exact everywhere.
pub(super) fn corners(
    jobs: &Jobs,
    rank: usize,
    price: Float,
    below: &Table,
    ceiling: Float,
) -> Vec<Float> {
    let inverse = Float::ONE / jobs.factors[rank];
    let of_skipping = below.loads().iter().map(|&load| (load, false));
    let of_taking = below
        .loads()
        .iter()
        .map(|&load| (load * inverse - Float::ONE, true));
    let mut candidates: Vec<_> = of_skipping.chain(of_taking).collect();
    candidates.retain(|&(load, _)| load > Float::ZERO && load < ceiling);
    candidates.sort_by_key(|&(load, _)| load);
    candidates.push((ceiling, false));

    let (mut skip, mut take) = (below.sweep(), below.sweep());
    let mut compare = |load| {
        let (skipped, taken) = (skip(load) + price, take(jobs.prepend(rank, load)));
        (taken < skipped, skipped.max(taken) - skipped.min(taken))
    };
    let mut corners = vec![Float::ZERO];
    let (mut start, (mut took, mut lead)) = (Float::ZERO, compare(Float::ZERO));
    for (load, bends_taking) in candidates {
        let (takes, margin) = compare(load);
        if takes != took {
            corners.push(start + (load - start) * (lead / (lead + margin)));
        }
        if takes == bends_taking || load == ceiling {
            corners.push(load);
        }
        (start, took, lead) = (load, takes, margin);
    }
    // Rounding can put a crossing on or before its neighbour.
    corners.dedup_by(|later, earlier| later <= earlier);
    corners
}

/// Drops loads that are close in ratio to the one before, until about `capacity` are left.
pub(super) fn thin(loads: &mut Vec<Float>, capacity: usize) {
    if loads.len() <= capacity {
        return;
    }
    let (last, lowest) = (loads[loads.len() - 1], Float::ONE + loads[1]);
    let step = Float::exp2(((Float::ONE + last) / lowest).log2() / capacity as f64);
    let mut next = Float::ZERO;
    loads.retain(|&load| {
        let kept = load >= next || load == last;
        if kept {
            next = (Float::ONE + load) * step - Float::ONE;
        }
        kept
    });
}
