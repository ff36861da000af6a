//! Instance files and their certificates.

use crate::Frozen;
use crate::common::number;

/// The stem of each instance's certificate and solution, and the arguments that give the instance.
const INSTANCES: [(&str, &str); 6] = [
    ("named", "named.json"),
    ("generated", "generated.json"),
    ("many-jobs", "many-jobs.json"),
    ("repairs", "repairs.csv -m 3"),
    ("rates", "rates.txt -m 2"),
    ("stopped", "stopped.json"),
];

#[test]
fn certificates_are_accepted_for_their_instances() {
    let frozen = Frozen::new();
    for (stem, instance) in INSTANCES {
        let check = format!("check {instance} {stem}.certificate.json");
        frozen.run(&check).succeeds();
    }
    frozen
        .run("check repairs.csv -m 2 repairs.certificate.json")
        .fails(1, "which has m = 3");
}

#[test]
fn solutions_keep_their_keys_and_agree_with_the_stored_bounds() {
    let frozen = Frozen::new();
    for (stem, instance) in INSTANCES {
        let then = frozen.json(&format!("{stem}.solution.json"));
        let solve = format!("solve {instance} --epsilon 1/10 --json");
        let now = frozen.run(&solve).succeeds().json();
        for key in then.as_object().unwrap().keys() {
            assert!(now.get(key).is_some() || key == "stop_reason", "{key}");
        }
        for key in ["algorithm", "jobs", "machines", "t0", "names"] {
            assert_eq!(now[key], then[key], "{stem}: {key}");
        }
        let exact = |value: &serde_json::Value| number(value.as_str().unwrap());
        assert!(exact(&then["lower_bound"]) <= exact(&now["total"]));
        assert!(exact(&now["lower_bound"]) <= exact(&then["total"]));
    }
}

#[test]
fn a_seed_still_gives_the_same_instance() {
    let frozen = Frozen::new();
    let generate = "generate --family int -n 14 -m 5 --seed 3 --epsilon 0";
    let printed = frozen.run(generate).succeeds().stdout;
    assert_eq!(printed, frozen.read("generated.json"));
}

#[test]
#[ignore = "needs Coq"]
fn the_proved_checker_accepts_the_certificates() {
    let frozen = Frozen::new();
    for (stem, _) in INSTANCES {
        let checker = concat!(env!("CARGO_MANIFEST_DIR"), "/proofs/check-certificate");
        let mut command = std::process::Command::new(checker);
        command.arg(frozen.path(&format!("{stem}.certificate.json")));
        crate::Run::from(command.output().unwrap()).succeeds();
    }
}
