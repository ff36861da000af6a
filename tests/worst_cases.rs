//! The champions in experiments/worst-cases, and `ptct worst-case`.

mod common;

use std::fs;
use std::path::{Path, PathBuf};

use common::{arg, number, ptct};
use ptct::Rational;
use serde_json::Value;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

fn read(path: &Path) -> Value {
    serde_json::from_str(&fs::read_to_string(path).unwrap()).unwrap()
}

/// Each instance file with its line of records.jsonl.
fn champions() -> Vec<(PathBuf, Value)> {
    let directory = Path::new(ROOT).join("experiments/worst-cases");
    let records = fs::read_to_string(directory.join("records.jsonl")).unwrap();
    let champion = |line| {
        let record: Value = serde_json::from_str(line).unwrap();
        (directory.join(text(&record, "file")), record)
    };
    let champions: Vec<_> = records.lines().map(champion).collect();
    let paths = fs::read_dir(&directory)
        .unwrap()
        .map(|file| file.unwrap().path());
    let instances = paths.filter(|path| path.extension().is_some_and(|ending| ending == "json"));
    assert_eq!(champions.len(), instances.count(), "a file has no record");
    assert!(!champions.is_empty());
    champions
}

fn text<'a>(object: &'a Value, key: &str) -> &'a str {
    object[key].as_str().unwrap()
}

/// The ratio as `ptct solve` finds it from the file alone.
fn replayed_ratio(path: &Path, algorithm: &str) -> Rational {
    let total = |algorithm| {
        let run = ptct(&["solve", arg(path), "--algorithm", algorithm, "--json"]);
        number(text(&run.succeeds().json(), "total"))
    };
    total(algorithm) / total("enumerate")
}

fn worst_case(flags: &str) -> common::Run {
    let words: Vec<&str> = ["worst-case"].into_iter().chain(flags.split(' ')).collect();
    ptct(&words)
}

#[test]
fn every_champion_replays_to_its_exact_ratio() {
    for (path, champion) in champions() {
        let ratio = replayed_ratio(&path, text(&champion, "algorithm"));
        assert_eq!(ratio, number(text(&champion, "ratio")), "{path:?}");
    }
}

#[test]
fn the_correction_keeps_the_guarantee_where_the_printed_recursion_breaks_it() {
    for (path, champion) in champions() {
        if text(&champion, "algorithm") == "as-printed" {
            let guarantee = Rational::one() + number(text(&read(&path), "epsilon"));
            assert!(number(text(&champion, "ratio")) > guarantee, "{path:?}");
            assert!(replayed_ratio(&path, "paper") <= guarantee, "{path:?}");
        }
    }
}

#[test]
fn every_construction_is_made_by_its_command() {
    let mut constructions = champions();
    constructions.retain(|(_, champion)| text(champion, "origin").starts_with("construction"));
    assert!(!constructions.is_empty());
    for (path, champion) in constructions {
        let flags = text(&champion, "command").strip_prefix("ptct worst-case ");
        let made = worst_case(flags.unwrap()).succeeds().json();
        assert_eq!(made, read(&path), "{path:?}");
    }
}

#[test]
fn the_page_gives_the_ratio_of_every_champion() {
    let page = fs::read_to_string(Path::new(ROOT).join("docs/worst-case.md")).unwrap();
    for (path, champion) in champions() {
        let name = format!("| `{}` |", path.file_stem().unwrap().display());
        let ratio = format!("| {} |", number(text(&champion, "ratio")).to_decimal(6));
        let listed = |row: &str| row.starts_with(&name) && row.contains(&ratio);
        assert!(page.lines().any(listed), "no row {name} … {ratio}");
    }
}

#[test]
fn the_search_comes_close_to_the_proved_worst_case() {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("champion.json");
    // The worst cases are 1.1 and at least 2.
    for (algorithm, jobs, least) in [("paper", "4", "1.09"), ("as-printed", "3", "1.95")] {
        let setting = ["worst-case", "-a", algorithm, "-n", jobs];
        let effort = ["--restarts", "4", "--steps", "400", "--out", arg(&path)];
        let run = ptct(&[&setting[..], &effort].concat()).succeeds();
        let ratio = number(text(&run.json(), "ratio"));
        assert!(ratio > number(least), "{run:?}");
        assert_eq!(replayed_ratio(&path, algorithm), ratio);
    }
}

#[test]
fn three_rates_take_the_printed_algorithm_past_3_on_six_jobs() {
    let total = |algorithm| {
        let jobs = [
            "solve",
            "--rates",
            "999,999,999,9999,9999,3799999",
            "-m",
            "3",
        ];
        let flags = ["--epsilon", "1e-9", "--json", "--algorithm", algorithm];
        let run = ptct(&[&jobs[..], &flags].concat()).succeeds();
        number(text(&run.json(), "total"))
    };
    assert_eq!(total("as-printed"), number("3820003000"));
    assert_eq!(total("enumerate"), number("1104811000"));
}

#[test]
fn the_search_passes_3_on_six_jobs_and_three_machines_from_any_of_several_seeds() {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("champion.json");
    for seed in ["1", "2", "3"] {
        let setting = ["worst-case", "-a", "as-printed", "-m", "3", "-n", "6"];
        let flags = ["--epsilon", "1/100", "--seed", seed, "--out", arg(&path)];
        ptct(&[&setting[..], &flags].concat()).succeeds();
        assert!(
            replayed_ratio(&path, "as-printed") > number("3.5"),
            "{seed}"
        );
    }
}

#[test]
fn the_champion_depends_on_the_seed_and_not_on_the_threads() {
    let rates = |flags: &str| {
        let run = worst_case(&format!("-n 4 --restarts 6 --steps 20 {flags}"));
        run.succeeds().json()["rates"].clone()
    };
    let first = rates("--seed 3 --threads 1");
    assert_eq!(rates("--seed 3 --threads 4"), first);
    assert_ne!(rates("--seed 4 --threads 1"), first);
}

#[test]
fn a_stopped_search_gives_its_worst_instance_so_far() {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("champion.json");
    let endless = [
        "worst-case",
        "--restarts",
        "4000000000",
        "--steps",
        "4000000000",
    ];
    let run = ptct(&[&endless[..], &["--time-limit", "1", "--out", arg(&path)]].concat());
    let record = run.fails(3, "the worst so far").json();
    assert_eq!(record["origin"], "search, stopped early");
    assert_eq!(
        replayed_ratio(&path, "paper"),
        number(text(&record, "ratio"))
    );
}

#[test]
fn a_run_stopped_before_any_ratio_writes_nothing() {
    for flags in ["--time-limit 0", "--construct --time-limit 0"] {
        let run = worst_case(flags).fails(3, "before any ratio was measured");
        assert_eq!(run.stdout, "");
    }
}

#[test]
fn bad_settings_are_refused_with_their_cause() {
    for (flags, cause) in [
        ("-m 1", "at least two machines"),
        ("-m 3 -n 3", "more jobs than machines"),
        ("-n 37", "--jobs"),
        ("-m 5 -n 30", "5^30"),
        ("--epsilon 0", "needs ε above 0"),
        ("--epsilon -1", "must not be negative"),
        ("--algorithm enumerate", "as-printed"),
        ("--steps 0", "--steps"),
        ("--slack 0.1", "--construct"),
        ("--construct --slack 0", "above 0 and at most 1/2"),
        ("--construct --seed 2", "cannot be used with"),
        ("--family decoys", "--construct"),
        ("--construct --family decoys -m 3 -n 11", "no member"),
        ("--construct --family staircase -m 3", "no member"),
        ("--construct --family two-level", "no member"),
        (
            "--construct --family decoys -m 3 -n 12 --slack 1e-9999",
            "100000 digits",
        ),
        ("--out .", "cannot write"),
    ] {
        worst_case(flags).fails(2, cause);
    }
}
