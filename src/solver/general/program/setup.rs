//! From the worth of links and starts to a program, and back.

use std::collections::BTreeSet;
use std::f64::consts::LN_2;
use std::iter::repeat_n;
use std::rc::Rc;

use super::kinds::Kinds;
use super::rows::{Rows, Worth};
use crate::budget::{Budget, StopReason};
use crate::solver::float::Float;
use crate::solver::general::schedule::Machine;
use crate::solver::general::standing::Standing;
use crate::solver::price::{Resolution, Set};
use crate::solver::program::Master;

/// A program that starts from `worth` and from the sets of the best schedule.
pub(super) fn master(standing: &Standing, rows: Rows, worth: &Worth, unit: Float) -> Master<Kinds> {
    let demands: Vec<f64> = rows.members().map(|members| members.len() as f64).collect();
    let (machines, unit) = (rows.machines(), standing.visible(unit));
    let per_machine = worth.links.len() as f64 / machines as f64;
    // A price's box is in proportion to it.
    let mean = |values: &[Float], members: &[usize]| {
        let sum: Float = members.iter().map(|&member| values[member]).sum();
        (sum.ratio(unit) / members.len() as f64).clamp(1e-4 / per_machine, 1e9)
    };
    let starts = rows.starts.iter().map(|(_, own)| mean(&worth.starts, own));
    let kinds = rows.kinds.iter().map(|(_, own)| mean(&worth.links, own));
    let mut centre: Vec<f64> = starts.chain(kinds).collect();
    // Only the differences between starts count.
    let starts = &mut centre[..rows.starts.len()];
    let least = starts.iter().copied().fold(f64::MAX, f64::min);
    starts.iter_mut().for_each(|price| *price += 1.0 - least);
    let stand_ins = rows.stand_ins(&mut centre);
    let kinds = Kinds {
        rows: Rc::new(rows),
        terminal: standing.chain.terminal,
        deadline: None,
        resolution: Resolution {
            unit,
            // A set loses a little at each of its jobs.
            tolerance: 0.25 / per_machine.sqrt(),
            capacity: 0,
        },
    };
    let copies = demands.iter().map(|&count| count as u64).collect();
    let mut master = Master::new(kinds, demands, copies, centre, machines);
    for (smaller, larger) in stand_ins {
        master.allow_stand_in(smaller, larger);
    }
    if !standing.chain.is_makespan() {
        let sets = sets_of(&master.pricing.rows, standing.vector());
        sets.into_iter().for_each(|set| master.add(set));
    }
    master
}

/// What the machines of `rows` run in the schedule `vector`.
fn sets_of(rows: &Rows, vector: &[usize]) -> BTreeSet<Set> {
    let mut sets = vec![Set::new(); rows.machines()];
    for (row, members) in rows.members().enumerate() {
        for &member in members {
            let machine = if row < rows.starts.len() {
                member
            } else {
                vector[member]
            };
            let Some(set) = sets.get_mut(machine) else {
                continue;
            };
            match set.last_mut() {
                Some((last, copies)) if *last == row => *copies += 1,
                _ => set.push((row, 1)),
            }
        }
    }
    sets.into_iter().collect()
}

/// Each member is worth the price of its row.
pub(super) fn even_worth(master: &Master<Kinds>) -> Worth {
    let Kinds {
        rows, resolution, ..
    } = &master.pricing;
    let links = rows.kinds.iter().map(|(_, ranks)| ranks.len()).sum();
    let mut worth = Worth {
        links: vec![Float::ZERO; links],
        starts: vec![Float::ZERO; rows.machines()],
    };
    for (row, (members, price)) in rows
        .members()
        .zip(master.prices(resolution.unit))
        .enumerate()
    {
        let values = if row < rows.starts.len() {
            &mut worth.starts
        } else {
            &mut worth.links
        };
        members.iter().for_each(|&member| values[member] = price);
    }
    worth
}

/// A member is worth the price of its row, and the least that it adds to the cost of a set of the
/// solution by taking the typical member's place. A coarse row then loses only to second order.
pub(super) fn worth(
    standing: &Standing,
    master: &mut Master<Kinds>,
    budget: &Budget,
) -> Result<Worth, StopReason> {
    let (chain, rows, even) = (
        standing.chain,
        master.pricing.rows.clone(),
        even_worth(master),
    );
    if !rows.is_coarse {
        return Ok(even);
    }
    let mut least = [even.starts.len(), even.links.len()].map(|count| vec![None; count]);
    for (set, _) in master.solution(budget)? {
        budget.check()?;
        let (start, machines) = &rows.starts[set[0].0];
        let members = |row: usize| &rows.kinds[row - rows.starts.len()].1;
        let copies = |&(row, count): &(usize, u64)| repeat_n(members(row)[0], count as usize);
        let ranks = set[1..].iter().flat_map(copies).collect();
        let machine = Machine::new(ranks, *start, chain.terminal, &rows.links);
        // On this scale, the changes by several jobs of a set add up to no more than their joint one.
        let cost = machine.cost();
        let lower = |known: &mut Option<Float>, price: Float, changed: Float| {
            let change = (changed.ratio(cost).max(1e-300)).log2() * LN_2;
            let (gained, lost) = (
                Float::from_f64(change.max(0.0)),
                Float::from_f64((-change).max(0.0)),
            );
            let own = price + cost * gained - cost * lost;
            *known = Some(known.map_or(own, |known| known.min(own)));
        };
        for &own in machines {
            let changed = machine.cost_from(chain.starts[own]);
            lower(&mut least[0][own], even.starts[own], changed);
        }
        for &(row, _) in &set[1..] {
            let place = machine.place_of(members(row)[0]);
            for &rank in members(row) {
                let changed = machine.cost_with(place, &rows.links[rank]);
                lower(&mut least[1][rank], even.links[rank], changed);
            }
        }
    }
    let filled = |least: &[Option<Float>], even: &[Float]| {
        least
            .iter()
            .zip(even)
            .map(|(own, &even)| own.unwrap_or(even))
            .collect()
    };
    Ok(Worth {
        starts: filled(&least[0], &even.starts),
        links: filled(&least[1], &even.links),
    })
}
