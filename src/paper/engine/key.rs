//! Keys: positive numbers rounded down to fit 64 bits, with an exponent as wide as the run needs.
//!
//! A key is an exponent followed by p fraction bits, so keys compare as integers. Every operation
//! here rounds down once, by a factor under 1 + 2⁻ᵖ, and going up two keys gains at least that
//! factor. So a result that is r roundings deep lies between its key and the key 2r higher.

use dashu_int::{UBig, ops::BitTest};

use crate::model::{Factor, Scaled};

pub(super) type Key = u64;

/// A time or value of 0. It stands for 1, which is lost in rounding when added to any other.
pub(super) const ZERO: Key = 0;

/// Scaling all times changes no comparison, so a time of 1 is held as 2 to this power.
const START_EXPONENT: u64 = 64;

/// Room above the largest value for a part's limit and the tolerance.
const HEADROOM_BITS: u64 = 64;

#[derive(Debug, Clone, Copy)]
pub(super) struct Format {
    fraction_bits: u32,
}

impl Format {
    /// The finest format, up to `most_bits`, that holds every value of a run on `problem`.
    pub fn new(problem: &Scaled, most_bits: u32) -> Self {
        let largest_exponent = START_EXPONENT + problem.value_bits() + HEADROOM_BITS;
        Self {
            fraction_bits: most_bits.min(largest_exponent.leading_zeros() - 1),
        }
    }

    /// Whether a run on `problem` never rounds, as with small whole numbers.
    pub fn is_exact_for(self, problem: &Scaled) -> bool {
        problem.stays_whole_within(self.fraction_bits + 1)
    }

    pub fn key_of_time(self, time: &UBig) -> Key {
        let key = self.key_of_whole(time);
        key.map_or(ZERO, |key| key + (START_EXPONENT << self.fraction_bits))
    }

    /// `None` for 0.
    pub fn key_of_whole(self, number: &UBig) -> Option<Key> {
        (!number.is_zero()).then(|| self.key_of(&Factor::whole(number)))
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

    /// [`Self::mul`] for a time that may be 0.
    #[inline]
    pub fn scale(self, time: Key, factor: Key) -> Key {
        match time {
            ZERO => ZERO,
            _ => self.mul(time, factor),
        }
    }

    /// [`Self::add`] for times that may both be 0.
    #[inline]
    pub fn sum(self, left: Key, right: Key) -> Key {
        match right {
            ZERO => left,
            _ => self.add(left, right),
        }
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
/// A clock is 3j+1 roundings deep (its start, and each job's factor, product and sum), h at most
/// m+1 more (a weight, its product and a sum; or the sums over all clocks), and a part's limit 2 more.
pub(super) fn tolerance(layer: usize, machines: usize) -> u64 {
    2 * (3 * layer + machines + 4) as u64
}

#[cfg(test)]
impl Format {
    /// The number that `key` stands for, in the units of [`Scaled`].
    pub fn value(self, key: Key) -> crate::model::Rational {
        if key == ZERO {
            return 0.into();
        }
        let power = |exponent: u64| crate::model::Rational::from(2).pow(exponent as u32);
        let mantissa = crate::model::Rational::new(key % self.unit() + self.unit(), self.unit());
        mantissa * power(key >> self.fraction_bits) / power(START_EXPONENT)
    }
}
