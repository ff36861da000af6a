//! Partition without sorting, for a column in which no key is close to a part's limit.
//!
//! All that Partition asks is the least value above each limit. Buckets much narrower than a part
//! answer that from their extremes, or else from a short chain of members. Ties do not matter.

use super::Column;
use crate::paper::engine::key::Key;
use crate::paper::engine::meter::{Buffer, Done, POLL_STEPS};

const BUCKETS_PER_PART: u64 = 16;

/// Past this many chain links a key, many parts share buckets and sorting is faster.
const MOST_LINKS_PER_KEY: usize = 16;

const END: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Bucket {
    least: Key,
    most: Key,
    /// The head of the chain of members.
    last: u32,
}

/// Cuts the range of the keys into equal buckets.
#[derive(Clone, Copy)]
struct Grid {
    least: Key,
    shift: u32,
}

impl Grid {
    #[inline]
    fn bucket(self, key: Key) -> usize {
        ((key - self.least) >> self.shift) as usize
    }
}

/// Writes each entry's part and returns the number of parts, or `None` if keys cannot tell.
pub(super) fn partition(column: &Column<'_>, parts: &mut [u32]) -> Done<Option<usize>> {
    let (meter, keys) = (column.context.meter, column.keys);
    let (mut least, mut most) = (Key::MAX, Key::MIN);
    for run in keys.chunks(POLL_STEPS) {
        meter.check()?;
        for &key in run {
            (least, most) = (least.min(key), most.max(key));
        }
    }
    let part_width = column.limit(least) - least;
    if part_width <= column.context.tolerance {
        return Ok(None);
    }
    let width = (part_width / BUCKETS_PER_PART).max((most - least) / keys.len() as u64 * 2);
    let shift = width.next_power_of_two().ilog2();
    let grid = Grid { least, shift };

    // Until the parts are known, their space holds the links of the chains.
    let buckets = fill_buckets(column, grid, grid.bucket(most) + 1, parts)?;
    let Some(firsts) = first_keys(column, grid, &buckets, parts)? else {
        return Ok(None);
    };
    assign_parts(column, grid, &buckets, &firsts, parts)?;
    Ok(Some(firsts.len() - 1))
}

fn fill_buckets<'a>(
    column: &Column<'a>,
    grid: Grid,
    count: usize,
    links: &mut [u32],
) -> Done<Buffer<'a, Bucket>> {
    let meter = column.context.meter;
    let empty = Bucket {
        least: Key::MAX,
        most: Key::MIN,
        last: END,
    };
    let mut buckets = meter.filled(count, empty)?;
    let runs = (column.keys.chunks(POLL_STEPS)).zip(links.chunks_mut(POLL_STEPS));
    for (first, (keys, links)) in (0..).step_by(POLL_STEPS).zip(runs) {
        meter.check()?;
        for (entry, (&key, link)) in (first..).zip(keys.iter().zip(links)) {
            let bucket = &mut buckets[grid.bucket(key)];
            *link = std::mem::replace(&mut bucket.last, entry as u32);
            (bucket.least, bucket.most) = (bucket.least.min(key), bucket.most.max(key));
        }
    }
    Ok(buckets)
}

/// The least key of each part, and then [`Key::MAX`].
fn first_keys<'a>(
    column: &Column<'a>,
    grid: Grid,
    buckets: &[Bucket],
    links: &[u32],
) -> Done<Option<Buffer<'a, Key>>> {
    let meter = column.context.meter;
    let (mut firsts, mut pacer) = (meter.buffer(), meter.pacer());
    let mut links_followed = 0;
    let mut least_from = |from: Key| {
        let mut later = buckets.iter().skip(grid.bucket(from));
        let Some(bucket) = later.find(|bucket| bucket.most >= from) else {
            return Ok((Key::MAX, links_followed));
        };
        if bucket.least >= from {
            return pacer.tick(1).map(|()| (bucket.least, links_followed));
        }
        let (mut least, mut entry) = (Key::MAX, bucket.last);
        while entry != END {
            pacer.tick(1)?;
            let key = column.keys[entry as usize];
            least = least.min(if key >= from { key } else { Key::MAX });
            entry = links[entry as usize];
            links_followed += 1;
        }
        Ok((least, links_followed))
    };

    let mut first = grid.least;
    while first != Key::MAX {
        firsts.push(first)?;
        let limit = column.limit(first);
        if !column.is_surely_below(first, limit) {
            return Ok(None);
        }
        // Keys before this one are surely within the limit.
        let (next, cost) = least_from(limit - column.context.tolerance)?;
        if !column.is_surely_below(limit, next) || cost > MOST_LINKS_PER_KEY * links.len() {
            return Ok(None);
        }
        first = next;
    }
    firsts.push(Key::MAX)?;
    Ok(Some(firsts))
}

fn assign_parts(
    column: &Column<'_>,
    grid: Grid,
    buckets: &[Bucket],
    firsts: &[Key],
    parts: &mut [u32],
) -> Done {
    let meter = column.context.meter;
    let mut lowest_part = meter.filled(buckets.len(), 0)?;
    for &first in &firsts[1..firsts.len() - 1] {
        if let Some(count) = lowest_part.get_mut(grid.bucket(first) + 1) {
            *count += 1;
        }
    }
    for bucket in 1..lowest_part.len() {
        lowest_part[bucket] += lowest_part[bucket - 1];
    }
    let (lowest_part, next_firsts): (&[u32], _) = (&lowest_part, &firsts[1..]);
    meter.fill_rows(parts, 1, |first, run| {
        for (entry, &key) in run.iter_mut().zip(&column.keys[first..]) {
            let mut part = lowest_part[grid.bucket(key)] as usize;
            // The first step is taken at random, so it must not be a branch; a second is rare.
            part += usize::from(key >= next_firsts[part]);
            while key >= next_firsts[part] {
                part += 1;
            }
            *entry = part as u32;
        }
    })
}
