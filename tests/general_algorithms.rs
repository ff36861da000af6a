//! A_ε, enumeration and the baselines on the variants, against the brute force.

mod common;

use std::time::Duration;

use common::brute_force::{optimum, simulate};
use common::general::{OBJECTIVES, instances, solvable_instances, written};
use common::number;
use ptct::{
    Algorithm, Budget, Instance, Objective, Outcome, Rational, SolveError, Status, StopReason,
    Variant, solve, solve_by_reference,
};

const BASELINES: [Algorithm; 3] = [
    Algorithm::RoundRobin,
    Algorithm::GreedyAscending,
    Algorithm::GreedyDescending,
];

/// A run whose value and total have been checked by simulation.
fn run(instance: &Instance, algorithm: Algorithm, epsilon: &str) -> Result<Outcome, SolveError> {
    let outcome = solve(instance, algorithm, &number(epsilon), &Budget::default())?;
    let simulated = |objective| simulate(instance, objective, outcome.schedule.machines());
    assert_eq!(outcome.value, simulated(instance.objective()));
    assert_eq!(outcome.total, simulated(Objective::TotalCompletion));
    Ok(outcome)
}

fn assert_enumerates(instance: &Instance) {
    let outcome = run(instance, Algorithm::Enumerate, "0").unwrap();
    assert_eq!(outcome.value, optimum(instance), "{instance:?}");
    assert_eq!(outcome.status, Status::Optimal);
    assert_eq!(outcome.lower_bound, Some(outcome.value));
}

#[test]
fn enumeration_finds_the_optimum_over_all_orders() {
    solvable_instances(500, 6, 3)
        .iter()
        .for_each(assert_enumerates);
}

#[test]
fn enumeration_picks_the_right_machines_when_there_are_more_than_jobs() {
    solvable_instances(300, 3, 7)
        .iter()
        .for_each(assert_enumerates);
}

#[test]
fn enumeration_is_exact_where_floats_are_blind_or_overflow() {
    let hair = format!("1.{}1", "0".repeat(40));
    for objective in OBJECTIVES {
        for (jobs, starts) in [
            (
                "0 1e-30 2, 0 2e-30 1, 0 3e-30 1, 0 5e-30 3, 0 4e-30 1",
                "1 1",
            ),
            (
                "1 0 1e400, 2 0 1e-400, 1e300 0 0, 3 0 1, 3 0 2",
                "1 2 1e500",
            ),
            ("0 1e400 0, 0 1e400 0, 0 1 0, 0 0 1, 0 2 0", "0 0 1"),
            ("1 1 1, 2 2 1, 3 3 1, 5 5 1", &format!("{hair} 1 {hair}")),
            ("0 9007199254740993 1, 0 9007199254740992 1, 0 1 1", "0 0"),
        ] {
            assert_enumerates(&written(objective, jobs, starts));
        }
    }
}

#[test]
fn enumeration_breaks_ties_as_an_untrimmed_run_of_the_paper_does() {
    // Only states with equal numbers merge at this ε, and of those the smallest vector is kept.
    let mut instances = solvable_instances(300, 7, 3);
    instances.push(written(
        OBJECTIVES[1],
        "1e400 1 0, 1e400 1 0, 0 0 1",
        "1 0 0",
    ));
    instances.retain(|instance| instance.machines() <= instance.jobs());
    for instance in instances {
        let [enumerated, paper] = [Algorithm::Enumerate, Algorithm::Paper]
            .map(|algorithm| run(&instance, algorithm, "1e-2000").unwrap().schedule);
        assert_eq!(enumerated, paper, "{instance:?}");
    }
}

#[test]
fn the_paper_stays_within_its_sharp_ratio_of_the_optimum_over_all_orders() {
    let mut misses = 0;
    let epsilons = ["1", "1", "1/10"].into_iter().cycle();
    for (instance, epsilon) in solvable_instances(600, 6, 3).iter().zip(epsilons) {
        let outcome = run(instance, Algorithm::Paper, epsilon).unwrap();
        let (best, jobs, one) = (optimum(instance), instance.jobs(), Rational::one());
        let growth = &one + number(epsilon) / Rational::from(2 * jobs + 2);
        assert!(
            outcome.value <= growth.pow(jobs as u32 - 1) * &best,
            "{instance:?}"
        );
        assert_eq!(outcome.status, Status::WithinEpsilon);
        assert_eq!(
            outcome.lower_bound,
            Some(&outcome.value / (one + number(epsilon)))
        );
        misses += usize::from(outcome.value > best);
    }
    assert!(misses >= 10, "trimming cost something only {misses} times");
}

/// With p = α(A + B·s), counting time from −A/B gives p = αB·s and keeps the optimal schedules.
#[test]
fn trimming_in_shifted_time_breaks_the_ratio() {
    let objective = Objective::WeightedCompletion;
    let instance = written(objective, "1e-6 1 3, 4e-6 4 7, 3e-6 3 3, 8e-6 8 7", "0 0");
    let shifted = written(
        objective,
        "1e-6 0 3, 4e-6 0 7, 3e-6 0 3, 8e-6 0 7",
        "1e6 1e6",
    );
    let ratio = |solved: &Instance, algorithm| {
        let schedule = run(solved, algorithm, "1/100").unwrap().schedule;
        schedule.value(&instance) / optimum(&instance)
    };
    assert_eq!(ratio(&shifted, Algorithm::Enumerate), Rational::one());
    assert_eq!(
        ratio(&shifted, Algorithm::Paper).to_f64().to_string()[..5],
        *"1.104"
    );
    assert!(ratio(&instance, Algorithm::Paper) <= number("1.01"));
}

#[test]
fn conflicts_are_refused_by_every_algorithm_with_a_guarantee_and_by_no_baseline() {
    let mut conflicts = 0;
    for instance in instances(200, 5, 3) {
        for baseline in BASELINES {
            let outcome = run(&instance, baseline, "1").unwrap();
            assert_eq!(outcome.status, Status::NoGuarantee);
            assert_eq!(outcome.lower_bound, None);
        }
        let Some(conflict) = instance.conflict() else {
            continue;
        };
        conflicts += 1;
        for algorithm in [Algorithm::Paper, Algorithm::Enumerate] {
            assert_eq!(
                run(&instance, algorithm, "1"),
                Err(SolveError::Conflict(conflict))
            );
        }
    }
    assert!(conflicts >= 5, "{conflicts}");
}

#[test]
fn the_texts_of_the_paper_refuse_every_variant() {
    let variants = instances(40, 4, 2).into_iter();
    for instance in variants.filter(|instance| !instance.is_paper_problem()) {
        let refusal = Err(SolveError::PaperProblemOnly);
        assert_eq!(run(&instance, Algorithm::AsPrinted, "1"), refusal);
        let versions = [Variant::Corrected, Variant::AsPrinted].into_iter();
        for version in versions.chain(Variant::SEEDED_FAULTS) {
            let outcome = solve_by_reference(&instance, version, &1.into(), &Budget::default());
            assert_eq!(outcome, refusal);
        }
    }
}

#[test]
fn endless_runs_end_at_a_limit_with_a_schedule_and_no_bound() {
    let jobs: Vec<String> = (1..=22).map(|k| format!("{k}/7 {k}/3 {}", k % 5)).collect();
    let time = Budget::default().with_time_limit(Duration::from_millis(20));
    let memory = Budget::default().with_memory_limit(1 << 20);
    for objective in OBJECTIVES {
        let instance = written(objective, &jobs.join(","), "0 1 1/2");
        for (algorithm, budget, reason) in [
            (Algorithm::Paper, &memory, StopReason::MemoryLimit),
            (Algorithm::Paper, &time, StopReason::TimeLimit),
            (Algorithm::Enumerate, &time, StopReason::TimeLimit),
        ] {
            let outcome = solve(&instance, algorithm, &number("1e-9"), budget).unwrap();
            assert_eq!(outcome.status, Status::Stopped(reason));
            assert_eq!(outcome.lower_bound, None);
            assert!(outcome.value <= run(&instance, BASELINES[0], "1").unwrap().value);
        }
    }
}
