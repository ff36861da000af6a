//! The keys of a plan that make variants of the problem.

use crate::Desk;

const PLAN: &str = "families = 'int'\nm = 2\nn = 3\nseeds = 2\nalgorithms = 'enumerate'\n";

/// These columns of each row, joined by " | ".
pub(crate) fn cells(desk: &Desk, file: &str, columns: &[&str]) -> Vec<String> {
    let join = |row: &crate::Row| Vec::from_iter(columns.iter().map(|&it| &*row[it])).join(" | ");
    desk.rows(file).iter().map(join).collect()
}

fn variants(keys: &str) -> Vec<String> {
    let desk = Desk::studied(format!("{PLAN}{keys}"));
    let mut variants = cells(&desk, "out/runs.csv", &["variant"]);
    variants.dedup();
    variants
}

#[test]
fn a_list_of_numbers_is_one_value_and_any_other_list_is_swept() {
    let starts = "objective=total-completion t0=";
    assert_eq!(variants("t0 = [1, '5/2']"), [format!("{starts}1,2.5")]);
    assert_eq!(
        variants("t0 = ['none', 2, [1, 3], 'uniform:1:2']"),
        [
            "".into(),
            format!("{starts}2"),
            format!("{starts}1,3"),
            format!("{starts}uniform:1:2")
        ]
    );
    assert_eq!(
        variants("t0 = 1\nbase_times = 'equal:0'\nobjective = 'total-completion'"),
        [""]
    );
}

#[test]
fn weights_go_to_the_objective_that_takes_them() {
    assert_eq!(
        variants("objectives = ['makespan', 'weighted-completion']\nweights = ['int', [3, 1, 2]]"),
        [
            "objective=makespan",
            "objective=weighted-completion weights=int",
            "objective=weighted-completion weights=3,1,2",
        ]
    );
    let overridden = "weights = 'int'\n[[grid]]\nweights = 'none'\nobjective = 'total-load'";
    assert_eq!(variants(overridden), ["objective=total-load"]);
}

#[test]
fn seeds_count_wherever_something_is_drawn() {
    let seeds = |rule| {
        let desk = Desk::studied(PLAN.replace("int", "equal:1") + rule);
        cells(&desk, "out/runs.csv", &["seed"])
    };
    assert_eq!(seeds("weights = 'int'"), ["1", "2"]);
    assert_eq!(seeds("weights = 'equal:2'"), [""]);
}

#[test]
fn a_mistake_names_its_line_and_writes_nothing() {
    let too_many = format!(
        "t0 = [{}]",
        String::from_iter((1..=1001).map(|t| format!("[{t}],")))
    );
    for (keys, message) in [
        (
            "objective = 'lateness'",
            "line 6: `lateness` in `objective`: expected one of",
        ),
        (
            "objective = 'makespan'\nweights = 'int'",
            "line 7: `weights`: int, m = 2, n = 3",
        ),
        (
            "weights = [1, 2]",
            "one weight for each job, so 3 and not 2",
        ),
        (
            "weights = [1, -2, 3]",
            "line 6: `1,-2,3` in `weights`: the number cannot be negative",
        ),
        (
            "weights = 'whole'",
            "line 6: `whole` in `weights`: expected numbers",
        ),
        ("weights = ['int', 'INT']", "int is listed twice"),
        ("weights = []", "the list is empty"),
        ("weights = true", "takes no boolean"),
        (
            "base_times = [1, 2, 3]\n[[grid]]\nn = [3, 4]",
            "line 6: `base_times`: int, m = 2, n = 4",
        ),
        (
            "t0 = [1, 2]\n[[grid]]\nm = [2, 3]",
            "line 6: `t0`: int, m = 3",
        ),
        ("t0 = 0", "t0 must be above 0"),
        (
            "t0 = 0\nbase_times = 'choice:0:1'\n[[grid]]\nseeds = 50",
            "t0 must be above 0",
        ),
        ("t0 = 'proportional:2'", "line 6"),
        (
            "[[grid]]\nalgorithms = 'as-printed'\nt0 = [1, 2]",
            "line 7: `algorithms`: `as-printed`",
        ),
        (&too_many, "limited to 1000 variants"),
    ] {
        let desk = Desk::new(format!("{PLAN}{keys}"));
        desk.run("study plan.toml --out out").fails(2, message);
        assert!(!desk.path("out").exists(), "{keys}");
    }
}

#[test]
fn files_bring_their_variant_and_the_plan_overrides_it() {
    let desk = Desk::new(
        "algorithms = 'enumerate'\n\
         [[grid]]\nfiles = 'a.json'\n\
         [[grid]]\nfiles = 'a.json'\nobjective = 'makespan'\nm = 1\nt0 = 2\n\
         [[grid]]\nfiles = [{ path = 'b.csv', base_time_column = 'setup' }]\nm = 1\n\
         objective = 'total-load'",
    );
    let file = r#"{"rates": [1, 2], "weights": [10, 1], "t0": [1, 3]}"#;
    desk.write("a.json", file);
    desk.write("b.csv", "rate,setup\n1,5\n2,1\n");
    let run = desk.run("study plan.toml --out out").succeeds();
    assert!(
        run.stderr.contains("makespan does not use its weights"),
        "{run:?}"
    );
    assert_eq!(
        cells(&desk, "out/runs.csv", &["variant", "value", "total"]),
        [
            "objective=weighted-completion weights=given t0=given | 26 | 8",
            "objective=makespan t0=2 | 12 | 16",
            "objective=total-load base_times=given | 13 | 17",
        ]
    );

    desk.write("a.json", file.replace("10", "11"));
    desk.run("study plan.toml --out out")
        .fails(2, "a different plan");
    desk.write("plan.toml", "files = 'a.json'\nm = 3");
    desk.run("study plan.toml --out other")
        .fails(2, "line 2: `machines`: file:a.json, m = 3");
}

#[test]
fn a_folder_resumes_only_with_its_own_variants() {
    let desk = Desk::studied(format!("{PLAN}weights = 'int'"));
    let resumed = desk.run("study plan.toml --out out").succeeds();
    assert!(resumed.stderr.contains("2 of 2 runs are already saved"));
    for keys in ["", "weights = 'unit'", "base_times = 'int'"] {
        desk.write("plan.toml", format!("{PLAN}{keys}"));
        desk.run("study plan.toml --out out")
            .fails(2, "a different plan");
    }
}
