//! The keys that make variants of the problem: which ones a grid sweeps, and whether they fit it.

use super::fields::Fields;
use super::{Grid, Subject};
use crate::algorithm::Algorithm;
use crate::external::Contender;
use crate::family::{ExtensionRules, ListRule};
use crate::input::{InputError, Remark, parse_choice};
use crate::model::{ExtensionList, Instance, InstanceError, Objective};

const MAX_VARIANTS: usize = 1000;
/// Three lists of this length fit the `variant` cell.
const MAX_LIST_CHARS: usize = 10_000;
/// A grid's further seeds are tried only until the plan's trials have had this many jobs and machines.
const MAX_TRIAL_SIZE: usize = 200_000;

/// Every combination of the keys' values. Without the keys that is one, which changes nothing.
pub(super) fn sweep(fields: &Fields<'_>) -> Result<Vec<ExtensionRules>, InputError> {
    let objectives = fields.list("objective", parse_choice::<Objective>)?;
    let objectives = fields.distinct("objective", objectives)?;
    let weights = rules(fields, ExtensionList::Weights)?;
    let base_times = rules(fields, ExtensionList::BaseTimes)?;
    let starts = rules(fields, ExtensionList::StartTimes)?;

    // Weights go to the objective that takes them. If none does, the instance refuses them.
    let has_taker = objectives.contains(&Objective::WeightedCompletion);
    let mut objectives: Vec<_> = objectives.into_iter().map(Some).collect();
    objectives.resize(objectives.len().max(1), None);
    let mut goals = Vec::new();
    for objective in objectives {
        match has_taker && objective != Some(Objective::WeightedCompletion) {
            true => goals.push((objective, &None)),
            false => goals.extend(weights.iter().map(|rule| (objective, rule))),
        }
    }
    let counts = [goals.len(), base_times.len(), starts.len()];
    if counts.into_iter().fold(1, usize::saturating_mul) > MAX_VARIANTS {
        let keys = ["t0", "base_times", "weights"];
        let key = keys.into_iter().find(|key| fields.has(key));
        let cause = format!("a grid is limited to {MAX_VARIANTS} variants");
        return Err(fields.error(key.unwrap_or("objective"), cause));
    }
    let mut variants = Vec::new();
    for (objective, weights) in goals {
        for base_times in &base_times {
            variants.extend(starts.iter().map(|t0| ExtensionRules {
                objective,
                weights: weights.clone(),
                base_times: base_times.clone(),
                t0: t0.clone(),
            }));
        }
    }
    Ok(variants)
}

/// At least one. `None` leaves the list as the family or the file has it.
fn rules(fields: &Fields<'_>, list: ExtensionList) -> Result<Vec<Option<ListRule>>, InputError> {
    let parse = |text: &str| {
        if text.eq_ignore_ascii_case("none") {
            return Ok(None);
        }
        let rule = ListRule::parse(list, text).map_err(|cause| cause.to_string())?;
        match rule.to_string().len() <= MAX_LIST_CHARS {
            true => Ok(Some(rule)),
            false => Err("so long a list belongs in an instance file".to_owned()),
        }
    };
    let mut rules = fields.lists_of_numbers(list.key(), parse)?;
    let name = |rule: &Option<ListRule>| rule.as_ref().map_or("none".into(), ToString::to_string);
    fields.distinct(list.key(), rules.iter().map(name).collect())?;
    rules.resize(rules.len().max(1), None);
    Ok(rules)
}

/// Makes a few instances of each grid of a variant, so that a mistake shows before anything runs.
#[derive(Default)]
pub(super) struct Trial {
    /// Jobs and machines in the instances so far.
    size: usize,
    has_met_conflict: bool,
}

impl Trial {
    pub(super) fn make(
        &mut self,
        grid: &Grid,
        fields: &Fields<'_>,
        remarks: &mut Vec<Remark>,
    ) -> Result<(), InputError> {
        let own = match &grid.subject {
            Subject::Family(_) => None,
            Subject::File { instance, .. } => Some(instance),
        };
        if grid.rules == ExtensionRules::default() && own.is_none_or(|own| own.is_paper_problem()) {
            return Ok(());
        }
        if let Some(objective) = grid.rules.unweighted_objective()
            && own.is_some_and(|own| own.weights().is_some())
        {
            let unused = format!("{}: {objective} does not use its weights", grid.subject);
            remarks.push(Remark::Note(unused));
        }
        for (machines, jobs, seed) in self.samples(grid) {
            self.size += machines + jobs;
            let place = grid.place(machines, jobs, seed);
            let instance = grid.instance(machines, jobs, seed, &grid.epsilons[0]);
            let instance = instance.map_err(|cause| {
                fields.error(key_at_fault(grid, &cause), format!("{place}: {cause}"))
            })?;
            refuse_as_printed(grid, &instance, fields)?;
            if !self.has_met_conflict
                && let Some(conflict) = instance.conflict()
            {
                self.has_met_conflict = true;
                remarks.push(Remark::Warning(format!(
                    "{place}: {conflict}. Wherever jobs conflict, `certified`, `paper` and \
                     `enumerate` get a row with status `refused`, and no run gets a ratio"
                )));
            }
        }
        Ok(())
    }

    /// Sizes and seeds. A given list fits at most one size, so the extremes show a wrong length. A
    /// start at 0 with no base time is likeliest with the most machines and the fewest jobs.
    fn samples(&self, grid: &Grid) -> Vec<(usize, usize, Option<u64>)> {
        let ends = |sizes: &[usize]| {
            let ends = sizes.iter().copied().min().zip(sizes.iter().copied().max());
            ends.expect("a grid has sizes")
        };
        let (machines, jobs) = (ends(&grid.machines), ends(&grid.jobs));
        let further_seeds = MAX_TRIAL_SIZE.saturating_sub(self.size) / (machines.1 + jobs.0);
        let seeds = grid.seeds.iter().take(1 + further_seeds);
        let mut samples = vec![(machines.0, jobs.1, grid.seeds[0])];
        samples.extend(seeds.map(|&seed| (machines.1, jobs.0, seed)));
        samples.dedup();
        samples
    }
}

fn refuse_as_printed(
    grid: &Grid,
    instance: &Instance,
    fields: &Fields<'_>,
) -> Result<(), InputError> {
    let mut algorithms = grid.algorithms.iter().map(Contender::built_in);
    if instance.is_paper_problem() || !algorithms.any(|ours| ours == Some(Algorithm::AsPrinted)) {
        return Ok(());
    }
    let (subject, variant) = (&grid.subject, grid.rules.variant_of(instance));
    let cause = format!(
        "`as-printed` is for the paper's own problem only, and cannot run on {subject} with \
         {variant}; give it a [[grid]] of its own"
    );
    Err(fields.error("algorithms", cause))
}

fn key_at_fault(grid: &Grid, cause: &InstanceError) -> &'static str {
    let rules = &grid.rules;
    let starts = Some("t0").filter(|_| rules.t0.is_some());
    let key = match cause {
        InstanceError::WrongLength {
            list: ExtensionList::StartTimes,
            ..
        } => starts.or(Some("machines")),
        InstanceError::WrongLength { list, .. } | InstanceError::TooLong(list, _) => {
            Some(list.key())
        }
        InstanceError::UnusedWeights(_) => Some("weights"),
        InstanceError::StartNotPositive => starts.or(Some("base_times")),
        _ => None,
    };
    key.unwrap_or(match grid.subject {
        Subject::Family(_) => "families",
        Subject::File { .. } => "files",
    })
}
