//! Partition for any column, with exact values wherever keys leave a doubt.

use dashu_int::UBig;

use super::Column;
use crate::paper::engine::key::Key;
use crate::paper::engine::meter::{Done, Meter};

/// A key and its entry in the column.
type Member = (Key, u32);

/// The part that is being filled.
struct OpenPart<'a> {
    limit: Key,
    /// Its first value is the least of these.
    firsts: &'a [Member],
    /// That value times the numerator of 1+δ, once it has been needed.
    exact_limit: Option<UBig>,
}

/// Writes each entry's part and returns the number of parts.
pub(super) fn partition(column: &Column<'_>, parts: &mut [u32]) -> Done<usize> {
    let meter = column.context.meter;
    let mut members = meter.filled(parts.len(), (0, 0))?;
    meter.fill_rows(&mut members, 1, |first, run| {
        for (entry, member) in (first..).zip(run) {
            *member = (column.keys[entry], entry as u32);
        }
    })?;
    sort(&mut members, meter)?;

    let mut cutter = Cutter {
        column,
        parts,
        count: 0,
        open: None,
    };
    let mut pacer = meter.pacer();
    // Keys order the clusters exactly; only within one can they mislead.
    for cluster in members.chunk_by(|low, high| !column.is_surely_below(low.0, high.0)) {
        pacer.tick(cluster.len())?;
        if !cutter.place_by_keys(cluster) {
            cutter.place_exactly(cluster)?;
        }
    }
    Ok(cutter.count as usize)
}

/// Halves at the median down to short runs, since a library sort cannot be interrupted.
fn sort(members: &mut [Member], meter: &Meter<'_>) -> Done {
    meter.check()?;
    if members.len() <= 64 * meter.grain {
        members.sort_unstable_by_key(|member| member.0);
        return Ok(());
    }
    let (low, _, high) = members.select_nth_unstable_by_key(members.len() / 2, |member| member.0);
    let (low, high) = rayon::join(|| sort(low, meter), || sort(high, meter));
    low.and(high)
}

struct Cutter<'a> {
    column: &'a Column<'a>,
    parts: &'a mut [u32],
    count: u32,
    open: Option<OpenPart<'a>>,
}

impl<'a> Cutter<'a> {
    /// Places a cluster that surely all joins the open part, or surely all starts the next.
    fn place_by_keys(&mut self, cluster: &'a [Member]) -> bool {
        let (least, most) = (cluster[0].0, cluster[cluster.len() - 1].0);
        let below = |low, high| self.column.is_surely_below(low, high);
        let limit = self.open.as_ref().map(|open| open.limit);
        if !limit.is_some_and(|limit| below(most, limit)) {
            let holds_together = cluster.len() == 1 || below(most, self.column.limit(least));
            if !(holds_together && limit.is_none_or(|limit| below(limit, least))) {
                return false;
            }
            self.start_part(cluster, None);
        }
        for &(_, entry) in cluster {
            self.parts[entry as usize] = self.count - 1;
        }
        true
    }

    fn place_exactly(&mut self, cluster: &'a [Member]) -> Done {
        let (column, context) = (self.column, self.column.context);
        let value_bytes = context.replay.value_bytes(context.history.current());
        let _values = context.meter.claim(value_bytes * cluster.len() as u64)?;
        let mut values = Vec::with_capacity(cluster.len());
        for member in cluster {
            values.push((column.exact(member.1)?, member));
        }
        values.sort_unstable_by(|left, right| left.0.cmp(&right.0));

        for equals in values.chunk_by(|left, right| left.0 == right.0) {
            context.meter.check()?;
            let (value, member) = &equals[0];
            if !self.fits(member.0, value)? {
                self.start_part(std::slice::from_ref(member), Some(value));
            }
            for (_, (_, entry)) in equals {
                self.parts[*entry as usize] = self.count - 1;
            }
        }
        Ok(())
    }

    fn start_part(&mut self, firsts: &'a [Member], exact_first: Option<&UBig>) {
        self.count += 1;
        self.open = Some(OpenPart {
            limit: self.column.limit(firsts[0].0),
            firsts,
            exact_limit: exact_first.map(|first| first * &self.column.context.growth.numer),
        });
    }

    /// Whether `value` is at most 1+δ times the first value of the open part.
    fn fits(&mut self, key: Key, value: &UBig) -> Done<bool> {
        let (column, growth) = (self.column, &self.column.context.growth);
        let near = |open: &&mut OpenPart<'_>| !column.is_surely_below(open.limit, key);
        let Some(open) = self.open.as_mut().filter(near) else {
            return Ok(false);
        };
        let limit = match &mut open.exact_limit {
            Some(limit) => limit,
            unknown => {
                let mut first = column.exact(open.firsts[0].1)?;
                for member in &open.firsts[1..] {
                    first = first.min(column.exact(member.1)?);
                }
                unknown.insert(first * &growth.numer)
            }
        };
        Ok(value * &growth.denom <= *limit)
    }
}
