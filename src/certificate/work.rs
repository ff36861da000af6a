//! What checking a certificate will cost, known before any of it is done.

use super::format::{Contents, Dyadic, Step};

/// Operations on 64-bit words; a minute or two.
pub(super) const MAX_WORK: f64 = 3e10;
/// Bytes of open states in one layer.
pub(super) const MAX_OPEN_BYTES: f64 = (512 << 20) as f64;

pub(super) struct Cost {
    pub work: f64,
    pub open_bytes: f64,
}

/// The bits it takes to write `value` out in full, which adding 1 to it does.
fn extent(value: &Dyadic) -> f64 {
    value.mantissa.bits() as f64 + f64::from(value.exponent).abs()
}

fn widest<'a>(values: impl IntoIterator<Item = &'a Dyadic>) -> f64 {
    values.into_iter().map(extent).fold(0.0, f64::max)
}

/// A few products and sums of numbers of this size, with their allocations.
fn operation(bits: f64) -> f64 {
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
    let table_bits = widest(
        contents
            .prices
            .iter()
            .chain(contents.samples.iter().flatten()),
    );
    let samples = contents.samples.iter().map(Vec::len).sum::<usize>() as f64;
    let bound_bits = (contents.lower_bound.bits() + contents.t0.bits()) as f64;

    let mut cost = Cost {
        work: samples * 8.0 * operation(table_bits + widest_factor),
        open_bytes: 0.0,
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
                    Step::Branch | Step::Lower(_) | Step::Covered(_) => 0.0,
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
