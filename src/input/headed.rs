//! Instances in a table whose header names the rate column.

use super::header::{self, Header, Match, RateHeader};
use super::jobs::{Columns, Jobs};
use super::rows::{Cursor, Row, WHOLE_LINE};
use super::spelling::{Convention, DecimalMark, is_number};
use super::table::Table;
use super::{InputError, InstanceFile, RateColumn, ReadOptions, Source, bare, excerpt};
use crate::model::MAX_JOBS;

/// Headings of columns that a user may expect to have an effect, and the flags that do.
const SETTINGS: [(&str, &str); 3] = [("machines", "-m"), ("t0", "--t0"), ("epsilon", "--epsilon")];

/// Reads a table, or hands the text to [`bare`] if it has no header of several columns.
pub(super) fn read(source: &Source, options: &ReadOptions) -> Result<InstanceFile, InputError> {
    let mut jobs = Jobs::default();
    match (
        header::find(source, &options.rate_column),
        &options.rate_column,
    ) {
        (None, RateColumn::Named(name)) => {
            let cause = format!("there is no column named {}", excerpt(name));
            return Err(source.error(None, cause));
        }
        (None, _) => bare::read(source, None, options, &mut jobs)?,
        (Some(found), _) => {
            let column = choose_column(source, &found, options, &mut jobs)?;
            skip_preamble(source, &found.header, column, &mut jobs)?;
            if found.header.delimiter == WHOLE_LINE {
                bare::read(source, Some(&found.header), options, &mut jobs)?;
            } else {
                read_rows(source, found.header, column, options, &mut jobs)?;
            }
        }
    }
    jobs.finish(source)
}

fn choose_column(
    source: &Source,
    found: &RateHeader<'_>,
    options: &ReadOptions,
    jobs: &mut Jobs,
) -> Result<usize, InputError> {
    let row = &found.header.row;
    let at_header = |text: String| source.error(Some(row.line), text);
    let column = match (&options.rate_column, &found.columns[..]) {
        (RateColumn::All, _) if found.header.delimiter != WHOLE_LINE => {
            return Err(at_header(
                "this is the header of a table; leave out --list".to_owned(),
            ));
        }
        (&RateColumn::At(column), _) => column,
        (_, &[first, second, ..]) => {
            let [first, second] =
                [first, second].map(|at| format!("{} ({})", at + 1, excerpt(row.cell(at))));
            return Err(at_header(format!(
                "columns {first} and {second} may both hold the rates; choose one with --rate-column"
            )));
        }
        (_, columns) => columns[0],
    };
    let heading = excerpt(row.cell(column));
    if header::is_percent(row.cell(column)) {
        jobs.note(at_header(format!(
            "the rates under {heading} are read as percentages"
        )));
    } else if found.quality == Match::Loose && options.rate_column == RateColumn::Detect {
        jobs.note(at_header(format!(
            "the rates are taken from under {heading}"
        )));
    }
    Ok(column)
}

/// Notes the lines above the header, and refuses any that may be a job.
fn skip_preamble(
    source: &Source,
    header: &Header<'_>,
    column: usize,
    jobs: &mut Jobs,
) -> Result<(), InputError> {
    let lines = Cursor::start(&source.text).0.lines();
    let above = lines.take_while(|line| line.line < header.row.line);
    for line in above.filter(|line| !line.is_comment()) {
        let is_job = |(row, _): (Row<'_>, _)| {
            is_number(row.cell(column)) && row.width() >= header.row.width()
        };
        let text = excerpt(line.text());
        if line.split(header.delimiter).is_ok_and(is_job) {
            let cause = "looks like a job but is above the header; move it, or start it with #";
            return Err(source.error(Some(line.line), format!("{text} {cause}")));
        }
        jobs.note(source.error(Some(line.line), format!("skipped {text} above the header")));
    }
    Ok(())
}

pub(super) fn read_rows<'a>(
    source: &'a Source,
    header: Header<'a>,
    rate: usize,
    options: &ReadOptions,
    jobs: &mut Jobs,
) -> Result<(), InputError> {
    let at_header = |text: String| source.error(Some(header.row.line), text);
    if rate >= header.row.width() {
        return Err(at_header(format!("the header has no column {}", rate + 1)));
    }
    let table = Table::new(source, header.clone());
    for (heading, flag) in SETTINGS {
        if table.column(heading).is_some_and(|column| column != rate) {
            jobs.note(at_header(format!(
                "the column `{heading}` is ignored; {flag} sets it"
            )));
        }
    }
    let rows = || table.rows_keeping(move |row| is_number(row.cell(rate)));
    let cells = rows()
        .map_while(Result::ok)
        .map(|row| row.cell(rate).to_owned());
    let columns = Columns {
        rate,
        name: header::name_column(&header.row).filter(|&name| name != rate),
        convention: convention(source, cells, header.delimiter, options),
        percent: header::is_percent(header.row.cell(rate)),
    };
    columns.read(source, rows(), jobs)
}

/// The decimal mark that the user gave, or else the one that the rates show.
pub(super) fn convention<T: AsRef<str>>(
    source: &Source,
    rates: impl Iterator<Item = T>,
    delimiter: u8,
    options: &ReadOptions,
) -> Convention {
    // Spreadsheets delimit by semicolons where the comma is taken.
    let usual = (delimiter == b';').then_some(DecimalMark::Comma);
    // Where no cell can hold a comma, a pass over the rates would tell nothing.
    let has_commas = source
        .text
        .contains(if delimiter == b',' { '"' } else { ',' });
    let searched = if has_commas || usual.is_some() {
        MAX_JOBS
    } else {
        0
    };
    let shown = || Convention::of(rates.take(searched), usual);
    options.decimal_mark.map_or_else(shown, Convention::Known)
}
