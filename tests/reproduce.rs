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

fn recorded(name: &str) -> String {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("experiments/reproduce");
    fs::read_to_string(folder.join(name)).unwrap()
}

fn reproduce_in(folder: &Path, args: &[&str]) -> common::Run {
    let output = command(args).current_dir(folder).output();
    common::Run::from(output.unwrap()).succeeds()
}

#[test]
fn the_default_run_fits_one_screen_and_its_report_gives_the_same_verdict() {
    let folder = tempfile::tempdir().unwrap();
    let run = reproduce_in(folder.path(), &["reproduce"]);
    assert_eq!(run.stdout, recorded("default.txt"));
    let screen = run.stdout.clone() + &run.stderr;
    assert!(screen.lines().count() <= 40);
    assert!(screen.lines().all(|line| line.chars().count() <= 100));

    let out = folder.path().join("results/reproduce");
    let page = fs::read_to_string(out.join("report.html")).unwrap();
    let verdict = screen
        .lines()
        .skip_while(|line| !line.starts_with("VERDICT"));
    let sentences: Vec<&str> = verdict.take(3).map(|line| &line[14..]).collect();
    assert!(sentences.iter().all(|sentence| page.contains(sentence)));
    assert_eq!(sentences.len(), 3);
    let as_html = |text: &str| text.replace('&', "&amp;").replace('<', "&lt;");
    for row in records(&out.join("claims.csv")) {
        let texts = ["claim", "place", "detail", "replay"].map(|column| &row[column][..]);
        for text in texts.into_iter().chain(row["theorem"].split(' ')) {
            assert!(page.contains(&as_html(text)), "{text}");
        }
    }
}

#[test]
fn the_details_give_the_recorded_evidence_with_commands_that_replay() {
    let folder = tempfile::tempdir().unwrap();
    let run = reproduce_in(folder.path(), &["reproduce", "--details"]);
    assert_eq!(run.stdout, recorded("default-details.txt"));

    let out = folder.path().join("results/reproduce");
    let table = fs::read_to_string(out.join("claims.csv")).unwrap();
    assert!(table.starts_with("claim,statement,verdict,expected,cases,detail,replay,theorem,"));
    let claims = records(&out.join("claims.csv"));
    let unwrapped = run.stdout.replace(&format!("\n{:14}", ""), " ");
    let mut replayed = BTreeMap::new();
    for row in &claims {
        assert_eq!(row["verdict"], row["expected"]);
        assert!(unwrapped.contains(&row["detail"]), "{}", row["detail"]);
        assert!(!row["replay"].is_empty());
        assert!(!row["replay"].contains("--rates 0,") && !row["replay"].contains("-m 1 "));
        // Each `reproduce --claim` runs the whole plan again, so one stands for all.
        if row["replay"].starts_with("ptct solve") || row["claim"] == "δ_l chain" {
            replayed.insert(row["claim"].as_str(), replay(&row["replay"]));
        }
    }
    assert!(replayed["Guarantee as printed"].contains("total        13\n"));
    assert!(replayed["Growth of a layer"].contains("Layer 2 (job 2, rate 1): 9 generated"));
    let ours = claims
        .iter()
        .find(|row| row["claim"] == "Our variants: ratio");
    assert_eq!(ours.unwrap()["kind"], "our extension");
    assert!(replayed["Our variants: ratio"].contains("within-epsilon"));
    assert!(replayed["δ_l chain"].starts_with("δ_l chain\n"));
    assert!(run.stdout.contains(&replayed["δ_l chain"]));

    let runs = records(&out.join("runs.csv"));
    let breaks_ratio = |run: &&Record| {
        let allowed = number("1") + number(&run["epsilon_exact"]);
        number(&run["total_exact"]) > allowed * number(&run["optimum_exact"])
    };
    let broken: Vec<&Record> = runs.iter().filter(breaks_ratio).collect();
    assert!(broken.iter().all(|run| run["algorithm"] == "as-printed"));
    let counted = format!("{} against, such as: total 13", broken.len());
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
    assert!(single.stdout.contains("No verdict") && !single.stdout.contains("holds up"));
    assert_eq!(single.stdout, run("3").stdout);
}

#[test]
fn the_verdict_follows_the_checks() {
    let run = ptct(&["reproduce", "--fault", "unsorted"]).fails(1, "Guarantee corrected");
    assert!(run.stdout.contains("does not show that the repair meets"));
    assert!(run.stdout.contains("\n  FAILS       "));
}

#[test]
fn one_claim_is_judged_alone() {
    let claim = |name| ptct(&["reproduce", "--fault", "strict-partition", "--claim", name]);
    claim("our-code-partition").fails(1, "Our code: Partition");
    claim("Property 1").succeeds();
    claim("property-9").fails(2, "property-2");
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
