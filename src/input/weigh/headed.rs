//! Which column of a table with a header holds the rates.

use super::further::{self, Columns};
use super::remarks::Remarks;
use super::{column, parameters, row_names, scale};
use crate::input::candidates::{Candidates, Origin};
use crate::input::choices::RateColumn;
use crate::input::error::{InputError, excerpt};
use crate::input::heading::{self, Match};
use crate::input::rows::{Cursor, Row};
use crate::input::settings::Settings;
use crate::input::shape::{Body, Table};
use crate::input::source::Source;
use crate::input::spelling::is_number;
use crate::input::wording::Wording;

/// Headings of columns that a user may expect to have an effect, with the flag and the key that do.
const SETTINGS: [(&str, &str, &str); 4] = [
    ("objective", "--objective", "the key `objective`"),
    ("machines", "-m", "the plan's `machines`"),
    ("t0", "--t0", "a row `t0` or a JSON file"),
    ("epsilon", "--epsilon", "the plan's `epsilons`"),
];

pub(super) fn candidates<'a>(
    source: &'a Source,
    mut table: Table<'a>,
    above: &[Cursor<'_>],
    settings: &mut Settings,
    remarks: &mut Remarks<'_>,
) -> Result<Candidates<'a>, InputError> {
    if remarks.choices.rate_column == RateColumn::All {
        let list = remarks.choices.wording.set("list", "");
        let cause = format!("this is the header of a table; leave out {list}");
        return Err(remarks.error(table.header().line, cause));
    }
    row_names::make_room(source, &mut table, remarks)?;
    let first = match &table.body {
        Body::Delimited(header) => header.sample(source, 1).pop(),
        Body::Tied(_, rows) => rows.first().cloned(),
    };
    let header = table.header();
    let further = &Columns::find(header, true, remarks)?;
    let rate = rate_column(&table, first.as_ref(), further, remarks)?;
    note_heading(header, rate, table.quality, remarks);
    let guess = || column::first_text(first.as_ref().filter(|_| table.guess_names)?, rate);
    let name = heading::name_column(header)
        .filter(|&name| name != rate)
        .or_else(guess);
    let mut candidates = Candidates::new(Origin::Headed, further::place(Some(header), rate));
    candidates.further = further.lists(Some(header));
    candidates.heading = Some((header.line, header.cell(rate).to_owned()));
    match table.body {
        Body::Tied(header, rows) => {
            note_ignored(&header, rate, remarks);
            further.note_unused(&header, rate, remarks);
            let rows = rows.into_iter().map(Ok);
            column::take(candidates, rows, (rate, name), further, remarks)
        }
        Body::Delimited(header) => {
            skip_above(
                above,
                &header.row,
                header.delimiter,
                rate,
                settings,
                remarks,
            )?;
            note_ignored(&header.row, rate, remarks);
            further.note_unused(&header.row, rate, remarks);
            candidates.delimiter = Some(header.delimiter);
            let rows = header.rows(source, |row| is_number(row.cell(rate)));
            column::take(candidates, rows, (rate, name), further, remarks)
        }
    }
}

fn rate_column(
    table: &Table<'_>,
    first: Option<&Row<'_>>,
    further: &Columns,
    remarks: &Remarks<'_>,
) -> Result<usize, InputError> {
    let header = table.header();
    let mut columns = table.columns.clone();
    if table.quality == Match::Unnamed && columns.len() > 1 {
        columns.retain(|&column| first.is_some_and(|row| is_number(row.cell(column))));
    }
    if remarks.choices.rate_column == RateColumn::Detect {
        columns.retain(|&column| !further.has(column));
    }
    let option = remarks.choices.wording.set("rate-column", "N");
    let cause = match (&remarks.choices.rate_column, &columns[..]) {
        (&RateColumn::At(column), _) if column < header.width() => return Ok(column),
        (RateColumn::At(column), _) => format!("the header has no column {}", column + 1),
        (_, &[only]) => return Ok(only),
        (_, &[first, second, ..]) => {
            let [first, second] =
                [first, second].map(|at| format!("{} ({})", at + 1, excerpt(header.cell(at))));
            format!(
                "columns {first} and {second} may both hold the rates; choose one with {option}"
            )
        }
        (_, []) => return Err(no_rate_heading(header, remarks)),
    };
    Err(remarks.error(header.line, cause))
}

pub(super) fn no_rate_heading(header: &Row<'_>, remarks: &Remarks<'_>) -> InputError {
    if remarks.choices.further_columns().next().is_some() {
        return Columns::no_rates(header.line, remarks);
    }
    let headings = header.cells.iter().take(8).map(|cell| excerpt(cell));
    let cause = format!(
        "found neither a number nor a heading such as `rate` or `alpha`, but {}; \
         name the column of rates with {}",
        headings.collect::<Vec<_>>().join(", "),
        remarks.choices.wording.set("rate-column", "N")
    );
    remarks.error(header.line, cause)
}

/// Says where the rates are taken from, unless the heading or the user has said so.
pub(super) fn note_heading(
    header: &Row<'_>,
    rate: usize,
    quality: Match,
    remarks: &mut Remarks<'_>,
) {
    let is_guess = quality == Match::Loose && remarks.choices.rate_column == RateColumn::Detect;
    let heading = header.cell(rate);
    if quality == Match::Unnamed || (is_guess && !scale::speaks(heading)) {
        remarks.note(
            header.line,
            format!("the rates are taken from under {}", excerpt(heading)),
        );
    }
}

fn note_ignored(header: &Row<'_>, rate: usize, remarks: &mut Remarks<'_>) {
    for (name, flag, key) in SETTINGS {
        let column = header
            .cells
            .iter()
            .position(|cell| heading::same(cell, name));
        if column.is_some_and(|column| column != rate) {
            let setter = if remarks.choices.wording == Wording::Flags {
                flag
            } else {
                key
            };
            remarks.note(
                header.line,
                format!("the column `{name}` is ignored; {setter} sets it"),
            );
        }
    }
}

/// Notes the lines above the header, takes parameters from them, and refuses any that may be a job.
pub(super) fn skip_above(
    above: &[Cursor<'_>],
    header: &Row<'_>,
    delimiter: u8,
    rate: usize,
    settings: &mut Settings,
    remarks: &mut Remarks<'_>,
) -> Result<(), InputError> {
    for line in above.iter().filter(|line| !line.is_comment()) {
        let text = excerpt(line.text());
        let row = line.split(delimiter).ok().map(|(row, _)| row);
        if let Some((setting, value)) = parameters::in_line(line.text()) {
            let set = settings.set(setting, value, line.line);
            set.map_err(|cause| remarks.error(line.line, format!("{text}: {cause}")))?;
            remarks.note(line.line, format!("{text} gives {}", setting.noun()));
        } else if row.is_some_and(|row| is_number(row.cell(rate)) && row.width() >= header.width())
        {
            let cause = "looks like a job but is above the header; move it, or start it with #";
            return Err(remarks.error(line.line, format!("{text} {cause}")));
        } else {
            remarks.note(line.line, format!("skipped {text} above the header"));
        }
    }
    Ok(())
}
