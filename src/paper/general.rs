//! A_ε for every variant of the problem, as proofs/variants/Algorithm.v defines it, with nothing
//! done for speed. It is the engine's oracle there, and what `--trace` shows.
//!
//! It differs from `reference.rs` in the order of the jobs, the first state and the recursion.

use super::layer::Layer;
use super::reference::{one_per_box, partition_by_each_function};
use super::state::State;
use super::steps::Corrected;
use crate::budget::{Budget, StopReason};
use crate::model::{Instance, Job, Objective, Rational, Schedule, delta};

/// Runs `general_A_epsilon` for 0 < ε ≤ 1 and shows each finished layer to `observe`.
pub(super) fn run(
    instance: &Instance,
    epsilon: &Rational,
    budget: &Budget,
    observe: &mut dyn FnMut(&Layer),
) -> Result<Schedule, StopReason> {
    let (n, m) = (instance.jobs(), instance.machines());
    let (order, delta) = (instance.job_order(), delta(epsilon, n));
    let mut kept = vec![initial_state(instance)];
    for (number, &job) in (1..).zip(&order) {
        let generated = extend(instance, &kept, instance.job(job), budget)?;
        let mut layer = Layer {
            number,
            job,
            partitions: Vec::new(),
            survivors: (0..generated.len()).collect(),
            generated,
        };
        if number < n {
            let states = &layer.generated;
            layer.partitions = partition_by_each_function(states, m, &delta, &Corrected, budget)?;
            layer.survivors = one_per_box(states, &layer.partitions, &Corrected);
        }
        observe(&layer);
        kept = layer.into_kept();
    }
    let best = kept.iter().min_by_key(|state| &state.h);
    let best = best.expect("no layer is empty");
    Ok(Schedule::from_vector(m, &order, &best.x))
}

/// In every state, h is the value of the jobs placed so far.
fn initial_state(instance: &Instance) -> State {
    let starts = (0..instance.machines()).map(|machine| instance.start_time(machine));
    let f: Vec<Rational> = starts.cloned().collect();
    let h = match instance.objective() {
        Objective::TotalLoad => f.iter().sum(),
        _ => Rational::zero(),
    };
    let x = Vec::new();
    State { x, f, h }
}

/// `state` with `job` put on machine `k`.
fn assign(objective: Objective, state: &State, job: Job, k: usize) -> State {
    let mut f = state.f.clone();
    f[k] = job.completion(&state.f[k]);
    let h = match objective {
        Objective::TotalCompletion | Objective::WeightedCompletion => &state.h + job.weight * &f[k],
        Objective::Makespan => (&state.h).max(&f[k]).clone(),
        Objective::TotalLoad => &state.h + job.duration(&state.f[k]),
    };
    let x = [&state.x[..], &[k]].concat();
    State { x, f, h }
}

/// Y'_j, in lexicographic order.
fn extend(
    instance: &Instance,
    kept: &[State],
    job: Job,
    budget: &Budget,
) -> Result<Vec<State>, StopReason> {
    let numbers = [job.rate, job.base_time, job.weight];
    let longest = numbers.into_iter().max_by_key(|number| number.bits());
    let bytes = |state: &State| state.child_bytes(longest.unwrap_or(job.rate));
    let copies = instance.machines() as u64 + 1;
    budget.check_memory(copies.saturating_mul(kept.iter().map(bytes).sum()))?;
    let children =
        (kept.iter()).flat_map(|state| (0..instance.machines()).map(move |k| (state, k)));
    let child = |(state, k)| {
        budget.check()?;
        Ok(assign(instance.objective(), state, job, k))
    };
    children.map(child).collect()
}
