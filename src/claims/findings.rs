//! The statements that are tested, and the count of cases for and against each.

use std::collections::BTreeMap;

/// One statement that is true or false of each case. `table.rs` words them and draws the verdicts.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Check {
    ProductFormula,
    ScalesWithT0,
    RatesCanBeScaled,
    Property1,
    PrintedObjective,
    CorrectedObjective,
    Property2,
    Property3,
    Property3NaturalLog,
    Property3BelowOne,
    Property3Fractional,
    LayerInvariant,
    DeltaChain,
    PrintedRatio,
    PrintedRatioAtEpsilonOne,
    RatioOfPrintedObjective,
    Ratio,
    SharpRatio,
    AnyRepresentative,
    LayersDouble,
    LayersGrowByM,
    PartsByLargestClock,
    PartsBound,
    LayerBound,
    StatesBound,
    ClockProduct,
    SharpLayerBound,
    SharpStatesBound,
    PartitionDefinition,
    StepDefinitions,
    EngineAgrees,
    GeneralOrder,
    OrderDespiteConflict,
    GeneralRatio,
    ShiftedRatio,
    GeneralPartsBound,
    GeneralLayerBound,
    GeneralStatesBound,
}

/// A case worth showing.
#[derive(Debug, Clone, Default, PartialEq)]
pub(super) struct Witness {
    pub detail: String,
    /// Empty if `detail` is the whole case.
    pub replay: String,
}

impl From<String> for Witness {
    fn from(detail: String) -> Self {
        Self {
            detail,
            replay: String::new(),
        }
    }
}

/// How much a case can teach. A bound is often tightest where there is nothing to decide.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Interest {
    #[default]
    Trivial,
    /// There is a real choice between schedules, and the rates are short enough to read.
    Plain,
    /// Besides, trimming has work to do.
    Trimmed,
}

/// What the cases said about one check.
#[derive(Debug, Clone, Default, PartialEq)]
pub(super) struct Tally {
    pub cases: u64,
    pub violations: u64,
    /// The first violation that is not trivial, or else the first. Cases come smallest first.
    pub counterexample: Option<(Interest, Witness)>,
    /// Of the most interesting cases, the first that used the largest share of its bound.
    pub tightest: Option<((Interest, f64), Witness)>,
}

impl Tally {
    /// A check that never ran has shown nothing.
    pub fn is_confirmed(&self) -> bool {
        self.cases > 0 && self.violations == 0
    }
}

/// Replaces `best` only by a case of higher rank.
fn keep_best<R: PartialOrd>(
    best: &mut Option<(R, Witness)>,
    rank: R,
    witness: impl FnOnce() -> Witness,
) {
    if best.as_ref().is_none_or(|(highest, _)| rank > *highest) {
        *best = Some((rank, witness()));
    }
}

/// The tallies of all checks.
#[derive(Debug, Clone, Default, PartialEq)]
pub(super) struct Findings(BTreeMap<Check, Tally>);

impl Findings {
    /// Counts a case of a statement that has no slack to measure.
    pub fn record(&mut self, check: Check, holds: bool, witness: impl FnOnce() -> Witness) {
        let tally = self.0.entry(check).or_default();
        tally.cases += 1;
        if !holds {
            tally.violations += 1;
            keep_best(&mut tally.counterexample, Interest::Trivial, witness);
        }
    }

    /// Counts a case of an inequality. `holds` is decided exactly; `share`, the part of the bound
    /// that the case uses, only picks the case to show.
    pub fn record_bound(
        &mut self,
        check: Check,
        holds: bool,
        share: f64,
        witness: impl Fn() -> Witness,
    ) {
        self.record(check, holds, &witness);
        let share = if share.is_nan() { 0.0 } else { share };
        let tally = self.0.entry(check).or_default();
        keep_best(&mut tally.tightest, (Interest::Trivial, share), witness);
    }

    /// Adds the findings of a later case.
    pub fn absorb(&mut self, later: Self, interest: Interest) {
        for (check, later) in later.0 {
            let tally = self.0.entry(check).or_default();
            tally.cases += later.cases;
            tally.violations += later.violations;
            if let Some((_, witness)) = later.counterexample {
                // A counterexample is better small.
                keep_best(
                    &mut tally.counterexample,
                    interest.min(Interest::Plain),
                    || witness,
                );
            }
            if let Some(((_, share), witness)) = later.tightest {
                keep_best(&mut tally.tightest, (interest, share), || witness);
            }
        }
    }

    pub fn tally(&self, check: Check) -> Tally {
        self.0.get(&check).cloned().unwrap_or_default()
    }
}
