//! Reads a plan and makes its runs. See docs/studies.md.

mod plan;
mod reference;
mod runner;

pub(crate) use plan::{Plan, Shard};
pub(crate) use runner::{StudyError, memory_of_one_run, run};
