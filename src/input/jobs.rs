//! Collecting jobs. Every check comes before any arithmetic, so an oversized file is refused at once.

use super::rows::Row;
use super::spelling::Convention;
use super::{InputError, InstanceFile, Source, excerpt, header};
use crate::model::{Instance, InstanceError, Literal, MAX_DIGITS, MAX_TOTAL_DIGITS};

/// Labels of a row that sums up the others.
const SUMMARY_LABELS: [&str; 6] = ["total", "totals", "grand total", "sum", "average", "mean"];

/// The jobs read so far.
#[derive(Default)]
pub(super) struct Jobs {
    /// The checked rates in the parser's spelling, each ended by a NUL, which no source holds.
    rates: String,
    count: usize,
    digits: usize,
    names: Vec<String>,
    notes: Vec<String>,
}

impl Jobs {
    /// Adds a job with the rate in `cell`, or says what is wrong with it.
    pub(super) fn push(&mut self, cell: &str, convention: Convention) -> Result<(), String> {
        if cell.is_empty() {
            return Err("the rate is empty".to_owned());
        }
        let text = convention
            .respell(cell)
            .map_err(|cause| format!("rate {cause}"))?;
        let refuse =
            |cause: &dyn ToString| format!("rate {}: {}", excerpt(cell), cause.to_string());
        let literal = Literal::scan(&text, MAX_DIGITS).map_err(|error| refuse(&error))?;
        if literal.is_negative() {
            return Err(refuse(&"a rate must not be negative"));
        }
        self.count += 1;
        self.digits += literal.digits();
        Instance::check_jobs(self.count).map_err(|error| error.to_string())?;
        if self.digits > MAX_TOTAL_DIGITS {
            return Err(InstanceError::TotalTooLong.to_string());
        }
        self.rates.extend([&text, "\0"]);
        Ok(())
    }

    /// Names the next job that has no name yet; an empty name stands for its position.
    pub(super) fn name(&mut self, name: &str) {
        self.names.push(match name {
            "" => (self.names.len() + 1).to_string(),
            name => name.to_owned(),
        });
    }

    pub(super) fn note(&mut self, note: InputError) {
        self.notes.push(note.to_string());
    }

    pub(super) fn finish(self, source: &Source) -> Result<InstanceFile, InputError> {
        Instance::check_jobs(self.count).map_err(|error| source.error(None, error))?;
        let rates = self.rates.split_terminator('\0').map(str::parse);
        let rates = rates.collect::<Result<_, _>>();
        Ok(InstanceFile {
            rates: rates.map_err(|error| source.error(None, error))?,
            names: Some(self.names).filter(|names| !names.is_empty()),
            notes: self.notes,
            ..InstanceFile::default()
        })
    }
}

/// Where the jobs of a table are, and how its numbers are spelled.
pub(super) struct Columns {
    pub(super) rate: usize,
    pub(super) name: Option<usize>,
    pub(super) convention: Convention,
    /// Whether a rate without a `%` sign is a percentage all the same.
    pub(super) percent: bool,
}

impl Columns {
    /// Adds one job for each row.
    pub(super) fn read<'a>(
        &self,
        source: &Source,
        rows: impl Iterator<Item = Result<Row<'a>, InputError>>,
        jobs: &mut Jobs,
    ) -> Result<(), InputError> {
        let mut last: Option<Row<'a>> = None;
        let mut thousands_noted = false;
        for row in rows {
            let row = row?;
            if let Some(last) = last.filter(|last| last.commented != row.commented) {
                let cause = "this may be a comment or a job; delete it, or quote its first cell";
                let line = if row.commented { row.line } else { last.line };
                return Err(source.error(Some(line), cause));
            }
            let cell = row.cell(self.rate);
            let pushed = if self.percent && !cell.is_empty() && !cell.ends_with('%') {
                jobs.push(&format!("{cell}%"), self.convention)
            } else {
                jobs.push(cell, self.convention)
            };
            pushed.map_err(|cause| source.error(Some(row.line), cause))?;
            if !thousands_noted && self.convention.assumes_thousands(cell) {
                let note = format!("the mark in {} is taken to group thousands", excerpt(cell));
                jobs.note(source.error(Some(row.line), note));
                thousands_noted = true;
            }
            if let Some(column) = self.name {
                jobs.name(row.cell(column));
            }
            last = Some(row);
        }
        match last {
            Some(row) if jobs.count > 1 => self.refuse_summary(source, &row),
            _ => Ok(()),
        }
    }

    fn refuse_summary(&self, source: &Source, last: &Row<'_>) -> Result<(), InputError> {
        let is_summary = |cell: &&str| SUMMARY_LABELS.iter().any(|label| header::same(cell, label));
        let labels = [last.cell(0), last.cell(self.name.unwrap_or(0))];
        labels.into_iter().find(is_summary).map_or(Ok(()), |label| {
            let cause = "looks like a summary and not a job; delete the row, or rename the job";
            Err(source.error(Some(last.line), format!("{} {cause}", excerpt(label))))
        })
    }
}
