//! The families that users name in plans and to `generate`.

use std::fmt;
use std::str::FromStr;

use num_traits::ToPrimitive;

use super::dice::Dice;
use super::staircase::{check_staircase, staircase};
use crate::model::{ExtensionList, Instance, InstanceError, NumberError, Rational};
use crate::model::{UnknownObjective, delta};

/// A uniform range is cut into this many equal steps.
const UNIFORM_STEPS: u64 = 1_000_000;
/// A log-uniform rate is `low` times a number of six significant digits, the least being this.
const LEAST_MANTISSA: u64 = 100_000;
/// Room for 1e300, and little enough that drawing a rate stays cheap.
const MAX_PARAMETER_BITS: u64 = 1024;
const MAX_LADDER_STEPS: u32 = 1000;
const DEFAULT_HUGE_RATE: u64 = 1_000_000;

/// A rule that makes an instance of any size from a seed. It is built by parsing its name.
///
/// | Name | Rates |
/// |---|---|
/// | `int` | uniform on 1, …, 100 |
/// | `unit` | k/1000, k uniform on 1, …, 1000 |
/// | `small` | k/10000, k likewise |
/// | `uniform:LOW:HIGH` | uniform on the range, in a million steps |
/// | `log-uniform:LOW:HIGH` | the logarithm is uniform, to six digits |
/// | `bell:LOW:HIGH` | the mean of four uniform draws from the range |
/// | `choice:RATE:RATE…` | one of these, each as likely |
/// | `clusters:WIDTH:RATE:RATE…` | one of these, raised by a uniform share of up to `WIDTH` |
/// | `ladder:RATIO:STEPS` | 1+α is `RATIO` to a power uniform on 1, …, `STEPS` |
/// | `heavy-tail:LOW` | `LOW` times 1/u to five places, u uniform on (0, 1] |
/// | `equal:RATE` | all the same |
/// | `bad`, `bad:HUGE` | n−1 rates of δ = ε/(2(n+1)), and one of `HUGE` (default 10⁶) |
/// | `staircase` | the worst case of the paper's algorithm on two machines, for one ε |
///
/// ```
/// use ptct::{Family, Rational};
/// let (jobs, machines, seed, epsilon) = (20, 2, 7, Rational::new(1, 10));
/// let instance = "int".parse::<Family>()?.instance(jobs, machines, seed, &epsilon)?;
/// assert_eq!(instance.jobs(), 20);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Family(Rule);

#[derive(Debug, Clone, PartialEq, Eq)]
enum Rule {
    Int,
    Unit,
    Small,
    Uniform(Rational, Rational),
    LogUniform(Rational, Rational),
    Bell(Rational, Rational),
    Choice(Vec<Rational>),
    Clusters(Rational, Vec<Rational>),
    Ladder(Rational, u32),
    HeavyTail(Rational),
    Equal(Rational),
    Bad(Rational),
    Staircase,
}

/// Why a text does not name a family, or gives no [`ExtensionRules`](crate::ExtensionRules).
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FamilyError {
    /// No family has this name and number of parameters.
    #[error(
        "the families are int, unit, small, uniform:LOW:HIGH, log-uniform:LOW:HIGH, \
         bell:LOW:HIGH, choice:RATE:RATE…, clusters:WIDTH:RATE:RATE…, ladder:RATIO:STEPS, \
         heavy-tail:LOW, equal:RATE, bad, bad:HUGE and staircase"
    )]
    Unknown,
    /// A parameter is not a number.
    #[error(transparent)]
    Number(#[from] NumberError),
    /// A parameter is below 0.
    #[error("the number cannot be negative")]
    Negative,
    /// A parameter is past the limit.
    #[error("a family's numbers are limited to about 300 digits")]
    TooLong,
    /// The ends of the range are swapped.
    #[error("LOW is above HIGH")]
    EmptyRange,
    /// A log-uniform range starts at 0.
    #[error("a log-uniform range must start above 0")]
    LogOfZero,
    /// A ladder descends, or its number of steps is out of range.
    #[error("a ladder needs a RATIO of at least 1, and a whole number of STEPS from 1 to 1000")]
    Ladder,
    /// The text is no rule for this list.
    #[error(
        "expected numbers such as 4,1,2{} or a family to draw from, such as int, equal:3 or \
         uniform:0:10; bad and staircase make only rates",
        if *.0 == ExtensionList::StartTimes { "" } else { ", proportional:RATIO" }
    )]
    UnknownRule(ExtensionList),
    /// A word has no key of an extension, or repeats one.
    #[error("expected KEY=RULE, at most once for each of objective, weights, base_times and t0")]
    UnknownKey,
    /// No objective has this name.
    #[error(transparent)]
    Objective(#[from] UnknownObjective),
}

impl Family {
    /// `int`, the benchmark family of integer rates.
    pub const INT: Self = Self(Rule::Int);
    /// `unit`, the benchmark family of rates up to 1.
    pub const UNIT: Self = Self(Rule::Unit);
    /// `small`, the benchmark family of rates up to 1/10.
    pub const SMALL: Self = Self(Rule::Small);

    /// The instance of this seed, with t0 = 1. Only `bad` and `staircase` read `epsilon`.
    ///
    /// A seed fixes one stream of rates, whatever m is, and more jobs only extend it.
    pub fn instance(
        &self,
        jobs: usize,
        machines: usize,
        seed: u64,
        epsilon: &Rational,
    ) -> Result<Instance, InstanceError> {
        self.drawn(jobs, machines, Dice::new(seed), epsilon)
    }

    pub(super) fn drawn(
        &self,
        jobs: usize,
        machines: usize,
        mut dice: Dice,
        epsilon: &Rational,
    ) -> Result<Instance, InstanceError> {
        Instance::check_jobs(jobs)?;
        let mut draw = |rate: &dyn Fn(&mut Dice) -> Rational| {
            let rates = (0..jobs).map(|_| rate(&mut dice));
            Instance::from_rates(rates, machines, Rational::one())
        };
        match &self.0 {
            Rule::Int => draw(&|dice| dice.roll(1, 100).into()),
            Rule::Unit => draw(&|dice| Rational::new(dice.roll(1, 1000), 1000)),
            Rule::Small => draw(&|dice| Rational::new(dice.roll(1, 1000), 10_000)),
            Rule::Uniform(low, high) => {
                let step = (high - low) / Rational::from(UNIFORM_STEPS);
                draw(&|dice| low + &step * Rational::from(dice.roll(0, UNIFORM_STEPS)))
            }
            Rule::LogUniform(low, high) => {
                let decades = decades(low, high);
                draw(&|dice| log_uniform(&decades, dice))
            }
            Rule::Bell(low, high) => {
                let step = (high - low) / Rational::from(4 * UNIFORM_STEPS);
                draw(&|dice| {
                    let steps: u64 = (0..4).map(|_| dice.roll(0, UNIFORM_STEPS)).sum();
                    low + &step * Rational::from(steps)
                })
            }
            Rule::Choice(rates) => draw(&|dice| one_of(rates, dice).clone()),
            Rule::Clusters(width, rates) => draw(&|dice| {
                let share = Rational::new(dice.roll(0, UNIFORM_STEPS), UNIFORM_STEPS);
                one_of(rates, dice) * (Rational::one() + width * share)
            }),
            Rule::Ladder(ratio, steps) => {
                draw(&|dice| ratio.pow(dice.roll(1, u64::from(*steps)) as u32) - Rational::one())
            }
            Rule::HeavyTail(low) => draw(&|dice| {
                let inverse = UNIFORM_STEPS * LEAST_MANTISSA / dice.roll(1, UNIFORM_STEPS);
                low * Rational::new(inverse, LEAST_MANTISSA)
            }),
            Rule::Equal(rate) => draw(&|_| rate.clone()),
            Rule::Staircase => {
                let delta = delta(epsilon, jobs);
                check_staircase(jobs, &delta)?;
                Instance::new(staircase(jobs, &delta), machines, Rational::one())
            }
            Rule::Bad(huge) => {
                let delta = delta(epsilon, jobs);
                let rate = |job| if job < jobs { &delta } else { huge };
                Instance::from_rates((1..=jobs).map(rate).cloned(), machines, Rational::one())
            }
        }
    }

    /// Whether different seeds give different instances.
    pub(crate) fn is_random(&self) -> bool {
        !matches!(self.0, Rule::Equal(_) | Rule::Bad(_) | Rule::Staircase)
    }

    /// Whether different values of ε give different instances.
    pub(crate) fn reads_epsilon(&self) -> bool {
        matches!(self.0, Rule::Bad(_) | Rule::Staircase)
    }
}

fn one_of<'a>(rates: &'a [Rational], dice: &mut Dice) -> &'a Rational {
    &rates[dice.roll(1, rates.len() as u64) as usize - 1]
}

/// For each decade from `low` up: its unit, and the largest mantissa that stays within `high`.
fn decades(low: &Rational, high: &Rational) -> Vec<(Rational, u64)> {
    let first = low / Rational::from(LEAST_MANTISSA);
    let units = std::iter::successors(Some(first), |unit| Some(unit * Rational::from(10)));
    let with_largest = |unit: Rational| {
        let room = high / &unit;
        let room = (room.numer() / room.denom()).to_u64().unwrap_or(u64::MAX);
        (room >= LEAST_MANTISSA).then(|| (unit, room.min(10 * LEAST_MANTISSA - 1)))
    };
    units.map_while(with_largest).collect()
}

/// Keeping mantissa k with a chance proportional to 1/k needs no logarithm.
fn log_uniform(decades: &[(Rational, u64)], dice: &mut Dice) -> Rational {
    loop {
        let (unit, largest) = &decades[dice.roll(0, decades.len() as u64 - 1) as usize];
        let mantissa = dice.roll(LEAST_MANTISSA, decades[0].1);
        if dice.roll(1, mantissa) <= LEAST_MANTISSA && mantissa <= *largest {
            return unit * Rational::from(mantissa);
        }
    }
}

impl FromStr for Family {
    type Err = FamilyError;

    fn from_str(text: &str) -> Result<Self, FamilyError> {
        let text = text.to_ascii_lowercase();
        let words: Vec<&str> = text.split(':').map(str::trim).collect();
        let rule = match words[..] {
            ["int"] => Rule::Int,
            ["unit"] => Rule::Unit,
            ["small"] => Rule::Small,
            ["uniform", low, high] => Rule::Uniform(parameter(low)?, parameter(high)?),
            ["log-uniform", low, high] => Rule::LogUniform(parameter(low)?, parameter(high)?),
            ["bell", low, high] => Rule::Bell(parameter(low)?, parameter(high)?),
            ["choice", _, ..] => Rule::Choice(parameters(&words[1..])?),
            ["clusters", width, _, ..] => {
                Rule::Clusters(parameter(width)?, parameters(&words[2..])?)
            }
            ["ladder", ratio, steps] => {
                let steps = steps.parse().map_err(|_| FamilyError::Ladder)?;
                Rule::Ladder(parameter(ratio)?, steps)
            }
            ["heavy-tail", low] => Rule::HeavyTail(parameter(low)?),
            ["equal", rate] => Rule::Equal(parameter(rate)?),
            ["staircase"] => Rule::Staircase,
            ["bad"] => Rule::Bad(DEFAULT_HUGE_RATE.into()),
            ["bad", huge] => Rule::Bad(parameter(huge)?),
            _ => return Err(FamilyError::Unknown),
        };
        match &rule {
            Rule::Uniform(low, high) | Rule::LogUniform(low, high) | Rule::Bell(low, high)
                if low > high =>
            {
                Err(FamilyError::EmptyRange)
            }
            Rule::LogUniform(low, _) if low.is_zero() => Err(FamilyError::LogOfZero),
            Rule::Ladder(ratio, steps)
                if *ratio < Rational::one() || !(1..=MAX_LADDER_STEPS).contains(steps) =>
            {
                Err(FamilyError::Ladder)
            }
            _ => Ok(Self(rule)),
        }
    }
}

fn parameters(texts: &[&str]) -> Result<Vec<Rational>, FamilyError> {
    texts.iter().map(|text| parameter(text)).collect()
}

pub(super) fn parameter(text: &str) -> Result<Rational, FamilyError> {
    let value: Rational = Rational::parse_input(text)?;
    if value.is_negative() {
        return Err(FamilyError::Negative);
    }
    if value.bits() > MAX_PARAMETER_BITS {
        return Err(FamilyError::TooLong);
    }
    Ok(value)
}

/// The name, which parses back to the same family.
impl fmt::Display for Family {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let range =
            |low: &Rational, high: &Rational| format!("{}:{}", low.shortest(), high.shortest());
        let list = |rates: &[Rational]| {
            let rates: Vec<String> = rates.iter().map(Rational::shortest).collect();
            rates.join(":")
        };
        match &self.0 {
            Rule::Int => write!(out, "int"),
            Rule::Unit => write!(out, "unit"),
            Rule::Small => write!(out, "small"),
            Rule::Staircase => write!(out, "staircase"),
            Rule::Uniform(low, high) => write!(out, "uniform:{}", range(low, high)),
            Rule::LogUniform(low, high) => write!(out, "log-uniform:{}", range(low, high)),
            Rule::Bell(low, high) => write!(out, "bell:{}", range(low, high)),
            Rule::Choice(rates) => write!(out, "choice:{}", list(rates)),
            Rule::Clusters(width, rates) => {
                write!(out, "clusters:{}:{}", width.shortest(), list(rates))
            }
            Rule::Ladder(ratio, steps) => write!(out, "ladder:{}:{steps}", ratio.shortest()),
            Rule::HeavyTail(low) => write!(out, "heavy-tail:{}", low.shortest()),
            Rule::Equal(rate) => write!(out, "equal:{}", rate.shortest()),
            Rule::Bad(huge) if *huge == DEFAULT_HUGE_RATE.into() => write!(out, "bad"),
            Rule::Bad(huge) => write!(out, "bad:{}", huge.shortest()),
        }
    }
}
