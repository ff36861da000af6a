//! Where to sample the tables. Any loads give a valid bound; these give a tight one.

use super::frontier::{Frontier, Resolution};
use super::menu::Menu;
use super::table::{Table, rise};
use crate::budget::{Budget, StopReason};
use crate::solver::float::Float;

/// Loads for each run's table, and the work it took.
///
/// A table is exact at the corners of its function, and also if it has every load that the larger
/// jobs can make. Corners multiply from the small end and loads from the large, so the two meet.
pub(super) fn choose(
    menu: &Menu,
    offers: &[(Float, Float)],
    resolution: Resolution,
    total: Float,
    budget: &Budget,
) -> Result<(Vec<Vec<Float>>, usize), StopReason> {
    let single_factor = |run: usize| {
        let run = &menu.runs[run];
        (run.ranks.len() == 1).then(|| offers[run.offers.start].0)
    };
    let mut ceilings = vec![None; menu.runs.len()];
    let mut heaviest = Float::ZERO;
    for (run, factor) in (0..menu.runs.len())
        .rev()
        .map_while(|run| Some((run, single_factor(run)?)))
    {
        ceilings[run] = Some(heaviest);
        heaviest = factor * (Float::ONE + heaviest);
    }

    let mut frontier = Frontier::new(resolution, false);
    let (mut by_corners, mut by_loads) = (Vec::new(), Vec::new());
    let (mut reachable, mut held) = (vec![Float::ZERO], 0);
    while by_corners.len() + by_loads.len() < menu.runs.len() {
        budget.check_memory(((held + 2 * reachable.len()) * Table::BYTES_PER_SAMPLE) as u64)?;
        let (low, high) = (by_corners.len(), menu.runs.len() - 1 - by_loads.len());
        if let Some(factor) = single_factor(high).filter(|_| reachable.len() <= 2 * frontier.len())
        {
            held += reachable.len();
            by_loads.push(reachable.clone());
            reach_further(&mut reachable, factor, total);
            continue;
        }
        let copies = if single_factor(low).is_some() {
            1
        } else {
            u64::MAX
        };
        for offer in menu.runs[low].offers.clone() {
            let (factor, price) = offers[offer];
            frontier.add(
                offer,
                (factor, price.ratio(resolution.unit)),
                copies,
                budget,
            )?;
        }
        ceilings[low].inspect(|&ceiling| frontier.forget_above(ceiling));
        let mut loads = frontier.corners();
        loads.extend(ceilings[low].filter(|&ceiling| ceiling > loads[loads.len() - 1]));
        if single_factor(low).is_none() {
            loads = subdivided(&loads, &offers[menu.runs[low].offers.clone()], resolution);
        }
        held += loads.len();
        by_corners.push(loads);
    }
    by_corners.extend(by_loads.into_iter().rev());
    Ok((by_corners, frontier.work + held / 2))
}

/// Adds to the ascending `loads` those with one more job, up to the first above `total`.
fn reach_further(loads: &mut Vec<Float>, factor: Float, total: Float) {
    loads.extend_from_within(..);
    let half = loads.len() / 2;
    loads[half..]
        .iter_mut()
        .for_each(|load| *load = factor * (Float::ONE + *load));
    loads.sort();
    loads.dedup();
    loads.truncate(loads.partition_point(|&load| load <= total) + 1);
}

/// With more loads where an offer fits many times between two. A table counts all those copies at
/// what the first one adds to the load, an error that falls only in proportion to the spacing.
fn subdivided(loads: &[Float], offers: &[(Float, Float)], resolution: Resolution) -> Vec<Float> {
    // The error on a piece, and the most parts that can be of use.
    let error = |piece: &[Float]| {
        let width = piece[1] - piece[0];
        let repeating = offers
            .iter()
            .map(|&(factor, price)| (factor, price, rise(factor, piece[0])));
        let repeating = repeating.take_while(|&(_, _, first)| first < width);
        let errors =
            repeating
                .filter(|&(_, price, first)| price > first)
                .map(|(factor, price, first)| {
                    let (copies, growth) = (
                        width.ratio(first),
                        1.0 - first.ratio(rise(factor, piece[1])),
                    );
                    (
                        price.ratio(resolution.unit) * (copies - 1.0) * growth / 2.0,
                        copies,
                    )
                });
        errors.fold((0.0, 1.0), |most, own| {
            (own.0.max(most.0), own.1.max(most.1))
        })
    };
    let errors: Vec<(f64, f64)> = loads.windows(2).map(error).collect();
    // Parts in proportion to the roots of the errors give the least error for their number.
    let roots: f64 = errors.iter().map(|(error, _)| error.sqrt()).sum();
    let density = (roots / (8.0 * resolution.tolerance)).min(resolution.capacity as f64 / roots);
    let mut all = vec![Float::ZERO];
    for (piece, (error, most)) in loads.windows(2).zip(errors) {
        let parts = ((density * error.sqrt()).min(most.ceil()) as usize)
            .clamp(1, resolution.capacity.max(1));
        let start = Float::ONE + piece[0];
        let step = ((Float::ONE + piece[1]) / start).log2() / parts as f64;
        let inner = (1..parts).map(|part| start * Float::exp2(step * part as f64) - Float::ONE);
        all.extend(inner.filter(|&load| load < piece[1]).chain([piece[1]]));
    }
    all.dedup_by(|later, earlier| later <= earlier);
    all
}
