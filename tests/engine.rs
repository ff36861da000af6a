//! `paper` under limits. Its layers are compared with the reference in src/paper/engine/tests.rs.

mod common;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use common::{instance, number};
use ptct::{Algorithm, Budget, Family, Instance, Outcome, Status, StopReason, solve};

fn run(instance: &Instance, epsilon: &str, budget: &Budget) -> Outcome {
    solve(instance, Algorithm::Paper, &number(epsilon), budget).unwrap()
}

fn drawn(family: Family, machines: usize, jobs: usize) -> Instance {
    family.instance(jobs, machines, 1, &number("1")).unwrap()
}

#[test]
fn large_layers_do_not_depend_on_the_thread_count() {
    let instance = drawn(Family::INT, 3, 13);
    let [one, two, five] = [1, 2, 5].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        (pool.unwrap()).install(|| run(&instance, "1/2", &Budget::default()))
    });
    assert!(one.layers[11].generated > 1 << 17);
    assert_eq!(one, two);
    assert_eq!(one, five);
}

#[test]
fn an_interrupted_run_reports_the_layers_it_finished() {
    let instance = drawn(Family::UNIT, 2, 12);
    let flag = Arc::new(AtomicBool::new(false));
    let budget = Budget::default().with_stop_flag(Arc::clone(&flag));
    let budget = budget.with_progress(move |at| flag.store(at.done >= 7, Ordering::Relaxed));
    let stopped = run(&instance, "1", &budget);
    assert_eq!(stopped.status, Status::Stopped(StopReason::Interrupted));
    assert_eq!(
        stopped.layers,
        run(&instance, "1", &Budget::default()).layers[..7]
    );
}

#[test]
fn endless_runs_end_at_either_limit() {
    let long_rates = ["1e10000,3e10000,7/3"; 10].join(",");
    for (instance, epsilon) in [
        (drawn(Family::INT, 3, 40), "1/10"),
        (drawn(Family::INT, 50, 60), "1/10"),
        (drawn(Family::INT, 100_000, 3), "1"),
        (drawn(Family::UNIT, 2, 60), "1e-30"),
        (instance(&long_rates, 9), "1e-30"),
    ] {
        let memory = Budget::default().with_memory_limit(2 << 20);
        let status = run(&instance, epsilon, &memory).status;
        assert_eq!(status, Status::Stopped(StopReason::MemoryLimit));
        let time = Budget::default().with_time_limit(Duration::from_millis(20));
        let status = run(&instance, epsilon, &time).status;
        assert_eq!(status, Status::Stopped(StopReason::TimeLimit));
    }
}

#[test]
fn a_memory_limit_changes_nothing_in_a_run_that_ends_within_it() {
    // So small an ε needs exact values everywhere, and a tight limit denies them their checkpoint.
    let instance = drawn(Family::UNIT, 2, 11);
    let free = run(&instance, "1e-30", &Budget::default());
    let limits = (1..=16).map(|steps| Budget::default().with_memory_limit(steps << 15));
    let (stopped, ended): (Vec<_>, Vec<_>) = limits
        .map(|budget| run(&instance, "1e-30", &budget))
        .partition(|outcome| outcome.status == Status::Stopped(StopReason::MemoryLimit));
    assert!(!stopped.is_empty() && !ended.is_empty());
    assert!(ended.iter().all(|outcome| *outcome == free));
}
