//! Ctrl-C and the signals that mean the same, and the note that tells users of them.
//!
//! Nothing here is timed: each test waits for a sign from the program before it sends a signal.
#![cfg(target_os = "linux")]

mod common;

use std::fs::{self, File};
use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};

use common::{Run, arg, command, ptct};

const SIGNALS: [&str; 6] = ["INT", "TERM", "HUP", "XCPU", "USR1", "USR2"];

/// The binary, started through `wrapper` with no signal ignored, whatever this test inherited.
fn start(wrapper: &[&str], args: &[&str]) -> Child {
    let mut command = Command::new("env");
    command.arg("--default-signal").args(wrapper);
    command.arg(env!("CARGO_BIN_EXE_ptct")).args(args);
    command.stdin(Stdio::null()).stdout(Stdio::piped());
    command.stderr(Stdio::piped()).spawn().unwrap()
}

fn stop(child: Child, signal: &str) -> Run {
    let kill = format!("kill -{signal} {}", child.id());
    let sent = Command::new("sh").args(["-c", &kill]).status();
    assert!(sent.unwrap().success());
    child.wait_with_output().unwrap().into()
}

/// Makes a pipe at `path`, starts the program, and returns once it has opened the pipe to read.
fn reading(path: &Path, start: impl FnOnce() -> Child) -> (Child, File) {
    assert!(Command::new("mkfifo").arg(path).status().unwrap().success());
    (start(), File::create(path).unwrap())
}

/// No algorithm proves an optimum for these.
fn hard_rates() -> String {
    let rate = |job: u64| format!("0.{:09}\n", job.pow(3) * 7919 % 999_999_937);
    (1000..1400).map(rate).collect()
}

#[test]
fn each_signal_stops_a_search_and_keeps_the_schedule() {
    let folder = tempfile::tempdir().unwrap();
    for signal in SIGNALS {
        let path = folder.path().join(signal);
        let args = ["solve", arg(&path), "-m", "3", "-a", "paper", "--json"];
        let (child, mut input) = reading(&path, || start(&[], &args));
        input.write_all(hard_rates().as_bytes()).unwrap();
        drop(input);
        let answer = stop(child, signal).fails(3, "the best at hand").json();
        assert_eq!(answer["stop_reason"], "interrupted", "{signal}");
        assert_eq!(answer["schedule"].as_array().unwrap().len(), 3);
    }
}

#[test]
fn nohup_keeps_its_meaning() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("rates");
    let args = ["solve", arg(&path), "-m", "2"];
    let (child, _input) = reading(&path, || start(&["nohup"], &args));
    let status = fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
    let ignored = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    let ignored = u64::from_str_radix(ignored.unwrap().trim(), 16).unwrap();
    assert_eq!(ignored & 1, 1, "SIGHUP is signal 1");
    stop(child, "TERM").fails(3, "interrupted");
}

#[test]
fn commands_that_wait_for_a_file_end_with_status_3() {
    let folder = tempfile::tempdir().unwrap();
    let (here, path) = (arg(folder.path()), folder.path().join("runs.csv"));
    for args in [
        &["report", here][..],
        &["check", "--rates", "1", "-m", "1", arg(&path)],
        &["study", arg(&path), "--out", here],
    ] {
        let (child, _input) = reading(&path, || start(&[], args));
        stop(child, "TERM").fails(3, "interrupted");
        fs::remove_file(&path).unwrap();
    }
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
}

#[test]
fn a_study_keeps_its_rows_and_gives_none_to_the_run_that_was_cut_short() {
    let folder = tempfile::tempdir().unwrap();
    let (plan, out) = (folder.path().join("plan.toml"), folder.path().join("out"));
    let grid = "family = 'unit'\nm = 3\nn = [3, 60]\nreference = 'none'\ntime_limit = 600";
    fs::write(&plan, grid).unwrap();
    let args = ["study", arg(&plan), "--out", arg(&out), "--threads", "1"];
    let child = start(&[], &args);
    let rows = || fs::read_to_string(out.join("runs.csv")).map_or(0, |text| text.lines().count());
    while rows() < 2 {
        std::thread::sleep(std::time::Duration::from_millis(1));
    }
    stop(child, "HUP").fails(3, "the same command resumes");
    assert_eq!(rows(), 2);
}

#[test]
fn a_long_search_shows_its_gap_and_how_to_keep_the_schedule() {
    let folder = tempfile::tempdir().unwrap();
    let [rates, proof] = ["rates", "proof"].map(|name| folder.path().join(name));
    fs::write(&rates, hard_rates()).unwrap();
    let instance = [arg(&rates), "-m", "7"];
    let solve = [&["solve"][..], &instance, &["-e", "0", "--threads", "1"]].concat();
    let mut child = command(&solve).spawn().unwrap();
    let lines = BufReader::new(child.stderr.as_mut().unwrap()).lines();
    let notes: Vec<String> = lines.take(2).map(Result::unwrap).collect();
    let kill = format!("`kill {}`", child.id());
    let run = stop(child, "TERM").fails(3, "the best at hand");
    assert!(run.stdout.contains("machine 7: "), "{run:?}");
    let gap: f64 = notes[0].split_once("; gap ").unwrap().1.parse().unwrap();
    assert!(gap > 0.0 && notes[1].contains(&kill), "{notes:?}");

    let quick = [
        &["solve"][..],
        &instance,
        &["-e", "1", "--certificate", arg(&proof)],
    ]
    .concat();
    assert_eq!(ptct(&quick).succeeds().stderr, "");
}
