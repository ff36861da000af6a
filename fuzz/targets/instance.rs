//! Any file, under any options, is refused with a printable message or gives an instance.

#![no_main]

use ptct::InstanceError;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // A zero byte and two more at the end pick the options.
    let (file, choice) = match *bytes {
        [ref file @ .., 0, high, low] => (file, u16::from_be_bytes([high, low])),
        _ => (bytes, 0),
    };
    match ptct::fuzzing::read_instance(file, choice.into()) {
        Err(error) => assert!(!error.to_string().contains(char::is_control)),
        Ok(mut file) => {
            assert!(!file.notes.concat().contains(char::is_control));
            assert!(
                file.names
                    .as_ref()
                    .is_none_or(|names| names.len() == file.rates.len())
            );
            file.machines.get_or_insert(1);
            // The reader holds each list to the limit on digits, and only the instance all together.
            match file.to_instance() {
                Ok(_) | Err(InstanceError::ListsTooLong) => {}
                Err(error) => panic!("{error}"),
            }
        }
    }
});
