//! Any records are refused, or give a page in which their text stays text.

#![no_main]

use std::fs;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let folder = tempfile::tempdir().unwrap();
    let names = ["runs.csv", "layers.csv", "times.csv", "claims.csv"];
    for (name, contents) in names.iter().zip(bytes.split(|&byte| byte == b'\x0C')) {
        fs::write(folder.path().join(name), contents).unwrap();
    }
    if ptct::fuzzing::report(folder.path()) {
        let page = fs::read_to_string(folder.path().join("report.html")).unwrap();
        assert!(!page.contains("<Q>") && !page.contains("=\"NaN\""));
    }
});
