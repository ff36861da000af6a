//! `ptct check`: each way to be wrong is rejected with a message that names the step.

mod certificate_examples;
mod common;

use certificate_examples::{
    changed, example, examples, malformed, rejected, tight, too_much_work, with_a_higher_bound,
};
use common::{Run, arg, number, ptct, ptct_with_input};
use ptct::Certificate;
use serde_json::{Value, json};

const RATES: &str = "3,3,5,1/2,7,11,2,13,4";

fn solved(epsilon: &str) -> Value {
    let instance = json!({"rates": RATES.split(',').collect::<Vec<_>>(), "machines": 3});
    let certificate = certificate_examples::solved(&instance, epsilon);
    check(&certificate).succeeds();
    certificate
}

/// Checks against the instance that the certificate names.
fn check(certificate: &Value) -> Run {
    let rates = certificate["rates"]
        .as_array()
        .unwrap()
        .iter()
        .map(|rate| rate.as_str().unwrap());
    let (rates, machines) = (
        rates.collect::<Vec<_>>().join(","),
        certificate["machines"].to_string(),
    );
    ptct_with_input(
        &["check", "--rates", &rates, "-m", &machines, "-"],
        certificate.to_string(),
    )
}

#[test]
fn the_examples_are_accepted_and_written_back_unchanged() {
    for certificate in examples() {
        let report = check(&certificate).succeeds().stdout;
        assert!(report.contains("The certificate is valid"));
        let read = Certificate::from_json(&certificate.to_string()).unwrap();
        let written: Value = serde_json::from_str(&read.to_json().unwrap()).unwrap();
        assert_eq!(written, certificate);
    }
    let stored = include_str!("data/0.1.0/generated.certificate.json");
    assert_eq!(
        Certificate::from_json(stored).unwrap().to_json().unwrap(),
        stored
    );
}

#[test]
fn each_fault_of_format_2_is_named() {
    for (certificate, message) in rejected() {
        check(&certificate).fails(1, message);
    }
    for (certificate, message) in malformed() {
        check(&certificate).fails(2, message);
    }
}

#[test]
fn each_rule_proves_its_bound_and_no_more() {
    for certificate in tight() {
        check(&certificate).succeeds();
        check(&with_a_higher_bound(&certificate)).fails(1, "rejected at layer");
    }
}

#[test]
fn too_much_work_is_refused_before_it_starts() {
    for certificate in too_much_work() {
        check(&certificate).fails(2, "past the limit on the work");
    }
}

#[test]
fn each_corrupted_field_is_rejected_at_its_step() {
    let cases = [
        ("/total", json!("35"), "total: running the schedule"),
        (
            "/lower_bound",
            json!("35"),
            "lower_bound: it is above the total",
        ),
        (
            "/lower_bound",
            json!("34"),
            "layer 3, step 0: the price rule proves less",
        ),
        (
            "/lower_bound",
            json!("33"),
            "epsilon: the total is not within",
        ),
        ("/epsilon", json!("0"), "epsilon: the total is not within"),
        ("/schedule/0", json!([2, 2]), "schedule: job 2 runs twice"),
        ("/schedule/0", json!([2]), "schedule: job 3 never runs"),
        (
            "/schedule/0",
            json!([0, 2, 3]),
            "schedule: job 0 is not in the instance",
        ),
        ("/schedule/0", json!([3, 2]), "total: running the schedule"),
        (
            "/schedule",
            json!([[1, 2, 3, 4]]),
            "schedule: the schedule has 1 machine",
        ),
        (
            "/roots/0",
            json!("3"),
            "roots: the root for t = 2 is too large",
        ),
        ("/roots", json!(["2"]), "roots: there are 1, not 3"),
        ("/prices", json!([]), "prices: each job needs one price"),
        (
            "/prices/0",
            json!("7"),
            "layer 3, step 0: the price rule proves less",
        ),
        (
            "/samples/0/0",
            json!("1"),
            "prices: the samples for r = 1 do not ascend",
        ),
        (
            "/samples/0/1",
            json!("0"),
            "prices: the samples for r = 1 do not ascend",
        ),
        (
            "/samples/0/1",
            json!("6"),
            "layer 3, step 0: the price rule proves less",
        ),
    ];
    assert_rejected(&cases);
}

#[test]
fn each_corrupted_step_is_rejected_where_it_stands() {
    let stage = "/layers/3/3/level/0";
    let advance_both = json!({"root": "0", "shares": []});
    let cases = [
        (
            "/layers",
            json!([]),
            "layer 0: its 0 steps are not one for each state",
        ),
        ("/layers", json!([["branch"]]), "layer 1: its 0 steps"),
        ("/layers/2", json!(["branch"]), "layer 2: its 1 steps"),
        ("/layers/4", json!(["sum", "sum"]), "layer 4: its 2 steps"),
        (
            "/layers/4/0",
            json!("branch"),
            "layers: a state is open when no job is left",
        ),
        (
            "/layers/2",
            json!(["sum", "sum"]),
            "layer 2, step 0: the sum rule proves less",
        ),
        (
            "/layers/0/0",
            json!({"level": []}),
            "layer 0, step 0: the level rule proves less",
        ),
        (
            "/layers/3/0",
            json!({"covered": 0}),
            "step 0: the open state does not dominate",
        ),
        (
            "/layers/3/1/covered",
            json!(1),
            "step 1: it names an open state that does not exist",
        ),
        (
            "/layers/1/0/lower/1",
            json!("7"),
            "step 0: the open state does not dominate",
        ),
        (
            "/layers/1/0/lower",
            json!(["5", "0"]),
            "step 0: the open state is not one ascending",
        ),
        (
            "/layers/1/0/lower",
            json!(["0"]),
            "step 0: the open state is not one ascending",
        ),
        (
            stage,
            json!({"root": "3", "shares": ["2"]}),
            "step 3: stage 1 has too large a root",
        ),
        (
            stage,
            json!({"root": "2", "shares": ["114"]}),
            "stage 1 has a share above its weight",
        ),
        (
            stage,
            json!({"root": "2", "shares": ["113"]}),
            "step 3: a weight ends below 1",
        ),
        (
            stage,
            json!({"root": "0", "shares": ["0", "0", "0"]}),
            "more shares than machines",
        ),
        (
            stage,
            advance_both,
            "step 3: stage 1 takes more jobs than are left",
        ),
    ];
    assert_rejected(&cases);

    let mut longer = example("v1");
    longer["layers"].as_array_mut().unwrap().push(json!([]));
    check(&longer).fails(1, "layers: a layer follows one with no open state");
    let unpriced = changed(
        changed(example("v1"), "/prices", json!([])),
        "/samples",
        json!([]),
    );
    check(&unpriced).fails(1, "layer 3, step 0: the price rule is used without prices");
}

#[track_caller]
fn assert_rejected(cases: &[(&str, Value, &str)]) {
    for (pointer, value, message) in cases {
        check(&changed(example("v1"), pointer, value.clone())).fails(1, message);
    }
}

#[test]
fn a_certificate_for_another_instance_is_rejected() {
    let others = [
        (["3,1,5,4", "2", "1"], "has another rate for job 4"),
        (["3,1,5", "2", "1"], "has n = 4"),
        (["3,1,5,3", "3", "1"], "has m = 2"),
        (["3,1,5,3", "2", "2"], "has another t0"),
    ];
    for ([rates, machines, t0], difference) in others {
        let args = ["check", "--rates", rates, "-m", machines, "--t0", t0, "-"];
        let run = ptct_with_input(&args, example("v1").to_string());
        run.fails(
            1,
            &format!("instance: the certificate is for another instance, which {difference}"),
        );
    }
}

#[test]
fn no_proof_of_the_solver_stretches_past_the_optimum() {
    let optimum = number(solved("0")["total"].as_str().unwrap());
    for epsilon in ["0", "1e-30", "1e-3", "1"] {
        // A poor schedule makes room for the false bound, so that only the proof can fail.
        let mut certificate = solved(epsilon);
        let one_machine = ptct(&["solve", "--rates", RATES, "-m", "1", "--json"]).json();
        certificate["schedule"] = json!([one_machine["schedule"][0], [], []]);
        certificate["total"] = one_machine["total"].clone();
        certificate["epsilon"] = Value::Null;
        check(&certificate).succeeds();
        certificate["lower_bound"] = json!(&optimum + number("1e-60"));
        check(&certificate).fails(1, "rejected at layer");
    }
}

#[test]
fn what_is_not_a_certificate_is_bad_input() {
    let cases = [
        (
            "/version",
            json!(3),
            "has version 3, and this release reads versions 1 to 2",
        ),
        ("/total", json!("1e99999"), "not a fraction"),
        ("/total", json!("1/0"), "the denominator is zero"),
        ("/epsilon", json!("-1"), "not a fraction"),
        ("/roots/0", json!("-2"), "not a dyadic number"),
        ("/roots/0", json!("1p99999999999"), "not a dyadic number"),
        ("/layers/0/0", json!("trust"), "unknown variant `trust`"),
    ];
    for (pointer, value, message) in cases {
        check(&changed(example("v1"), pointer, value)).fails(2, message);
    }
    let text = example("v1").to_string();
    for end in 0..text.len() {
        assert!(
            Certificate::from_json(&text[..end])
                .unwrap_err()
                .to_string()
                .contains("line 1")
        );
    }
}

#[test]
fn only_the_certified_solver_writes_certificates() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("proof.json");
    let args = [
        "solve",
        "--rates",
        "1,2",
        "-m",
        "2",
        "-a",
        "paper",
        "--certificate",
        arg(&path),
    ];
    ptct(&args).fails(2, "--certificate needs --algorithm certified");
    assert!(!path.exists());
}

#[test]
fn flags_may_stand_between_the_instance_and_the_certificate() {
    let certificate = "tests/data/certificate-v1.json";
    ptct_with_input(&["check", "-", "-m", "2", certificate], "3\n1\n5\n3\n").succeeds();
    ptct(&["check", certificate, "--rates", "3,1,5,3", "-m", "2"]).succeeds();
    ptct(&["check", certificate]).fails(2, "give one instance and one certificate");
    ptct(&["check", "--rates", "3", certificate, certificate]).fails(2, "give one instance");
}
