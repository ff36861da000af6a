//! Evens out the costs of machines by trades of many jobs.

use std::cmp::Reverse;
use std::f64::consts::LN_2;

use super::machine::{self, Machine};
use crate::budget::{Budget, StopReason};
use crate::solver::float::Float;
use crate::solver::general::chain::Chain;
use crate::solver::general::standing::Standing;
use crate::solver::random::Random;
use crate::solver::trade;

/// Improves the schedule `vector` two machines at a time, and offers the results.
pub(in crate::solver::general) fn rebalance(
    standing: &mut Standing,
    vector: &[usize],
    effort: usize,
    random: &mut Random,
    budget: &Budget,
) -> Result<(), StopReason> {
    let chain = standing.chain;
    let starts = super::starts_for(standing, vector);
    let mut machines = machine::all(vector, starts, chain.terminal, &chain.links);
    let mut places: Vec<usize> = (0..machines.len()).collect();
    if places.len() < 2 {
        return Ok(());
    }
    let (sums, cost) = trade::sums_and_cost(vector.len(), places.len(), effort);
    for sweep in 0..effort / cost {
        if standing.estimate() < standing.goal() {
            break;
        }
        // Heavy machines gain most from light ones; random pairs get out of dead ends.
        match sweep % 2 {
            0 => places.sort_by_key(|&place| machines[place].cost()),
            _ => random.shuffle(&mut places),
        }
        let (firsts, seconds) = places.split_at(places.len() / 2);
        for (&first, &second) in firsts.iter().zip(seconds.iter().rev()) {
            budget.check()?;
            let mut pair = [first, second];
            pair.sort_by_key(|&place| Reverse(machines[place].cost()));
            let traded = improved(pair.map(|place| &machines[place]), chain, sums, random);
            if let Some([heavy, light]) = traded {
                (machines[pair[0]], machines[pair[1]]) = (heavy, light);
            }
        }
        super::offer(standing, machine::vector(&machines));
    }
    Ok(())
}

/// The best of a few trades, if it is better than none. The first machine is the heavier.
fn improved(
    pair: [&Machine; 2],
    chain: &Chain,
    sums: usize,
    random: &mut Random,
) -> Option<[Machine; 2]> {
    let [heavy, light] = pair.map(Machine::cost);
    if light == Float::ZERO || light.ratio(heavy) > 1.0 - 1e-9 {
        return None;
    }
    // Where clocks hardly grow, a base adds its share of the last one.
    let span = pair[0].end().max(pair[1].end());
    let log = |ranks: &[usize]| {
        let links = ranks.iter().map(|&rank| &chain.links[rank]);
        links
            .map(|link| link.growth() + link.base.ratio(span))
            .sum::<f64>()
    };
    // A machine's first and last jobs do more than multiply its cost. Some tries keep them.
    let tolerance = [f64::INFINITY, 3e-2, 1e-3][random.below(3)];
    let movable = pair.map(|machine| {
        let is_plain = |&at: &usize| {
            let without = machine.cost_after(Some(at), None, &chain.links);
            without > Float::ZERO
                && ((machine.cost() / without).log2() * LN_2 - log(&machine.ranks[at..=at])).abs()
                    < tolerance
        };
        let plain = (0..machine.ranks.len()).filter(is_plain);
        plain.map(|at| machine.ranks[at]).collect::<Vec<_>>()
    });
    let joint = |[first, second]: [&Machine; 2]| match chain.is_makespan() {
        true => first.cost().max(second.cost()),
        false => first.cost() + second.cost(),
    };
    let (target, lists) = (
        (heavy / light).log2() * LN_2 / 2.0,
        pair.map(|machine| &machine.ranks[..]),
    );
    let rebuilt =
        |side: usize, ranks| Machine::new(ranks, pair[side].start(), chain.terminal, &chain.links);
    trade::near(target, lists, [&movable[0], &movable[1]], log, sums, random)
        .map(|[first, second]| [rebuilt(0, first), rebuilt(1, second)])
        .min_by_key(|traded| joint(traded.each_ref()))
        .filter(|traded| joint(traded.each_ref()) < joint(pair))
}
