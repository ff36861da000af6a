//! The Rust code against the A_ε for variants that is proved in Coq: same job order, conflict,
//! layer sizes, vector, schedule and value.

mod common;

use std::sync::LazyLock;

use common::brute_force::{numbers_of, start_of};
use common::coq::{self, Trace, fraction, parse_trace};
use common::general::{OBJECTIVES, Times, assemble, draw, job_order};
use common::{number, ptct};
use ptct::{Algorithm, Budget, Instance, Objective, Outcome, Rational, solve};
use quickcheck::Gen;

const CASES: usize = 240;
/// How many cases must show each hard feature, and each seeded fault.
const OFTEN: usize = 5;
/// A fault is tried on this many cases of its objective.
const CASES_PER_FAULT: usize = 24;

/// An objective, a text in proofs/variants/Algorithm.v, and a wrong one to put in its place.
const FAULTS: [(Objective, &str, &str); 4] = [
    (
        OBJECTIVES[0],
        "clocks := start_times V",
        "clocks := rev (start_times V)",
    ),
    (
        OBJECTIVES[1],
        "before + weight V j * finish",
        "before + finish",
    ),
    (OBJECTIVES[2], "Qmax before finish", "Qmax before start"),
    (
        OBJECTIVES[3],
        "before + duration V j start",
        "before + finish",
    ),
];

#[derive(Debug)]
struct Case {
    instance: Instance,
    epsilon: Rational,
}

/// A case with Coq's answers.
struct Answered {
    case: Case,
    order: Vec<usize>,
    /// Empty if there is none.
    conflict: Vec<usize>,
    trace: Trace,
}

struct Answers {
    proved: Vec<Answered>,
    /// For each fault, the traces of its cases.
    faulty: Vec<Vec<Trace>>,
}

/// Shared, so that Coq runs once for all the tests.
static ANSWERS: LazyLock<Answers> = LazyLock::new(|| {
    let g = &mut Gen::from_size_and_seed(32, 2009);
    let cases: Vec<_> = (0..CASES).map(|at| draw_case(at, g)).collect();
    let files = [
        "variants/Spec.v",
        "variants/Algorithm.v",
        "variants/Trace.v",
    ];
    let mut values = coq::compute(&files, &coq_script(&cases)).into_iter();
    let mut next = || values.next().expect("Coq answers every question");
    let answer = |case| {
        let (order, conflict) = serde_json::from_str(&coq::as_json(&next())).unwrap();
        let trace = parse_trace(&next());
        Answered {
            case,
            order,
            conflict,
            trace,
        }
    };
    let proved = cases.into_iter().map(answer).collect();
    let traces = |_| (0..CASES_PER_FAULT).map(|_| parse_trace(&next())).collect();
    let faulty = FAULTS.map(traces).into();
    Answers { proved, faulty }
});

/// Sizes are small because Coq computes bit by bit.
fn draw_case(at: usize, g: &mut Gen) -> Case {
    let shapes = [
        (1, 5),
        (2, 4),
        (2, 5),
        (2, 5),
        (2, 6),
        (2, 6),
        (3, 4),
        (4, 3),
    ];
    let (machines, jobs) = *g.choose(&shapes).unwrap();
    let epsilon = number(g.choose(&["1", "1", "2/3", "1/10"]).unwrap());
    let (objective, times) = (OBJECTIVES[at % 4], Times::ALL[at % 5]);
    let instance = match at % 3 {
        0 => draw(objective, times, jobs, machines, g),
        _ => {
            let delta = &epsilon / Rational::from(2 * jobs + 2);
            near_boundaries(objective, times, (machines, jobs), &delta, g)
        }
    };
    Case { instance, epsilon }
}

/// Most jobs move a clock of about 1 by δ/2, δ or 2δ, so that unequal states share a box, and
/// some lie exactly on its edge. One large job makes the loss show.
fn near_boundaries(
    objective: Objective,
    times: Times,
    (machines, jobs): (usize, usize),
    delta: &Rational,
    g: &mut Gen,
) -> Instance {
    let mut pick = |texts: &[&str]| number(g.choose(texts).unwrap());
    let steps = ["0", "1/2", "1/2", "1", "1", "2"];
    let job = |job| {
        let size = if job == 1 {
            number("3")
        } else {
            pick(&steps) * delta
        };
        let (rate, base_time) = match times {
            Times::NoBase => (size, Rational::zero()),
            Times::Classical => (Rational::zero(), size),
            Times::Arbitrary => (size, pick(&steps) * delta),
            _ => (&size / number("2"), size / number("2")),
        };
        [rate, base_time, pick(&["0", "1/3", "1", "1", "2"])]
    };
    let jobs: Vec<_> = (0..jobs).map(job).collect();
    let start = |_| pick(&["0", "1", "1", "1", "1", "1"]) * (pick(&steps) * delta + number("1"));
    assemble(objective, &jobs, (0..machines).map(start).collect())
}

fn coq_script(cases: &[Case]) -> String {
    let mut script = String::from(
        "From Coq Require Import Bool List Sorted Permutation Arith QArith Qminmax.
         From Ptct.variants Require Import Trace.
         Definition order V :=
           (job_order V, match first_conflict V with Some (j, k) => [j; k] | None => [] end).
         Definition show {A} (trace : A * Q) :=
           let (figures, value) := trace in (figures, Qnum value, Zpos (Qden value)).\n",
    );
    for case in cases {
        script += &format!("Compute order {}.\n{}", case.in_coq(), case.trace_command());
    }
    let program = coq::source("variants/Algorithm.v") + &coq::source("variants/Trace.v");
    let lines = program.lines().filter(|line| !line.starts_with("From "));
    let program = lines.collect::<Vec<_>>().join("\n");
    for (at, (objective, right, wrong)) in FAULTS.into_iter().enumerate() {
        assert_eq!(program.matches(right).count(), 1, "{right}");
        let own = cases
            .iter()
            .filter(|case| case.instance.objective() == objective);
        let commands: String = own.take(CASES_PER_FAULT).map(Case::trace_command).collect();
        let program = program.replace(right, wrong);
        script += &format!("Module Fault{at}.\n{program}\n{commands}End Fault{at}.\n");
    }
    script
}

impl Case {
    fn starts(&self) -> impl Iterator<Item = Rational> {
        (0..self.instance.machines()).map(|machine| start_of(&self.instance, machine))
    }

    fn jobs(&self) -> impl Iterator<Item = [Rational; 3]> {
        (0..self.instance.jobs()).map(|job| numbers_of(&self.instance, job))
    }

    fn in_coq(&self) -> String {
        let starts: Vec<_> = self.starts().map(|start| fraction(&start)).collect();
        let job = |job: [Rational; 3]| {
            format!("Build_job_data {}", job.each_ref().map(fraction).join(" "))
        };
        let jobs: Vec<_> = self.jobs().map(job).collect();
        let (goal, starts, jobs) = (
            self.instance.objective(),
            starts.join("; "),
            jobs.join("; "),
        );
        format!("(Build_variant {goal:?} [{starts}] [{jobs}])")
    }

    fn trace_command(&self) -> String {
        let epsilon = fraction(&self.epsilon);
        format!(
            "Compute show (general_trace {} {epsilon}).\n",
            self.in_coq()
        )
    }

    fn run(&self, algorithm: Algorithm, epsilon: &Rational) -> Outcome {
        solve(&self.instance, algorithm, epsilon, &Budget::default()).unwrap()
    }

    fn by_engine(&self) -> Trace {
        Trace::of(
            self.run(Algorithm::Paper, &self.epsilon),
            &job_order(&self.instance),
        )
    }

    /// What `--trace` prints, which is the work of the plain version in src/paper/general.rs.
    fn printed_trace(&self) -> String {
        let listed = |numbers: Vec<String>| numbers.join(",");
        let column = |at: usize| listed(self.jobs().map(|job| job[at].to_string()).collect());
        let starts = listed(self.starts().map(|start| start.to_string()).collect());
        let (rates, base_times, instance) = (column(0), column(1), &self.instance);
        let mut command = format!(
            "solve -a paper --trace -e {} -m {} --objective {} --rates {rates} \
             --base-times {base_times} --t0 {starts}",
            self.epsilon,
            instance.machines(),
            instance.objective(),
        );
        if instance.weights().is_some() {
            command += &format!(" --weights {}", column(2));
        }
        ptct(&command.split(' ').collect::<Vec<_>>())
            .succeeds()
            .stdout
    }
}

/// The cases that the Rust code does not refuse.
fn solvable() -> impl Iterator<Item = &'static Answered> {
    (ANSWERS.proved.iter()).filter(|answer| answer.conflict.is_empty())
}

#[test]
#[ignore = "needs Coq; run tests/run"]
fn the_job_order_and_the_first_conflict_agree_with_coq() {
    for Answered {
        case,
        order,
        conflict,
        ..
    } in &ANSWERS.proved
    {
        assert_eq!(job_order(&case.instance), *order, "{case:?}");
        let mut expected = conflict.clone();
        expected.sort_unstable();
        let found = case
            .instance
            .conflict()
            .map(|pair| vec![pair.first, pair.second]);
        assert_eq!(found.unwrap_or_default(), expected, "{case:?}");
    }
}

#[test]
#[ignore = "needs Coq; run tests/run"]
fn the_engine_agrees_with_coq() {
    for Answered { case, trace, .. } in solvable() {
        assert_eq!(case.by_engine(), *trace, "{case:?}");
    }
}

#[test]
#[ignore = "needs Coq; run tests/run"]
fn the_plain_version_agrees_with_coq() {
    for Answered {
        case, order, trace, ..
    } in solvable()
    {
        let text = case.printed_trace();
        let headings: Vec<_> = text
            .lines()
            .filter(|line| line.starts_with("Layer "))
            .collect();
        assert_eq!(headings.len(), order.len(), "{text}");
        for (j, heading) in headings.iter().enumerate() {
            let sizes = match trace.layers[j] {
                (generated, _) if j + 1 == order.len() => format!("): {generated} generated, not"),
                (generated, kept) => format!("): {generated} generated, {kept} kept;"),
            };
            let job = format!("(job {},", order[j] + 1);
            assert!(
                heading.contains(&job) && heading.contains(&sizes),
                "{sizes}\n{text}"
            );
        }
        let vector: Vec<_> = trace.vector.iter().map(|at| (at + 1).to_string()).collect();
        let chosen = text.lines().find(|line| line.ends_with("chosen")).unwrap();
        assert!(
            chosen.contains(&format!("({})", vector.join(","))),
            "{text}"
        );
    }
}

#[test]
#[ignore = "needs Coq; run tests/run"]
fn every_fault_seeded_in_the_coq_text_breaks_the_agreement() {
    for ((objective, right, wrong), traces) in FAULTS.iter().zip(&ANSWERS.faulty) {
        let own = (ANSWERS.proved.iter()).filter(|one| one.case.instance.objective() == *objective);
        let differs = |(answer, trace): &(&Answered, &Trace)| {
            answer.conflict.is_empty() && answer.case.by_engine() != **trace
        };
        let caught = own.zip(traces).filter(differs).count();
        println!(
            "`{wrong}` for `{right}` differs from the engine on {caught} of {CASES_PER_FAULT} cases"
        );
        assert!(
            caught >= OFTEN,
            "only {caught} cases expose `{wrong}` for `{right}`"
        );
    }
}

#[test]
#[ignore = "needs Coq; run tests/run"]
fn the_cases_include_the_hard_ones() {
    let conflicts = CASES - solvable().count();
    println!("{conflicts} of {CASES} cases have a conflict");
    assert!(conflicts >= OFTEN);
    for objective in OBJECTIVES {
        let often = |what: &str, holds: fn(&Case) -> bool| {
            let cases = solvable().map(|answer| &answer.case);
            let own = cases.filter(|case| case.instance.objective() == objective);
            let found = own.filter(|case| holds(case)).count();
            println!("{objective}, {what}: {found} cases");
            assert!(found >= OFTEN, "{objective}, {what}: only {found} cases");
        };
        often("a start at 0", |case| case.instance.t0().is_zero());
        often("unequal states merge", |case| {
            let untrimmed = case.run(Algorithm::Paper, &number("1e-99"));
            Trace::of(untrimmed, &[]).layers != case.by_engine().layers
        });
        often("a boundary tie matters", |case| {
            let strict = case.run(Algorithm::Paper, &(&case.epsilon - number("1e-99")));
            Trace::of(strict, &[]).layers != case.by_engine().layers
        });
        often("trimming loses the optimum", |case| {
            case.run(Algorithm::Enumerate, &case.epsilon).value < case.by_engine().value
        });
    }
}
