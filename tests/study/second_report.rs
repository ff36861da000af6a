//! A second report into a folder removes what the first wrote, and only that.

use std::fs;

use crate::{Desk, PLAN};

/// With a report on two shards in `report`, and a study that has no figure in `plain`.
fn reported() -> Desk {
    let desk = Desk::new(PLAN);
    desk.write(
        "plain.toml",
        "family = 'int'\nm = 2\nn = 3\nalgorithm = 'round-robin'",
    );
    for command in [
        "study plan.toml --out parts/1 --shard 1/2",
        "study plan.toml --out parts/2 --shard 2/2",
        "study plain.toml --out plain",
        "report parts --out report",
    ] {
        desk.run(command).succeeds();
    }
    desk
}

fn names(desk: &Desk, folder: &str) -> Vec<String> {
    let entries = fs::read_dir(desk.path(folder)).unwrap().flatten();
    let mut names: Vec<_> = entries
        .map(|entry| entry.file_name().into_string().unwrap())
        .collect();
    names.sort();
    names
}

#[test]
fn the_folder_ends_up_as_a_fresh_one() {
    let desk = reported();
    let run = desk.run("report plain --out report").succeeds();
    assert_eq!(run.stderr, "");
    desk.run("report plain --out fresh").succeeds();
    for inner in ["", "figures", "tables"] {
        let [second, fresh] =
            ["report", "fresh"].map(|out| names(&desk, &format!("{out}/{inner}")));
        assert_eq!(second, fresh);
    }
}

#[test]
fn the_user_s_files_and_edits_stay() {
    let desk = reported();
    let edited = desk.read("report/tables/states.tex") + "% mine\n";
    let files = [
        ("report/tables/states.tex", edited.as_str()),
        ("report/tables/claims.csv", "mine"),
        ("report/figures/mine.svg", "mine"),
        ("report/merged/notes.txt", "mine"),
    ];
    files.iter().for_each(|(name, text)| desk.write(name, text));
    let run = desk.run("report plain --out report").succeeds();
    assert!(
        run.stderr.contains("states.tex is no part of this report"),
        "{run:?}"
    );
    desk.run("report plain --out report").succeeds();
    for (name, text) in files {
        assert_eq!(desk.read(name), text);
    }
    assert!(!desk.path("report/tables/states.csv").exists());
    assert_eq!(names(&desk, "report/merged"), ["notes.txt"]);
}

#[test]
fn joined_records_stay_if_they_are_read_or_may_be_the_only_copy() {
    type Change = fn(&Desk);
    let changes: [(&str, Change); 3] = [
        ("report/merged", |_| ()),
        ("plain", |desk| {
            fs::remove_dir_all(desk.path("parts/2")).unwrap()
        }),
        ("plain", |desk| {
            let runs = desk.read("report/merged/runs.csv");
            desk.write("report/merged/runs.csv", runs.replace(",int,", ",whole,"));
        }),
    ];
    for (source, change) in changes {
        let desk = reported();
        change(&desk);
        let runs = desk.read("report/merged/runs.csv");
        let run = desk
            .run(&format!("report {source} --out report"))
            .succeeds();
        assert_eq!(run.stderr.contains("only copy"), source == "plain");
        assert_eq!(desk.read("report/merged/runs.csv"), runs);
    }
}
