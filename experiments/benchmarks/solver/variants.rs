//! The variants of the problem on the benchmark families. See docs/variant-solver.md.

use ptct::{ExtensionRules, Extensions, Instance, Rational};

use crate::stress::proving_time;
use crate::{figure, generate};

/// A name, and the rules that make the variant of an instance of the paper's problem. In a
/// classical one, the rates become base times.
pub const VARIANTS: [(&str, &str); 10] = [
    ("ΣC, start times", "t0=int"),
    ("ΣC, b = 2α", "base_times=proportional:2"),
    ("ΣwC", "weights=int"),
    (
        "ΣwC, b = 2α, start times",
        "weights=int base_times=proportional:2 t0=int",
    ),
    ("ΣwC, classical", "weights=int t0=0"),
    ("total load", "objective=total-load"),
    (
        "total load, base times",
        "objective=total-load base_times=int",
    ),
    ("makespan", "objective=makespan"),
    ("makespan, base times", "objective=makespan base_times=int"),
    ("makespan, classical", "objective=makespan t0=0"),
];

/// m, n and ε.
const TARGETS: [(usize, usize, &str); 4] = [
    (3, 30, "1e-2"),
    (5, 100, "1e-2"),
    (20, 1000, "1e-2"),
    (3, 20, "0"),
];
const SEEDS: u64 = 10;

pub fn varied(plain: &Instance, (name, rules): (&str, &str), seed: u64) -> Instance {
    let rules: ExtensionRules = rules.parse().unwrap();
    match name.ends_with("classical") {
        true => rules.apply(&classical(plain.rates(), plain.machines()), seed),
        false => rules.apply(plain, seed),
    }
    .unwrap()
}

/// Jobs that take `sizes` whenever they start, on machines that start at 0.
pub fn classical(sizes: &[Rational], machines: usize) -> Instance {
    let mut extensions = Extensions::default();
    extensions.base_times = Some(sizes.to_vec());
    let rates = vec![Rational::zero(); sizes.len()];
    Instance::extended(rates, machines, Rational::zero(), extensions).unwrap()
}

/// Each cell has the median and the longest time, over `int` and `unit` and all seeds.
pub fn targets() {
    let headings =
        TARGETS.map(|(machines, jobs, epsilon)| format!("({machines}, {jobs}), ε = {epsilon}"));
    println!(
        "\n| Variant | {} |\n|---|--:|--:|--:|--:|",
        headings.join(" | ")
    );
    for variant in VARIANTS {
        let cells = TARGETS.map(|(machines, jobs, epsilon)| {
            let time = |family, seed| {
                let instance = varied(&generate(family, machines, jobs, seed), variant, seed);
                proving_time(&instance, &epsilon.parse().unwrap(), crate::stress::LIMIT)
            };
            let of_seed = |seed| ["int", "unit"].map(|family| time(family, seed));
            let mut times: Vec<f64> = (1..=SEEDS).flat_map(of_seed).collect();
            times.sort_by(f64::total_cmp);
            [times[times.len() / 2], times[times.len() - 1]]
                .map(figure)
                .join(" / ")
        });
        println!("| {} | {} |", variant.0, cells.join(" | "));
    }
}
