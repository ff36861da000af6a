//! The baselines against list scheduling written out on exact numbers.

mod common;

use std::time::Duration;

use common::brute_force::{numbers_of, start_of};
use common::general::{OBJECTIVES, assemble, instances, written};
use common::number;
use ptct::{Algorithm, Budget, Family, Instance, Objective, Rational, Status, StopReason, solve};

const GREEDY: [Algorithm; 2] = [Algorithm::GreedyAscending, Algorithm::GreedyDescending];

/// The jobs by the key of docs/variants.md.
fn job_order(instance: &Instance) -> Vec<usize> {
    let counted = Rational::from(usize::from(OBJECTIVES[..2].contains(&instance.objective())));
    let mut jobs: Vec<usize> = (0..instance.jobs()).collect();
    jobs.sort_by_cached_key(|&job| {
        let [rate, base_time, weight] = numbers_of(instance, job);
        let (size, cost) = (&rate + &base_time, weight * (rate + number("1")));
        (!size.is_zero()).then(|| (&size + base_time) / (size + cost * &counted))
    });
    jobs
}

fn plain_baseline(instance: &Instance, algorithm: Algorithm) -> Vec<Vec<usize>> {
    let numbers = |job| numbers_of(instance, job);
    let mut list = job_order(instance);
    if OBJECTIVES[2..].contains(&instance.objective()) {
        list.sort_by_cached_key(|&job| (&numbers(job)[0] + &numbers(job)[1], job));
    }
    if algorithm == Algorithm::GreedyDescending {
        let equal_jobs = list.chunk_by(|&one, &other| numbers(one) == numbers(other));
        list = equal_jobs.rev().flatten().copied().collect();
    }
    let machines = 0..instance.machines();
    let mut clocks: Vec<_> = machines.map(|at| (start_of(instance, at), at)).collect();
    clocks.sort();
    let mut machine_of = vec![0; instance.jobs()];
    for (turn, job) in list.into_iter().enumerate() {
        let (clock, machine) = match algorithm {
            Algorithm::RoundRobin => &mut clocks[turn % instance.machines()],
            _ => clocks.iter_mut().min().unwrap(),
        };
        let [rate, base_time, _] = numbers(job);
        *clock = &*clock + base_time + rate * &*clock;
        machine_of[job] = *machine;
    }
    let mut schedule = vec![Vec::new(); instance.machines()];
    for job in job_order(instance) {
        schedule[machine_of[job]].push(job);
    }
    schedule
}

fn assert_exact(instance: &Instance) {
    for algorithm in GREEDY.into_iter().chain([Algorithm::RoundRobin]) {
        let outcome = solve(instance, algorithm, &Rational::one(), &Budget::default()).unwrap();
        let expected = plain_baseline(instance, algorithm);
        assert_eq!(outcome.schedule.machines(), expected, "{instance:?}");
    }
}

#[test]
fn the_baselines_decide_exactly_on_every_variant() {
    instances(300, 20, 5).iter().for_each(assert_exact);
    instances(100, 3, 8).iter().for_each(assert_exact);
}

#[test]
fn greedy_sees_ties_and_near_ties_with_base_times_and_starts() {
    for (at, hair) in (0..96).zip(["0", "1e-60", "1e-300"].into_iter().cycle()) {
        let (hair, objective) = (number(hair), OBJECTIVES[at % 4]);
        let job = |k: usize| {
            let power = Rational::new(4, 3).pow((k * k + at) as u32 % 3 + 1) - number("1");
            let nudge = &hair * Rational::from(k % 2);
            let (rate, base_time) = match at / 32 {
                0 => (power + nudge, 0.into()),
                1 => (power.clone(), power + nudge),
                _ => (0.into(), Rational::new((k + at) % 5, 3) + nudge),
            };
            [rate, base_time, (k % 7).into()]
        };
        let starts = vec![number("4/3") + &hair, number("1"), number("4/3")];
        assert_exact(&assemble(
            objective,
            &Vec::from_iter((0..24).map(job)),
            starts,
        ));
    }
}

#[test]
fn greedy_descending_is_the_longest_processing_time_rule_for_the_classical_makespan() {
    // The rule's worst case on two machines: 7 where 6 is possible.
    let instance = written(
        Objective::Makespan,
        "0 2 1, 0 3 1, 0 2 1, 0 3 1, 0 2 1",
        "0 0",
    );
    let outcome = solve(&instance, GREEDY[1], &Rational::one(), &Budget::default()).unwrap();
    assert_eq!(outcome.schedule.machines(), [vec![0, 1, 4], vec![2, 3]]);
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
