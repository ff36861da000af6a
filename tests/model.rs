//! Exact numbers and the evaluator, against num-rational and against running job by job.

mod common;

use common::{SmallInstance, check, instance, number};
use num_bigint::BigInt;
use num_rational::BigRational;
use ptct::{Algorithm, Budget, Instance, InstanceError, NumberError, Rational, Schedule};
use ptct::{MAX_DIGITS, MAX_JOBS, MAX_MACHINES, ScheduleError};

#[test]
fn every_form_of_number_is_read_exactly() {
    for (text, exact) in [
        ("26", "26"),
        (" +007 ", "7"),
        ("0.1", "1/10"),
        (".5", "1/2"),
        ("5.", "5"),
        ("-0.0", "0"),
        ("0.0250", "1/40"),
        ("1e-3", "1/1000"),
        ("1.5E+02", "150"),
        ("6 / -8", "-3/4"),
        ("1e2/0.3", "1000/3"),
        ("2.5%", "1/40"),
        (
            "340282366920938463463374607431768211457",
            "340282366920938463463374607431768211457",
        ),
    ] {
        assert_eq!(number(text).to_string(), exact, "{text}");
    }
}

#[test]
fn what_is_no_number_is_refused() {
    let malformed = "|.|-|e5|1e|1e1.5|1_0|0x10|NaN|inf|1,5|1 2|--1|1/|/2|1/2/3|5%%|٣";
    for text in malformed.split('|') {
        assert_eq!(
            text.parse::<Rational>(),
            Err(NumberError::Malformed),
            "{text}"
        );
    }
    assert_eq!(
        "1/0.0".parse::<Rational>(),
        Err(NumberError::ZeroDenominator)
    );
    for text in ["1e100001", "0e-999999999", "1e99999999999999999999999"] {
        assert_eq!(text.parse::<Rational>(), Err(NumberError::ExponentTooLarge));
    }
}

/// A fraction with parts of up to a few hundred bits, and many small factors.
fn fraction((numer, denom): &(Vec<i8>, Vec<u8>)) -> Rational {
    let numer: BigInt = numer
        .iter()
        .map(|&factor| BigInt::from(factor | 2))
        .product();
    let denom: BigInt = denom
        .iter()
        .map(|&factor| BigInt::from(factor.max(1)))
        .product();
    Rational::new(numer - 1, denom)
}

#[test]
fn arithmetic_agrees_with_num_rational() {
    fn agrees(a: (Vec<i8>, Vec<u8>), b: (Vec<i8>, Vec<u8>)) -> bool {
        let (a, b) = (fraction(&a), fraction(&b));
        let (x, y) = (BigRational::from(a.clone()), BigRational::from(b.clone()));
        // The text shows whether the result is in lowest terms too.
        let same = |ours: Rational, theirs: BigRational| ours.to_string() == theirs.to_string();
        same(&a + &b, &x + &y)
            && same(&a - &b, &x - &y)
            && same(&a - a.clone(), &x - x.clone())
            && same(&a * &b, &x * &y)
            && (b.is_zero() || same(&a / &b, &x / &y))
            && a.cmp(&b) == x.cmp(&y)
            && number(&a.to_string()) == a
    }
    check(1000, agrees as fn(_, _) -> bool);
}

#[test]
fn rounding_is_to_the_nearest_at_any_magnitude() {
    for (text, digits, rounded) in [
        ("0", 3, "0"),
        ("26", 12, "26"),
        ("-2/3", 3, "-0.667"),
        ("0.125", 2, "0.13"),
        ("0.12499999999999999999999", 2, "0.12"),
        ("999.5", 3, "1e3"),
        ("999.4", 3, "999"),
        ("0.000099996", 4, "0.0001"),
        ("0.00001234", 2, "1.2e-5"),
        ("9.996e-5000", 3, "1e-4999"),
        ("1234e99000", 3, "1.23e99003"),
    ] {
        assert_eq!(number(text).to_decimal(digits), rounded, "{text}");
    }
    fn is_close(parts: (Vec<i8>, Vec<u8>)) -> bool {
        let exact = fraction(&parts);
        let error = number(&exact.to_decimal(6)) - &exact;
        error.pow(2) <= (exact * number("5e-6")).pow(2)
    }
    check(1000, is_close as fn(_) -> bool);
}

fn run_job_by_job(instance: &Instance, schedule: &Schedule) -> BigRational {
    let mut total = BigRational::default();
    for jobs in schedule.machines() {
        let mut clock = BigRational::from(instance.t0().clone());
        for &job in jobs {
            clock += BigRational::from(instance.rates()[job].clone()) * &clock;
            total += &clock;
        }
    }
    total
}

#[test]
fn the_total_is_that_of_running_job_by_job() {
    fn agrees(SmallInstance(instance): SmallInstance<24, 5>, places: Vec<u8>) -> bool {
        let mut machines = vec![Vec::new(); instance.machines()];
        for job in 0..instance.jobs() {
            let place = usize::from(places.get(job).copied().unwrap_or(0));
            let jobs = &mut machines[place % instance.machines()];
            jobs.insert(place / 5 % (jobs.len() + 1), job);
        }
        let schedule = Schedule::new(&instance, machines).unwrap();
        schedule.total(&instance).to_string() == run_job_by_job(&instance, &schedule).to_string()
    }
    check(500, agrees as fn(_, _) -> bool);
}

/// n equal jobs on one machine sum to a geometric series.
#[test]
fn huge_totals_match_the_closed_form() {
    for rate in ["0.12345678901234567", "123456789/987654323"] {
        let (jobs, factor) = (20_000, number(rate) + Rational::one());
        let instance = Instance::new(vec![number(rate); jobs], 1, Rational::one()).unwrap();
        let schedule = Schedule::new(&instance, vec![(0..jobs).collect()]).unwrap();
        let series = (factor.pow(jobs as u32) - Rational::one()) * factor / number(rate);
        let total = schedule.total(&instance);
        assert!(total == series && number(&total.to_string()) == series);
    }
}

fn one_machine_order(instance: &Instance) -> Vec<usize> {
    let outcome = ptct::solve(
        instance,
        Algorithm::RoundRobin,
        &Rational::one(),
        &Budget::default(),
    );
    outcome.unwrap().schedule.machines()[0].clone()
}

#[test]
fn jobs_are_sorted_exactly_and_ties_keep_their_order() {
    let rates = "1e40,2e-30,1/3,0.333333333333333333333333333,2/6,1e-30,0,2e19,1e19,9e39";
    assert_eq!(
        one_machine_order(&instance(rates, 1)),
        [6, 5, 1, 3, 2, 4, 8, 7, 9, 0]
    );
}

/// Ratios of Fibonacci numbers agree in every term of their continued fractions but the last,
/// and `BigRational` recurses once for each term.
#[test]
fn close_huge_fractions_need_no_deep_stack() {
    let (mut small, mut large) = (BigInt::from(1), BigInt::from(1));
    for _ in 0..50_000 {
        (small, large) = (large.clone(), large + small);
    }
    let below = Rational::new(large.clone(), small.clone());
    let above = Rational::new(&large + small, large);
    let on_small_stack = move || {
        assert!(below < above && below != above);
        assert_eq!(above.to_decimal(6), "1.61803");
        let instance = Instance::new(vec![above, below], 1, Rational::one()).unwrap();
        assert_eq!(one_machine_order(&instance), [1, 0]);
    };
    let thread = std::thread::Builder::new().stack_size(256 << 10);
    thread.spawn(on_small_stack).unwrap().join().unwrap();
}

#[test]
fn instances_are_checked_up_to_their_limits() {
    let new = |rates: Vec<Rational>, machines, t0| Instance::new(rates, machines, t0).err();
    let one = Rational::one;
    let longest = Rational::from(10).pow(MAX_DIGITS as u32);
    let too_long = &longest * Rational::from(10);
    assert_eq!(
        new(vec![one(); MAX_JOBS], MAX_MACHINES, longest.clone()),
        None
    );
    assert_eq!(new(vec![one() / &longest; 250], 1, one()), None);
    for (rates, machines, t0, error) in [
        (vec![], 1, one(), InstanceError::NoJobs),
        (vec![one()], 0, one(), InstanceError::NoMachines),
        (
            vec![one()],
            1,
            Rational::zero(),
            InstanceError::StartNotPositive,
        ),
        (
            vec![one(), number("-1")],
            1,
            one(),
            InstanceError::NegativeRate(1),
        ),
        (
            vec![one(); MAX_JOBS + 1],
            1,
            one(),
            InstanceError::TooManyJobs,
        ),
        (
            vec![one()],
            MAX_MACHINES + 1,
            one(),
            InstanceError::TooManyMachines,
        ),
        (
            vec![one()],
            1,
            too_long.clone(),
            InstanceError::StartTooLong,
        ),
        (vec![too_long], 1, one(), InstanceError::RateTooLong(0)),
        (vec![longest; 251], 1, one(), InstanceError::TotalTooLong),
    ] {
        assert_eq!(new(rates, machines, t0), Some(error));
    }
}

#[test]
fn a_schedule_holds_each_job_once() {
    let new = |machines| Schedule::new(&instance("1,2", 2), machines).err();
    assert_eq!(new(vec![vec![1, 0], vec![]]), None);
    assert_eq!(
        new(vec![vec![0], vec![2]]),
        Some(ScheduleError::UnknownJob(2))
    );
    assert_eq!(
        new(vec![vec![0, 1], vec![1]]),
        Some(ScheduleError::RepeatedJob(1))
    );
    assert_eq!(
        new(vec![vec![0], vec![]]),
        Some(ScheduleError::MissingJob(1))
    );
    let (found, expected) = (1, 2);
    assert_eq!(
        new(vec![vec![0, 1]]),
        Some(ScheduleError::MachineCount { found, expected })
    );
}
