//! Small certificates of the variants, and each way for one to be wrong.

use ptct::{Certificate, Extensions, Instance, Rational};
use serde_json::{Value, json};

use super::{Case, cases, changed, example, longer, with_key};
use crate::common::brute_force::{simulate, start_of};

/// Every key that holds more than other keys, but for `version` and `objective`.
pub const FIELDS: &str = "machines t0 rates base_times weights schedule total value lower_bound \
                          epsilon time weight proved order fluid time_shift weight_shift root \
                          prices samples sizes shares base clock backward layers covered";

/// Between them they use every objective, rule and step.
pub fn examples() -> [Value; 6] {
    ["fluid", "grain", "product", "makespan", "backward", "count"]
        .map(|name| example(&format!("variant-{name}")))
}

/// The instance that `certificate` names, if it is one.
pub fn named_instance(certificate: &Value) -> Option<Instance> {
    let list = |key: &str| serde_json::from_value(certificate[key].clone()).ok();
    let mut extensions = Extensions::default();
    extensions.objective = certificate["objective"].as_str()?.parse().ok();
    extensions.base_times = list("base_times");
    extensions.weights = list("weights");
    extensions.start_times = list("t0");
    let machines = certificate["machines"].as_u64()? as usize;
    Instance::extended(list("rates")?, machines, Rational::one(), extensions).ok()
}

/// `instance` in the keys of a certificate.
pub fn stating(instance: &Instance) -> Value {
    let starts = (0..instance.machines()).map(|machine| start_of(instance, machine));
    let mut keys = json!({
        "version": 2, "objective": instance.objective(), "machines": instance.machines(),
        "t0": starts.collect::<Vec<_>>(), "rates": instance.rates(),
    });
    for (key, list) in [
        ("base_times", instance.base_times()),
        ("weights", instance.weights()),
    ] {
        if let Some(list) = list {
            keys[key] = json!(list);
        }
    }
    keys
}

/// What the library says of `certificate`, for the instance that it names.
pub fn verdict(certificate: &Value) -> Result<(), String> {
    let read = Certificate::from_json(&certificate.to_string()).map_err(|e| e.to_string())?;
    let instance = named_instance(certificate).unwrap();
    read.check(&instance).map_err(|e| e.to_string())
}

/// With all jobs on one machine and no ε, which leaves room for a false bound.
pub fn with_a_poor_schedule(mut certificate: Value) -> Value {
    let instance = &named_instance(&certificate).unwrap();
    let on_one = |machine: usize, reversed: bool| {
        let mut lists = vec![Vec::new(); instance.machines()];
        lists[machine].extend(0..instance.jobs());
        if reversed {
            lists[machine].reverse();
        }
        (simulate(instance, instance.objective(), &lists), lists)
    };
    let last = instance.machines() - 1;
    let (value, mut lists) = on_one(0, false).max(on_one(last, true));
    certificate["total"] = json!(simulate(instance, Default::default(), &lists));
    lists.iter_mut().flatten().for_each(|job| *job += 1);
    (certificate["value"], certificate["schedule"]) = (json!(value), json!(lists));
    certificate["epsilon"] = Value::Null;
    certificate
}

const CLAIM: &str = r#"
    /total       | "26"        | total: running the schedule gives another total
    /value       | "25"        | value: running the schedule gives another value
    /schedule/1  | [2]         | schedule: job 1 never runs
    /lower_bound | "41"        | lower_bound: it is above the value
    /epsilon     | "1/5"       | epsilon: the value is not within 1+ε
    /order       | [2,3,4]     | order: job 4 is not in the instance
    /order       | [0,3,1]     | order: job 0 is not in the instance
    /order       | [2,3,3]     | order: job 3 is listed twice
    /order       | [2,1,3]     | order: job 1 may not precede job 3
    /order       | [2,3]       | fluid: there are 3 levels, not 2
"#;

const FLUID: &str = r#"
    /0 | "3p-1"  | fluid, level 1: it is more than its job can fill
    /1 | "1p-1"  | fluid, level 2: it is below the level before
    /1 | "25p-3" | fluid, level 2: it is more than its job can fill
    /2 | "87p-3" | fluid: the rule proves less than the lower bound
"#;

const GRAIN: &str = r#"
    /value        | "9"    | value: running the schedule gives another value
    /grain/time   | "0"    | grain: its time and its weight must be above 0
    /grain/weight | "0"    | grain: its time and its weight must be above 0
    /grain/time   | "2"    | grain: the base time of job 1 is not a multiple of its time
    /grain/weight | "2/3"  | grain: the weight of job 1 is not a multiple of its weight
    /grain/time   | "1/2"  | grain: what it proves, rounded up, is less than the lower bound
    /grain/proved | "7"    | grain: what it proves, rounded up, is less than the lower bound
    /grain/proved | "15/2" | fluid: the rule proves less than the lower bound
    /rule/fluid/2 | "4"    | fluid, level 3: it is more than its job can fill
"#;

const PRODUCT: &str = r#"
    /head/prices    | ["1","1","1","1","1"] | product, head: it has more prices than there are jobs
    /weight_shift   | "3/2"     | product, head: job 2 does not have w·a ≥ ρ·α
    /weight_shift   | "3"       | product, head: job 1 does not have w·a ≥ ρ·α
    /time_shift     | "9/8"     | product, tail: job 3 does not have b ≥ θ·α
    /head/samples   | [[]]      | product, head: it needs one price and one list of samples for each of 2 jobs
    /tail/prices    | ["9"]     | product, tail: it needs one price and one list
    /head/samples/1 | ["1","2"] | product, head: list 2 does not ascend from 0
    /tail/samples/0 | ["0","0"] | product, tail: list 1 does not ascend from 0
    /tail/prices/1  | "0"       | product, tail: price 2 is 0
    /head/prices/1  | "8"       | product: the root is too large
    /tail/prices/0  | "8"       | product: the root is too large
    /root           | "193p-3"  | product: the root is too large
    /root           | "191p-3"  | product: the rule proves less than the lower bound
"#;

const COUNT: &str = r#"
    /count/sizes            | [1,1,1] | product, count: it needs one size for each job
    /count/shares           | [2,2]   | one share for each machine
    /count/shares/1         | 2       | product, count: the shares add up to more than the sizes
    /count/shares           | [4,0,0] | product, count: tier 1 asks too much
    /count/sizes/3          | 2       | product, count: tier 1 asks too much
    /count/tiers/0/base     | "5"     | product, count: tier 1 asks too much
    /count/tiers/0/base     | "1p-1"  | product, count: tier 1 has a base below 1
    /count/tiers/0/clock    | "33p-1" | product, count: tier 1 asks too much
    /count/tiers/0/clock    | "11"    | tier 2 has a base below 1, or a clock above the one before
    /count/tiers/0/machines | 2       | product, count: tier 1 asks too much
    /count/tiers/1/clock    | "25p-1" | product, count: tier 2 asks too much
    /count/tiers/1/clock    | "9"     | product: the root is too large
    /count/tiers/1/machines | 3       | product, count: tier 2 has more machines than are left
    /count/tiers            | []      | product: the rule proves less than the lower bound
    /root                   | "21p-1" | product: the root is too large
    /root                   | "0"     | product: the root is 0
"#;

const MAKESPAN: &str = r#"
    /backward      | true          | search, backward: it is not for the makespan
    /fit/prices    | ["1"]         | search, fit: it needs one price and one list
    /fit/samples/3 | ["0","4","3"] | search, fit: list 4 does not ascend from 0
    /fit/samples/3 | []            | layer 2, step 2: the fit step proves less
    /fit/prices/3  | "0"           | layer 2, step 2: the fit step proves less
    /layers/2/2    | "price"       | layer 2, step 2: the price step is used without its table
    /layers/2/1    | {"covered":1} | layer 2, step 1: it names an open state that does not exist
    /layers/2      | [{"covered":0},"fit","branch"] | layer 2, step 0: the open state does not cover
    /layers/1      | ["branch"]    | layer 1: its 1 steps are not one for each state
    /layers/1      | ["branch","branch","sum"] | layer 1: its 3 steps are not one for each state
    /layers        | []            | layer 0: its 0 steps are not one for each state
    /layers        | [["sum"]]     | layer 0, step 0: the sum step proves less
"#;

const BACKWARD: &str = r#"
    /price/samples   | []          | search, price: it needs one price and one list
    /price/samples/0 | ["2"]       | search, price: list 1 does not ascend from 0
    /price/prices/3  | "0"         | layer 2, step 1: the price step proves less
    /layers/2/1      | "fit"       | layer 2, step 1: the fit step is used without its table
    /layers/2/1      | "sum"       | layer 2, step 1: the sum step proves less
"#;

fn with(mut certificate: Value, pointer: &str, key: &str, value: Value) -> Value {
    certificate.pointer_mut(pointer).unwrap()[key] = value;
    certificate
}

fn with_grain(certificate: Value, time: &str, weight: &str) -> Value {
    let grain = json!({"time": time, "weight": weight, "proved": certificate["lower_bound"]});
    with(certificate, "", "grain", grain)
}

/// The first tier of the example with a count, against a makespan of `bound`. It refutes any below 16.
pub fn counted_makespan(bound: &str) -> Value {
    let mut certificate = changed(example("variant-count"), "/objective", json!("makespan"));
    certificate["lower_bound"] = json!(bound);
    with_a_poor_schedule(certificate)
}

/// Readable certificates with one fault each.
pub fn rejected() -> Vec<Case> {
    let [fluid, grain, product, makespan, backward, count] = examples();
    let (search, layers) = ("/rule/search", "/rule/search/layers");
    let other = |certificate: &Value, pointer, value| {
        with_a_poor_schedule(changed(certificate.clone(), pointer, value))
    };
    let no_shift = changed(product.clone(), "/rule/product/time_shift", json!("0"));
    let never_closed = changed(backward.clone(), "/rule/search/layers/3/1", json!("branch"));
    // A job of no length and no weight meets the exchange condition in any place.
    let mut null_job = fluid.clone();
    for key in ["rates", "base_times", "weights"] {
        null_job[key][0] = json!("0");
    }
    let singles = vec![
        (counted_makespan("16"), "product: the rule proves less"),
        (
            changed(
                counted_makespan("15"),
                "/rule/product/count/tiers/0/machines",
                json!(0),
            ),
            "product: the rule proves less",
        ),
        (
            with_grain(backward.clone(), "1", "1"),
            "grain: the rate of job 2 is not whole",
        ),
        (
            with_grain(other(&makespan, "/t0/2", json!("81/2")), "1", "1"),
            "grain: the start time of machine 3 is not a multiple of its time",
        ),
        (
            with_grain(makespan.clone(), "1", "2"),
            "grain: 1 is not a multiple of its weight",
        ),
        (
            with_a_poor_schedule(null_job),
            "order: job 3 may not precede job 1",
        ),
        (
            other(&fluid, "/base_times/0", json!("7")),
            "order: job 3 may not precede job 1",
        ),
        (
            other(&fluid, "/base_times/1", json!("0")),
            "level 1: it is more than its job can fill",
        ),
        (
            changed(no_shift, "/rule/product/weight_shift", json!("9/8")),
            "product, head: job 1 does not have w·(b + θ) ≥ ρ·b",
        ),
        (
            other(&backward, "/t0/1", json!("2")),
            "search, backward: it needs one common start time",
        ),
        (
            with(
                backward.clone(),
                search,
                "fit",
                backward["rule"]["search"]["price"].clone(),
            ),
            "search, fit: it is for the makespan only",
        ),
        (
            longer(never_closed, layers, json!(["branch", "branch"])),
            "layers: a state is open when no job is left",
        ),
        (
            longer(makespan.clone(), layers, json!([])),
            "layers: a layer follows one with no open state",
        ),
    ];
    [
        cases(&fluid, "", CLAIM),
        cases(&fluid, "/rule/fluid", FLUID),
        cases(&grain, "", GRAIN),
        cases(&product, "/rule/product", PRODUCT),
        cases(&count, "/rule/product", COUNT),
        cases(&makespan, search, MAKESPAN),
        cases(&backward, search, BACKWARD),
        singles,
    ]
    .concat()
}

const UNREADABLE: &str = r#"
    /version      | 1           | unknown field `base_times`
    /objective    | "lateness"  | unknown variant `lateness`
    /objective    | "makespan"  | weights fit only the objective weighted-completion
    /t0           | "1"         | expected a sequence
    /t0           | ["1"]       | one start time for each machine, so 2 and not 1
    /base_times   | ["0","0","0"] | t0 must be above 0
    /base_times   | null        | invalid type: null
    /weights      | ["1"]       | one weight for each job, so 3 and not 1
    /weights/0    | "-1"        | not a fraction
    /machines     | 0           | at least one machine
    /rule         | {"trust":[]} | unknown variant `trust`
    /rule/fluid/0 | "1/3"       | not a dyadic number
"#;

/// Files that are no certificate.
pub fn malformed() -> Vec<Case> {
    let [fluid, grain, product, makespan, _, count] = examples();
    let mut all = cases(&fluid, "", UNREADABLE);
    let places = [
        (&fluid, ""),
        (&grain, "/grain"),
        (&product, "/rule/product"),
        (&product, "/rule/product/head"),
        (&count, "/rule/product/count"),
        (&count, "/rule/product/count/tiers/1"),
        (&makespan, "/rule/search"),
    ];
    all.extend(places.map(|(certificate, pointer)| {
        (
            with_key(certificate.clone(), pointer, "roots"),
            "unknown field `roots`",
        )
    }));
    let level = changed(makespan, "/rule/search/layers/0/0", json!({"level": []}));
    all.push((level, "unknown variant `level`"));
    all.push((
        changed(grain, "/grain/proved", json!("1e9")),
        "not a fraction",
    ));
    all
}

/// Certificates whose bound is exactly what their rule gives, beside a poor schedule.
pub fn tight() -> Vec<Value> {
    let mut all = examples().to_vec();
    let mut squares = changed(all[1].clone(), "/lower_bound", json!("29/4"));
    squares.as_object_mut().unwrap().remove("grain");
    all.push(squares);
    all.into_iter().map(with_a_poor_schedule).collect()
}
