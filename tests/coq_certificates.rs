//! `ptct check` against the checker proved sound in Coq, on real and corrupted certificates.

mod certificate_examples;
mod common;

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;
use std::process::Command;
use std::sync::LazyLock;

use certificate_examples::{
    examples, malformed, rejected, tight, too_much_work, with_a_higher_bound,
};
use common::{Run, arg, number, ptct};
use num_bigint::BigUint;
use ptct::{Family, Rational};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};
use rayon::prelude::*;
use serde_json::{Value, json};

const SEED: u64 = 2008;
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
    // Builds the Coq checker before the tests run it side by side.
    coq_check(Path::new("/dev/null")).fails(2, "not JSON");
    RUNS.into_iter().map(certificate).collect()
});

fn certificate((family, jobs, m, epsilon, seed): Job) -> Value {
    let family: Family = family.parse().unwrap();
    let instance = family.instance(jobs, m, seed, &number(epsilon)).unwrap();
    let rates: Vec<_> = instance.rates().iter().map(Rational::to_string).collect();
    let t0 = ["1", "7/3"][seed as usize % 2];
    let directory = tempfile::tempdir().unwrap();
    let instance = write_instance(
        directory.path(),
        &json!({"rates": rates, "machines": m, "t0": t0}),
    );
    let file = directory.path().join("certificate.json");
    ptct(&[
        "solve",
        &instance,
        "--epsilon",
        epsilon,
        "--certificate",
        arg(&file),
    ])
    .succeeds();
    serde_json::from_slice(&fs::read(file).unwrap()).unwrap()
}

fn write_instance(directory: &Path, from: &Value) -> String {
    let path = directory.join("instance.json");
    let instance = json!({"rates": from["rates"], "machines": from["machines"], "t0": from["t0"]});
    fs::write(&path, instance.to_string()).unwrap();
    arg(&path).to_owned()
}

fn coq_check(file: &Path) -> Run {
    let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("proofs/check-certificate");
    Command::new(script).arg(file).output().unwrap().into()
}

/// Coq's run, once both checkers gave the same status for the instance that `certificate` names.
fn agreed(certificate: &Value) -> Run {
    let directory = tempfile::tempdir().unwrap();
    let file = directory.path().join("certificate.json");
    fs::write(&file, certificate.to_string()).unwrap();
    let rust = ptct(&[
        "check",
        &write_instance(directory.path(), certificate),
        arg(&file),
    ]);
    let coq = coq_check(&file);
    assert_eq!(
        rust.status, coq.status,
        "{rust:#?}\n{coq:#?}\n{certificate}"
    );
    coq
}

/// Lists the JSON pointer of every part of `value` under the nearest key above it.
fn list_parts(value: &Value, key: &str, pointer: &str, parts: &mut BTreeMap<String, Vec<String>>) {
    parts
        .entry(key.to_owned())
        .or_default()
        .push(pointer.to_owned());
    for (index, item) in items(value).enumerate() {
        list_parts(item, key, &format!("{pointer}/{index}"), parts);
    }
    for (key, member) in value.as_object().into_iter().flatten() {
        list_parts(member, key, &format!("{pointer}/{key}"), parts);
    }
}

fn below(limit: usize, random: &mut ChaCha8Rng) -> usize {
    random.next_u32() as usize % limit
}

/// A fraction or dyadic times 1 ± 2^-k or 2^-k, for k up to well past the solver's precision.
fn nudge(text: &str, is_fraction: bool, random: &mut ChaCha8Rng) -> String {
    let shift = [0, 1, 3, 6, 10, 20, 40, 62, 90][below(9, random)];
    let unit: BigUint = BigUint::from(1u32) << shift;
    let factor: BigUint = match below(3, random) {
        0 => &unit + 1u32,
        1 => &unit - 1u32,
        _ => 1u32.into(),
    };
    let whole = (text, if is_fraction { "1" } else { "0" });
    let (digits, rest) = text.split_once(['/', 'p']).unwrap_or(whole);
    let scaled = (digits.parse::<BigUint>().unwrap() * factor).max(1u32.into());
    if is_fraction {
        format!("{scaled}/{}", rest.parse::<BigUint>().unwrap() * unit)
    } else {
        format!("{scaled}p{}", rest.parse::<i32>().unwrap() - shift)
    }
}

/// Changes `part` and keeps it readable, so that the verdict rests on the rules.
fn corrupt(part: &mut Value, field: &str, random: &mut ChaCha8Rng) {
    match part {
        Value::Array(items) if items.is_empty() => {}
        Value::Array(items) => {
            let (one, other) = (below(items.len(), random), below(items.len(), random));
            match below(3, random) {
                0 => drop(items.remove(one)),
                1 => items.insert(one, items[other].clone()),
                _ => items.swap(one, other),
            }
        }
        _ if field == "layers" => {
            let steps = json!(["sum", "price", "branch", {"level": []}, {"covered": 0}]);
            *part = steps[below(5, random)].clone();
        }
        _ if field == "tree" => *part = json!(["end", {"use": 1}])[below(2, random)].clone(),
        Value::Object(members) => {
            if let Some(Value::Array(shares)) = members.get_mut("shares") {
                shares.push(json!("1"));
            }
        }
        Value::Null => {}
        Value::String(text) => {
            let is_fraction = ["t0", "rates", "total", "lower_bound", "epsilon"].contains(&field);
            *text = nudge(text, is_fraction, random);
        }
        _ => {
            let whole = part.as_u64().unwrap();
            *part = json!(if whole > 1 && below(2, random) == 0 {
                whole - 1
            } else {
                whole + 1
            });
        }
    }
}

fn corrupted_certificates() -> Vec<(&'static str, Value)> {
    let parts_of = |certificate| {
        let mut parts = BTreeMap::new();
        list_parts(certificate, "", "", &mut parts);
        (certificate, parts)
    };
    let examples = examples();
    let real: Vec<_> = REAL.iter().chain(&examples).map(parts_of).collect();
    let mut random = ChaCha8Rng::seed_from_u64(SEED);
    let mut corrupted = Vec::new();
    for field in FIELDS.split_whitespace() {
        let holders = real.iter().filter(|(_, parts)| parts.contains_key(field));
        let attempts = holders.cycle().take(20 * CORRUPTIONS_PER_FIELD);
        let changed = attempts.filter_map(|&(original, ref parts)| {
            let mut copy = original.clone();
            let pointer = &parts[field][below(parts[field].len(), &mut random)];
            corrupt(copy.pointer_mut(pointer).unwrap(), field, &mut random);
            (copy != *original).then_some((field, copy))
        });
        corrupted.extend(changed.take(CORRUPTIONS_PER_FIELD));
    }
    corrupted
}

fn items(list: &Value) -> impl Iterator<Item = &Value> + Clone {
    list.as_array().into_iter().flatten()
}

/// Of a step or a node.
fn name(part: &Value) -> &str {
    let key = || part.as_object().unwrap().keys().next().unwrap().as_str();
    part.as_str().unwrap_or_else(key)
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
    let statuses: Vec<_> = corrupted_certificates()
        .par_iter()
        .map(|(field, certificate)| (*field, agreed(certificate).status))
        .collect();
    for field in FIELDS.split_whitespace() {
        let count = |status| {
            statuses
                .iter()
                .filter(|&&found| found == (field, status))
                .count()
        };
        println!(
            "{field}: {} accepted, {} rejected, {} unreadable",
            count(0),
            count(1),
            count(2)
        );
        let refusal = if field == "version" { 2 } else { 1 };
        assert!(count(refusal) > 0, "no corruption of {field} is refused");
    }
    let harmless = statuses.iter().filter(|(_, status)| *status == 0).count();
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
