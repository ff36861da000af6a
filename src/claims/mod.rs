//! One executable check for each claim of the paper, and for ours. `table.rs` lists the claims.

mod all_orders;
mod case;
mod claim;
mod conclusion;
mod definitions;
mod examine;
mod findings;
mod general;
mod general_plan;
mod logarithm;
mod objective;
mod partition;
mod plan;
mod proof;
mod remarks;
mod row;
mod table;
#[cfg(test)]
mod tests;
mod theorem;
mod verdict;

use std::io;

use rayon::prelude::*;

pub(crate) use claim::{Claim, GROUPS, Kind, Proved, Verdict};
pub(crate) use conclusion::{Conclusion, Counterexample};
pub(crate) use plan::Plan;
pub(crate) use remarks::{CITATION, ERROR, LESSER_REMARKS, RECURSIONS, Remark};
pub(crate) use row::Row;
pub(crate) use table::{CLAIMS, ONLY_PROVED};

use crate::budget::{Budget, StopReason};
use crate::outcome::SolveError;
use crate::paper::Variant;
use crate::records::Rows;
use examine::{Examiner, RUNS_PER_CASE};
use findings::{Findings, Interest};

/// Cases run side by side before their records are written.
const BATCH: usize = 512;

/// Why the checks came to no verdicts.
#[derive(Debug, thiserror::Error)]
pub(crate) enum Halt {
    #[error(transparent)]
    Stopped(#[from] StopReason),
    #[error(transparent)]
    Refused(#[from] SolveError),
    #[error(transparent)]
    Unwritable(#[from] io::Error),
}

/// The verdicts, and how much they rest on.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Report {
    pub rows: Vec<Row>,
    /// Pairs of an instance and an ε, each run by `paper`, `as-printed` and `enumerate`.
    pub cases: usize,
    /// The cases that the reference ran too, layer by layer.
    pub audited: usize,
    /// Cases of the variants of the problem. They leave no records.
    pub general_cases: usize,
}

/// Checks every claim with `subject` in the place of the corrected algorithm, and passes the record
/// of each run to `save`. Neither the report nor the order of the records depends on the threads.
pub(crate) fn check_all(
    plan: &Plan,
    subject: Variant,
    budget: &Budget,
    save: &mut dyn FnMut(&Rows) -> io::Result<()>,
) -> Result<Report, Halt> {
    let mut found = Findings::default();
    let mut of_lists = Findings::default();
    partition::check_value_lists(subject.steps(), &mut of_lists);
    // These lists are made to strain Partition, and show more of it than any layer.
    found.absorb(of_lists, Interest::Trimmed);
    all_orders::check_scaled_rates(&mut found);
    for (jobs, epsilon) in plan.chains() {
        budget.check()?;
        proof::check_delta_chain(jobs, &epsilon, &mut found);
    }

    let cases = plan.cases();
    let quiet = budget.without_progress();
    let examine = |at: usize| {
        quiet.check()?;
        let examiner = Examiner {
            case: &cases[at],
            subject,
            budget: &quiet,
        };
        let mut found = Findings::default();
        let (interest, records) = examiner.examine((at * RUNS_PER_CASE + 1) as u64, &mut found)?;
        Ok((found, interest, records))
    };
    for first in (0..cases.len()).step_by(BATCH) {
        budget.report("cases", first as u64, cases.len() as u64);
        let batch = (first..cases.len().min(first + BATCH)).into_par_iter();
        let results: Result<Vec<_>, Halt> = batch.with_max_len(1).map(examine).collect();
        for (later, interest, records) in results? {
            found.absorb(later, interest);
            records.iter().try_for_each(&mut *save)?;
        }
    }
    let general_cases = check_variants(plan, &quiet, &mut found)?;
    Ok(Report {
        general_cases,
        rows: CLAIMS.iter().map(|claim| claim.judge(&found)).collect(),
        cases: cases.len(),
        audited: cases.iter().filter(|case| case.audited).count(),
    })
}

/// Checks our claims on the variants, which no seeded fault reaches, and returns the number of cases.
fn check_variants(plan: &Plan, budget: &Budget, found: &mut Findings) -> Result<usize, Halt> {
    general::check_shifted_time(budget, found)?;
    let cases = general_plan::cases(plan.general_rounds);
    let examine = |case| {
        budget.check()?;
        let mut own = Findings::default();
        general::examine(case, budget, &mut own).map(|interest| (own, interest))
    };
    for batch in cases.chunks(BATCH) {
        let results: Result<Vec<_>, Halt> = batch.par_iter().map(examine).collect();
        for (later, interest) in results? {
            found.absorb(later, interest);
        }
    }
    Ok(cases.len())
}
