//! A header that is too short, because R and pandas give the names of the rows no heading.

use std::collections::HashSet;

use super::remarks::Remarks;
use crate::input::candidates::count_up;
use crate::input::choices::RateColumn;
use crate::input::error::{InputError, excerpt};
use crate::input::header::Header;
use crate::input::heading;
use crate::input::rows::{Row, SAMPLE, SPACE};
use crate::input::shape::{Body, Table};
use crate::input::source::Source;
use crate::input::spelling::{is_digits, is_number};

const READINGS: [(&str, &str, &str); 2] = [
    ("row-names", "yes", "if each row starts with its name"),
    (
        "row-names",
        "no",
        "if the headings are those of the first cells",
    ),
];

/// Moves the headings to the right if the rows start with names.
pub(super) fn make_room<'a>(
    source: &'a Source,
    table: &mut Table<'a>,
    remarks: &mut Remarks<'_>,
) -> Result<(), InputError> {
    let (Body::Delimited(header), Some(&rate)) = (&mut table.body, table.columns.first()) else {
        return Ok(());
    };
    let rows = header.sample(source, SAMPLE);
    let extra = rows.first().map_or(0, |row| {
        row.cells.len().saturating_sub(header.row.cells.len())
    });
    let has_names = match remarks.choices.row_names {
        Some(given) => given,
        None => weigh(header, &rows, rate, extra, remarks)?,
    };
    if has_names && extra > 0 {
        header.row.cells.splice(..0, vec!["".into(); extra]);
        table.columns.iter_mut().for_each(|column| *column += extra);
        table.guess_names = true;
        // The user may have counted the headings, and not the cells.
        if remarks.choices.rate_column == RateColumn::At(rate)
            && remarks.choices.row_names.is_none()
        {
            let (heading, other) = (
                excerpt(header.row.cell(rate + extra)),
                (rate + extra + 1).to_string(),
            );
            let cause = format!("the rows start with names, so {heading} heads column {other}");
            let readings = [
                ("rate-column", &*other, "to read that"),
                ("row-names", "yes", "to keep the column"),
            ];
            remarks.warn(header.row.line, cause, &readings);
        }
    }
    Ok(())
}

/// The `extra` cells may also be remarks at the end, or come from unquoted decimal commas.
fn weigh(
    header: &Header<'_>,
    rows: &[Row<'_>],
    rate: usize,
    extra: usize,
    remarks: &mut Remarks<'_>,
) -> Result<bool, InputError> {
    let width = header.row.cells.len();
    let column = |at: usize| rows.iter().map(move |row| row.cell(at));
    let has_numbers = |at| 2 * column(at).filter(|cell| is_number(cell)).count() > rows.len();
    let may_be_split = |row: &Row<'_>| {
        header.delimiter == b',' && is_digits(row.cell(rate)) && is_digits(row.cell(rate + 1))
    };
    let long = rows.iter().filter(|row| row.width() > width);
    let Some(example) = long.clone().next() else {
        return Ok(false);
    };
    let cause = format!(
        "the row has {} cells and the header {width}",
        example.width()
    );
    // A number beyond the header is refused when its row is read.
    let ends_in_text = header.delimiter != SPACE && !is_number(example.cell(example.width() - 1));
    let names_hold_numbers = heading::name_column(&header.row)
        .is_some_and(|name| name + 1 == width && long.clone().all(|row| is_number(row.cell(name))));
    // A summary row may have a word for its name, and fewer cells.
    let is_most = |count: usize| count > (rows.len() / 2).max(1);
    let numbers = || column(0).filter(|cell| is_number(cell));
    let are_numbered = extra == 1 && is_most(numbers().count()) && count_up(numbers());
    let full = rows
        .iter()
        .filter(|row| row.cells.len() == width + extra)
        .count();
    let is_regular = extra > 0 && (full == rows.len() || (are_numbered && is_most(full)));
    if !is_regular || !has_numbers(rate + extra) {
        if ends_in_text && names_hold_numbers && long.clone().all(may_be_split) {
            let cause = format!("{cause}, as from an unquoted decimal comma");
            remarks.warn(example.line, cause, &READINGS[1..]);
        }
        return Ok(false);
    }
    if !has_numbers(rate) {
        return Ok(true);
    }
    let are_distinct = column(0).collect::<HashSet<_>>().len() == rows.len();
    let are_quoted = header.body.rest.starts_with('"') && are_distinct;

    // `1,0,5` under `job,rate` may be job 1 with the rate 0,5.
    let may_be_commas =
        !ends_in_text && rows.iter().all(may_be_split) && !(rate > 0 && count_up(column(rate)));
    if are_quoted || (are_numbered && !(may_be_commas && rate > 0)) {
        return Ok(true);
    }
    if !ends_in_text && (may_be_commas || !are_distinct || rows.len() == 1) {
        return Ok(false);
    }
    let may_be_names = column(0).all(is_digits) || !has_numbers(0);
    if may_be_names && (!ends_in_text || names_hold_numbers) {
        let cause = format!("{cause}, as with row names or an unquoted decimal comma");
        return Err(remarks.refuse(example.line, cause, &READINGS));
    }
    if may_be_names {
        remarks.warn(example.line, cause, &READINGS);
    }
    Ok(false)
}
