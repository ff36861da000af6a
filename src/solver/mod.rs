//! The practical solver: a schedule and a proven lower bound. See docs/solver.md.

mod count;
mod effort;
mod float;
mod general;
mod jobs;
mod level;
mod price;
mod program;
mod random;
mod rounds;
mod run;
mod schedule;
mod search;
mod sizes;
mod standing;
mod trade;
mod transcript;

use std::time::Duration;

use crate::budget::Budget;
use crate::certificate::{Certificate, CertificateError};
use crate::model::{Instance, Rational};
use crate::outcome::{Outcome, SolveError};
use jobs::Jobs;
use run::Solver;

/// What is held for each job throughout: factors, levels, schedules, prices and empty tables.
const BYTES_PER_JOB: u64 = 400;

type Certified = Result<Certificate, CertificateError>;

fn run(
    instance: &Instance,
    epsilon: &Rational,
    budget: &Budget,
    certifying: bool,
) -> Result<(Outcome, Option<Certified>), SolveError> {
    SolveError::refuse_negative(epsilon)?;
    SolveError::refuse_conflict(instance)?;
    let budget = budget.reserving(Duration::ZERO, BYTES_PER_JOB * instance.jobs() as u64);
    if !instance.is_paper_problem() {
        return Ok(general::solve(instance, epsilon, &budget, certifying));
    }
    let jobs = Jobs::new(instance);
    let mut solver = Solver::new(&jobs, epsilon, &budget, certifying);
    let outcome = solver.solve();
    let certificate = certifying.then(|| solver.into_certificate(&outcome));
    Ok((outcome, certificate))
}

pub(crate) fn solve(
    instance: &Instance,
    epsilon: &Rational,
    budget: &Budget,
) -> Result<Outcome, SolveError> {
    run(instance, epsilon, budget, false).map(|(outcome, _)| outcome)
}

/// Runs [`Algorithm::Certified`](crate::Algorithm::Certified) and certifies its outcome, also a stopped one.
///
/// The outcome stands even where the certificate would be past its limits.
///
/// ```
/// use ptct::{Budget, Instance, Rational};
/// let instance = Instance::new([3, 3, 5].map(Rational::from).to_vec(), 2, Rational::one())?;
/// let (outcome, certificate) =
///     ptct::solve_with_certificate(&instance, &Rational::zero(), &Budget::default())?;
/// assert_eq!(outcome.lower_bound, Some(26.into()));
/// certificate?.check(&instance)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn solve_with_certificate(
    instance: &Instance,
    epsilon: &Rational,
    budget: &Budget,
) -> Result<(Outcome, Result<Certificate, CertificateError>), SolveError> {
    let (outcome, certificate) = run(instance, epsilon, budget, true)?;
    Ok((outcome, certificate.expect("one was asked for")))
}
