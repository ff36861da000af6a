//! A user's program in a study and in the search for a worst case.

use std::path::Path;
use std::time::{Duration, Instant};

use super::Desk;
use super::common::{Run, number};

const PLAN: &str = "families = 'int'\nmachines = 2\njobs = 3\nseeds = 4\nepsilons = 0.5\n\
                    algorithms = ['paper', 'mine']\n";
const ANSWER: &str = "echo '[[1, 2], [3]]'";
const MINE: [&str; 2] = ["--external", "mine=sh mine.sh"];

fn desk(script: &str, more_plan: &str) -> Desk {
    let desk = Desk::new(format!("{PLAN}{more_plan}"));
    desk.write("mine.sh", script);
    desk
}

fn run(desk: &Desk, arguments: &str) -> Run {
    desk.command(arguments).args(MINE).output().unwrap().into()
}

/// These columns of the program's rows, joined by spaces.
fn cells(desk: &Desk, columns: &[&str]) -> Vec<String> {
    let rows = desk.rows("out/runs.csv").into_iter();
    let rows = rows.filter(|row| row["algorithm"] == "mine");
    rows.map(|row| Vec::from_iter(columns.iter().map(|&name| &*row[name])).join(" "))
        .collect()
}

/// The script must have noted the processes in the file `pids`.
fn assert_all_ended(desk: &Desk) {
    let pids = desk.read("pids");
    assert!(!pids.is_empty());
    for pid in pids.split_whitespace() {
        assert!(!Path::new("/proc").join(pid).exists(), "{pid} still runs");
    }
}

#[test]
fn a_program_gets_rows_shards_and_figures_like_ours() {
    let solver = env!("CARGO_BIN_EXE_ptct");
    let script = format!("tee -a inputs | '{solver}' solve - -a paper | sed 's/^total.*/total 1/'");
    let desk = desk(&script, "");
    run(&desk, "study plan.toml --out out").succeeds();
    for pair in desk.rows("out/runs.csv").chunks(2) {
        assert_eq!(pair[0]["total_exact"], pair[1]["total_exact"]);
        assert_eq!(pair[1]["status"], "no-guarantee");
    }
    let generated = desk.run("generate -f int -n 3 -m 2 -e 0.5").stdout;
    assert!(desk.read("inputs").starts_with(&generated));
    assert!(
        desk.read("out/manifest.json")
            .contains(r#""mine": "sh mine.sh""#)
    );

    run(&desk, "study plan.toml --out out").succeeds();
    assert_eq!(desk.read("inputs").lines().count(), 4);
    run(&desk, "study plan.toml --out parts/1 --shard 1/2").succeeds();
    run(&desk, "study plan.toml --out parts/2 --shard 2/2").succeeds();
    desk.run("report parts").succeeds();
    desk.assert_same_records("out", "parts/merged");
    assert!(
        desk.read("parts/figures/ratio-by-algorithm.svg")
            .contains("mine")
    );
}

#[test]
fn each_way_to_fail_costs_a_row_and_keeps_its_reason() {
    for (script, reason) in [
        (
            "echo '=oops, \"x\"' >&2; exit 7",
            "exit status: 7 | =oops, \"x\"",
        ),
        ("kill -SEGV $$", "SIGSEGV"),
        ("yes", "its output passed 16 MiB"),
        (
            "echo nonsense",
            "its output, line 1: no schedule starts at `nonsense`",
        ),
        ("printf '\\0\\0\\0'", "not a text file"),
        ("true", "it is empty"),
        ("echo '[[1], [2]]'", "job 3 is missing"),
    ] {
        let desk = desk(
            &format!("if mkdir once 2>/dev/null; then {script}; else {ANSWER}; fi"),
            "",
        );
        run(&desk, "study plan.toml --out out").fails(0, "1 of 8 runs failed");
        let rows = cells(&desk, &["status", "total", "reason"]);
        assert!(
            rows[0].starts_with("failed  ") && rows[0].contains(reason),
            "{rows:?}"
        );
        assert!(rows[1..].iter().all(|row| row.starts_with("no-guarantee")));
        desk.run("report out").succeeds();
        let overview = &desk.rows("out/tables/overview.csv")[0];
        assert_eq!(
            ["runs", "stopped", "failed"].map(|name| &overview[name]),
            ["4", "0", "1"]
        );
    }
}

#[test]
fn a_program_that_hangs_is_stopped_with_all_that_it_started() {
    let script = "trap '' TERM; sleep 600 & echo $$ $! >>pids; yes >&2";
    let desk = desk(script, "time_limit = 0.5");
    run(&desk, "study plan.toml --out out").succeeds();
    assert_eq!(cells(&desk, &["status", "limit"]), ["stopped time"; 4]);
    assert_all_ended(&desk);
}

#[test]
#[cfg(target_os = "linux")]
fn a_program_that_hoards_memory_is_stopped() {
    let desk = desk(
        "head -c 300000000 /dev/zero | tail | sleep 600",
        "memory_limit = '20M'",
    );
    run(&desk, "study plan.toml --out out").succeeds();
    assert_eq!(cells(&desk, &["status", "limit"]), ["stopped memory"; 4]);
}

#[test]
#[cfg(target_os = "linux")]
fn children_neither_hold_up_a_run_nor_outlive_the_study() {
    let script = format!(
        "sleep 600 & echo $! >>pids\nsetsid sh -c \"sleep 600 & echo \\$! >>pids\"\n{ANSWER}"
    );
    let desk = desk(&script, "");
    run(&desk, "study plan.toml --out out").succeeds();
    assert_eq!(cells(&desk, &["status"]), ["no-guarantee"; 4]);
    assert_all_ended(&desk);
}

#[test]
fn a_signal_ends_the_program_and_leaves_no_row_for_it() {
    let desk = desk("sleep 600 & echo $$ $! >new; mv new pids; wait", "");
    let study = desk
        .command("study plan.toml --out out")
        .args(MINE)
        .spawn()
        .unwrap();
    let started = Instant::now();
    while !desk.path("pids").exists() && started.elapsed() < Duration::from_secs(60) {
        std::thread::sleep(Duration::from_millis(10));
    }
    let pid = rustix::process::Pid::from_child(&study);
    rustix::process::kill_process(pid, rustix::process::Signal::INT).unwrap();
    Run::from(study.wait_with_output().unwrap()).fails(3, "the same command resumes");
    assert_all_ended(&desk);
    desk.write("mine.sh", ANSWER);
    run(&desk, "study plan.toml --out out").succeeds();
    assert_eq!(cells(&desk, &["status"]), ["no-guarantee"; 4]);
}

#[test]
fn a_large_instance_reaches_a_program_that_talks_first_and_spares_one_that_never_reads() {
    let plan = "families = 'int'\nm = 100\nn = 30000\nreference = 'none'\nalgorithms = 'mine'";
    for start in ["seq 100000 >&2; cat >input", "exec <&-"] {
        let desk = desk(&format!("{start}; seq 30000 | xargs -n 300"), "");
        desk.write("plan.toml", plan);
        run(&desk, "study plan.toml --out out").succeeds();
        assert_eq!(cells(&desk, &["status"]), ["no-guarantee"]);
        assert!(start.starts_with("exec") || desk.read("input").ends_with("]}\n"));
    }
}

#[test]
fn a_command_that_cannot_start_leaves_no_row_and_may_be_corrected() {
    let desk = desk(ANSWER, "");
    for command in ["./missing", "./mine.sh"] {
        let arguments = format!("study plan.toml --out out --external mine={command}");
        desk.run(&arguments)
            .fails(2, &format!("mine: cannot run `{command}`"));
        assert!(desk.rows("out/runs.csv").is_empty());
    }
    run(&desk, "study plan.toml --out out").succeeds();
    let other = desk.run("study plan.toml --out out --external mine=true");
    other.fails(2, r#"results for which "mine" was "sh mine.sh""#);
}

#[test]
fn names_must_match_the_plan() {
    let desk = desk(ANSWER, "");
    desk.run("study plan.toml --out out")
        .fails(2, "--external NAME=COMMAND");
    for (flag, message) in [
        ("other=true", "`other` would never run"),
        ("mine=true", "two algorithms are named `mine`"),
        ("paper=true", "one of ptct's own"),
        ("=true", "no name for an algorithm"),
        ("x='true", "never closed"),
        ("x=", "the command is empty"),
        ("true", "expected NAME=COMMAND"),
    ] {
        run(
            &desk,
            &format!("study plan.toml --out out --external {flag}"),
        )
        .fails(2, message);
    }
    assert!(!desk.path("out").exists());
}

#[test]
fn the_worst_instance_of_a_program_replays() {
    let desk = desk(ANSWER, "");
    let search = "worst-case -n 3 --restarts 2 --steps 40 --out worst.json --threads";
    let record = run(&desk, &format!("{search} 1")).succeeds().json();
    let instance = desk.read("worst.json");
    assert_eq!(run(&desk, &format!("{search} 3")).json(), record);
    assert_eq!(desk.read("worst.json"), instance);
    assert!(
        record["command"]
            .as_str()
            .unwrap()
            .contains("--external mine='sh mine.sh'")
    );
    assert!(number(record["ratio"].as_str().unwrap()) > number("10"));
    desk.write("schedule", "[[1, 2], [3]]");
    let graded = desk.run("grade worst.json schedule -e 0 --json").json();
    assert_eq!(graded["ratio_at_most"], record["ratio"]);
}

#[test]
fn the_search_saves_an_instance_on_which_the_program_fails() {
    for (script, message) in [
        ("exit 3", "exit status: 3"),
        ("sleep 600", "no answer within 0.5 s"),
    ] {
        let desk = desk(script, "");
        let run = run(&desk, "worst-case --run-time-limit 0.5 --out worst.json");
        assert!(run.fails(1, message).json()["ratio"].is_null());
        desk.run("solve worst.json").succeeds();
    }
}
