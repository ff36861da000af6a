//! Scheduling deteriorating jobs on identical machines, in exact arithmetic.
//!
//! A job with rate α that starts at time s takes α·s, so it ends at (1+α)·s. All machines can start
//! at t0 > 0, and the aim is the least sum of completion times. The crate holds the approximation
//! scheme of M. Ji and T. C. E. Cheng, "Parallel-machine scheduling with simple linear
//! deterioration to minimize total completion time", beside other [`Algorithm`]s.
//!
//! ```
//! use std::time::Duration;
//!
//! use ptct::{Algorithm, Budget, Instance, Rational, Status};
//!
//! let rates = vec!["3".parse()?, "0.25".parse()?, "5/7".parse()?];
//! let instance = Instance::new(rates, 2, Rational::one())?;
//! let epsilon = Rational::new(1, 100);
//! let budget = Budget::default().with_time_limit(Duration::from_secs(60));
//!
//! let outcome = ptct::solve(&instance, Algorithm::Paper, &epsilon, &budget)?;
//! assert_eq!(outcome.status, Status::WithinEpsilon);
//! assert_eq!(outcome.total, Rational::new(207, 28));
//! // Jobs are counted from 0: the first runs alone, and the other two share a machine.
//! assert_eq!(outcome.schedule.machines(), [vec![1, 2], vec![0]]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! - [`Rational`], [`Instance`] and [`Schedule`] state the problem. [`Schedule::total`] evaluates
//!   any schedule exactly. [`Extensions`] add other objectives, base times and start times.
//! - [`solve`] runs an algorithm under a [`Budget`] and returns an [`Outcome`].
//! - [`InstanceFile`] reads JSON and CSV, and [`Family`] makes seeded instances.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod algorithm;
mod baseline;
mod budget;
mod certificate;
mod claims;
#[doc(hidden)]
pub mod cli;
mod enumerate;
mod external;
mod family;
#[cfg(fuzzing)]
pub mod fuzzing;
mod grade;
mod input;
mod memory;
mod model;
mod outcome;
mod output;
mod paper;
#[cfg(feature = "python")]
mod python;
mod records;
mod report;
mod solver;
mod study;
mod worst_case;

pub use algorithm::{Algorithm, solve};
pub use budget::{Budget, Progress, StopReason};
pub use certificate::{Certificate, CertificateError, Rejection};
pub use family::{ExtensionRules, Family, FamilyError};
pub use input::{DecimalMark, InputError, InstanceFile, RateColumn, ReadOptions};
pub use model::{Conflict, ExtensionList, Extensions, Objective, UnknownObjective};
pub use model::{Instance, InstanceError, NumberError, Rational, Schedule, ScheduleError};
pub use model::{MAX_DIGITS, MAX_JOBS, MAX_MACHINES, MAX_TOTAL_DIGITS};
pub use outcome::{LayerSizes, Outcome, SolveError, Status};
pub use paper::{Variant, solve_by_reference};
pub use solver::solve_with_certificate;
