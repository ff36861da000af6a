//! Studies: instance families, plans, the runner, and the CSV records that `reproduce` shares.

pub(crate) mod cell;
mod error;
mod family;
mod folder;
mod manifest;
mod plan;
pub(crate) mod record;
mod reference;
mod runner;
mod saved;
mod staircase;
mod writer;

pub(crate) use error::StudyError;
pub(crate) use family::Dice;
pub use family::{Family, FamilyError};
pub(crate) use folder::{Folder, merge};
pub(crate) use manifest::Manifest;
pub(crate) use plan::{Plan, Shard};
pub(crate) use runner::run;
pub(crate) use staircase::staircase;
pub(crate) use writer::RecordWriter;
