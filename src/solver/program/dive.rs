//! Rounds the program's solution to a schedule: fixes the sets that it uses most, and solves again.

use super::master::{Aim, Master, Pricing};
use super::offers::Offers;
use crate::budget::{Budget, StopReason};
use crate::solver::jobs::Jobs;
use crate::solver::price::Set;
use crate::solver::random::Random;

/// Hands `give` a set for one machine after another, with the jobs `left` of each offer, which it
/// must take them from. Returns the effort spent.
///
/// `effort` is a guide. With `random`, a set that is used less may be fixed too.
pub(in crate::solver) fn fix_sets(
    root: &Master<impl Pricing>,
    (left, machines): (&mut [u64], usize),
    (aim, effort): (Aim, usize),
    mut random: Option<Random>,
    budget: &Budget,
    mut give: impl FnMut(&Set, usize, &mut [u64]),
) -> Result<usize, StopReason> {
    let (mut master, mut machine) = (root.clone(), 0);
    let effort_per_step = 2 * effort / machines.min(left.len());
    while machine < machines {
        master.shrink(left, machines - machine);
        master.generate(aim, master.effort_spent() + effort_per_step, budget)?;
        let sets = master.solution(budget)?;
        if sets.is_empty() {
            break;
        }
        for (set, copies) in to_fix(sets, &mut random) {
            for _ in 0..copies.min(machines - machine) {
                give(&set, machine, left);
                machine += 1;
            }
        }
    }
    Ok(master.effort_spent() - root.effort_spent())
}

/// The machine of each rank of the paper's problem, where it got one, and the effort spent.
pub(super) fn dive(
    jobs: &Jobs,
    root: &Master<Offers>,
    precision: f64,
    effort: usize,
    random: Option<Random>,
    budget: &Budget,
) -> Result<(Vec<Option<usize>>, usize), StopReason> {
    let mut left = whole_numbers(root.demands());
    // For each offer, the machines that take one of its jobs.
    let mut takers = vec![Vec::new(); left.len()];
    let aim = Aim {
        goal: f64::MAX,
        share_of_gap: 0.0,
        precision,
    };
    let spent = fix_sets(
        root,
        (&mut left, jobs.machines),
        (aim, effort),
        random,
        budget,
        |set, machine, left| give(set, machine, left, &mut takers),
    )?;
    // The jobs fill the places in ascending order, which also serves those between two offers.
    let places = takers.into_iter().zip(left).flat_map(|(mut takers, left)| {
        takers.sort_unstable();
        (0..left)
            .map(|_| None)
            .chain(takers.into_iter().map(|(_, machine)| Some(machine)))
    });
    Ok((places.collect(), spent))
}

/// Gives `machine` the jobs of `set`. Where an offer has run out, a smaller job stands in.
fn give(set: &Set, machine: usize, left: &mut [u64], takers: &mut [Vec<(u64, usize)>]) {
    for &(largest, mut wanted) in set {
        for offer in (0..=largest).rev() {
            let count = wanted.min(left[offer]);
            // Spread out, so that no machine gets only the small jobs of an offer.
            takers[offer].extend((0..count).map(|nth| (((2 * nth + 1) << 20) / count, machine)));
            (left[offer], wanted) = (left[offer] - count, wanted - count);
            if wanted == 0 {
                break;
            }
        }
    }
}

/// Rounds the running sum, so that the total stays.
fn whole_numbers(demands: &[f64]) -> Vec<u64> {
    let (mut sum, mut given) = (0.0, 0);
    let round = |demand: &f64| {
        sum += demand;
        let reached = sum.round() as u64;
        reached - std::mem::replace(&mut given, reached)
    };
    demands.iter().map(round).collect()
}

/// The whole machines of the solution, or else the set that comes nearest to one.
fn to_fix(mut sets: Vec<(Set, f64)>, random: &mut Option<Random>) -> Vec<(Set, usize)> {
    let whole = |machines: f64| (machines + 1e-6) as usize;
    if sets.iter().any(|&(_, machines)| whole(machines) > 0) {
        return sets
            .into_iter()
            .map(|(set, machines)| (set, whole(machines)))
            .collect();
    }
    if let Some(random) = random {
        sets.iter_mut()
            .for_each(|(_, machines)| *machines += random.below(300) as f64 / 1e3);
    }
    let most_used = sets
        .into_iter()
        .max_by(|left, right| left.1.total_cmp(&right.1));
    most_used.map(|(set, _)| (set, 1)).into_iter().collect()
}
