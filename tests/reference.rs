//! The literal reference of A_ε: known runs, the choices the paper leaves open, and its limits.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use ptct::{
    Budget, Instance, Outcome, Rational, SolveError, Status, StopReason, Variant,
    solve_by_reference,
};

fn number(text: &str) -> Rational {
    text.parse().unwrap()
}

fn instance(machines: usize, rates: &str) -> Instance {
    Instance::new(rates.split(',').map(number).collect(), machines, 1.into()).unwrap()
}

fn run(instance: &Instance, variant: Variant, epsilon: &str) -> Outcome {
    solve_by_reference(instance, variant, &number(epsilon), &Budget::default()).unwrap()
}

fn run_within(budget: &Budget) -> Outcome {
    let instance = instance(2, "1,2,3,4,5,6,7,8");
    solve_by_reference(&instance, Variant::Corrected, &1.into(), budget).unwrap()
}

#[test]
fn totals_and_layer_sizes_match_a_separate_implementation() {
    let eight = "2/2 4/4 8/8 16/16 32/26 52/45 90/74 148/148";
    let seven = "3/3 9/9 27/24 72/60 180/161 483/448 1344/1344";
    for (machines, rates, epsilon, corrected, as_printed, sizes) in [
        (2, "3,3,5", "1/10", "26", "32", "2/2 4/3 6/6"),
        (
            2,
            "1000,1000,1995",
            "1/2",
            "1004998",
            "1999998",
            "2/2 4/3 6/6",
        ),
        (2, "1,2,3,4,5,6,7,8", "1", "1375", "1407", eight),
        (
            3,
            "0.1,0.2,0.3,0.4,0.5,0.6,0.7",
            "1/2",
            "5771/500",
            "5819/500",
            seven,
        ),
    ] {
        let instance = instance(machines, rates);
        let outcome = run(&instance, Variant::Corrected, epsilon);
        assert_eq!(outcome.total, number(corrected));
        assert_eq!(outcome.status, Status::WithinEpsilon);
        let layers = outcome.layers.iter();
        let found: Vec<_> = layers
            .map(|l| format!("{}/{}", l.generated, l.kept))
            .collect();
        assert_eq!(found.join(" "), sizes);

        let outcome = run(&instance, Variant::AsPrinted, epsilon);
        assert_eq!(outcome.total, number(as_printed));
        assert_eq!(
            (outcome.status, outcome.lower_bound),
            (Status::NoGuarantee, None)
        );
    }
}

#[test]
fn ties_go_to_input_order_and_the_smallest_vector() {
    let outcome = run(&instance(2, "5,3,3"), Variant::Corrected, "1/10");
    assert_eq!(outcome.schedule.machines(), [vec![1, 2], vec![0]]);
}

#[test]
fn the_last_layer_is_not_partitioned() {
    let layers = run(&instance(2, "3,3,5"), Variant::Corrected, "1/10").layers;
    assert_eq!(
        (&layers[1].clock_parts[..], layers[1].objective_parts),
        (&[3, 3][..], Some(2))
    );
    assert_eq!(
        (layers[2].clock_parts.len(), layers[2].objective_parts),
        (0, None)
    );
}

#[test]
fn epsilon_above_one_counts_as_one_and_zero_is_refused() {
    let instance = instance(2, "1,2,3,4,5,6,7,8");
    assert_eq!(
        run(&instance, Variant::Corrected, "50"),
        run(&instance, Variant::Corrected, "1")
    );
    let refused = solve_by_reference(&instance, Variant::Corrected, &0.into(), &Budget::default());
    assert_eq!(refused, Err(SolveError::ZeroEpsilon));
}

#[test]
fn a_time_or_memory_limit_leaves_a_schedule_without_a_bound() {
    let late = run_within(&Budget::default().with_time_limit(Duration::ZERO));
    assert_eq!(
        (late.status, late.lower_bound),
        (Status::Stopped(StopReason::TimeLimit), None)
    );
    let full = run_within(&Budget::default().with_memory_limit(20_000));
    assert_eq!(full.status, Status::Stopped(StopReason::MemoryLimit));
    assert!((1..8).contains(&full.layers.len()));
    assert_eq!(full.schedule.machines(), [[0, 2, 4, 6], [1, 3, 5, 7]]);
}

#[test]
fn an_interrupted_run_keeps_its_finished_layers() {
    let flag = Arc::new(AtomicBool::new(false));
    let budget = Budget::default().with_stop_flag(flag.clone());
    let outcome = run_within(&budget.with_progress(move |progress| {
        flag.store(progress.done == 3, Ordering::Relaxed);
    }));
    assert_eq!(outcome.status, Status::Stopped(StopReason::Interrupted));
    assert_eq!(outcome.layers.len(), 3);
}
