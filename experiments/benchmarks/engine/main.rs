//! Prints the tables of docs/performance.md.
//!
//! `cargo bench --bench engine -- WORD...` keeps the rows whose `table:family,m,n,ε` holds one of
//! the words, such as `enumeration` or `baseline:unit,2,20`.

mod measure;
mod plain_f64;

use std::time::{Duration, Instant};

use measure::{PEAK_FLAG, Row, fastest};
use ptct::{Algorithm, Budget, Outcome, Status, StopReason, Variant, solve_by_reference};

const BASELINE_ROWS: &[&str] = &[
    "int,2,20,1/10",
    "unit,2,20,1/10",
    "unit,2,50,1",
    "unit,2,30,1/10",
    "small,2,50,1/10",
    "int,3,15,1/10",
];

/// The baseline rows that the reference finishes in half a minute, then inputs that are hard
/// for floats, then a tiny one.
const REFERENCE_ROWS: &[&str] = &[
    "int,2,20,1/10",
    "unit,2,20,1/10",
    "unit,2,50,1",
    "unit,2,15,1e-30",
    "bad,2,101,1",
    "equal:1/3,3,40,1/10",
    "log-uniform:1:1e300,3,9,1/10",
    "unit,2,6,1/10",
];

const SCALING_ROWS: &[&str] = &[
    "unit,2,30,1/2",
    "unit,2,30,1/10",
    "unit,2,30,1/50",
    "int,3,13,1/10",
    "int,3,15,1/10",
];

/// Runs that no machine could finish.
const LIMIT_ROWS: &[&str] = &[
    "unit,2,200,1/100",
    "int,3,40,1/10",
    "int,50,60,1/10",
    "unit,2,60,1e-30",
];

const ENUMERATION_ROWS: &[&str] = &[
    "int,2,24",
    "unit,2,24",
    "int,3,15",
    "unit,3,15",
    "equal:1/3,2,24",
    "log-uniform:1:1e300,2,24",
    "uniform:0:1e-30,2,20",
    "unit,3,8",
];

fn main() {
    let args: Vec<String> = std::env::args().skip(1).collect();
    if let [flag, name, limit] = &args[..]
        && flag == PEAK_FLAG
    {
        Row::new(name).print_peak(limit);
    }
    // `cargo test --all-targets` also starts this program, without the flag.
    if !args.iter().any(|arg| arg == "--bench") {
        return;
    }
    let words: Vec<_> = args.iter().filter(|arg| !arg.starts_with('-')).collect();
    let run = |table: &str, names: &[&str], print: fn(&[Row])| {
        let is_chosen = |name: &&&str| {
            let label = format!("{table}:{name}");
            words.is_empty() || words.iter().any(|word| label.contains(*word))
        };
        let rows: Vec<Row> = names
            .iter()
            .filter(is_chosen)
            .map(|name| Row::new(name))
            .collect();
        if !rows.is_empty() {
            println!("\n{table}:\n");
            print(&rows);
        }
    };
    run("baseline", BASELINE_ROWS, against_baseline);
    run("reference", REFERENCE_ROWS, against_reference);
    run("scaling", SCALING_ROWS, scaling);
    run("limits", LIMIT_ROWS, limits);
    run("enumeration", ENUMERATION_ROWS, enumeration);
}

fn against_baseline(rows: &[Row]) {
    header(
        "ε | most states kept | `f64` | engine, 1 thread | 2 threads | speed-up, 1 | speed-up, 2",
    );
    let mut products = [1.0; 2];
    for row in rows {
        let (plain, base) = fastest(|| plain_f64::solve(&row.instance, &row.epsilon));
        let (outcome, one, two) = on_one_and_two_threads(row, Algorithm::Paper);
        // Rounding moves a few of the baseline's states, but it must do the same job.
        assert_eq!(plain.vector.len(), row.instance.jobs());
        assert!((plain.total / outcome.total.to_f64() - 1.0).abs() < 0.01);
        assert!((plain.generated as f64 / generated(&outcome) - 1.0).abs() < 0.05);
        products = [products[0] * base / one, products[1] * base / two];
        let [base_time, one_time, two_time] = [base, one, two].map(duration);
        println!(
            "{} | {} | {base_time} | {one_time} | {two_time} | {:.1}× | {:.1}× |",
            row.cells(),
            most_kept(&outcome),
            base / one,
            base / two
        );
    }
    let [one, two] = products.map(|product| product.powf(1.0 / rows.len() as f64));
    println!("| geometric mean | | | | | | | | {one:.1}× | {two:.1}× |");
}

fn against_reference(rows: &[Row]) {
    header("ε | most states kept | reference | engine, 1 thread | speed-up");
    for row in rows {
        let (instance, budget) = (&row.instance, Budget::default());
        let (expected, slow) =
            fastest(|| solve_by_reference(instance, Variant::Corrected, &row.epsilon, &budget));
        let (outcome, fast) = row.time(Algorithm::Paper, 1);
        assert_eq!(expected.as_ref(), Ok(&outcome));
        println!(
            "{} | {} | {} | {} | {:.0}× |",
            row.cells(),
            most_kept(&outcome),
            duration(slow),
            duration(fast),
            slow / fast
        );
    }
}

fn scaling(rows: &[Row]) {
    header("ε | most states kept | time | per state generated | peak memory | per state kept");
    for row in rows {
        let (outcome, seconds) = row.time(Algorithm::Paper, 2);
        let memory = row
            .peak_bytes(u64::MAX)
            .map_or("n/a | n/a".to_owned(), |bytes| {
                let each = bytes / most_kept(&outcome) as f64;
                format!("{} | {each:.0} B", mebibytes(bytes))
            });
        println!(
            "{} | {} | {} | {:.0} ns | {memory} |",
            row.cells(),
            most_kept(&outcome),
            duration(seconds),
            seconds * 1e9 / generated(&outcome)
        );
    }
}

fn limits(rows: &[Row]) {
    header("ε | returns after a 1 s limit by | peak memory under a 256 MiB limit");
    for row in rows {
        let start = Instant::now();
        let budget = Budget::default().with_time_limit(Duration::from_secs(1));
        let status = row.solve(Algorithm::Paper, &budget).status;
        let late = duration(start.elapsed().as_secs_f64() - 1.0);
        assert_eq!(status, Status::Stopped(StopReason::TimeLimit));
        let peak = row.peak_bytes(256 << 20);
        let peak = peak.map_or("n/a".to_owned(), mebibytes);
        println!("{} | {late} | {peak} |", row.cells());
    }
}

fn enumeration(rows: &[Row]) {
    header("assignments | time, 1 thread | millions a second, 1 thread | 2 threads");
    for row in rows {
        let (_, one, two) = on_one_and_two_threads(row, Algorithm::Enumerate);
        let assignments = row.instance.machines().pow(row.instance.jobs() as u32);
        let time = duration(one);
        let [one, two] = [one, two].map(|seconds| assignments as f64 / seconds / 1e6);
        println!(
            "{} | {assignments} | {time} | {one:.0} | {two:.0} |",
            row.cells()
        );
    }
}

fn on_one_and_two_threads(row: &Row, algorithm: Algorithm) -> (Outcome, f64, f64) {
    let ((outcome, one), (again, two)) = (row.time(algorithm, 1), row.time(algorithm, 2));
    assert_eq!(outcome, again);
    (outcome, one, two)
}

fn header(columns: &str) {
    println!("| family | m | n | {columns} |");
    println!("|---|{}", "--:|".repeat(2 + columns.split('|').count()));
}

/// The largest trimmed layer; Y_n is not trimmed, and not stored.
fn most_kept(outcome: &Outcome) -> usize {
    let trimmed = outcome.layers.iter().rev().skip(1);
    trimmed.map(|layer| layer.kept).max().unwrap_or(1)
}

fn generated(outcome: &Outcome) -> f64 {
    outcome
        .layers
        .iter()
        .map(|layer| layer.generated as f64)
        .sum()
}

fn mebibytes(bytes: f64) -> String {
    format!("{:.0} MiB", bytes / f64::from(1 << 20))
}

fn duration(seconds: f64) -> String {
    match seconds {
        ..1e-3 => format!("{:.0} µs", seconds * 1e6),
        ..0.1 => format!("{:.1} ms", seconds * 1e3),
        ..1.0 => format!("{:.0} ms", seconds * 1e3),
        _ => format!("{seconds:.2} s"),
    }
}
