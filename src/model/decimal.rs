//! Rounded decimal forms of exact numbers, for people to read.

use num_bigint::BigInt;
use num_traits::Signed;

use super::Rational;

impl Rational {
    /// This number rounded to `digits` significant digits, at any magnitude.
    ///
    /// ```
    /// use ptct::Rational;
    /// assert_eq!(Rational::new(2, 3).to_decimal(4), "0.6667");
    /// assert_eq!(Rational::from(10).pow(400).to_decimal(4), "1e400");
    /// ```
    pub fn to_decimal(&self, digits: usize) -> String {
        if self.is_zero() {
            return "0".to_owned();
        }
        let digits = digits.max(1);
        // Start just below the true exponent, since the logarithm is only an estimate.
        let mut exponent = (self.log2() * std::f64::consts::LOG10_2 - 1e-3).floor() as i64;
        let mut figures = self
            .rounded_magnitude(digits as i64 - 1 - exponent)
            .to_string();
        while figures.len() > digits {
            exponent += 1;
            figures = self
                .rounded_magnitude(digits as i64 - 1 - exponent)
                .to_string();
        }
        let sign = if self.is_negative() { "-" } else { "" };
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

    /// The integer nearest to |self|·10^shift.
    fn rounded_magnitude(&self, shift: i64) -> BigInt {
        let power = |exponent: i64| BigInt::from(10).pow(exponent.max(0) as u32);
        let (numer, denom) = (
            self.numer().abs() * power(shift),
            self.denom() * power(-shift),
        );
        (numer * 2 + &denom) / (denom * 2)
    }
}
