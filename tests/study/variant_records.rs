//! The rows and the reports of variants of the problem.

use crate::common::number;
use crate::variant_plans::cells;
use crate::{Desk, Row};

const PLAN: &str = "families = 'unit'\nm = 2\nn = [4, 6]\nseeds = 2\nepsilons = [1, 0.5]\n\
                    algorithms = ['paper', 'round-robin']\n";
const VARIANTS: &str = "[[grid]]\n[[grid]]\nweights = 'int'\nt0 = 'uniform:1:3'\n\
                        [[grid]]\nobjective = ['makespan', 'total-load']\nbase_times = 'int'\nt0 = 0";

/// Words such as `base_times=int` as flags.
fn flags(words: &str) -> String {
    let flag = |word: &str| format!(" --{}", word.replace('_', "-"));
    words.split_whitespace().map(flag).collect()
}

#[test]
fn a_row_of_a_variant_can_be_worked_out_with_a_pencil() {
    let desk = Desk::studied(
        "families = 'equal:1'\nm = 2\nn = 3\nepsilon = 0.1\nweights = [1, 2, 4]\nt0 = [1, 5]\n\
         algorithms = ['paper', 'round-robin']",
    );
    // The best is 4·2 + 2·4 + 1·8, and dealing gives 4·2 + 2·10 + 1·4.
    let columns = ["value", "total", "optimum", "ratio", "instance"];
    let instance = "rates=1,1,1 weights=1,2,4 t0=1,5 objective=weighted-completion";
    assert_eq!(
        cells(&desk, "out/runs.csv", &columns),
        [
            format!("24 | 14 | 24 | 1 | {instance}"),
            format!("32 | 16 | 24 | 1.33333333333 | {instance}")
        ]
    );
    // L = ⌈log₂(5·4·5·4)⌉ + 3 = 12, so K = 2·4·12/0.1 + 2 = 962.
    let bounds = cells(&desk, "out/runs.csv", &["state_bound", "sharp_state_bound"]);
    assert_eq!(bounds[0], "1780554256 | ");
}

#[test]
fn generate_and_the_instance_cell_both_replay_a_row() {
    let desk = Desk::studied(format!("{PLAN}{VARIANTS}"));
    for row in desk.rows("out/runs.csv").iter().step_by(5) {
        let sizes = format!("-f unit -m 2 -n {} -s {}", row["n"], row["seed"]);
        let generated = desk.run(&format!("generate {sizes}{}", flags(&row["variant"])));
        desk.write("generated.json", generated.succeeds().stdout);
        for instance in [
            "generated.json".to_owned(),
            format!("-m 2{}", flags(&row["instance"])),
        ] {
            let solve = |algorithm: &str, epsilon: &str| {
                let command = format!("solve {instance} --json -a {algorithm} -e {epsilon}");
                let printed = desk.run(&command).succeeds().json();
                ["value", "total"].map(|key| number(printed[key].as_str().unwrap()))
            };
            let epsilon = Some(&*row["epsilon"]).filter(|cell| !cell.is_empty());
            let [value, total] = solve(&row["algorithm"], epsilon.unwrap_or("1"));
            let [optimum, _] = solve("enumerate", "0");
            let recorded = ["ratio_exact", "value_exact", "total_exact"].map(|it| number(&row[it]));
            assert_eq!(recorded, [&value / optimum, value, total], "{row:?}");
        }
    }
}

#[test]
fn the_solvers_references_are_of_the_objective() {
    let desk = Desk::studied(
        "family = 'unit'\nm = 2\nn = 21\nobjective = 'makespan'\nbase_times = 'int'\n\
         algorithm = 'enumerate'\nreference_time_limit = 600\n[[grid]]\n[[grid]]\nreference = 'bound'",
    );
    let rows = desk.rows("out/runs.csv");
    let judged = cells(&desk, "out/runs.csv", &["reference", "excess"]);
    assert_eq!(judged[0], "certified-optimum | 0");
    assert_eq!(
        [&rows[1]["reference"], &rows[1]["optimum"]],
        ["certified-bound", ""]
    );
    assert!((number("1")..=number("1.0001")).contains(&number(&rows[1]["ratio_exact"])));
}

#[test]
fn where_jobs_conflict_no_run_has_a_ratio() {
    let desk = Desk::new(
        "files = 'a.json'\nalgorithms = ['certified', 'paper', 'enumerate', 'greedy-ascending']",
    );
    desk.write(
        "a.json",
        r#"{"machines": 1, "rates": [1, 2], "base_times": [5, 1]}"#,
    );
    let run = desk.run("study plan.toml --out out").succeeds();
    assert!(
        run.stderr
            .contains("warning: file:a.json, m = 1, n = 2: jobs 1 and 2 conflict")
    );
    assert!(run.stderr.contains("3 of 4 runs were refused"), "{run:?}");
    assert!(run.stdout.contains("0 of them hit a limit"), "{run:?}");
    let columns = ["status", "reference", "ratio", "ratio_bound", "reason"];
    let refused = "refused |  |  |  | jobs 1 and 2 conflict";
    let unrated = "no-guarantee |  |  |  | no ratio: jobs 1 and 2 conflict";
    assert_eq!(
        cells(&desk, "out/runs.csv", &columns),
        [refused, refused, refused, unrated]
    );
    desk.run("report out").succeeds();
    let counts = cells(&desk, "out/tables/overview.csv", &["stopped", "refused"]);
    assert_eq!(counts, ["0 | 1", "0 | 1", "0 | 0", "0 | 1"]);
}

/// Its standard input goes to the file `input`.
#[cfg(unix)]
fn study_of_program(instance: &str, answer: &str) -> Desk {
    let desk = Desk::new("files = 'a.json'\nalgorithms = ['enumerate', 'mine']");
    desk.write("a.json", instance);
    desk.write("mine.sh", format!("cat > input; echo '{answer}'"));
    let mut study = desk.command("study plan.toml --out out");
    study.args(["--external", "mine=sh mine.sh"]);
    crate::Run::from(study.output().unwrap()).succeeds();
    desk
}

#[cfg(unix)]
#[test]
fn a_program_gets_the_variant_and_its_machine_numbers_count() {
    let instance = r#"{"objective": "makespan", "rates": [1], "base_times": [3], "t0": [0, 2]}"#;
    for (answer, judged) in [
        ("[[1], []]", "3 | 1"),
        ("[[], [1]]", "7 | 2.33333333333"),
        ("Machine 2: 1", "7 | 2.33333333333"),
    ] {
        let desk = study_of_program(instance, answer);
        assert_eq!(cells(&desk, "out/runs.csv", &["value", "ratio"])[1], judged);
        let given = r#"{"machines":2,"t0":["0","2"],"objective":"makespan","epsilon":"1/100","rates":["1"],"base_times":["3"]}"#;
        assert_eq!(desk.read("input").trim(), given);
    }
}

#[cfg(unix)]
#[test]
fn an_optimum_of_zero_is_never_divided_by_nor_passed_over() {
    let instance =
        r#"{"machines": 1, "t0": 0, "rates": [0, 0], "base_times": [0, 1], "weights": [1, 0]}"#;
    let desk = study_of_program(instance, "[[2, 1]]");
    assert_eq!(
        cells(
            &desk,
            "out/runs.csv",
            &["value", "optimum", "ratio", "reason"]
        ),
        ["0 | 0 | 1 | ", "1 | 0 |  | no ratio: the reference is 0"]
    );
    desk.run("report out").succeeds();
    let columns = ["optimal", "above_guarantee", "max_excess"];
    assert_eq!(
        cells(&desk, "out/tables/overview.csv", &columns),
        ["1 |  | 0", "0 | 1 | inf"]
    );
}

#[test]
fn a_report_keeps_variants_apart_and_leaves_the_papers_figures_as_they_are() {
    let (mixed, alone) = (
        Desk::studied(format!("{PLAN}{VARIANTS}")),
        Desk::studied(PLAN),
    );
    for desk in [&mixed, &alone] {
        desk.run("report out").succeeds();
    }
    for name in ["ratio-vs-epsilon", "states-vs-n", "ratio-by-algorithm"] {
        let figure = format!("out/figures/{name}.svg");
        assert_eq!(mixed.read(&figure), alone.read(&figure));
        let figure = mixed.read(&format!(
            "out/figures/{name}--makespan-base-times-int-t0-0.svg"
        ));
        assert!(
            figure.contains(">makespan, base_times=int, t0=0<"),
            "{name}"
        );
        for of_the_paper in ["Theorem", "paper's"] {
            assert!(!figure.contains(of_the_paper), "{name}");
        }
    }
    for name in ["overview", "ratios", "states"] {
        let table = format!("out/tables/{name}.csv");
        let is_papers =
            |mut row: Row| (row.remove("variant")? == "the paper's problem").then_some(row);
        let (all, expected) = (mixed.rows(&table), alone.rows(&table));
        assert_eq!(all.len(), 4 * expected.len());
        assert_eq!(
            Vec::from_iter(all.into_iter().filter_map(is_papers)),
            expected
        );
    }
    assert!(!alone.read("out/report.html").contains("variant<"));
    assert!(
        !mixed
            .read("out/report.html")
            .contains("<h1>Total completion")
    );
}

#[test]
fn a_variants_name_stays_text_and_no_two_share_a_file() {
    let desk = Desk::studied(format!("{PLAN}{VARIANTS}"));
    let runs = desk.read("out/runs.csv");
    let runs = runs.replace("objective=makespan base_times=int t0=0", "../<Q>");
    desk.write(
        "out/runs.csv",
        runs.replace("objective=total-load base_times=int t0=0", "=q"),
    );
    desk.run("report out").succeeds();
    assert!(!desk.read("out/report.html").contains("<Q>"));
    assert!(
        desk.read("out/figures/states-vs-n--q.svg")
            .contains("../&lt;Q&gt;")
    );
    assert!(
        desk.read("out/figures/states-vs-n--q--2.svg")
            .contains(">=q<")
    );
    assert!(desk.read("out/tables/ratios.csv").contains("\n'=q,"));
}
