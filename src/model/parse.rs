//! The one parser for numbers: integers, decimals, exponents, fractions and percentages.

use std::str::FromStr;

use dashu_int::UBig;

use super::integer::to_bigint;
use super::{MAX_DIGITS, MAX_TOTAL_DIGITS, Rational};

/// Room for any total of an instance within the limits, also times a t0 or over 1+ε.
const MAX_PARSED_DIGITS: usize = 2 * MAX_TOTAL_DIGITS;

/// Why a text is not a number.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NumberError {
    /// The text has none of the accepted forms.
    #[error("not a number (write it like 3, 0.25, 1e-3 or 5/7)")]
    Malformed,
    /// A fraction divides by zero.
    #[error("the denominator is zero")]
    ZeroDenominator,
    /// The exponent is past the limit.
    #[error("the exponent is past the limit of ±{MAX_DIGITS}")]
    ExponentTooLarge,
    /// Written out in full, the number has more digits than this limit.
    #[error("the number is past the limit of {0} digits")]
    TooManyDigits(usize),
}

impl FromStr for Rational {
    type Err = NumberError;

    fn from_str(text: &str) -> Result<Self, NumberError> {
        Ok(Literal::scan(text, MAX_PARSED_DIGITS)?.value())
    }
}

impl Rational {
    /// Like `from_str`, with the tighter limit of a number that a user gives.
    pub(crate) fn parse_input(text: &str) -> Result<Self, NumberError> {
        Ok(Literal::scan(text, MAX_DIGITS)?.value())
    }
}

/// A well-formed number whose value is not yet computed, so that its size can be refused cheaply.
pub(crate) struct Literal<'a> {
    numer: Decimal<'a>,
    denom: Decimal<'a>,
    /// The power of ten that multiplies the quotient of the two strings of digits.
    shift: isize,
}

impl<'a> Literal<'a> {
    pub(crate) fn scan(text: &'a str, max_digits: usize) -> Result<Self, NumberError> {
        let text = text.trim();
        let (text, percent) = text.strip_suffix('%').map_or((text, 0), |text| (text, 2));
        let (numer, denom) = match text.split_once('/') {
            Some((numer, denom)) => (Decimal::scan(numer)?, Decimal::scan(denom)?),
            None => (Decimal::scan(text)?, Decimal::ONE),
        };
        if denom.is_zero() {
            return Err(NumberError::ZeroDenominator);
        }
        let shift = numer.exponent - denom.exponent - percent;
        let literal = Self {
            numer,
            denom,
            shift,
        };
        if literal.digits() > max_digits {
            return Err(NumberError::TooManyDigits(max_digits));
        }
        Ok(literal)
    }

    pub(crate) fn is_negative(&self) -> bool {
        self.numer.negative != self.denom.negative && !self.numer.is_zero()
    }

    /// The digits of the numerator or the denominator, whichever is longer, before any reduction.
    /// The leading 1 of a power of ten is not counted, so 0.25 and 1e2 have two.
    pub(crate) fn digits(&self) -> usize {
        let (up, down) = self.shifts();
        (self.numer.digits() + up).max(self.denom.digits() + down)
    }

    pub(crate) fn value(&self) -> Rational {
        let (up, down) = self.shifts();
        let numer = to_bigint(&self.numer.integer(up));
        let numer = if self.is_negative() { -numer } else { numer };
        Rational::new(numer, to_bigint(&self.denom.integer(down)))
    }

    /// The zeros to append to the numerator and to the denominator.
    fn shifts(&self) -> (usize, usize) {
        (
            self.shift.max(0).unsigned_abs(),
            self.shift.min(0).unsigned_abs(),
        )
    }
}

/// The digits of `whole` and `fraction` in a row, without leading zeros, times 10^`exponent`.
struct Decimal<'a> {
    negative: bool,
    whole: &'a str,
    fraction: &'a str,
    exponent: isize,
}

impl<'a> Decimal<'a> {
    const ONE: Self = Self {
        negative: false,
        whole: "1",
        fraction: "",
        exponent: 0,
    };

    fn scan(text: &'a str) -> Result<Self, NumberError> {
        let (negative, text) = split_sign(text.trim());
        let (whole, rest) = split_digits(text);
        let (fraction, rest) = rest.strip_prefix('.').map_or(("", rest), split_digits);
        if whole.is_empty() && fraction.is_empty() {
            return Err(NumberError::Malformed);
        }
        let exponent = scan_exponent(rest)? - fraction.len() as isize;
        let whole = whole.trim_start_matches('0');
        Ok(Self {
            negative,
            whole,
            fraction: match whole {
                "" => fraction.trim_start_matches('0'),
                _ => fraction,
            },
            exponent,
        })
    }

    fn is_zero(&self) -> bool {
        self.whole.is_empty() && self.fraction.is_empty()
    }

    fn digits(&self) -> usize {
        let mut digits = self.whole.bytes().chain(self.fraction.bytes());
        let power_of_ten = digits.next() == Some(b'1') && digits.all(|digit| digit == b'0');
        self.whole.len() + self.fraction.len() - usize::from(power_of_ten)
    }

    fn integer(&self, zeros: usize) -> UBig {
        let digits = ["0", self.whole, self.fraction].concat();
        let digits: UBig = digits.parse().expect("only digits were kept");
        digits * UBig::from(10u8).pow(zeros)
    }
}

/// Reads nothing, or an ending such as `e-3`.
fn scan_exponent(text: &str) -> Result<isize, NumberError> {
    if text.is_empty() {
        return Ok(0);
    }
    let text = text.strip_prefix(['e', 'E']);
    let (negative, text) = split_sign(text.ok_or(NumberError::Malformed)?);
    let (digits, rest) = split_digits(text);
    if digits.is_empty() || !rest.is_empty() {
        return Err(NumberError::Malformed);
    }
    let size = digits
        .parse::<usize>()
        .ok()
        .filter(|&size| size <= MAX_DIGITS);
    let size = size.ok_or(NumberError::ExponentTooLarge)? as isize;
    Ok(if negative { -size } else { size })
}

fn split_sign(text: &str) -> (bool, &str) {
    (
        text.starts_with('-'),
        text.strip_prefix(['-', '+']).unwrap_or(text),
    )
}

fn split_digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}
