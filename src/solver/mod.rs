//! The practical solver: a schedule and a proven lower bound. See docs/solver.md.

mod count;
mod float;
mod jobs;
mod level;
mod price;
mod program;
mod random;
mod rounds;
mod run;
mod schedule;
mod search;
mod standing;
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

fn for_rounds(instance: &Instance, budget: &Budget) -> Budget {
    budget.reserving(Duration::ZERO, BYTES_PER_JOB * instance.jobs() as u64)
}

pub(crate) fn solve(instance: &Instance, epsilon: &Rational, budget: &Budget) -> Outcome {
    Solver::new(
        &Jobs::new(instance),
        epsilon,
        &for_rounds(instance, budget),
        false,
    )
    .solve()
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
    SolveError::refuse_negative(epsilon)?;
    let (jobs, budget) = (Jobs::new(instance), for_rounds(instance, budget));
    let mut solver = Solver::new(&jobs, epsilon, &budget, true);
    let outcome = solver.solve();
    let certificate = solver.into_certificate(&outcome);
    Ok((outcome, certificate))
}
