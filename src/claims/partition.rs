//! Procedure Partition: its definition, and Properties 2 and 3.

use super::case::{listed, shown};
use super::findings::{Check, Findings, Witness};
use super::logarithm::{ln_is_certainly_below, log2_from_below};
use crate::model::Rational;
use crate::paper::partition::{Partition, partition};
use crate::paper::steps::Steps;

/// Every set of integers from 0 to this is partitioned.
const LARGEST_VALUE: u32 = 8;
/// The length of the lists in which each value just opens a new part.
const CHAIN_LENGTH: usize = 40;

/// Checks one result of Partition. Each value must be 0 or at least `unit`.
pub(super) fn check(
    values: &[&Rational],
    cut: &Partition,
    (delta, unit): (&Rational, &Rational),
    witness: &dyn Fn(String) -> Witness,
    found: &mut Findings,
) {
    let Some(ranges) = ranges(values, cut) else {
        let empty = || witness("a part is empty".to_owned());
        return found.record(Check::PartitionDefinition, false, empty);
    };

    // Together these two conditions leave only one possible partition.
    let growth = Rational::one() + delta;
    let limits: Vec<Rational> = ranges.iter().map(|&(low, _)| low * &growth).collect();
    let narrow = ranges
        .iter()
        .zip(&limits)
        .all(|((_, high), limit)| *high <= limit);
    let mut successors = ranges.iter().skip(1).zip(&limits);
    let maximal = successors.all(|((low, _), limit)| *low > limit);
    found.record(Check::PartitionDefinition, narrow && maximal, || {
        let fault = if narrow {
            "ends too early"
        } else {
            "is too wide"
        };
        witness(format!("a part {fault}"))
    });

    // No two values of a part differ more, against a smaller minimum, than its two ends.
    for &(low, high) in ranges.iter().filter(|(low, high)| low != high) {
        let (spread, allowed) = (high - low, delta * low);
        let share = match allowed.is_zero() {
            true => f64::INFINITY,
            false => (&spread / &allowed).to_f64(),
        };
        found.record_bound(Check::Property2, spread <= allowed, share, || {
            let [low, high, spread, allowed] = [low, high, &spread, &allowed].map(shown);
            witness(format!(
                "{low} and {high} differ by {spread}, allowed {allowed}"
            ))
        });
    }

    let largest = values.iter().max().map(|&largest| largest / unit);
    if let Some(largest) = largest.filter(|largest| *largest >= Rational::one()) {
        let bound = log2_from_below(&largest) / delta + Rational::from(2);
        let integers = values.iter().all(|value| *value.denom() == 1.into());
        let check = match integers && *unit == Rational::one() {
            true => Check::Property3,
            false => Check::Property3Fractional,
        };
        // Two parts come free, and meet the bound when the largest value is 1.
        let share = (cut.parts as f64 - 2.0) / (bound.to_f64() - 2.0);
        let holds = bound >= cut.parts.into();
        found.record_bound(check, holds, share, || {
            witness(format!("{} parts, allowed {}", cut.parts, shown(&bound)))
        });
    }
}

/// The least and the largest value of each part, unless one is empty.
fn ranges<'a>(
    values: &[&'a Rational],
    cut: &Partition,
) -> Option<Vec<(&'a Rational, &'a Rational)>> {
    let mut ranges = vec![None; cut.parts];
    for (at, &value) in values.iter().enumerate() {
        let range = ranges.get_mut(*cut.part_of.get(at)?)?;
        let (low, high) = range.unwrap_or((value, value));
        *range = Some((low.min(value), high.max(value)));
    }
    ranges.into_iter().collect()
}

/// Partitions lists made for the purpose: the layers of A_ε have δ ≤ 1/6 and no 0 beside other values.
pub(super) fn check_value_lists(steps: &dyn Steps, found: &mut Findings) {
    let deltas = [(1, 1), (3, 4), (1, 2), (1, 10)].map(|(p, q)| Rational::new(p, q));
    for members in 1..2u32 << LARGEST_VALUE {
        let set = (0..=LARGEST_VALUE).filter(|value| members >> value & 1 == 1);
        let set: Vec<Rational> = set.map(Rational::from).collect();
        for delta in &deltas {
            check_list(&set, delta, steps, found);
        }
    }
    for delta in &deltas {
        let next_integer = |value: &Rational| {
            let limit = value + value * delta;
            Some(Rational::from(limit.numer() / limit.denom()) + Rational::one())
        };
        let chain = std::iter::successors(Some(Rational::zero()), next_integer);
        check_list(
            &chain.take(CHAIN_LENGTH).collect::<Vec<_>>(),
            delta,
            steps,
            found,
        );
    }
}

/// `integers` is ascending and not empty.
fn check_list(integers: &[Rational], delta: &Rational, steps: &dyn Steps, found: &mut Findings) {
    let about = |values: &[Rational], detail: String| -> Witness {
        let values = match values {
            [.., last] if values.len() == CHAIN_LENGTH => {
                format!("{},…,{}", listed(&values[..6]), shown(last))
            }
            _ => listed(values),
        };
        format!("values {values} at δ = {delta}: {detail}").into()
    };
    let values: Vec<&Rational> = integers.iter().collect();
    let cut = partition(&values, delta, steps);
    let witness = |detail| about(integers, detail);
    check(&values, &cut, (delta, &Rational::one()), &witness, found);

    let Some(largest) = integers.last().filter(|largest| !largest.is_zero()) else {
        return;
    };
    let needed = (Rational::from(cut.parts) - Rational::from(2)) * delta;
    let refuted = ln_is_certainly_below(largest, &needed);
    found.record(Check::Property3NaturalLog, !refuted, || {
        let parts = cut.parts;
        witness(format!("{parts} parts, but (ln {largest})/δ + 2 < {parts}"))
    });

    // With the largest value at 1 the bound is 2, whatever the base.
    let fractions: Vec<Rational> = integers.iter().map(|value| value / largest).collect();
    let parts = partition(&fractions.iter().collect::<Vec<_>>(), delta, steps).parts;
    found.record(Check::Property3BelowOne, parts <= 2, || {
        about(&fractions, format!("{parts} parts, but (log 1)/δ + 2 = 2"))
    });
}
