//! Seeded random integers that are the same on every platform and in every release.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

/// ChaCha8 with our own seeding and ranges, which libraries are free to change between versions.
pub(crate) struct Dice(ChaCha8Rng);

impl Dice {
    pub(crate) fn new(seed: u64) -> Self {
        Self::stream(seed, 0)
    }

    /// One of the independent streams of `seed`.
    pub(super) fn stream(seed: u64, stream: u8) -> Self {
        let mut key = [0; 32];
        key[8] = stream;
        key[..8].copy_from_slice(&seed.to_le_bytes());
        Self(ChaCha8Rng::from_seed(key))
    }

    /// Uniform on `low..=high`.
    pub(crate) fn roll(&mut self, low: u64, high: u64) -> u64 {
        let sides = high - low + 1;
        loop {
            let word = self.0.next_u64();
            if word < u64::MAX - u64::MAX % sides {
                return low + word % sides;
            }
        }
    }
}
