//! `ptct grade`, as a user runs it.

mod common;

use std::fs;

use common::{Run, SmallInstance, arg, check, number, ptct, ptct_with_input};
use ptct::{Algorithm, Budget, Rational};
use serde_json::json;

/// Rates 3, 3 and 5 on two machines, whose optimum is 26.
fn grade(schedule: impl AsRef<[u8]>, flags: &[&str]) -> Run {
    let args = ["grade", "--rates", "3,3,5", "-m", "2", "-e", "0", "-"];
    ptct_with_input(&[&args, flags].concat(), schedule)
}

fn grade_named(names: [&str; 3], schedule: &str) -> Run {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("jobs.json");
    let instance = json!({"machines": 2, "rates": [3, 3, 5], "names": names});
    fs::write(&path, instance.to_string()).unwrap();
    ptct_with_input(&["grade", arg(&path), "-", "--json"], schedule)
}

#[test]
fn gives_the_total_the_ratio_and_a_better_schedule() {
    let answer = grade("[[1, 3], [2]]", &["--json"]).succeeds().json();
    let keys = [
        "total",
        "best_total",
        "lower_bound",
        "ratio_at_least",
        "ratio_at_most",
    ];
    assert_eq!(
        keys.map(|key| &answer[key]),
        ["32", "26", "26", "16/13", "16/13"]
    );
    let best = grade(answer["best_schedule"].to_string(), &[]).succeeds();
    assert!(
        best.stdout.ends_with("The schedule is optimal.\n"),
        "{best:#?}"
    );
    let text = grade("[[1, 3], [2]]", &[]).stdout;
    assert!(
        text.contains("16/13 ≈ 1.23076923077\n\nAn optimal schedule:\n"),
        "{text}"
    );
}

#[test]
fn an_optimal_schedule_is_its_own_best() {
    let answer = grade("[[3], [2, 1]]", &["--json"]).json();
    assert_eq!(answer["best_schedule"], json!([[3], [2, 1]]));
}

#[test]
fn every_form_runs_in_the_order_given() {
    for form in [
        "[[3, 1], [2]]",
        "[[2, 0], [1]]",
        "[[3.0, 1.0], [2.0], []]",
        "[3, 1]\n[2]\n",
        r#"{"note": 1, "schedule": {"A": ["J3", "J1"], "B": ["J2"]}}"#,
        "My plan\nMachine 1: 3 1\nMachine 2: 2\n",
        "M1 = [2]\r\nM0 = [3 -> 1]\r\n",
        "machine A: job 3, job 1\nmachine B: job 2",
        "3 1\n2\n",
        "1: 3, 1\n2: 2\n",
        "job,machine,position\n1,1,2\n2,2,1\n3,1,1\nTotal,4,4\n",
        "\u{feff}Plan\n\nMachine;Start time;Job\nM1;6,0;1\nM2;1,0;2\nM1;1,0;3\n",
        "   job  machine  finish\n     1        0      24\n     2        1       4\n     3        0       6\n",
    ] {
        let answer = grade(form, &["--json"]).succeeds().json();
        assert_eq!(answer["schedule"], json!([[3, 1], [2]]), "{form}");
        assert_eq!(answer["total"], "34");
    }
    let utf16 = "\u{feff}[[3,1],[2]]"
        .encode_utf16()
        .flat_map(u16::to_le_bytes);
    assert_eq!(
        grade(Vec::from_iter(utf16), &["--json"]).json()["total"],
        "34"
    );
}

#[test]
fn what_is_assumed_gets_a_note() {
    let run = grade("job,machine\n3,1\n1,1\n2,2\n", &["--json"]).fails(0, "in the best order");
    assert_eq!(run.json()["total"], "32");
    grade("[[0, 2], [1]]", &[]).fails(0, "jobs are counted from 0");
    assert_eq!(grade("[[1, 3], [2]]", &[]).stderr, "");
}

#[test]
fn both_outputs_of_solve_are_read_whatever_the_names() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("jobs.json");
    for names in [
        ["pump A", "pump, \"B\"", "Total", "machine 2: x\u{7}"],
        ["4", "3", "1", "2"],
        ["[a", "'b", "c]", "idle"],
        ["same", "same", "10", "a;b"],
    ] {
        let instance = json!({"machines": 2, "rates": ["1/3", "1/3", 5, 0.1], "names": names});
        fs::write(&path, instance.to_string()).unwrap();
        let solved = ptct(&["solve", arg(&path), "--json"]).succeeds();
        for output in [&solved.stdout, &ptct(&["solve", arg(&path)]).stdout] {
            let run = ptct_with_input(&["grade", arg(&path), "-", "--json"], output);
            let answer = run.succeeds().json();
            assert_eq!(answer["total"], solved.json()["total"], "{output}");
            assert_eq!(answer["stated_total_is"], "exact", "{output}");
        }
    }
}

#[test]
fn numbers_that_may_be_names_are_not_read_in_silence() {
    let names = ["3", "1", "2"];
    let lines = grade_named(names, "M1: 3 1\nM2: 2").fails(0, "read as the jobs' names");
    assert_eq!(lines.json()["total"], "26");
    let lists = grade_named(names, "[[3, 1], [2]]").fails(0, "read as positions");
    assert_eq!(lists.json()["total"], "34");
    let only_names = grade_named(["30", "10", "20"], "[[30, 10], [20]]").succeeds();
    assert_eq!(only_names.json()["total"], "26");
}

#[test]
fn a_stated_total_is_judged() {
    for (stated, verdict) in [
        ("\"31/9\"", "exact"),
        ("3.44", "rounded"),
        ("3.4444444444444438", "rounded"),
        ("3.45", "wrong"),
        ("3", "wrong"),
        ("\"32/9\"", "wrong"),
    ] {
        let file = format!(r#"{{"schedule": [[1, 2]], "total": {stated}}}"#);
        let args = ["grade", "--rates", "1/3,7/12", "-m", "1", "-", "--json"];
        let answer = ptct_with_input(&args, file).succeeds().json();
        assert_eq!(answer["stated_total_is"], verdict, "{stated}");
    }
    let text = grade("Total: 26\nMachine 1: 1 3\nMachine 2: 2", &[])
        .succeeds()
        .stdout;
    assert!(text.contains("stated       26, which is wrong"), "{text}");
}

#[test]
fn what_is_no_schedule_of_the_instance_is_named_with_its_place() {
    for (file, message) in [
        ("[[1], [2]]", "job 3 is missing"),
        ("[[0], []]", "jobs 1, 2 are missing"),
        (
            "M1: 1 2\nM2: 3 1",
            "line 2: job `1` on machine `2` runs twice: it is also on machine `1`, line 1",
        ),
        (
            "[[1, 2],\n[3, 4]]",
            "line 2: job `4` on machine `2` is not in the instance",
        ),
        ("[[1, 2], [-3]]", "job `-3`"),
        ("[[1],\n[2],\n[3]]", "line 3: machine `3` is one too many"),
        ("M1: 1 2\nM1: 3", "line 2: machine `1` is also on line 1"),
        (
            "job,machine,position\n1,1,1\n2,1,1\n3,2,1",
            "line 3: job `2` has the same machine and position",
        ),
    ] {
        assert_eq!(grade(file, &[]).fails(1, message).stdout, "");
    }
    let names = ["a", "b", "c"];
    grade_named(names, "M1: a b\nM2: d").fails(1, "line 2: job `d` on machine `2` is not the name");
    grade_named(names, "M1: a b").fails(1, "job `c` is missing");
    grade_named(["a", "b", "a"], "M1: a b a").fails(1, "jobs with different rates");
}

#[test]
fn unreadable_files_have_status_2() {
    for (file, message) in [
        ("", "it is empty"),
        ("hello world", "line 1: no schedule starts at `hello world`"),
        ("[[1, 2], [3", "truncated"),
        ("{\"rates\": [1]}", "no key `schedule`"),
        ("[[1, [2]], [3]]", "expected a number or a string"),
        ("job,machine,start\n1,1,soon\n", "line 2: column `start`"),
        ("job,machine\n1,\n", "line 2: the row has no machine"),
        ("machine 1: 1, … 84 more jobs …, 3", "abridged"),
        ("PK\x03\x04", "workbook"),
    ] {
        grade(file, &[]).fails(2, message);
    }
    ptct(&["grade", "--rates", "1", "-m", "1"]).fails(2, "one instance and one schedule");
    ptct(&["grade", "-", "-"]).fails(2, "only one of the two");
}

#[test]
fn writes_a_certificate_and_a_chart_but_not_over_the_schedule() {
    let folder = tempfile::tempdir().unwrap();
    let [proof, chart] = ["proof.json", "chart.svg"].map(|name| folder.path().join(name));
    grade(
        "[[1, 3], [2]]",
        &["--certificate", arg(&proof), "--gantt", arg(&chart)],
    )
    .succeeds();
    let checked = ptct(&["check", "--rates", "3,3,5", "-m", "2", arg(&proof)]).succeeds();
    assert!(checked.stdout.contains("lower bound  26"));
    assert!(fs::read_to_string(&chart).unwrap().contains("time = 32"));
    let args = [
        "grade",
        "--rates",
        "3,3,5",
        "-m",
        "2",
        arg(&proof),
        "--gantt",
        arg(&proof),
    ];
    ptct(&args).fails(2, "is also an input");
}

#[test]
fn a_limit_leaves_a_proven_interval() {
    let rates: Vec<String> = (1..=300)
        .map(|job| format!("{}/997", job * job % 991))
        .collect();
    let lists: Vec<Vec<usize>> = (1..=7)
        .map(|first| (first..=300).step_by(7).collect())
        .collect();
    let args = [
        "grade",
        "--rates",
        &rates.join(","),
        "-m",
        "7",
        "-",
        "-e",
        "0",
        "--json",
    ];
    let run = ptct_with_input(
        &[&args[..], &["--time-limit", "0.3"]].concat(),
        json!(lists).to_string(),
    );
    let answer = run.fails(3, "wider than ε").json();
    let value = |key: &str| number(answer[key].as_str().unwrap());
    assert_eq!(
        value("ratio_at_most"),
        value("total") / value("lower_bound")
    );
    assert_eq!(
        value("ratio_at_least"),
        value("total") / value("best_total")
    );
    assert!(value("ratio_at_least") < value("ratio_at_most"));
}

#[test]
fn the_interval_holds_the_ratio_that_enumeration_gives() {
    fn holds(SmallInstance(instance): SmallInstance) -> bool {
        let (zero, budget) = (Rational::zero(), Budget::default());
        let optimum = ptct::solve(&instance, Algorithm::Enumerate, &zero, &budget).unwrap();
        let mut lists = vec![Vec::new(); instance.machines()];
        (0..instance.jobs()).for_each(|job| lists[job % instance.machines()].push(job));
        let total = ptct::Schedule::new(&instance, lists.clone())
            .unwrap()
            .total(&instance);
        let rates: Vec<String> = instance.rates().iter().map(Rational::to_string).collect();
        let (machines, t0) = (instance.machines().to_string(), instance.t0().to_string());
        let args = [
            "grade",
            "--rates",
            &rates.join(","),
            "-m",
            &machines,
            "--t0",
            &t0,
            "-e",
            "0.1",
        ];
        let run = ptct_with_input(
            &[&args[..], &["-", "--json"]].concat(),
            json!(lists).to_string(),
        );
        let answer = run.succeeds().json();
        let [least, most] =
            ["ratio_at_least", "ratio_at_most"].map(|key| number(answer[key].as_str().unwrap()));
        let ratio = total / optimum.total;
        least <= ratio && ratio <= most && most <= least * number("1.1")
    }
    check(40, holds as fn(SmallInstance) -> bool);
}
