//! `cargo bench --bench solver [-- FILE.jsonl]` prints the tables of docs/solver.md.
//!
//! The optional file holds makespan instances, one a line: `machines`, `sizes` and `makespan`.

use std::time::{Duration, Instant};

use ptct::{Algorithm, Budget, Certificate, Family, Instance, Outcome, Rational, Status};

const FAMILIES: [&str; 3] = ["int", "unit", "small"];
const TARGETS: [(&str, &[(usize, usize)]); 4] = [
    ("1e-3", &[(3, 20), (5, 20), (5, 50), (10, 100)]),
    (
        "1e-4",
        &[
            (2, 30),
            (3, 50),
            (5, 200),
            (10, 1000),
            (50, 10_000),
            (4, 100_000),
        ],
    ),
    ("1e-6", &[(2, 100), (3, 200)]),
    ("0", &[(2, 40), (3, 24), (5, 20), (2, 80)]),
];
/// The family, how many of its rates are made huge, m and n.
const HARD_CASES: [(&str, usize, usize, usize); 8] = [
    ("int", 0, 8, 20),
    ("int", 0, 20, 50),
    ("int", 0, 100, 250),
    ("unit", 0, 20, 30),
    ("unit", 3, 5, 24),
    ("unit", 3, 5, 200),
    ("equal:1", 0, 3, 1000),
    ("equal:100", 0, 50, 1010),
];
const HARD_LIMIT: Duration = Duration::from_secs(1);

fn main() {
    targets();
    against_paper();
    hard_cases();
    if let Some(path) = std::env::args()
        .skip(1)
        .find(|argument| !argument.starts_with("--"))
    {
        makespans(&std::fs::read_to_string(path).expect("the file can be read"));
    }
}

fn generate(family: &str, machines: usize, jobs: usize, seed: u64) -> Instance {
    let family: Family = family.parse().unwrap();
    family
        .instance(jobs, machines, seed, &Rational::one())
        .unwrap()
}

fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = Instant::now();
    (work(), start.elapsed().as_secs_f64() * 1e3)
}

fn solve(
    instance: &Instance,
    algorithm: Algorithm,
    epsilon: &str,
    budget: &Budget,
) -> (Outcome, f64) {
    let epsilon = epsilon.parse().unwrap();
    timed(|| ptct::solve(instance, algorithm, &epsilon, budget).unwrap())
}

fn certified(instance: &Instance, epsilon: &str) -> (Outcome, f64) {
    solve(instance, Algorithm::Certified, epsilon, &Budget::default())
}

fn median(run: impl Fn(u64) -> f64) -> f64 {
    let mut times: Vec<f64> = (1..=5).map(run).collect();
    times.sort_by(f64::total_cmp);
    times[2]
}

fn figure(value: f64) -> String {
    format!(
        "{value:.*}",
        if value < 1.0 {
            2
        } else {
            usize::from(value < 10.0)
        }
    )
}

/// The kilobytes of the certificate, and the milliseconds it takes to read and check.
fn certificate(instance: &Instance, epsilon: &str) -> (f64, f64) {
    let solved =
        ptct::solve_with_certificate(instance, &epsilon.parse().unwrap(), &Budget::default());
    let text = solved.unwrap().1.unwrap().to_json().unwrap();
    let ((), time) = timed(|| {
        Certificate::from_json(&text)
            .unwrap()
            .check(instance)
            .unwrap()
    });
    (text.len() as f64 / 1e3, time)
}

fn targets() {
    println!("| ε | m | n | `int` | `unit` | `small` | certificate (kB) | check |");
    println!("|---|--:|--:|--:|--:|--:|--:|--:|");
    for (epsilon, sizes) in TARGETS {
        for &(machines, jobs) in sizes {
            let (mut size, mut check) = (0f64, 0f64);
            let cells = FAMILIES.map(|family| {
                if (family, epsilon, jobs) == ("int", "0", 80) {
                    return "not run".to_owned();
                }
                let instance = |seed| generate(family, machines, jobs, seed);
                let own = certificate(&instance(1), epsilon);
                (size, check) = (size.max(own.0), check.max(own.1));
                figure(median(|seed| certified(&instance(seed), epsilon).1))
            });
            let (cells, size, check) = (cells.join(" | "), figure(size), figure(check));
            println!("| {epsilon} | {machines} | {jobs} | {cells} | {size} | {check} |");
        }
    }
}

fn against_paper() {
    println!("\n| Family | `paper` | `certified` | Ratio |\n|---|--:|--:|--:|");
    for family in FAMILIES {
        let instance = |seed| generate(family, 3, 15, seed);
        let paper = median(|seed| {
            solve(
                &instance(seed),
                Algorithm::Paper,
                "1/10",
                &Budget::default(),
            )
            .1
        });
        let own = median(|seed| certified(&instance(seed), "1/10").1);
        println!(
            "| `{family}` | {} | {own:.3} | {:.0} |",
            figure(paper),
            paper / own
        );
    }
}

fn hard_cases() {
    println!("\n| Rates | m | n | ε = 1e-2 | ε = 1e-4 | ε = 0 |\n|---|--:|--:|--:|--:|--:|");
    for (family, huge, machines, jobs) in HARD_CASES {
        let mut rates = generate(family, machines, jobs, 1).rates().to_vec();
        for (rate, power) in rates.iter_mut().zip(1..=huge as u32) {
            *rate = Rational::from(100).pow(power);
        }
        let instance = Instance::new(rates, machines, Rational::one()).unwrap();
        let cells = ["1e-2", "1e-4", "0"].map(|epsilon| {
            let budget = Budget::default().with_time_limit(HARD_LIMIT);
            let (outcome, time) = solve(&instance, Algorithm::Certified, epsilon, &budget);
            match (outcome.status, outcome.lower_bound) {
                (Status::Stopped(_), Some(bound)) => {
                    format!("gap {:.0e}", ((outcome.total - &bound) / bound).to_f64())
                }
                _ => figure(time),
            }
        });
        let with = if huge > 0 {
            format!(", {huge} huge")
        } else {
            String::new()
        };
        println!(
            "| `{family}`{with} | {machines} | {jobs} | {} |",
            cells.join(" | ")
        );
    }
}

/// With α = 64^p − 1 and n ≤ 30, a total within twice the optimum has ⌊log₆₄ total⌋ = makespan.
fn makespans(lines: &str) {
    #[derive(serde::Deserialize)]
    struct Known {
        machines: usize,
        sizes: Vec<u32>,
        makespan: u64,
    }
    let (mut right, mut times) = (0, Vec::new());
    for line in lines.lines() {
        let known: Known = serde_json::from_str(line).unwrap();
        let rates = known
            .sizes
            .iter()
            .map(|&size| Rational::from(64).pow(size) - Rational::one());
        let instance = Instance::new(rates.collect(), known.machines, Rational::one()).unwrap();
        let (outcome, time) = certified(&instance, "1");
        right += usize::from((outcome.total.numer().bits() - 1) / 6 == known.makespan);
        times.push(time);
    }
    times.sort_by(f64::total_cmp);
    let (count, middle, worst) = (times.len(), times[times.len() / 2], times[times.len() - 1]);
    println!(
        "\n{right} of {count} makespans right; median {} ms, longest {} ms",
        figure(middle),
        figure(worst)
    );
}
