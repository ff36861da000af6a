//! What the certificate of a variant holds. docs/variant-certificates.md gives the meaning of each field.

use serde::ser::SerializeMap;
use serde::{Deserialize, Serialize, Serializer};

use crate::certificate::format::{Dyadic, Fraction, VERSION, fraction, not_null, rationals};
use crate::model::{Extensions, Instance, InstanceError, Objective, Rational};

#[derive(Debug, Clone, PartialEq, Eq, Deserialize)]
#[serde(try_from = "Keys")]
pub(crate) struct Contents {
    pub instance: Instance,
    /// Jobs count from 1.
    pub schedule: Vec<Vec<usize>>,
    pub total: Rational,
    pub value: Rational,
    pub lower_bound: Rational,
    pub epsilon: Option<Rational>,
    pub grain: Option<Grain>,
    /// Jobs count from 1.
    pub order: Vec<usize>,
    pub rule: Rule,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Grain {
    #[serde(deserialize_with = "fraction")]
    pub time: Rational,
    #[serde(deserialize_with = "fraction")]
    pub weight: Rational,
    #[serde(deserialize_with = "fraction")]
    pub proved: Rational,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Rule {
    Fluid(Vec<Dyadic>),
    Product(Box<Product>),
    Search(Box<Search>),
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Product {
    #[serde(deserialize_with = "fraction")]
    pub time_shift: Rational,
    #[serde(deserialize_with = "fraction")]
    pub weight_shift: Rational,
    pub head: Table,
    pub tail: Table,
    pub root: Dyadic,
    #[serde(default, deserialize_with = "not_null")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub count: Option<Count>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Count {
    /// One for each price of the head, and then of the tail.
    pub sizes: Vec<u32>,
    /// One for each machine that counts, the earliest first.
    pub shares: Vec<u32>,
    pub tiers: Vec<Tier>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Tier {
    pub machines: u32,
    pub base: Dyadic,
    pub clock: Dyadic,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Search {
    pub backward: bool,
    #[serde(default, deserialize_with = "not_null")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub price: Option<Table>,
    #[serde(default, deserialize_with = "not_null")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fit: Option<Table>,
    pub layers: Vec<Vec<Step>>,
}

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Table {
    pub prices: Vec<Dyadic>,
    /// An empty list stands for that of the next job.
    pub samples: Vec<Vec<Dyadic>>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Step {
    Sum,
    Price,
    Fit,
    Branch,
    Covered(usize),
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Keys {
    #[serde(rename = "version")]
    _version: u64,
    objective: Objective,
    value: Fraction,
    total: Fraction,
    lower_bound: Fraction,
    #[serde(deserialize_with = "Option::deserialize")]
    epsilon: Option<Fraction>,
    machines: usize,
    t0: Vec<Fraction>,
    rates: Vec<Fraction>,
    #[serde(default, deserialize_with = "not_null")]
    base_times: Option<Vec<Fraction>>,
    #[serde(default, deserialize_with = "not_null")]
    weights: Option<Vec<Fraction>>,
    schedule: Vec<Vec<usize>>,
    #[serde(default, deserialize_with = "not_null")]
    grain: Option<Grain>,
    order: Vec<usize>,
    rule: Rule,
}

impl TryFrom<Keys> for Contents {
    type Error = InstanceError;

    fn try_from(keys: Keys) -> Result<Self, InstanceError> {
        let extensions = Extensions {
            objective: Some(keys.objective),
            weights: keys.weights.map(rationals),
            base_times: keys.base_times.map(rationals),
            start_times: Some(rationals(keys.t0)),
        };
        let rates = rationals(keys.rates);
        Ok(Self {
            instance: Instance::extended(rates, keys.machines, Rational::one(), extensions)?,
            schedule: keys.schedule,
            total: keys.total.0,
            value: keys.value.0,
            lower_bound: keys.lower_bound.0,
            epsilon: keys.epsilon.map(|epsilon| epsilon.0),
            grain: keys.grain,
            order: keys.order,
            rule: keys.rule,
        })
    }
}

impl Serialize for Contents {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let instance = &self.instance;
        let starts = (0..instance.machines()).map(|machine| instance.start_time(machine));
        let mut keys = serializer.serialize_map(None)?;
        keys.serialize_entry("version", &VERSION)?;
        keys.serialize_entry("objective", &instance.objective())?;
        keys.serialize_entry("value", &self.value)?;
        keys.serialize_entry("total", &self.total)?;
        keys.serialize_entry("lower_bound", &self.lower_bound)?;
        keys.serialize_entry("epsilon", &self.epsilon)?;
        keys.serialize_entry("machines", &instance.machines())?;
        keys.serialize_entry("t0", &starts.collect::<Vec<_>>())?;
        keys.serialize_entry("rates", instance.rates())?;
        if let Some(base_times) = instance.base_times() {
            keys.serialize_entry("base_times", base_times)?;
        }
        if let Some(weights) = instance.weights() {
            keys.serialize_entry("weights", weights)?;
        }
        keys.serialize_entry("schedule", &self.schedule)?;
        if let Some(grain) = &self.grain {
            keys.serialize_entry("grain", grain)?;
        }
        keys.serialize_entry("order", &self.order)?;
        keys.serialize_entry("rule", &self.rule)?;
        keys.end()
    }
}
