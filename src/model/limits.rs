//! The largest instance. Every way of making one ends in `Instance::new`, which checks these.

/// The most jobs in an instance.
pub const MAX_JOBS: usize = 1_000_000;

/// The most machines in an instance.
pub const MAX_MACHINES: usize = 100_000;

/// The most digits in the numerator or the denominator of a rate, of t0 or of ε.
pub const MAX_DIGITS: usize = 100_000;

/// The most digits in all rates together, which is about the length of the longest exact total.
pub const MAX_TOTAL_DIGITS: usize = 25_000_000;
