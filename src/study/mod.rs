//! Reads a plan and makes its runs. See docs/studies.md.

mod plan;
mod reference;
mod runner;
mod session;

pub(crate) use plan::{Plan, Shard};
pub(crate) use runner::StudyError;
pub(crate) use session::Study;
