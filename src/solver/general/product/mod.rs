//! The product rule, for clocks that grow by many orders of magnitude. Base times then matter only
//! among the first jobs, and weights only among the last. The jobs between can even out the machines.

mod cut;
mod side;
mod tables;
mod tiers;

use super::chain::{self, Chain, Link};
use super::prices::Prices;
use super::schedule;
use super::standing::Standing;
use crate::budget::{Budget, StopReason};
use crate::solver::float::Float;
use crate::solver::random::Random;
use crate::solver::sizes::{Grid, Grids};
use cut::Cut;
use side::{Bound, Side};
use tables::Tables;

/// The natural logarithm of the least growth of a clock for which the rule is tried.
const LEAST_GROWTH: f64 = 6.0;

/// The search for sizes, which goes on from round to round, and the best so far.
#[derive(Default)]
pub(super) struct Counting {
    grids: Grids,
    best: Option<Grid>,
}

/// Offers bounds and a schedule. `forward` is the standing's chain in running order.
pub(super) fn advance(
    standing: &mut Standing,
    forward: &Chain,
    (prices, counting): (&mut Prices, &mut Counting),
    effort: usize,
    random: &mut Random,
    budget: &Budget,
) -> Result<(), StopReason> {
    let (machines, links) = (standing.machines(), &forward.links);
    if links.len() < 2 * machines
        || links.iter().map(Link::growth).sum::<f64>() < LEAST_GROWTH * machines as f64
    {
        return Ok(());
    }
    let tolerance = standing.precision();
    let cut = Cut::new(
        forward,
        (standing.estimate() * Float::from_f64(tolerance)).keep_bits(8)
            / Float::from_count(machines),
    );
    let tail: Vec<Link> = links[cut.head..].iter().rev().map(Link::mirrored).collect();
    let terminals = vec![forward.terminal; machines];
    let sides_for = |machines: usize| {
        [
            Side::new(
                &links[..cut.head],
                &forward.starts[..machines],
                &cut.time_shift,
                tolerance,
            ),
            Side::new(&tail, &terminals[..machines], &cut.weight_shift, tolerance),
        ]
    };
    let tables = |[head, tail]: [Result<Bound, StopReason>; 2]| {
        Ok(Tables::new(forward, &cut, machines, [head?, tail?]))
    };
    let mut sides = sides_for(machines);
    let plain = tables(sides.each_ref().map(|side| side.plain(budget)))?;
    let found = plain.ends.find_grid(
        &mut counting.grids,
        forward.is_makespan(),
        effort / 4,
        budget,
    )?;
    counting.best = found.or(counting.best);
    let logs = || plain.ends.prices.iter().map(|factor| factor.log2());
    let sizes = counting
        .best
        .map(|grid| Vec::from_iter(logs().map(|log| grid.size(log))));
    let heavy = plain.offer_tiers(standing, sizes.as_deref());
    if standing.is_closed() {
        return Ok(());
    }
    for side in &mut sides {
        side.arrange(standing.gap(), effort / 2, random, budget)?;
    }
    fill_between(standing, &sides, effort / 2, random, budget)?;
    if standing.is_closed() {
        return Ok(());
    }
    let tuned = tables(sides.map(|side| side.tuned(effort, budget)))?;
    let even = tuned.ends.even();
    let (added, cost) = (tuned.added_prices(even.root), tuned.offer(standing, even));
    let by_rank = (0..links.len()).map(|rank| added[standing.chain.place_of(rank)]);
    prices.suggest(by_rank.collect(), cost);
    tuned.offer_tiers(standing, sizes.as_deref());
    // The heavy machines get the best first and last jobs, and have only each other as rivals.
    if let Some(heavy) = heavy.filter(|_| !standing.is_closed()) {
        let share = effort / machines * heavy;
        let mut sides = sides_for(heavy);
        for side in &mut sides {
            side.arrange(standing.gap(), share / 2, random, budget)?;
        }
        tables(sides.map(|side| side.tuned(share, budget)))?
            .offer_tiers(standing, sizes.as_deref());
    }
    Ok(())
}

/// Completes the arrangements of the head and the tail to a schedule.
fn fill_between(
    standing: &mut Standing,
    sides: &[Side; 2],
    effort: usize,
    random: &mut Random,
    budget: &Budget,
) -> Result<(), StopReason> {
    let (chain, machines) = (standing.chain, standing.machines());
    let spare = chain.links.len().saturating_sub(4 * machines);
    let sides = if chain.is_backward {
        [&sides[1], &sides[0]]
    } else {
        [&sides[0], &sides[1]]
    };
    let first = &sides[0].vector[..sides[0].vector.len().min(spare)];
    let last = &sides[1].vector[..sides[1].vector.len().min(spare - first.len())];
    let between = first.len()..chain.links.len() - last.len();
    let (_, clocks) = chain::clocks(&chain.links, &chain.starts[..machines], first);
    let mut vector = [
        first,
        &schedule::by_list(&chain.links[between.clone()], &clocks),
    ]
    .concat();
    vector.extend(last.iter().rev());
    schedule::improve(standing, &vector, between, 0.0, effort, random, budget)
}
