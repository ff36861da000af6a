//! Known optima of P||Cmax, as outside evidence. Each line has `machines`, `sizes` and `makespan`.

use ptct::{Algorithm, Budget, ExtensionRules, Instance, Rational, Status};

use crate::stress::proved;
use crate::variants::classical;
use crate::{HARD_LIMIT, figure, solve};

#[derive(serde::Deserialize)]
struct Known {
    machines: usize,
    sizes: Vec<u32>,
    makespan: u64,
}

/// The makespan, unless the limit stops the run, and the milliseconds.
type Method = fn(&Known) -> (Option<Rational>, f64);

pub fn run(lines: &str) {
    let read = |line| serde_json::from_str(line).unwrap();
    let all: Vec<Known> = lines.lines().map(read).collect();
    let methods: [(&str, Method); 2] = [("rates", as_rates), ("base times", as_base_times)];
    for (name, method) in methods {
        let (mut proved, mut wrong, mut times) = (0, 0, Vec::new());
        for known in &all {
            let (makespan, time) = method(known);
            proved += usize::from(makespan.is_some());
            wrong += usize::from(makespan.is_some_and(|found| found != known.makespan.into()));
            times.push(time);
        }
        times.sort_by(f64::total_cmp);
        let [middle, worst] = [times[times.len() / 2], times[times.len() - 1]].map(figure);
        println!(
            "as {name}: {proved} of {} makespans proved, {wrong} wrong; median {middle} ms, longest {worst} ms",
            all.len()
        );
    }
}

/// With α = 512^p − 1 and n < 256, a total within twice the optimum has ⌊log₅₁₂ total⌋ = makespan.
fn as_rates(known: &Known) -> (Option<Rational>, f64) {
    let rate = |&size: &u32| Rational::from(512).pow(size) - Rational::one();
    let rates = known.sizes.iter().map(rate).collect();
    let instance = Instance::new(rates, known.machines, Rational::one()).unwrap();
    let budget = Budget::default().with_time_limit(2 * HARD_LIMIT);
    let (outcome, time) = solve(&instance, Algorithm::Certified, "1", &budget);
    let makespan = Rational::from((outcome.total.numer().bits() - 1) / 9);
    let is_proved = !matches!(outcome.status, Status::Stopped(_));
    (is_proved.then_some(makespan), time)
}

fn as_base_times(known: &Known) -> (Option<Rational>, f64) {
    let sizes: Vec<Rational> = known.sizes.iter().map(|&size| size.into()).collect();
    let rules: ExtensionRules = "objective=makespan".parse().unwrap();
    let instance = rules.apply(&classical(&sizes, known.machines), 0).unwrap();
    proved(&instance, &Rational::zero(), 2 * HARD_LIMIT)
}
