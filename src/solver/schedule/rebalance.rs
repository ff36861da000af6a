//! Evens out the totals of two machines by a trade of many jobs.

use super::machine::Machine;
use crate::solver::float::Float;
use crate::solver::random::Random;
use crate::solver::trade;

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
    // A machine's last jobs weigh on its total by more than their product. Some tries keep them.
    let depth = 5 * random.below(3) as i64;
    let movable = pair.map(|machine| {
        let (weighty, count) = (
            machine.total().times_power_of_two(-depth),
            machine.ranks.len(),
        );
        let is_early =
            |&at: &usize| depth == 0 || 2 * at < count || machine.total_before(at + 1) < weighty;
        &machine.ranks[..(0..count).take_while(is_early).count()]
    });
    let log = |ranks: &[usize]| {
        let product = ranks
            .iter()
            .fold(Float::ONE, |product, &rank| product * factors[rank]);
        product.log2()
    };
    let lists = pair.map(|machine| &machine.ranks[..]);
    trade::near(target, lists, movable, log, sums, random)
        .map(|lists| lists.map(|ranks| Machine::new(ranks, factors)))
        .min_by_key(|[first, second]| first.total() + second.total())
}
