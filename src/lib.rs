//! Scheduling deteriorating jobs on identical machines, in exact arithmetic.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod algorithm;
mod baseline;
mod budget;
#[doc(hidden)]
pub mod cli;
mod enumerate;
mod input;
mod model;
mod outcome;
mod output;
mod paper;
mod study;

pub use algorithm::{Algorithm, solve};
pub use budget::{Budget, Progress, StopReason};
pub use input::{DecimalMark, InputError, InstanceFile, RateColumn, ReadOptions};
pub use model::{Instance, InstanceError, NumberError, Rational, Schedule, ScheduleError};
pub use model::{MAX_DIGITS, MAX_JOBS, MAX_MACHINES, MAX_TOTAL_DIGITS};
pub use outcome::{LayerSizes, Outcome, SolveError, Status};
pub use paper::{Variant, solve_by_reference};
pub use study::{Family, FamilyError};
