//! What a certificate holds. docs/certificates.md gives the meaning of each field.

use std::fmt;
use std::str::FromStr;

use num_bigint::BigUint;
use serde::ser::SerializeMap;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::model::Rational;

pub(crate) const VERSION: u64 = 2;

/// Enough for any mantissa that ε can call for, and short enough to parse at once.
const MAX_MANTISSA_DIGITS: usize = 250_000;

#[derive(Debug, Clone, PartialEq, Eq, Deserialize)]
#[serde(try_from = "Keys")]
pub(crate) struct Contents {
    pub version: u64,
    pub total: Rational,
    pub lower_bound: Rational,
    pub epsilon: Option<Rational>,
    pub machines: usize,
    pub t0: Rational,
    pub rates: Vec<Rational>,
    pub schedule: Vec<Vec<usize>>,
    pub roots: Vec<Dyadic>,
    pub runs: Vec<Run>,
    /// What version 1 has in place of `runs`; `None` in any other.
    pub job_prices: Option<JobPrices>,
    pub layers: Vec<Vec<Step>>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct JobPrices {
    pub prices: Vec<Dyadic>,
    pub samples: Vec<Vec<Dyadic>>,
}

/// Consecutive jobs that share one table of gains.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Run {
    pub jobs: usize,
    /// Each a factor and its price.
    pub offers: Vec<(Dyadic, Dyadic)>,
    pub samples: Vec<Dyadic>,
}

/// The keys of every version.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Keys {
    version: u64,
    total: Fraction,
    lower_bound: Fraction,
    #[serde(deserialize_with = "Option::deserialize")]
    epsilon: Option<Fraction>,
    machines: usize,
    t0: Fraction,
    rates: Vec<Fraction>,
    schedule: Vec<Vec<usize>>,
    roots: Vec<Dyadic>,
    #[serde(default, deserialize_with = "not_null")]
    runs: Option<Vec<Run>>,
    #[serde(default, deserialize_with = "not_null")]
    prices: Option<Vec<Dyadic>>,
    #[serde(default, deserialize_with = "not_null")]
    samples: Option<Vec<Vec<Dyadic>>>,
    layers: Vec<Vec<Step>>,
}

pub(super) fn not_null<'de, D: Deserializer<'de>, T: Deserialize<'de>>(
    deserializer: D,
) -> Result<Option<T>, D::Error> {
    T::deserialize(deserializer).map(Some)
}

impl TryFrom<Keys> for Contents {
    type Error = &'static str;

    fn try_from(keys: Keys) -> Result<Self, Self::Error> {
        let (runs, job_prices) = match (keys.version, keys.runs, keys.prices, keys.samples) {
            (1, None, Some(prices), Some(samples)) => {
                (Vec::new(), Some(JobPrices { prices, samples }))
            }
            (1, ..) => return Err("version 1 has the keys `prices` and `samples`, and no `runs`"),
            (_, Some(runs), None, None) => (runs, None),
            _ => return Err("version 2 has the key `runs`, and no `prices` or `samples`"),
        };
        let is_new =
            |step: &Step| matches!(step, Step::Between(..) | Step::Count(_) | Step::Sets(_));
        if keys.version == 1 && keys.layers.iter().flatten().any(is_new) {
            return Err("version 1 has no step `between`, `count` or `sets`");
        }
        Ok(Self {
            version: keys.version,
            total: keys.total.0,
            lower_bound: keys.lower_bound.0,
            epsilon: keys.epsilon.map(|epsilon| epsilon.0),
            machines: keys.machines,
            t0: keys.t0.0,
            rates: rationals(keys.rates),
            schedule: keys.schedule,
            roots: keys.roots,
            runs,
            job_prices,
            layers: keys.layers,
        })
    }
}

impl Serialize for Contents {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut keys = serializer.serialize_map(None)?;
        keys.serialize_entry("version", &self.version)?;
        keys.serialize_entry("total", &self.total)?;
        keys.serialize_entry("lower_bound", &self.lower_bound)?;
        keys.serialize_entry("epsilon", &self.epsilon)?;
        keys.serialize_entry("machines", &self.machines)?;
        keys.serialize_entry("t0", &self.t0)?;
        keys.serialize_entry("rates", &self.rates)?;
        keys.serialize_entry("schedule", &self.schedule)?;
        keys.serialize_entry("roots", &self.roots)?;
        match &self.job_prices {
            Some(JobPrices { prices, samples }) => {
                keys.serialize_entry("prices", prices)?;
                keys.serialize_entry("samples", samples)?;
            }
            None => keys.serialize_entry("runs", &self.runs)?,
        }
        keys.serialize_entry("layers", &self.layers)?;
        keys.end()
    }
}

/// Only `26` or `5771/500`: with exponents, a short file could stand for gigabytes of digits.
#[derive(Deserialize)]
#[serde(try_from = "String")]
pub(super) struct Fraction(pub Rational);

pub(super) fn fraction<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Rational, D::Error> {
    Fraction::deserialize(deserializer).map(|fraction| fraction.0)
}

pub(super) fn rationals(fractions: Vec<Fraction>) -> Vec<Rational> {
    fractions.into_iter().map(|fraction| fraction.0).collect()
}

impl TryFrom<String> for Fraction {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        if !text.splitn(2, '/').all(is_digits) {
            return Err("not a fraction such as \"26\" or \"5771/500\"".to_owned());
        }
        text.parse().map(Self).map_err(|error| error.to_string())
    }
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Why finishing one state costs at least the bound.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Step {
    Sum,
    Price,
    Level(Box<[Stage]>),
    Branch,
    Lower(Box<[Dyadic]>),
    Covered(usize),
    Between(usize, usize),
    Count(Box<Count>),
    Sets(Box<Sets>),
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Stage {
    pub root: Dyadic,
    /// Of the machines that wait, which are the last ones.
    pub shares: Box<[Dyadic]>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Count {
    /// One for each of the ascending jobs.
    pub sizes: Vec<u32>,
    pub stages: Vec<CountStage>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct CountStage {
    pub heavy: usize,
    pub base: Dyadic,
    pub high: Dyadic,
    pub low: Dyadic,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Sets {
    /// Each a parent and a kind. They are numbered from 1, as 0 is the empty set.
    pub sets: Vec<(usize, usize)>,
    /// In preorder.
    pub tree: Vec<Node>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase", deny_unknown_fields)]
pub(crate) enum Node {
    End,
    Prices { prices: Vec<Dyadic>, left: usize },
    Use(usize),
    Split { kind: usize, sets: Vec<usize> },
}

/// `mantissa · 2^exponent`.
#[derive(Debug, Clone, PartialEq, Eq, Deserialize)]
#[serde(try_from = "String")]
pub(crate) struct Dyadic {
    pub mantissa: BigUint,
    pub exponent: i32,
}

impl fmt::Display for Dyadic {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.exponent {
            0 => write!(formatter, "{}", self.mantissa),
            exponent => write!(formatter, "{}p{exponent}", self.mantissa),
        }
    }
}

impl Serialize for Dyadic {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl TryFrom<String> for Dyadic {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        let (mantissa, exponent) = text.split_once('p').unwrap_or((&text, "0"));
        if mantissa.len() > MAX_MANTISSA_DIGITS {
            return Err("a mantissa has more than 250,000 digits");
        }
        let plain = is_digits(mantissa) && is_digits(exponent.trim_start_matches('-'));
        match (BigUint::from_str(mantissa), exponent.parse()) {
            (Ok(mantissa), Ok(exponent)) if plain => Ok(Self { mantissa, exponent }),
            _ => Err("not a dyadic number such as 3p-2, with an exponent of 32 bits"),
        }
    }
}
