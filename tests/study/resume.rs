//! However a study is split, stopped or killed, its records come out the same.

use std::fs::{self, File};
use std::time::Duration;

use crate::{Desk, PLAN};

#[test]
fn threads_and_shards_do_not_change_the_records() {
    let desk = Desk::studied(PLAN);
    for threads in [1, 5] {
        desk.run(&format!(
            "study plan.toml --out t{threads} --threads {threads}"
        ))
        .succeeds();
        desk.assert_same_records("out", &format!("t{threads}"));
    }
    for shard in 1..=3 {
        desk.run(&format!(
            "study plan.toml --out parts/{shard} --shard {shard}/3"
        ))
        .succeeds();
        let report = desk.run("report parts").succeeds();
        assert_eq!(report.stderr.contains("of the 111 runs planned"), shard < 3);
    }
    desk.assert_same_records("out", "parts/merged");
    let count = |folder: &str| desk.rows(&format!("{folder}/runs.csv")).len();
    assert_eq!(
        ["parts/1", "parts/2", "parts/3"]
            .map(count)
            .iter()
            .sum::<usize>(),
        count("out")
    );
    desk.run("study plan.toml --out x --shard 0/3")
        .fails(2, "I from 1 to N");
}

#[test]
fn a_killed_study_resumes() {
    let desk = Desk::studied(PLAN.replace("seeds = 2", "seeds = 20"));
    let size =
        |folder: &str| fs::metadata(desk.path(folder).join("runs.csv")).map_or(0, |m| m.len());
    for quarter in 1..=3 {
        let mut study = desk
            .command("study plan.toml --out killed")
            .spawn()
            .unwrap();
        while size("killed") < size("out") * quarter / 4 && study.try_wait().unwrap().is_none() {
            std::thread::sleep(Duration::from_millis(1));
        }
        study.kill().unwrap();
        study.wait().unwrap();
    }
    desk.run("study plan.toml --out killed").succeeds();
    desk.assert_same_records("out", "killed");
}

#[test]
fn files_cut_off_anywhere_are_completed() {
    let desk = Desk::studied(PLAN);
    for cut in ["runs.csv", "layers.csv", "times.csv"] {
        for name in ["manifest.json", "runs.csv", "layers.csv", "times.csv"] {
            let text = desk.read(&format!("out/{name}"));
            let kept = if name == cut {
                text.len() * 2 / 3
            } else {
                text.len()
            };
            desk.write(&format!("torn/{name}"), &text[..kept]);
        }
        desk.run("study plan.toml --out torn").succeeds();
        desk.assert_same_records("out", "torn");
        let first_time = |folder: &str| desk.rows(&format!("{folder}/times.csv")).remove(0);
        assert_eq!(
            first_time("out"),
            first_time("torn"),
            "a saved run was made again"
        );
    }
}

#[test]
fn the_study_s_own_time_limit_leaves_no_stopped_rows() {
    let desk = Desk::studied(PLAN);
    desk.run("study plan.toml --out late --time-limit 0")
        .fails(3, "0 of 111 runs saved");
    desk.run("study plan.toml --out late").succeeds();
    desk.assert_same_records("out", "late");
}

#[test]
fn other_results_are_never_touched() {
    let desk = Desk::studied(PLAN);
    let before = desk.read("out/runs.csv");
    desk.write("other.toml", PLAN.replace("seeds = 2", "seeds = 3"));
    desk.run("study other.toml --out out")
        .fails(2, "a different plan");
    desk.run("study plan.toml --out out --shard 1/2")
        .fails(2, "shard 1/1 of this plan");
    assert_eq!(desk.read("out/runs.csv"), before);

    desk.write("mine/runs.csv", "mine");
    desk.run("study plan.toml --out mine")
        .fails(2, "not from this study");
    assert_eq!(desk.read("mine/runs.csv"), "mine");

    desk.write("out/runs.csv", before.replace(',', ";"));
    desk.run("study plan.toml --out out")
        .fails(2, "line 1: not as the study wrote it");
}

#[test]
fn a_second_writer_is_refused() {
    let desk = Desk::studied(PLAN);
    let lock = File::create(desk.path("out/.lock")).unwrap();
    lock.lock().unwrap();
    desk.run("study plan.toml --out out")
        .fails(2, "another study is writing");
}

#[cfg(unix)]
#[test]
fn a_failed_write_leaves_whole_rows_and_resumes() {
    let desk = Desk::studied(PLAN);
    let script = "trap '' XFSZ; ulimit -f 16; exec \"$0\" study plan.toml --out full";
    let mut limited = std::process::Command::new("sh");
    limited
        .args(["-c", script, env!("CARGO_BIN_EXE_ptct")])
        .current_dir(desk.path(""));
    crate::Run::from(limited.output().unwrap()).fails(2, "runs.csv: File too large");
    assert!(desk.read("full/runs.csv").ends_with('\n'));
    assert_eq!(
        desk.rows("full/runs.csv").len(),
        desk.rows("full/times.csv").len()
    );
    desk.run("study plan.toml --out full").succeeds();
    desk.assert_same_records("out", "full");
}
