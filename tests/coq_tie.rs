//! The Rust code against the A_ε that is proved in Coq: same layer sizes, vector and total.

mod common;

use std::fmt::Write;
use std::sync::LazyLock;

use common::coq::{self, Trace, fraction, parse_trace};
use ptct::{Algorithm, Budget, Instance, Outcome, Rational, Variant, solve, solve_by_reference};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

const SEED: u64 = 2008;
const CASES: usize = 288;
/// How many cases must show each hard feature, and each seeded fault.
const OFTEN: usize = 10;

#[derive(Debug)]
struct Case {
    instance: Instance,
    epsilon: Rational,
}

/// A case with Coq's answers under both recursions.
struct Answered {
    case: Case,
    corrected: Trace,
    as_printed: Trace,
}

/// Shared, so that Coq runs once for all the tests.
static ANSWERS: LazyLock<Vec<Answered>> = LazyLock::new(|| {
    let mut random = ChaCha8Rng::seed_from_u64(SEED);
    let cases: Vec<_> = (0..CASES).map(|at| draw_case(at, &mut random)).collect();
    let answers = coq::compute(&["runs/Trace.v"], &coq_script(&cases));
    let mut traces = answers.iter().map(|answer| parse_trace(answer));
    let mut next = || traces.next().expect("Coq answers every case twice");
    let answer = |case| Answered {
        case,
        corrected: next(),
        as_printed: next(),
    };
    cases.into_iter().map(answer).collect()
});

fn pick<T: Clone>(random: &mut ChaCha8Rng, choices: &[T]) -> T {
    choices[random.next_u32() as usize % choices.len()].clone()
}

/// Cycles through six kinds of rates. Sizes are small because Coq computes bit by bit.
fn draw_case(number: usize, random: &mut ChaCha8Rng) -> Case {
    let q = |numer: u64, denom: u64| Rational::new(numer, denom);
    let kind = number % 6;
    let machines = match kind {
        5 => 2,
        _ => pick(random, &[1, 2, 2, 2, 2, 3, 3, 4]),
    };
    let jobs = match machines {
        // The last kind needs many jobs before their products meet.
        2 if kind == 5 => 7,
        1 => pick(random, &[1, 2, 8]),
        2 => pick(random, &[1, 3, 4, 5, 5, 6, 6, 7]),
        3 => pick(random, &[2, 3, 4, 4, 5]),
        _ => pick(random, &[2, 3, 4]),
    };
    let epsilon = pick(random, &[q(1, 1), q(1, 1), q(2, 3), q(1, 2), q(1, 10)]);
    let t0 = pick(random, &[q(1, 1), q(1, 1), q(3, 1), q(2, 7)]);

    let delta = &epsilon / q(2 * (jobs + 1), 1);
    let on_boundary = |base: u64, steps| q(base, 1) * (q(1, 1) + &delta).pow(steps) - q(1, 1);
    // Too small for an f64 to see beside 1 + δ.
    let hair = q(1, 1 << 55);
    let (choices, huge): (Vec<_>, _) = match kind {
        // Zeros, repeated rates and ties in h.
        0 => ((0..6).map(|k| q(k, 1)).collect(), None),
        1 => ((0..30).map(|k| q(k, 20 + k % 3)).collect(), None),
        // Clocks whose ratio is exactly 1 + δ.
        2 => {
            let powers = [(1, 0), (1, 1), (1, 1), (1, 2), (2, 0), (2, 1)];
            (powers.map(|(b, s)| on_boundary(b, s)).to_vec(), None)
        }
        3 => {
            let near = [&delta - &hair, &delta + &hair];
            ([near, [delta.clone(), q(0, 1)]].concat(), None)
        }
        // Trimming drops the state that keeps a machine free for the huge job.
        4 => (vec![delta.clone(), &delta / q(2, 1)], Some(q(1000, 1))),
        // As 2·2 = 4, states of nearly equal clocks differ in h. The offsets, which are no
        // multiples of δ, make the two clocks cross their parts' boundaries at different states.
        _ => {
            let near = |(base, thirds)| q(base, 1) * (q(1, 1) + &delta * q(thirds, 3)) - q(1, 1);
            let factors = [(2, 0), (2, 2), (2, 4), (4, 0), (4, 2), (4, 4)];
            (factors.map(near).to_vec(), None)
        }
    };
    let mut rates: Vec<_> = (0..jobs).map(|_| pick(random, &choices)).collect();
    if let Some(huge) = huge {
        rates[0] = huge;
    }
    let instance = Instance::new(rates, machines, t0).unwrap();
    Case { instance, epsilon }
}

fn coq_script(cases: &[Case]) -> String {
    let mut script = String::from(
        "From Ptct.runs Require Import Trace.
         Definition show rule m t0 rates epsilon :=
           let (figures, total) := trace rule (Build_instance m t0 rates) epsilon in
           (figures, Qnum total, Zpos (Qden total)).\n",
    );
    for Case { instance, epsilon } in cases {
        let rates = instance.rates().iter().map(fraction).collect::<Vec<_>>();
        let (m, t0, rates) = (
            instance.machines(),
            fraction(instance.t0()),
            rates.join("; "),
        );
        for rule in ["Corrected", "AsPrinted"] {
            let call = format!("show {rule} {m} {t0} [{rates}] {}", fraction(epsilon));
            writeln!(script, "Compute {call}.").unwrap();
        }
    }
    script
}

impl Case {
    fn by_default_engine(&self, algorithm: Algorithm) -> Trace {
        self.trace(solve(&self.instance, algorithm, &self.epsilon, &Budget::default()).unwrap())
    }

    fn by_reference(&self, variant: Variant) -> Trace {
        let outcome =
            solve_by_reference(&self.instance, variant, &self.epsilon, &Budget::default());
        self.trace(outcome.unwrap())
    }

    fn trace(&self, outcome: Outcome) -> Trace {
        let mut order: Vec<_> = (0..self.instance.jobs()).collect();
        order.sort_by_key(|&job| &self.instance.rates()[job]);
        Trace::of(outcome, &order)
    }
}

fn count(holds: impl Fn(&Answered) -> bool) -> usize {
    ANSWERS.iter().filter(|answer| holds(answer)).count()
}

#[test]
#[ignore = "needs Coq; run tests/run"]
fn the_reference_agrees_with_coq() {
    for answer in ANSWERS.iter() {
        let run = |variant| answer.case.by_reference(variant);
        assert_eq!(
            run(Variant::Corrected),
            answer.corrected,
            "{:?}",
            answer.case
        );
        assert_eq!(
            run(Variant::AsPrinted),
            answer.as_printed,
            "{:?}",
            answer.case
        );
    }
}

#[test]
#[ignore = "needs Coq; run tests/run"]
fn the_default_engine_agrees_with_coq() {
    for answer in ANSWERS.iter() {
        let (case, run) = (&answer.case, Case::by_default_engine);
        assert_eq!(run(case, Algorithm::Paper), answer.corrected, "{case:?}");
        assert_eq!(
            run(case, Algorithm::AsPrinted),
            answer.as_printed,
            "{case:?}"
        );
    }
}

#[test]
#[ignore = "needs Coq; run tests/run"]
fn every_seeded_fault_breaks_the_agreement() {
    for fault in Variant::SEEDED_FAULTS {
        let caught = count(|answer| answer.case.by_reference(fault) != answer.corrected);
        println!("{fault:?} differs from Coq on {caught} of {CASES} cases");
        assert!(
            caught >= OFTEN,
            "only {caught} cases tell {fault:?} from the proved algorithm"
        );
    }
}

#[test]
#[ignore = "needs Coq; run tests/run"]
fn the_cases_include_the_hard_ones() {
    let often = |what: &str, holds: fn(&Answered) -> bool| {
        let found = count(holds);
        println!("{what}: {found} of {CASES} cases");
        assert!(found >= OFTEN, "{what}: only {found} cases");
    };
    often("a zero rate", |answer| {
        answer.case.instance.rates().iter().any(Rational::is_zero)
    });
    // Reading < for ≤ changes a run only if some value lies exactly on a part's boundary.
    often("a boundary tie matters", |answer| {
        answer.case.by_reference(Variant::StrictPartition) != answer.corrected
    });
    often("trimming loses the optimum", |answer| {
        answer.case.by_default_engine(Algorithm::Enumerate).value < answer.corrected.value
    });
    often("the recursions give different totals", |answer| {
        answer.corrected.value != answer.as_printed.value
    });
}
