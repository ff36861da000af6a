//! No certificate makes the checker panic, and no proof stretches past the optimum.

#![no_main]

use ptct::{Algorithm, Budget, Certificate, Instance, Rational, Schedule};
use serde_json::{Value, json};

/// The instance that the certificate names, if it is small enough to enumerate.
fn instance(certificate: &Value) -> Option<Instance> {
    let fraction = |value: &Value| value.as_str()?.parse().ok();
    let rates = certificate["rates"].as_array()?.iter().map(fraction);
    let rates: Vec<Rational> = rates.collect::<Option<_>>()?;
    let machines = certificate["machines"].as_u64()?;
    if rates.len() > 8 || machines > 8 {
        return None;
    }
    Instance::new(rates, machines as usize, fraction(&certificate["t0"])?).ok()
}

/// Claims a little more than the optimum, beside a poor schedule that leaves room for it.
fn overstate(certificate: &mut Value, instance: &Instance) {
    let (exact, budget) = (Rational::zero(), Budget::default());
    let optimum = ptct::solve(instance, Algorithm::Enumerate, &exact, &budget).unwrap();
    let one_machine = |first: usize| {
        let mut machines = vec![Vec::new(); instance.machines()];
        machines[0].extend(first..first + instance.jobs());
        machines
    };
    let poor = Schedule::new(instance, one_machine(0)).unwrap();
    certificate["schedule"] = json!(one_machine(1));
    certificate["total"] = json!(poor.total(instance));
    certificate["epsilon"] = Value::Null;
    certificate["lower_bound"] = json!(&optimum.total + "1e-60".parse::<Rational>().unwrap());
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
