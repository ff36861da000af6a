//! The model of the variants against the brute force: values, the job order, conflicts and errors.

mod common;

use common::brute_force::{best_of_each_set, numbers_of, optimum, simulate};
use common::general::{GeneralInstance, OBJECTIVES, Times, draw, instances, job_order, written};
use common::{check, number};
use ptct::{
    ExtensionList, Extensions, Instance, InstanceError, MAX_DIGITS, MAX_TOTAL_DIGITS, Objective,
    Rational, Schedule,
};
use quickcheck::Gen;

#[test]
fn the_brute_force_finds_optima_worked_out_by_hand() {
    let jobs = "1 5 3, 2 1 1";
    for (objective, starts, expected) in [
        (Objective::TotalCompletion, "1", 17),
        (Objective::TotalCompletion, "20", 181),
        (Objective::WeightedCompletion, "1", 43),
        (Objective::Makespan, "0 100", 7),
        (Objective::TotalLoad, "0 100", 107),
    ] {
        assert_eq!(optimum(&written(objective, jobs, starts)), expected.into());
    }
}

#[test]
fn the_evaluator_agrees_with_a_simulation_in_any_order() {
    fn agrees(GeneralInstance(instance): GeneralInstance<9, 4>, places: Vec<u8>) -> bool {
        let mut machines = vec![Vec::new(); instance.machines()];
        let places = places.into_iter().map(usize::from).chain(0..);
        for (job, place) in (0..instance.jobs()).zip(places) {
            let jobs: &mut Vec<usize> = &mut machines[place % instance.machines()];
            jobs.insert(place / 4 % (jobs.len() + 1), job);
        }
        let schedule = Schedule::new(&instance, machines.clone()).unwrap();
        schedule.value(&instance) == simulate(&instance, instance.objective(), &machines)
            && schedule.total(&instance)
                == simulate(&instance, Objective::TotalCompletion, &machines)
    }
    check(1000, agrees as fn(GeneralInstance<9, 4>, Vec<u8>) -> bool);
}

#[test]
fn without_a_conflict_the_job_order_is_best_for_every_set_of_jobs() {
    let mut missed_in_conflict = 0;
    for instance in instances(400, 5, 1) {
        let order = job_order(&instance);
        let is_best = |(set, best): (usize, &Rational)| {
            let jobs = order.iter().copied().filter(|job| set >> job & 1 == 1);
            simulate(&instance, instance.objective(), &[jobs.collect()]) == *best
        };
        let always = (0..).zip(&best_of_each_set(&instance, 0)).all(is_best);
        assert!(always || instance.conflict().is_some(), "{instance:?}");
        missed_in_conflict += usize::from(!always);
    }
    assert!(missed_in_conflict >= 5, "{missed_in_conflict}");
}

#[test]
fn jobs_of_equal_key_stay_in_input_order() {
    let weighted = written(Objective::WeightedCompletion, "0 4 2, 0 1 9, 0 2 1", "0");
    assert_eq!(job_order(&weighted), [1, 0, 2]);
    let makespan = written(Objective::Makespan, "0 9 1, 3 0 1, 0 0 1, 1 0 1", "1");
    assert_eq!(job_order(&makespan), [2, 1, 3, 0]);
}

/// Whether `first` then `second` ends no later and costs no more than the reverse, from any time.
/// Both differences are linear in that time, so 0 and a very late one stand for all.
fn is_safe_before(instance: &Instance, first: usize, second: usize) -> bool {
    let run = |start: &Rational, jobs: [usize; 2]| {
        let (mut clock, mut sum) = (start.clone(), Rational::zero());
        for [rate, base_time, weight] in jobs.map(|job| numbers_of(instance, job)) {
            clock = &clock + base_time + rate * &clock;
            sum = sum + weight * &clock;
        }
        (clock, sum)
    };
    let [early, late] = [number("0"), number("1e300")].map(|start| {
        let [own, reverse] = [[first, second], [second, first]].map(|jobs| run(&start, jobs));
        own.0 <= reverse.0 && own.1 <= reverse.1
    });
    early && late
}

#[test]
fn a_conflict_is_reported_exactly_if_two_jobs_are_unsafe_in_both_orders() {
    let mut conflicts = 0;
    for instance in instances(1000, 5, 1) {
        let sums = OBJECTIVES[..2].contains(&instance.objective());
        let unsafe_pair =
            |j, k| !is_safe_before(&instance, j, k) && !is_safe_before(&instance, k, j);
        match instance.conflict() {
            Some(conflict) => {
                conflicts += 1;
                assert!(sums && conflict.first < conflict.second);
                assert!(unsafe_pair(conflict.first, conflict.second), "{instance:?}");
            }
            None => {
                let mut pairs = (0..instance.jobs()).flat_map(|k| (0..k).map(move |j| (j, k)));
                assert!(
                    !sums || !pairs.any(|(j, k)| unsafe_pair(j, k)),
                    "{instance:?}"
                );
            }
        }
    }
    assert!(conflicts >= 30, "{conflicts}");
}

#[test]
fn only_arbitrary_base_times_give_conflicts() {
    let g = &mut Gen::from_size_and_seed(32, 1);
    for at in 0..400 {
        let instance = draw(OBJECTIVES[at % 4], Times::ALL[at / 100], 6, 2, g);
        assert_eq!(instance.conflict(), None, "{instance:?}");
    }
    let conflict = written(Objective::TotalCompletion, "0 0 1, 1 5 1, 2 1 1", "1").conflict();
    let message = conflict.unwrap().to_string();
    assert!(message.starts_with("jobs 2 and 3 conflict"), "{message}");
}

/// Two jobs on two machines, with these extensions.
fn extended(t0: i32, change: impl FnOnce(&mut Extensions)) -> Result<Instance, InstanceError> {
    let mut extensions = Extensions::default();
    change(&mut extensions);
    Instance::extended(vec![1.into(), 2.into()], 2, t0.into(), extensions)
}

fn list(numbers: &[i32]) -> Option<Vec<Rational>> {
    Some(numbers.iter().map(|&number| number.into()).collect())
}

#[test]
fn lists_that_repeat_the_defaults_leave_the_papers_problem() {
    let instance = extended(9, |extensions| {
        extensions.objective = Some(Objective::TotalCompletion);
        extensions.base_times = list(&[0, 0]);
        extensions.start_times = list(&[3, 3]);
    });
    assert_eq!(instance, extended(3, |_| {}));
    assert!(instance.unwrap().is_paper_problem());

    let weighted = extended(1, |extensions| extensions.weights = list(&[1, 1])).unwrap();
    assert_eq!(weighted.objective(), Objective::WeightedCompletion);
    assert_eq!(weighted.weights(), None);
    let staggered = extended(1, |extensions| extensions.start_times = list(&[7, 4])).unwrap();
    assert_eq!(*staggered.t0(), 4.into());
    assert!(!weighted.is_paper_problem() && !staggered.is_paper_problem());
}

#[test]
fn each_bad_list_is_refused_with_its_place() {
    let long = Rational::from(10).pow(MAX_DIGITS as u32 + 1);
    for (which, name, owner) in [
        (ExtensionList::Weights, "weight", "job"),
        (ExtensionList::BaseTimes, "base time", "job"),
        (ExtensionList::StartTimes, "start time", "machine"),
    ] {
        let refusal = |numbers| {
            let instance = extended(1, |extensions| match which {
                ExtensionList::Weights => extensions.weights = numbers,
                ExtensionList::BaseTimes => extensions.base_times = numbers,
                _ => extensions.start_times = numbers,
            });
            instance.unwrap_err().to_string()
        };
        for found in [0, 1, 3] {
            let expected =
                format!("there must be one {name} for each {owner}, so 2 and not {found}");
            assert_eq!(refusal(list(&vec![1; found])), expected);
        }
        let negative = format!("{owner} 2 has a negative {name}");
        assert_eq!(refusal(list(&[1, -1])), negative);
        let too_long = format!("the {name} of {owner} 1 is past the limit of {MAX_DIGITS} digits");
        assert_eq!(refusal(Some(vec![long.clone(), 1.into()])), too_long);
    }
}

#[test]
fn lists_that_are_too_long_together_are_refused() {
    let jobs = MAX_TOTAL_DIGITS / MAX_DIGITS + 2;
    let mut extensions = Extensions::default();
    extensions.weights = Some(vec![Rational::from(10).pow(MAX_DIGITS as u32 - 1); jobs]);
    let instance = Instance::extended(vec![1.into(); jobs], 2, 1.into(), extensions);
    assert_eq!(instance.err(), Some(InstanceError::ListsTooLong));
}

#[test]
fn weights_are_refused_under_an_objective_that_ignores_them() {
    for objective in [OBJECTIVES[0], OBJECTIVES[2], OBJECTIVES[3]] {
        let instance = extended(1, |extensions| {
            extensions.objective = Some(objective);
            extensions.weights = list(&[1, 2]);
        });
        assert_eq!(instance, Err(InstanceError::UnusedWeights(objective)));
    }
}

#[test]
fn a_machine_may_start_at_zero_only_with_a_base_time() {
    for (t0, starts, base_times, is_valid) in [
        (0, None, list(&[0, 1]), true),
        (1, list(&[0, 1]), list(&[0, 1]), true),
        (0, None, None, false),
        (0, None, list(&[0, 0]), false),
        (1, list(&[0, 1]), None, false),
        (-1, None, list(&[0, 1]), false),
    ] {
        let instance = extended(t0, |extensions| {
            (extensions.start_times, extensions.base_times) = (starts, base_times);
        });
        let refusal = (!is_valid).then_some(InstanceError::StartNotPositive);
        assert_eq!(instance.err(), refusal);
    }
}
