//! Instances with no header to go by: a list of numbers, or a table with one column of them.

use super::delimiter::{self, content, is_numbers};
use super::headed::{self, convention};
use super::header::{self, Header};
use super::jobs::{Columns, Jobs};
use super::rows::{self, Cursor, Row, SPACE, WHOLE_LINE};
use super::spelling::{Convention, is_number};
use super::{InputError, InstanceFile, RateColumn, ReadOptions, Source, excerpt};
use crate::model::MAX_JOBS;

/// The lines that hold the jobs, and how they are split.
#[derive(Clone, Copy)]
struct Body<'a> {
    source: &'a Source,
    start: Cursor<'a>,
    delimiter: u8,
    options: &'a ReadOptions,
    percent: bool,
}

/// Reads what is below a lone `heading`, or the whole text.
pub(super) fn read(
    source: &Source,
    heading: Option<&Header<'_>>,
    options: &ReadOptions,
    jobs: &mut Jobs,
) -> Result<(), InputError> {
    let (top, declared) = Cursor::start(&source.text);
    let start = heading.map_or_else(|| skip_title(source, top, jobs), |heading| heading.body);
    let delimiter = match declared {
        Some(delimiter) => delimiter,
        None => delimiter::find(source, start, heading.is_some(), options)?,
    };
    let percent = heading.is_some_and(|heading| header::is_percent(heading.row.cell(0)));
    let body = Body {
        source,
        start,
        delimiter,
        options,
        percent,
    };
    let first_rows: Result<Vec<_>, _> = body.rows().take(2).collect();
    match (&options.rate_column, &first_rows?[..]) {
        (_, []) => Ok(()),
        (&RateColumn::At(column), [first, ..]) => body.read_column(first, column, jobs),
        (RateColumn::All, _) => body.read_list(jobs),
        (_, [only]) if only.width() == 1 || !is_heading(only.cell(0)) => body.read_list(jobs),
        (_, [first, ..]) => body.read_column(first, body.only_numbers(first, heading)?, jobs),
    }
}

/// Reads the value of a flag, where a comma is never part of a number.
pub(super) fn read_argument(
    source: &Source,
    options: &ReadOptions,
) -> Result<InstanceFile, InputError> {
    let mut jobs = Jobs::default();
    let start = Cursor {
        rest: source.text.trim().trim_matches(['[', ']']),
        line: 1,
    };
    let delimiter = if start.rest.contains(',') {
        b','
    } else {
        SPACE
    };
    Body {
        source,
        start,
        delimiter,
        options,
        percent: false,
    }
    .read_list(&mut jobs)?;
    jobs.finish(source)
}

/// Passes a first line of several words. One word may be a mistyped rate or an unknown heading.
fn skip_title<'a>(source: &Source, top: Cursor<'a>, jobs: &mut Jobs) -> Cursor<'a> {
    let mut lines = content(top);
    let (Some(first), Some(second)) = (lines.next(), lines.next()) else {
        return top;
    };
    let title = first.text().trim_end_matches([',', ';', '\t', ' ']);
    let is_word = |word: &&str| word.starts_with(char::is_alphabetic);
    let is_title =
        title.split(' ').filter(is_word).nth(1).is_some() && !title.contains([',', ';', '\t']);
    // Were the next line to start with a name, this one might be a job as well.
    if !is_title
        || second.text().trim_start().starts_with(char::is_alphabetic)
            && title.ends_with(char::is_numeric)
    {
        return top;
    }
    jobs.note(source.error(
        Some(first.line),
        format!("skipped the title {}", excerpt(title)),
    ));
    first.next_line()
}

impl<'a> Body<'a> {
    fn rows(self) -> impl Iterator<Item = Result<Row<'a>, InputError>> {
        // `#1,0.5` may be a job, but `# 2 machines` is a comment.
        let may_be_job = move |row: &Row<'_>| {
            let has_rate = row.width() == 2 && is_number(row.cell(1));
            has_rate
                && !row.cell(0).contains(' ')
                && row.cell(0).len() > 1
                && self.delimiter != SPACE
        };
        rows::rows(self.source, self.start, self.delimiter, may_be_job)
    }

    /// Takes every cell for a rate.
    fn read_list(self, jobs: &mut Jobs) -> Result<(), InputError> {
        let rows = || rows::rows(self.source, self.start, self.delimiter, |_| false);
        let cells = rows().map_while(Result::ok).flat_map(|row| row.cells);
        let convention = convention(self.source, cells, self.delimiter, self.options);
        let columns = self.columns(0, None, convention);
        let single_cells = rows().flat_map(|row| {
            let (cells, error) = match row {
                Ok(row) => (Some(row.into_single_cells()), None),
                Err(error) => (None, Some(Err(error))),
            };
            cells.into_iter().flatten().map(Ok).chain(error)
        });
        columns.read(self.source, single_cells, jobs)
    }

    /// The one column in which the first row has a number, provided no row has one elsewhere.
    fn only_numbers(
        self,
        first: &Row<'_>,
        heading: Option<&Header<'_>>,
    ) -> Result<usize, InputError> {
        let Some(column) = first.cells.iter().position(|cell| is_number(cell)) else {
            if heading.is_some() || !is_heading(first.cell(first.width().max(1) - 1)) {
                return Ok(first.width().max(1) - 1);
            }
            let headings: Vec<_> = first
                .cells
                .iter()
                .take(8)
                .map(|cell| excerpt(cell))
                .collect();
            let cause = format!(
                "found neither a number nor a heading such as `rate` or `alpha`, but {}; \
                 name the column of rates with --rate-column",
                headings.join(", ")
            );
            return Err(self.source.error(Some(first.line), cause));
        };
        if self.delimiter == WHOLE_LINE {
            return Ok(column);
        }
        for row in self.rows().take(MAX_JOBS) {
            let row = row?;
            if (0..row.cells.len()).any(|other| other != column && is_numbers(row.cell(other))) {
                let cause = "there are numbers in several columns and no header; give \
                             --rate-column N for a table, or --list if every number is a rate";
                return Err(self.source.error(Some(row.line), cause));
            }
        }
        Ok(column)
    }

    fn read_column(self, first: &Row<'a>, rate: usize, jobs: &mut Jobs) -> Result<(), InputError> {
        let is_chosen = matches!(self.options.rate_column, RateColumn::At(_));
        if is_chosen && is_heading(first.cell(rate)) {
            let mut candidates = header::candidates(self.source);
            let is_first = |header: &Header<'_>| {
                header.row.line == first.line && header.row.cells == first.cells
            };
            if let Some(header) = candidates.find(is_first) {
                let note = format!(
                    "the rates are taken from under {}",
                    excerpt(first.cell(rate))
                );
                jobs.note(self.source.error(Some(first.line), note));
                return headed::read_rows(self.source, header, rate, self.options, jobs);
            }
        }
        let cells = self
            .rows()
            .map_while(Result::ok)
            .map(|row| row.cell(rate).to_owned());
        let convention = convention(self.source, cells, self.delimiter, self.options);
        let name =
            (0..first.width()).find(|&column| column != rate && !first.cell(column).is_empty());
        let rows = self.rows().map(|row| {
            let row = row?;
            if row.width() > first.cells.len()
                || (self.delimiter == SPACE && row.width() < first.width())
            {
                let (found, expected) = (row.width(), first.cells.len());
                let cause = format!("the row has {found} cells and the first row {expected}");
                return Err(self.source.error(Some(row.line), cause));
            }
            Ok(row)
        });
        self.columns(rate, name, convention)
            .read(self.source, rows, jobs)
    }

    fn columns(self, rate: usize, name: Option<usize>, convention: Convention) -> Columns {
        Columns {
            rate,
            name,
            convention,
            percent: self.percent,
        }
    }
}

/// Whether a cell is a word, and not a broken or missing number.
fn is_heading(cell: &str) -> bool {
    let is_missing = ["nan", "inf", "infinity", "na", "null", "none"]
        .iter()
        .any(|word| header::same(cell, word));
    cell.starts_with(char::is_alphabetic) && !is_missing
}
