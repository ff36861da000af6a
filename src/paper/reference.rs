//! Algorithm A_ε, step by step as the paper gives it, with nothing done for speed.
//!
//! The names are the paper's. Its one-line decisions, such as δ and the recursion for h, are the
//! methods of [`Steps`].

use std::collections::BTreeMap;

use super::layer::{Layer, parts_at};
use super::partition::{Partition, partition};
use super::state::State;
use super::steps::Steps;
use crate::budget::{Budget, StopReason};
use crate::model::{Instance, Rational, Schedule};

/// Runs A_ε for 0 < ε ≤ 1 and shows each finished layer to `observe`.
pub(super) fn run(
    instance: &Instance,
    epsilon: &Rational,
    steps: &dyn Steps,
    budget: &Budget,
    observe: &mut dyn FnMut(&Layer),
) -> Result<Schedule, StopReason> {
    let (n, m) = (instance.jobs(), instance.machines());

    // Step 1: number the jobs, and start from the empty vector.
    let order = steps.job_order(instance);
    let mut y = vec![State::initial(instance)];

    // Step 2: generate Y'_j from Y_{j−1}, and trim it to Y_j unless j = n.
    let delta = steps.delta(epsilon, n);
    for (j, &job) in (1..).zip(&order) {
        let generated = generate(y, &instance.rates()[job], m, steps, budget)?;
        let (partitions, survivors) = if j == n {
            (Vec::new(), (0..generated.len()).collect())
        } else {
            let partitions = partition_by_each_function(&generated, m, &delta, steps, budget)?;
            let survivors = one_per_box(&generated, &partitions, steps);
            (partitions, survivors)
        };
        let layer = Layer {
            number: j,
            job,
            generated,
            partitions,
            survivors,
        };
        observe(&layer);
        budget.report("layers", j as u64, n as u64);
        y = layer.into_kept();
    }

    // Step 3: the smallest h_n; among equals `min_by_key` takes the first, so the smallest x.
    let best = y.iter().min_by_key(|state| &state.h);
    let best = best.expect("every box keeps a vector");
    Ok(Schedule::from_vector(m, &order, &best.x))
}

/// Equation (1): `state` with the next job, of rate `alpha`, put on machine `k`.
pub(crate) fn extend(state: &State, alpha: &Rational, k: usize, steps: &dyn Steps) -> State {
    let x = [&state.x[..], &[k]].concat();
    let mut f = state.f.clone();
    f[k] = &f[k] + alpha * &f[k];
    let h = &state.h + steps.objective_increase(&f, k);
    State { x, f, h }
}

/// Y'_j: every vector of Y_{j−1} with every machine. Lexicographic order carries over.
fn generate(
    y: Vec<State>,
    alpha: &Rational,
    m: usize,
    steps: &dyn Steps,
    budget: &Budget,
) -> Result<Vec<State>, StopReason> {
    let per_machine: u64 = y.iter().map(|state| state.child_bytes(alpha)).sum();
    budget.check_memory(per_machine.saturating_mul(m as u64 + 1))?;
    let mut generated = Vec::new();
    for state in y {
        for k in 0..m {
            budget.check()?;
            generated.push(extend(&state, alpha, k, steps));
        }
    }
    Ok(generated)
}

/// Partition(Y'_j, e, δ) for e = f^1, …, f^m and h.
pub(super) fn partition_by_each_function(
    generated: &[State],
    m: usize,
    delta: &Rational,
    steps: &dyn Steps,
    budget: &Budget,
) -> Result<Vec<Partition>, StopReason> {
    let by_function = |index| {
        budget.check()?;
        let values = generated.iter().map(|state| state.coordinate(index));
        Ok(partition(&values.collect::<Vec<_>>(), delta, steps))
    };
    (0..=m).map(by_function).collect()
}

/// Y_j: from each non-empty box, the position of its vector of smallest h.
pub(super) fn one_per_box(
    generated: &[State],
    partitions: &[Partition],
    steps: &dyn Steps,
) -> Vec<usize> {
    let mut chosen = BTreeMap::new();
    for (at, state) in generated.iter().enumerate() {
        let name = steps.box_of(parts_at(partitions, at));
        let holder = chosen.entry(name).or_insert(at);
        if steps.replaces(state, &generated[*holder]) {
            *holder = at;
        }
    }
    let mut survivors: Vec<usize> = chosen.into_values().collect();
    survivors.sort_unstable();
    survivors
}
