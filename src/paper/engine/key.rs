//! Keys: positive numbers rounded down to fit 64 bits, with an exponent as wide as the run needs.
//!
//! A key is an exponent followed by p fraction bits, so keys compare as integers. Every operation
//! here rounds down once, by a factor under 1 + 2⁻ᵖ, and going up two keys gains at least that
//! factor. So a result that is r roundings deep lies between its key and the key 2r higher.

use dashu_int::ops::BitTest;

use crate::model::Factor;

pub(super) type Key = u64;

/// h_0. It stands for 1, which is lost in rounding when added to any clock.
pub(super) const ZERO: Key = 0;

/// t0 scales every value and changes no comparison, so clocks start at 2 to this power instead.
const START_EXPONENT: u64 = 64;

/// Room above the largest clock for h, which is at most n·m times it, and for a part's limit.
const HEADROOM_BITS: u64 = 64;

#[derive(Debug, Clone, Copy)]
pub(super) struct Format {
    fraction_bits: u32,
}

impl Format {
    /// The finest format, up to `most_bits`, that holds every value of a run on `factors`.
    pub fn new(factors: &[Factor], most_bits: u32) -> Self {
        let growth: u64 = factors.iter().map(Factor::bits).sum();
        let largest_exponent = START_EXPONENT + growth + HEADROOM_BITS;
        Self {
            fraction_bits: most_bits.min(largest_exponent.leading_zeros() - 1),
        }
    }

    /// Every clock before the first job.
    pub fn start(self) -> Key {
        START_EXPONENT << self.fraction_bits
    }

    pub fn key_of(self, factor: &Factor) -> Key {
        let exponent = factor.numer.bit_len() - factor.denom.bit_len();
        let doubled = &factor.numer << (self.fraction_bits as usize + 1);
        let mantissa = u64::try_from(doubled / (&factor.denom << exponent));
        self.pack(exponent as u64, mantissa.expect("it is below 4")) - self.unit()
    }

    #[inline]
    pub fn mul(self, left: Key, right: Key) -> Key {
        let bits = self.fraction_bits;
        let aligned = |key: Key| u128::from(key << (63 - bits) | 1 << 63);
        let product = ((aligned(left) * aligned(right)) >> 64) as u64;
        self.pack((left >> bits) + (right >> bits), product >> (62 - bits))
    }

    #[inline]
    pub fn add(self, left: Key, right: Key) -> Key {
        let (small, large) = (left.min(right), left.max(right));
        let exponent = large >> self.fraction_bits;
        let gap = (exponent - (small >> self.fraction_bits)).min(63);
        let mantissa = |key: Key| key & (self.unit() - 1) | self.unit();
        self.pack(exponent, mantissa(large) + (mantissa(small) >> gap))
    }

    /// A mantissa of 1.
    #[inline]
    fn unit(self) -> u64 {
        1 << self.fraction_bits
    }

    /// The key of `mantissa`·2^`exponent`, for a mantissa from 1 to under 4.
    #[inline]
    fn pack(self, exponent: u64, mantissa: u64) -> Key {
        let carry = mantissa >> (self.fraction_bits + 1);
        ((exponent + carry) << self.fraction_bits) + (mantissa >> carry) - self.unit()
    }
}

/// If a key of layer j is more than this below another, so is its exact value.
///
/// A clock is 2j roundings deep (each factor, each product), h at most m more (its sums), and a
/// part's limit 2 more.
pub(super) fn tolerance(layer: usize, machines: usize) -> u64 {
    2 * (2 * layer + machines + 2) as u64
}

#[cfg(test)]
impl Format {
    /// The number that `key` stands for, in a run with t0 = 1.
    pub fn value(self, key: Key) -> crate::model::Rational {
        let power = |exponent: u64| crate::model::Rational::from(2).pow(exponent as u32);
        let mantissa = crate::model::Rational::new(key % self.unit() + self.unit(), self.unit());
        mantissa * power(key >> self.fraction_bits) / power(START_EXPONENT)
    }
}
