//! Runs the Coq definitions of A_ε, and reads their answers.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use ptct::{Outcome, Rational};

/// The files that define A_ε, each after those it imports.
const ALGORITHM_FILES: [&str; 4] = [
    "Spec.v",
    "Vocabulary.v",
    "basics/MergeSort.v",
    "Algorithm.v",
];

/// What both sides report of one run.
#[derive(Debug, PartialEq)]
pub struct Trace {
    pub layers: Vec<(usize, usize)>,
    pub vector: Vec<usize>,
    pub schedule: Vec<Vec<usize>>,
    pub value: Rational,
}

impl Trace {
    /// Of a run that took the jobs in `order`.
    pub fn of(outcome: Outcome, order: &[usize]) -> Self {
        let schedule = outcome.schedule.machines().to_vec();
        let machine_of = |job| schedule.iter().position(|jobs| jobs.contains(job)).unwrap();
        let layers = outcome.layers.iter();
        Self {
            layers: layers.map(|layer| (layer.generated, layer.kept)).collect(),
            vector: order.iter().map(machine_of).collect(),
            schedule,
            value: outcome.value,
        }
    }
}

fn proofs() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("proofs")
}

/// The text of a file in proofs/.
pub fn source(file: &str) -> String {
    fs::read_to_string(proofs().join(file)).unwrap()
}

pub fn fraction(number: &Rational) -> String {
    format!("({} # {})", number.numer(), number.denom())
}

/// Compiles A_ε and then `files` afresh from proofs/, and returns what `script` computes.
pub fn compute(files: &[&str], script: &str) -> Vec<String> {
    let directory = tempfile::tempdir().unwrap();
    let compile = |file: &str, text: String| {
        let path = directory.path().join(file);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
        let output = Command::new("sh")
            .args(["-c", r#". "$0" && coq_compile "$1""#])
            .args([&proofs().join("toolchain.sh"), Path::new(file)])
            .current_dir(&directory)
            .output()
            .unwrap();
        let errors = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.success(),
            "Coq, which proofs/check installs, fails on {file}: {errors}"
        );
        String::from_utf8(output.stdout).unwrap()
    };
    for file in ALGORITHM_FILES.iter().chain(files) {
        compile(file, source(file));
    }
    let widths = "Set Printing Width 100000. Set Printing Depth 100000.";
    let output = compile("Cases.v", format!("{widths}\n{script}"));
    let values = output.lines().filter_map(|l| l.trim().strip_prefix("= "));
    values.map(str::to_owned).collect()
}

/// Coq's lists and tuples of numbers are JSON but for punctuation.
pub fn as_json(value: &str) -> String {
    let plain = value.replace("%nat", "").replace("%Z", "");
    plain.replace('(', "[").replace(')', "]").replace(';', ",")
}

/// Reads `(layers, vector, schedule, numerator, denominator)`.
pub fn parse_trace(value: &str) -> Trace {
    let json = as_json(value);
    let (rest, denom) = json.trim_end_matches(']').rsplit_once(", ").unwrap();
    let (lists, numer) = rest.rsplit_once(", ").unwrap();
    let (layers, vector, schedule) = serde_json::from_str(&format!("{lists}]"))
        .unwrap_or_else(|error| panic!("cannot read Coq's answer {value}: {error}"));
    Trace {
        layers,
        vector,
        schedule,
        value: format!("{numer}/{denom}").parse().unwrap(),
    }
}
