//! A schedule in its file's own words.

use std::collections::HashMap;

use super::stated::Stated;
use crate::input::error::InputError;
use crate::input::source::Source;
use crate::model::{InstanceError, MAX_JOBS, MAX_MACHINES, Rational};

#[derive(Default)]
pub(super) struct Listing {
    pub(super) machines: Vec<Machine>,
    pub(super) order: Order,
    /// Whether the jobs are JSON numbers, which are positions sooner than names.
    pub(super) by_number: bool,
    pub(super) stated: Stated,
    /// Where each machine's label is in `machines`.
    places: HashMap<String, usize>,
    mentions: usize,
}

/// What tells the order of a machine's jobs.
#[derive(Default, Clone, Copy, PartialEq, Eq)]
pub(super) enum Order {
    #[default]
    AsListed,
    /// A rank, which no two jobs of a machine share.
    Positions,
    /// A rank, which a job that takes no time shares with the next.
    Starts,
    /// A rank, which a job that takes no time shares with the one before.
    Finishes,
    /// Nothing: the file only assigns jobs to machines.
    Unstated,
}

pub(super) struct Machine {
    pub(super) label: String,
    pub(super) line: usize,
    pub(super) jobs: Vec<Mention>,
}

/// One place where the file names a job.
pub(super) struct Mention {
    pub(super) label: String,
    pub(super) line: usize,
    pub(super) rank: Option<Box<Rational>>,
}

impl Listing {
    pub(super) fn in_order(order: Order) -> Self {
        Self {
            order,
            ..Self::default()
        }
    }

    pub(super) fn with_stated(self, stated: Stated) -> Self {
        Self { stated, ..self }
    }

    /// Starts a list of its own, even if an earlier one has this label.
    pub(super) fn start_machine(
        &mut self,
        source: &Source,
        label: impl ToString,
        line: usize,
    ) -> Result<usize, InputError> {
        if self.machines.len() == MAX_MACHINES {
            return Err(source.error(Some(line), InstanceError::TooManyMachines));
        }
        self.machines.push(Machine {
            label: machine_label(&label.to_string()),
            line,
            jobs: Vec::new(),
        });
        Ok(self.machines.len() - 1)
    }

    /// The list with this label, which is started if there is none.
    pub(super) fn machine(
        &mut self,
        source: &Source,
        label: &str,
        line: usize,
    ) -> Result<usize, InputError> {
        let label = machine_label(label);
        if let Some(&place) = self.places.get(&label) {
            return Ok(place);
        }
        let place = self.start_machine(source, &label, line)?;
        self.places.insert(label, place);
        Ok(place)
    }

    pub(super) fn add(
        &mut self,
        source: &Source,
        machine: usize,
        job: Mention,
    ) -> Result<(), InputError> {
        self.mentions += 1;
        if self.mentions > MAX_JOBS {
            return Err(source.error(Some(job.line), InstanceError::TooManyJobs));
        }
        self.machines[machine].jobs.push(job);
        Ok(())
    }
}

impl Mention {
    pub(super) fn new(label: impl Into<String>, line: usize) -> Self {
        Self {
            label: label.into(),
            line,
            rank: None,
        }
    }
}

/// The number in `7`, in the `7.0` of a data frame, or after one of the `prefixes`, in any case.
pub(super) fn number_in(label: &str, prefixes: &[&str]) -> Option<usize> {
    let start = label.find(|c: char| c.is_ascii_digit())?;
    let prefix = label[..start].trim_end_matches([' ', '_', '#']);
    let is_known = |known: &&str| known.eq_ignore_ascii_case(prefix);
    let (whole, fraction) = label[start..]
        .split_once('.')
        .unwrap_or((&label[start..], ""));
    let fits = (prefix.is_empty() || prefixes.iter().any(is_known))
        && fraction.bytes().all(|digit| digit == b'0');
    whole.parse().ok().filter(|_| fits)
}

/// `M1`, `machine 1` and `1.0` are one machine.
fn machine_label(label: &str) -> String {
    number_in(label, &["m", "machine"]).map_or_else(|| label.to_owned(), |n| n.to_string())
}
