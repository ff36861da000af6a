//! The greedy baselines against list scheduling written out on exact numbers.

use std::time::Duration;

use ptct::{Algorithm, Budget, Family, Instance, Rational, Status, StopReason, solve};

const GREEDY: [Algorithm; 2] = [Algorithm::GreedyAscending, Algorithm::GreedyDescending];

fn plain_list_scheduling(instance: &Instance, algorithm: Algorithm) -> Vec<Vec<usize>> {
    let rates = instance.rates();
    let mut jobs: Vec<usize> = (0..rates.len()).collect();
    jobs.sort_by(|&a, &b| match algorithm {
        Algorithm::GreedyAscending => rates[a].cmp(&rates[b]),
        _ => rates[b].cmp(&rates[a]),
    });
    let mut machines = vec![(Rational::one(), Vec::new()); instance.machines()];
    for job in jobs {
        let (clock, list) = machines.iter_mut().min_by(|a, b| a.0.cmp(&b.0)).unwrap();
        *clock = &*clock * (&rates[job] + Rational::one());
        list.push(job);
        list.sort_by_key(|&job| &rates[job]);
    }
    machines.into_iter().map(|(_, list)| list).collect()
}

fn assert_exact(instance: &Instance) {
    for algorithm in GREEDY {
        let outcome = solve(instance, algorithm, &Rational::one(), &Budget::default()).unwrap();
        let expected = plain_list_scheduling(instance, algorithm);
        assert_eq!(outcome.schedule.machines(), expected, "{instance:?}");
    }
}

#[test]
fn greedy_decides_exactly_at_every_scale() {
    let tight = format!("uniform:1:1.{}1", "0".repeat(60));
    for name in [
        "int",
        "unit",
        "equal:0",
        "equal:1/3",
        "log-uniform:1e-90:1e9",
        &tight,
    ] {
        let family: Family = name.parse().unwrap();
        for (seed, machines) in (0..12).zip([1, 2, 3, 5, 40].into_iter().cycle()) {
            assert_exact(
                &family
                    .instance(24, machines, seed, &Rational::one())
                    .unwrap(),
            );
        }
    }
}

#[test]
fn greedy_sees_ties_between_different_jobs() {
    // Powers of 4/3 tie in many ways, and none of them is exact in binary.
    for code in 0..4_u32.pow(5) {
        let powers = (0..5)
            .map(|place| (code >> (2 * place)) & 3)
            .chain([1, 2, 4]);
        let rates = powers.map(|power| Rational::new(4, 3).pow(power) - Rational::one());
        let machines = 2 + code as usize % 2;
        assert_exact(&Instance::new(rates.collect(), machines, Rational::one()).unwrap());
    }
}

#[test]
fn greedy_obeys_the_time_limit() {
    let instance = Family::INT.instance(9, 2, 1, &Rational::one()).unwrap();
    let budget = Budget::default().with_time_limit(Duration::ZERO);
    for algorithm in GREEDY {
        let outcome = solve(&instance, algorithm, &Rational::one(), &budget).unwrap();
        assert_eq!(outcome.status, Status::Stopped(StopReason::TimeLimit));
    }
}
