//! What a variant adds to the paper's problem. See docs/variants.md.

use std::fmt;

use super::limits::digits;
use super::{InstanceError, MAX_DIGITS, MAX_TOTAL_DIGITS, Objective, Rational};

/// The parts of an instance that the paper's problem lacks. The default adds nothing.
///
/// ```
/// use ptct::{Extensions, Instance, Objective, Rational, Schedule};
/// let mut extensions = Extensions::default();
/// extensions.objective = Some(Objective::Makespan);
/// extensions.base_times = Some(vec![5.into(), 1.into()]);
/// let instance = Instance::extended(vec![1.into(), 2.into()], 1, Rational::zero(), extensions)?;
/// // The second job ends at 1, and the first then takes 5 + 1·1.
/// assert_eq!(Schedule::new(&instance, vec![vec![1, 0]])?.value(&instance), 7.into());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Extensions {
    /// If absent, the weighted completion time where there are weights, and else the total.
    pub objective: Option<Objective>,
    /// One for each job; 1 if absent. Only the weighted completion time takes them.
    pub weights: Option<Vec<Rational>>,
    /// One for each job, which then takes b + α·s if started at s; 0 if absent.
    pub base_times: Option<Vec<Rational>>,
    /// One for each machine, in place of a common t0.
    pub start_times: Option<Vec<Rational>>,
}

/// One of the lists in [`Extensions`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ExtensionList {
    /// The weights.
    Weights,
    /// The base times.
    BaseTimes,
    /// The start times.
    StartTimes,
}

impl ExtensionList {
    /// Its key in files and plans.
    pub(crate) fn key(self) -> &'static str {
        match self {
            Self::Weights => "weights",
            Self::BaseTimes => "base_times",
            Self::StartTimes => "t0",
        }
    }

    /// What has one number of the list.
    pub(crate) fn owner(self) -> &'static str {
        match self {
            Self::Weights | Self::BaseTimes => "job",
            Self::StartTimes => "machine",
        }
    }

    pub(crate) fn check_length(self, found: usize, expected: usize) -> Result<(), InstanceError> {
        if found == expected {
            return Ok(());
        }
        Err(InstanceError::WrongLength {
            list: self,
            found,
            expected,
        })
    }
}

/// The name of one number of the list.
impl fmt::Display for ExtensionList {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Weights => "weight",
            Self::BaseTimes => "base time",
            Self::StartTimes => "start time",
        })
    }
}

impl Extensions {
    /// Checks the lists beside `rates`, and drops whatever only repeats a default, so that equal
    /// problems are equal instances. Equal start times become `t0`, and otherwise the earliest does.
    pub(super) fn settle(
        mut self,
        rates: &[Rational],
        machines: usize,
        t0: &mut Rational,
    ) -> Result<Self, InstanceError> {
        self.objective = match (self.objective, &self.weights) {
            (None | Some(Objective::WeightedCompletion), Some(_)) => {
                Some(Objective::WeightedCompletion)
            }
            (Some(other), Some(_)) => return Err(InstanceError::UnusedWeights(other)),
            (objective, None) => objective.filter(|&chosen| chosen != Objective::default()),
        };
        for (list, numbers, expected) in [
            (ExtensionList::Weights, &self.weights, rates.len()),
            (ExtensionList::BaseTimes, &self.base_times, rates.len()),
            (ExtensionList::StartTimes, &self.start_times, machines),
        ] {
            numbers
                .iter()
                .try_for_each(|numbers| check_list(list, numbers, expected))?;
        }
        self.weights
            .take_if(|weights| weights.iter().all(|weight| *weight == Rational::one()));
        self.base_times
            .take_if(|times| times.iter().all(Rational::is_zero));
        if let Some(earliest) = self.start_times.iter().flatten().min() {
            *t0 = earliest.clone();
        }
        self.start_times
            .take_if(|starts| starts.iter().all(|start| start == t0));
        if self.numbers().next().is_some()
            && self.numbers().chain(rates).map(digits).sum::<f64>() > MAX_TOTAL_DIGITS as f64
        {
            return Err(InstanceError::ListsTooLong);
        }
        Ok(self)
    }

    pub(super) fn numbers(&self) -> impl Iterator<Item = &Rational> {
        [&self.weights, &self.base_times, &self.start_times]
            .into_iter()
            .flatten()
            .flatten()
    }
}

fn check_list(
    list: ExtensionList,
    numbers: &[Rational],
    expected: usize,
) -> Result<(), InstanceError> {
    list.check_length(numbers.len(), expected)?;
    numbers
        .iter()
        .enumerate()
        .try_for_each(|(at, number)| match number {
            _ if number.is_negative() => Err(InstanceError::Negative(list, at)),
            _ if digits(number) > MAX_DIGITS as f64 => Err(InstanceError::TooLong(list, at)),
            _ => Ok(()),
        })
}
