//! The default solver on the variants, against the brute force and enumeration.

mod common;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

use common::brute_force::{optimum, simulate};
use common::general::{OBJECTIVES, Times, assemble, draw, instances, solvable_instances, written};
use common::number;
use ptct::{
    Algorithm, Budget, Certificate, ExtensionRules, Family, Instance, Objective, Outcome, Rational,
    SolveError, Status, StopReason, solve, solve_with_certificate,
};
use quickcheck::Gen;
use rayon::prelude::*;

/// One of each kind of variant, as rules for [`generated`].
const RULES: [&str; 6] = [
    "t0=int",
    "base_times=proportional:2",
    "weights=int",
    "objective=makespan",
    "objective=makespan base_times=int t0=int",
    "objective=total-load base_times=int",
];

fn generated(family: &str, machines: usize, jobs: usize, rules: &str) -> Instance {
    let family: Family = family.parse().unwrap();
    let plain = family.instance(jobs, machines, 1, &number("1")).unwrap();
    let rules: ExtensionRules = rules.parse().unwrap();
    rules.apply(&plain, 1).unwrap()
}

/// The outcome, its bound and its certificate's text, once these and the value are checked.
fn certified(instance: &Instance, epsilon: &str, budget: &Budget) -> (Outcome, Rational, String) {
    let epsilon = number(epsilon);
    let (outcome, certificate) = solve_with_certificate(instance, &epsilon, budget).unwrap();
    let simulated = |objective| simulate(instance, objective, outcome.schedule.machines());
    assert_eq!(outcome.value, simulated(instance.objective()));
    assert_eq!(outcome.total, simulated(Objective::TotalCompletion));
    let bound = outcome.lower_bound.clone().unwrap();
    assert_eq!(outcome.status == Status::Optimal, bound == outcome.value);
    assert_eq!(
        matches!(outcome.status, Status::Stopped(_)),
        outcome.value > (epsilon + Rational::one()) * &bound
    );
    let text = certificate.unwrap().to_json().unwrap();
    let verdict = Certificate::from_json(&text).unwrap().check(instance);
    assert!(verdict.is_ok(), "{verdict:?} on {instance:?}");
    (outcome, bound, text)
}

fn assert_encloses(instance: &Instance, epsilon: &str, optimum: &Rational) {
    let (outcome, bound, _) = certified(instance, epsilon, &Budget::default());
    assert!(!matches!(outcome.status, Status::Stopped(_)));
    assert!((bound..=outcome.value).contains(optimum), "{instance:?}");
}

fn enumerated(instance: &Instance) -> Rational {
    let outcome = solve(
        instance,
        Algorithm::Enumerate,
        &1.into(),
        &Budget::default(),
    );
    outcome.unwrap().value
}

#[test]
fn bound_and_value_enclose_the_optimum_over_all_orders() {
    let all = [solvable_instances(500, 6, 3), solvable_instances(200, 3, 7)].concat();
    all.par_iter().enumerate().for_each(|(at, instance)| {
        let epsilon = ["0", "1/100", "1e-30"][at % 3];
        assert_encloses(instance, epsilon, &optimum(instance));
    });
}

#[test]
fn bound_and_value_enclose_the_enumerated_optimum_of_larger_instances() {
    let all = solvable_instances(200, 13, 3);
    all.par_iter().enumerate().for_each(|(at, instance)| {
        assert_encloses(instance, ["0", "1e-4", "3"][at % 3], &enumerated(instance));
    });
}

#[test]
fn it_is_exact_where_floats_are_blind_or_overflow_or_nothing_counts() {
    let hair = format!("1.{}1", "0".repeat(40));
    for objective in OBJECTIVES {
        for (jobs, starts) in [
            ("0 1e-30 2, 0 2e-30 1, 0 3e-30 1, 0 5e-30 3", "1 1"),
            ("1 0 1e400, 2 0 1e-400, 1e300 0 0, 3 0 1", "1 2 1e500"),
            ("0 1e400 0, 0 1e400 0, 0 1 0, 0 0 1, 0 2 0", "0 0 1"),
            ("1 1 1, 2 2 1, 3 3 1, 5 5 1", &format!("{hair} 1 {hair}")),
            ("0 9007199254740993 1, 0 9007199254740992 1, 0 1 1", "0 0"),
            ("0 0 0, 0 0 0, 0 0 0", "1 2"),
            ("1 1 0, 2 2 0", "0 0"),
        ] {
            let instance = written(objective, jobs, starts);
            assert_encloses(&instance, "0", &optimum(&instance));
        }
    }
}

#[test]
fn numbers_of_any_size_may_meet() {
    const SIZES: [&str; 9] = [
        "0", "0", "1e-400", "1e-25", "1/3", "1", "7", "1e25", "1e400",
    ];
    let g = &mut Gen::from_size_and_seed(32, 5);
    let mut draw_one = |at: usize| {
        let mut any = || number(g.choose(&SIZES).unwrap());
        let (fixed, growing) = (any(), any());
        let starts = (0..2 + at % 3).map(|_| any()).collect();
        let objective = OBJECTIVES[at % 4];
        let job = |_| match objective {
            Objective::Makespan | Objective::TotalLoad => [any(), any(), any()],
            _ => {
                let size = any();
                [&size * &growing, size * &fixed, any()]
            }
        };
        assemble(objective, &Vec::from_iter((0..3 + at % 5).map(job)), starts)
    };
    let all: Vec<Instance> = (0..300).map(&mut draw_one).collect();
    all.par_iter().enumerate().for_each(|(at, instance)| {
        assert_encloses(instance, ["0", "1e-30"][at / 60 % 2], &enumerated(instance));
    });
}

#[test]
fn certificates_cover_instances_far_beyond_enumeration() {
    let g = &mut Gen::from_size_and_seed(32, 7);
    let mut all = Vec::new();
    for rules in RULES {
        all.extend(["int", "unit"].map(|family| generated(family, 5, 100, rules)));
        all.push(generated("unit", 1, 200, rules));
    }
    all.extend(OBJECTIVES.map(|objective| draw(objective, Times::Classical, 300, 7, g)));
    all.par_iter().for_each(|instance| {
        let (outcome, ..) = certified(instance, "1/100", &Budget::default());
        assert!(!matches!(outcome.status, Status::Stopped(_)));
    });
}

#[test]
fn thousands_of_alike_jobs_get_a_short_proof() {
    RULES.par_iter().for_each(|rules| {
        let instance = generated("clusters:1e-6:7", 7, 3002, rules);
        let (_, _, text) = certified(&instance, "1/50", &Budget::default());
        assert!(text.contains("tiers") && text.len() < 500_000, "{rules}");
    });
}

#[test]
fn tiers_stay_below_the_enumerated_optimum() {
    let families = [
        "equal:99",
        "clusters:1e-3:999",
        "choice:30:960",
        "clusters:0.1:1e9",
    ];
    let sizes = [(2, 7), (3, 10), (3, 11), (4, 9)];
    let mut counted = 0;
    for (family, (machines, jobs)) in families
        .into_iter()
        .flat_map(|family| sizes.map(|size| (family, size)))
    {
        for rules in RULES {
            let instance = generated(family, machines, jobs, rules);
            // Stopped after the product rule, before a search can replace its bound.
            let (flag, reports) = (Arc::new(AtomicBool::new(false)), AtomicU64::new(0));
            let budget = Budget::default()
                .with_stop_flag(flag.clone())
                .with_progress(move |_| {
                    flag.store(
                        reports.fetch_add(1, Ordering::Relaxed) > 0,
                        Ordering::Relaxed,
                    )
                });
            let (_, bound, text) = certified(&instance, "0", &budget);
            assert!(bound <= enumerated(&instance), "{instance:?}");
            counted += usize::from(text.contains("tiers"));
        }
    }
    assert!(counted >= 20, "{counted}");
}

#[test]
fn more_kinds_than_rows_still_get_a_proof() {
    // Two or three jobs a machine, and no two alike: only the program, on merged rows, bounds these.
    RULES.par_iter().for_each(|rules| {
        let instance = generated("clusters:1e-3:99", 500, 1250, rules);
        let (outcome, ..) = certified(&instance, "1/20", &Budget::default());
        assert_eq!(outcome.status, Status::WithinEpsilon, "{rules}");
    });
}

#[test]
fn one_machine_needs_no_search() {
    let stopped = Budget::default().with_stop_flag(Arc::new(AtomicBool::new(true)));
    // With one start time, the first rules give the paper's problem.
    for rules in &RULES[1..] {
        let (outcome, ..) = certified(&generated("unit", 1, 200, rules), "0", &stopped);
        assert_eq!(outcome.status, Status::Optimal, "{rules}");
    }
}

#[test]
fn a_planted_makespan_is_found() {
    // Four groups of 100.
    let sizes = [41, 33, 17, 9, 38, 30, 21, 11, 52, 25, 13, 10, 47, 29, 16, 8];
    let jobs = sizes.map(|size| format!("0 {size} 1")).join(",");
    let instance = written(Objective::Makespan, &jobs, "0 0 0 0");
    assert_encloses(&instance, "0", &100.into());
}

#[test]
fn a_stopped_run_still_encloses_the_optimum() {
    let mut stopped = 0;
    for rules in RULES {
        let instance = generated("int", 3, 14, rules);
        let optimum = enumerated(&instance);
        let interrupted = [0, 2, 5].map(|reports| {
            let (flag, seen) = (Arc::new(AtomicBool::new(reports == 0)), AtomicU64::new(1));
            let budget = Budget::default().with_stop_flag(flag.clone());
            let budget = budget.with_progress(move |_| {
                let is_due = seen.fetch_add(1, Ordering::Relaxed) == reports;
                flag.fetch_or(is_due, Ordering::Relaxed);
            });
            (budget, StopReason::Interrupted)
        });
        let cramped = [1 << 8, 1 << 12].map(|bytes| {
            let budget = Budget::default().with_memory_limit(bytes);
            (budget, StopReason::MemoryLimit)
        });
        for (budget, reason) in interrupted.into_iter().chain(cramped) {
            let (outcome, bound, _) = certified(&instance, "0", &budget);
            assert!([Status::Stopped(reason), Status::Optimal].contains(&outcome.status));
            stopped += usize::from(outcome.status != Status::Optimal);
            assert!((bound..=outcome.value).contains(&optimum), "{rules}");
        }
    }
    assert!(stopped >= 20, "{stopped}");
}

#[test]
fn neither_threads_nor_a_certificate_change_the_outcome() {
    for rules in RULES {
        let (instance, budget) = (generated("unit", 8, 24, rules), Budget::default());
        let on = |threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
            pool.unwrap()
                .install(|| certified(&instance, "1/100", &budget))
        };
        let alone = on(1);
        assert!(alone == on(3), "{rules}");
        let plain = solve(&instance, Algorithm::Certified, &number("1/100"), &budget);
        assert_eq!(plain, Ok(alone.0));
    }
}

#[test]
fn conflicts_are_refused() {
    let all = instances(200, 5, 3).into_iter();
    let conflicting: Vec<_> = all.filter_map(|one| Some((one.conflict()?, one))).collect();
    assert!(conflicting.len() >= 5);
    for (conflict, instance) in conflicting {
        let (epsilon, budget) = (Rational::one(), Budget::default());
        let refusal = Some(SolveError::Conflict(conflict));
        let plain = solve(&instance, Algorithm::Certified, &epsilon, &budget);
        assert_eq!(plain.err(), refusal);
        let proved = solve_with_certificate(&instance, &epsilon, &budget);
        assert_eq!(proved.err(), refusal);
    }
}
