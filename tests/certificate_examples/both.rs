//! Running `ptct check` and the checker proved sound in Coq side by side.

use std::fs;
use std::path::Path;
use std::process::Command;
use std::sync::Once;

use rayon::prelude::*;
use serde_json::Value;

use super::corrupt::corrupted;
use super::write_instance;
use crate::common::{Run, arg, ptct};

/// To be called before tests run it at the same time.
pub fn build_coq_checker() {
    static BUILT: Once = Once::new();
    BUILT.call_once(|| drop(coq_check(Path::new("/dev/null")).fails(2, "not JSON")));
}

pub fn coq_check(file: &Path) -> Run {
    let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("proofs/check-certificate");
    Command::new(script).arg(file).output().unwrap().into()
}

/// Coq's run, once both checkers gave the same status for the instance that `certificate` names.
pub fn agreed(certificate: &Value) -> Run {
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

/// Has both checkers judge `each` corruptions of each of the `fields`, of which some must be
/// refused. Returns how many are accepted.
pub fn agree_on_corruptions(originals: &[Value], fields: &'static str, each: usize) -> usize {
    let statuses: Vec<_> = corrupted(originals, fields, each)
        .par_iter()
        .map(|(field, certificate)| (*field, agreed(certificate).status))
        .collect();
    for field in fields.split_whitespace() {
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
        // A variant has a start time for each machine, so another number of them cannot be read.
        let is_variant = originals[0].get("objective").is_some();
        let is_unreadable = field == "version" || field == "machines" && is_variant;
        let refusal = if is_unreadable { 2 } else { 1 };
        assert!(count(refusal) > 0, "no corruption of {field} is refused");
    }
    statuses.iter().filter(|(_, status)| *status == 0).count()
}
