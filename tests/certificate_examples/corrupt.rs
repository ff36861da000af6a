//! Seeded changes to one part of a certificate.

use std::collections::BTreeMap;

use num_bigint::BigUint;
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};
use serde_json::{Value, json};

use super::items;

const SEED: u64 = 2008;
/// The keys that hold fractions, and not dyadics.
const FRACTIONS: &str = "t0 rates total lower_bound epsilon value base_times weights time weight \
                         proved time_shift weight_shift";

/// Lists the JSON pointer of every part of `value` under the nearest key above it.
fn list_parts(value: &Value, key: &str, pointer: &str, parts: &mut BTreeMap<String, Vec<String>>) {
    parts
        .entry(key.to_owned())
        .or_default()
        .push(pointer.to_owned());
    for (index, item) in items(value).enumerate() {
        list_parts(item, key, &format!("{pointer}/{index}"), parts);
    }
    for (key, member) in value.as_object().into_iter().flatten() {
        list_parts(member, key, &format!("{pointer}/{key}"), parts);
    }
}

fn below(limit: usize, random: &mut ChaCha8Rng) -> usize {
    random.next_u32() as usize % limit
}

/// A fraction or dyadic times 1 ± 2^-k or 2^-k, for k up to well past the solver's precision.
fn nudge(text: &str, is_fraction: bool, random: &mut ChaCha8Rng) -> String {
    let shift = [0, 1, 3, 6, 10, 20, 40, 62, 90][below(9, random)];
    let unit: BigUint = BigUint::from(1u32) << shift;
    let factor: BigUint = match below(3, random) {
        0 => &unit + 1u32,
        1 => &unit - 1u32,
        _ => 1u32.into(),
    };
    let whole = (text, if is_fraction { "1" } else { "0" });
    let (digits, rest) = text.split_once(['/', 'p']).unwrap_or(whole);
    let scaled = (digits.parse::<BigUint>().unwrap() * factor).max(1u32.into());
    if is_fraction {
        format!("{scaled}/{}", rest.parse::<BigUint>().unwrap() * unit)
    } else {
        format!("{scaled}p{}", rest.parse::<i32>().unwrap() - shift)
    }
}

/// Changes `part` and keeps it readable, so that the verdict rests on the rules.
fn corrupt(part: &mut Value, field: &str, is_variant: bool, random: &mut ChaCha8Rng) {
    match part {
        Value::Array(items) if items.is_empty() => {}
        Value::Array(items) => {
            let (one, other) = (below(items.len(), random), below(items.len(), random));
            match below(3, random) {
                0 => drop(items.remove(one)),
                1 => items.insert(one, items[other].clone()),
                _ => items.swap(one, other),
            }
        }
        _ if field == "layers" && is_variant => {
            let steps = json!(["sum", "price", "branch", "fit", {"covered": 0}]);
            *part = steps[below(5, random)].clone();
        }
        _ if field == "layers" => {
            let steps = json!(["sum", "price", "branch", {"level": []}, {"covered": 0}]);
            *part = steps[below(5, random)].clone();
        }
        _ if field == "tree" => *part = json!(["end", {"use": 1}])[below(2, random)].clone(),
        Value::Object(members) => {
            if let Some(Value::Array(shares)) = members.get_mut("shares") {
                shares.push(json!("1"));
            }
        }
        Value::Null => {}
        Value::Bool(backward) => *backward = !*backward,
        Value::String(text) => {
            let is_fraction = FRACTIONS.split(' ').any(|key| key == field);
            *text = nudge(text, is_fraction, random);
        }
        _ => {
            let whole = part.as_u64().unwrap();
            *part = json!(if whole > 1 && below(2, random) == 0 {
                whole - 1
            } else {
                whole + 1
            });
        }
    }
}

/// Up to `each` seeded corruptions of each of the `fields`, which are keys between spaces.
pub fn corrupted(
    originals: &[Value],
    fields: &'static str,
    each: usize,
) -> Vec<(&'static str, Value)> {
    let parts_of = |certificate| {
        let mut parts = BTreeMap::new();
        list_parts(certificate, "", "", &mut parts);
        (certificate, parts)
    };
    let real: Vec<_> = originals.iter().map(parts_of).collect();
    let mut random = ChaCha8Rng::seed_from_u64(SEED);
    let mut corrupted = Vec::new();
    for field in fields.split_whitespace() {
        let holders = real.iter().filter(|(_, parts)| parts.contains_key(field));
        let attempts = holders.cycle().take(20 * each);
        let changed = attempts.filter_map(|&(original, ref parts)| {
            let mut copy = original.clone();
            let pointer = &parts[field][below(parts[field].len(), &mut random)];
            let is_variant = original.get("objective").is_some();
            corrupt(
                copy.pointer_mut(pointer).unwrap(),
                field,
                is_variant,
                &mut random,
            );
            (copy != *original).then_some((field, copy))
        });
        corrupted.extend(changed.take(each));
    }
    corrupted
}
