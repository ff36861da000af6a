//! `solve`, `check` and `grade` on variants of the problem, as a user runs them.

mod common;

use common::{Run, arg, brute_force, general, number, ptct_with_input};
use ptct::{Instance, Objective, Rational};
use serde_json::json;

/// Machine 1 starts at 1 and machine 2 at 10, and the one job doubles the time.
const LATE: &str = "--rates 1 --t0 1,10";

fn run(line: &str, input: &str) -> Run {
    ptct_with_input(&Vec::from_iter(line.split_whitespace()), input)
}

fn flags_of(instance: &Instance) -> String {
    let list =
        |numbers: &[Rational]| Vec::from_iter(numbers.iter().map(Rational::to_string)).join(",");
    let t0 = instance
        .start_times()
        .map_or(instance.t0().to_string(), list);
    let (rates, machines, objective) = (
        list(instance.rates()),
        instance.machines(),
        instance.objective(),
    );
    let mut flags = format!("--rates {rates} -m {machines} --t0 {t0} --objective {objective}");
    for (flag, numbers) in [
        ("--weights", instance.weights()),
        ("--base-times", instance.base_times()),
    ] {
        flags.extend(numbers.map(|numbers| format!(" {flag} {}", list(numbers))));
    }
    flags
}

#[test]
fn solve_gives_the_optimum_and_grade_reads_both_its_outputs() {
    for instance in general::solvable_instances(24, 5, 3) {
        let (flags, optimum) = (
            flags_of(&instance),
            brute_force::optimum(&instance).to_string(),
        );
        let solve = |more| run(&format!("solve {flags} -e 0 {more}"), "").succeeds();
        let (solved, text) = (solve("--json"), solve(""));
        let answer = solved.json();
        let keys = ["objective", "value", "lower_bound", "gap"].map(|key| &answer[key]);
        assert_eq!(
            keys,
            [instance.objective().name(), &optimum, &optimum, "0"],
            "{flags}"
        );
        let mut lists: Vec<Vec<usize>> =
            serde_json::from_value(answer["schedule"].clone()).unwrap();
        lists.iter_mut().flatten().for_each(|job| *job -= 1);
        let total = brute_force::simulate(&instance, Objective::TotalCompletion, &lists);
        assert_eq!(number(answer["total"].as_str().unwrap()), total, "{flags}");

        for output in [solved.stdout, text.stdout] {
            let graded = run(&format!("grade {flags} - -e 0 --json"), &output)
                .succeeds()
                .json();
            assert_eq!(graded["schedule"], answer["schedule"], "{output}");
            let keys = ["value", "best_value", "ratio_at_most"].map(|key| &graded[key]);
            assert_eq!(keys, [&optimum, &optimum, "1"], "{output}");
            let verdicts = ["stated_total_is", "stated_value_is"].map(|key| graded[key].as_str());
            let verdicts = Vec::from_iter(verdicts.into_iter().flatten());
            assert!(
                !verdicts.is_empty() && !verdicts.contains(&"wrong"),
                "{output}{graded}"
            );
        }
    }
}

#[test]
fn the_text_names_the_objective_and_times_each_job() {
    let line =
        "solve --rates 1,0.5 --base-times 2,4 --t0 0,3 --objective total-load -a round-robin";
    let expected = "\
instance     2 jobs on 2 machines, t0 = 0, 3
rates        0.5 to 1, from --rates
base times   2 to 4, from --base-times
objective    total-load
algorithm    round-robin
status       no-guarantee
total load   21/2 = 10.5

machine 1: 1
machine 2: 2

machine  rate  base time  start  finish  job
      1     1          2      0       2  1
      2   0.5          4      3     8.5  2
";
    assert_eq!(run(line, "").succeeds().stdout, expected);
}

#[test]
fn check_prints_the_value() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("proof.json");
    for (instance, label) in [
        ("examples/ovens.json", "makespan"),
        (
            "examples/priorities.csv -m 2 --weights weight",
            "weighted sum",
        ),
    ] {
        let files = format!("{instance} -e 0 --json --certificate {}", arg(&path));
        let solved = run(&format!("solve {files}"), "").succeeds().json();
        let checked = run(&format!("check {instance} {}", arg(&path)), "").succeeds();
        let row = format!("\n{label:<13}{}\n", solved["value"].as_str().unwrap());
        assert!(checked.stdout.contains(&row), "{checked:#?}");
        run(&format!("check {instance} --t0 100 {}", arg(&path)), "").fails(1, "is rejected");
    }
}

#[test]
fn a_conflict_is_refused_by_solve_and_graded_without_a_bound() {
    let instance = "examples/ovens.json --objective total-completion";
    let jobs = "jobs 3 (`flange`) and 6 (`shaft`) conflict";
    for algorithm in ["certified", "paper", "enumerate"] {
        let refused = run(&format!("solve {instance} -a {algorithm}"), "").fails(2, jobs);
        assert_eq!(refused.fails(2, "What does work").stdout, "");
    }
    let grade = |flags, schedule| run(&format!("grade {instance} - {flags}"), schedule);
    let lists = "[[1, 2, 3], [4, 5], [6, 7]]";
    let answer = grade("--json", lists).fails(0, jobs).json();
    assert_eq!(
        (&answer["value"], &answer["conflict"]),
        (&json!("9021/40"), &json!([3, 6]))
    );
    for key in [
        "best_value",
        "best_schedule",
        "lower_bound",
        "ratio_at_least",
        "ratio_at_most",
    ] {
        assert_eq!(answer.get(key), Some(&json!(null)), "{key}");
    }
    assert!(
        grade("", lists)
            .stdout
            .contains("No bound or ratio is claimed")
    );
    let unproved = grade("--certificate /dev/null", lists).fails(2, "no bound to prove");
    assert!(unproved.stdout.contains("9021/40"));
    let table = "job,machine\n3,1\n1,1\n2,1\n5,2\n4,2\n7,3\n6,3\n";
    let assigned = grade("--json", table).fails(0, "in the order of the rows");
    assert_eq!(
        assigned.json()["schedule"],
        json!([[3, 1, 2], [5, 4], [7, 6]])
    );
}

#[test]
fn ratios_are_of_values_and_totals_stay_plain() {
    let line = "grade --rates 1,1,3 -m 2 --objective makespan -e 0 --json -";
    let answer = run(line, "[[1, 3], [2]]").succeeds().json();
    let keys = [
        "total",
        "value",
        "best_total",
        "best_value",
        "lower_bound",
        "ratio_at_least",
    ];
    assert_eq!(
        keys.map(|key| &answer[key]),
        ["12", "8", "10", "4", "4", "2"]
    );
}

#[test]
fn an_optimum_of_zero_is_not_divided_by() {
    // The job with a weight takes no time on the machine that starts at 0.
    let instance = "--rates 1,0 --base-times 0,1 --weights 1,0 --t0 0,5";
    let solved = run(&format!("solve {instance} --json"), "")
        .succeeds()
        .json();
    assert_eq!([&solved["value"], &solved["gap"]], ["0", "0"]);
    let grade = |flags, schedule| run(&format!("grade {instance} - {flags}"), schedule).succeeds();
    assert_eq!(grade("--json", "[[1], [2]]").json()["ratio_at_most"], "1");
    let worse = grade("--json", "[[2], [1]]").json();
    assert_eq!([&worse["value"], &worse["best_value"]], ["10", "0"]);
    assert!(worse["ratio_at_least"].is_null() && worse["ratio_at_most"].is_null());
    assert!(
        grade("", "[[2], [1]]")
            .stdout
            .contains("infinite, as the optimum is 0")
    );
}

#[test]
fn machines_keep_their_numbers_where_start_times_differ() {
    let grade = |schedule| run(&format!("grade {LATE} - --json"), schedule);
    for form in [
        "[[], [1]]",
        "[]\n[1]\n",
        r#"{"schedule": {"M2": [1]}}"#,
        "Machine 2: 1",
        "2: 1",
        "-\n1\n",
        "job,machine,start\n1,2,10\n",
        "M0: idle\nM1: 1\n",
    ] {
        assert_eq!(grade(form).succeeds().json()["value"], "20", "{form}");
    }
    assert_eq!(grade("[[1]]").json()["value"], "2");
    grade("job,machine\n1,0\n").fails(0, "machines are counted from 0");
    for form in ["[[], [], [1]]", "Machine 3: 1", "job,machine\n1,lathe\n"] {
        grade(form).fails(1, "go by their numbers, 1 to 2");
    }
    grade("\n1\n").fails(2, "line 1: this empty line may stand for an idle machine");
}

#[test]
fn a_stated_value_is_held_against_its_own_objective() {
    let verdicts = |schedule| {
        let line = "grade --rates 1,3 -m 1 --objective makespan --json -";
        let answer = run(line, schedule).succeeds().json();
        json!([answer["stated_total_is"], answer["stated_value_is"]])
    };
    for (schedule, expected) in [
        ("Makespan: 8\nTotal: 10\n1 2\n", json!(["exact", "exact"])),
        ("objective = 10\nM1: 1 2\n", json!([null, "wrong"])),
        ("total load   9\nM1: 1 2\n", json!([null, null])),
        (
            r#"{"schedule": [[1, 2]], "value": 9}"#,
            json!([null, "wrong"]),
        ),
        (
            r#"{"schedule": [[1, 2]], "objective": "total-load", "value": 9}"#,
            json!([null, null]),
        ),
    ] {
        assert_eq!(verdicts(schedule), expected, "{schedule}");
    }
}

#[test]
fn a_job_that_takes_no_time_keeps_its_place_among_equal_times() {
    let order = |table| {
        let line = "grade --rates 0,0 --base-times 4,0 --t0 0 -m 1 --json -";
        run(line, table).succeeds().json()["schedule"].clone()
    };
    assert_eq!(order("job,machine,start\n1,1,0\n2,1,0\n"), json!([[2, 1]]));
    assert_eq!(order("job,machine,finish\n2,1,4\n1,1,4\n"), json!([[1, 2]]));
}

#[test]
fn jobs_that_share_a_name_must_share_their_weight() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("jobs.csv");
    std::fs::write(&path, "job,rate,w\na,1,1\na,1,2\n").unwrap();
    let line = format!("grade {} - -m 1 --weights w", arg(&path));
    run(&line, "M1: a, a").fails(1, "jobs with different weights");
}
