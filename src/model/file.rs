//! An instance as the JSON that `generate` and `worst-case` write, and that a user's program reads.

use super::{Instance, Rational};

#[derive(serde::Serialize)]
pub(crate) struct InstanceJson<'a> {
    machines: usize,
    t0: &'a Rational,
    #[serde(skip_serializing_if = "Option::is_none")]
    epsilon: Option<&'a Rational>,
    rates: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) names: Option<&'a [String]>,
}

impl Instance {
    pub(crate) fn as_file<'a>(&'a self, epsilon: Option<&'a Rational>) -> InstanceJson<'a> {
        InstanceJson {
            machines: self.machines(),
            t0: self.t0(),
            epsilon,
            rates: self.rates().iter().map(Rational::shortest).collect(),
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
