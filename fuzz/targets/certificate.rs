//! Any certificate is refused or rejected, or else its lower bound is true.

#![no_main]

use ptct::{Algorithm, Budget, Certificate, Instance, InstanceFile, Rational, ReadOptions};

/// An instance in one line, and then its certificate.
fn read(text: &str) -> Option<(Instance, Certificate)> {
    let (instance, certificate) = text.split_once('\n')?;
    let certificate = Certificate::from_json(certificate).ok()?;
    let file = InstanceFile::parse("file", instance.into(), &ReadOptions::default()).ok()?;
    let instance = Instance::new(file.rates, file.machines?, file.t0?).ok()?;
    Some((instance, certificate))
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Some((instance, certificate)) = read(text) else {
        return;
    };
    if certificate.check(&instance).is_ok() && instance.jobs() <= 10 {
        let (exact, budget) = (Rational::zero(), Budget::default());
        let optimum = ptct::solve(&instance, Algorithm::Enumerate, &exact, &budget).unwrap();
        assert!(*certificate.lower_bound() <= optimum.total);
    }
});
