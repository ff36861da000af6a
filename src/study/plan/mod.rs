//! A study's plan: grids of instances and the runs to make on each.

mod fields;
mod read;
mod variants;

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;
use std::time::Duration;

use crate::external::{Contender, External};
use crate::family::{ExtensionRules, Family};
use crate::input::{Remark, excerpt};
use crate::model::{Instance, InstanceError, Rational};
use crate::records::Manifest;

pub(crate) struct Plan {
    /// The file as it was written.
    pub(super) text: String,
    pub(super) grids: Vec<Grid>,
    /// The user's own algorithms. The file only names them, so reading it can run nobody's code.
    externals: Vec<External>,
    remarks: Vec<Remark>,
}

/// Every combination of these values, for one family or file and one variant of the problem.
pub(super) struct Grid {
    pub(super) subject: Subject,
    pub(super) rules: ExtensionRules,
    pub(super) machines: Vec<usize>,
    pub(super) jobs: Vec<usize>,
    /// `[None]` if nothing is drawn at random.
    pub(super) seeds: Vec<Option<u64>>,
    pub(super) epsilons: Vec<Rational>,
    pub(super) algorithms: Vec<Contender>,
    pub(super) settings: Settings,
}

#[derive(Clone)]
pub(super) enum Subject {
    Family(Family),
    File {
        name: String,
        instance: Arc<Instance>,
    },
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Settings {
    pub(super) time_limit: Duration,
    pub(super) memory_limit: u64,
    pub(super) reference: ReferenceRule,
    pub(super) reference_time_limit: Duration,
}

/// How hard to look for the optimum.
#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum ReferenceRule {
    Best,
    Bound,
    None,
}

/// One instance with all its runs: the unit of work, since they share its reference.
pub(super) struct Case<'a> {
    pub(super) grid: &'a Grid,
    pub(super) machines: usize,
    pub(super) jobs: usize,
    pub(super) seed: Option<u64>,
    /// Just one if the instance depends on it.
    epsilons: &'a [Rational],
    first_run: u64,
}

pub(super) struct PlannedRun<'a> {
    pub(super) number: u64,
    pub(super) algorithm: &'a Contender,
    pub(super) epsilon: Option<&'a Rational>,
}

impl Plan {
    /// All cases, in the order that numbers the runs.
    fn cases(&self) -> Vec<Case<'_>> {
        let mut cases: Vec<Case<'_>> = self.grids.iter().flat_map(Grid::cases).collect();
        let mut next_run = 1;
        for case in &mut cases {
            case.first_run = next_run;
            next_run += case.runs().count() as u64;
        }
        cases
    }

    /// Cases are dealt to the shards in turn, so that each gets some of every size.
    pub(super) fn cases_of(&self, shard: Shard) -> Vec<Case<'_>> {
        let cases = self.cases().into_iter();
        cases.skip(shard.index - 1).step_by(shard.count).collect()
    }

    pub(crate) fn run_count(&self, shard: Shard) -> u64 {
        let cases = self.cases_of(shard);
        cases.iter().flat_map(Case::runs).count() as u64
    }

    /// What the reader of instance files skipped, assumed or doubts, and where jobs conflict.
    pub(crate) fn remarks(&self) -> impl Iterator<Item = &Remark> {
        self.remarks.iter()
    }

    /// What a folder must say of itself to take the runs of `shard`.
    pub(crate) fn manifest(&self, shard: Shard) -> Manifest {
        let grids = self.grids.iter().map(Grid::meaning).collect();
        let described = |own: &External| (own.name().to_owned(), own.description());
        Manifest::new(
            &self.text,
            grids,
            self.externals.iter().map(described).collect(),
            self.run_count(Shard::WHOLE),
            shard.to_string(),
        )
    }
}

impl Grid {
    fn cases(&self) -> Vec<Case<'_>> {
        let together = if self.subject.reads_epsilon() {
            1
        } else {
            self.epsilons.len()
        };
        let mut cases = Vec::new();
        for &machines in &self.machines {
            for &jobs in &self.jobs {
                for epsilons in self.epsilons.chunks(together) {
                    cases.extend(self.seeds.iter().map(|&seed| Case {
                        grid: self,
                        machines,
                        jobs,
                        seed,
                        epsilons,
                        first_run: 0,
                    }));
                }
            }
        }
        cases
    }

    fn instance(
        &self,
        machines: usize,
        jobs: usize,
        seed: Option<u64>,
        epsilon: &Rational,
    ) -> Result<Instance, InstanceError> {
        let seed = seed.unwrap_or(0);
        match &self.subject {
            Subject::Family(family) => {
                let plain = family.instance(jobs, machines, seed, epsilon)?;
                self.rules.apply(&plain, seed)
            }
            Subject::File { instance, .. } => self.rules.apply_on(machines, instance, seed),
        }
    }

    /// Names one of its instances in a message.
    pub(super) fn place(&self, machines: usize, jobs: usize, seed: Option<u64>) -> String {
        let mut place = format!("{}, m = {machines}, n = {jobs}", self.subject);
        place.extend(seed.map(|seed| format!(", seed {seed}")));
        if self.rules != ExtensionRules::default() {
            place += &format!(", {}", excerpt(&self.rules.to_string()));
        }
        place
    }

    /// All that decides the results, with defaults filled in and files read.
    fn meaning(&self) -> serde_json::Value {
        let file = match &self.subject {
            Subject::Family(_) => None,
            Subject::File { instance, .. } if !instance.is_paper_problem() => {
                Some(instance.as_file(None).line().trim_end().to_owned())
            }
            Subject::File { instance, .. } => Some(format!(
                "rates={} t0={}",
                spaced(instance.rates()),
                instance.t0()
            )),
        };
        let mut meaning = serde_json::json!({
            "family": self.subject.to_string(),
            "instance": file,
            "machines": spaced(&self.machines),
            "jobs": spaced(&self.jobs),
            "seeds": spaced(self.seeds.iter().flatten()),
            "epsilons": spaced(&self.epsilons),
            "algorithms": spaced(&self.algorithms),
            "time_limit": format!("{:?}", self.settings.time_limit),
            "memory_limit": self.settings.memory_limit,
            "reference": self.settings.reference,
            "reference_time_limit": format!("{:?}", self.settings.reference_time_limit),
        });
        // Only where it says something, so that earlier releases' manifests stay equal.
        if self.rules != ExtensionRules::default() {
            meaning["variant"] = self.rules.to_string().into();
        }
        meaning
    }
}

fn spaced(values: impl IntoIterator<Item: ToString>) -> String {
    let words: Vec<String> = values.into_iter().map(|value| value.to_string()).collect();
    words.join(" ")
}

impl Subject {
    fn reads_epsilon(&self) -> bool {
        matches!(self, Self::Family(family) if family.reads_epsilon())
    }

    /// Whether `algorithm` runs once for each ε, and not just once.
    fn varies(&self, algorithm: &Contender) -> bool {
        self.reads_epsilon() || algorithm.reads_epsilon()
    }
}

/// The `family` column.
impl fmt::Display for Subject {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Family(family) => family.fmt(out),
            Self::File { name, .. } => write!(out, "file:{name}"),
        }
    }
}

impl Case<'_> {
    pub(super) fn runs(&self) -> impl Iterator<Item = PlannedRun<'_>> {
        let of_algorithm = |algorithm| {
            let varies = self.grid.subject.varies(algorithm);
            let epsilons = &self.epsilons[..if varies { self.epsilons.len() } else { 1 }];
            epsilons
                .iter()
                .map(move |epsilon| (algorithm, varies.then_some(epsilon)))
        };
        let runs = self.grid.algorithms.iter().flat_map(of_algorithm);
        runs.zip(self.first_run..)
            .map(|((algorithm, epsilon), number)| PlannedRun {
                number,
                algorithm,
                epsilon,
            })
    }

    pub(super) fn instance(&self) -> Result<Instance, InstanceError> {
        self.grid
            .instance(self.machines, self.jobs, self.seed, &self.epsilons[0])
    }
}

/// Part `index` of `count`, counted from 1.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Shard {
    index: usize,
    count: usize,
}

impl Shard {
    pub(crate) const WHOLE: Self = Self { index: 1, count: 1 };
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let parts = text.split_once('/');
        let numbers = parts.and_then(|(i, n)| i.trim().parse().ok().zip(n.trim().parse().ok()));
        match numbers {
            Some((index, count)) if (1..=count).contains(&index) => Ok(Self { index, count }),
            _ => Err("expected I/N with I from 1 to N, such as 2/8"),
        }
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}/{}", self.index, self.count)
    }
}
