//! Runs the algorithms on one case and hands the results to every check.

use std::time::Instant;

use super::case::{Case, shown, with_t0};
use super::definitions::Transcript;
use super::findings::{Check, Findings, Interest};
use super::theorem::Ratio;
use super::{Halt, all_orders, objective, proof, theorem};
use crate::algorithm::{Algorithm, solve};
use crate::budget::Budget;
use crate::model::{Instance, Rational};
use crate::outcome::{Outcome, SolveError, Status};
use crate::paper::layer::Layer;
use crate::paper::{Variant, observe_reference, solve_by_reference};
use crate::records::{Reference, Rows, Run};

/// Each case is recorded once for `paper` and once for `as-printed`.
pub(super) const RUNS_PER_CASE: usize = 2;

pub(super) struct Examiner<'a> {
    pub case: &'a Case,
    /// What stands in for the corrected algorithm: itself, or a version with a seeded fault.
    pub subject: Variant,
    pub budget: &'a Budget,
}

impl Examiner<'_> {
    /// Adds this case to `found`, and returns how much it can teach and its records, numbered
    /// from `first_run`.
    pub fn examine(
        &self,
        first_run: u64,
        found: &mut Findings,
    ) -> Result<(Interest, [Rows; RUNS_PER_CASE]), Halt> {
        let case = self.case;
        let optimal = self.solve(&case.instance, Algorithm::Enumerate)?;
        let optimum = Reference::Enumeration(optimal.total.clone());
        let recorded = |number, algorithm| {
            let start = Instant::now();
            let outcome = self.solve(&case.instance, algorithm)?;
            let run = Run {
                number,
                family: &case.family,
                seed: case.seed,
                variant: "",
                instance: &case.instance,
                algorithm: &algorithm.into(),
                epsilon: Some(&case.epsilon),
                outcome: Ok(&outcome),
                reference: Some(&optimum),
                seconds: start.elapsed().as_secs_f64(),
            };
            Ok::<_, Halt>((run.rows(), outcome))
        };
        let (paper_rows, paper) = recorded(first_run, Algorithm::Paper)?;
        let (printed_rows, printed) = recorded(first_run + 1, Algorithm::AsPrinted)?;

        match self.subject {
            Variant::Corrected => self.check_theorem(&paper, &printed, &optimal, found),
            fault => self.check_theorem(&self.reference(fault)?, &printed, &optimal, found),
        }
        if case.audited {
            self.audit_subject(&paper, &optimal, found)?;
            self.audit_printed(&printed, found)?;
            self.audit_model(&paper, &optimal, found)?;
        }
        Ok((
            case.interest(drops_vectors(&paper)),
            [paper_rows, printed_rows],
        ))
    }

    fn check_theorem(
        &self,
        subject: &Outcome,
        printed: &Outcome,
        optimal: &Outcome,
        found: &mut Findings,
    ) {
        let case = self.case;
        let allowed = Rational::one() + &case.epsilon;
        let ratio = self.ratio(Some("paper"), subject, optimal);
        ratio.check(Check::Ratio, &allowed, found);
        ratio.check(Check::SharpRatio, &self.sharp_ratio(), found);
        theorem::check_sizes(case, &subject.layers, found);

        let ratio = self.ratio(Some("as-printed"), printed, optimal);
        ratio.check(Check::PrintedRatio, &allowed, found);
        if case.epsilon == Rational::one() {
            ratio.check(Check::PrintedRatioAtEpsilonOne, &allowed, found);
        }
    }

    fn audit_subject(
        &self,
        paper: &Outcome,
        optimal: &Outcome,
        found: &mut Findings,
    ) -> Result<(), Halt> {
        let layers = self.audit_layers(self.subject, false, paper, found)?;
        proof::check_layer_invariant(self.case, &layers, &optimal.schedule, found);
        proof::check_clock_products(self.case, &layers, found);

        // The choice of a vector can matter only where a box holds two.
        if drops_vectors(paper) {
            let contrary = self.reference(Variant::KeepsLargest)?;
            let ratio = self.ratio(None, &contrary, optimal);
            ratio.check(Check::AnyRepresentative, &self.sharp_ratio(), found);
        }
        Ok(())
    }

    fn audit_printed(&self, printed: &Outcome, found: &mut Findings) -> Result<(), Halt> {
        let layers = self.audit_layers(Variant::AsPrinted, true, printed, found)?;
        let last = layers.last().into_iter().flat_map(Layer::kept);
        let chosen = last.map(|state| &state.h).min().expect("Y_n is not empty");
        objective::check_recursions(self.case, chosen, found);
        Ok(())
    }

    fn audit_model(
        &self,
        paper: &Outcome,
        optimal: &Outcome,
        found: &mut Findings,
    ) -> Result<(), Halt> {
        let (case, instance) = (self.case, &self.case.instance);
        objective::check_product_formula(case, &paper.schedule, found);
        // The property does not depend on ε, and the plan has most instances at every ε.
        if case.epsilon == Rational::one() {
            all_orders::check_property_1(instance, &optimal.total, found);
        }
        let factor = Rational::new(7, 3);
        let later = with_t0(instance, instance.t0() * &factor);
        let scaled = self.solve(&later, Algorithm::Paper)?;
        let holds = (&scaled.schedule, &scaled.layers) == (&paper.schedule, &paper.layers)
            && scaled.total == &paper.total * &factor
            && self.solve(&later, Algorithm::Enumerate)?.total == &optimal.total * &factor;
        found.record(Check::ScalesWithT0, holds, || {
            case.witness(
                "paper",
                format!("the run differs at t0 = {}", shown(later.t0())),
            )
        });
        Ok(())
    }

    /// Runs the reference, and checks its layers against the text and its outcome against `fast`.
    /// `as_printed` says which recursion the text is to have.
    fn audit_layers(
        &self,
        variant: Variant,
        as_printed: bool,
        fast: &Outcome,
        found: &mut Findings,
    ) -> Result<Vec<Layer>, Halt> {
        let case = self.case;
        let mut layers = Vec::new();
        let keep = &mut |layer: &Layer| layers.push(layer.clone());
        let outcome = observe_reference(&case.instance, variant, &case.epsilon, self.budget, keep);
        let outcome = finished(outcome)?;
        let transcript = Transcript {
            case,
            as_printed,
            layers: &layers,
            schedule: &outcome.schedule,
        };
        transcript.check(found);

        let agrees = (&outcome.schedule, &outcome.layers) == (&fast.schedule, &fast.layers);
        found.record(Check::EngineAgrees, agrees, || {
            let run = if as_printed { "as-printed" } else { "paper" };
            case.witness(run, "the schedules or the layer sizes differ".to_owned())
        });
        Ok(layers)
    }

    fn sharp_ratio(&self) -> Rational {
        self.case.drift(self.case.instance.jobs() - 1)
    }

    fn ratio<'a>(
        &'a self,
        run: Option<&'a str>,
        own: &'a Outcome,
        optimal: &'a Outcome,
    ) -> Ratio<'a> {
        Ratio {
            case: self.case,
            run,
            total: &own.total,
            optimum: &optimal.total,
        }
    }

    fn solve(&self, instance: &Instance, algorithm: Algorithm) -> Result<Outcome, Halt> {
        finished(solve(instance, algorithm, &self.case.epsilon, self.budget))
    }

    fn reference(&self, variant: Variant) -> Result<Outcome, Halt> {
        let case = self.case;
        finished(solve_by_reference(
            &case.instance,
            variant,
            &case.epsilon,
            self.budget,
        ))
    }
}

pub(super) fn drops_vectors(outcome: &Outcome) -> bool {
    outcome
        .layers
        .iter()
        .any(|layer| layer.kept < layer.generated)
}

/// A stopped run says nothing about a claim.
pub(super) fn finished(result: Result<Outcome, SolveError>) -> Result<Outcome, Halt> {
    let outcome = result?;
    match outcome.status {
        Status::Stopped(reason) => Err(reason.into()),
        _ => Ok(outcome),
    }
}
