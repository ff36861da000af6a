//! The Rust code against the A_ε that is proved in Coq: same layer sizes, vector and total.

use std::fmt::Write;
use std::fs;
use std::path::Path;
use std::process::Command;
use std::sync::LazyLock;

use ptct::{Algorithm, Budget, Instance, Outcome, Rational, Variant, solve, solve_by_reference};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

const SEED: u64 = 2008;
const CASES: usize = 288;
/// How many cases must show each hard feature, and each seeded fault.
const OFTEN: usize = 10;
/// The Coq files that define `trace`, each after those it imports.
const PROGRAM_FILES: [&str; 5] = [
    "Spec.v",
    "Vocabulary.v",
    "basics/MergeSort.v",
    "Algorithm.v",
    "runs/Trace.v",
];

#[derive(Debug)]
struct Case {
    instance: Instance,
    epsilon: Rational,
}

/// What both sides report of one run.
#[derive(Debug, PartialEq)]
struct Trace {
    layers: Vec<(usize, usize)>,
    vector: Vec<usize>,
    schedule: Vec<Vec<usize>>,
    total: Rational,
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
    let mut traces = run_coq(&cases).into_iter();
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
    let q = |x: &Rational| format!("({} # {})", x.numer(), x.denom());
    let mut script = String::from(
        "From Ptct.runs Require Import Trace.
         Set Printing Width 100000. Set Printing Depth 100000.
         Definition show rule m t0 rates epsilon :=
           let (figures, total) := trace rule (Build_instance m t0 rates) epsilon in
           (figures, Qnum total, Zpos (Qden total)).\n",
    );
    for Case { instance, epsilon } in cases {
        let rates = instance.rates().iter().map(q).collect::<Vec<_>>();
        let (m, t0, rates) = (instance.machines(), q(instance.t0()), rates.join("; "));
        for rule in ["Corrected", "AsPrinted"] {
            let call = format!("show {rule} {m} {t0} [{rates}] {}", q(epsilon));
            writeln!(script, "Compute {call}.").unwrap();
        }
    }
    script
}

/// Compiles the Coq program afresh from proofs/ and runs it on `cases`.
fn run_coq(cases: &[Case]) -> Vec<Trace> {
    let directory = tempfile::tempdir().unwrap();
    let proofs = Path::new(env!("CARGO_MANIFEST_DIR")).join("proofs");
    let compile = |file: &str, text: String| {
        let path = directory.path().join(file);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
        let output = Command::new("sh")
            .args(["-c", r#". "$0" && coq_compile "$1""#])
            .args([&proofs.join("toolchain.sh"), Path::new(file)])
            .current_dir(&directory)
            .output()
            .unwrap();
        let errors = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.success(),
            "Coq, which proofs/check installs, fails on {file}: {errors}"
        );
        String::from_utf8(output.stdout).unwrap()
    };
    for file in PROGRAM_FILES {
        compile(file, fs::read_to_string(proofs.join(file)).unwrap());
    }
    let output = compile("Cases.v", coq_script(cases));
    let values = output.lines().filter_map(|l| l.trim().strip_prefix("= "));
    values.map(parse_trace).collect()
}

/// Reads `(layers, vector, schedule, numerator, denominator)`, which is JSON but for punctuation.
fn parse_trace(value: &str) -> Trace {
    let plain = value.replace("%nat", "").replace("%Z", "");
    let json = plain.replace('(', "[").replace(')', "]").replace(';', ",");
    let (rest, denom) = json.trim_end_matches(']').rsplit_once(", ").unwrap();
    let (lists, numer) = rest.rsplit_once(", ").unwrap();
    let (layers, vector, schedule) = serde_json::from_str(&format!("{lists}]"))
        .unwrap_or_else(|error| panic!("cannot read Coq's answer {value}: {error}"));
    Trace {
        layers,
        vector,
        schedule,
        total: format!("{numer}/{denom}").parse().unwrap(),
    }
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
        let schedule = outcome.schedule.machines().to_vec();
        let mut order: Vec<_> = (0..self.instance.jobs()).collect();
        order.sort_by_key(|&job| &self.instance.rates()[job]);
        let machine_of = |job| schedule.iter().position(|jobs| jobs.contains(job)).unwrap();
        let layers = outcome.layers.iter();
        Trace {
            layers: layers.map(|layer| (layer.generated, layer.kept)).collect(),
            vector: order.iter().map(machine_of).collect(),
            schedule,
            total: outcome.total,
        }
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
        answer.case.by_default_engine(Algorithm::Enumerate).total < answer.corrected.total
    });
    often("the recursions give different totals", |answer| {
        answer.corrected.total != answer.as_printed.total
    });
}
