//! Counts of jobs and machines above the rates, as scheduling benchmarks have them.

use super::doubt::{Doubt, Weight};
use super::jobs::Jobs;
use super::remarks::{Readings, Remarks};
use crate::input::candidates::{Candidates, Origin};
use crate::input::error::{InputError, excerpt};
use crate::input::rows::Cursor;
use crate::input::settings::Settings;
use crate::input::spelling::is_digits;

/// First numbers that look like counts.
pub(super) struct Lead {
    line: usize,
    cause: String,
    /// The value of `counts` that reads them as such.
    counts: String,
    /// Whether they count the lines below, and not the numbers.
    pub(super) counts_lines: bool,
}

impl Lead {
    fn reading(&self) -> (&str, &str, &str) {
        ("counts", &self.counts, "if so")
    }

    pub(super) fn warn(&self, remarks: &mut Remarks<'_>) {
        let readings = [self.reading(), ("keep-all", "", "if it is a rate")];
        remarks.warn(self.line, &self.cause, &readings);
    }

    pub(super) fn refuse(&self, others: &Readings<'_>, remarks: &Remarks<'_>) -> InputError {
        remarks.refuse(
            self.line,
            &self.cause,
            &[&[self.reading()], others].concat(),
        )
    }
}

/// Warns if a bare list seems to start with counts, and returns whether it did.
pub(super) fn warn(list: &Candidates<'_>, remarks: &mut Remarks<'_>) -> bool {
    let is_list = list.origin == Origin::Bare && list.names.is_empty();
    let lead = is_list.then(|| lead(list, remarks)).flatten();
    lead.map(|lead| lead.warn(remarks)).is_some()
}

/// The first one, two or three numbers, if one of them counts what follows.
pub(super) fn lead(list: &Candidates<'_>, remarks: &Remarks<'_>) -> Option<Lead> {
    let choices = remarks.choices;
    if choices.keep_all || !choices.counts.is_empty() || !is_digits(list.cells.first()?) {
        return None;
    }
    let lengths = 1..list.len().min(4);
    let by_layout = lengths
        .clone()
        .filter(|&length| has_own_lines(list, length));
    let by_kind = lengths
        .clone()
        .rev()
        .filter(|&length| has_own_kind(list, length));
    let mut apart = by_layout.chain(by_kind);
    let by_count_alone = || {
        let mut lengths = lengths.take(2).filter(|_| !is_progression(list));
        lengths.find_map(|length| counting(list, length, false))
    };
    apart
        .find_map(|length| counting(list, length, true))
        .or_else(by_count_alone)
        .or_else(|| machines_alone(list))
}

/// Whether the first `length` numbers end a line, in a list that is not one number a line.
fn has_own_lines(list: &Candidates<'_>, length: usize) -> bool {
    let lines = &list.lines;
    lines[length] != lines[length - 1] && lines.windows(2).any(|pair| pair[0] == pair[1])
}

/// Whether the first `length` numbers are whole, and most of the others are not.
fn has_own_kind(list: &Candidates<'_>, length: usize) -> bool {
    let (first, rest) = list.cells.split_at(length);
    first.iter().all(|cell| is_digits(cell))
        && 2 * rest.iter().filter(|cell| is_digits(cell)).count() < rest.len()
}

/// Lists such as 2, 3, 4, 5, 6 and 3, 3, 3, 3 count themselves by accident.
fn is_progression(list: &Candidates<'_>) -> bool {
    let whole = |row: usize| list.cells[row].parse::<i32>().ok().map(i64::from);
    let step = |row: usize| Some(whole(row)? - whole(row - 1)?);
    (1..list.len()).all(|row| step(row).is_some() && step(row) == step(1))
}

/// Small whole numbers often count a short list by chance, so unless the first `length` numbers
/// stand `apart`, there must be three jobs and no more machines than jobs.
fn counting(list: &Candidates<'_>, length: usize, apart: bool) -> Option<Lead> {
    let whole = |row: usize| list.cells[row].parse::<usize>().ok();
    let numbers = list.len() - length;
    let first_zero = list.cells[length..].iter().position(|cell| cell == "0");
    let lines = || list.lines[length..].chunk_by(|a, b| a == b).count();
    let is_table =
        has_own_lines(list, length) && list.lines.get(length + 1) == Some(&list.lines[length]);
    let counted = [
        (Some(numbers), "numbers that follow"),
        (
            first_zero.filter(|&at| at + 1 == numbers),
            "numbers before the last 0",
        ),
        (is_table.then(lines), "lines that follow"),
    ];
    counted.into_iter().find_map(|(jobs, what)| {
        let jobs = jobs.filter(|&jobs| jobs >= if apart { 2 } else { 3 })?;
        let at = (0..length).find(|&row| whole(row) == Some(jobs))?;
        let is_machines = |count: usize| count > 0 && (apart || count <= jobs);
        let machines = (0..length).find(|&row| row != at && whole(row).is_some_and(is_machines));
        let name = |row| match row {
            _ if row == at => "n",
            _ if Some(row) == machines => "m",
            _ => "x",
        };
        (apart || length == 1 || machines.is_some()).then(|| Lead {
            line: list.lines[at],
            cause: format!("{} may be a count of the {what}", excerpt(&list.cells[at])),
            counts: (0..length).map(name).collect::<Vec<_>>().join(","),
            counts_lines: what.starts_with("lines"),
        })
    })
}

/// A whole number alone above a line of several, or before rates that are all below 1.
fn machines_alone(list: &Candidates<'_>) -> Option<Lead> {
    let (first, rest) = list
        .cells
        .split_first()
        .filter(|(_, rest)| rest.len() >= 3)?;
    let is_alone = list.lines[0] != list.lines[1] && list.lines[1] == list.lines[3];
    let are_small = rest
        .iter()
        .all(|cell| cell.starts_with("0.") || cell.starts_with("0,"));
    let is_machines = first.parse().is_ok_and(|count: usize| count >= 2);
    (is_machines && (is_alone || are_small)).then(|| Lead {
        line: list.lines[0],
        cause: format!(
            "{} stands apart, and may be the number of machines",
            excerpt(first)
        ),
        counts: "m".to_owned(),
        counts_lines: false,
    })
}

/// A last 0 beyond the number of jobs that the file announces, or that its title may.
pub(super) fn terminator(
    jobs: &Jobs<'_>,
    settings: &Settings,
    above: &[Cursor<'_>],
) -> Option<Doubt> {
    let last = jobs
        .len()
        .checked_sub(1)
        .filter(|&last| last > 0 && jobs.rates[last].is_zero())?;
    let titles = above.iter().filter(|line| !line.is_comment());
    let mut numbers = titles.flat_map(|line| line.text().split(|c: char| !c.is_ascii_digit()));
    let (weight, verb) = match settings.jobs {
        Some((count, _)) if count == last => (Weight::Certain(None), "marks"),
        None if numbers.any(|number| number.parse() == Ok(last)) => (Weight::Suspicion, "may mark"),
        _ => return None,
    };
    Some(Doubt::new(
        last,
        weight,
        format!("{verb} the end of the {last} jobs announced above"),
    ))
}

/// A count that the user pointed out must hold. One that the reader found may be something else.
pub(super) fn check_announced(
    jobs: &Jobs<'_>,
    settings: &Settings,
    remarks: &mut Remarks<'_>,
) -> Result<(), InputError> {
    let Some((count, line)) = settings.jobs.filter(|&(count, _)| count != jobs.len()) else {
        return Ok(());
    };
    let cause = format!(
        "this announces {count} jobs, but the file has {}",
        jobs.len()
    );
    if remarks.choices.keep_all {
        return Ok(());
    }
    if !remarks.choices.counts.is_empty() {
        return Err(remarks.error(line, cause));
    }
    remarks.warn(
        line,
        cause,
        &[("keep-all", "", "if the rates are complete")],
    );
    Ok(())
}
