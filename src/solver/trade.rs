//! Trades of many jobs at once between two machines, such as four of one rate for three of another.
//!
//! Moving jobs multiplies one machine's cost and divides the other's by about the product of their
//! factors. So the trade that evens out the costs is a subset sum over the logarithms.

use super::random::Random;

/// How many bundles of jobs of the two machines take part, drawn at random.
const MAX_BUNDLES: usize = 128;
/// How many of the trades nearest to even are evaluated.
const TRIES: usize = 4;

/// What a trade moves from the heavy machine to the light one, and its last entry among the picks.
type Trade = (f64, u32);

/// How many sums a pair of machines can afford, and the effort of a sweep over all pairs with them.
pub(super) fn sums_and_cost(jobs: usize, machines: usize, effort: usize) -> (usize, usize) {
    let traded = jobs.min(machines * MAX_BUNDLES / 2);
    // More effort goes both into more sweeps and into finer ones.
    let sums = ((effort / traded).isqrt() * 4).min(1 << (2 * traded).div_ceil(machines).min(12));
    (sums, traded * sums / 4 + 4 * jobs)
}

/// The ranks of both machines after each of a few trades of `movable` ones, found among about `sums`
/// trades. They move a `log` near `target` from the first machine to the second.
pub(super) fn near(
    target: f64,
    pair: [&[usize]; 2],
    movable: [&[usize]; 2],
    log: impl Fn(&[usize]) -> f64,
    sums: usize,
    random: &mut Random,
) -> impl Iterator<Item = [Vec<usize>; 2]> {
    let bundles = bundles(movable, pair[0].len() + pair[1].len(), random);
    let signed = |&(side, ranks): &(usize, &[usize])| log(ranks) * [1.0, -1.0][side];
    let logs: Vec<f64> = bundles.iter().map(signed).collect();
    let (trades, picks) = subset_sums(&logs, target, sums);
    let nearest = trades.partition_point(|&(sum, _)| sum < target);
    let tried = trades
        .into_iter()
        .skip(nearest.saturating_sub(TRIES / 2))
        .take(TRIES);
    tried.map(move |(_, last)| {
        let chain =
            std::iter::successors(picks.get(last as usize), |pick| picks.get(pick.0 as usize));
        let mut moved: Vec<usize> = chain
            .flat_map(|&(_, bundle)| bundles[bundle as usize].1)
            .copied()
            .collect();
        moved.sort_unstable();
        [0, 1].map(|own| {
            let is_moved = |rank: &&usize| moved.binary_search(rank).is_ok();
            let staying = pair[own].iter().filter(|rank| !is_moved(rank));
            let mut ranks: Vec<usize> = staying
                .chain(pair[1 - own].iter().filter(is_moved))
                .copied()
                .collect();
            ranks.sort();
            ranks
        })
    })
}

/// Bundles of neighbouring jobs, each with its machine, in random order. The machines have `jobs` in all.
fn bundles<'a>(
    movable: [&'a [usize]; 2],
    jobs: usize,
    random: &mut Random,
) -> Vec<(usize, &'a [usize])> {
    // Long bundles let all jobs take part, and short ones make the trade precise.
    let crowding = 8 * jobs / MAX_BUNDLES;
    let lengths =
        1 + random.below(1 + (crowding / 2).max(1).ilog2() as usize + usize::from(crowding > 8));
    let mut bundles = Vec::new();
    for (side, mut rest) in movable.into_iter().enumerate() {
        while let Some(bundle) = rest
            .split_off(..rest.len().min(1 << random.below(lengths)))
            .filter(|b| !b.is_empty())
        {
            bundles.push((side, bundle));
        }
    }
    random.shuffle(&mut bundles);
    bundles.truncate(MAX_BUNDLES);
    bundles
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
