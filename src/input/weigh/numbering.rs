//! Numbers that only number the rows, in text without a header of several columns.

use std::collections::HashMap;

use super::remarks::Remarks;
use crate::input::candidates::{Candidates, count_up};
use crate::input::choices::RateColumn;
use crate::input::error::{InputError, excerpt};
use crate::input::heading;
use crate::input::rows::{SAMPLE, SPACE};
use crate::input::shape::Lines;
use crate::input::spelling::is_digits;

pub(super) fn check(
    candidates: &Candidates<'_>,
    lines: &Lines<'_>,
    remarks: &mut Remarks<'_>,
) -> Result<(), InputError> {
    let choices = remarks.choices;
    let is_open = matches!(
        choices.rate_column,
        RateColumn::Detect | RateColumn::Named(_)
    );
    if !is_open || choices.keep_all || candidates.len() < 2 {
        return Ok(());
    }
    if !candidates.names.is_empty() {
        return in_names(candidates, lines, remarks);
    }
    if choices.decimal_mark.is_none() && choices.row_names.is_none() {
        before_rates(candidates, remarks);
    }
    Ok(())
}

/// `1 350` and `1,350` may each be a row's number and its rate.
fn before_rates(candidates: &Candidates<'_>, remarks: &mut Remarks<'_>) {
    let (line, first) = (candidates.lines[0], excerpt(&candidates.cells[0]));
    let before = |mark: char| {
        let cells = candidates.cells.iter();
        cells.map(move |cell| cell.split_once(mark).map_or("", |(number, _)| number))
    };
    let is_spaced = |cell: &str| {
        cell.split_once(' ').is_some_and(|(whole, rest)| {
            is_digits(whole) && rest.starts_with(|c: char| c.is_ascii_digit())
        })
    };
    let mut cells = candidates.cells.iter();
    if cells.clone().all(|cell| is_spaced(cell)) {
        let mark = if cells.any(|cell| cell.contains(',')) {
            "comma"
        } else {
            "point"
        };
        let readings = [
            ("rate-column", "2", "if the first number is the row's"),
            ("list", "", "if both are rates"),
            ("decimal-mark", mark, "if the space groups thousands"),
        ];
        remarks.warn(
            line,
            format!("{first} is read as one number, but may be two"),
            &readings,
        );
    } else if let Some(row) = cells.position(|cell| is_spaced(cell)) {
        let cell = excerpt(&candidates.cells[row]);
        remarks.note(
            candidates.lines[row],
            format!("the space in {cell} is taken to group thousands"),
        );
    } else if candidates.len() > 2 && count_up(before(',')) {
        let readings = [
            ("rate-column", "2", "if they do"),
            ("decimal-mark", "comma", "if the commas are decimal"),
        ];
        let cause = format!(
            "{first} is read as one number, but the digits before the commas may number the rows"
        );
        remarks.warn(line, cause, &readings);
    }
}

/// `Job 1` and `1 roof` may each be a name alone.
fn in_names(
    candidates: &Candidates<'_>,
    lines: &Lines<'_>,
    remarks: &mut Remarks<'_>,
) -> Result<(), InputError> {
    let (names, cells) = (&candidates.names, &candidates.cells);
    let text = lines
        .start
        .content()
        .next()
        .map_or("", |line| line.text().trim());
    let is_number_first = text.starts_with(&*cells[0]);
    let is_counting = count_up(cells.iter().map(|cell| &**cell));
    let is_one_name = names.iter().all(|name| *name == names[0]);
    if heading::match_rate(&names[0]).is_some() && is_one_name {
        return Ok(());
    }
    // `Pump 1`, `Pump 2`, `Kiln 1`: under each name the numbers rise.
    let mut last = HashMap::new();
    let do_rise = names.iter().zip(cells).take(SAMPLE).all(|(name, cell)| {
        let number = cell.parse::<u64>().ok();
        number.is_some()
            && last
                .insert(name, number)
                .is_none_or(|before| before < number)
    });
    let are_names = do_rise && 3 * last.len() <= 2 * names.len().min(SAMPLE);
    let readings = [("keep-all", "", "if they are the rates")];
    let cause = |verb| {
        format!(
            "the numbers in lines such as {} {verb} the jobs, and no other column has rates",
            excerpt(text)
        )
    };
    if is_counting && is_one_name && lines.delimiter == SPACE && lines.heading.is_none() {
        return Err(remarks.refuse(candidates.lines[0], cause("only count"), &readings));
    }
    if are_names || (is_counting && is_number_first && lines.heading.is_none()) {
        remarks.warn(candidates.lines[0], cause("may only name"), &readings);
    }
    Ok(())
}
