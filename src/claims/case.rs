//! One instance with one ε, and how to show and replay it.

use std::collections::BTreeSet;

use super::findings::{Interest, Witness};
use crate::model::{Instance, Objective, Rational};

/// Longer lists of rates are not read.
const MAX_READABLE_LENGTH: usize = 70;
/// Nor are longer flags of a variant.
const MAX_READABLE_FLAGS: usize = 110;

/// An instance small enough to enumerate, with an ε of at most 1.
#[derive(Debug, Clone)]
pub(super) struct Case {
    pub family: String,
    pub seed: Option<u64>,
    pub instance: Instance,
    pub epsilon: Rational,
    /// Whether the slow reference also runs, so that whole layers can be checked.
    pub audited: bool,
}

impl Case {
    /// δ, worked out here so that a wrong δ in the algorithm cannot excuse itself.
    pub fn delta(&self) -> Rational {
        delta(&self.epsilon, self.instance.jobs())
    }

    /// (1+δ)^t: how far `trims` rounds of trimming may move a value.
    pub fn drift(&self, trims: usize) -> Rational {
        (Rational::one() + self.delta()).pow(trims as u32)
    }

    /// `drops` says whether trimming dropped a vector.
    pub fn interest(&self, drops: bool) -> Interest {
        let (rates, machines) = (self.instance.rates(), self.instance.machines());
        let is_choice = (2..rates.len()).contains(&machines)
            && !rates.iter().any(Rational::is_zero)
            && listed(rates).len() <= MAX_READABLE_LENGTH
            && variant_flags(&self.instance).len() <= MAX_READABLE_FLAGS;
        let is_trimmed = drops && rates.len() >= machines + 3;
        match rates.iter().collect::<BTreeSet<_>>().len() {
            2.. if is_choice && is_trimmed => Interest::Trimmed,
            3.. if is_choice => Interest::Plain,
            _ => Interest::Trivial,
        }
    }

    /// The case in words, for a run that no command replays.
    pub fn describe(&self) -> String {
        let (instance, epsilon) = (&self.instance, &self.epsilon);
        let (rates, m, t0) = (listed(instance.rates()), instance.machines(), instance.t0());
        format!("rates {rates}, m = {m}, t0 = {t0}, ε = {epsilon}")
    }

    /// `detail` with the command that solves this case; `run` names the algorithm and further flags.
    pub fn witness(&self, run: &str, detail: String) -> Witness {
        let epsilon = &self.epsilon;
        let replay = solve_command(&self.instance, &format!("{run} --epsilon {epsilon}"));
        Witness { detail, replay }
    }
}

pub(super) fn delta(epsilon: &Rational, jobs: usize) -> Rational {
    epsilon / Rational::from(2 * jobs + 2)
}

/// m^n, or `usize::MAX` if that is smaller.
pub(super) fn vector_count(instance: &Instance) -> usize {
    instance.machines().saturating_pow(instance.jobs() as u32)
}

pub(super) fn with_t0(instance: &Instance, t0: Rational) -> Instance {
    Instance::new(instance.rates().to_vec(), instance.machines(), t0).expect("t0 is positive")
}

pub(super) fn solve_command(instance: &Instance, run: &str) -> String {
    let (rates, machines) = (listed(instance.rates()), instance.machines());
    let t0 = match *instance.t0() == Rational::one() || instance.start_times().is_some() {
        true => String::new(),
        false => format!(" --t0 {}", instance.t0()),
    };
    let variant = variant_flags(instance);
    format!("ptct solve --rates {rates} -m {machines}{t0}{variant} --algorithm {run}")
}

/// Empty for the paper's problem.
fn variant_flags(instance: &Instance) -> String {
    let lists = [
        ("t0", instance.start_times()),
        ("base-times", instance.base_times()),
        ("weights", instance.weights()),
    ];
    let flag = |(name, list): (&str, Option<_>)| Some(format!(" --{name} {}", listed(list?)));
    let mut flags: String = lists.into_iter().filter_map(flag).collect();
    if instance.objective() != Objective::default() && instance.weights().is_none() {
        flags += &format!(" --objective {}", instance.objective());
    }
    flags
}

/// Exact values with commas between them.
pub(super) fn listed(values: &[Rational]) -> String {
    values
        .iter()
        .map(Rational::shortest)
        .collect::<Vec<_>>()
        .join(",")
}

/// The exact number if it is short, else six digits of it marked as rounded.
pub(super) fn shown(value: &Rational) -> String {
    let exact = value.shortest();
    match exact.len() <= 9 {
        true => exact,
        false => format!("≈{}", value.to_decimal(6)),
    }
}
