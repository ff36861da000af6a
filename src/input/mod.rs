//! Files as people have them in, exact numbers out. docs/input.md states the rules.
//!
//! `read` takes an instance through three steps. `source` decodes the text. `shape` finds how it is
//! laid out, and decides nothing about jobs. `weigh` chooses among the readings of that shape, and
//! makes every note and warning. `overrides` then lays flags over the file, and checks the whole.

mod candidates;
mod choices;
mod error;
mod file;
mod header;
mod heading;
mod overrides;
mod quantity;
mod read;
mod rows;
mod schedule;
mod settings;
mod shape;
mod source;
mod spelling;
mod table;
mod weigh;
mod wording;

pub(crate) use choices::{Choices, Count, Place, Values, parse_choice, parse_yes_or_no};
pub use choices::{RateColumn, ReadOptions};
pub use error::InputError;
pub(crate) use error::excerpt;
pub use file::InstanceFile;
pub(crate) use file::{Reading, Remark};
pub(crate) use heading::is_word;
pub(crate) use overrides::{Overrides, Start};
pub(crate) use quantity::{parse_memory, parse_seconds};
pub(crate) use read::list_argument;
pub(crate) use schedule::{Agreement, ScheduleFile, ScheduleFileError, StatedTotal};
pub(crate) use settings::{check_epsilon, check_start, machine_count};
pub(crate) use source::Source;
pub use spelling::DecimalMark;
pub(crate) use {rows::Row, table::Table, wording::Wording};
