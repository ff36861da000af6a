//! What a claim is, and the words in which it is sorted and judged.

use super::findings::Check;

/// What a claim, or a remark on the manuscript, amounts to. paper-notes.md uses the same words.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    /// The manuscript says it, and is right.
    Sound,
    /// The manuscript is wrong, and its result needs the repair.
    Error,
    /// The manuscript is wrong or skips a step, and its result is not affected.
    Slip,
    /// The manuscript does not say, and is right on some reading.
    Ambiguity,
    /// Our statement, not the manuscript's.
    Sharpening,
    /// About this program.
    Code,
    /// Our statement on a variant of the problem. It has no bearing on the verdict on the paper.
    Extension,
}

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Sound => "sound",
            Self::Error => "error",
            Self::Slip => "slip",
            Self::Ambiguity => "ambiguity",
            Self::Sharpening => "sharpening",
            Self::Code => "our code",
            Self::Extension => "our extension",
        }
    }

    /// The heading under which it is listed.
    pub fn group(self) -> &'static str {
        match self {
            Self::Sharpening => GROUPS[1],
            Self::Code => GROUPS[2],
            Self::Extension => GROUPS[3],
            _ => GROUPS[0],
        }
    }
}

/// The headings, in order.
pub(crate) const GROUPS: [&str; 4] = [
    "The paper's claims",
    "Our sharpenings",
    "Checks of our code",
    "Our extension to variants, which is not in the paper",
];

/// The checks that decide a claim.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Evidence {
    /// No case may violate this.
    Holds(Check),
    /// Some case must violate this.
    Refuted(Check),
    /// Some case must violate the first, and none the second, its repair.
    Repaired(Check, Check),
}

/// A statement that is tested.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Claim {
    pub name: &'static str,
    pub kind: Kind,
    /// Where the manuscript says it, or says what it refers to.
    pub place: &'static str,
    pub statement: &'static str,
    pub(super) evidence: Evidence,
    /// Theorems of proofs/Results.v, or for an extension of proofs/variants/Results.v, with
    /// spaces between them.
    pub theorems: &'static str,
}

impl Claim {
    /// The verdict that paper-notes.md documents. Only what the manuscript really says can be
    /// false as printed.
    pub fn expected(&self) -> Verdict {
        match (self.evidence, self.kind) {
            (Evidence::Holds(_), _) => Verdict::Holds,
            (Evidence::Repaired(..), _) => Verdict::HoldsOnceCorrected,
            (Evidence::Refuted(_), Kind::Error | Kind::Slip) => Verdict::FalseAsPrinted,
            (Evidence::Refuted(_), Kind::Ambiguity) => Verdict::FalseOnThisReading,
            (Evidence::Refuted(_), _) => Verdict::NotClaimed,
        }
    }

    /// The name as one word that no shell needs quoted.
    pub fn key(&self) -> String {
        let name = self.name.replace('δ', "delta").replace('ε', "epsilon");
        let words = name.split(|c: char| !c.is_ascii_alphanumeric());
        let words: Vec<&str> = words.filter(|word| !word.is_empty()).collect();
        words.join("-").to_lowercase()
    }
}

/// A statement that has a theorem and no test.
pub(crate) struct Proved {
    pub name: &'static str,
    pub kind: Kind,
    pub place: &'static str,
    pub statement: &'static str,
    pub theorems: &'static str,
}

/// What the cases showed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Verdict {
    Holds,
    FalseAsPrinted,
    FalseOnThisReading,
    /// False, which shows where a sharpening of ours ends.
    NotClaimed,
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
            Self::FalseOnThisReading => "false on this reading",
            Self::NotClaimed => "false, but not claimed",
            Self::HoldsOnceCorrected => "holds once corrected",
            Self::Fails => "FAILS",
            Self::NotRefuted => "NOT REFUTED",
            Self::Untested => "UNTESTED",
        }
    }
}
