//! Records as a report needs them. Only the rounded columns are used, which spreadsheets keep.

use std::path::{Path, PathBuf};

pub(super) use crate::claims::Row as Claim;
use crate::records::Manifest;

/// The runs of one or more folders, each counted once.
pub(crate) struct Results {
    pub(super) rows: Vec<Row>,
    pub(super) claims: Vec<Claim>,
    pub(super) origins: Vec<Origin>,
}

pub(super) struct Origin {
    pub(super) folder: PathBuf,
    pub(super) manifest: Option<Manifest>,
    /// The numbers of its runs.
    pub(super) runs: Vec<u64>,
    /// Runs that an earlier folder has too.
    pub(super) repeated: usize,
}

pub(super) struct Row {
    pub(super) family: String,
    /// Such as `objective=makespan base_times=int`; empty for the paper's problem.
    pub(super) variant: String,
    pub(super) seed: Option<u64>,
    pub(super) instance: String,
    pub(super) machines: u64,
    pub(super) jobs: u64,
    pub(super) epsilon: Option<Key>,
    pub(super) algorithm: String,
    pub(super) finished: bool,
    /// Whether it is unfinished through a fault of a user's algorithm, and not a limit.
    pub(super) failed: bool,
    /// Whether it is unfinished because the algorithm does not take the instance, whatever the limits.
    pub(super) refused: bool,
    pub(super) against_bound: bool,
    /// The ratio less 1, which is infinite for a value above an optimum of 0.
    pub(super) excess: Option<f64>,
    pub(super) epsilon_used: Option<f64>,
    pub(super) peak_states: Option<f64>,
    pub(super) state_bound: Option<f64>,
    pub(super) sharp_state_bound: Option<f64>,
    pub(super) seconds: Option<f64>,
    /// |Y_j| for j = 1, 2, …
    pub(super) kept: Vec<f64>,
}

/// A number of at least 0 to group by. It keeps six digits, so that an ε of 1/3 that a
/// spreadsheet shortened still meets the others.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Key(u64);

impl Key {
    pub(super) fn new(value: f64) -> Self {
        Self(format!("{value:.5e}").parse().unwrap_or(value).to_bits())
    }

    pub(super) fn value(self) -> f64 {
        f64::from_bits(self.0)
    }
}

impl Row {
    pub(super) fn is_paper_problem(&self) -> bool {
        self.variant.is_empty()
    }

    /// Such as `makespan, base_times=int`.
    pub(super) fn variant_name(&self) -> String {
        match self.is_paper_problem() {
            true => "the paper's problem".to_owned(),
            false => self
                .variant
                .replacen("objective=", "", 1)
                .replace(' ', ", "),
        }
    }

    /// 0 if the run has none.
    pub(super) fn epsilon(&self) -> f64 {
        self.epsilon.map_or(0.0, Key::value)
    }

    pub(super) fn finished_excess(&self) -> Option<f64> {
        self.excess.filter(|_| self.finished)
    }

    /// Whether the ratio is known to be above 1+ε.
    pub(super) fn breaks_guarantee(&self) -> bool {
        !self.against_bound && self.epsilon_used.is_some_and(|used| used > 1.0)
    }

    /// Infinite if the run was stopped.
    pub(super) fn seconds_to_finish(&self) -> Option<f64> {
        self.seconds.map(|seconds| {
            if self.finished {
                seconds
            } else {
                f64::INFINITY
            }
        })
    }

    pub(super) fn has_all_layers(&self) -> bool {
        self.finished && self.kept.len() as u64 == self.jobs
    }

    /// m^`layer`, the vectors there would be without trimming.
    pub(super) fn vectors(&self, layer: u64) -> f64 {
        (self.machines as f64).powf(layer as f64)
    }
}

impl Results {
    /// A sentence for each plan whose runs are not all here.
    pub(crate) fn gaps(&self) -> Vec<String> {
        let gap = |origins: Vec<&Origin>| {
            let planned = origins[0].manifest.as_ref()?.planned_runs;
            let runs = origins.iter().flat_map(|origin| &origin.runs);
            let found = runs.collect::<std::collections::BTreeSet<_>>().len() as u64;
            (found < planned).then(|| {
                format!(
                    "Only {found} of the {planned} runs planned in {} are here: the study is \
                     unfinished, or shards or rows are missing.",
                    origins[0].folder.display()
                )
            })
        };
        self.plans().into_iter().filter_map(gap).collect()
    }

    /// Whether `folder` is one of those that were read.
    pub(crate) fn come_from(&self, folder: &Path) -> bool {
        let mut read = self
            .origins
            .iter()
            .flat_map(|origin| origin.folder.canonicalize());
        folder
            .canonicalize()
            .is_ok_and(|folder| read.any(|origin| origin == folder))
    }

    /// The folders, if there are several and all hold parts of one plan.
    pub(crate) fn shards(&self) -> Option<Vec<&Path>> {
        let count = self.origins.len();
        let whole = self
            .plans()
            .into_iter()
            .find(|origins| count > 1 && origins.len() == count)?;
        Some(whole.iter().map(|origin| origin.folder.as_path()).collect())
    }

    /// The folders that studies wrote, grouped by plan.
    fn plans(&self) -> Vec<Vec<&Origin>> {
        let mut plans: Vec<(&Manifest, Vec<&Origin>)> = Vec::new();
        for origin in &self.origins {
            let Some(manifest) = &origin.manifest else {
                continue;
            };
            match plans
                .iter_mut()
                .find(|(plan, _)| plan.has_same_plan(manifest))
            {
                Some((_, origins)) => origins.push(origin),
                None => plans.push((manifest, vec![origin])),
            }
        }
        plans.into_iter().map(|(_, origins)| origins).collect()
    }
}
