//! A claim with what a run showed of it, fresh or read back from claims.csv.

use super::claim::{Claim, GROUPS};
use super::table::{CLAIMS, GUARANTEE_AS_PRINTED, GUARANTEE_CORRECTED};

/// Release 0.1.0 blamed the manuscript for these. Each has its name and documented verdict then,
/// and its name now.
const REWORDED: [(&str, &str, &str); 6] = [
    (
        "Property 3 with ln",
        "false as printed",
        "Property 3 with ln",
    ),
    (
        "Property 3 with fractions below 1",
        "false as printed",
        "Property 3 with fractions below 1",
    ),
    (
        "Property 3 with t0 scaled out",
        "holds once corrected",
        "Property 3 with t0 scaled out",
    ),
    (
        "Theorem 1 as printed",
        "false as printed",
        GUARANTEE_AS_PRINTED,
    ),
    (
        "Theorem 1 as printed, at ε = 1",
        "false as printed",
        "Guarantee as printed, at ε = 1",
    ),
    (
        "Theorem 1 corrected",
        "holds once corrected",
        GUARANTEE_CORRECTED,
    ),
];

/// A line of the table.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Row {
    pub name: String,
    pub statement: String,
    pub verdict: String,
    pub cases: u64,
    /// The tightest case or a counterexample.
    pub detail: String,
    /// A command that runs that case, or else the whole check.
    pub replay: String,
    /// The name and verdict in the file, if they are worded otherwise now.
    pub recorded_as: Option<String>,
}

impl Row {
    /// `None` for a name that this release does not know.
    pub fn claim(&self) -> Option<&'static Claim> {
        CLAIMS.iter().find(|claim| claim.name == self.name)
    }

    pub fn group(&self) -> &'static str {
        self.claim().map_or(GROUPS[0], |claim| claim.kind.group())
    }

    /// Whether the verdict is not the one that paper-notes.md documents.
    pub fn is_surprise(&self) -> bool {
        self.claim()
            .is_none_or(|claim| claim.expected().name() != self.verdict)
    }

    /// A stored row in this release's words.
    pub fn updated(mut self) -> Self {
        let stored = format!("{}: {}", self.name, self.verdict);
        if let Some((_, verdict, name)) = REWORDED.iter().find(|(name, ..)| *name == self.name) {
            self.name = (*name).to_owned();
            if let Some(claim) = self.claim().filter(|_| self.verdict == *verdict) {
                self.verdict = claim.expected().name().to_owned();
            }
        }
        if stored != format!("{}: {}", self.name, self.verdict) {
            self.recorded_as = Some(stored);
        }
        self.or_replay_by("ptct reproduce")
    }

    /// Where `ptct solve` cannot run the case, `command` repeats the check.
    pub fn or_replay_by(mut self, command: &str) -> Self {
        if let Some(claim) = self.claim().filter(|_| self.replay.is_empty()) {
            self.replay = format!("{command} --claim {}", claim.key());
        }
        self
    }
}
