//! The stress benchmark: ε = 1/100 with a certificate, on rates of many kinds.

use std::time::Duration;

use ptct::{Budget, Certificate, Instance, Rational, Status};

use crate::kinds::{Case, KINDS, OTHER_KINDS, case};
use crate::variants::{VARIANTS, varied};
use crate::{figure, timed};

const CASES_PER_KIND: u64 = 200;
pub const LIMIT: Duration = Duration::from_secs(10);
/// Fewer and shorter, as more of them reach the limit.
const VARIANT_CASES_PER_KIND: u64 = 5;
const VARIANT_LIMIT: Duration = Duration::from_secs(2);
/// Which times of a row are shown, as a heading and a percentile.
type Columns = [(&'static str, usize); 3];
const COLUMNS: Columns = [("median", 50), ("99%", 99), ("longest", 100)];
const VARIANT_COLUMNS: Columns = [("25%", 25), ("median", 50), ("75%", 75)];

/// Runs the cases from `first_seed` on, checks every certificate, and names the slow cases.
pub fn run(first_seed: u64) {
    for kinds in [&KINDS[..], &OTHER_KINDS] {
        print_heading("Kind", COLUMNS);
        let seeds = first_seed..first_seed + CASES_PER_KIND * kinds.len() as u64;
        let all: Vec<_> = seeds
            .map(|seed| measure(case(kinds, seed), seed, LIMIT))
            .collect();
        for (kind, _) in kinds {
            print_row(kind, COLUMNS, all.iter().filter(|(own, _)| own == kind));
        }
        print_row(&format!("**all {}**", all.len()), COLUMNS, all.iter());
        // Linux only.
        let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
        if let Some(peak) = status.lines().find_map(|line| line.strip_prefix("VmHWM:")) {
            println!("\nPeak memory so far, checking included: {}", peak.trim());
        }
    }
}

/// Each variant gets the same rates, of all kinds.
pub fn run_variants(first_seed: u64) {
    let kinds = [&KINDS[..], &OTHER_KINDS].concat();
    let seeds = first_seed..first_seed + VARIANT_CASES_PER_KIND * kinds.len() as u64;
    let mut all = Vec::new();
    print_heading("Variant", VARIANT_COLUMNS);
    for variant in VARIANTS {
        let known = all.len();
        all.extend(seeds.clone().map(|seed| {
            let mut case = case(&kinds, seed);
            case.instance = varied(&case.instance, variant, seed);
            measure(case, seed, VARIANT_LIMIT)
        }));
        print_row(variant.0, VARIANT_COLUMNS, all[known..].iter());
    }
    print_row(
        &format!("**all {}**", all.len()),
        VARIANT_COLUMNS,
        all.iter(),
    );
}

/// The case's kind and its milliseconds.
fn measure(case: Case, seed: u64, limit: Duration) -> (&'static str, f64) {
    let time = proving_time(&case.instance, &Rational::new(1, 100), limit);
    if time > 1e3 {
        let machines = case.instance.machines();
        eprintln!(
            "seed {seed}: {time:.0} ms for m = {machines} and {}",
            case.recipe
        );
    }
    (case.kind, time)
}

/// The milliseconds of [`proved`], which are infinite if it gives no value.
pub fn proving_time(instance: &Instance, epsilon: &Rational, limit: Duration) -> f64 {
    let (value, time) = proved(instance, epsilon, limit);
    value.map_or(f64::INFINITY, |_| time)
}

/// The value, unless the run ends without a guarantee or a proof, and the milliseconds until the
/// certificate's text is ready. Any certificate is checked.
pub fn proved(instance: &Instance, epsilon: &Rational, limit: Duration) -> (Option<Rational>, f64) {
    let ((outcome, text), time) = timed(|| {
        let budget = Budget::default().with_time_limit(limit);
        let (outcome, proof) = ptct::solve_with_certificate(instance, epsilon, &budget).unwrap();
        (outcome, proof.and_then(|proof| proof.to_json()))
    });
    if let Ok(text) = &text {
        Certificate::from_json(text)
            .unwrap()
            .check(instance)
            .unwrap();
    }
    let is_finished = text.is_ok() && !matches!(outcome.status, Status::Stopped(_));
    (is_finished.then_some(outcome.value), time)
}

fn print_heading(first: &str, columns: Columns) {
    let times = columns.map(|(heading, _)| heading).join(" | ");
    println!("\n| {first} | {times} | over 1 s | unfinished |\n|---|--:|--:|--:|--:|--:|");
}

fn print_row<'a>(
    name: &str,
    columns: Columns,
    cases: impl Iterator<Item = &'a (&'static str, f64)>,
) {
    let mut times: Vec<f64> = cases.map(|&(_, time)| time).collect();
    times.sort_by(f64::total_cmp);
    let cells =
        columns.map(|(_, percent)| figure(times[(times.len() * percent).div_ceil(100) - 1]));
    let over = |limit: f64| times.iter().filter(|&&time| time > limit).count();
    println!(
        "| {name} | {} | {} | {} |",
        cells.join(" | "),
        over(1e3),
        over(f64::MAX)
    );
}
