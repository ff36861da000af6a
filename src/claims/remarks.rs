//! What we have to say of the manuscript, as paper-notes.md sorts and words it.

use super::claim::Kind::{self, Ambiguity, Error, Slip};
use super::row::Row;
use super::table::GUARANTEE_AS_PRINTED;

/// The authors and the title.
pub(crate) const CITATION: &str = "M. Ji and T. C. E. Cheng, “Parallel-machine scheduling with \
    simple linear deterioration to minimize total completion time”";

/// An error, a slip or an ambiguity.
pub(crate) struct Remark {
    pub kind: Kind,
    pub title: &'static str,
    pub place: &'static str,
    pub explanation: &'static str,
    /// The claim whose check shows it; `None` if it was found by reading.
    pub shown_by: Option<&'static str>,
}

impl Remark {
    /// Whether these rows show it, or it needs no check.
    pub fn stands(&self, rows: &[Row]) -> bool {
        self.shown_by.is_none_or(|name| {
            let mut own = rows.iter().filter(|row| row.name == name).peekable();
            own.peek().is_some() && !own.any(Row::is_surprise)
        })
    }
}

/// The one error.
pub(crate) const ERROR: Remark = Remark {
    kind: Error,
    title: "The recursion for h is not the total completion time",
    place: "Section 2, definition of h and equation (1)",
    explanation: "Theorem 1's inequality on this h_n is true. But the problem does not reduce to \
        minimising it, so the guarantee does not reach the total completion time.",
    shown_by: Some(GUARANTEE_AS_PRINTED),
};

/// The recursion as printed and repaired, each with what it adds.
pub(crate) const RECURSIONS: [[&str; 3]; 2] = [
    [
        "as printed",
        "h_j = h_(j−1) + Σ_i f_j^i",
        "adds the clock of every machine",
    ],
    [
        "repaired",
        "h_j = h_(j−1) + f_j^k",
        "adds the time at which job j ends on its machine k",
    ],
];

/// The remarks that leave the result as it is.
pub(crate) const LESSER_REMARKS: &[Remark] = &[
    Remark {
        kind: Slip,
        title: "A layer grows by a factor m, not 2",
        place: "Proof of Theorem 1, last paragraph",
        explanation: "Each vector has m children. As m is fixed, the O-bound stays.",
        shown_by: Some("Growth of a layer"),
    },
    Remark {
        kind: Slip,
        title: "Integer rates do lose generality",
        place: "Section 1, statement of the problem",
        explanation: "Scaling the rates changes which schedule is best. The assumption can be \
            dropped.",
        shown_by: Some("Integer rates lose no generality"),
    },
    Remark {
        kind: Slip,
        title: "k_h needs its own argument",
        place: "Proof of Theorem 1, last paragraph",
        explanation: "h can exceed every clock. The final bound has room for that, as L ≥ log n \
            and only layers up to n−1 are partitioned.",
        shown_by: None,
    },
    Remark {
        kind: Slip,
        title: "The induction omits the clocks",
        place: "Proof of Theorem 1, after (4)",
        explanation: "The next round needs δ_2 for every f^i too. The same two lines give it.",
        shown_by: None,
    },
    Remark {
        kind: Slip,
        title: "Notation",
        place: "Equation (1) and Step 1",
        explanation: "k is both a machine and the index of a sum, and vectors with zeros are not \
            in X.",
        shown_by: None,
    },
    Remark {
        kind: Ambiguity,
        title: "Property 3 names no base",
        place: "Property 3",
        explanation: "It is true with log₂, and false with ln.",
        shown_by: Some("Property 3 with ln"),
    },
    Remark {
        kind: Ambiguity,
        title: "The running time names no unit",
        place: "Theorem 1",
        explanation: "It counts operations on numbers. In bits it is larger, and still polynomial.",
        shown_by: None,
    },
    Remark {
        kind: Ambiguity,
        title: "Ties are left open",
        place: "Steps 1 to 3",
        explanation: "The bounds hold however they are broken.",
        shown_by: None,
    },
];
