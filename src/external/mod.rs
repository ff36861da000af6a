//! A user's own algorithm, be it a program or a Python function. See docs/external.md.

mod contender;
mod method;
#[cfg(unix)]
mod process;
mod program;
#[cfg(unix)]
mod reaper;

pub(crate) use contender::{Contender, External};
#[cfg(feature = "python")]
pub(crate) use method::Method;
pub(crate) use method::NoSchedule;
pub(crate) use program::{Program, end_all_programs};
