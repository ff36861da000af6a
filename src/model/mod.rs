//! The problem itself: exact numbers, instances and schedules. Imports nothing else of the crate.

mod decimal;
mod instance;
mod parse;
mod rational;
mod schedule;

pub use instance::{Instance, InstanceError};
pub use parse::NumberError;
pub use rational::Rational;
pub use schedule::{Schedule, ScheduleError};
