//! Any file, under any options, is refused with a printable message or gives an instance.

#![no_main]

use ptct::{Instance, Rational};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // A zero byte and two more at the end pick the options.
    let (file, choice) = match *bytes {
        [ref file @ .., 0, high, low] => (file, u16::from_be_bytes([high, low])),
        _ => (bytes, 0),
    };
    match ptct::fuzzing::read_instance(file, choice.into()) {
        Err(error) => assert!(!error.to_string().contains(char::is_control)),
        Ok(file) => {
            assert!(!file.notes.concat().contains(char::is_control));
            assert!(
                file.names
                    .is_none_or(|names| names.len() == file.rates.len())
            );
            let t0 = file.t0.unwrap_or_else(Rational::one);
            Instance::new(file.rates, file.machines.unwrap_or(1), t0).unwrap();
        }
    }
});
