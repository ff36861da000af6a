//! Laying flags over a file, and the checks that take more than one of their values.

use std::fmt::Display;

use super::error::InputError;
use super::file::{Reading, Remark};
use super::wording::Wording;
use crate::model::{ExtensionList, InstanceError, Objective, Rational};

/// What flags, a plan or a Python call give in place of the file's values.
#[derive(Debug, Clone, Default)]
pub(crate) struct Overrides {
    pub(crate) machines: Option<usize>,
    pub(crate) t0: Option<Start>,
    pub(crate) objective: Option<Objective>,
    pub(crate) weights: Option<Vec<Rational>>,
    pub(crate) base_times: Option<Vec<Rational>>,
    pub(crate) wording: Wording,
}

/// A value of `t0`.
#[derive(Debug, Clone)]
pub(crate) enum Start {
    Common(Rational),
    PerMachine(Vec<Rational>),
}

/// Where each value was given. That of a value which nothing gives is empty.
#[derive(Default)]
pub(crate) struct Spots {
    pub(super) t0: Spot,
    pub(crate) weights: Spot,
    pub(crate) base_times: Spot,
    /// Whether the weights are a key of the file, and no option gave them or named their column.
    pub(super) weights_are_unasked: bool,
}

#[derive(Default)]
pub(crate) struct Spot {
    /// The file's name and the line, unless an option gave the value.
    pub(super) file: Option<(String, Option<usize>)>,
    /// Such as "the key `weights`" or "--weights".
    pub(crate) place: String,
}

impl Spot {
    fn of_option(wording: Wording, option: &str) -> Self {
        let place = wording.name(option);
        Self { file: None, place }
    }

    fn error(&self, cause: impl Display) -> InputError {
        let (file, line, cause) = match self.file.clone() {
            Some((file, line)) => (file, line, format!("{}: {cause}", self.place)),
            None => (self.place.clone(), None, cause.to_string()),
        };
        InputError { file, line, cause }
    }
}

impl Reading {
    /// Puts `overrides` in place of the file's values, and checks that the result is consistent.
    pub(crate) fn apply(&mut self, overrides: Overrides) -> Result<(), InputError> {
        let wording = overrides.wording;
        if let Some(weights) = overrides.weights {
            self.file.extensions.weights = Some(weights);
            self.spots.weights = Spot::of_option(wording, "weights");
            self.spots.weights_are_unasked = false;
        }
        if let Some(times) = overrides.base_times {
            self.file.extensions.base_times = Some(times);
            self.spots.base_times = Spot::of_option(wording, "base-times");
        }
        self.settle_objective(overrides.objective, wording)?;
        self.check_job_lists()?;
        self.settle_machines(overrides.machines, overrides.t0, wording)?;
        self.check_zero_start()
    }

    fn settle_objective(
        &mut self,
        chosen: Option<Objective>,
        wording: Wording,
    ) -> Result<(), InputError> {
        let (extensions, spot) = (&mut self.file.extensions, &self.spots.weights);
        extensions.objective = chosen.or(extensions.objective);
        let objective = extensions
            .objective
            .filter(|_| extensions.weights.is_some());
        let Some(objective) = objective.filter(|&it| it != Objective::WeightedCompletion) else {
            return Ok(());
        };
        // No option takes a file's own weights away, so choosing another objective does.
        if chosen.is_some() && self.spots.weights_are_unasked {
            extensions.weights = None;
            let note = spot.error(format!(
                "unused, as the objective {objective} takes no weights"
            ));
            self.remarks.push(Remark::Note(note.to_string()));
            return Ok(());
        }
        let fitting = wording.set("objective", Objective::WeightedCompletion.name());
        let cause = InstanceError::UnusedWeights(objective);
        Err(spot.error(format!("{cause}; leave them out, or give {fitting}")))
    }

    fn check_job_lists(&self) -> Result<(), InputError> {
        let (extensions, spots) = (&self.file.extensions, &self.spots);
        for (list, numbers, spot) in [
            (ExtensionList::Weights, &extensions.weights, &spots.weights),
            (
                ExtensionList::BaseTimes,
                &extensions.base_times,
                &spots.base_times,
            ),
        ] {
            if let Some(numbers) = numbers {
                let checked = list.check_length(numbers.len(), self.file.rates.len());
                checked.map_err(|cause| spot.error(cause))?;
            }
        }
        Ok(())
    }

    /// A list of start times gives m, but never against a number that is stated.
    fn settle_machines(
        &mut self,
        machines: Option<usize>,
        t0: Option<Start>,
        wording: Wording,
    ) -> Result<(), InputError> {
        let file = &mut self.file;
        let listed_in_file = file.extensions.start_times.as_ref().map(Vec::len);
        if let Some(t0) = t0 {
            (file.t0, file.extensions.start_times) = match t0 {
                Start::Common(t0) => (Some(t0), None),
                Start::PerMachine(starts) => (None, Some(starts)),
            };
            self.spots.t0 = Spot::of_option(wording, "t0");
        }
        let listed = file.extensions.start_times.as_ref().map(Vec::len);
        file.machines = machines.or(file.machines).or(listed).or(listed_in_file);
        let Some((listed, expected)) = listed.zip(file.machines) else {
            return Ok(());
        };
        let checked = ExtensionList::StartTimes.check_length(listed, expected);
        checked.map_err(|cause| {
            let advice = match (listed, machines, &self.spots.t0.file) {
                (1, ..) => "a number without brackets is for all machines".to_owned(),
                (_, Some(_), Some(_)) => format!("give {} too", wording.name("t0")),
                (_, None, None) => {
                    let option = wording.set("machines", &listed.to_string());
                    format!("{option} overrides the file's number of machines")
                }
                _ => return self.spots.t0.error(cause),
            };
            self.spots.t0.error(format!("{cause}; {advice}"))
        })
    }

    fn check_zero_start(&self) -> Result<(), InputError> {
        let extensions = &self.file.extensions;
        if !extensions
            .base_times
            .iter()
            .flatten()
            .all(Rational::is_zero)
        {
            return Ok(());
        }
        let cause = InstanceError::StartNotPositive;
        let mut starts = extensions.start_times.iter().flatten();
        match starts.position(Rational::is_zero) {
            Some(machine) => {
                let cause = format!("machine {} starts at 0: {cause}", machine + 1);
                Err(self.spots.t0.error(cause))
            }
            None if self.file.t0 == Some(Rational::zero()) => Err(self.spots.t0.error(cause)),
            None => Ok(()),
        }
    }
}
