//! Choosing among the readings of a shape.
//!
//! Where the evidence leaves no real doubt, the file is read as it is meant, with a note. Where there
//! is only a suspicion, it is read as it stands, with a warning. Where no reading stands out, it is
//! refused. A warning or a refusal names the option for each reading.

mod column;
mod counts;
mod doubt;
mod further;
mod headed;
mod headerless;
mod jobs;
mod labels;
mod numbering;
mod numbers;
mod parameters;
mod remarks;
mod row_names;
mod scale;
mod statistics;
mod summary;

pub(super) use self::numbers::list;

use self::doubt::{Doubt, Weight};
use self::jobs::Jobs;
use self::remarks::Remarks;
use super::candidates::Origin;
use super::choices::{Choices, Place};
use super::error::InputError;
use super::file::Reading;
use super::rows::Cursor;
use super::settings::Settings;
use super::shape::{Layout, Shape};
use super::source::Source;

/// A longer run of like remarks is cut short.
const MAX_LISTED_DOUBTS: usize = 20;

pub(super) fn read<'a>(
    source: &'a Source,
    layout: Layout<'a>,
    choices: &Choices,
) -> Result<Reading, InputError> {
    let (mut settings, above) = (layout.settings, &layout.above);
    let remarks = &mut Remarks::new(source, choices);
    let candidates = match layout.shape {
        Shape::Vector(candidates) => {
            further::require_table(&candidates, remarks)?;
            candidates
        }
        Shape::Table(table) => headed::candidates(source, table, above, &mut settings, remarks)?,
        Shape::Lines(lines) => {
            headerless::candidates(source, &lines, above, &mut settings, remarks)?
        }
    };
    let values = scale::of(&candidates, above, remarks)?;
    let mut jobs = Jobs::parse(candidates, values, remarks)?;
    if !choices.keep_all {
        weigh_rows(&mut jobs, &mut settings, above, remarks)?;
    }
    counts::check_announced(&jobs, &settings, remarks)?;
    jobs.finish(settings, remarks)
}

/// Looks for rows that are not jobs. Parameters go first, as no summary includes them.
fn weigh_rows(
    jobs: &mut Jobs<'_>,
    settings: &mut Settings,
    above: &[Cursor<'_>],
    remarks: &mut Remarks<'_>,
) -> Result<(), InputError> {
    let mut is_suspect = settle(parameters::named(jobs), jobs, settings, remarks)?;
    let terminator = counts::terminator(jobs, settings, above);
    is_suspect |= settle(terminator, jobs, settings, remarks)?;

    let summaries = summary::labelled(jobs);
    let ends = [0, jobs.len().saturating_sub(1)];
    let closes = |doubt: &Doubt| doubt.rows.iter().any(|row| ends.contains(row));
    let is_closed = summaries.iter().any(closes);
    is_suspect |= settle(summaries, jobs, settings, remarks)?;

    // Bare coincidences count only if nothing else accounts for the rows.
    let is_counted = settings.jobs.is_some_and(|(count, _)| count == jobs.len());
    let is_plain = matches!(jobs.candidates.origin, Origin::Headed | Origin::Bare);
    if is_plain && !is_suspect && !is_counted {
        let has_counts = counts::warn(&jobs.candidates, remarks);
        let sum = if is_closed {
            None
        } else {
            summary::unlabelled(jobs)
        };
        let doubt = sum.or_else(|| parameters::unnamed(jobs).filter(|_| !has_counts));
        settle(doubt, jobs, settings, remarks)?;
    }
    Ok(())
}

/// Acts on each doubt by its weight, and returns whether any is left as a warning.
fn settle(
    doubts: impl IntoIterator<Item = Doubt>,
    jobs: &mut Jobs<'_>,
    settings: &mut Settings,
    remarks: &mut Remarks<'_>,
) -> Result<bool, InputError> {
    let (mut left_out, mut is_suspect, mut count) = (Vec::new(), false, 0);
    for doubt in doubts {
        count += 1;
        let (row, is_listed) = (doubt.rows[0], count <= MAX_LISTED_DOUBTS);
        let line = jobs.candidates.lines[row];
        let cause = format!("{} {}", jobs.quote(row), doubt.cause);
        let places = places(&doubt, jobs, &remarks.choices.leave_out);
        let readings = [
            ("leave-out", &*places, "to drop it"),
            ("keep-all", "", "if it is a job"),
        ];
        match doubt.weight {
            Weight::Certain(setting) if jobs.candidates.origin != Origin::Declared => {
                if let Some(setting) = setting {
                    let set = settings.set(setting, &jobs.text(row), line);
                    set.map_err(|fault| remarks.error(line, format!("{cause}, but {fault}")))?;
                }
                left_out.extend(&doubt.rows);
                if is_listed {
                    let keep = remarks.choices.wording.set("keep-all", "");
                    remarks.note(
                        line,
                        format!("{cause}, and is left out of the jobs; {keep} keeps it"),
                    );
                }
            }
            Weight::Conflict if jobs.candidates.origin != Origin::Declared => {
                return Err(remarks.refuse(line, cause, &readings));
            }
            _ => {
                is_suspect = true;
                if is_listed {
                    remarks.warn(line, cause, &readings);
                }
            }
        }
    }
    if count > MAX_LISTED_DOUBTS {
        let (more, total) = (count - MAX_LISTED_DOUBTS, left_out.len());
        remarks.note(
            None,
            format!("{more} more such rows follow; {total} in all are left out"),
        );
    }
    left_out.sort_unstable();
    jobs.remove(&left_out);
    Ok(is_suspect)
}

/// The value of `leave-out` that adds the doubted rows to those that the user gave.
fn places(doubt: &Doubt, jobs: &Jobs<'_>, given: &[Place]) -> String {
    let given = given.iter().map(|place| match place {
        Place::At(position) => position.to_string(),
        Place::Last => "last".to_owned(),
    });
    let doubted = doubt
        .rows
        .iter()
        .map(|&row| jobs.positions[row].to_string());
    given.chain(doubted).collect::<Vec<_>>().join(",")
}
