//! Good schedules: list scheduling, improved by annealing and by trades of many jobs.

mod anneal;
mod machine;
mod rebalance;

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use super::chain::{self, Chain, Link};
use super::standing::Standing;
use crate::budget::{Budget, StopReason};
use crate::solver::float::Float;
use crate::solver::random::Random;
pub(super) use anneal::Annealer;
pub(super) use machine::Machine;
pub(super) use rebalance::rebalance;

/// Gives each link to the machine that is free first.
pub(super) fn by_list(links: &[Link], starts: &[Float]) -> Vec<usize> {
    let mut earliest: BinaryHeap<_> = starts.iter().copied().zip(0..).map(Reverse).collect();
    let place = |link: &Link| {
        let Reverse((clock, machine)) = &mut *earliest.peek_mut().expect("m is at least 1");
        *clock = link.end(*clock);
        *machine
    };
    links.iter().map(place).collect()
}

/// How many links come before the rest, whose bases together change a machine's last clock by less
/// than about the share `tolerance`.
pub(super) fn head_length(links: &[Link], starts: &[Float], tolerance: f64) -> usize {
    let (clocks, _) = chain::clocks(links, starts, &by_list(links, starts));
    let mut ignored = 0.0;
    let is_negligible = |&(link, &clock): &(&Link, &Float)| {
        if link.base > Float::ZERO {
            ignored += link.base.ratio(link.end(clock));
        }
        ignored < (tolerance * starts.len() as f64).min(0.5)
    };
    let rest = links.iter().zip(&clocks).rev().take_while(is_negligible);
    links.len() - rest.count()
}

/// Gives each link that has no place yet to that of the earliest `machines` which costs least so far.
pub(super) fn completed(chain: &Chain, machines: usize, places: &[Option<usize>]) -> Vec<usize> {
    let mut lists = vec![Vec::new(); machines];
    for (rank, place) in places.iter().enumerate() {
        place.inspect(|&machine| lists[machine].push(rank));
    }
    let machine = |(ranks, &start)| Machine::new(ranks, start, chain.terminal, &chain.links);
    let mut machines: Vec<Machine> = lists.into_iter().zip(&chain.starts).map(machine).collect();
    let costs = machines.iter().map(Machine::cost);
    let mut cheapest: BinaryHeap<_> = costs.zip(0..).map(Reverse).collect();
    let place = |(rank, place): (usize, &Option<usize>)| {
        place.unwrap_or_else(|| {
            let Reverse((cost, index)) = &mut *cheapest.peek_mut().expect("m is at least 1");
            let machine: &mut Machine = &mut machines[*index];
            machine.exchange(None, Some(rank), &chain.links);
            *cost = machine.cost();
            *index
        })
    };
    places.iter().enumerate().map(place).collect()
}

/// The value of the schedule that gives each link to the machine `vector[rank]`, rounded down.
pub(super) fn value(chain: &Chain, vector: &[usize]) -> Float {
    let (mut clocks, mut paid, mut latest) = (chain.starts.clone(), Float::ZERO, chain.starts[0]);
    for (link, &machine) in chain.links.iter().zip(vector) {
        clocks[machine] = link.end(clocks[machine]);
        (paid, latest) = (
            paid + link.weight * clocks[machine],
            latest.max(clocks[machine]),
        );
    }
    if chain.is_makespan() {
        latest
    } else {
        paid + chain.terminal * clocks.into_iter().sum()
    }
}

/// The starts of the machines that `vector` uses or that a better schedule could.
fn starts_for<'a>(standing: &Standing<'a>, vector: &[usize]) -> &'a [Float] {
    let used = vector.iter().map(|machine| machine + 1);
    &standing.chain.starts[..used.fold(standing.machines(), usize::max)]
}

/// Offers a schedule that seems better than the best. A tie would cost an exact comparison.
fn offer(standing: &mut Standing, vector: Vec<usize>) {
    if value(standing.chain, &vector) < standing.estimate() {
        standing.offer_schedule(vector);
    }
}

/// Anneals the schedule `vector`, in which only the ranks `movable` may move, and offers the results.
pub(super) fn improve(
    standing: &mut Standing,
    vector: &[usize],
    movable: Range<usize>,
    heat: f64,
    effort: usize,
    random: &mut Random,
    budget: &Budget,
) -> Result<(), StopReason> {
    let (chain, gap, best) = (standing.chain, standing.gap(), standing.estimate());
    let starts = starts_for(standing, vector);
    let mut annealer = Annealer::new(&chain.links, starts, chain.terminal, vector, random);
    annealer.movable = movable;
    let machines = starts.len().min(chain.links.len());
    // A machine with many jobs has many ways to be a little worse.
    let heat = heat * (machines as f64 / chain.links.len() as f64).sqrt();
    let is_done = |annealer: &Annealer| {
        offer(standing, annealer.vector());
        standing.estimate() < standing.goal()
    };
    if !chain.is_makespan() {
        let unit = best / Float::from_count(machines);
        return annealer.cool(
            |cost| cost.ratio(unit),
            heat * gap.min(0.1),
            effort,
            budget,
            is_done,
        );
    }
    // Only what a machine has above the bound counts, and the more the dearer.
    let excess = |cost: Float| {
        let excess = (1.0 + (cost.ratio(best) - 1.0) / gap).max(0.0);
        excess * excess * excess
    };
    annealer.cool(excess, heat, effort, budget, is_done)
}
