//! Rounded decimal forms of exact numbers, for people to read.

use std::f64::consts::LOG10_2;

use dashu_int::UBig;
use dashu_int::ops::{BitTest, DivRem};
use num_bigint::BigInt;
use num_traits::Zero;

use super::Rational;
use super::integer::{multiply, to_ubig};

impl Rational {
    /// This number rounded to `digits` significant digits, at any magnitude.
    ///
    /// ```
    /// use ptct::Rational;
    /// assert_eq!(Rational::new(2, 3).to_decimal(4), "0.6667");
    /// assert_eq!(Rational::from(10).pow(400).to_decimal(4), "1e400");
    /// ```
    pub fn to_decimal(&self, digits: usize) -> String {
        rounded(self.numer(), self.denom(), digits, Rounding::Nearest)
    }

    /// Like [`Rational::to_decimal`], but towards 0, so that a lower bound stays one.
    pub(crate) fn to_decimal_down(&self, digits: usize) -> String {
        rounded(self.numer(), self.denom(), digits, Rounding::Down)
    }

    /// Like [`Rational::to_decimal`], but away from 0, so that an upper bound stays one.
    pub(crate) fn to_decimal_up(&self, digits: usize) -> String {
        rounded(self.numer(), self.denom(), digits, Rounding::Up)
    }

    /// The exact number for use inside a text: a decimal if 12 digits hold it, else a fraction.
    pub(crate) fn shortest(&self) -> String {
        let rounded = self.to_decimal(12);
        match rounded.parse::<Self>() {
            Ok(parsed) if parsed == *self => rounded,
            _ => self.to_string(),
        }
    }

    /// `self / base − 1` as [`Rational::to_decimal`] gives it, without the cost of reducing it.
    pub(crate) fn excess_to_decimal(&self, base: &Self, digits: usize) -> String {
        let denom = multiply(self.denom(), base.numer());
        rounded(
            &(multiply(self.numer(), base.denom()) - &denom),
            &denom,
            digits,
            Rounding::Nearest,
        )
    }
}

enum Rounding {
    /// Halves go up.
    Nearest,
    Down,
    Up,
}

fn rounded(numer: &BigInt, denom: &BigInt, digits: usize, rounding: Rounding) -> String {
    if numer.is_zero() {
        return "0".to_owned();
    }
    let digits = digits.max(1);
    let (figures, exponent) = leading_figures(to_ubig(numer), to_ubig(denom), digits, rounding);
    let sign = if numer.sign() == denom.sign() {
        ""
    } else {
        "-"
    };
    let with_point = |whole: &str, fraction: &str| match fraction.trim_end_matches('0') {
        "" => format!("{sign}{whole}"),
        fraction => format!("{sign}{whole}.{fraction}"),
    };
    if (0..digits as i64).contains(&exponent) {
        let (whole, fraction) = figures.split_at(exponent as usize + 1);
        with_point(whole, fraction)
    } else if (-4..0).contains(&exponent) {
        with_point("0", &("0".repeat((-exponent - 1) as usize) + &figures))
    } else {
        format!("{}e{exponent}", with_point(&figures[..1], &figures[1..]))
    }
}

/// The first `digits` figures of a positive quotient, and the power of ten that the first
/// of them stands for.
fn leading_figures(numer: UBig, denom: UBig, digits: usize, rounding: Rounding) -> (String, i64) {
    // The estimate is off by less than 2, so scaling leaves at least one figure to round by.
    let estimate = ((numer.bit_len() as f64 - denom.bit_len() as f64) * LOG10_2) as i64;
    let shift = digits as i64 + 2 - estimate;
    let power = |exponent: i64| UBig::from(10u8).pow(exponent.max(0) as usize);
    let (scaled, rest) = (numer * power(shift)).div_rem(denom * power(-shift));
    let spare = (scaled.to_string().len() - digits) as i64;
    let mut figures = match rounding {
        Rounding::Nearest => (scaled + power(spare) / 2u8).to_string(),
        Rounding::Down => scaled.to_string(),
        Rounding::Up => (scaled + power(spare) - u8::from(rest.is_zero())).to_string(),
    };
    let exponent = figures.len() as i64 - 1 - shift;
    figures.truncate(digits);
    (figures, exponent)
}
