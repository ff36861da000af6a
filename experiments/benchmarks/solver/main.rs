//! `cargo bench --bench solver [-- TABLE]` prints the tables of docs/solver.md and
//! docs/variant-solver.md, or one of them.

mod kinds;
mod makespans;
mod programs;
mod stress;
mod variants;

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
const HARD_CASES: [(&str, usize, usize, usize); 11] = [
    ("int", 0, 8, 20),
    ("int", 0, 20, 50),
    ("int", 0, 100, 250),
    ("unit", 0, 20, 30),
    ("unit", 3, 5, 24),
    ("unit", 3, 5, 200),
    ("equal:1", 0, 3, 1000),
    ("equal:100", 0, 50, 1010),
    ("int", 0, 10, 60),
    ("clusters:0.1:100", 0, 11, 200),
    ("heavy-tail:0.1", 0, 50, 2000),
];
const HARD_LIMIT: Duration = Duration::from_secs(1);

const LARGE_OPTIMA: [(usize, usize); 6] =
    [(2, 46), (3, 40), (5, 40), (10, 60), (40, 120), (100, 250)];
const MANY_MACHINES: [(usize, usize); 3] = [(100, 250), (400, 1000), (50, 200)];
/// The family, m, n and ε of longer runs.
const LONG_RUNS: [(&str, usize, usize, &str); 4] = [
    ("int", 2, 46, "0"),
    ("int", 4, 44, "0"),
    ("int", 8, 48, "0"),
    ("int", 50, 200, "1e-4"),
];

fn main() {
    let arguments: Vec<String> = std::env::args()
        .skip(1)
        .filter(|word| word != "--bench")
        .collect();
    let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
    let tables: [(&str, fn()); 8] = [
        ("families", targets),
        ("paper", against_paper),
        ("machines", many_machines),
        ("hard", hard_cases),
        ("optima", optima),
        ("threads", threads),
        ("programs", programs::compare),
        ("variants", variants::targets),
    ];
    match arguments[..] {
        [] => tables.iter().for_each(|(_, table)| table()),
        ["stress"] => stress::run(0),
        ["stress", seed] => stress::run(seed.parse().expect("the first seed is a number")),
        ["variant-stress", seed] => {
            stress::run_variants(seed.parse().expect("the first seed is a number"))
        }
        ["makespans", path] => {
            makespans::run(&std::fs::read_to_string(path).expect("the file can be read"))
        }
        _ => match tables.iter().find(|(name, _)| arguments == [*name]) {
            Some((_, table)) => table(),
            None => eprintln!(
                "the tables are families, paper, machines, hard, optima, threads, programs, variants, stress [SEED], variant-stress SEED and makespans FILE"
            ),
        },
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

/// The milliseconds until the certificate's text is ready.
fn certifying_time(instance: &Instance, epsilon: &str) -> f64 {
    let (epsilon, budget) = (epsilon.parse().unwrap(), Budget::default());
    let solve = || ptct::solve_with_certificate(instance, &epsilon, &budget).unwrap();
    timed(|| solve().1.unwrap().to_json().unwrap()).1
}

fn many_machines() {
    println!(
        "\n| m | n | median | longest | certificate (kB) | check |\n|--:|--:|--:|--:|--:|--:|"
    );
    for (machines, jobs) in MANY_MACHINES {
        let instance = |seed| generate("int", machines, jobs, seed);
        let mut times = [1, 2, 3, 4, 5].map(|seed| certifying_time(&instance(seed), "1e-4"));
        times.sort_by(f64::total_cmp);
        let (size, check) = certificate(&instance(1), "1e-4");
        let cells = [times[2], times[4], size, check].map(figure).join(" | ");
        println!("| {machines} | {jobs} | {cells} |");
    }
}

fn optima() {
    println!("\n| m | n | `int` | `unit` |\n|--:|--:|--:|--:|");
    for (machines, jobs) in LARGE_OPTIMA {
        let cells = ["int", "unit"].map(|family| {
            let seconds = [1, 2, 3].map(|seed| {
                let budget = Budget::default().with_time_limit(5 * HARD_LIMIT);
                let instance = generate(family, machines, jobs, seed);
                match solve(&instance, Algorithm::Certified, "0", &budget) {
                    (outcome, time) if outcome.status == Status::Optimal => figure(time / 1e3),
                    _ => "–".to_owned(),
                }
            });
            seconds.join(", ")
        });
        println!("| {machines} | {jobs} | {} |", cells.join(" | "));
    }
}

fn threads() {
    println!(
        "\n| Rates | m | n | ε | one thread | two | Speed-up |\n|---|--:|--:|---|--:|--:|--:|"
    );
    for (family, machines, jobs, epsilon) in LONG_RUNS {
        let instance = generate(family, machines, jobs, 1);
        let [one, two] = [1, 2].map(|threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
            pool.unwrap()
                .install(|| median(|_| certified(&instance, epsilon).1))
        });
        println!(
            "| `{family}` | {machines} | {jobs} | {epsilon} | {one:.0} | {two:.0} | {:.2} |",
            one / two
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
