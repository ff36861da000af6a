//! The greatest common divisor, in less than quadratic time.
//!
//! Exact totals run to millions of digits, where Lehmer's algorithm alone would take longer than
//! all the rest of a run.

use std::mem;

use dashu_int::ops::{BitTest, DivRem, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};

/// Below this size, taking out twos and fives is not worth a look.
const DECIMAL_BITS: usize = 1 << 12;
/// Below this size, dashu's Lehmer algorithm is faster than halving.
const HALVING_BITS: usize = 1 << 19;
/// Extra leading bits, so that quotients found from leading bits are nearly always the true ones.
const GUARD_BITS: usize = 16;
/// The most bits that one run of Euclid's algorithm in machine words removes.
const WORD_DROP: usize = 54;

/// The greatest common divisor of two integers, not both zero.
pub(super) fn gcd(left: UBig, right: UBig) -> UBig {
    if left.bit_len().min(right.bit_len()) < DECIMAL_BITS {
        return left.gcd(right);
    }
    // Twos and fives are all there is to a decimal's denominator.
    let (left, left_twos, left_fives) = without_twos_and_fives(left);
    let (right, right_twos, right_fives) = without_twos_and_fives(right);
    let rest = gcd_by_halving(left, right, HALVING_BITS);
    (rest * UBig::from(5u8).pow(left_fives.min(right_fives))) << left_twos.min(right_twos)
}

/// What is left of a positive `value`, and how many twos and fives it held.
fn without_twos_and_fives(value: UBig) -> (UBig, usize, usize) {
    let twos = value.trailing_zeros().unwrap_or(0);
    let (mut odd, five) = (value >> twos, UBig::from(5u8));
    // One power to compare with costs much less than the divisions that would find it.
    let guess = (odd.bit_len() as f64 / 5f64.log2()) as usize;
    if &odd % 5u64.pow(27) == 0 && odd == five.pow(guess) {
        return (UBig::ONE, twos, guess);
    }
    let fives = odd.remove(&five).unwrap_or(0);
    (odd, twos, fives)
}

fn gcd_by_halving(left: UBig, right: UBig, small_bits: usize) -> UBig {
    let mut pair = Pair::new(left, right, None);
    pair.reduce_to(small_bits);
    pair.large.gcd(pair.small)
}

/// Two integers under Euclid's algorithm, the half-gcd way: the quotients that remove k bits are
/// found from the leading 2k bits alone, recursively, and then applied all at once.
///
/// Every change is by an integer matrix of determinant ±1, which keeps the gcd. So a wrong
/// quotient can cost time but cannot change the result.
struct Pair {
    large: UBig,
    small: UBig,
    /// The two numbers as combinations of the first two, if a caller needs that.
    steps: Option<Matrix>,
}

type Matrix = [[IBig; 2]; 2];

impl Pair {
    fn new(mut large: UBig, mut small: UBig, mut steps: Option<Matrix>) -> Self {
        if large < small {
            mem::swap(&mut large, &mut small);
            steps.iter_mut().for_each(|rows| rows.swap(0, 1));
        }
        Self {
            large,
            small,
            steps,
        }
    }

    /// Goes on until the smaller number has at most `stop` bits.
    fn reduce_to(&mut self, stop: usize) {
        let whole_drop = self.large.bit_len().saturating_sub(stop);
        while self.small.bit_len() > stop {
            let bits = self.large.bit_len();
            let most = whole_drop.div_ceil(2).max(WORD_DROP).min(bits / 3);
            let drop = (bits - stop).min(most);
            let leaped = self.small.bit_len() + drop > bits && self.leap(drop);
            if !leaped {
                self.divide();
            }
        }
    }

    /// Tries to remove about `drop` bits at once, and returns whether the pair got smaller.
    fn leap(&mut self, drop: usize) -> bool {
        let shift = self.large.bit_len().saturating_sub(2 * drop + GUARD_BITS);
        let mut rows = leading_steps(&self.large >> shift, &self.small >> shift, drop);
        let [first, second] = rows.each_mut().map(|row| {
            let value = &row[0] * &self.large + &row[1] * &self.small;
            if value < IBig::ZERO {
                *row = mem::take(row).map(|entry| -entry);
            }
            value.unsigned_abs()
        });
        if first >= self.large || second >= self.large {
            return false;
        }
        let steps = self.steps.as_ref().map(|before| {
            rows.map(|row| [0, 1].map(|at| &row[0] * &before[0][at] + &row[1] * &before[1][at]))
        });
        *self = Self::new(first, second, steps);
        true
    }

    fn divide(&mut self) {
        let (quotient, remainder) = (&self.large).div_rem(&self.small);
        self.large = mem::replace(&mut self.small, remainder);
        if let Some([first, second]) = &mut self.steps {
            for (entry, other) in first.iter_mut().zip(&*second) {
                *entry -= other * &quotient;
            }
            mem::swap(first, second);
        }
    }
}

/// The steps of Euclid's algorithm that shorten `large` and `small` by `drop` bits.
fn leading_steps(large: UBig, small: UBig, drop: usize) -> Matrix {
    let stop = large.bit_len().saturating_sub(drop);
    let mut rows: [[i128; 2]; 2] = [[1, 0], [0, 1]];
    if let (Ok(mut large), Ok(mut small)) = (i128::try_from(&large), i128::try_from(&small)) {
        while small >> stop > 0 {
            let quotient = large / small;
            (large, small) = (small, large - quotient * small);
            rows = [
                rows[1],
                [0, 1].map(|at| rows[0][at] - quotient * rows[1][at]),
            ];
        }
        return rows.map(|row| row.map(IBig::from));
    }
    let mut pair = Pair::new(large, small, Some(rows.map(|row| row.map(IBig::from))));
    pair.reduce_to(stop);
    pair.steps.expect("the steps were asked for")
}

#[cfg(test)]
mod tests {
    use rand_chacha::ChaCha8Rng;
    use rand_chacha::rand_core::{Rng, SeedableRng};

    use super::*;

    fn random(rng: &mut ChaCha8Rng, most_bytes: u32) -> UBig {
        let mut bytes = vec![0; (rng.next_u32() % most_bytes) as usize];
        rng.fill_bytes(&mut bytes);
        UBig::from_le_bytes(&bytes) + 1u8
    }

    #[test]
    fn halving_agrees_with_lehmer() {
        let rng = &mut ChaCha8Rng::seed_from_u64(1);
        for _ in 0..300 {
            // Built from its quotients, a few of them huge, which leading bits cannot see past.
            let divisor = random(rng, 200);
            let (mut large, mut small) = (divisor.clone(), UBig::ZERO);
            for _ in 0..rng.next_u32() % 3000 {
                let quotient = match rng.next_u32() % 200 {
                    0 => random(rng, 100),
                    roll => UBig::from(1 + roll % 3),
                };
                (large, small) = (&large * quotient + small, large);
            }
            assert_eq!(gcd_by_halving(small, large, 64), divisor);
            let (left, right) = (random(rng, 2000), random(rng, 2000));
            assert_eq!((&left).gcd(&right), gcd_by_halving(left, right, 64));
        }
    }

    #[test]
    fn twos_and_fives_are_put_back() {
        let rng = &mut ChaCha8Rng::seed_from_u64(2);
        let mut decimal = || {
            let rest = if rng.next_u32() % 2 == 0 {
                UBig::ONE
            } else {
                random(rng, 40)
            };
            let fives = UBig::from(5u8).pow((rng.next_u32() % 4000) as usize);
            (rest * fives) << (rng.next_u32() % 8000) as usize
        };
        for _ in 0..500 {
            let (left, right) = (decimal(), decimal());
            assert_eq!((&left).gcd(&right), gcd(left, right));
        }
    }
}
