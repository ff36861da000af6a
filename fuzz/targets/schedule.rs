//! Any file is refused with a printable message, or gives a schedule of the instance.

#![no_main]

use ptct::{Instance, Rational, Schedule};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let instance = Instance::new(
        [3, 0, 5, 5].map(Rational::from).to_vec(),
        2,
        Rational::one(),
    );
    let instance = instance.unwrap();
    let names =
        [["a,b", "pump A", "7", "4"], ["x", "x", "2", "2"]].map(|all| all.map(String::from));
    for names in [None, Some(&names[0][..]), Some(&names[1][..])] {
        match ptct::fuzzing::schedule(bytes, &instance, names) {
            Err(message) => assert!(!message.contains(char::is_control)),
            Ok(schedule) => drop(Schedule::new(&instance, schedule.machines().to_vec()).unwrap()),
        }
    }
});
