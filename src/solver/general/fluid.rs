//! The fluid bound: if jobs could be split, all machines that have started would keep one clock.

use super::chain::{Chain, Link};
use crate::solver::float::Float;

/// The level after each link, for machines with the ascending `starts`.
pub(super) fn levels(links: &[Link], starts: &[Float]) -> Vec<Float> {
    let (mut level, mut started) = (starts[0], 1);
    let mut rise = |link: &Link| loop {
        let next = level + step(link, level, started);
        match starts.get(started) {
            Some(&start) if start < next => {
                // Stopping short of a late machine may get further than sharing the job with it.
                let joined = starts.partition_point(|&other| other <= start.max(level));
                if start > level + step(link, level, joined) {
                    level = start;
                    return level;
                }
                started = joined;
            }
            _ => {
                level = next;
                return level;
            }
        }
    };
    links.iter().map(&mut rise).collect()
}

/// How far the link may lift `machines` from `level`.
fn step(link: &Link, level: Float, machines: usize) -> Float {
    if link.rate == Float::ZERO {
        return link.base / Float::from_count(machines);
    }
    root_less_one(link, machines) * (level + link.base / link.rate.up())
}

/// At most the root of the link's factor, less 1. That difference keeps the digits of a tiny rate.
fn root_less_one(link: &Link, degree: usize) -> Float {
    let mut root = match link.growth() / degree as f64 {
        _ if link.rate < Float::ONE.times_power_of_two(-60) => {
            link.rate / Float::from_count(degree)
        }
        growth if growth < 1.0 => Float::from_f64(growth.exp_m1()),
        _ => link.factor().root(degree) - Float::ONE,
    };
    let times = |left: Float, right: Float| ((left + right).up() + (left * right).up()).up();
    for caution in -50.. {
        root = root - root.times_power_of_two(caution);
        let power = (0..degree.ilog2()).rev().fold(root, |power, bit| {
            let square = times(power, power);
            if degree >> bit & 1 == 1 {
                times(square, root)
            } else {
                square
            }
        });
        if power <= link.rate {
            break;
        }
    }
    root
}

/// The bound on the cost of the earliest `machines` of a forward chain, and its levels.
pub(super) fn bound(chain: &Chain, machines: usize) -> (Float, Vec<Float>) {
    let (links, starts) = (&chain.links, &chain.starts[..machines]);
    let levels = levels(links, starts);
    let is_classical = links.iter().all(|link| link.rate == Float::ZERO);
    // What a link pays for each unit by which it raises the clocks' sum, or half their squares.
    let density = |link: &Link| match is_classical {
        true => (link.base > Float::ZERO).then(|| link.weight / link.base.up()),
        false => (link.rate > Float::ZERO).then(|| link.weight * link.factor() / link.rate.up()),
    };
    let (mut earned, mut owed) = (chain.terminal * starts.iter().copied().sum(), Float::ZERO);
    let (mut below, mut started) = (starts[0], 0);
    for (link, &level) in links.iter().zip(&levels) {
        let lifted = |from: Float| {
            let length = level - from;
            (
                length,
                if is_classical {
                    length * (level + from).times_power_of_two(-1)
                } else {
                    length
                },
            )
        };
        let (length, area) = lifted(below);
        let (mut length, mut area) = (
            length * Float::from_count(started),
            area * Float::from_count(started),
        );
        while let Some(start) = starts.get(started).filter(|start| start.up() <= level) {
            let own = lifted(start.up());
            (length, area, started) = (length + own.0, area + own.1, started + 1);
        }
        below = level;
        earned = earned + chain.terminal * length;
        match density(link) {
            None => earned = earned + link.weight * (starts[0] + link.base),
            Some(density) if is_classical => {
                earned = earned + density * area + (link.weight * link.base).times_power_of_two(-1)
            }
            Some(density) => {
                earned = earned + density * area;
                owed = (owed + ((link.weight.up() * link.base.up()).up() / link.rate).up()).up();
            }
        }
    }
    (earned - owed, levels)
}

/// What each link adds to the last clocks of the fluid. Where all links have one ratio of base to
/// rate and no weight, no prices suit even machines better.
pub(super) fn prices(chain: &Chain, machines: usize) -> Vec<Float> {
    let levels = levels(&chain.links, &chain.starts[..machines]);
    let (mut slope, mut prices) = (chain.terminal, Vec::with_capacity(levels.len()));
    for (link, &level) in chain.links.iter().zip(&levels).rev() {
        let growth = link.growth();
        let flattening = if growth > 1e-30 {
            Float::from_f64(growth) / link.rate
        } else {
            Float::ONE
        };
        prices.push(slope * link.duration(level) * flattening + link.weight * level);
        slope = slope * Float::exp2(growth / std::f64::consts::LN_2 / machines as f64)
            + link.weight / Float::from_count(machines);
    }
    prices.reverse();
    prices
}
