//! Oversized input, limits, and output that cannot be written.
//!
//! Nothing here is timed: a limit that does not hold shows as a run that never ends.

mod common;

use std::fs::File;
use std::io::Write;
use std::process::Stdio;

use common::{Run, arg, command, ptct, ptct_with_input};
use serde_json::Value;

const SOLVE: [&str; 4] = ["solve", "-m", "3", "--json"];

fn solve_with(flags: &str) -> Vec<&str> {
    SOLVE.into_iter().chain(flags.split(' ')).collect()
}

/// The paper's algorithm needs billions of states for these.
fn hard_rates() -> String {
    (1..=60).map(|job| format!("{}\n", job * job)).collect()
}

#[test]
fn oversized_instances_are_refused() {
    let million_and_one = |rate: &str| rate.repeat(1_000_001);
    for (text, message) in [
        (
            million_and_one("1\n"),
            "line 1000001: the number of jobs is past the limit",
        ),
        (
            million_and_one("1,") + "1",
            "line 1: the number of jobs is past the limit",
        ),
        (
            format!("[{}1]", million_and_one("1,")),
            "the number of jobs is past the limit",
        ),
        (
            million_and_one("#\n\n\n"),
            "past the limit of 3000000 lines",
        ),
        ("7".repeat(100_001), "past the limit of 100000 digits"),
        (
            "9e99999/9e99999\n1e-99999\n".repeat(300),
            "line 501: the rates together",
        ),
    ] {
        ptct_with_input(&SOLVE, text).fails(2, message);
    }
    ptct(&["solve", "--rates", "1", "-m", "4000000000"]).fails(2, "past the limit of 100000");

    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len((64 << 20) + 1).unwrap();
    ptct(&["solve", arg(file.path())]).fails(2, "past the limit of 64 MiB");
}

#[test]
fn a_stopped_search_still_gives_a_schedule() {
    for (flags, reason) in [
        ("-a paper --time-limit 0.1", "time-limit"),
        ("-a paper --memory-limit 1M", "memory-limit"),
    ] {
        let run = ptct_with_input(&solve_with(flags), hard_rates());
        let answer = run.fails(3, "the schedule is the best at hand").json();
        assert_eq!(
            [&answer["status"], &answer["stop_reason"]],
            ["stopped", reason]
        );
        let machines: Vec<Vec<usize>> = serde_json::from_value(answer["schedule"].clone()).unwrap();
        assert_eq!(machines.concat().len(), 60);
    }
}

#[track_caller]
fn assert_no_schedule(run: Run, reason: &str) {
    let answer = run.fails(3, "before any schedule was ready").json();
    assert_eq!(
        [&answer["status"], &answer["stop_reason"]],
        ["stopped", reason]
    );
    assert_eq!(answer["schedule"], Value::Null);
}

#[test]
fn the_time_limit_holds_while_input_never_ends() {
    let mut solve = command(&solve_with("--time-limit 0.05"));
    let mut child = solve.stdin(Stdio::piped()).spawn().unwrap();
    let _open_input = child.stdin.take();
    assert_no_schedule(child.wait_with_output().unwrap().into(), "time-limit");
}

#[cfg(target_os = "linux")]
#[test]
fn the_memory_limit_holds_while_reading() {
    let mut solve = command(&solve_with("--memory-limit 1M"));
    let mut child = solve.stdin(Stdio::piped()).spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    let _ = input.write_all(&vec![b'\n'; 60 << 20]);
    assert_no_schedule(child.wait_with_output().unwrap().into(), "memory-limit");
}

#[test]
fn the_time_limit_holds_while_nobody_reads_the_output() {
    let mut solve = command(&solve_with("-a round-robin --time-limit 1"));
    let mut child = solve.stdin(Stdio::piped()).spawn().unwrap();
    let _unread_output = child.stdout.take();
    let rates = "0\n".repeat(30_000);
    child
        .stdin
        .take()
        .unwrap()
        .write_all(rates.as_bytes())
        .unwrap();
    Run::from(child.wait_with_output().unwrap()).fails(3, "the time limit was reached");
}

#[test]
fn a_closed_pipe_is_no_error() {
    for args in [&solve_with("--rates 3,3,5")[..], &["completions", "bash"]] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let run = Run::from(command(args).stdout(writer).output().unwrap());
        assert_eq!(run.succeeds().stderr, "");
    }
}

/// A limit on file size makes a write fail half-way, as a full disk does.
#[cfg(unix)]
#[test]
fn a_failed_write_keeps_the_old_file_and_prints_the_schedule() {
    let folder = tempfile::tempdir().unwrap();
    let chart = folder.path().join("chart.svg");
    std::fs::write(&chart, "old").unwrap();
    let script = r#"trap '' XFSZ; ulimit -f 1; exec "$0" solve examples/named.json --gantt "$1""#;
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", script, env!("CARGO_BIN_EXE_ptct"), arg(&chart)]);
    let run = Run::from(shell.output().unwrap()).fails(2, "chart.svg: File too large");
    assert!(run.stdout.contains("machine 2: "));
    assert_eq!(std::fs::read_to_string(&chart).unwrap(), "old");
    assert_eq!(folder.path().read_dir().unwrap().count(), 1);
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_reported_without_a_panic() {
    let full = || File::options().write(true).open("/dev/full").unwrap();
    let mut solve = command(&solve_with("--rates 3,3,5"));
    Run::from(solve.stdout(full()).output().unwrap()).fails(2, "cannot write to standard output");
    assert_eq!(solve.stderr(full()).status().unwrap().code(), Some(2));
}
