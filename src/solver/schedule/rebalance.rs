//! Trades many jobs at once between two machines, such as four of one rate for three of another.
//!
//! Moving jobs multiplies one total and divides the other by about the product of their factors. So
//! the trade that evens out the totals is a subset sum over the logarithms.

use super::machine::Machine;
use crate::solver::float::Float;
use crate::solver::random::Random;

/// How many bundles of jobs of the two machines take part, drawn at random.
pub(super) const MAX_BUNDLES: usize = 128;
/// How many of the trades nearest to even are evaluated.
const TRIES: usize = 4;

/// What a trade moves from the heavy machine to the light one, and its last entry among the picks.
type Trade = (f64, u32);

/// The best of a few trades, found among about `sums` of them. The first machine is the heavier.
pub(super) fn improved(
    pair: [&Machine; 2],
    factors: &[Float],
    sums: usize,
    random: &mut Random,
) -> Option<[Machine; 2]> {
    let target = (pair[0].total() / pair[1].total().max(Float::ONE)).log2() / 2.0;
    if target < 1e-9 {
        return None;
    }
    let movable = movable_bundles(pair, random);
    let signed = |&(side, ranks): &(usize, &[usize])| {
        let product = ranks
            .iter()
            .fold(Float::ONE, |product, &rank| product * factors[rank]);
        product.log2() * [1.0, -1.0][side]
    };
    let logs: Vec<f64> = movable.iter().map(signed).collect();
    let (trades, picks) = subset_sums(&logs, target, sums);
    let nearest = trades.partition_point(|&(sum, _)| sum < target);
    let tried = trades
        .iter()
        .skip(nearest.saturating_sub(TRIES / 2))
        .take(TRIES);
    let traded = |&(_, last): &Trade| {
        let chain =
            std::iter::successors(picks.get(last as usize), |pick| picks.get(pick.0 as usize));
        let mut moved: Vec<usize> = chain
            .flat_map(|&(_, bundle)| movable[bundle as usize].1)
            .copied()
            .collect();
        moved.sort_unstable();
        [0, 1].map(|own| {
            let is_moved = |rank: &&usize| moved.binary_search(rank).is_ok();
            let staying = pair[own].ranks.iter().filter(|rank| !is_moved(rank));
            let mut ranks: Vec<usize> = staying
                .chain(pair[1 - own].ranks.iter().filter(is_moved))
                .copied()
                .collect();
            ranks.sort();
            Machine::new(ranks, factors)
        })
    };
    tried
        .map(traded)
        .min_by_key(|[first, second]| first.total() + second.total())
}

/// Bundles of neighbouring jobs, each with its machine, in random order.
fn movable_bundles<'a>(pair: [&'a Machine; 2], random: &mut Random) -> Vec<(usize, &'a [usize])> {
    // A machine's last jobs weigh on its total by more than their product. Some tries keep them.
    let depth = 5 * random.below(3) as i64;
    // Long bundles let all jobs take part, and short ones make the trade precise.
    let crowding = 8 * (pair[0].ranks.len() + pair[1].ranks.len()) / MAX_BUNDLES;
    let lengths =
        1 + random.below(1 + (crowding / 2).max(1).ilog2() as usize + usize::from(crowding > 8));
    let mut movable = Vec::new();
    for (side, machine) in pair.into_iter().enumerate() {
        let (weighty, count) = (
            machine.total().times_power_of_two(-depth),
            machine.ranks.len(),
        );
        let is_early =
            |&at: &usize| depth == 0 || 2 * at < count || machine.total_before(at + 1) < weighty;
        let mut rest = &machine.ranks[..(0..count).take_while(is_early).count()];
        while let Some(bundle) = rest
            .split_off(..rest.len().min(1 << random.below(lengths)))
            .filter(|b| !b.is_empty())
        {
            movable.push((side, bundle));
        }
    }
    random.shuffle(&mut movable);
    movable.truncate(MAX_BUNDLES);
    movable
}

/// Ascending sums of `logs` around `target`, and for each pick the one before it and its bundle.
///
/// Of sums that are close together the least and the greatest stay, so that small differences can
/// still add up.
fn subset_sums(logs: &[f64], target: f64, sums: usize) -> (Vec<Trade>, Vec<(u32, u32)>) {
    let margin = logs.iter().fold(0.0, |most: f64, log| most.max(log.abs()));
    let window = -margin..=target + margin;
    let close = 1.5 * (target + 2.0 * margin) / sums as f64;
    let (mut trades, mut next) = (vec![(0.0, u32::MAX)], Vec::<Trade>::new());
    let mut picks = Vec::new();
    for (bundle, log) in (0..).zip(logs) {
        let mut keep = |trade: Trade, is_new: bool| {
            match next[..] {
                [.., (last, _)] if trade.0 - last < 1e-12 => return,
                [.., (earlier, _), _] if trade.0 - earlier <= close => drop(next.pop()),
                _ => {}
            }
            next.push((trade.0, if is_new { picks.len() as u32 } else { trade.1 }));
            picks.extend(is_new.then_some((trade.1, bundle)));
        };
        let mut without = trades.iter().peekable();
        for with in trades
            .iter()
            .map(|&(sum, pick)| (sum + log, pick))
            .filter(|with| window.contains(&with.0))
        {
            while let Some(&trade) = without.next_if(|trade| trade.0 <= with.0 + 1e-12) {
                keep(trade, false);
            }
            keep(with, true);
        }
        without.for_each(|&trade| keep(trade, false));
        std::mem::swap(&mut trades, &mut next);
        next.clear();
    }
    (trades, picks)
}
