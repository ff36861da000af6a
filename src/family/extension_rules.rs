//! Rules that turn an instance of any size into one of a variant.

use std::fmt;
use std::str::FromStr;

use super::dice::Dice;
use super::named::parameter;
use super::{Family, FamilyError};
use crate::model::{ExtensionList, Instance, InstanceError, Objective, Rational};

/// Rules for the objective, the weights, the base times and the start times of an instance.
///
/// They are parsed from words `KEY=RULE`, with the keys `objective`, `weights`, `base_times` and
/// `t0`. The rule for a list is one of these:
///
/// | Rule | Numbers |
/// |---|---|
/// | `int`, `uniform:0:10`, `equal:3`, … | drawn as that [`Family`] draws rates |
/// | `proportional:RATIO` | `RATIO` times each job's rate; not for `t0` |
/// | `4,0.5,1/3` | these; a single `t0` is that of every machine |
///
/// ```
/// use ptct::{ExtensionRules, Family, Objective, Rational};
/// let (jobs, machines, seed) = (20, 2, 7);
/// let plain = Family::UNIT.instance(jobs, machines, seed, &Rational::one())?;
/// let rules: ExtensionRules = "objective=makespan base_times=int t0=0".parse()?;
/// let instance = rules.apply(&plain, seed)?;
/// assert_eq!((instance.objective(), instance.rates()), (Objective::Makespan, plain.rates()));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct ExtensionRules {
    pub(crate) objective: Option<Objective>,
    pub(crate) weights: Option<ListRule>,
    pub(crate) base_times: Option<ListRule>,
    pub(crate) t0: Option<ListRule>,
}

/// Where the numbers of one list come from.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum ListRule {
    Given(Vec<Rational>),
    Drawn(Family),
    /// This many times each job's rate.
    Proportional(Rational),
}

impl ExtensionRules {
    /// `instance` with what the rules give in place of its own. An objective that takes no weights
    /// also drops the instance's.
    ///
    /// Each list has its own stream of `seed`, apart from that of the rates, and more jobs or
    /// machines only extend it.
    pub fn apply(&self, instance: &Instance, seed: u64) -> Result<Instance, InstanceError> {
        self.apply_on(instance.machines(), instance, seed)
    }

    /// Like [`Self::apply`], with another number of machines.
    pub(crate) fn apply_on(
        &self,
        machines: usize,
        instance: &Instance,
        seed: u64,
    ) -> Result<Instance, InstanceError> {
        let (rates, mut extensions) = (instance.rates(), instance.extensions().clone());
        let numbers = |rule: &Option<ListRule>, list, count| {
            let numbers = |rule: &ListRule| rule.numbers(list, count, rates, seed);
            rule.as_ref().map(numbers).transpose()
        };
        let weights = numbers(&self.weights, ExtensionList::Weights, rates.len())?;
        let base_times = numbers(&self.base_times, ExtensionList::BaseTimes, rates.len())?;
        let start_times = numbers(&self.t0, ExtensionList::StartTimes, machines)?;
        extensions.objective = self.objective.or(extensions.objective);
        let own_weights = extensions
            .weights
            .filter(|_| self.unweighted_objective().is_none());
        extensions.weights = weights.or(own_weights);
        extensions.base_times = base_times.or(extensions.base_times);
        extensions.start_times = start_times.or(extensions.start_times);
        Instance::extended(rates.to_vec(), machines, instance.t0().clone(), extensions)
    }

    /// The objective, if the rules name one that takes no weights.
    pub(crate) fn unweighted_objective(&self) -> Option<Objective> {
        self.objective
            .filter(|&objective| objective != Objective::WeightedCompletion)
    }

    /// The `variant` column for an `instance` that these rules made: its objective and where its lists
    /// come from. Empty for the paper's problem, unless the rules move t0.
    pub(crate) fn variant_of(&self, instance: &Instance) -> String {
        let moves_t0 = self.t0.is_some() && *instance.t0() != Rational::one();
        let are_present = [
            instance.weights().is_some(),
            instance.base_times().is_some(),
            instance.start_times().is_some() || moves_t0,
        ];
        let mut words = vec![format!("objective={}", instance.objective())];
        for ((list, rule), is_present) in self.lists().into_iter().zip(are_present) {
            // What a seed happens to draw does not move its instance to another variant.
            if is_present || rule.is_some_and(ListRule::is_random) {
                let source = rule.map_or("given".to_owned(), ToString::to_string);
                words.push(format!("{}={source}", list.key()));
            }
        }
        match words.len() == 1 && instance.is_paper_problem() {
            true => String::new(),
            false => words.join(" "),
        }
    }

    /// Whether different seeds give different lists.
    pub(crate) fn is_random(&self) -> bool {
        let mut rules = self.lists().into_iter().filter_map(|(_, rule)| rule);
        rules.any(ListRule::is_random)
    }

    fn lists(&self) -> [(ExtensionList, Option<&ListRule>); 3] {
        [
            (ExtensionList::Weights, self.weights.as_ref()),
            (ExtensionList::BaseTimes, self.base_times.as_ref()),
            (ExtensionList::StartTimes, self.t0.as_ref()),
        ]
    }
}

impl ListRule {
    pub(crate) fn parse(list: ExtensionList, text: &str) -> Result<Self, FamilyError> {
        let text = text.trim().to_ascii_lowercase();
        if !text.starts_with(char::is_alphabetic) {
            let words = text.trim_start_matches('[').trim_end_matches(']');
            let numbers = words.split(',').map(|word| parameter(word.trim()));
            return numbers.collect::<Result<_, _>>().map(Self::Given);
        }
        if let Some(ratio) = text.strip_prefix("proportional:") {
            return match list {
                ExtensionList::StartTimes => Err(FamilyError::UnknownRule(list)),
                _ => parameter(ratio.trim()).map(Self::Proportional),
            };
        }
        match text.parse::<Family>() {
            Ok(family) if !family.reads_epsilon() => Ok(Self::Drawn(family)),
            Ok(_) | Err(FamilyError::Unknown) => Err(FamilyError::UnknownRule(list)),
            Err(other) => Err(other),
        }
    }

    fn is_random(&self) -> bool {
        matches!(self, Self::Drawn(family) if family.is_random())
    }

    fn numbers(
        &self,
        list: ExtensionList,
        count: usize,
        rates: &[Rational],
        seed: u64,
    ) -> Result<Vec<Rational>, InstanceError> {
        let stream = match list {
            ExtensionList::Weights => 1,
            ExtensionList::BaseTimes => 2,
            ExtensionList::StartTimes => 3,
        };
        match self {
            Self::Given(numbers) => Ok(match &numbers[..] {
                [common] if list == ExtensionList::StartTimes => vec![common.clone(); count],
                _ => numbers.clone(),
            }),
            Self::Proportional(ratio) => Ok(rates.iter().map(|rate| rate * ratio).collect()),
            // Drawn as rates are, so that drawing ends as soon as the numbers are past a limit.
            Self::Drawn(family) => {
                match family.drawn(count, 1, Dice::stream(seed, stream), &Rational::one()) {
                    Ok(drawn) => Ok(drawn.rates().to_vec()),
                    Err(InstanceError::RateTooLong(at)) => Err(InstanceError::TooLong(list, at)),
                    Err(InstanceError::TotalTooLong) => Err(InstanceError::ListsTooLong),
                    Err(other) => Err(other),
                }
            }
        }
    }
}

impl FromStr for ExtensionRules {
    type Err = FamilyError;

    fn from_str(text: &str) -> Result<Self, FamilyError> {
        let mut rules = Self::default();
        for word in text.split_whitespace() {
            let (key, text) = word.split_once('=').ok_or(FamilyError::UnknownKey)?;
            let set = |slot: &mut Option<ListRule>, list| {
                ListRule::parse(list, text).map(|rule| slot.replace(rule).is_some())
            };
            let is_repeated = match key {
                "objective" => rules.objective.replace(text.parse()?).is_some(),
                "weights" => set(&mut rules.weights, ExtensionList::Weights)?,
                "base_times" => set(&mut rules.base_times, ExtensionList::BaseTimes)?,
                "t0" => set(&mut rules.t0, ExtensionList::StartTimes)?,
                _ => return Err(FamilyError::UnknownKey),
            };
            if is_repeated {
                return Err(FamilyError::UnknownKey);
            }
        }
        Ok(rules)
    }
}

/// The words, which parse back to the same rules.
impl fmt::Display for ExtensionRules {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let objective = self.objective.map(|name| format!("objective={name}"));
        let lists = self.lists().into_iter();
        let lists = lists.filter_map(|(list, rule)| Some(format!("{}={}", list.key(), rule?)));
        let words: Vec<String> = objective.into_iter().chain(lists).collect();
        out.write_str(&words.join(" "))
    }
}

impl fmt::Display for ListRule {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Given(numbers) => {
                let numbers: Vec<String> = numbers.iter().map(Rational::shortest).collect();
                out.write_str(&numbers.join(","))
            }
            Self::Drawn(family) => family.fmt(out),
            Self::Proportional(ratio) => write!(out, "proportional:{}", ratio.shortest()),
        }
    }
}
