//! The certified solver against enumeration, known optima and its own checker.

mod common;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

use common::{Epsilon, SmallInstance, check, instance, number, ptct};
use ptct::{
    Algorithm, Budget, Certificate, Family, Instance, Outcome, Rational, Status, StopReason,
};

fn optimum(instance: &Instance) -> Rational {
    let outcome = ptct::solve(
        instance,
        Algorithm::Enumerate,
        &Rational::zero(),
        &Budget::default(),
    );
    outcome.unwrap().total
}

/// Solves, and has the checker accept the certificate as read back from its text.
#[track_caller]
fn certified(instance: &Instance, epsilon: &Rational, budget: &Budget) -> (Outcome, Rational) {
    let (outcome, certificate) = ptct::solve_with_certificate(instance, epsilon, budget).unwrap();
    let certificate = Certificate::from_json(&certificate.unwrap().to_json().unwrap()).unwrap();
    certificate.check(instance).unwrap();
    let bound = outcome.lower_bound.clone().unwrap();
    assert_eq!(
        (certificate.total(), certificate.lower_bound()),
        (&outcome.total, &bound)
    );
    (outcome, bound)
}

#[track_caller]
fn finished(instance: &Instance, epsilon: &Rational) -> (Rational, Rational) {
    let (outcome, bound) = certified(instance, epsilon, &Budget::default());
    let expected = if bound == outcome.total {
        Status::Optimal
    } else {
        Status::WithinEpsilon
    };
    assert_eq!(outcome.status, expected);
    assert!(outcome.total <= (Rational::one() + epsilon) * &bound);
    (bound, outcome.total)
}

fn encloses_optimum(instance: &Instance, epsilon: &Rational) -> bool {
    let (bound, total) = finished(instance, epsilon);
    (bound..=total).contains(&optimum(instance))
}

fn generated(family: Family, machines: usize, jobs: usize, seed: u64) -> Instance {
    family
        .instance(jobs, machines, seed, &Rational::one())
        .unwrap()
}

const FAMILIES: [Family; 3] = [Family::INT, Family::UNIT, Family::SMALL];

#[test]
fn bound_and_total_enclose_the_optimum() {
    fn property(SmallInstance(instance): SmallInstance<9, 4>, Epsilon(epsilon): Epsilon) -> bool {
        encloses_optimum(&instance, &epsilon)
    }
    check(600, property as fn(_, _) -> bool);
}

/// Too many jobs for the optimum to be sought first, so ε decides where the run ends.
#[test]
fn bound_and_total_enclose_the_optimum_of_larger_instances() {
    for (seed, name) in (1..).zip([
        "int",
        "unit",
        "choice:2:3:7:30",
        "clusters:0.1:20",
        "ladder:2:6",
    ]) {
        for machines in [2, 12, 20] {
            let instance = family(name, machines, 33, seed);
            let optimum = finished(&instance, &Rational::zero()).1;
            for epsilon in ["1/10", "1e-3", "1e-7", "1e-17", "1e-40"] {
                let (bound, total) = finished(&instance, &number(epsilon));
                assert!(
                    (bound..=total).contains(&optimum),
                    "{name} {machines} {epsilon}"
                );
            }
        }
    }
}

/// These cross the border between loads rounded to floats, to longer dyadics, and not at all.
#[test]
fn tiny_and_zero_epsilon_hold_too() {
    fn property(SmallInstance(instance): SmallInstance<9, 4>) -> bool {
        ["1e-7", "1e-15", "1e-17", "1e-40", "0"]
            .iter()
            .all(|epsilon| encloses_optimum(&instance, &number(epsilon)))
    }
    check(300, property as fn(_) -> bool);
}

#[test]
fn the_benchmark_families_are_solved_to_the_enumerated_optimum() {
    for family in FAMILIES {
        for (seed, (machines, jobs)) in (1..).zip([(2, 20), (3, 13), (4, 11), (6, 9)]) {
            let instance = generated(family.clone(), machines, jobs, seed);
            assert_eq!(finished(&instance, &Rational::zero()).1, optimum(&instance));
        }
    }
}

#[test]
fn a_stopped_run_still_encloses_the_optimum() {
    let instance = generated(Family::INT, 2, 24, 1);
    let (optimum, mut bounds) = (optimum(&instance), Vec::new());
    // The flag is set from the progress callback, so each run stops at a known layer.
    for layers in [0, 1, 10, 27, 32] {
        let (flag, seen) = (Arc::new(AtomicBool::new(layers == 0)), AtomicU64::new(1));
        let budget = Budget::default()
            .with_stop_flag(flag.clone())
            .with_progress(move |_| {
                flag.fetch_or(
                    seen.fetch_add(1, Ordering::Relaxed) == layers,
                    Ordering::Relaxed,
                );
            });
        let (outcome, bound) = certified(&instance, &Rational::zero(), &budget);
        assert_eq!(outcome.status, Status::Stopped(StopReason::Interrupted));
        assert!(bound <= optimum && optimum <= outcome.total);
        bounds.push(bound);
    }
    assert!(bounds.is_sorted() && bounds[0] < bounds[4]);
}

#[test]
fn a_run_out_of_memory_still_encloses_the_optimum() {
    static STOPPED: AtomicU64 = AtomicU64::new(0);
    fn property(SmallInstance(instance): SmallInstance<9, 4>, bytes: u16) -> bool {
        let budget = Budget::default().with_memory_limit(u64::from(bytes) / 8);
        let (outcome, bound) = certified(&instance, &Rational::zero(), &budget);
        STOPPED.fetch_add(
            matches!(outcome.status, Status::Stopped(_)).into(),
            Ordering::Relaxed,
        );
        (bound..=outcome.total).contains(&optimum(&instance))
    }
    check(300, property as fn(_, _) -> bool);
    assert!(STOPPED.load(Ordering::Relaxed) >= 30);
}

#[test]
fn certificates_cover_instances_far_beyond_enumeration() {
    let rows = [
        ("1e-3", &[(3, 20), (5, 20), (5, 50), (10, 100)][..]),
        (
            "1e-4",
            &[(2, 30), (3, 50), (5, 200), (10, 1000), (50, 10_000)],
        ),
        ("1e-6", &[(2, 100), (3, 200)]),
        (
            "0",
            &[(2, 20), (3, 20), (5, 20), (8, 20), (12, 20), (20, 20)],
        ),
    ];
    for family in FAMILIES {
        for (epsilon, sizes) in rows {
            for &(machines, jobs) in sizes {
                finished(
                    &generated(family.clone(), machines, jobs, 2),
                    &number(epsilon),
                );
            }
        }
    }
}

fn family(name: &str, machines: usize, jobs: usize, seed: u64) -> Instance {
    generated(name.parse().unwrap(), machines, jobs, seed)
}

fn of_types(types: &[(&str, usize)], machines: usize) -> Instance {
    let rates = types
        .iter()
        .flat_map(|&(rate, count)| vec![number(rate); count]);
    Instance::new(rates.collect(), machines, Rational::one()).unwrap()
}

/// The text of the certificate, which the checker has accepted.
fn proof(instance: &Instance, epsilon: &str) -> String {
    let solved = ptct::solve_with_certificate(instance, &number(epsilon), &Budget::default());
    let certificate = solved.unwrap().1.unwrap();
    certificate.check(instance).unwrap();
    certificate.to_json().unwrap()
}

#[test]
fn the_hull_of_two_machines_is_certified() {
    for (family, jobs) in [(Family::INT, 22), (Family::UNIT, 36), (Family::SMALL, 40)] {
        let proofs = (1..=8).map(|seed| proof(&generated(family.clone(), 2, jobs, seed), "0"));
        assert!(proofs.filter(|proof| proof.contains("between")).count() > 0);
    }
}

#[test]
fn few_job_types_and_narrow_bands_are_settled() {
    let band = (0..200).map(|job| Rational::from(90 + job % 21)).collect();
    for instance in [
        Instance::new(band, 11, Rational::one()).unwrap(),
        of_types(&[("9", 1367), ("99", 1101)], 12),
        of_types(&[("100", 629), ("101", 1394)], 10),
        of_types(&[("100", 119), ("101", 84)], 5),
        of_types(&[("0.01", 140), ("10", 202)], 8),
        of_types(&[("5", 895), ("10", 713)], 12),
        of_types(&[("62", 75), ("100", 1714)], 2),
        of_types(
            &[
                ("1.3e-6", 276),
                ("4e-5", 133),
                ("1.3e7", 107),
                ("9e11", 114),
            ],
            46,
        ),
        of_types(&[("0.01", 2840), ("9", 387), ("4e4", 40), ("7e6", 9)], 63),
    ] {
        finished(&instance, &number("1/100"));
    }
}

/// With two types, a schedule is a number of each for every machine, so the optimum is a small
/// dynamic program that shares nothing with the solver.
#[test]
fn bounds_hold_against_the_optimum_of_two_types() {
    const SMALL: usize = 23;
    const LARGE: usize = 18;
    for (small, large, machines) in [
        ("9", "99", 5),
        ("100", "101", 4),
        ("0.01", "10", 7),
        ("0", "5", 8),
        ("1", "3.1", 13),
    ] {
        let cost = |few: usize, many: usize| {
            let rates = [vec![number(small); few], vec![number(large); many]].concat();
            let prepend =
                |load: Rational, rate| (load + Rational::one()) * (rate + Rational::one());
            rates.into_iter().rfold(Rational::zero(), prepend)
        };
        let one: Vec<Vec<Rational>> = (0..=SMALL)
            .map(|few| (0..=LARGE).map(|many| cost(few, many)).collect())
            .collect();
        let mut least = one.clone();
        for _ in 1..machines {
            let best = |few: usize, many: usize| {
                let splits = (0..=few).flat_map(|own| (0..=many).map(move |other| (own, other)));
                splits
                    .map(|(a, b)| &one[a][b] + &least[few - a][many - b])
                    .min()
                    .unwrap()
            };
            least = (0..=SMALL)
                .map(|few| (0..=LARGE).map(|many| best(few, many)).collect())
                .collect();
        }
        let instance = of_types(&[(small, SMALL), (large, LARGE)], machines);
        for epsilon in ["1/100", "1e-6", "0"] {
            let (bound, total) = finished(&instance, &number(epsilon));
            assert!((bound..=total).contains(&least[SMALL][LARGE]));
        }
    }
}

#[test]
fn every_family_is_certified_at_any_number_of_jobs_a_machine() {
    for name in [
        "choice:0:0:0:4:17",
        "choice:1e-15:0.001:1e6",
        "clusters:0.01:3:63",
        "bell:11:13",
        "ladder:3:9",
        "heavy-tail:0.1",
        "log-uniform:1e-5:1e7",
    ] {
        for (seed, (machines, jobs)) in (1..).zip([(3, 400), (17, 300), (60, 170), (90, 100)]) {
            finished(&family(name, machines, jobs, seed), &number("1/100"));
        }
    }
}

#[test]
fn many_machines_reach_the_optimum_by_a_tree_of_sets() {
    for name in ["int", "unit"] {
        for seed in 1..=3 {
            assert!(proof(&family(name, 20, 50, seed), "0").contains("sets"));
        }
    }
}

#[test]
fn ten_jobs_get_the_optimum_whatever_epsilon_allows() {
    fn property(SmallInstance(instance): SmallInstance<10, 5>, Epsilon(epsilon): Epsilon) -> bool {
        let (bound, total) = finished(&instance, &epsilon);
        bound == total
    }
    check(300, property as fn(_, _) -> bool);
}

#[test]
fn threads_change_neither_the_outcome_nor_the_certificate() {
    for (instance, epsilon) in [
        (family("int", 2, 38, 1), "0"),
        (family("unit", 20, 60, 1), "0"),
        (family("choice:961:966:969:976", 7, 900, 1), "1e-3"),
    ] {
        let on = |threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
            pool.unwrap().install(|| proof(&instance, epsilon))
        };
        assert!(on(1) == on(3));
    }
}

#[test]
fn equal_rates_are_dealt_out_evenly() {
    let instance = Instance::new(vec![Rational::one(); 103], 10, Rational::one()).unwrap();
    // k jobs of factor 2 cost 2^(k+1) − 2.
    let even = Rational::from(3 * (4096 - 2) + 7 * (2048 - 2));
    assert_eq!(finished(&instance, &Rational::zero()), (even.clone(), even));
}

/// With α = 64^p − 1, the total's leading digit in base 64 stands at the makespan of the sizes p.
#[test]
fn a_planted_makespan_is_found_at_epsilon_one() {
    let planted = [
        [41, 33, 17, 9],
        [38, 30, 21, 11],
        [52, 25, 13, 10],
        [47, 29, 19, 6],
    ];
    let rates = planted
        .as_flattened()
        .iter()
        .map(|&size| Rational::from(64).pow(size) - Rational::one());
    let instance = Instance::new(rates.collect(), 4, Rational::one()).unwrap();
    let (_, total) = finished(&instance, &Rational::one());
    assert_eq!((total.numer().bits() - 1) / 6, 101);
}

#[test]
fn asking_for_a_certificate_does_not_change_the_outcome() {
    for (instance, epsilon) in [
        (instance("3,3,5,0.25,7,1e9,0,12,5/7,44", 3), "1e-12"),
        (family("int", 1, 40, 1), "0"),
        (family("int", 1, 40, 1), "1e-30"),
        (family("int", 2, 26, 1), "0"),
        (family("small", 2, 40, 2), "0"),
        (family("int", 15, 40, 1), "0"),
    ] {
        let (epsilon, budget) = (number(epsilon), Budget::default());
        let plain = ptct::solve(&instance, Algorithm::Certified, &epsilon, &budget);
        assert_eq!(plain.unwrap(), certified(&instance, &epsilon, &budget).0);
    }
}

#[test]
fn it_is_the_default_and_a_limit_leaves_a_schedule_and_a_bound() {
    let solved = ptct(&[
        "solve",
        "--rates",
        "3,3,5",
        "-m",
        "2",
        "--epsilon",
        "0",
        "--json",
    ])
    .succeeds()
    .json();
    let fields = ["algorithm", "status", "total", "lower_bound"].map(|key| &solved[key]);
    assert_eq!(fields, ["certified", "optimal", "26", "26"]);

    let rates: Vec<String> = (1..=90).map(|rate| rate.to_string()).collect();
    let args = [
        "solve",
        "--rates",
        &rates.join(","),
        "-m",
        "4",
        "-e",
        "0",
        "--json",
        "--time-limit",
        "0.5",
    ];
    let stopped = ptct(&args).fails(3, "time limit").json();
    let [bound, total] = ["lower_bound", "total"].map(|key| number(stopped[key].as_str().unwrap()));
    assert_eq!(stopped["status"], "stopped");
    assert!(bound < total && total < bound * number("1.1"));
}
