//! `ptct generate`, `study` and `report`, and Gantt charts, as a user runs them.

#[path = "../common/mod.rs"]
mod common;
#[cfg(unix)]
mod external;
mod families;
mod gantt;
mod latex;
mod memory;
mod plans;
mod records;
mod report;
mod resume;
mod second_report;
mod variant_plans;
mod variant_records;

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;
use std::process::Command;

use common::Run;

const PLAN: &str = r#"
families = ["int", "unit", "bad"]
machines = 2
jobs = "3..7 by 2"
epsilons = [1, 0.25, "1/30"]
seeds = 2
algorithms = ["paper", "as-printed", "greedy-ascending"]
"#;
/// Twelve random instances with 7 runs each, and nine bad ones with 3.
const PLANNED_RUNS: usize = 111;

type Row = BTreeMap<String, String>;

/// A temporary working directory that holds plan.toml.
struct Desk(tempfile::TempDir);

impl Desk {
    fn new(plan: impl AsRef<[u8]>) -> Self {
        let desk = Self(tempfile::tempdir().unwrap());
        desk.write("plan.toml", plan);
        desk
    }

    /// With the plan's results in `out`.
    fn studied(plan: impl AsRef<[u8]>) -> Self {
        let desk = Self::new(plan);
        desk.run("study plan.toml --out out").succeeds();
        desk
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = common::command(&arguments.split(' ').collect::<Vec<_>>());
        command.current_dir(self.0.path());
        command
    }

    fn run(&self, arguments: &str) -> Run {
        self.command(arguments).output().unwrap().into()
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    #[track_caller]
    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).expect(name)
    }

    fn rows(&self, name: &str) -> Vec<Row> {
        let mut reader = csv::Reader::from_path(self.path(name)).unwrap();
        reader.deserialize().map(Result::unwrap).collect()
    }

    #[track_caller]
    fn assert_same_records(&self, one: &str, other: &str) {
        for file in ["runs.csv", "layers.csv"] {
            let [one, other] = [one, other].map(|folder| self.read(&format!("{folder}/{file}")));
            assert_eq!(one, other, "{file}");
        }
        let timed = |folder| self.rows(&format!("{folder}/times.csv")).len();
        assert_eq!(timed(one), timed(other));
    }
}
