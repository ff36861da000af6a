//! Each layer of a run against the text of Steps 1 to 3.
//!
//! A wrong algorithm can still meet the ratio, so the ratio alone would not expose it. Nothing here
//! calls the code that it checks.

use std::collections::BTreeMap;

use super::case::Case;
use super::findings::{Check, Findings};
use super::partition;
use crate::model::{Instance, Rational, Schedule};
use crate::paper::layer::Layer;
use crate::paper::state::State;

/// A finished run of the reference.
pub(super) struct Transcript<'a> {
    pub case: &'a Case,
    /// Whether h should follow the manuscript's recursion.
    pub as_printed: bool,
    pub layers: &'a [Layer],
    pub schedule: &'a Schedule,
}

type Verdict = Result<(), &'static str>;

fn require(condition: bool, complaint: &'static str) -> Verdict {
    condition.then_some(()).ok_or(complaint)
}

impl Transcript<'_> {
    pub fn check(&self, found: &mut Findings) {
        let run = match self.as_printed {
            true => "as-printed --trace",
            false => "paper --trace",
        };
        let instance = &self.case.instance;
        let (delta, start) = (self.case.delta(), State::initial(instance));
        let mut parents = vec![&start];
        for (at, layer) in self.layers.iter().enumerate() {
            let witness = |detail| {
                self.case
                    .witness(run, format!("layer {}: {detail}", at + 1))
            };
            for (index, cut) in layer.partitions.iter().enumerate() {
                let values = layer.generated.iter().map(|state| state.coordinate(index));
                let values: Vec<&Rational> = values.collect();
                partition::check(&values, cut, (&delta, instance.t0()), &witness, found);
            }
            let verdict = self.follows_the_steps(at, &parents);
            found.record(Check::StepDefinitions, verdict.is_ok(), || {
                witness(verdict.err().unwrap_or_default().to_owned())
            });
            parents = layer.kept().collect();
        }
    }

    fn follows_the_steps(&self, at: usize, parents: &[&State]) -> Verdict {
        let (instance, layer) = (&self.case.instance, &self.layers[at]);
        require(
            self.layers.len() == instance.jobs(),
            "there are not n layers",
        )?;
        require(
            rank(instance, layer.job) == at,
            "the jobs are not in order of rate",
        )?;
        self.generates_all_children(layer, parents)?;
        if at + 1 == instance.jobs() {
            return self.returns_the_least(layer);
        }
        let functions = instance.machines() + 1;
        require(
            layer.partitions.len() == functions,
            "there are not m+1 partitions",
        )?;
        keeps_the_least_of_each_box(layer)
    }

    fn generates_all_children(&self, layer: &Layer, parents: &[&State]) -> Verdict {
        let machines = self.case.instance.machines();
        let complete = layer.generated.len() == machines * parents.len();
        require(complete, "Y'_j does not have m children of each vector")?;
        let growth = Rational::one() + &self.case.instance.rates()[layer.job];
        for (at, child) in layer.generated.iter().enumerate() {
            let (parent, k) = (parents[at / machines], at % machines);
            let extends = child.x.split_last() == Some((&k, &parent.x));
            require(extends, "a vector does not extend its parent")?;
            let mut clocks = parent.f.clone();
            clocks[k] = &clocks[k] * &growth;
            require(child.f == clocks, "a clock f is wrong")?;
            let added = if self.as_printed {
                &clocks[..]
            } else {
                &clocks[k..=k]
            };
            let h = added.iter().fold(parent.h.clone(), |h, clock| h + clock);
            require(child.h == h, "a value of h is wrong")?;
        }
        Ok(())
    }

    fn returns_the_least(&self, last: &Layer) -> Verdict {
        let untrimmed = last.survivors.iter().copied().eq(0..last.generated.len());
        require(untrimmed, "the last layer was trimmed")?;
        let best = last.kept().min_by_key(|state| (&state.h, &state.x));
        let best = best.ok_or("the last layer is empty")?;
        let order: Vec<usize> = self.layers.iter().map(|layer| layer.job).collect();
        let expected = Schedule::from_vector(self.case.instance.machines(), &order, &best.x);
        require(
            *self.schedule == expected,
            "the answer is not the vector of least h",
        )
    }
}

/// How many jobs come before `job`: those of smaller rate, and earlier ones of equal rate.
fn rank(instance: &Instance, job: usize) -> usize {
    let keys = instance.rates().iter().zip(0..);
    keys.filter(|&key| key < (&instance.rates()[job], job))
        .count()
}

fn keeps_the_least_of_each_box(layer: &Layer) -> Verdict {
    let mut boxes: BTreeMap<Vec<usize>, Vec<usize>> = BTreeMap::new();
    for at in 0..layer.generated.len() {
        let parts = layer.partitions.iter().map(|cut| cut.part_of[at]);
        boxes.entry(parts.collect()).or_default().push(at);
    }
    require(
        boxes.len() == layer.survivors.len(),
        "Y_j does not have one vector per box",
    )?;
    let key = |at: &&usize| (&layer.generated[**at].h, &layer.generated[**at].x);
    let mut least = boxes
        .values()
        .filter_map(|members| members.iter().min_by_key(key));
    let all_kept = least.all(|at| layer.survivors.binary_search(at).is_ok());
    require(all_kept, "a box does not keep its vector of least h")
}
