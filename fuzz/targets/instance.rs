//! Any file, under any options, is refused with a printable message or gives an instance.

#![no_main]

use ptct::{DecimalMark, Instance, InstanceFile, RateColumn, Rational, ReadOptions};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // The last byte picks the options; a line end picks the defaults.
    let choice = usize::from(bytes.last().map_or(0, |byte| byte ^ b'\n'));
    let columns = [
        RateColumn::Detect,
        RateColumn::All,
        RateColumn::At(1),
        RateColumn::Named("x".to_owned()),
    ];
    let options = ReadOptions {
        rate_column: columns[choice % 4].clone(),
        decimal_mark: [None, Some(DecimalMark::Point), Some(DecimalMark::Comma)][choice / 4 % 3],
    };
    let file = &bytes[..bytes.len().saturating_sub(1)];
    match InstanceFile::parse("file", file.into(), &options) {
        Err(error) => assert!(!error.to_string().contains(char::is_control)),
        Ok(file) => {
            assert!(
                file.names
                    .is_none_or(|names| names.len() == file.rates.len())
            );
            let t0 = file.t0.unwrap_or_else(Rational::one);
            Instance::new(file.rates, file.machines.unwrap_or(1), t0).unwrap();
        }
    }
});
