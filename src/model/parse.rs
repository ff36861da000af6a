//! The one parser for numbers: integers, decimals, exponents and fractions.

use std::str::FromStr;

use num_bigint::BigInt;

use super::Rational;

const MAX_EXPONENT: u32 = 100_000;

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
    #[error("the exponent is past the limit of ±{MAX_EXPONENT}")]
    ExponentTooLarge,
}

impl FromStr for Rational {
    type Err = NumberError;

    fn from_str(text: &str) -> Result<Self, NumberError> {
        let Some((numer, denom)) = text.split_once('/') else {
            return decimal(text);
        };
        let (numer, denom) = (decimal(numer)?, decimal(denom)?);
        if denom.is_zero() {
            return Err(NumberError::ZeroDenominator);
        }
        Ok(numer / denom)
    }
}

fn decimal(text: &str) -> Result<Rational, NumberError> {
    let (negative, text) = split_sign(text.trim());
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let (exponent_negative, exponent) = split_sign(exponent);
    let digits = [whole, fraction].concat();
    if !is_digits(&digits) || !is_digits(exponent) {
        return Err(NumberError::Malformed);
    }
    let exponent = exponent
        .parse()
        .ok()
        .filter(|&exponent| exponent <= MAX_EXPONENT);
    let exponent = exponent.ok_or(NumberError::ExponentTooLarge)?;
    let (up, down) = if exponent_negative {
        (0, exponent)
    } else {
        (exponent, 0)
    };
    let digits: BigInt = digits.parse().map_err(|_| NumberError::Malformed)?;
    let digits = if negative { -digits } else { digits };
    let ten = BigInt::from(10);
    Ok(Rational::new(
        digits * ten.pow(up),
        ten.pow(down + fraction.len() as u32),
    ))
}

fn split_sign(text: &str) -> (bool, &str) {
    (
        text.starts_with('-'),
        text.strip_prefix(['-', '+']).unwrap_or(text),
    )
}

/// `BigInt` alone would also take `1_0`.
fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}
