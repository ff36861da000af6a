//! Entry points for the targets in fuzz/, to the readers that the library does not export.

use std::path::Path;

use crate::report::{self, Results};
use crate::study::{Plan, Shard};

/// Reads the plan at `path` and counts its runs.
pub fn count_runs(path: &Path) -> Option<u64> {
    Some(Plan::read(path).ok()?.run_count(Shard::WHOLE))
}

/// Reads the records in `folder`, writes their report there, and returns whether that worked.
pub fn report(folder: &Path) -> bool {
    let results = Results::read(&[folder.to_owned()]);
    results.is_ok_and(|results| report::write(&results, folder).is_ok())
}
