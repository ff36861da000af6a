//! manifest.json: which plan a folder's results belong to, and what made them.

use std::collections::BTreeMap;
use std::fmt;
use std::path::Path;

use super::format::FORMAT;
use crate::input::{InputError, Source};

pub(crate) const FILE_NAME: &str = "manifest.json";

#[derive(Debug, Clone, PartialEq, serde::Serialize, serde::Deserialize)]
pub(crate) struct Manifest {
    /// The release that began the folder.
    version: String,
    /// Every release that has written to it, in order. Format 1 has only `version`.
    #[serde(default)]
    pub(crate) versions: Vec<String>,
    /// The newest format that any of the records may have.
    #[serde(default = "first_format")]
    records_format: u32,
    /// Each kind of machine that has worked on this folder.
    pub(crate) machines: Vec<Machine>,
    pub(crate) shard: String,
    /// Runs in the whole plan, not only in this shard.
    pub(crate) planned_runs: u64,
    pub(crate) plan: String,
    /// The command, or other description, of each of the user's own algorithms.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    externals: BTreeMap<String, String>,
    /// What the plan means; its comments and layout may change freely.
    grids: serde_json::Value,
}

#[derive(Debug, Clone, PartialEq, serde::Serialize, serde::Deserialize)]
pub(crate) struct Machine {
    processor: String,
    cores: usize,
    system: String,
}

fn first_format() -> u32 {
    1
}

impl Manifest {
    pub(crate) fn new(
        plan: &str,
        grids: serde_json::Value,
        externals: BTreeMap<String, String>,
        planned_runs: u64,
        shard: String,
    ) -> Self {
        let version = env!("CARGO_PKG_VERSION").to_owned();
        Self {
            versions: vec![version.clone()],
            version,
            records_format: FORMAT,
            machines: vec![Machine::current()],
            shard,
            planned_runs,
            plan: plan.to_owned(),
            externals,
            grids,
        }
    }

    /// The manifest of `folder`, if it has one.
    pub(crate) fn read(folder: &Path) -> Result<Option<Self>, InputError> {
        let path = folder.join(FILE_NAME);
        if !path.exists() {
            return Ok(None);
        }
        let source = Source::read(&path)?;
        let mut manifest: Self = serde_json::from_str(&source.text)
            .map_err(|error| source.error(None, format!("not a study's manifest: {error}")))?;
        if manifest.versions.is_empty() {
            manifest.versions.push(manifest.version.clone());
        }
        Ok(Some(manifest))
    }

    /// This manifest once the study of `later` has worked on the folder too.
    pub(super) fn continued_by(mut self, later: Self) -> Self {
        fn add_new<T: PartialEq>(list: &mut Vec<T>, mut items: Vec<T>) {
            items.retain(|item| !list.contains(item));
            list.append(&mut items);
        }
        add_new(&mut self.versions, later.versions);
        add_new(&mut self.machines, later.machines);
        self.records_format = later.records_format;
        self.externals = later.externals;
        self
    }

    pub(super) fn json(&self) -> String {
        serde_json::to_string_pretty(self).expect("all keys are strings") + "\n"
    }

    /// Whether a run number means the same run in both.
    pub(crate) fn has_same_plan(&self, other: &Self) -> bool {
        self.grids == other.grids && self.externals == other.externals
    }

    /// What these results are, if `wanted` means another algorithm by one of their names.
    pub(super) fn other_external(&self, wanted: &Self) -> Option<String> {
        let mut externals = self.externals.iter();
        let (name, was) = externals.find(|&(name, was)| wanted.externals.get(name) != Some(was))?;
        Some(format!("results for which {name:?} was {was:?}"))
    }

    /// What these results are, if a study described by `wanted` cannot add to them.
    pub(super) fn conflict(&self, wanted: &Self) -> Option<String> {
        if self.records_format > wanted.records_format {
            Some(format!(
                "records of format {}, which need a later ptct than {}",
                self.records_format, wanted.version
            ))
        } else if self.grids != wanted.grids {
            Some("the results of a different plan".to_owned())
        } else if self.shard != wanted.shard {
            Some(format!(
                "shard {} of this plan, not {}",
                self.shard, wanted.shard
            ))
        } else {
            None
        }
    }
}

impl Machine {
    fn current() -> Self {
        let cpuinfo = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
        let model = cpuinfo.lines().find(|line| line.starts_with("model name"));
        let model = model.and_then(|line| line.split_once(':'));
        Self {
            processor: model
                .map_or("unknown processor", |(_, name)| name.trim())
                .to_owned(),
            cores: std::thread::available_parallelism().map_or(1, usize::from),
            system: format!("{} {}", std::env::consts::OS, std::env::consts::ARCH),
        }
    }
}

impl fmt::Display for Machine {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            out,
            "{}, {} cores, {}",
            self.processor, self.cores, self.system
        )
    }
}
