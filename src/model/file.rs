//! An instance as the JSON that `generate` and `worst-case` write, and that a user's program reads.

use super::{Instance, Objective, Rational};

#[derive(serde::Serialize)]
pub(crate) struct InstanceJson<'a> {
    machines: usize,
    t0: StartJson<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    objective: Option<Objective>,
    #[serde(skip_serializing_if = "Option::is_none")]
    epsilon: Option<&'a Rational>,
    rates: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    base_times: Option<Vec<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    weights: Option<Vec<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) names: Option<&'a [String]>,
}

/// The key `t0`: a number, or a list with one for each machine.
#[derive(serde::Serialize)]
#[serde(untagged)]
pub(crate) enum StartJson<'a> {
    Common(&'a Rational),
    PerMachine(&'a [Rational]),
}

impl Instance {
    pub(crate) fn start_as_json(&self) -> StartJson<'_> {
        self.start_times()
            .map_or(StartJson::Common(self.t0()), StartJson::PerMachine)
    }

    pub(crate) fn as_file<'a>(&'a self, epsilon: Option<&'a Rational>) -> InstanceJson<'a> {
        let texts = |numbers: &[Rational]| numbers.iter().map(Rational::shortest).collect();
        InstanceJson {
            machines: self.machines(),
            t0: self.start_as_json(),
            objective: (!self.is_paper_problem()).then(|| self.objective()),
            epsilon,
            rates: texts(self.rates()),
            base_times: self.base_times().map(texts),
            weights: self.weights().map(texts),
            names: None,
        }
    }
}

impl InstanceJson<'_> {
    pub(crate) fn line(&self) -> String {
        serde_json::to_string(self).expect("texts and integers serialise") + "\n"
    }

    pub(crate) fn indented(&self) -> String {
        serde_json::to_string_pretty(self).expect("texts and integers serialise") + "\n"
    }
}
