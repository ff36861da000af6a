//! A study from opening its folder to closing it, as the command line and Python both run it.

use std::path::Path;

use super::plan::{Plan, Shard};
use super::runner::{self, StudyError};
use crate::budget::Budget;
use crate::memory::{Available, size_text};
use crate::records::{Folder, Tally};

pub(crate) struct Study {
    plan: Plan,
    shard: Shard,
    folder: Folder,
    /// Runs in the shard.
    pub(crate) planned: u64,
    /// For all runs together.
    pub(crate) memory: u64,
    /// The most memory that the plan gives to one run.
    pub(crate) one_run: u64,
}

impl Study {
    /// Claims the folder `out`, which may hold earlier runs of the same study.
    pub(crate) fn open(
        plan: Plan,
        shard: Shard,
        out: &Path,
        memory: Option<u64>,
    ) -> Result<Self, StudyError> {
        let one_run = runner::memory_of_one_run(&plan, shard);
        Ok(Self {
            folder: Folder::open(out, plan.manifest(shard))?,
            planned: plan.run_count(shard),
            memory: memory.unwrap_or_else(|| Available::now().for_study(one_run)),
            one_run,
            plan,
            shard,
        })
    }

    pub(crate) fn saved(&self) -> u64 {
        self.folder.saved().len() as u64
    }

    /// What the user should know before the runs start.
    pub(crate) fn notes(&self) -> Vec<String> {
        let unlocked = self.folder.lock_failure().map(|cause| {
            format!(
                "{} cannot be locked ({cause}), so take care that no other study writes to it",
                self.folder.path().display()
            )
        });
        let starved = (self.memory < self.one_run && self.saved() < self.planned)
            .then(|| format!("{}; a run that needs more gets no row", self.shortage()));
        unlocked.into_iter().chain(starved).collect()
    }

    pub(crate) fn shortage(&self) -> String {
        format!(
            "the study has {} of memory, and the plan gives a run {}",
            size_text(self.memory),
            size_text(self.one_run)
        )
    }

    /// Makes the missing runs, until `budget` stops.
    pub(crate) fn run(&mut self, budget: &Budget) -> Result<(), StudyError> {
        runner::run(
            &self.plan,
            self.shard,
            &mut self.folder,
            budget,
            self.memory,
        )
    }

    pub(crate) fn close(self) -> Result<Tally, StudyError> {
        Ok(self.folder.close()?)
    }
}
