//! Any file is refused with a printable message, or gives a schedule of the instance.

#![no_main]

use ptct::{Extensions, Instance, Objective, Rational, Schedule};

fn instances() -> [Instance; 2] {
    let numbers = |all: &[u32]| all.iter().map(|&number| number.into()).collect::<Vec<_>>();
    let mut general = Extensions::default();
    general.objective = Some(Objective::Makespan);
    general.base_times = Some(numbers(&[0, 2, 1, 4]));
    general.start_times = Some(numbers(&[3, 0]));
    [Extensions::default(), general].map(|extensions| {
        Instance::extended(numbers(&[3, 0, 5, 5]), 2, Rational::one(), extensions).unwrap()
    })
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let names =
        [["a,b", "pump A", "7", "4"], ["x", "x", "2", "2"]].map(|all| all.map(String::from));
    for instance in &instances() {
        for names in [None, Some(&names[0][..]), Some(&names[1][..])] {
            match ptct::fuzzing::schedule(bytes, instance, names) {
                Err(message) => assert!(!message.contains(char::is_control)),
                Ok(read) => drop(Schedule::new(instance, read.machines().to_vec()).unwrap()),
            }
        }
    }
});
