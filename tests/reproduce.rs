//! `ptct reproduce` as a referee runs it.

mod common;

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use common::{arg, command, number, ptct};

type Record = BTreeMap<String, String>;

fn records(file: &Path) -> Vec<Record> {
    let mut reader = csv::Reader::from_path(file).unwrap();
    reader.deserialize().map(Result::unwrap).collect()
}

/// Runs a replay command, or several joined by `&&`, and returns all that they print.
fn replay(commands: &str) -> String {
    let run = |line: &str| {
        let arguments = line.strip_prefix("ptct ").unwrap().split(' ');
        ptct(&arguments.collect::<Vec<_>>()).succeeds().stdout
    };
    commands.split(" && ").map(run).collect()
}

#[test]
fn the_default_run_gives_the_recorded_table_with_commands_that_replay() {
    let folder = tempfile::tempdir().unwrap();
    let output = command(&["reproduce"]).current_dir(&folder).output();
    let run = common::Run::from(output.unwrap()).succeeds();
    let recorded = Path::new(env!("CARGO_MANIFEST_DIR")).join("experiments/reproduce/default.txt");
    assert_eq!(run.stdout, fs::read_to_string(recorded).unwrap());

    let out = folder.path().join("results/reproduce");
    let claims = records(&out.join("claims.csv"));
    let mut replayed = BTreeMap::new();
    for row in &claims {
        assert_eq!(row["verdict"], row["expected"]);
        assert!(run.stdout.contains(&row["detail"]));
        if !row["replay"].is_empty() {
            replayed.insert(row["claim"].as_str(), replay(&row["replay"]));
        }
    }
    assert!(replayed["Theorem 1 as printed"].contains("total        13\n"));
    assert!(replayed["Growth of a layer"].contains("Layer 2 (job 2, rate 0): 3 generated"));

    let runs = records(&out.join("runs.csv"));
    let breaks_ratio = |run: &&Record| {
        let allowed = number("1") + number(&run["epsilon_exact"]);
        number(&run["total_exact"]) > allowed * number(&run["optimum_exact"])
    };
    let broken: Vec<&Record> = runs.iter().filter(breaks_ratio).collect();
    assert!(broken.iter().all(|run| run["algorithm"] == "as-printed"));
    let counted = format!("{} against, first: total 13", broken.len());
    assert!(run.stdout.contains(&counted), "{counted}");

    let layers: usize = runs
        .iter()
        .map(|run| run["n"].parse::<usize>().unwrap())
        .sum();
    assert_eq!(records(&out.join("layers.csv")).len(), layers);
}

#[test]
fn a_seeded_fault_fails_the_same_way_on_any_number_of_threads() {
    let run = |threads| {
        ptct(&[
            "reproduce",
            "--fault",
            "strict-partition",
            "--threads",
            threads,
        ])
    };
    let single = run("1").fails(1, "Our code: Partition");
    assert!(single.stdout.contains("a part ends too early"));
    assert_eq!(single.stdout, run("3").stdout);
}

#[test]
fn the_small_plan_passes_without_a_fault() {
    ptct(&["reproduce", "--fault", "corrected"]).succeeds();
}

#[test]
fn a_stopped_run_gives_no_verdict_and_keeps_earlier_results() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("runs.csv"), "earlier").unwrap();
    let run = ptct(&[
        "reproduce",
        "--out",
        arg(folder.path()),
        "--time-limit",
        "0",
    ]);
    assert_eq!(run.fails(3, "time limit").stdout, "");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    assert_eq!(
        fs::read_to_string(folder.path().join("runs.csv")).unwrap(),
        "earlier"
    );
}

#[test]
fn an_unusable_folder_is_refused_before_the_work() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let run = ptct(&["reproduce", "--full", "--out", arg(file.path())]);
    run.fails(2, &format!("cannot write {}", file.path().display()));
}
