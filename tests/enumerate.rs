//! Enumeration against a naive loop over the evaluator.

mod common;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use common::{SmallInstance, check, instance, number};
use ptct::{
    Algorithm, Budget, Family, Instance, Outcome, Rational, Schedule, SolveError, Status,
    StopReason, solve,
};

fn run(instance: &Instance, budget: &Budget) -> Result<Outcome, SolveError> {
    solve(instance, Algorithm::Enumerate, &Rational::zero(), budget)
}

fn optimum(instance: &Instance) -> Outcome {
    let outcome = run(instance, &Budget::default()).unwrap();
    assert_eq!(outcome.status, Status::Optimal);
    outcome
}

/// The first schedule of least total, counting through the vectors in base m.
fn naive(instance: &Instance) -> Schedule {
    let (n, m) = (instance.jobs() as u32, instance.machines());
    let mut order: Vec<usize> = (0..instance.jobs()).collect();
    order.sort_by_key(|&job| &instance.rates()[job]);
    let schedule = |code: usize| {
        let mut machines = vec![Vec::new(); m];
        for (&job, place) in order.iter().zip((0..n).rev()) {
            machines[code / m.pow(place) % m].push(job);
        }
        Schedule::new(instance, machines).unwrap()
    };
    let schedules = (0..m.pow(n)).map(schedule);
    schedules.min_by_key(|each| each.total(instance)).unwrap()
}

fn equal_rates(rate: &str, jobs: usize, machines: usize) -> Instance {
    instance(&vec![rate; jobs].join(","), machines)
}

#[test]
fn finds_the_first_optimal_vector() {
    fn agrees(SmallInstance(instance): SmallInstance<6, 4>) -> bool {
        optimum(&instance).schedule == naive(&instance)
    }
    check(200, agrees as fn(SmallInstance<6, 4>) -> bool);
}

#[test]
fn is_exact_where_floats_are_blind_or_overflow() {
    for rates in [
        "1e-40,2e-40,3e-40,5e-40,8e-40,13e-40,21e-40",
        "1e-16,2e-16,3e-16,5e-16,8e-16,13e-16,21e-16",
        "1,2,3,4,5,1e60,1e60",
        "1e300,2e300,3e300,5e300,7e300,1e301,1/3",
        "1e-400,0,1e400,1e200,1e200,3,0",
    ] {
        for machines in [2, 3] {
            let instance = instance(rates, machines);
            assert_eq!(optimum(&instance).schedule, naive(&instance), "{rates}");
        }
    }
}

#[test]
fn ties_end_the_same_way_at_any_thread_count() {
    for threads in [1, 2, 5] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads);
        let pool = pool.build().unwrap();
        let machines = |rate| pool.install(|| optimum(&equal_rates(rate, 20, 2))).schedule;
        let all: Vec<usize> = (0..20).collect();
        assert_eq!(machines("1/3").machines(), [&all[..10], &all[10..]]);
        assert_eq!(machines("0").machines(), [&all[..], &[]]);
    }
}

#[test]
fn many_blocks_give_what_an_untrimmed_run_of_the_paper_gives() {
    // With integer totals below 1/ε, a total within 1+ε of the optimum is the optimum.
    let instance = instance("1,1,1,2,2,2,3,3,4,4,5,5", 3);
    let paper = solve(
        &instance,
        Algorithm::Paper,
        &number("1e-9"),
        &Budget::default(),
    );
    assert_eq!(optimum(&instance).schedule, paper.unwrap().schedule);
}

#[test]
fn one_machine_and_idle_machines_are_cheap() {
    assert_eq!(optimum(&equal_rates("0", 100_000, 1)).total, 100_000.into());
    assert_eq!(optimum(&instance("1,2,3,4", 10_000)).total, 14.into());
}

#[test]
fn too_large_a_request_is_refused_with_its_size() {
    for (jobs, size) in [(40, "2^40 assignments (1099511627776)"), (1000, "10^301")] {
        let error = run(&equal_rates("1", jobs, 2), &Budget::default()).unwrap_err();
        assert!(error.to_string().contains(size), "{error}");
    }
}

#[test]
fn a_stopped_run_returns_a_schedule_no_worse_than_round_robin() {
    let instance = Family::INT.instance(36, 2, 1, &Rational::one()).unwrap();
    let flag = Arc::new(AtomicBool::new(false));
    let budget = Budget::default().with_stop_flag(Arc::clone(&flag));
    let budget = budget.with_progress(move |at| _ = flag.fetch_or(at.done > 0, Ordering::Relaxed));
    let stopped = run(&instance, &budget).unwrap();
    assert_eq!(stopped.status, Status::Stopped(StopReason::Interrupted));
    assert_eq!(stopped.lower_bound, None);
    let dealt = solve(&instance, Algorithm::RoundRobin, &Rational::one(), &budget);
    assert!(stopped.total <= dealt.unwrap().total);
}
