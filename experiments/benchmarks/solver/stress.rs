//! The stress benchmark: ε = 1/100 with a certificate, on rates of many kinds.

use std::time::Duration;

use ptct::{Budget, Certificate, Rational, Status};

use crate::kinds::{KINDS, OTHER_KINDS, Recipe, case};
use crate::{figure, timed};

const CASES_PER_KIND: u64 = 200;
const LIMIT: Duration = Duration::from_secs(10);

/// Runs the cases from `first_seed` on, checks every certificate, and names the slow cases.
pub fn run(first_seed: u64) {
    for kinds in [&KINDS[..], &OTHER_KINDS] {
        println!(
            "\n| Kind | median | 99% | longest | over 1 s | unfinished |\n|---|--:|--:|--:|--:|--:|"
        );
        let seeds = first_seed..first_seed + CASES_PER_KIND * kinds.len() as u64;
        let all: Vec<_> = seeds.map(|seed| measure(kinds, seed)).collect();
        for (kind, _) in kinds {
            print_row(kind, all.iter().filter(|(own, _)| own == kind));
        }
        print_row(&format!("**all {}**", all.len()), all.iter());
        // Linux only.
        let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
        if let Some(peak) = status.lines().find_map(|line| line.strip_prefix("VmHWM:")) {
            println!("\nPeak memory so far, checking included: {}", peak.trim());
        }
    }
}

/// The case's kind and its milliseconds, which are infinite if it ends without a guarantee or a proof.
fn measure(kinds: &[(&'static str, Recipe)], seed: u64) -> (&'static str, f64) {
    let (case, epsilon) = (case(kinds, seed), Rational::new(1, 100));
    let ((status, text), time) = timed(|| {
        let budget = Budget::default().with_time_limit(LIMIT);
        let (outcome, proof) =
            ptct::solve_with_certificate(&case.instance, &epsilon, &budget).unwrap();
        (outcome.status, proof.and_then(|proof| proof.to_json()))
    });
    if let Ok(text) = &text {
        Certificate::from_json(text)
            .unwrap()
            .check(&case.instance)
            .unwrap();
    }
    let is_finished = text.is_ok() && !matches!(status, Status::Stopped(_));
    if time > 1e3 || !is_finished {
        let machines = case.instance.machines();
        eprintln!(
            "seed {seed}: {time:.0} ms for m = {machines} and {}",
            case.recipe
        );
    }
    (case.kind, if is_finished { time } else { f64::INFINITY })
}

fn print_row<'a>(name: &str, cases: impl Iterator<Item = &'a (&'static str, f64)>) {
    let mut times: Vec<f64> = cases.map(|&(_, time)| time).collect();
    times.sort_by(f64::total_cmp);
    let cells =
        [50, 99, 100].map(|percent| figure(times[(times.len() * percent).div_ceil(100) - 1]));
    let over = |limit: f64| times.iter().filter(|&&time| time > limit).count();
    println!(
        "| {name} | {} | {} | {} |",
        cells.join(" | "),
        over(1e3),
        over(f64::MAX)
    );
}
