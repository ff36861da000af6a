//! What a certificate holds. docs/certificates.md gives the meaning of each field.

use std::fmt;
use std::str::FromStr;

use num_bigint::BigUint;
use serde::{Deserialize, Deserializer, Serialize};

use crate::model::Rational;

pub(crate) const VERSION: u64 = 1;

/// Enough for any mantissa that ε can call for, and short enough to parse at once.
const MAX_MANTISSA_DIGITS: usize = 250_000;

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Contents {
    pub version: u64,
    #[serde(deserialize_with = "fraction")]
    pub total: Rational,
    #[serde(deserialize_with = "fraction")]
    pub lower_bound: Rational,
    #[serde(deserialize_with = "optional_fraction")]
    pub epsilon: Option<Rational>,
    pub machines: usize,
    #[serde(deserialize_with = "fraction")]
    pub t0: Rational,
    #[serde(deserialize_with = "fractions")]
    pub rates: Vec<Rational>,
    pub schedule: Vec<Vec<usize>>,
    pub roots: Vec<Dyadic>,
    pub prices: Vec<Dyadic>,
    pub samples: Vec<Vec<Dyadic>>,
    pub layers: Vec<Vec<Step>>,
}

/// Only `26` or `5771/500`: with exponents, a short file could stand for gigabytes of digits.
#[derive(Deserialize)]
#[serde(try_from = "String")]
struct Fraction(Rational);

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

fn fraction<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Rational, D::Error> {
    Ok(Fraction::deserialize(deserializer)?.0)
}

fn optional_fraction<'de, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<Option<Rational>, D::Error> {
    Ok(Option::deserialize(deserializer)?.map(|Fraction(value)| value))
}

fn fractions<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<Rational>, D::Error> {
    Ok(Vec::deserialize(deserializer)?
        .into_iter()
        .map(|Fraction(value)| value)
        .collect())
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
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Stage {
    pub root: Dyadic,
    /// Of the machines that wait, which are the last ones.
    pub shares: Box<[Dyadic]>,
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
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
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
