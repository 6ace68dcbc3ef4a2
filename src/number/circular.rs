//! π, sine and cosine, to the digits that roots have.

use std::sync::LazyLock;

use dashu_int::{IBig, UBig};

use super::{Rational, Scalar, Value, display, power_of_ten};
use crate::base::limits::ROOT_DIGITS;

/// The series are summed in whole multiples of 2 to the minus this.
const BITS: usize = 280;

/// By Machin's formula, π = 16 atan(1/5) − 4 atan(1/239).
static PI: LazyLock<IBig> = LazyLock::new(|| (atan_of_reciprocal(5) << 4) - (atan_of_reciprocal(239) << 2));

/// atan(1/n) = 1/n − 1/(3n³) + 1/(5n⁵) − …
fn atan_of_reciprocal(n: u32) -> IBig {
    let mut total = IBig::ZERO;
    let mut power = (IBig::ONE << BITS) / n;
    let mut odd = 1u32;
    while !power.is_zero() {
        total += &power / odd;
        power = -power / (n * n);
        odd += 2;
    }
    total
}

fn inexact(scaled: IBig) -> Value {
    Value {
        rational: display::rounded(&Rational::from_parts(scaled, UBig::ONE << BITS), ROOT_DIGITS + 10),
        exact: false,
    }
}

pub fn pi() -> Value {
    inexact(PI.clone())
}

pub fn sin(x: &Value) -> Value {
    let is_tiny = x.is_zero() || x.log10() < -(ROOT_DIGITS as f64) / 3.0;
    if is_tiny { Value { exact: x.is_zero(), ..x.clone() } } else { series(x, 1) }
}

pub fn cos(x: &Value) -> Value {
    series(x, 0)
}

/// Σ (−1)ⁿ x^(2n + `first`) / (2n + `first`)!. What is left of a zero, as in cos(pi/2), is zero.
fn series(x: &Value, first: u32) -> Value {
    let x: IBig = (&x.rational * (UBig::ONE << BITS)).round() % (&*PI << 1);
    let square = (&x * &x) >> BITS;
    let mut total = IBig::ZERO;
    let mut term = if first == 0 { IBig::ONE << BITS } else { x };
    let mut power = first;
    while !term.is_zero() {
        total += &term;
        term = -((term * &square) >> BITS) / ((power + 1) * (power + 2));
        power += 2;
    }
    let value = inexact(total);
    let vanishes = value.rational.magnitude() < power_of_ten(-(ROOT_DIGITS as isize));
    if vanishes { Value { rational: Rational::ZERO, exact: false } } else { value }
}
