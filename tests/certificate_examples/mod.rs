//! Certificates small enough to follow with a pencil, and each way for format 2 to be wrong.

#![allow(dead_code, reason = "each test target uses a part of this module")]

pub mod both;
pub mod corrupt;
pub mod guessed;
pub mod variants;

use std::fs;
use std::path::Path;

use serde_json::{Value, json};

use crate::common::{arg, number, ptct};

/// One of `v1`, `v2`, `v2-count` and `v2-sets`. Between them they use every kind of step and node,
/// and they stand for the files that users keep.
pub fn example(name: &str) -> Value {
    let root = env!("CARGO_MANIFEST_DIR");
    let text = fs::read(format!("{root}/tests/data/certificate-{name}.json")).unwrap();
    serde_json::from_slice(&text).unwrap()
}

pub fn examples() -> [Value; 4] {
    ["v1", "v2", "v2-count", "v2-sets"].map(example)
}

pub fn changed(mut certificate: Value, pointer: &str, value: Value) -> Value {
    *certificate.pointer_mut(pointer).unwrap() = value;
    certificate
}

pub fn items(list: &Value) -> impl Iterator<Item = &Value> + Clone {
    list.as_array().into_iter().flatten()
}

/// Of a step or a node.
pub fn name(part: &Value) -> &str {
    let key = || part.as_object().unwrap().keys().next().unwrap().as_str();
    part.as_str().unwrap_or_else(key)
}

/// The keys of `certificate` that make up its instance.
fn instance_keys(certificate: &Value) -> Value {
    let keys = [
        "rates",
        "machines",
        "t0",
        "objective",
        "base_times",
        "weights",
    ];
    let present = keys
        .iter()
        .filter_map(|&key| Some((key, certificate.get(key)?.clone())));
    present.collect()
}

/// Writes the instance that `certificate` names, and returns the path.
pub fn write_instance(directory: &Path, certificate: &Value) -> String {
    let path = directory.join("instance.json");
    fs::write(&path, instance_keys(certificate).to_string()).unwrap();
    arg(&path).to_owned()
}

/// The certificate that `ptct solve` writes for an instance in JSON.
pub fn solved(instance: &Value, epsilon: &str) -> Value {
    let directory = tempfile::tempdir().unwrap();
    let instance = write_instance(directory.path(), instance);
    let file = directory.path().join("certificate.json");
    ptct(&[
        "solve",
        &instance,
        "-e",
        epsilon,
        "--certificate",
        arg(&file),
    ])
    .succeeds();
    serde_json::from_slice(&fs::read(file).unwrap()).unwrap()
}

/// A certificate, and what `ptct check` says of it.
pub type Case = (Value, &'static str);

/// `changes` are rows of a pointer below `prefix`, its new value, and the message.
fn cases(example: &Value, prefix: &str, changes: &'static str) -> Vec<Case> {
    let case = |row: &'static str| {
        let cells: Vec<&str> = row.split('|').map(str::trim).collect();
        let value = serde_json::from_str(cells[1]).unwrap();
        let pointer = format!("{prefix}{}", cells[0]);
        (changed(example.clone(), &pointer, value), cells[2])
    };
    changes.trim().lines().map(case).collect()
}

const RUNS: &str = r#"
    /runs/1/jobs       | 2         | runs: they must share out all the jobs
    /runs/1/jobs       | 4         | runs: they must share out all the jobs
    /runs/0/jobs       | 0         | runs: they must share out all the jobs
    /runs/1/offers     | []        | run 2 has no offer
    /runs/0/offers/0/0 | "1p-1"    | run 1 has a first offer that is not between
    /runs/1/offers/0/0 | "5"       | run 2 has a first offer that is not between
    /runs/1/offers/1/0 | "3"       | run 2 has offers that do not ascend
    /runs/0/samples    | []        | run 1 has samples that do not ascend from 0
    /runs/0/samples/0  | "1"       | run 1 has samples that do not ascend from 0
    /runs/1/samples/2  | "4"       | run 2 has samples that do not ascend from 0
    /runs/1/samples    | ["0","4"] | run 2 has an offer that still gains at its last sample
    /runs/0/samples    | ["0"]     | layer 3, step 2: the price rule proves less
    /runs              | []        | layer 3, step 2: the price rule is used without prices
"#;

const STEPS: &str = r#"
    /3/1/between | [1,2]      | layer 3, step 1: it names an open state that does not exist
    /3/1/between | [0,1]      | layer 3, step 1: the least load is not between
    /3/1/between | [0,0]      | layer 3, step 1: the least load is not between
    /3/3/lower/1 | "45"       | layer 3, step 1: the mixture of the two open states does not
    /3/3/lower   | ["0"]      | layer 3, step 1: the open state is not one ascending load
    /3/2 | {"count":{"sizes":[0,0,0,0],"stages":[]}} | step 2: this rule holds only in layer 0
    /3/2 | {"sets":{"sets":[],"tree":["end"]}}       | step 2: this rule holds only in layer 0
"#;

const COUNT: &str = r#"
    /sizes          | [1,1]   | each job needs one size
    /sizes          | [0,1,1] | stage 1 asks too much of the heavy machines
    /sizes          | [2,1,1] | stage 1 asks too much of the heavy machines
    /stages         | []      | the count rule proves less
    /stages/0/heavy | 0       | stage 1 does not have 1 to m heavy machines
    /stages/0/heavy | 3       | stage 1 does not have 1 to m heavy machines
    /stages/0/heavy | 2       | stage 1 asks too much of the heavy machines
    /stages/0/base  | "1p-1"  | stage 1 has a base below 1, or `high` below `low`
    /stages/0/high  | "5"     | stage 1 has a base below 1, or `high` below `low`
    /stages/0/high  | "25p-1" | stage 1 asks too much of the heavy machines
    /stages/0/low   | "13p-1" | stage 1 asks too much of all the machines
    /stages/0/low   | "11p-1" | the count rule proves less
"#;

const SETS: &str = r#"
    /sets/1   | [2,1] | set 2 is not in depth-first order
    /sets/2   | [1,1] | set 3 is not in depth-first order
    /sets/4   | [1,0] | set 5 is not in depth-first order
    /sets/0   | [0,3] | set 1 adds a job that its parent cannot take
    /sets/1   | [1,2] | set 2 adds a job that its parent cannot take
    /sets/4   | [4,2] | set 5 adds a job that its parent cannot take
    /sets/2   | [2,0] | set 1 with a job of kind 0 is neither listed nor ruled out
    /sets     | []    | set 0 with a job of kind 2 is neither listed nor ruled out
    /tree     | []    | the tree lacks a node
    /tree/11  | {"use":4} | the tree lacks a node
    /tree/0   | "end" | node 0 is no dead end
    /tree/4   | "end" | node 4 is no dead end
    /tree/0/split/kind | 1     | node 0 splits on a kind that does not have exactly one job left
    /tree/0/split/kind | 3     | node 0 splits on a kind that does not have exactly one job left
    /tree/0/split/sets | [2,3] | node 5 is no dead end
    /tree/0/split/sets | []    | node 6 leaves more sets than it says
    /tree/1/use | 0 | node 1 uses a set that is not listed
    /tree/1/use | 8 | node 1 uses a set that is not listed
    /tree/2/use | 6 | node 2 uses a set for which no jobs or no machine are left
    /tree/9     | {"use":4} | node 9 uses a set for which no jobs or no machine are left
    /tree/4/prices/prices    | ["0","20"] | node 4 does not have one price for each kind
    /tree/10/prices/prices/1 | "27p-1"    | node 10 proves less than the lower bound
    /tree/6/prices/left      | 4          | node 6 leaves more sets than it says
"#;

fn longer(mut certificate: Value, pointer: &str, item: Value) -> Value {
    let list = certificate.pointer_mut(pointer).unwrap();
    list.as_array_mut().unwrap().push(item);
    certificate
}

fn with_key(mut certificate: Value, pointer: &str, key: &str) -> Value {
    certificate.pointer_mut(pointer).unwrap()[key] = json!([]);
    certificate
}

/// Readable certificates of format 2 with one fault each.
pub fn rejected() -> Vec<Case> {
    let [_, layers, count, sets] = examples();
    let run = |price| json!({"jobs": 2, "offers": [["2", price]], "samples": ["0"]});
    let stage = json!({"heavy": 1, "base": "1", "high": "1", "low": "1"});
    [
        cases(&layers, "", RUNS),
        cases(&layers, "/layers", STEPS),
        cases(&count, "/layers/0/0/count", COUNT),
        cases(&sets, "/layers/0/0/sets", SETS),
        vec![
            (
                longer(count, "/layers/0/0/count/stages", stage),
                "stage 2 takes more jobs than are left",
            ),
            (
                longer(sets.clone(), "/layers/0/0/sets/tree", json!("end")),
                "node 12 follows the end of the tree",
            ),
            (
                changed(sets.clone(), "/runs", json!([])),
                "the set rule is used without runs",
            ),
            (
                changed(sets, "/runs", json!([run("1"), run("2")])),
                "two jobs of one kind have different prices",
            ),
        ],
    ]
    .concat()
}

/// Small files that would take far too long.
pub fn too_much_work() -> Vec<Value> {
    let [first, layers, count, sets] = examples();
    let (huge, tiny) = (json!("1p100000000"), json!("1p-2000000000"));
    vec![
        changed(first.clone(), "/prices/0", huge.clone()),
        changed(first, "/layers/1/0/lower/1", tiny.clone()),
        changed(layers, "/runs/1/offers/0/1", tiny.clone()),
        changed(count, "/layers/0/0/count/stages/0/base", huge),
        changed(sets, "/layers/0/0/sets/tree/4/prices/prices/0", tiny),
    ]
}

/// Files with a key or step that their version does not have.
pub fn malformed() -> Vec<Case> {
    let [first, layers, count, sets] = examples();
    vec![
        (
            changed(first.clone(), "/version", json!(2)),
            "version 2 has the key `runs`",
        ),
        (
            with_key(layers.clone(), "", "samples"),
            "version 2 has the key `runs`",
        ),
        (
            changed(layers.clone(), "/version", json!(1)),
            "version 1 has the keys `prices`",
        ),
        (
            with_key(first.clone(), "", "runs"),
            "version 1 has the keys `prices`",
        ),
        (
            changed(first, "/layers/3/1", json!({"between": [0, 0]})),
            "version 1 has no step `between`",
        ),
        (
            changed(layers.clone(), "/runs", Value::Null),
            "invalid type: null",
        ),
        (
            with_key(layers.clone(), "", "comment"),
            "unknown field `comment`",
        ),
        (
            with_key(layers, "/runs/0", "comment"),
            "unknown field `comment`",
        ),
        (
            with_key(sets.clone(), "/layers/0/0/sets/tree/0/split", "comment"),
            "unknown field `comment`",
        ),
        (
            changed(sets, "/layers/0/0/sets/tree/3", json!("trust")),
            "unknown variant `trust`",
        ),
        (
            changed(count, "/layers/0/0/count/sizes/0", json!(1u64 << 32)),
            "expected u32",
        ),
    ]
}

/// Certificates whose bound is exactly what one rule gives, so that any more must be rejected.
/// Their schedule is a poor one, to leave room for more.
pub fn tight() -> Vec<Value> {
    let [_, layers, count, sets] = examples();
    // The prices are 10, 14, 14 and 18, and each machine gains at most 16.
    let price = changed(layers.clone(), "/layers", json!([["price"]]));
    let price = changed(price, "/lower_bound", json!("24"));
    let poor = |mut certificate: Value, jobs: Value, total: &str| {
        certificate["schedule"] = json!([jobs, []]);
        (certificate["total"], certificate["epsilon"]) = (json!(total), Value::Null);
        certificate
    };
    let four_jobs = [price, layers, sets].map(|each| poor(each, json!([2, 1, 4, 3]), "234"));
    [&four_jobs[..], &[poor(count, json!([1, 2, 3]), "87")]].concat()
}

pub fn with_a_higher_bound(certificate: &Value) -> Value {
    let bound = number(certificate["lower_bound"].as_str().unwrap());
    let higher = json!(bound + number("1e-61"));
    changed(certificate.clone(), "/lower_bound", higher)
}
