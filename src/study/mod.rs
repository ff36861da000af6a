//! Studies: instance families, plans, the runner, and the CSV records that `reproduce` shares.

mod cell;
mod family;
pub(crate) mod record;
mod writer;

pub use family::{Family, FamilyError};
pub(crate) use writer::RecordWriter;
