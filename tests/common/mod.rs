//! What the integration tests share: running the binary, and seeded property tests.

#![allow(dead_code, reason = "each test target uses a part of this module")]

pub mod brute_force;
pub mod coq;
pub mod general;

use std::io::Write;
use std::path::Path;
use std::process::{Command, Output, Stdio};

use ptct::{Instance, Rational};
use quickcheck::{Arbitrary, Gen, QuickCheck, Testable};

/// A finished run of the binary.
#[derive(Debug)]
pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

/// The binary with these arguments, not yet started.
pub fn command(args: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_ptct"));
    command.args(args).stdin(Stdio::null());
    command.stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

/// Runs the binary with an empty standard input.
pub fn ptct(args: &[&str]) -> Run {
    command(args).output().unwrap().into()
}

/// Runs the binary with `input` on its standard input.
pub fn ptct_with_input(args: &[&str], input: impl AsRef<[u8]>) -> Run {
    let mut child = command(args).stdin(Stdio::piped()).spawn().unwrap();
    // The binary may refuse its arguments before it reads anything.
    let _ = child.stdin.take().unwrap().write_all(input.as_ref());
    child.wait_with_output().unwrap().into()
}

/// A path as an argument.
pub fn arg(path: &Path) -> &str {
    path.to_str().unwrap()
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        Self {
            status: output.status.code().expect("the binary died of a signal"),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }
}

impl Run {
    /// Asserts exit status 0.
    #[track_caller]
    pub fn succeeds(self) -> Self {
        assert_eq!(self.status, 0, "{self:#?}");
        self
    }

    /// Asserts this exit status, and that standard error holds `message`.
    #[track_caller]
    pub fn fails(self, status: i32, message: &str) -> Self {
        assert_eq!(self.status, status, "{self:#?}");
        assert!(self.stderr.contains(message), "no {message:?}: {self:#?}");
        self
    }

    /// Standard output as one JSON value.
    #[track_caller]
    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}: {self:#?}"))
    }
}

#[track_caller]
pub fn number(text: &str) -> Rational {
    text.parse().unwrap()
}

/// An instance with t0 = 1, from rates such as `"3,0.25,5/7"`.
#[track_caller]
pub fn instance(rates: &str, machines: usize) -> Instance {
    let rates = rates.split(',').map(number).collect();
    Instance::new(rates, machines, Rational::one()).unwrap()
}

/// Checks that `property` passes `cases` cases, the same ones in every run. Discards do not count.
pub fn check(cases: u64, property: impl Testable) {
    QuickCheck::new()
        .rng(Gen::from_size_and_seed(32, 2008))
        .tests(cases)
        .max_tests(cases * 20)
        .min_tests_passed(cases)
        .quickcheck(property);
}

/// An instance small enough to enumerate, rich in zeros, ties, fractions and huge rates.
#[derive(Debug, Clone)]
pub struct SmallInstance<const JOBS: usize = 7, const MACHINES: usize = 3>(pub Instance);

impl<const JOBS: usize, const MACHINES: usize> Arbitrary for SmallInstance<JOBS, MACHINES> {
    fn arbitrary(g: &mut Gen) -> Self {
        let mut rates: Vec<Rational> = Vec::new();
        for _ in 0..one_to(JOBS, g) {
            let rate = match one_to(12, g) {
                1 => Rational::zero(),
                2 | 3 if !rates.is_empty() => g.choose(&rates).unwrap().clone(),
                4 => Rational::from(one_to(9, g)) * Rational::from(10).pow(one_to(30, g) as u32),
                5 | 6 => Rational::new(one_to(12, g), one_to(12, g)),
                7..=9 => Rational::new(one_to(100, g), 100),
                _ => Rational::from(one_to(10, g)),
            };
            rates.push(rate);
        }
        let t0 = number(g.choose(&["1", "1", "1", "7", "1/1000", "5/3"]).unwrap());
        Self(Instance::new(rates, one_to(MACHINES, g), t0).unwrap())
    }

    /// Fewer jobs, then fewer machines, then t0 = 1, then one shorter rate.
    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        let (rates, machines, t0) = (self.0.rates(), self.0.machines(), self.0.t0());
        let mut smaller = Vec::new();
        for job in 0..rates.len() {
            let others = [&rates[..job], &rates[job + 1..]].concat();
            smaller.push(Instance::new(others, machines, t0.clone()));
        }
        smaller.push(Instance::new(rates.to_vec(), machines - 1, t0.clone()));
        if *t0 != Rational::one() {
            smaller.push(Instance::new(rates.to_vec(), machines, Rational::one()));
        }
        for (job, rate) in rates.iter().enumerate() {
            let whole = rate.numer() / rate.denom();
            for simpler in [Rational::one(), (&whole / 2u32).into(), whole.into()] {
                if simpler.bits() < rate.bits() {
                    let rates = [&rates[..job], &[simpler], &rates[job + 1..]].concat();
                    smaller.push(Instance::new(rates, machines, t0.clone()));
                }
            }
        }
        Box::new(smaller.into_iter().flatten().map(Self))
    }
}

/// An ε from 1/1000 to 1.
#[derive(Debug, Clone)]
pub struct Epsilon(pub Rational);

impl Arbitrary for Epsilon {
    fn arbitrary(g: &mut Gen) -> Self {
        let choices = ["1", "1", "2/3", "1/2", "1/10", "1/100", "1/1000"];
        Self(number(g.choose(&choices).unwrap()))
    }
}

/// A number from 1 to `most`. quickcheck's own integers favour the extremes of their type.
pub fn one_to(most: usize, g: &mut Gen) -> usize {
    *g.choose(&(1..=most).collect::<Vec<_>>()).unwrap()
}
