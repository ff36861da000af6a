//! The jobs that a machine has been given, for the comparisons that rounded clocks leave open.

use std::cmp::Ordering;

use num_bigint::BigUint;

use crate::model::{Rational, by_halves};

/// A job turns a clock f into `factor`·f + `base_time`.
pub(super) struct Effect<'a> {
    pub factor: Rational,
    pub base_time: &'a Rational,
}

/// Equal histories end at the same time.
pub(super) struct History<'a> {
    start: &'a Rational,
    /// Pairs of an effect's index and how often it came in a row.
    runs: Vec<[u32; 2]>,
    /// The last result of [`Self::end`], and how many of the jobs came after it.
    known_end: Option<Box<Rational>>,
    later_jobs: usize,
}

impl<'a> History<'a> {
    pub fn new(start: &'a Rational) -> Self {
        Self {
            start,
            runs: Vec::new(),
            known_end: None,
            later_jobs: 0,
        }
    }

    pub fn push(&mut self, index: u32) {
        self.later_jobs += 1;
        match self.runs.last_mut() {
            Some([last, count]) if *last == index => *count += 1,
            _ => self.runs.push([index, 1]),
        }
    }

    /// When the jobs end. It goes on from its last result, as whole base times tie at every turn.
    pub fn end(&mut self, effects: &[Effect]) -> &Rational {
        let end = (self.known_end).get_or_insert_with(|| Box::new(self.start.clone()));
        let each = |&[index, count]: &[u32; 2]| (0..count).map(move |_| &effects[index as usize]);
        let latest_first = self.runs.iter().rev().flat_map(each);
        let later: Vec<_> = (latest_first.take(std::mem::take(&mut self.later_jobs))).collect();
        if !later.is_empty() {
            let (slope, offset) = composed(&later);
            **end = slope * &**end + offset;
        }
        end
    }

    /// Compares the ends where there are no base times, so that shared factors cancel.
    pub fn compare_products(&mut self, other: &mut Self, effects: &[Effect]) -> Ordering {
        self.gather();
        other.gather();
        let (own, others) = (self.surplus(other, effects), other.surplus(self, effects));
        (own.0 * others.1).cmp(&(others.0 * own.1))
    }

    /// Leaves one run for each factor, by rising index.
    fn gather(&mut self) {
        self.runs.sort();
        self.runs.dedup_by(|[index, count], [earlier, sum]| {
            *sum += if index == earlier { *count } else { 0 };
            index == earlier
        });
    }

    /// The numerator and denominator of the start and the factors that `other` lacks.
    fn surplus(&self, other: &Self, effects: &[Effect]) -> (BigUint, BigUint) {
        let (mut numers, mut denoms) = (Vec::new(), Vec::new());
        let mut include = |number: &Rational, power| {
            numers.push(number.numer().magnitude().pow(power));
            denoms.push(number.denom().magnitude().pow(power));
        };
        include(self.start, 1);
        let mut others = other.runs.iter().peekable();
        for &[index, power] in &self.runs {
            while others.next_if(|[earlier, _]| *earlier < index).is_some() {}
            let shared = others.next_if(|[same, _]| *same == index);
            let extra = power.saturating_sub(shared.map_or(0, |[_, power]| *power));
            if extra > 0 {
                include(&effects[index as usize].factor, extra);
            }
        }
        (product(&numers), product(&denoms))
    }
}

impl PartialEq for History<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.runs == other.runs
            && (std::ptr::eq(self.start, other.start) || self.start == other.start)
    }
}

/// Multiplies halves, because factor by factor would be quadratic.
fn product(factors: &[BigUint]) -> BigUint {
    if factors.len() <= 8 {
        return factors.iter().product();
    }
    let (first, second) = factors.split_at(factors.len() / 2);
    product(first) * product(second)
}

/// The slope and offset of one or more effects together, listed from the latest.
fn composed(effects: &[&Effect]) -> (Rational, Rational) {
    let single = |effect: &&Effect| (effect.factor.clone(), effect.base_time.clone());
    by_halves(effects, &single, &|later, earlier| {
        (&later.0 * earlier.0, later.0 * earlier.1 + later.1)
    })
}
