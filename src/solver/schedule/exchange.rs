//! Moves a job from one machine to another, or swaps two.

use super::machine::Machine;
use crate::solver::float::Float;
use crate::solver::random::Random;

/// The position of the job that each of two machines hands to the other, if any.
type Exchange = [Option<usize>; 2];

/// Makes the best exchange; where there is none, the best one after a random one.
pub(super) fn improved(
    pair: [&Machine; 2],
    factors: &[Float],
    random: &mut Random,
) -> Option<[Machine; 2]> {
    best_exchange(pair, factors).or_else(|| {
        let sizes = pair.map(|machine| machine.ranks.len());
        let kick = sizes.map(|size| Some(random.below(size + 1)).filter(|&out| out < size));
        let kicked = exchanged(pair, kick, factors);
        best_exchange(kicked.each_ref(), factors).or(Some(kicked))
    })
}

fn best_exchange(pair: [&Machine; 2], factors: &[Float]) -> Option<[Machine; 2]> {
    let [heavy, light] = if pair[0].total() >= pair[1].total() {
        pair
    } else {
        [pair[1], pair[0]]
    };
    let total = heavy.total() + light.total();
    // Gains below the rounding error of a long machine are not real.
    let noise = total.times_power_of_two(-60) * Float::from_count(heavy.ranks.len());
    let (mut least, mut best) = (total - noise, None);
    let evening_out = (light.total() / heavy.total().max(Float::ONE)).root(2);
    for (out, &rank) in heavy.ranks.iter().enumerate() {
        // Worth a try are a plain move, the partners that even out the two totals, and the
        // neighbours in rank, which leave the totals nearly as they are.
        let wanted = factors[rank] * evening_out;
        let evens = light
            .ranks
            .partition_point(|&other| factors[other] < wanted);
        let near = light.place_of(rank);
        let partners =
            (evens.saturating_sub(1)..=evens).chain(near.saturating_sub(1).max(evens + 1)..=near);
        for back in partners
            .filter(|&back| back < light.ranks.len())
            .map(Some)
            .chain([None])
        {
            let returned = back.map(|back| light.ranks[back]);
            let total = heavy.total_after(Some(out), returned, factors)
                + light.total_after(back, Some(rank), factors);
            if total < least {
                (least, best) = (total, Some([Some(out), back]));
            }
        }
    }
    best.map(|exchange| exchanged([heavy, light], exchange, factors))
}

fn exchanged(pair: [&Machine; 2], exchange: Exchange, factors: &[Float]) -> [Machine; 2] {
    [0, 1].map(|own| {
        let new = exchange[1 - own].map(|position| pair[1 - own].ranks[position]);
        pair[own].exchanged(exchange[own], new, factors)
    })
}
