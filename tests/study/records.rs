//! What the rows of a study say.

use crate::common::{number, ptct_with_input};
use crate::{Desk, PLAN, PLANNED_RUNS};

#[test]
fn a_row_can_be_worked_out_with_a_pencil() {
    let desk =
        Desk::new("files = 'a.txt'\nm = 2\nepsilon = 0.1\nalgorithms = ['paper', 'as-printed']");
    desk.write("a.txt", "3\n3\n5\n");
    desk.run("study plan.toml --out out").succeeds();
    let rows = desk.rows("out/runs.csv");
    // L = 3, so K = 2·4²·3/0.1 + 2 = 962.
    for (row, column, expected) in [
        (0, "delta", "1/80"),
        (0, "ratio_bound", "6561/6400"),
        (0, "peak_states", "6"),
        (0, "total_states", "12"),
        (0, "state_bound", "1780554256"),
        (0, "sharp_state_bound", "3701776"),
        (1, "total_exact", "32"),
        (1, "optimum_exact", "26"),
        (1, "ratio_exact", "16/13"),
        (1, "epsilon_used", "2.30769230769"),
    ] {
        assert_eq!(number(&rows[row][column]), number(expected), "{column}");
    }
    assert_eq!(
        rows[1]["state_bound"], "",
        "nothing is proved of the printed algorithm"
    );
    let layers = desk.rows("out/layers.csv");
    assert_eq!([&layers[1]["generated"], &layers[1]["kept"]], ["4", "3"]);
}

#[test]
fn generate_and_solve_replay_a_row() {
    let desk = Desk::studied(PLAN);
    let rows = desk.rows("out/runs.csv");
    assert_eq!(rows.len(), PLANNED_RUNS);
    for row in rows.iter().step_by(8) {
        let mut generate = format!(
            "generate -f {} -n {} -m {}",
            row["family"], row["n"], row["m"]
        );
        for (flag, column) in [("--seed", "seed"), ("--epsilon", "epsilon_exact")] {
            if !row[column].is_empty() {
                generate += &format!(" {flag} {}", row[column]);
            }
        }
        let instance = desk.run(&generate).succeeds().stdout;
        let run = ptct_with_input(&["solve", "-", "--json", "-a", &row["algorithm"]], instance);
        let total = number(run.succeeds().json()["total"].as_str().unwrap());
        assert_eq!(total, number(&row["total_exact"]), "{row:?}");
    }
}

#[test]
fn no_cell_is_a_date_or_too_long_for_a_spreadsheet() {
    let huge = "[[grid]]\n[[grid]]\nfamilies = 'equal:1e200'\nn = 400\nalgorithms = 'round-robin'";
    let desk = Desk::studied(format!("{PLAN}reference = 'bound'\n{huge}"));
    for (column, cell) in desk.rows("out/runs.csv").iter().flatten() {
        assert!(cell.len() <= 32_767, "{column}");
        if column.ends_with("_exact") && !cell.is_empty() {
            let (numer, denom) = cell.split_once('/').unwrap();
            assert!(numer.len().max(denom.len()) > 5, "{cell}");
        }
    }
}

/// Runs where Python is installed. The lines that need pandas give way to the `csv` module.
#[test]
fn the_python_recipe_reads_long_cells() {
    let desk = Desk::studied(
        "family = 'unit'\nm = 2\nn = 4000\nalgorithm = 'round-robin'\nreference = 'none'",
    );
    let total = &desk.rows("out/runs.csv")[0]["total_exact"];
    assert!(total.find('/').unwrap() > 4300);
    let manual = include_str!("../../docs/records.md");
    let recipe = manual.split("```").nth(1).unwrap().lines().skip(1);
    let recipe = recipe.filter(|line| !line.contains(" pd") && !line.contains("runs."));
    let read = [
        "import csv",
        "print(Fraction(next(csv.DictReader(open('runs.csv')))['total_exact']))",
    ];
    let script = recipe.chain(read).collect::<Vec<_>>().join("\n");
    let mut python = std::process::Command::new("python3");
    if let Ok(output) = python
        .args(["-c", &script])
        .current_dir(desk.path("out"))
        .output()
    {
        assert_eq!(crate::Run::from(output).succeeds().stdout.trim(), total);
    }
}

#[test]
fn each_row_names_its_reference() {
    let desk = Desk::studied(
        "family = 'unit'\nm = 2\nalgorithm = 'greedy-ascending'\nreference_time_limit = 600\n\
         [[grid]]\nn = [8, 24]\n[[grid]]\nn = 24\nreference = 'bound'\n\
         [[grid]]\nn = 8\nreference = 'none'",
    );
    let rows = desk.rows("out/runs.csv");
    let references: Vec<&str> = rows.iter().map(|row| row["reference"].as_str()).collect();
    assert_eq!(
        references,
        ["enumeration", "certified-optimum", "certified-bound", ""]
    );
    assert!(number(&rows[2]["lower_bound_exact"]) <= number(&rows[1]["optimum_exact"]));
    assert_eq!([&rows[2]["optimum"], &rows[3]["ratio"]], ["", ""]);
}

#[test]
fn a_run_past_its_limit_is_a_row_and_is_counted() {
    let desk = Desk::new(
        "family = 'int'\nm = 3\nn = 40\nreference = 'none'\n[[grid]]\ntime_limit = 0\n\
         [[grid]]\nmemory_limit = '64K'\n[[grid]]\nalgorithm = 'enumerate'\n[[grid]]\nn = 3",
    );
    let run = desk.run("study plan.toml --out out").succeeds();
    assert!(run.stdout.contains("3 of them hit a limit"), "{run:?}");
    let rows = desk.rows("out/runs.csv");
    let ends = rows
        .iter()
        .map(|row| format!("{} {}", row["status"], row["limit"]));
    let expected = [
        "stopped time",
        "stopped memory",
        "refused size",
        "within-epsilon ",
    ];
    assert_eq!(ends.collect::<Vec<_>>(), expected);
    let explained = rows.iter().map(|row| row["reason"].contains("assignments"));
    assert_eq!(explained.collect::<Vec<_>>(), [false, false, true, false]);

    desk.run("report out").succeeds();
    let paper = &desk.rows("out/tables/overview.csv")[1];
    assert_eq!(
        [&paper["algorithm"], &paper["runs"], &paper["stopped"]],
        ["paper", "3", "2"]
    );
}

#[test]
fn the_recorded_studies_match_their_plans_and_this_code() {
    let studies = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("experiments/studies");
    for study in ["ratios", "states", "baselines"] {
        let recorded = |name: String| std::fs::read_to_string(studies.join(name)).unwrap();
        let desk = Desk::new(recorded(format!("{study}.toml")));
        desk.run("study plan.toml --out out --shard 2/1000")
            .succeeds();
        let grids = |text: String| text.parse::<serde_json::Value>().unwrap()["grids"].take();
        let manifest = recorded(format!("{study}/manifest.json"));
        assert_eq!(grids(desk.read("out/manifest.json")), grids(manifest));
        let (runs, all) = (
            desk.read("out/runs.csv"),
            recorded(format!("{study}/runs.csv")),
        );
        let rows = |text: &str| -> Vec<crate::Row> {
            let mut reader = csv::Reader::from_reader(text.as_bytes());
            reader.deserialize().map(Result::unwrap).collect()
        };
        let (runs, all) = (rows(&runs), rows(&all));
        assert!(!runs.is_empty());
        for run in runs {
            let recorded = &all[run["run"].parse::<usize>().unwrap() - 1];
            assert!(recorded.iter().all(|(column, cell)| run[column] == *cell));
        }
    }
}
