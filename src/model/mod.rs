//! The problem itself: exact numbers, instances and schedules. Imports nothing else of the crate.

mod decimal;
mod delta;
mod factor;
mod file;
mod gcd;
mod instance;
mod integer;
mod limits;
mod operators;
mod parse;
mod rational;
mod schedule;

pub(crate) use delta::{default_epsilon, delta};
pub(crate) use factor::Factor;
pub use instance::{Instance, InstanceError};
pub use limits::{MAX_DIGITS, MAX_JOBS, MAX_MACHINES, MAX_TOTAL_DIGITS};
pub(crate) use parse::Literal;
pub use parse::NumberError;
pub use rational::Rational;
pub use schedule::{Schedule, ScheduleError};
