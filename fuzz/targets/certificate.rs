//! No certificate makes the checker panic, and no proof stretches past the optimum.

#![no_main]

use ptct::{Algorithm, Budget, Certificate, Extensions, Instance, Rational, Schedule};
use serde_json::{Value, json};

/// The instance that the certificate names, if it is small enough to enumerate.
fn instance(certificate: &Value) -> Option<Instance> {
    let fraction = |value: &Value| value.as_str()?.parse::<Rational>().ok();
    let list = |key: &str| -> Option<Vec<Rational>> {
        certificate[key].as_array()?.iter().map(fraction).collect()
    };
    let (rates, machines) = (list("rates")?, certificate["machines"].as_u64()?);
    if rates.len() > 8 || machines > 8 {
        return None;
    }
    let mut extensions = Extensions::default();
    extensions.objective = serde_json::from_value(certificate["objective"].clone()).ok();
    extensions.base_times = list("base_times");
    extensions.weights = list("weights");
    extensions.start_times = list("t0");
    let t0 = fraction(&certificate["t0"]).unwrap_or_else(Rational::one);
    Instance::extended(rates, machines as usize, t0, extensions).ok()
}

/// Claims a little more than the optimum, beside a poor schedule that leaves room for it.
fn overstate(certificate: &mut Value, instance: &Instance) {
    let (exact, budget) = (Rational::zero(), Budget::default());
    // Where jobs conflict the optimum is out of reach, but no bound may pass any schedule.
    let algorithm = match instance.conflict() {
        Some(_) => Algorithm::GreedyAscending,
        None => Algorithm::Enumerate,
    };
    let best = ptct::solve(instance, algorithm, &exact, &budget).unwrap();
    let one_machine = |first: usize| {
        let mut machines = vec![Vec::new(); instance.machines()];
        machines[0].extend(first..first + instance.jobs());
        machines
    };
    let poor = Schedule::new(instance, one_machine(0)).unwrap();
    certificate["schedule"] = json!(one_machine(1));
    certificate["total"] = json!(poor.total(instance));
    if let Some(value) = certificate.get_mut("value") {
        *value = json!(poor.value(instance));
    }
    certificate["epsilon"] = Value::Null;
    certificate["lower_bound"] = json!(&best.value + "1e-60".parse::<Rational>().unwrap());
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (Ok(certificate), Ok(mut keys)) = (Certificate::from_json(text), text.parse::<Value>())
    else {
        return;
    };
    let Some(instance) = instance(&keys) else {
        return;
    };
    let _ = certificate.check(&instance);
    overstate(&mut keys, &instance);
    if let Ok(overstated) = Certificate::from_json(&keys.to_string()) {
        assert!(overstated.check(&instance).is_err());
    }
});
