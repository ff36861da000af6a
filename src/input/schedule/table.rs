//! Schedules with a row for each job.

use super::jobs::Jobs;
use super::listing::{Listing, Mention, Order};
use crate::input::error::InputError;
use crate::input::source::Source;
use crate::input::table::Table;

const JOB_HEADINGS: [&str; 6] = ["job", "job name", "job id", "name", "task", "id"];
const MACHINE_HEADINGS: [&str; 3] = ["machine", "machine id", "processor"];
const ORDER_HEADINGS: [(&str, Order); 14] = [
    ("position", Order::Positions),
    ("pos", Order::Positions),
    ("order", Order::Positions),
    ("sequence", Order::Positions),
    ("seq", Order::Positions),
    ("rank", Order::Positions),
    ("start", Order::Starts),
    ("start time", Order::Starts),
    ("finish", Order::Finishes),
    ("finish time", Order::Finishes),
    ("end", Order::Finishes),
    ("end time", Order::Finishes),
    ("completion", Order::Finishes),
    ("completion time", Order::Finishes),
];

/// The listing, if the text has a header with a column of jobs and one of machines.
pub(super) fn find(source: &Source, jobs: &Jobs<'_>) -> Option<Result<Listing, InputError>> {
    let mut pairs = MACHINE_HEADINGS
        .into_iter()
        .flat_map(|machine| JOB_HEADINGS.map(|job| [job, machine]));
    pairs.find_map(|[job, machine]| {
        let table = Table::with_columns(source, &[job, machine]).ok()?;
        Some(listing(
            source,
            &table,
            jobs,
            table.column(job)?,
            table.column(machine)?,
        ))
    })
}

fn listing(
    source: &Source,
    table: &Table<'_>,
    jobs: &Jobs<'_>,
    job_column: usize,
    machine_column: usize,
) -> Result<Listing, InputError> {
    let mut ranks = ORDER_HEADINGS.into_iter();
    let (rank_column, order) = ranks
        .find_map(|(heading, order)| Some((table.column(heading)?, order)))
        .unzip();
    let mut listing = Listing::in_order(order.unwrap_or(Order::Unstated));
    for row in table.rows() {
        let row = row?;
        let (job, machine) = (row.cell(job_column), row.cell(machine_column));
        let is_sum = [job, row.cell(0)]
            .iter()
            .any(|cell| cell.to_lowercase().starts_with("total"));
        if (is_sum && !jobs.may_mean(job)) || (job.is_empty() && machine.is_empty()) {
            continue;
        }
        if job.is_empty() || machine.is_empty() {
            let missing = if job.is_empty() { "job" } else { "machine" };
            return Err(source.error(Some(row.line), format!("the row has no {missing}")));
        }
        let rank = rank_column.map(|column| table.number(&row, column));
        let mention = Mention {
            rank: rank.transpose()?.map(Box::new),
            ..Mention::new(job, row.line)
        };
        let machine = listing.machine(source, machine, row.line)?;
        listing.add(source, machine, mention)?;
    }
    Ok(listing)
}
