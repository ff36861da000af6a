//! Spending the budget: memory is claimed before it is allocated, and long loops poll.

use std::ops::{Deref, DerefMut};
use std::sync::atomic::{AtomicU64, Ordering};

use rayon::prelude::*;

use crate::budget::{Budget, StopReason};

/// What a step gives unless the budget stops it.
pub(super) type Done<T = ()> = Result<T, StopReason>;

/// Steps of a few nanoseconds each between two looks at the budget.
pub(super) const POLL_STEPS: usize = 1 << 16;

/// A budget, and the memory held against it.
pub(super) struct Meter<'a> {
    budget: &'a Budget,
    held: AtomicU64,
    /// The least number of steps that is worth handing to another thread.
    pub grain: usize,
}

impl<'a> Meter<'a> {
    pub fn new(budget: &'a Budget, grain: usize) -> Self {
        Self {
            budget,
            held: AtomicU64::new(0),
            grain,
        }
    }

    pub fn check(&self) -> Done {
        self.budget.check()
    }

    pub fn claim(&self, bytes: u64) -> Done<Claim<'_>> {
        let mut claim = Claim {
            meter: self,
            bytes: 0,
        };
        claim.grow(bytes)?;
        Ok(claim)
    }

    /// An empty buffer.
    pub fn buffer<T>(&self) -> Buffer<'_, T> {
        Buffer {
            items: Vec::new(),
            claim: Claim {
                meter: self,
                bytes: 0,
            },
        }
    }

    pub fn filled<T: Copy>(&self, len: usize, value: T) -> Done<Buffer<'_, T>> {
        let mut buffer = self.buffer();
        buffer.resize(len, value)?;
        Ok(buffer)
    }

    pub fn pacer(&self) -> Pacer<'_> {
        Pacer {
            budget: self.budget,
            steps: 0,
        }
    }

    /// Cuts `table` into runs of whole rows, and gives each to `fill` with its first row's number.
    pub fn fill_rows<T: Send>(
        &self,
        table: &mut [T],
        width: usize,
        fill: impl Fn(usize, &mut [T]) + Sync,
    ) -> Done {
        let rows = self.grain.div_ceil(width);
        let work = |(at, run)| self.check().map(|()| fill(at * rows, run));
        if table.len() <= rows * width {
            return work((0, table));
        }
        let runs = table.par_chunks_mut(rows * width);
        runs.enumerate().try_for_each(work)
    }

    /// The results of `work` on `tasks`, in order; in parallel if their `steps` in all are worth it.
    pub fn map<T: Send, R: Send>(
        &self,
        tasks: impl Iterator<Item = T>,
        steps: usize,
        work: impl Fn(T) -> Done<R> + Sync,
    ) -> Done<Vec<R>> {
        let work = |task| self.check().and_then(|()| work(task));
        if steps <= self.grain {
            return tasks.map(work).collect();
        }
        let tasks: Vec<T> = tasks.collect();
        tasks.into_par_iter().map(work).collect()
    }
}

/// Memory that counts as held until this is dropped.
pub(super) struct Claim<'a> {
    meter: &'a Meter<'a>,
    bytes: u64,
}

impl Claim<'_> {
    /// Adds `bytes`, or nothing if the budget stops the run.
    pub fn grow(&mut self, bytes: u64) -> Done {
        let Meter { budget, held, .. } = self.meter;
        let allowed = budget.check_memory(held.fetch_add(bytes, Ordering::Relaxed) + bytes);
        match allowed {
            Ok(()) => self.bytes += bytes,
            Err(_) => _ = held.fetch_sub(bytes, Ordering::Relaxed),
        }
        allowed
    }

    /// Grows to at least `bytes`.
    pub fn raise_to(&mut self, bytes: u64) -> Done {
        self.grow(bytes.saturating_sub(self.bytes))
    }
}

impl Drop for Claim<'_> {
    fn drop(&mut self) {
        self.meter.held.fetch_sub(self.bytes, Ordering::Relaxed);
    }
}

/// A vector whose capacity is claimed.
pub(super) struct Buffer<'a, T> {
    items: Vec<T>,
    claim: Claim<'a>,
}

impl<T: Copy> Buffer<'_, T> {
    /// Makes room for `len` items in all.
    pub fn reserve(&mut self, len: usize) -> Done {
        let missing = len.saturating_sub(self.items.capacity());
        if missing == 0 {
            return Ok(());
        }
        self.claim.grow((missing * size_of::<T>()) as u64)?;
        let reserved = self.items.try_reserve_exact(len - self.items.len());
        reserved.map_err(|_| StopReason::MemoryLimit)
    }

    /// As [`Vec::resize`]. Touching fresh memory is slow enough to need polling.
    #[inline]
    pub fn resize(&mut self, len: usize, value: T) -> Done {
        self.reserve(len)?;
        while self.items.len() + POLL_STEPS < len {
            self.items.resize(self.items.len() + POLL_STEPS, value);
            self.claim.meter.check()?;
        }
        self.items.resize(len, value);
        Ok(())
    }

    #[inline]
    pub fn push(&mut self, item: T) -> Done {
        if self.items.len() == self.items.capacity() {
            self.reserve(self.items.len() * 3 / 2 + 16)?;
        }
        self.items.push(item);
        Ok(())
    }

    pub fn clear(&mut self) {
        self.items.clear();
    }
}

impl<T> Deref for Buffer<'_, T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.items
    }
}

impl<T> DerefMut for Buffer<'_, T> {
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.items
    }
}

/// Polls the budget for a loop whose rounds vary in length.
pub(super) struct Pacer<'a> {
    budget: &'a Budget,
    steps: usize,
}

impl Pacer<'_> {
    #[inline]
    pub fn tick(&mut self, steps: usize) -> Done {
        self.steps += steps;
        if self.steps < POLL_STEPS {
            return Ok(());
        }
        self.steps = 0;
        self.budget.check()
    }
}
