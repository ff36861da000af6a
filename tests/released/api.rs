//! A program written against the library of 0.1.0. It is never adapted to a later release.

use std::error::Error;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use ptct::{
    Algorithm, Budget, Certificate, CertificateError, DecimalMark, Family, FamilyError, InputError,
    Instance, InstanceError, InstanceFile, LayerSizes, NumberError, Outcome, Progress, RateColumn,
    Rational, ReadOptions, Rejection, Schedule, ScheduleError, SolveError, Status, StopReason,
    Variant,
};

use crate::Frozen;

type Tested = Result<(), Box<dyn Error>>;

fn three_jobs() -> Result<Instance, InstanceError> {
    Instance::new(vec![3.into(), 3.into(), 5.into()], 2, Rational::one())
}

#[test]
fn solving() -> Tested {
    let (instance, epsilon) = (three_jobs()?, Rational::new(1, 10));
    let budget = Budget::default()
        .with_time_limit(Duration::from_secs(600))
        .with_memory_limit(1 << 30)
        .with_progress(|Progress { done, total, .. }| assert!(done <= total));
    for (algorithm, total) in [
        (Algorithm::Certified, 26),
        (Algorithm::Paper, 26),
        (Algorithm::AsPrinted, 32),
        (Algorithm::Enumerate, 26),
        (Algorithm::RoundRobin, 32),
        (Algorithm::GreedyAscending, 32),
        (Algorithm::GreedyDescending, 26),
    ] {
        let outcome: Outcome = ptct::solve(&instance, algorithm, &epsilon, &budget)?;
        assert_eq!(outcome.total, total.into());
        assert_eq!(outcome.schedule.total(&instance), outcome.total);
    }
    let literal = ptct::solve_by_reference(&instance, Variant::Corrected, &epsilon, &budget)?;
    let LayerSizes { generated, .. } = literal.layers[0];
    assert_eq!((generated, literal.status.name()), (2, "within-epsilon"));

    let stopped = budget.with_stop_flag(Arc::new(AtomicBool::new(true)));
    let outcome = ptct::solve(&instance, Algorithm::Paper, &epsilon, &stopped)?;
    assert_eq!(outcome.status, Status::Stopped(StopReason::Interrupted));
    let refused = ptct::solve(&instance, Algorithm::Paper, &Rational::zero(), &stopped);
    assert_eq!(refused, Err(SolveError::ZeroEpsilon));
    Ok(())
}

#[test]
fn certifying() -> Tested {
    let instance = three_jobs()?;
    let (outcome, certificate): (Outcome, Result<Certificate, CertificateError>) =
        ptct::solve_with_certificate(&instance, &Rational::zero(), &Budget::default())?;
    let certificate = Certificate::from_json(&certificate?.to_json()?)?;
    certificate.check(&instance)?;
    assert_eq!(certificate.total(), &outcome.total);
    assert_eq!(
        Some(certificate.lower_bound()),
        outcome.lower_bound.as_ref()
    );
    let other = Family::INT.instance(3, 2, 1, &Rational::one())?;
    let rejected: Result<(), Rejection> = certificate.check(&other);
    assert!(rejected.is_err());
    Ok(())
}

#[test]
fn reading() -> Tested {
    // Users could build the options field by field, and match these enums without a wildcard.
    let options = ReadOptions {
        rate_column: RateColumn::Named("wear".to_owned()),
        decimal_mark: Some(DecimalMark::Comma),
    };
    match (&options.rate_column, options.decimal_mark) {
        (RateColumn::Named(_), Some(DecimalMark::Comma)) => {}
        (RateColumn::Detect | RateColumn::At(_) | RateColumn::All, _)
        | (_, None | Some(DecimalMark::Point)) => unreachable!(),
    }
    let file = InstanceFile::parse("jobs.csv", "job;wear\na;0,25\n".into(), &options)?;
    assert_eq!(file.rates, [Rational::new(1, 4)]);
    assert_eq!((file.machines, file.t0, file.epsilon), (None, None, None));
    let error: InputError = InstanceFile::parse("x", "job;wear\na;?".into(), &options).unwrap_err();
    assert_eq!(error.line(), Some(2));

    let named = InstanceFile::read(&Frozen::new().path("named.json"), &ReadOptions::default())?;
    assert_eq!(named.names.map(|names| names.len()), Some(5));
    assert!(named.notes.is_empty());
    Ok(())
}

#[test]
fn modelling() -> Tested {
    let instance = three_jobs()?;
    assert_eq!((instance.jobs(), instance.machines()), (3, 2));
    assert_eq!(instance.t0() + &instance.rates()[2], 6.into());
    let schedule = Schedule::new(&instance, vec![vec![0, 1], vec![2]])?;
    assert_eq!(schedule.machines(), [vec![0, 1], vec![2]]);
    let incomplete: Result<_, ScheduleError> = Schedule::new(&instance, vec![vec![0], vec![2]]);
    assert!(incomplete.is_err());

    let third: Result<Rational, NumberError> = "1/3".parse();
    assert_eq!(third?.pow(2).to_decimal(3), "0.111");
    assert_eq!("none".parse::<Family>(), Err(FamilyError::Unknown));
    const {
        assert!(ptct::MAX_JOBS >= 1_000_000 && ptct::MAX_MACHINES >= 100_000);
        assert!(ptct::MAX_DIGITS >= 100_000 && ptct::MAX_TOTAL_DIGITS >= 25_000_000);
    }
    Ok(())
}
