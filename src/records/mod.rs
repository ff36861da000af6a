//! The CSV records of `study` and `reproduce`, and the folders that hold them. See docs/records.md.

mod bounds;
pub(crate) mod cell;
mod error;
mod folder;
mod format;
mod manifest;
mod run;
mod saved;
mod writer;

pub(crate) use error::FolderError;
pub(crate) use folder::{Folder, Tally, merge, unmerge};
pub(crate) use format::{LAYERS, RUNS, Rows, TIMES};
pub(crate) use manifest::Manifest;
pub(crate) use run::{Reference, Run};
pub(crate) use writer::RecordWriter;
