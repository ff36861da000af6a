//! Any plan is refused, or has at least one run and no more than the limit.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    // A plan with the key `files`, escaped or not, would open whatever path the fuzzer made up.
    if text.to_lowercase().contains("file") || text.contains(['\\', '\0']) {
        return;
    }
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, text).unwrap();
    let runs = ptct::fuzzing::count_runs(file.path());
    assert!(runs.is_none_or(|runs| (1..=1_000_000).contains(&runs)));
});
