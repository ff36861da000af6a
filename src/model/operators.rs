//! Arithmetic on [`Rational`].
//!
//! Common factors are cancelled before multiplying (Knuth, TAOCP 4.5.1), so combining a huge
//! number with a small one never needs the gcd of two huge ones.

use std::iter::{Product, Sum};
use std::ops::{Add, Div, Mul, Sub};

use num_bigint::BigInt;

use super::Rational;
use super::integer::{cancel, multiply};

fn combine(a: &Rational, b: &Rational, operation: fn(BigInt, BigInt) -> BigInt) -> Rational {
    let (only_a, only_b, shared) = cancel(a.denom(), b.denom());
    let numer = operation(multiply(a.numer(), &only_b), multiply(b.numer(), &only_a));
    let (numer, shared, _) = cancel(&numer, &shared);
    Rational::reduced(numer, multiply(&multiply(&only_a, &only_b), &shared))
}

/// `a` times the reduced fraction `numer / denom`.
fn scale(a: &Rational, numer: &BigInt, denom: &BigInt) -> Rational {
    assert!(*denom != BigInt::ZERO, "division by zero");
    let (a_numer, denom, _) = cancel(a.numer(), denom);
    let (numer, a_denom, _) = cancel(numer, a.denom());
    Rational::reduced(multiply(&a_numer, &numer), multiply(&a_denom, &denom))
}

macro_rules! operator {
    ($name:ident, $method:ident, |$a:ident, $b:ident| $result:expr) => {
        impl $name<&Rational> for &Rational {
            type Output = Rational;
            fn $method(self, other: &Rational) -> Rational {
                let ($a, $b) = (self, other);
                $result
            }
        }
        impl $name<Rational> for &Rational {
            type Output = Rational;
            fn $method(self, other: Rational) -> Rational {
                self.$method(&other)
            }
        }
        impl $name<&Rational> for Rational {
            type Output = Rational;
            fn $method(self, other: &Rational) -> Rational {
                (&self).$method(other)
            }
        }
        impl $name for Rational {
            type Output = Rational;
            fn $method(self, other: Rational) -> Rational {
                (&self).$method(&other)
            }
        }
    };
}

operator!(Add, add, |a, b| combine(a, b, Add::add));
operator!(Sub, sub, |a, b| combine(a, b, Sub::sub));
operator!(Mul, mul, |a, b| scale(a, b.numer(), b.denom()));
operator!(Div, div, |a, b| scale(a, b.denom(), b.numer()));

impl<T> Sum<T> for Rational
where
    Rational: Add<T, Output = Rational>,
{
    fn sum<I: Iterator<Item = T>>(terms: I) -> Self {
        terms.fold(Self::zero(), Add::add)
    }
}

impl<T> Product<T> for Rational
where
    Rational: Mul<T, Output = Rational>,
{
    fn product<I: Iterator<Item = T>>(factors: I) -> Self {
        factors.fold(Self::one(), Mul::mul)
    }
}
