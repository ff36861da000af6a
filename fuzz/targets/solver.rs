//! On any small instance the certified solver keeps its guarantee, and its certificate is accepted.

#![no_main]

use ptct::{Algorithm, Budget, Certificate, Instance, Rational, Status};

const EPSILONS: [&str; 6] = ["0", "1e-30", "1e-12", "1e-6", "0.01", "5"];

/// From 0 to 10^40, down to 10^-40, and next to whole numbers.
fn rate(&[numer, denom, scale]: &[u8; 3]) -> Rational {
    let base = Rational::new(numer, u32::from(denom) + 1);
    let power = Rational::from(10).pow(u32::from(scale / 4 % 41));
    match scale % 4 {
        0 => Rational::from(u32::from(numer % 8)),
        1 => base * power,
        2 => base / power,
        _ => Rational::from(u32::from(numer % 4)) + base / power,
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let [machines, epsilon, rates @ ..] = bytes else {
        return;
    };
    let rates = rates.as_chunks().0.iter().take(9).map(rate).collect();
    let machines = usize::from(machines % 4) + 1;
    let Ok(instance) = Instance::new(rates, machines, Rational::new(2, 3)) else {
        return;
    };
    let epsilon: Rational = EPSILONS[usize::from(epsilon % 6)].parse().unwrap();
    let budget = Budget::default();
    let optimum = ptct::solve(&instance, Algorithm::Enumerate, &epsilon, &budget).unwrap();
    let (outcome, certificate) =
        ptct::solve_with_certificate(&instance, &epsilon, &budget).unwrap();

    let bound = outcome.lower_bound.unwrap();
    assert!(bound <= optimum.total && outcome.total <= bound * (epsilon + Rational::one()));
    assert!(outcome.status != Status::Optimal || outcome.total == optimum.total);
    let text = certificate.unwrap().to_json().unwrap();
    Certificate::from_json(&text)
        .unwrap()
        .check(&instance)
        .unwrap();
});
