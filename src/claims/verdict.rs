//! From tallies to a verdict on each claim.

use super::claim::{Claim, Evidence, Verdict};
use super::findings::{Findings, Interest, Tally, Witness};
use super::row::Row;

impl Claim {
    pub(super) fn judge(&self, found: &Findings) -> Row {
        let expected = self.expected();
        let (true_one, false_one) = match self.evidence {
            Evidence::Holds(check) => (Some(check), None),
            Evidence::Refuted(check) => (None, Some(check)),
            Evidence::Repaired(printed, repair) => (Some(repair), Some(printed)),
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
                let (_, witness) = printed.counterexample.unwrap_or_default();
                labelled("no case against; without the correction", witness)
            }
            (_, Some(tally)) if verdict == Verdict::NotRefuted => summarise(tally),
            (true_one, false_one) => summarise(true_one.or(false_one).unwrap_or_default()),
        };
        Row {
            name: self.name.to_owned(),
            statement: self.statement.to_owned(),
            verdict: verdict.name().to_owned(),
            cases,
            detail: witness.detail,
            replay: witness.replay,
            recorded_as: None,
        }
    }
}

fn summarise(tally: Tally) -> Witness {
    match (tally.counterexample, tally.tightest) {
        (Some((_, witness)), _) => {
            labelled(&format!("{} against, such as", tally.violations), witness)
        }
        (None, Some(((Interest::Trimmed, _), witness))) => {
            labelled("tightest non-trivial case", witness)
        }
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
