//! On any small instance the certified solver keeps its guarantee, and its certificate is accepted.

#![no_main]

use ptct::{Algorithm, Budget, Certificate, Extensions, Instance, Objective, Rational, Status};

const EPSILONS: [&str; 6] = ["0", "1e-30", "1e-12", "1e-6", "0.01", "5"];

/// From 0 to 10^40, down to 10^-40, and next to whole numbers.
fn number(&[numer, denom, scale]: &[u8; 3]) -> Rational {
    let base = Rational::new(numer, u32::from(denom) + 1);
    let power = Rational::from(10).pow(u32::from(scale / 4 % 41));
    match scale % 4 {
        0 => Rational::from(u32::from(numer % 8)),
        1 => base * power,
        2 => base / power,
        _ => Rational::from(u32::from(numer % 4)) + base / power,
    }
}

/// The bits of `variant` choose the objective, and which lists the instance has.
fn instance(variant: u8, machines: usize, bytes: &[u8]) -> Option<Instance> {
    let mut numbers = bytes.as_chunks().0.iter().map(number);
    let has = |bit: u8| variant >> bit & 1 == 1;
    let objective = [
        Objective::TotalCompletion,
        Objective::WeightedCompletion,
        Objective::Makespan,
        Objective::TotalLoad,
    ][usize::from(variant % 4)];
    let is_weighted = objective == Objective::WeightedCompletion;
    let mut extensions = Extensions::default();
    extensions.objective = Some(objective);
    extensions.start_times = has(2).then(|| numbers.by_ref().take(machines).collect());
    let jobs = 9.min(numbers.len() / (1 + usize::from(has(3)) + usize::from(is_weighted)));
    let mut list = || numbers.by_ref().take(jobs).collect();
    extensions.base_times = has(3).then(&mut list);
    extensions.weights = is_weighted.then(&mut list);
    let instance = Instance::extended(list(), machines, Rational::new(2, 3), extensions).ok()?;
    instance.conflict().is_none().then_some(instance)
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let [machines, epsilon, variant, numbers @ ..] = bytes else {
        return;
    };
    let Some(instance) = instance(*variant, usize::from(machines % 4) + 1, numbers) else {
        return;
    };
    let epsilon: Rational = EPSILONS[usize::from(epsilon % 6)].parse().unwrap();
    let budget = Budget::default();
    let optimum = ptct::solve(&instance, Algorithm::Enumerate, &epsilon, &budget).unwrap();
    let (outcome, certificate) =
        ptct::solve_with_certificate(&instance, &epsilon, &budget).unwrap();

    let bound = outcome.lower_bound.unwrap();
    assert!(bound <= optimum.value && outcome.value <= bound * (epsilon + Rational::one()));
    assert!(outcome.status != Status::Optimal || outcome.value == optimum.value);
    let text = certificate.unwrap().to_json().unwrap();
    Certificate::from_json(&text)
        .unwrap()
        .check(&instance)
        .unwrap();
});
