//! The problem itself: exact numbers, instances and schedules. Imports nothing else of the crate.

mod decimal;
mod delta;
mod evaluate;
mod extensions;
mod factor;
mod file;
mod gcd;
mod halves;
mod instance;
mod integer;
mod job;
mod limits;
mod objective;
mod operators;
mod order;
mod parse;
mod range;
mod rational;
mod scaled;
mod schedule;

pub(crate) use delta::{default_epsilon, delta};
pub use extensions::{ExtensionList, Extensions};
pub(crate) use factor::Factor;
pub(crate) use file::StartJson;
pub(crate) use halves::by_halves;
pub use instance::{Instance, InstanceError};
pub(crate) use job::Job;
pub use limits::{MAX_DIGITS, MAX_JOBS, MAX_MACHINES, MAX_TOTAL_DIGITS};
pub use objective::{Objective, UnknownObjective};
pub use order::Conflict;
pub(crate) use parse::Literal;
pub use parse::NumberError;
pub use rational::Rational;
pub(crate) use scaled::{Scaled, ScaledJob};
pub use schedule::{Schedule, ScheduleError};
