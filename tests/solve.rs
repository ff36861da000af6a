//! `ptct solve` as its users see it.

mod common;

use common::{arg, number, ptct, ptct_with_input};
use serde_json::json;

fn words(line: &str) -> Vec<&str> {
    line.split(' ').collect()
}

#[test]
fn json_gives_exact_strings_and_positions_from_one() {
    let answer = ptct(&words("solve --rates 5,0.5,3 -m 2 -a enumerate --json")).succeeds();
    let expected = json!({
        "status": "optimal", "algorithm": "enumerate", "jobs": 3, "machines": 2, "t0": "1",
        "epsilon": "1/100", "total": "27/2", "total_decimal": "13.5", "lower_bound": "27/2",
        "gap": "0", "schedule": [[2, 3], [1]],
        "objective": "total-completion", "value": "27/2", "value_decimal": "13.5",
    });
    assert_eq!((answer.json(), answer.stderr.as_str()), (expected, ""));
}

#[test]
fn the_two_recursions_differ_on_the_counterexample() {
    let solve = |algorithm| {
        let args = [
            "solve",
            "examples/counterexample.json",
            "--json",
            "-a",
            algorithm,
        ];
        ptct(&args).succeeds().json()
    };
    let (paper, printed) = (solve("paper"), solve("as-printed"));
    assert_eq!(
        [&paper["status"], &paper["total"]],
        ["within-epsilon", "26"]
    );
    assert_eq!(
        [&printed["status"], &printed["total"]],
        ["no-guarantee", "32"]
    );
    assert_eq!(printed["lower_bound"], json!(null));
    let layer = &paper["layers"][1];
    assert_eq!([&layer["generated"], &layer["kept"]], [4, 3]);
}

#[test]
fn flags_override_the_file() {
    let line = "solve examples/counterexample.json -m 1 --t0 0.5 --epsilon 5% --json";
    let answer = ptct(&words(line)).succeeds().json();
    assert_eq!([&answer["total"], &answer["epsilon"]], ["58", "1/20"]);
    let from_file = ptct(&words("solve examples/counterexample.json --json")).succeeds();
    assert_eq!(from_file.json()["epsilon"], "1/10");
}

#[test]
fn every_example_is_solved_within_epsilon_by_default() {
    let examples = [
        "counterexample.json",
        "named.json",
        "rates.txt",
        "repairs.csv",
    ];
    for example in examples {
        let total = |flags: &str| {
            let line = format!("solve examples/{example} -m 2 --json {flags}");
            number(
                ptct(&words(&line)).succeeds().json()["total"]
                    .as_str()
                    .unwrap(),
            )
        };
        let (found, optimum) = (total("--epsilon 1/100"), total("-a enumerate"));
        assert!(
            optimum <= found && found <= optimum * number("1.01"),
            "{example}"
        );
    }
}

#[test]
fn readable_output_has_the_guarantee_and_the_names() {
    let table = "job,rate\n<b>,0.5\n\"a, b\",3\n=1+1,5\n\x1B[2J,7\n";
    let run = ptct_with_input(&words("solve -m 5 -a enumerate"), table).succeeds();
    let expected = r#"instance     4 jobs on 5 machines, t0 = 1
rates        0.5 to 7, from column 2 (`rate`)
algorithm    enumerate
status       optimal
total        39/2 = 19.5

machine 1: <b>
machine 2: "a, b"
machine 3: =1+1
machine 4: "\u{1b}[2J"
machine 5: (idle)

machine  rate  start  finish  job
      1   0.5      1     1.5  <b>
      2     3      1       4  "a, b"
      3     5      1       6  =1+1
      4     7      1       8  "\u{1b}[2J"
"#;
    assert_eq!(run.stdout, expected);
    let answer = ptct_with_input(&words("solve -m 5 --json"), table)
        .succeeds()
        .json();
    assert_eq!(answer["names"], json!(["<b>", "a, b", "=1+1", "\x1B[2J"]));

    let run = ptct(&words("solve examples/counterexample.json -a paper")).succeeds();
    assert!(
        run.stdout
            .contains("lower bound  260/11 ≈ 23.6363636364\ngap          0.1\n")
    );
}

#[test]
fn each_job_starts_when_the_one_before_it_finishes() {
    let run = ptct(&words("solve --rates 3,1/3,1/1000003 -m 1 --t0 2")).succeeds();
    assert!(
        run.stdout
            .contains("rates        1/1000003 to 3, from --rates\n")
    );
    let expected = "\
machine       rate      start     finish  job
      1  1/1000003          2        ≈ 2  3
      1        1/3        ≈ 2  ≈ 2.66667  2
      1          3  ≈ 2.66667  ≈ 10.6667  1
";
    assert!(run.stdout.ends_with(expected), "{}", run.stdout);
}

#[test]
fn a_long_bound_is_rounded_down() {
    // The bound is 2/3 less a little, which rounds to a last digit of 7.
    let line = "solve --rates 0 -m 1 --t0 0.999999999999999999 -a paper --epsilon 1/2";
    let run = ptct(&words(line)).succeeds();
    assert!(
        run.stdout
            .contains("lower bound  0.666666666666 (rounded down)\n"),
        "{run:?}"
    );
}

#[test]
fn long_numbers_and_schedules_are_abbreviated() {
    let run = ptct_with_input(&words("solve -m 1 -a round-robin"), "9\n".repeat(2000)).succeeds();
    assert!(run.stdout.contains("total        ≈ 1.11111111111e2000\n"));
    assert!(run.stdout.contains("7, 8, … 1,984 more jobs …, 1993, 1994"));
    assert!(run.stdout.len() < 400);
}

#[test]
fn an_output_never_replaces_the_instance_or_another_output() {
    let folder = tempfile::tempdir().unwrap();
    let [jobs, same, out] = ["jobs", "./jobs", "out"].map(|name| folder.path().join(name));
    std::fs::write(&jobs, "3 3 5").unwrap();
    let solve = |flags: &[&str]| ptct(&[&["solve", arg(&jobs), "-m", "2"], flags].concat());
    solve(&["--certificate", arg(&same)]).fails(2, "is also the instance");
    solve(&["--certificate", arg(&out), "--gantt", arg(&out)]).fails(2, "another output");
    assert_eq!(std::fs::read_to_string(&jobs).unwrap(), "3 3 5");
    assert!(!out.exists());
}

#[test]
fn help_has_examples_and_completions_know_the_flags() {
    for line in ["--help", "solve --help", "completions --help"] {
        assert!(ptct(&words(line)).succeeds().stdout.contains("Examples:"));
    }
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        assert!(
            ptct(&["completions", shell])
                .succeeds()
                .stdout
                .contains("time-limit")
        );
    }
}
