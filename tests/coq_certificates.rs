//! `ptct check` against the checker proved sound in Coq, on real and corrupted certificates.

mod certificate_examples;
mod common;

use std::collections::BTreeSet;
use std::fs;
use std::sync::LazyLock;

use certificate_examples::both::{agree_on_corruptions, agreed, build_coq_checker, coq_check};
use certificate_examples::{
    examples, items, malformed, name, rejected, solved, tight, too_much_work, with_a_higher_bound,
};
use common::number;
use ptct::{Family, Rational};
use serde_json::{Value, json};

const CORRUPTIONS_PER_FIELD: usize = 40;
/// Every key of the two formats that holds more than other keys.
const FIELDS: &str = "version machines t0 rates schedule total lower_bound epsilon roots prices \
                      samples layers level root shares lower covered runs jobs offers between \
                      sizes stages heavy base high low sets tree left use kind";

/// Family, jobs, machines, ε and seed.
type Job = (&'static str, usize, usize, &'static str, u64);

const RUNS: [Job; 16] = [
    ("int", 3, 5, "0", 1),
    ("int", 6, 1, "0", 1),
    ("int", 12, 2, "0", 2010),
    ("unit", 11, 3, "0", 2013),
    ("equal:3/2", 9, 3, "0", 1),
    ("log-uniform:0.001:1000", 15, 3, "1/100000", 2014),
    ("small", 30, 2, "1/1000000", 2018),
    ("int", 25, 3, "1/1000000", 1),
    ("int", 200, 4, "1/100", 2019),
    ("uniform:90:110", 60, 7, "1/100", 1),
    ("uniform:90:110", 200, 11, "1/100", 1),
    ("int", 500, 200, "1/100", 1),
    ("choice:2:30:77", 300, 40, "1/1000", 1),
    ("choice:9:99", 60, 7, "0", 1),
    ("int", 30, 12, "0", 3),
    ("int", 50, 20, "0", 1),
];

static REAL: LazyLock<Vec<Value>> = LazyLock::new(|| {
    build_coq_checker();
    RUNS.into_iter().map(certificate).collect()
});

fn certificate((family, jobs, m, epsilon, seed): Job) -> Value {
    let family: Family = family.parse().unwrap();
    let instance = family.instance(jobs, m, seed, &number(epsilon)).unwrap();
    let rates: Vec<_> = instance.rates().iter().map(Rational::to_string).collect();
    let t0 = ["1", "7/3"][seed as usize % 2];
    solved(&json!({"rates": rates, "machines": m, "t0": t0}), epsilon)
}

#[test]
#[ignore = "needs Coq; run tests/run"]
fn both_accept_real_certificates_with_every_kind_of_step() {
    let (mut kinds, mut long_runs) = (BTreeSet::new(), BTreeSet::new());
    for certificate in REAL.iter() {
        let run = agreed(certificate).succeeds();
        assert!(
            run.stdout
                .contains(&format!("m = {},", certificate["machines"])),
            "{run:#?}"
        );
        let steps = items(&certificate["layers"]).flat_map(items);
        let nodes = steps.clone().flat_map(|step| items(&step["sets"]["tree"]));
        kinds.extend(steps.chain(nodes).map(name));
        long_runs.extend(items(&certificate["runs"]).map(|run| run["jobs"] != 1));
    }
    let all = "between branch count covered level lower price sets sum end prices split use";
    assert_eq!(kinds, all.split(' ').collect());
    assert_eq!(long_runs, [false, true].into());
}

#[test]
#[ignore = "needs Coq; run tests/run"]
fn both_give_one_verdict_on_each_corruption() {
    let originals = [&REAL[..], &examples()].concat();
    let harmless = agree_on_corruptions(&originals, FIELDS, CORRUPTIONS_PER_FIELD);
    assert!(harmless >= 50, "only {harmless} corruptions are accepted");
}

#[test]
#[ignore = "needs Coq; run tests/run"]
fn both_give_one_verdict_on_the_examples_and_their_faults() {
    LazyLock::force(&REAL);
    for certificate in examples() {
        agreed(&certificate).succeeds();
    }
    for certificate in tight() {
        agreed(&certificate).succeeds();
        agreed(&with_a_higher_bound(&certificate)).fails(1, "rejected at layer");
    }
    for (certificate, _) in rejected() {
        agreed(&certificate).fails(1, "rejected at");
    }
    for (certificate, _) in malformed() {
        assert_eq!(agreed(&certificate).status, 2);
    }
    for certificate in too_much_work() {
        agreed(&certificate).fails(2, "no verdict: past the limit on the work");
    }
}

#[test]
#[ignore = "needs Coq; run tests/run"]
fn both_accept_the_certificates_of_the_first_release() {
    LazyLock::force(&REAL);
    for name in [
        "generated",
        "many-jobs",
        "named",
        "rates",
        "repairs",
        "stopped",
    ] {
        let text = fs::read(format!("tests/data/0.1.0/{name}.certificate.json")).unwrap();
        agreed(&serde_json::from_slice(&text).unwrap()).succeeds();
    }
}

#[test]
#[ignore = "needs Coq; run tests/run"]
fn coq_states_what_it_proved_and_names_a_failing_step() {
    LazyLock::force(&REAL);
    let mut certificate = json!({
        "version": 1, "machines": 2, "t0": "1", "rates": ["3", "3", "5"],
        "schedule": [[1, 2], [3]], "total": "26", "lower_bound": "26", "epsilon": "0",
        "roots": ["4", "9"], "prices": [], "samples": [],
        "layers": [["branch"], ["branch"], ["branch"], ["sum"]],
    });
    let report = agreed(&certificate).succeeds().stdout;
    for line in [
        "rates: 3, 3, 5\n",
        "no schedule costs less than 26\n",
        "it is optimal\n",
    ] {
        assert!(report.contains(line), "{report}");
    }
    // A schedule of cost 32, claimed to be optimal.
    certificate["schedule"] = json!([[1, 3], [2]]);
    (certificate["total"], certificate["lower_bound"]) = (json!("32"), json!("32"));
    agreed(&certificate).fails(1, "layer 3, step 0");
}

#[test]
#[ignore = "needs Coq; run tests/run"]
fn coq_gives_no_verdict_on_unreadable_files() {
    let with = |key: &str, value: Value| {
        let mut certificate = REAL[0].clone();
        certificate[key] = value;
        certificate.to_string()
    };
    let cases = [
        (REAL[0].to_string()[..40].to_owned(), "not JSON"),
        ("[".repeat(100_000), "not JSON"),
        (
            REAL[0].to_string().replacen('{', r#"{"t0":"2","#, 1),
            "exactly the keys",
        ),
        (with("comment", json!("")), "exactly the keys"),
        (with("total", json!("1/0")), "total: expected a fraction"),
        (with("rates", json!(["-1"])), "rates: expected a fraction"),
        (with("roots", json!(["0x10"])), "roots: expected a dyadic"),
        (
            with("roots", json!(["1p-99999999999999999999"])),
            "past the limit",
        ),
        (with("machines", json!(u64::MAX)), "past the limit"),
        (with("layers", json!([["guess"]])), "expected a step"),
    ];
    let directory = tempfile::tempdir().unwrap();
    let file = directory.path().join("certificate.json");
    coq_check(&file).fails(2, "cannot be read");
    for (text, message) in cases {
        fs::write(&file, text).unwrap();
        coq_check(&file).fails(2, message);
    }
}
