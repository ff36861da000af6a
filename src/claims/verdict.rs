//! From tallies to a verdict on each claim.

use super::findings::{Check, Findings, Tally, Witness};

/// The checks that decide a claim. The kind is also the verdict that paper-notes.md documents.
#[derive(Debug, Clone, Copy)]
pub(super) enum Evidence {
    /// No case may violate this.
    Holds(Check),
    /// Some case must violate this.
    Refuted(Check),
    /// Some case must violate the first, and none the second, its repair.
    Repaired(Check, Check),
}

/// A line of the table.
#[derive(Debug, Clone, Copy)]
pub(super) struct Claim {
    pub name: &'static str,
    pub statement: &'static str,
    pub evidence: Evidence,
    /// Theorems of proofs/Results.v, with spaces between them.
    pub theorems: &'static str,
}

/// What the cases showed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Verdict {
    Holds,
    FalseAsPrinted,
    HoldsOnceCorrected,
    /// A statement documented as true has a counterexample.
    Fails,
    /// A statement documented as false has none.
    NotRefuted,
    /// No case reached the check.
    Untested,
}

impl Verdict {
    pub fn name(self) -> &'static str {
        match self {
            Self::Holds => "holds",
            Self::FalseAsPrinted => "false as printed",
            Self::HoldsOnceCorrected => "holds once corrected",
            Self::Fails => "FAILS",
            Self::NotRefuted => "NOT REFUTED",
            Self::Untested => "UNTESTED",
        }
    }
}

/// A claim with its verdict.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Row {
    pub claim: &'static str,
    pub statement: &'static str,
    pub verdict: Verdict,
    pub expected: Verdict,
    pub cases: u64,
    /// The tightest case or the counterexample.
    pub detail: String,
    /// A command that runs that case; empty if `detail` is the whole case.
    pub replay: String,
    pub theorems: &'static str,
}

impl Claim {
    pub fn judge(&self, found: &Findings) -> Row {
        let (expected, true_one, false_one) = match self.evidence {
            Evidence::Holds(check) => (Verdict::Holds, Some(check), None),
            Evidence::Refuted(check) => (Verdict::FalseAsPrinted, None, Some(check)),
            Evidence::Repaired(printed, repair) => {
                (Verdict::HoldsOnceCorrected, Some(repair), Some(printed))
            }
        };
        let [true_one, false_one] = [true_one, false_one].map(|c| c.map(|c| found.tally(c)));
        let verdict = match (&true_one, &false_one) {
            (Some(tally), _) if tally.violations > 0 => Verdict::Fails,
            (Some(tally), _) if !tally.is_confirmed() => Verdict::Untested,
            (_, Some(tally)) if tally.violations == 0 => Verdict::NotRefuted,
            _ => expected,
        };
        let cases = true_one
            .as_ref()
            .or(false_one.as_ref())
            .map_or(0, |t| t.cases);

        // Show a surprise first, then the tightest case, and failing that why the repair is needed.
        let witness = match (true_one, false_one) {
            (Some(tally), Some(printed)) if verdict == expected && tally.tightest.is_none() => {
                labelled(
                    "without the correction",
                    printed.counterexample.unwrap_or_default(),
                )
            }
            (_, Some(tally)) if verdict == Verdict::NotRefuted => summarise(tally),
            (true_one, false_one) => summarise(true_one.or(false_one).unwrap_or_default()),
        };
        Row {
            claim: self.name,
            statement: self.statement,
            verdict,
            expected,
            cases,
            detail: witness.detail,
            replay: witness.replay,
            theorems: self.theorems,
        }
    }
}

fn summarise(tally: Tally) -> Witness {
    match (tally.counterexample, tally.tightest) {
        (Some(witness), _) => labelled(&format!("{} against, first", tally.violations), witness),
        (None, Some((_, witness))) => labelled("tightest", witness),
        (None, None) => "no case against".to_owned().into(),
    }
}

fn labelled(label: &str, witness: Witness) -> Witness {
    Witness {
        detail: format!("{label}: {}", witness.detail),
        ..witness
    }
}
