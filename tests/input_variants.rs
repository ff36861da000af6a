//! Objectives, weights, base times and start times, from files and flags.

mod common;

use common::{Run, ptct_with_input};
use ptct::{InstanceError, InstanceFile, Objective, ReadOptions};
use serde_json::json;

/// Round-robin gives an answer at once, also where jobs conflict.
fn solve(file: &str, flags: &str) -> Run {
    let line = format!("solve -a round-robin --json {flags}");
    ptct_with_input(&Vec::from_iter(line.split_whitespace()), file)
}

#[track_caller]
fn value(file: &str, flags: &str) -> String {
    let answer = solve(file, flags).succeeds().json();
    answer["value"].as_str().unwrap().to_owned()
}

/// On one machine, rates 1/2 and 1 with weights 3 and 1/2 end at 3/2 and 3, for a weighted sum of 6.
const WEIGHTED: &str = r#"{"machines": 1, "rates": [0.5, 1], "weights": [3, 0.5]}"#;

#[test]
fn a_library_user_gets_the_instance_of_a_file() {
    let read = |text: &str| InstanceFile::parse("f", text.into(), &ReadOptions::default()).unwrap();
    let instance = read(WEIGHTED).to_instance().unwrap();
    assert_eq!(instance.objective(), Objective::WeightedCompletion);
    let listed = read(r#"{"rates": [1], "t0": [2, 3, 4]}"#);
    assert_eq!((listed.machines, listed.t0), (Some(3), None));
    assert_eq!(read("1 2").to_instance(), Err(InstanceError::NoMachines));
    let nulls = r#"{"m": 1, "rates": [1], "objective": null, "weights": null, "base_times": null}"#;
    assert!(read(nulls).to_instance().unwrap().is_paper_problem());
}

#[test]
fn flags_override_the_keys() {
    assert_eq!(value(WEIGHTED, ""), "6");
    assert_eq!(value(WEIGHTED, "--weights 4,1"), "9");
    assert_eq!(value(WEIGHTED, "--leave-out 1"), "1");
    let run = solve(WEIGHTED, "--objective makespan").fails(0, "the key `weights`: unused");
    assert_eq!(run.json()["value"], "3");
    let classical =
        r#"{"objective": " Total_Load", "rates": [0, 0], "baseTimes": [2, 5], "t0": [0, 4]}"#;
    assert_eq!(value(classical, ""), "11");
    assert_eq!(value(classical, "--base-times 1,1"), "6");
    assert_eq!(
        value(r#"{"rates": [1], "t0": 0}"#, "-m 1 --base-times 7"),
        "7"
    );
}

#[test]
fn a_list_of_start_times_gives_the_machines() {
    let listed = r#"{"rates": [1], "t0": [2, 3]}"#;
    for (file, flags, machines, t0) in [
        (listed, "", 2, json!(["2", "3"])),
        (listed, "--t0 5", 2, json!("5")),
        (listed, "--t0 1,2,1/2", 3, json!(["1", "2", "1/2"])),
        (listed, "--t0 5 -m 4", 4, json!("5")),
        ("1", "--t0 [7]", 1, json!("7")),
        ("1", "--t0 7,7", 2, json!("7")),
    ] {
        let answer = solve(file, flags).succeeds().json();
        assert_eq!(
            (&answer["machines"], &answer["t0"]),
            (&json!(machines), &t0),
            "{flags}"
        );
    }
}

#[test]
fn a_bad_key_is_named_with_its_line() {
    for (keys, message) in [
        (
            r#""weights": [1]"#,
            "the key `weights`: there must be one weight for each job, so 2 and not 1",
        ),
        (r#""weights": 1"#, "`weights` must be a list"),
        (
            r#""weights": [1, -2]"#,
            "the key `weights`, job 2: weight `-2`: a weight must not be negative",
        ),
        (
            r#""weights": [1, "1,5"]"#,
            "the key `weights`, job 2: weight `1,5`: write it without a comma",
        ),
        (
            r#""base_times": [null, 1]"#,
            "the key `base_times`, job 1: base time `null`: not a number",
        ),
        (
            r#""base_times": [1e999999, 1]"#,
            "the key `base_times`, job 1: base time `1e999999`: the exponent",
        ),
        (
            r#""t0": [1, 2, 3]"#,
            "the key `t0`: there must be one start time for each machine, so 2 and not 3",
        ),
        (
            r#""t0": [1]"#,
            "the key `t0`: there must be one start time for each machine, so 2 and not 1; a number without",
        ),
        (
            r#""t0": []"#,
            "the key `t0`: there must be at least one machine",
        ),
        (
            r#""t0": [1, -1]"#,
            "the key `t0`, machine 2: start time `-1`: a start time must not be negative",
        ),
        (r#""t0": [1, 0]"#, "the key `t0`: machine 2 starts at 0"),
        (
            r#""t0": 0, "base_times": [0, 0]"#,
            "t0 `0`: t0 must be above 0, or may be 0 where",
        ),
        (
            r#""objective": "tardiness""#,
            "objective `tardiness`: expected one of total-completion, ",
        ),
        (
            r#""objective": "makespan", "weights": [1, 2]"#,
            "the key `weights`: weights fit only",
        ),
    ] {
        let file = format!("{{\"machines\": 2, \"rates\": [1, 2],\n{keys}}}");
        solve(&file, "").fails(2, &format!("standard input, line 2: {message}"));
    }
    solve(r#"{"m": 1, "base_times": [1]}"#, "").fails(2, "has the rate 0");
}

#[test]
fn a_bad_flag_is_named() {
    let file = r#"{"machines": 2, "rates": [1, 2], "objective": "makespan"}"#;
    for (flags, message) in [
        (
            "--base-times 1",
            "--base-times: there must be one base time for each job, so 2 and not 1",
        ),
        (
            "--base-times -1,2",
            "--base-times: job 1: base time `-1`: a base time must not be negative",
        ),
        (
            "--base-times 1,x",
            "--base-times: job 2: base time `x`: not a number",
        ),
        (
            "--weights 1,2",
            "--weights: weights fit only the objective weighted-completion, and not makespan",
        ),
        (
            "--weights 1,2 --objective total-completion",
            "and not total-completion",
        ),
        ("--weights=", "--weights: there are no weights"),
        (
            "--t0 1,2,3",
            "so 2 and not 3; --machines 3 overrides the file's",
        ),
        (
            "--t0 1,2 -m 3",
            "--t0: there must be one start time for each machine, so 3 and not 2",
        ),
        ("--t0 0,1", "--t0: machine 1 starts at 0"),
        ("--t0 soon", "--t0 `soon`: not a number"),
        (
            "--weights w",
            "no column for the weights: the rates are from the key `rates`",
        ),
        ("--weights 1,2 --weight-column w", "cannot be used with"),
    ] {
        assert_eq!(solve(file, flags).fails(2, message).stdout, "");
    }
    solve(r#"{"rates": [1], "t0": [1, 2]}"#, "-m 3").fails(2, "so 3 and not 2; give --t0 too");
    solve("", "-m 2 --base-times 3,3,5").fails(2, "--base-times needs rates too");
}

#[test]
fn a_column_is_used_only_when_asked_for() {
    for table in [
        "job,rate,weight\na,0.5,3\nb,1,0.5\n",
        "Weight;Rate\r\n3;0,5\r\n0,5;1\r\n",
        "job,rate,weight\nmachines,1,\na,0.5,3\n\nb,1,0.5\nTotal,1.5,\n",
        "\"rate\" \"weight\"\n\"a\" 0.5 3\n\"b\" 1 0.5\n",
        "   rate  weight\n0   0.5     3.0\n1   1.0     0.5\n",
        "# job,rate,weight\na,0.5,3\nb,1,0.5\n",
        r#"[{"rate": 0.5, "weight": 3}, {"weight": 0.5, "rate": 1}]"#,
        r#"{"rate": [0.5, 1], "weight": [3, 0.5]}"#,
        r#"{"rate": {"a": 0.5, "b": 1}, "weight": {"b": 0.5, "a": 3}}"#,
    ] {
        let unasked = solve(table, "-m 1").fails(0, "eight`) is unused; --weight-column ");
        assert_eq!(unasked.json()["value"], "9/2", "{table}");
        let advice = unasked.stderr.split("is unused; ").nth(1).unwrap();
        let advice = advice.split(" reads").next().unwrap();
        for flag in [advice, "--weight-column weight", "--weights WEIGHT"] {
            let run = solve(table, &format!("-m 1 {flag}")).succeeds();
            assert_eq!(run.json()["value"], "6", "{table} {flag}");
            assert!(!run.stderr.contains("unused"), "{run:#?}");
        }
    }
    // A frame stays one, though a column has the name of a key.
    let frame = r#"{"rate": [0.5, 1], "weights": [3, 0.5], "base_times": [1, 1]}"#;
    let run = solve(frame, "-m 1").fails(0, "--base-time-column 3 reads it as the base times");
    assert_eq!(run.json()["value"], "9/2");
}

#[test]
fn a_column_that_is_asked_for_is_not_taken_for_the_rates_or_the_names() {
    for (table, flags) in [
        ("pay rate,wear rate\n3,0.5\n0.5,1\n", "--weight-column 1"),
        ("3,0.5\n0.5,1\n", "--weight-column 1"),
        ("3 0.5\n0.5 1\n", "--weight-column 1"),
        ("rate w\n0.5 3\n1 0.5\n", "--weights w"),
        ("# rate w\n0.5 3\n1 0.5\n", "--weights w"),
        ("[[3, 0.5], [0.5, 1]]", "--weight-column 1"),
        (
            "wear,cost\n0.5,3\n1,0.5\n",
            "--weights cost --rate-column 1",
        ),
        ("rate,w\n9,x\n0.5,3\n1,0.5\n", "--weights w --leave-out 1"),
    ] {
        let answer = solve(table, &format!("-m 1 {flags}")).succeeds().json();
        assert_eq!(
            (&answer["value"], &answer["names"]),
            (&json!("6"), &json!(null)),
            "{table}"
        );
    }
    for table in [
        "job,p\na,3\nb,5\n",
        "job,base rate\na,3\nb,5\n",
        "a,3\nb,5\n",
    ] {
        solve(table, "-m 1 --base-time-column 2")
            .fails(2, "no other column is known to hold the rates");
    }
    let both = "-m 1 --rate-column rate --base-times rate --t0 0";
    assert_eq!(value("job,rate\na,3\n", both), "3");
}

#[test]
fn a_column_has_the_care_that_rates_have() {
    let flags = "-m 1 --weights w";
    for (table, message) in [
        (
            "rate,w\n1,2\n1,\n",
            "line 3: column 2 (`w`): the weight is empty",
        ),
        (
            "rate,w\n1,-2\n",
            "line 2: column 2 (`w`): weight `-2`: a weight must not be negative",
        ),
        (
            "rate,w\n1,#N/A\n",
            "line 2: column 2 (`w`): weight `#N/A`: not a number",
        ),
        (
            "rate,w\n0.5,2,5\n",
            "line 2: `5` is beyond the header's 2 columns",
        ),
        (
            "rate;w\n1;0.5\n1;0,5\n",
            "line 3: column 2 (`w`): weight `0,5`: the column has both",
        ),
        ("rate;w\n1;1.234\n", "with --decimal-mark point"),
        (
            "rate,v\n1,2\n",
            "line 1: there is no column named `w` for the weights",
        ),
        ("rate,w,W\n1,2,3\n", "several columns are named `w`"),
        (
            "1,2\n3,4\n",
            "there is no header to name a column for the weights",
        ),
    ] {
        solve(table, flags).fails(2, message);
    }
    solve("rate,w\n1,2\n", "-m 1 --weight-column 3")
        .fails(2, "there is no column 3 for the weights");
    let run = solve("rate;w\n1,0;1.234\n", flags).fails(0, "taken to group thousands");
    assert_eq!(run.json()["value"], "2468");
    assert_eq!(value("job,rate (%),w\na,100,3\n", flags), "6");
}

#[test]
fn rates_of_zero_lose_no_job() {
    let flags = "-m 1 --base-times time --objective makespan";
    let table = "job,rate,time\na,0,1\nb,0,2\nc,0,4\nTotal overhaul,0,8\n,0,16\n";
    let run = solve(table, flags).fails(
        0,
        "the machines start at 1; classical scheduling has --t0 0",
    );
    assert_eq!(run.json()["value"], "32");
    let with_rows = "job,rate,time\nmachines,1,\nt0,0,\na,0,1\nb,0,2\nTotal,0,3\n";
    assert_eq!(value(with_rows, flags), "3");
    let without_rate = with_rows.replace("Total,0,3", "Total,,3");
    let run = solve(&without_rate, flags).fails(0, "line 6: `Total` has no rate, and is left out");
    assert_eq!(run.json()["value"], "3");
    solve(&without_rate, &format!("{flags} --keep-all")).fails(2, "line 6: the rate is empty");
}
