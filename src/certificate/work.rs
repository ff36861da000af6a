//! What checking a certificate will cost, known before any of it is done.

use super::CertificateError;
use super::format::{Contents, Count, Dyadic, Node, Run, Sets, Step};
use crate::model::Rational;

/// Operations on 64-bit words; a minute or two.
pub(super) const MAX_WORK: f64 = 3e10;
/// Bytes of open states in one layer.
pub(super) const MAX_OPEN_BYTES: f64 = (512 << 20) as f64;

#[derive(Default)]
pub(super) struct Cost {
    pub work: f64,
    pub open_bytes: f64,
}

impl Cost {
    pub fn within_limits(&self) -> Result<(), CertificateError> {
        if self.work > MAX_WORK || self.open_bytes > MAX_OPEN_BYTES {
            return Err(CertificateError::TooMuchWork);
        }
        Ok(())
    }
}

/// The bits it takes to write `value` out in full, which adding 1 to it does.
pub(super) fn extent(value: &Dyadic) -> f64 {
    value.mantissa.bits() as f64 + f64::from(value.exponent).abs()
}

fn widest<'a>(values: impl IntoIterator<Item = &'a Dyadic>) -> f64 {
    values.into_iter().map(extent).fold(0.0, f64::max)
}

/// A few products and sums of numbers of this size, with their allocations.
pub(super) fn operation(bits: f64) -> f64 {
    100.0 + (bits / 64.0).powf(1.5)
}

pub(super) fn cost(contents: &Contents) -> Cost {
    let machines = contents.machines as f64;
    let mut sizes: Vec<u64> = contents.rates.iter().map(|rate| rate.bits() + 1).collect();
    sizes.sort_unstable();
    let mut factor_bits = sizes.iter().rev().map(|&bits| bits as f64);
    let (widest_factor, all_factors) = (
        factor_bits.clone().fold(0.0, f64::max),
        factor_bits.clone().sum::<f64>(),
    );
    let (table_bits, samples) = contents.job_prices.as_ref().map_or((0.0, 0.0), |listed| {
        let samples = listed.samples.iter().flatten();
        (
            widest(listed.prices.iter().chain(samples.clone())),
            samples.count() as f64,
        )
    });
    let tables = Tables::of(&contents.runs);
    let bound_bits = (contents.lower_bound.bits() + contents.t0.bits()) as f64;

    let mut cost = Cost {
        work: samples * 8.0 * operation(table_bits + widest_factor)
            + tables.work(&contents.runs, widest_factor),
        // A lookup holds about 16 numbers at once.
        open_bytes: 2.0 * tables.extent,
    };
    // No sum of a state's loads is longer than this.
    let mut state_bits = 0.0;
    for (depth, steps) in contents.layers.iter().enumerate() {
        let lowered = steps.iter().filter_map(|step| match step {
            Step::Lower(loads) => Some(widest(loads)),
            _ => None,
        });
        let open_bits = lowered.clone().fold(0.0, f64::max);
        let left = contents.rates.len().saturating_sub(depth) as f64;
        for step in steps {
            let bits = state_bits + open_bits;
            cost.work += bound_bits / 16.0
                + machines * operation(bits)
                + match step {
                    // At the root this is one sum of the instance, whose size has its own limit.
                    Step::Sum if depth == 0 => 0.0,
                    Step::Sum => left * (operation(widest_factor) + all_factors / 64.0),
                    Step::Price if contents.job_prices.is_none() => {
                        machines.min(depth as f64 + 1.0) * tables.lookup(bits)
                    }
                    Step::Price => {
                        machines.min(depth as f64 + 1.0)
                            * 4.0
                            * operation(bits + table_bits + 128.0 * machines.min(depth as f64))
                    }
                    Step::Level(stages) => {
                        let listed = stages
                            .iter()
                            .flat_map(|stage| stage.shares.iter().chain([&stage.root]));
                        let listed_bits = widest(listed.clone());
                        let mantissa =
                            listed.map(|value| value.mantissa.bits()).max().unwrap_or(0) as f64;
                        let product =
                            machines * (mantissa + bits) / 64.0 * (1.0 + (mantissa + bits) / 64.0);
                        stages.len() as f64 * machines * (operation(bits + listed_bits) + product)
                    }
                    Step::Between(..) => machines * 3.0 * operation(3.0 * bits),
                    Step::Count(step) => count_work(step, widest_factor),
                    Step::Sets(step) if depth == 0 => {
                        let sets =
                            sets_cost(step, &contents.rates, &tables, bound_bits + all_factors);
                        cost.open_bytes = cost.open_bytes.max(sets.open_bytes);
                        sets.work
                    }
                    Step::Branch | Step::Lower(_) | Step::Covered(_) | Step::Sets(_) => 0.0,
                };
        }
        let branches = steps.iter().filter(|step| **step == Step::Branch).count() as f64;
        cost.open_bytes = cost
            .open_bytes
            .max(branches * (8.0 * machines + state_bits / 8.0));
        let kept_bits = if branches > 0.0 { state_bits } else { 0.0 };
        state_bits = kept_bits.max(open_bits) + factor_bits.next().unwrap_or(0.0);
    }
    cost
}

/// The sizes of the numbers in the runs.
struct Tables {
    extent: f64,
    mantissa: f64,
}

impl Tables {
    fn of(runs: &[Run]) -> Self {
        let offers = runs.iter().flat_map(|run| &run.offers);
        let samples = runs.iter().flat_map(|run| &run.samples);
        let numbers = offers
            .flat_map(|(factor, price)| [factor, price])
            .chain(samples);
        let mantissas = numbers.clone().map(|value| value.mantissa.bits());
        Self {
            mantissa: mantissas.max().unwrap_or(0) as f64,
            extent: widest(numbers),
        }
    }

    /// Reading a table at a load of this size. Each product has one short side, so the work is linear in the extent.
    fn lookup(&self, bits: f64) -> f64 {
        let short = (self.mantissa + bits) / 64.0;
        130.0 + (self.extent + bits) / 128.0 * (2.0 + short).sqrt()
    }

    /// Filling the tables and pricing the jobs.
    fn work(&self, runs: &[Run], factor_bits: f64) -> f64 {
        let run_work = |run: &Run| {
            let distance = |pair: &[Dyadic]| {
                let exponents = f64::from(pair[1].exponent) - f64::from(pair[0].exponent);
                if pair[0].mantissa.bits() == 0 {
                    0.0
                } else {
                    exponents.abs()
                }
            };
            let samples = run
                .samples
                .windows(2)
                .map(|pair| self.lookup(distance(pair)));
            let offers = run.offers.len() as f64 + 1.0;
            offers * (self.lookup(0.0) + samples.sum::<f64>())
                + run.jobs as f64 * self.lookup(factor_bits)
        };
        runs.iter().map(run_work).sum()
    }
}

fn count_work(step: &Count, factor_bits: f64) -> f64 {
    let size: f64 = step.sizes.iter().copied().map(f64::from).sum();
    let power = |degree: usize| 100.0 * (degree as f64 + 1.0).log2();
    let changes = step.sizes.chunk_by(|a, b| a == b).scan(0, |before, equal| {
        let rise = equal[0].checked_sub(std::mem::replace(before, equal[0]));
        Some(power(rise.unwrap_or(equal[0]) as usize) + power(equal.len()))
    });
    let jobs = step.sizes.len() as f64 * operation(factor_bits) + changes.sum::<f64>();
    let stages = step.stages.iter().map(|stage| {
        // The exponent of a power must fit in a word.
        if (extent(&stage.base) + 1.0) * size > 1e18 {
            return f64::INFINITY;
        }
        jobs + 200.0 * operation(widest([&stage.base, &stage.high, &stage.low]))
    });
    stages.sum()
}

/// `paid_bits` bounds the size of the bound less the cost of some machines.
fn sets_cost(step: &Sets, rates: &[Rational], tables: &Tables, paid_bits: f64) -> Cost {
    let mut kinds: Vec<&Rational> = rates.iter().collect();
    kinds.sort_unstable();
    kinds.dedup();
    let kind_bits: Vec<f64> = kinds.iter().map(|rate| rate.bits() as f64 + 1.0).collect();
    let widest_kind = kind_bits.iter().copied().fold(0.0, f64::max);
    let scan =
        |kinds: usize, bits: f64| (kinds as f64 + 1.0) * 2.0 * tables.lookup(bits + widest_kind);

    // Of each set: the size of its cost, its number of kinds, and its last kind.
    let mut sets = vec![(0.0, 0.0, kinds.len())];
    let mut work = scan(kinds.len(), paid_bits);
    for &(parent, kind) in &step.sets {
        let (Some(&(bits, held, last)), Some(added)) = (sets.get(parent), kind_bits.get(kind))
        else {
            break;
        };
        sets.push((bits + added, held + f64::from(kind != last), kind));
        work += scan(kind, bits + added);
    }
    let (cost_bits, held) = sets.iter().fold((0.0, 0.0), |(bits, held), set| {
        (set.0.max(bits), set.1.max(held))
    });
    let price_bits = widest(step.tree.iter().flat_map(|node| match node {
        Node::Prices { prices, .. } => prices.as_slice(),
        _ => &[],
    }));
    let words = 2.0 + (cost_bits + 2.0 * price_bits) / 64.0;

    let mut pending = vec![step.sets.len()];
    for node in &step.tree {
        let Some(allowed) = pending.pop() else { break };
        let (per_set, per_kind) = match node {
            Node::End => (held, 1.0),
            Node::Prices { left, .. } => {
                pending.extend((*left > 0).then_some(allowed.min(*left)));
                ((held + 3.0) * (4.0 + words / 4.0), 50.0 + words)
            }
            Node::Use(_) | Node::Split { .. } => {
                pending.extend([allowed; 2]);
                (2.0 * held + 8.0, 1.0)
            }
        };
        work += allowed as f64 * per_set + kinds.len() as f64 * per_kind;
        work += operation(paid_bits) + words * (paid_bits / 64.0).sqrt();
    }
    Cost {
        work,
        open_bytes: (sets.len() + kinds.len()) as f64 * (16.0 * words + tables.extent / 8.0),
    }
}
