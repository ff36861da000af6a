//! Any plan is refused, or has at least one run and no more than the limit.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    // A plan with the key `files`, escaped or not, would open whatever path the fuzzer made up.
    if text.to_lowercase().contains("file") || text.contains(['\\', '\0']) {
        return;
    }
    // Reading a plan of variants makes its largest instance, which may honestly take seconds.
    let is_variant =
        ["objective", "weights", "base", "t0"].map(|key| text.to_lowercase().contains(key));
    let mut numbers = text.split(|sign: char| !(sign.is_ascii_digit() || "eE_.".contains(sign)));
    let is_large = |number: &str| {
        let mut ends = number
            .split("..")
            .map(|end| end.replace('_', "").parse::<f64>());
        ends.any(|end| end.is_ok_and(|end| end > 1e4))
    };
    if is_variant.contains(&true) && numbers.any(is_large) {
        return;
    }
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, text).unwrap();
    let runs = ptct::fuzzing::count_runs(file.path());
    assert!(runs.is_none_or(|runs| (1..=1_000_000).contains(&runs)));
});
