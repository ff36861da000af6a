//! The total and the value that a schedule's file claims for it.

use crate::model::{Objective, Rational};

/// A sum of floats is seldom right to more digits than these.
const TRUSTED_DIGITS: usize = 12;

/// What a file says of its schedule.
#[derive(Debug, Clone, Default)]
pub(super) struct Stated {
    /// The plain sum of the completion times.
    pub(super) total: Option<StatedTotal>,
    /// The value of the instance's objective.
    pub(super) value: Option<StatedTotal>,
}

impl Stated {
    /// From the first lines such as `Total: 26` and `makespan = 7`.
    pub(super) fn in_text(text: &str, objective: Objective) -> Self {
        let [total, value] = headings(objective).map(|headings| {
            let mut lines = text.lines().take_while(|_| !headings.is_empty());
            lines.find_map(|line| StatedTotal::in_line(line, headings))
        });
        Self { total, value }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.total.is_none() && self.value.is_none()
    }
}

/// The words for the total, and those for the value where that is something else.
fn headings(objective: Objective) -> [&'static [&'static str]; 2] {
    let value: &[&str] = match objective {
        Objective::TotalCompletion => {
            return [&["total completion time", "total", "objective"], &[]];
        }
        Objective::WeightedCompletion => &[
            "weighted sum",
            "weighted total",
            "weighted completion time",
            "total weighted completion time",
            "value",
            "objective",
        ],
        Objective::Makespan => &["makespan", "cmax", "value", "objective"],
        Objective::TotalLoad => &["total load", "value", "objective"],
    };
    [&["total completion time", "total"], value]
}

#[derive(Debug, Clone)]
pub(crate) struct StatedTotal {
    pub(crate) value: Rational,
    /// Its significant digits, if it is written as a rounded number may be.
    digits: Option<usize>,
}

/// How a stated total compares with the true one.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Agreement {
    Exact,
    /// Right to the digits that it has.
    Rounded,
    Wrong,
}

impl Agreement {
    /// The name used in JSON and Python.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Exact => "exact",
            Self::Rounded => "rounded",
            Self::Wrong => "wrong",
        }
    }
}

impl StatedTotal {
    pub(super) fn parse(text: &str) -> Option<Self> {
        Self::of(text, false)
    }

    /// From a line such as `Total: 26`, `# total = 7.39` or `total  207/28 ≈ 7.39`.
    /// Each of the `headings` is tried as a prefix, so the longer of two must come first.
    fn in_line(line: &str, headings: &[&str]) -> Option<Self> {
        let line = line.trim_start_matches(['#', ' ', '\t', '"']);
        let rest = headings.iter().find_map(|heading| {
            let (start, rest) = line.split_at_checked(heading.len())?;
            start.eq_ignore_ascii_case(heading).then_some(rest)
        })?;
        let value = rest.trim_start_matches([':', '=', '≈', '~', ' ', '\t', ',', ';', '"']);
        let lead = &rest[..rest.len() - value.len()];
        let word = value
            .split_whitespace()
            .next()
            .filter(|_| !lead.is_empty())?;
        Self::of(
            word.trim_end_matches([',', ';', '"']),
            lead.contains(['≈', '~']),
        )
    }

    fn of(text: &str, marked_as_rounded: bool) -> Option<Self> {
        let is_decimal = !text.contains('/') && text.contains(['.', 'e', 'E']);
        let figures = text
            .split(['e', 'E'])
            .next()?
            .bytes()
            .filter(u8::is_ascii_digit);
        let digits = figures.skip_while(|&digit| digit == b'0').count();
        Some(Self {
            value: text.parse().ok()?,
            digits: (is_decimal || marked_as_rounded).then_some(digits),
        })
    }

    pub(crate) fn agreement(&self, total: &Rational) -> Agreement {
        if self.value == *total {
            return Agreement::Exact;
        }
        let Some(digits) = self.digits.map(|digits| digits.min(TRUSTED_DIGITS)) else {
            return Agreement::Wrong;
        };
        // Two close numbers can lie on either side of the point where rounding goes up.
        let noise = total / Rational::from(10).pow(TRUSTED_DIGITS as u32 + 1);
        let near = [total - &noise, total + &noise].map(|near| near.to_decimal(digits));
        match near.contains(&self.value.to_decimal(digits)) {
            true => Agreement::Rounded,
            false => Agreement::Wrong,
        }
    }
}
