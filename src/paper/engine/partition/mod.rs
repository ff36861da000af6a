//! Partition(Y'_j, e, δ) for e = f^1, …, f^m and h.

mod by_buckets;
mod by_sorting;

use dashu_int::UBig;

use super::Context;
use super::columns::{Columns, child_with_entry};
use super::history::Child;
use super::key::Key;
use super::meter::{Done, Meter};

/// The m+1 partitions of a layer.
pub(super) struct Partitions<'a> {
    /// The 0-based part of each entry of the key columns.
    pub parts: Columns<'a, u32>,
    pub clock_counts: Vec<usize>,
    pub objective_count: usize,
}

impl<'a> Partitions<'a> {
    pub fn new(machines: usize, meter: &'a Meter<'a>) -> Done<Self> {
        Ok(Self {
            parts: Columns::initial(&vec![0; machines], 0, meter)?,
            clock_counts: Vec::new(),
            objective_count: 0,
        })
    }

    /// Partitions the current layer, in the space of the last one.
    pub fn update(&mut self, context: &Context<'_>, keys: &Columns<'_, Key>) -> Done {
        let clocks = keys.clocks.iter().zip(&mut self.parts.clocks).enumerate();
        let clocks = clocks.map(|(clock, (keys, parts))| (Some(clock), keys, parts));
        // h has the longest column, so it starts first.
        let tasks = std::iter::once((None, &keys.objective, &mut self.parts.objective));
        let steps = 3 * keys.objective.len();
        let mut counts =
            (context.meter).map(tasks.chain(clocks), steps, |(clock, keys, parts)| {
                parts.resize(keys.len(), 0)?;
                let column = Column {
                    context,
                    clock,
                    keys,
                };
                match by_buckets::partition(&column, parts)? {
                    Some(count) => Ok(count),
                    None => by_sorting::partition(&column, parts),
                }
            })?;
        self.objective_count = counts.remove(0);
        self.clock_counts = counts;
        Ok(())
    }
}

/// The values of one function e.
struct Column<'a> {
    context: &'a Context<'a>,
    /// `None` for h.
    clock: Option<usize>,
    keys: &'a [Key],
}

impl Column<'_> {
    /// The key of 1+δ times a value.
    fn limit(&self, first: Key) -> Key {
        self.context.format.mul(first, self.context.growth_key)
    }

    fn is_surely_below(&self, low: Key, high: Key) -> bool {
        low + self.context.tolerance < high
    }

    fn exact(&self, entry: u32) -> Done<UBig> {
        let Context {
            history, replay, ..
        } = self.context;
        let Some(clock) = self.clock else {
            return replay.objective(history, entry as Child);
        };
        let child = child_with_entry(clock, entry as usize, self.context.machines);
        replay.clock(history, child, clock)
    }
}
