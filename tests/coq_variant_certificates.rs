//! `ptct check` against the checker proved sound in Coq, on real and corrupted certificates of the variants.

mod certificate_examples;
mod common;

use std::collections::BTreeSet;
use std::sync::LazyLock;

use certificate_examples::both::{agree_on_corruptions, agreed, build_coq_checker};
use certificate_examples::variants::{
    FIELDS, counted_makespan, examples, malformed, rejected, stating, tight,
};
use certificate_examples::{changed, guessed, items, name, solved, with_a_higher_bound};
use common::brute_force::optimum;
use common::general::{alike_instances, instances, solvable_instances};
use common::number;
use ptct::{ExtensionRules, Family};
use quickcheck::Gen;
use rayon::prelude::*;
use serde_json::{Value, json};

/// Family, jobs, machines, ε, and the rules of the variant.
const RUNS: [(&str, usize, usize, &str, &str); 16] = [
    ("clusters:1e-4:7", 200, 7, "1/100", "t0=int"),
    ("clusters:1e-3:7", 200, 7, "1/100", "objective=makespan"),
    ("choice:3:15", 201, 4, "1/100", "base_times=proportional:2"),
    ("int", 11, 3, "0", "base_times=proportional:2"),
    ("unit", 11, 3, "0", "t0=int"),
    ("int", 100, 4, "1/100", "base_times=proportional:2"),
    ("int", 12, 3, "0", "weights=int"),
    ("int", 12, 3, "1/100", "weights=int t0=int"),
    ("unit", 100, 5, "1/100", "weights=int"),
    ("int", 100, 5, "1/100", "weights=int"),
    ("equal:0", 60, 5, "1/100", "weights=int base_times=int t0=0"),
    ("unit", 11, 3, "1/100", "objective=makespan base_times=int"),
    (
        "int",
        100,
        5,
        "1/100",
        "objective=makespan base_times=int t0=int",
    ),
    (
        "equal:0",
        20,
        3,
        "0",
        "objective=makespan base_times=int t0=0",
    ),
    ("unit", 11, 3, "0", "objective=total-load base_times=int"),
    (
        "int",
        100,
        5,
        "1/100",
        "objective=total-load base_times=int",
    ),
];

static REAL: LazyLock<Vec<Value>> = LazyLock::new(|| {
    build_coq_checker();
    let certificate = |(family, jobs, machines, epsilon, rules): (&str, _, _, &str, &str)| {
        let family: Family = family.parse().unwrap();
        let plain = family
            .instance(jobs, machines, 1, &number(epsilon))
            .unwrap();
        let rules: ExtensionRules = rules.parse().unwrap();
        solved(&stating(&rules.apply(&plain, 1).unwrap()), epsilon)
    };
    RUNS.into_iter().map(certificate).collect()
});

#[test]
#[ignore = "needs Coq; run tests/run"]
fn both_accept_real_certificates_with_every_objective_rule_and_step() {
    let mut seen = BTreeSet::new();
    for certificate in REAL.iter() {
        agreed(certificate).succeeds();
        let search = &certificate["rule"]["search"];
        let steps = items(&search["layers"]).flat_map(items);
        seen.extend(
            steps
                .chain([&certificate["objective"], &certificate["rule"]])
                .map(name),
        );
        let direction = |backward| if backward { "backward" } else { "forward" };
        seen.extend(search["backward"].as_bool().map(direction));
        seen.extend(certificate.pointer("/rule/product/count").map(|_| "count"));
        seen.extend(certificate.get("grain").map(|_| "grain"));
    }
    let all = "total-completion weighted-completion makespan total-load grain fluid product count \
               search forward backward sum price fit branch covered";
    assert_eq!(seen, all.split(' ').collect());
}

#[test]
#[ignore = "needs Coq; run tests/run"]
fn both_accept_the_optima_of_instances_rich_in_zeros() {
    build_coq_checker();
    solvable_instances(100, 6, 3)
        .par_iter()
        .for_each(|instance| {
            agreed(&solved(&stating(instance), "0")).succeeds();
        });
}

#[test]
#[ignore = "needs Coq; run tests/run"]
fn both_give_one_verdict_on_each_corruption() {
    let originals = [&REAL[..], &examples()].concat();
    let harmless = agree_on_corruptions(&originals, FIELDS, 25);
    assert!(harmless >= 30, "only {harmless} corruptions are accepted");
}

#[test]
#[ignore = "needs Coq; run tests/run"]
fn both_give_one_verdict_on_the_examples_and_their_faults() {
    build_coq_checker();
    for certificate in examples() {
        agreed(&certificate).succeeds();
    }
    agreed(&counted_makespan("15999/1000")).succeeds();
    for certificate in tight() {
        agreed(&certificate).succeeds();
        agreed(&with_a_higher_bound(&certificate)).fails(1, "rejected at");
    }
    for (certificate, _) in rejected() {
        agreed(&certificate).fails(1, "rejected at");
    }
    for (certificate, _) in malformed() {
        assert_eq!(agreed(&certificate).status, 2, "{certificate}");
    }
}

#[test]
#[ignore = "needs Coq; run tests/run"]
fn both_give_one_verdict_on_guessed_proofs() {
    build_coq_checker();
    let g = &mut Gen::from_size_and_seed(32, 3);
    let mut proofs = Vec::new();
    for (instance, share) in instances(60, 4, 3)
        .iter()
        .zip(["0.99", "0.8", "0.4"].iter().cycle())
    {
        // An odd share leaves no tie for rounding to decide.
        let bound = optimum(instance) * (number(share) + number("1/7919"));
        let outline = changed(guessed::outline(instance), "/lower_bound", json!(bound));
        proofs.push(guessed::fluid(&outline));
        proofs.push(guessed::product(&outline, instance, g));
        proofs.push(guessed::search(&outline, instance, g));
    }
    for instance in alike_instances(40) {
        let bound = optimum(&instance) * (number("0.9") + number("1/7919"));
        let outline = changed(guessed::outline(&instance), "/lower_bound", json!(bound));
        proofs.push(guessed::counted(
            &guessed::plain_product(&outline, &instance),
            g,
        ));
    }
    let statuses: Vec<_> = proofs
        .par_iter()
        .map(|proof| agreed(proof).status)
        .collect();
    for status in [0, 1] {
        let count = statuses.iter().filter(|&&found| found == status).count();
        assert!(count >= 30, "{count} with status {status}");
    }
}
