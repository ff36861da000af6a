//! Small instances rich in ties and boundary values, which the claims are tried on.

use num_traits::ToPrimitive;

use super::named::Family;
use crate::model::{Instance, Rational, delta};

pub(crate) const DRAWN_FAMILIES: [&str; 9] = [
    "int",
    "unit",
    "small",
    "log-uniform:1e-4:1e4",
    "ties",
    "zeros",
    "boundary",
    "near-delta",
    "huge",
];

/// The last five families pick their rates from a short list of awkward values.
pub(crate) fn draw(
    family: &str,
    jobs: usize,
    machines: usize,
    seed: u64,
    epsilon: &Rational,
) -> Instance {
    let number = |text: &str| text.parse::<Rational>().expect("this is a number");
    let numbers = |texts: &str| texts.split(' ').map(number).collect::<Vec<_>>();
    let delta = delta(epsilon, jobs);
    let times_delta = |texts| numbers(texts).into_iter().map(|factor| factor * &delta);
    let palette: Vec<Rational> = match family {
        "ties" => numbers("1/3 1/3 1 1 3"),
        "zeros" => numbers("0 0 0 1/50 2"),
        "boundary" => {
            let (hair, squared) = (number("1e-25"), &delta * (&delta + number("2")));
            let edges = [&delta - &hair, &delta + &hair, squared, number("1000")];
            times_delta("0 1 1 1").chain(edges).collect()
        }
        "near-delta" => times_delta("1/4 1/2 3/4 1 5/4 2")
            .chain(numbers("1e6"))
            .collect(),
        "huge" => numbers("1 9007199254740992 18446744073709551615 1e30 1.0000000001e30 1e310"),
        _ => {
            let family: Family = family.parse().expect("this family exists");
            return family
                .instance(jobs, machines, seed, epsilon)
                .expect("n and m are positive");
        }
    };
    let mut dice = dice(3 + jobs, seed).skip(2);
    let starts = numbers("1 1 1/1000 7/3");
    let t0 = starts[dice.next().unwrap_or(0) % starts.len()].clone();
    instance(
        dice.map(|d| palette[d % palette.len()].clone()).collect(),
        machines,
        t0,
    )
}

/// Seeded numbers from 1 to 100, taken from the `int` family so that there is one generator.
pub(crate) fn dice(count: usize, seed: u64) -> impl Iterator<Item = usize> {
    // The complement keeps these apart from the rates that `int` itself draws for this seed.
    let drawn = Family::INT.instance(count, 1, !seed, &Rational::one());
    let rates = drawn.expect("the count is positive").rates().to_vec();
    rates.into_iter().filter_map(|rate| rate.numer().to_usize())
}

/// With r = k+1: 1+α is r^k for k+1 jobs and r^(k+1) for k jobs. Two machines balance only if one
/// ends early, which the printed h charges for again in every later layer.
pub(crate) fn two_rates(k: usize) -> Vec<Rational> {
    let rate = |exponent: usize| Rational::from(k + 1).pow(exponent as u32) - Rational::one();
    [vec![rate(k); k + 1], vec![rate(k + 1); k]].concat()
}

/// 1+α is 2, 2, 3 and then 6. As 2·3 = 6, vectors have equal clocks and different h, so only the
/// partition by h keeps them apart.
pub(crate) fn same_clocks(jobs: usize) -> Vec<Rational> {
    let rates = [1, 1, 2].into_iter().chain(std::iter::repeat(5));
    rates.take(jobs).map(Rational::from).collect()
}

/// Every non-decreasing list of `length` integers from 0 to `largest`, by ascending last entry.
pub(crate) fn sorted_lists(length: usize, largest: u32) -> Vec<Vec<u32>> {
    if length == 0 {
        return vec![Vec::new()];
    }
    let ending_in = |last| {
        let fronts = sorted_lists(length - 1, last).into_iter();
        fronts.map(move |front| [front, vec![last]].concat())
    };
    (0..=largest).flat_map(ending_in).collect()
}

pub(crate) fn instance(rates: Vec<Rational>, machines: usize, t0: Rational) -> Instance {
    Instance::new(rates, machines, t0).expect("the plan's instances are valid")
}
