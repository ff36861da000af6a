//! Numbers from Python and back, exactly. Long ones never pass through decimal text, which Python
//! converts slowly and refuses past 4,300 digits.

use std::fmt::Display;

use num_bigint::BigInt;
use num_traits::Zero;
use pyo3::exceptions::PyTypeError;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyBool, PyFloat, PyInt, PyString, PyType};

use super::{bad_value, type_name};
use crate::input::excerpt;
use crate::model::{MAX_DIGITS, NumberError, Rational};

/// The most bits in a number of [`MAX_DIGITS`] digits.
const MAX_BITS: u64 = (MAX_DIGITS as f64 * std::f64::consts::LOG2_10) as u64 + 1;
/// Below this, reducing a fraction again costs less than telling Python that it is reduced.
const SHORT_BITS: u64 = 1000;
const BRIEF_BITS: u64 = 133;
const BRIEF_DIGITS: usize = 12;

static FRACTION: PyOnceLock<Py<PyType>> = PyOnceLock::new();

/// The exact value of a number that a user gives. Errors call it `place`.
pub(super) fn rational(value: &Bound<'_, PyAny>, place: impl Display) -> PyResult<Rational> {
    static DECIMAL: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    static RATIONAL: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    static REAL: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    let py = value.py();
    let parse = |text: &str| {
        let number = Rational::parse_input(text);
        number.map_err(|cause| bad_value(format!("{place} is {}: {cause}", excerpt(text))))
    };
    if value.is_exact_instance_of::<PyInt>()
        && let Ok(small) = value.extract::<i64>()
    {
        return Ok(small.into());
    }
    // A float means the decimal that it prints as, which for numpy's float32 is a shorter one.
    let is_text = value.is_instance_of::<PyString>() || value.is_instance_of::<PyFloat>();
    if is_text {
        return parse(&value.str()?.to_string_lossy());
    }
    let is_bool = value.is_instance_of::<PyBool>();
    if !is_bool
        && (value.is_instance(FRACTION.import(py, "fractions", "Fraction")?)?
            || value.is_instance(RATIONAL.import(py, "numbers", "Rational")?)?)
    {
        let (numer, denom) = terms(value)?;
        let cause = if denom.is_zero() {
            NumberError::ZeroDenominator
        } else if numer.bits().max(denom.bits()) > MAX_BITS {
            NumberError::TooManyDigits(MAX_DIGITS)
        } else {
            return Ok(Rational::new(numer, denom));
        };
        return Err(bad_value(format!("{place}: {cause}")));
    }
    if !is_bool
        && (value.is_instance(DECIMAL.import(py, "decimal", "Decimal")?)?
            || value.is_instance(REAL.import(py, "numbers", "Real")?)?)
    {
        return parse(&value.str()?.to_string_lossy());
    }
    Err(PyTypeError::new_err(format!(
        "{place} must be an int, Fraction, Decimal, float or string, not {}",
        type_name(value)
    )))
}

/// A count or a seed, which may be written as `2.0`.
pub(super) fn whole<T: TryFrom<u64>>(value: &Bound<'_, PyAny>, place: &str) -> PyResult<T> {
    let number = rational(value, place)?;
    if number.is_negative() || *number.denom() != 1.into() {
        return Err(bad_value(format!(
            "{place} must be a whole number, and not negative"
        )));
    }
    let fitting = u64::try_from(number.numer())
        .ok()
        .and_then(|n| T::try_from(n).ok());
    fitting.ok_or_else(|| bad_value(format!("{place} is too large")))
}

pub(super) fn epsilon(value: &Bound<'_, PyAny>) -> PyResult<Rational> {
    crate::input::check_epsilon(rational(value, "epsilon")?).map_err(bad_value)
}

fn terms(value: &Bound<'_, PyAny>) -> PyResult<(BigInt, BigInt)> {
    let py = value.py();
    let numer = value.getattr(intern!(py, "numerator"))?.extract()?;
    Ok((numer, value.getattr(intern!(py, "denominator"))?.extract()?))
}

/// `Fraction` copies the terms of any `numbers.Rational`, and spares its quadratic gcd.
#[pyclass(frozen, get_all)]
struct LowestTerms {
    numerator: BigInt,
    denominator: BigInt,
}

pub(super) fn fraction<'py>(py: Python<'py>, number: &Rational) -> PyResult<Bound<'py, PyAny>> {
    static REGISTERED: PyOnceLock<()> = PyOnceLock::new();
    let class = FRACTION.import(py, "fractions", "Fraction")?;
    if let (Ok(numer), Ok(denom)) = (i64::try_from(number.numer()), i64::try_from(number.denom())) {
        return class.call1((numer, denom));
    }
    if number.bits() < SHORT_BITS {
        return class.call1((number.numer(), number.denom()));
    }
    REGISTERED.get_or_try_init(py, || {
        let rational = py.import("numbers")?.getattr("Rational")?;
        rational
            .call_method1("register", (py.get_type::<LowestTerms>(),))
            .map(drop)
    })?;
    class.call1((LowestTerms {
        numerator: number.numer().clone(),
        denominator: number.denom().clone(),
    },))
}

pub(super) fn brief_text(number: &Rational) -> String {
    match number.bits() <= BRIEF_BITS {
        true => number.to_string(),
        false => format!("≈{}", number.to_decimal(BRIEF_DIGITS)),
    }
}

/// A `Fraction` as it is if it is short, and else rounded.
#[pyfunction]
pub(super) fn brief(value: &Bound<'_, PyAny>) -> PyResult<String> {
    let (numer, denom) = terms(value)?;
    Ok(brief_text(&Rational::new(numer, denom)))
}

/// An exact cell of the records as a `Fraction`.
#[pyfunction]
pub(super) fn exact<'py>(py: Python<'py>, text: &str) -> PyResult<Bound<'py, PyAny>> {
    let number = text
        .parse()
        .map_err(|cause| bad_value(format!("{}: {cause}", excerpt(text))));
    fraction(py, &number?)
}
