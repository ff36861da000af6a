//! Writes down a layer of the search as the steps of a certificate.

use super::expansion::{Expansion, Scratch};
use super::fate::Fate;
use super::layer::{Choice, Layer};
use super::load::{Load, Precision};
use super::parallel;
use crate::budget::StopReason;
use crate::certificate::format::{Stage, Step};
use crate::solver::float::Float;
use crate::solver::transcript::{NUMBER_BYTES, Transcript, dyadic, dyadics};

/// The least that a step takes in the file.
const STEP_BYTES: usize = 6;
/// The transcript's room is checked after about this many loads.
const LOADS_PER_CHECK: usize = 1 << 17;

/// Adds a step for every child; `choices`, `fates` and `next` are of those not ruled out.
pub(super) fn write(
    transcript: &mut Transcript,
    expansion: &Expansion,
    choices: &[Choice],
    fates: &[Fate],
    next: &Layer,
) -> Result<(), StopReason> {
    if !transcript.has_room_for(0) {
        return Ok(());
    }
    let (rules, layer) = (expansion.rules, expansion.layer);
    let kept = (0..).zip(fates).filter(|(_, fate)| **fate == Fate::Kept);
    let kept: Vec<u32> = kept.map(|(child, _)| child).collect();
    let place = |child: u32| kept.partition_point(|&other| other < child);
    let step = |(choice, price_bound): (Choice, Float), scratch: &mut Scratch| {
        if price_bound >= rules.threshold {
            return Step::Price;
        }
        match choices
            .binary_search(&choice)
            .map(|child| (child, fates[child]))
        {
            Err(_) | Ok((_, Fate::Dropped)) => best_bound(expansion, scratch, choice, price_bound),
            Ok(_) if expansion.is_last() => Step::Sum,
            Ok((child, Fate::Kept)) => open(rules.precision, next.loads_of(next.state(child))),
            Ok((_, Fate::Dominated(by))) => Step::Covered(place(by)),
            Ok((_, Fate::Between(left, right))) => Step::Between(place(left), place(right)),
        }
    };
    let (mut steps, batch) = (Vec::new(), (LOADS_PER_CHECK / layer.machines.pow(2)).max(1));
    for first in (0..layer.len()).step_by(batch) {
        let count = batch.min(layer.len() - first);
        let part = parallel::gather(count, 2 * layer.machines, rules.budget, |parents, part| {
            let children = parents.flat_map(|parent| expansion.children(first + parent));
            let mut scratch = Scratch::default();
            part.extend(children.map(|child| step(child, &mut scratch)));
        })?;
        let bytes = part
            .iter()
            .map(|step| STEP_BYTES + NUMBER_BYTES * numbers_in(step));
        if !transcript.has_room_for(bytes.sum()) {
            return Ok(());
        }
        steps.extend(part);
    }
    transcript.add_layer(steps);
    Ok(())
}

fn open<'a>(precision: Precision, loads: impl Iterator<Item = &'a Load>) -> Step {
    let rounded = |load: &Load| {
        // The denominator of a rounded load is a power of two.
        let (numer, denom) = load.ratio();
        let zeros = numer.trailing_zeros().unwrap_or(0);
        dyadic(numer >> zeros, zeros as i64 + 1 - denom.bits() as i64)
    };
    match precision {
        Precision::Exact => Step::Branch,
        Precision::Bits(_) => Step::Lower(loads.map(rounded).collect()),
    }
}

fn best_bound(
    expansion: &Expansion,
    scratch: &mut Scratch,
    choice: Choice,
    price_bound: Float,
) -> Step {
    let mut stages = Vec::new();
    let record = |root: Float, shares: &[Float]| {
        stages.push(Stage {
            root: root.into(),
            shares: dyadics(shares).into(),
        })
    };
    if expansion.level_bound(choice, scratch, record) > price_bound {
        Step::Level(stages.into())
    } else {
        Step::Price
    }
}

fn numbers_in(step: &Step) -> usize {
    match step {
        Step::Level(stages) => stages.iter().map(|stage| 2 + stage.shares.len()).sum(),
        Step::Lower(loads) => loads.len() / 4,
        _ => 0,
    }
}
