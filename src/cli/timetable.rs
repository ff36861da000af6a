//! Each job's start and finish, below the schedule of a small instance.

use super::problem::Problem;
use super::solution::cell;
use crate::Schedule;

const MAX_JOBS: usize = 20;
/// Longer numbers make the times slow to compute.
const MAX_BITS: u64 = 100_000;

/// An empty line and the table, or nothing if the instance is large.
pub(super) fn lines(problem: &Problem, schedule: &Schedule) -> Vec<String> {
    let instance = &problem.instance;
    if instance.jobs() > MAX_JOBS || instance.bits() > MAX_BITS {
        return Vec::new();
    }
    let (headings, lists): (Vec<_>, Vec<_>) = instance.job_lists().unzip();
    let header = [&["machine"], &headings[..], &["start", "finish", "job"]].concat();
    let mut rows = vec![Vec::from_iter(header.into_iter().map(String::from))];
    for (machine, jobs) in schedule.machines().iter().enumerate() {
        let mut start = instance.start_time(machine).clone();
        for &job in jobs {
            let finish = instance.job(job).completion(&start);
            let mut row = vec![(machine + 1).to_string()];
            row.extend(lists.iter().map(|list| cell(&list[job])));
            row.extend([cell(&start), cell(&finish), problem.label(job)]);
            rows.push(row);
            start = finish;
        }
    }
    [vec![String::new()], aligned(&rows)].concat()
}

/// The last column is not padded: it has the names, whose width on a terminal is not known.
fn aligned(rows: &[Vec<String>]) -> Vec<String> {
    let last = rows[0].len() - 1;
    let width = |at: usize| rows.iter().map(|row| row[at].chars().count()).max();
    let line = |row: &Vec<String>| {
        let numbers = (0..last).map(|at| format!("{:>1$}  ", row[at], width(at).unwrap_or(0)));
        numbers.collect::<String>() + &row[last]
    };
    rows.iter().map(line).collect()
}
