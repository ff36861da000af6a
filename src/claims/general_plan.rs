//! The cases of the variants: every objective with every kind of base time.

use super::case::Case;
use super::plan::epsilons;
use crate::family::awkward::{DRAWN_FAMILIES, dice, draw};
use crate::model::{Extensions, Instance, Objective, Rational};

/// Pairs of m and the most jobs. Few jobs can be tried in every order, and many give trimming work.
const SHAPES: [(usize, usize); 5] = [(2, 4), (3, 4), (2, 10), (3, 6), (4, 5)];

#[derive(Clone, Copy)]
enum Times {
    /// p = α·s.
    NoBase,
    /// p = α(A + B·s).
    Proportional,
    /// p = b.
    Classical,
    /// p = b + α·s, where jobs may conflict.
    Arbitrary,
}

/// At most 400 cases a round: a draw that is invalid, or is the paper's problem, is left out.
pub(super) fn cases(rounds: u64) -> Vec<Case> {
    use Times::*;
    let (mut cases, mut seed) = (Vec::new(), 0);
    for shape in (0..rounds).flat_map(|_| SHAPES) {
        for times in [NoBase, Proportional, Classical, Arbitrary] {
            for (objective, epsilon) in Objective::ALL.into_iter().flat_map(with_each_epsilon) {
                seed += 1;
                let instance = drawn(objective, times, shape, seed, &epsilon);
                cases.extend(instance.map(|instance| Case {
                    family: "variant".to_owned(),
                    seed: Some(seed),
                    instance,
                    epsilon,
                    audited: false,
                }));
            }
        }
    }
    cases
}

fn with_each_epsilon(objective: Objective) -> impl Iterator<Item = (Objective, Rational)> {
    epsilons().map(move |epsilon| (objective, epsilon))
}

/// Each list is drawn as some family draws rates, which brings zeros, ties and huge numbers.
fn drawn(
    objective: Objective,
    times: Times,
    (machines, most_jobs): (usize, usize),
    seed: u64,
    epsilon: &Rational,
) -> Option<Instance> {
    let rolls: Vec<usize> = dice(6, seed).collect();
    let jobs = most_jobs - rolls[4] % (most_jobs / 2);
    let list = |which: usize, length| {
        let family = DRAWN_FAMILIES[rolls[which] % DRAWN_FAMILIES.len()];
        let drawn = draw(family, length, 1, seed << 2 | which as u64, epsilon);
        drawn.rates().to_vec()
    };
    let rates = list(0, jobs);
    let (base_times, rates) = match times {
        Times::NoBase => (None, rates),
        Times::Proportional => {
            let ratio = list(1, 1).remove(0);
            (
                Some(rates.iter().map(|rate| rate * &ratio).collect()),
                rates,
            )
        }
        Times::Classical => (Some(rates), vec![Rational::zero(); jobs]),
        Times::Arbitrary => (Some(list(1, jobs)), rates),
    };
    let t0 = Rational::from(usize::from(base_times.is_none() || rolls[5] % 4 < 2));
    let later = |delay| delay + &t0;
    let extensions = Extensions {
        objective: Some(objective),
        weights: (objective == Objective::WeightedCompletion).then(|| list(2, jobs)),
        base_times,
        start_times: (rolls[5] % 2 == 1)
            .then(|| list(3, machines).into_iter().map(later).collect()),
    };
    let instance = Instance::extended(rates, machines, t0, extensions).ok();
    instance.filter(|instance| !instance.is_paper_problem())
}
