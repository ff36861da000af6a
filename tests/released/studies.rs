//! Plans and study folders.

use std::fs;

use serde_json::json;

use crate::{Frozen, copy_folder};

const RECORDS: [&str; 3] = ["layers.csv", "times.csv", "runs.csv"];

impl Frozen {
    /// Every line of `then` starts a line of the file, which may have more rows and columns.
    #[track_caller]
    fn assert_keeps(&self, file: &str, then: &str) {
        let now = self.read(file);
        for line in then.lines() {
            let is_kept = |new: &str| new == line || new.starts_with(&format!("{line},"));
            assert!(now.lines().any(is_kept), "{file} lost {line}");
        }
    }

    /// The folder has the records of a study begun today, which are those of 0.1.0.
    #[track_caller]
    fn assert_complete(&self, folder: &str) {
        self.run("study plan.toml --out today").succeeds();
        let released = Self::new();
        for name in ["runs.csv", "layers.csv"] {
            let file = format!("{folder}/{name}");
            assert_eq!(self.read(&file), self.read(&format!("today/{name}")));
            self.assert_keeps(&file, &released.read(&format!("finished/{name}")));
        }
    }
}

#[test]
fn a_report_reads_the_folders_and_leaves_their_records() {
    let frozen = Frozen::new();
    for (folder, runs) in [("finished", 76), ("half-finished", 38)] {
        let before = frozen.read(&format!("{folder}/runs.csv"));
        frozen.run(&format!("report {folder}")).succeeds();
        let page = frozen.read(&format!("{folder}/report.html"));
        assert!(page.contains(&format!("{runs} runs")) && page.contains("ptct 0.1.0"));
        assert_eq!(frozen.read(&format!("{folder}/runs.csv")), before);
    }
}

#[test]
fn a_study_resumes_with_every_saved_row() {
    let frozen = Frozen::new();
    for (folder, saved) in [("finished", 76), ("half-finished", 38)] {
        let times = frozen.read(&format!("{folder}/times.csv"));
        let run = frozen.run(&format!("study plan.toml --out {folder}"));
        let note = format!("{saved} of 76 runs are already saved");
        assert!(run.succeeds().stderr.contains(&note));
        frozen.assert_complete(folder);
        frozen.assert_keeps(&format!("{folder}/times.csv"), &times);
        let manifest = frozen.json(&format!("{folder}/manifest.json"));
        let versions = json!(["0.1.0", env!("CARGO_PKG_VERSION")]);
        assert_eq!(manifest["versions"], versions);
    }
}

#[test]
fn shards_of_two_releases_are_joined() {
    let frozen = Frozen::new();
    let second = "study plan.toml --out shard-2-of-2 --shard 2/2";
    frozen.run(second).succeeds();
    let report = "report shard-1-of-2 shard-2-of-2 --out joined";
    frozen.run(report).succeeds();
    frozen.assert_complete("joined/merged");
}

#[test]
fn a_folder_of_format_2_is_reported_as_it_was_and_resumes() {
    let frozen = Frozen::of("0.2.0");
    frozen.run("report half-finished").succeeds();
    for table in ["overview.csv", "ratios.csv", "states.tex"] {
        let now = frozen.read(&format!("half-finished/tables/{table}"));
        assert_eq!(now, frozen.read(&format!("tables/{table}")));
    }
    let saved = frozen.read("half-finished/runs.csv");
    let resumed = frozen.run("study plan.toml --out half-finished").succeeds();
    assert!(resumed.stderr.contains("8 of 14 runs are already saved"));
    frozen.assert_keeps("half-finished/runs.csv", &saved);
    frozen.run("study plan.toml --out today").succeeds();
    let today = frozen.read("today/runs.csv");
    assert_eq!(frozen.read("half-finished/runs.csv"), today);
    assert_eq!(
        frozen.json("half-finished/manifest.json")["records_format"],
        3
    );
}

/// The migration replaces the manifest and then one file after another.
#[test]
fn a_migration_killed_between_any_two_steps_resumes() {
    let frozen = Frozen::new();
    copy_folder(&frozen.path("half-finished"), &frozen.path("migrated"));
    let migrate = "study plan.toml --out migrated --time-limit 0";
    frozen.run(migrate).fails(3, "38 of 76 runs saved");
    let times = frozen.read("half-finished/times.csv");
    for replaced in 0..=RECORDS.len() {
        let folder = format!("killed-{replaced}");
        let path = frozen.path(&folder);
        copy_folder(&frozen.path("half-finished"), &path);
        for name in RECORDS[..replaced].iter().chain(&["manifest.json"]) {
            fs::copy(frozen.path("migrated").join(name), path.join(name)).unwrap();
        }
        let leftover = path.join(".ptct-records-torn");
        fs::write(&leftover, "run,fam").unwrap();
        let resume = format!("study plan.toml --out {folder}");
        frozen.run(&resume).succeeds();
        frozen.assert_complete(&folder);
        frozen.assert_keeps(&format!("{folder}/times.csv"), &times);
        assert!(!leftover.exists());
    }
}

#[cfg(unix)]
#[test]
fn a_migration_killed_while_it_writes_leaves_the_records() {
    use std::os::unix::process::ExitStatusExt;
    let frozen = Frozen::new();
    let before = frozen.read("finished/runs.csv");
    // The size limit lets the manifest through, and kills the process inside runs.csv.
    let script = "ulimit -c 0; ulimit -f 12; exec \"$0\" study plan.toml --out finished";
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", script, env!("CARGO_BIN_EXE_ptct")]);
    let killed = shell.current_dir(frozen.path("")).output().unwrap();
    assert!(killed.status.signal().is_some(), "{killed:?}");
    assert!(frozen.json("finished/manifest.json")["versions"].is_array());
    assert_eq!(frozen.read("finished/runs.csv"), before);
    frozen.run("study plan.toml --out finished").succeeds();
    frozen.assert_complete("finished");
}

#[test]
fn a_later_format_is_left_alone() {
    let frozen = Frozen::new();
    let mut manifest = frozen.json("finished/manifest.json");
    manifest["records_format"] = json!(1000);
    fs::write(frozen.path("finished/manifest.json"), manifest.to_string()).unwrap();
    frozen
        .run("study plan.toml --out finished")
        .fails(2, "records of format 1000, which need a later ptct");
    assert_eq!(frozen.json("finished/manifest.json"), manifest);
}
