//! Exact scalars: rationals in and out of lowest terms.

use dashu_base::{BitTest, Gcd, Sign};
use dashu_int::{IBig, UBig};
use dashu_ratio::Relaxed;

use super::{DoubleDouble, Rational, Scalar};

/// The nearest `f64`.
pub fn to_f64(value: &Rational) -> f64 {
    value.to_f64().value()
}

/// The exact value of `x`, or 0 if it is not finite.
pub fn rational_from(x: f64) -> Rational {
    Rational::try_from(x).unwrap_or_default()
}

/// The nearest double-double number.
pub fn double_double(value: &Rational) -> DoubleDouble {
    let high = to_f64(value);
    // The rest is only rounded, so it need not be in lowest terms.
    let rest = value.as_relaxed() - Relaxed::try_from(high).unwrap_or_default();
    DoubleDouble::new_add(high, rest.to_f64().value())
}

/// The exact value of a double-double number.
pub fn rational_from_double_double(x: DoubleDouble) -> Rational {
    rational_from(x.hi()) + rational_from(x.lo())
}

/// The least common multiple of the denominators of `values`, or a divisor of it once that has over `most_bits`.
pub fn common_denominator<'a>(values: impl IntoIterator<Item = &'a Rational>, most_bits: usize) -> UBig {
    let mut common = UBig::ONE;
    for value in values {
        if common.bit_len() > most_bits {
            break;
        }
        common = &common / (&common).gcd(value.denominator()) * value.denominator();
    }
    common
}

/// 10ⁿ.
pub fn power_of_ten(n: isize) -> Rational {
    let power = UBig::from(10u8).pow(n.unsigned_abs());
    if n < 0 { Rational::from_parts(IBig::ONE, power) } else { power.into() }
}

impl Scalar for Rational {
    fn plus(&self, other: &Self) -> Self {
        self + other
    }
    fn minus(&self, other: &Self) -> Self {
        self - other
    }
    fn negated(&self) -> Self {
        -self
    }
    fn times(&self, other: &Self) -> Self {
        self * other
    }
    fn over(&self, other: &Self) -> Self {
        self / other
    }
    fn is_negative(&self) -> bool {
        self.sign() == Sign::Negative && !Scalar::is_zero(self)
    }
    fn approx(&self) -> f64 {
        to_f64(self)
    }
    fn integer(n: u8) -> Self {
        n.into()
    }
    fn is_zero(&self) -> bool {
        self.numerator().is_zero()
    }
}

/// An exact rational that is not kept in lowest terms.
///
/// In a triangular solve the denominators share nearly all their factors, so their least common multiple is cheap,
/// while reducing each result would take most of the time.
#[derive(Clone, Debug)]
pub struct Fraction(Relaxed);

impl Fraction {
    /// Short fractions are reduced: it costs little, and keeps those of simple methods short.
    fn tidied(value: Relaxed) -> Self {
        const SHORT_BITS: usize = 192;
        Self(if value.denominator().bit_len() <= SHORT_BITS { value.canonicalize().relax() } else { value })
    }

    pub fn reduced(&self) -> Rational {
        self.0.clone().canonicalize()
    }

    pub fn denominator_bits(&self) -> usize {
        self.0.denominator().bit_len()
    }

    /// The least multiple of 1/`grid` that is not smaller.
    pub fn rounded_up(&self, grid: &UBig) -> Self {
        let scaled = Relaxed::from_parts(self.0.numerator() * grid, self.0.denominator().clone());
        Self::tidied(Relaxed::from_parts(scaled.ceil(), grid.clone()))
    }
}

impl From<&Rational> for Fraction {
    fn from(value: &Rational) -> Self {
        Self(value.as_relaxed().clone())
    }
}

impl Scalar for Fraction {
    fn integer(n: u8) -> Self {
        Self(n.into())
    }
    fn plus(&self, other: &Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return if self.is_zero() { other.clone() } else { self.clone() };
        }
        let left = self.0.denominator();
        let right = other.0.denominator();
        let common = left.gcd(right);
        let left_factor = right / &common;
        let right_factor = left / &common;
        let numerator = self.0.numerator() * &left_factor + other.0.numerator() * right_factor;
        Self::tidied(Relaxed::from_parts(numerator, left * left_factor))
    }
    fn minus(&self, other: &Self) -> Self {
        self.plus(&other.negated())
    }
    fn negated(&self) -> Self {
        Self(-&self.0)
    }
    fn times(&self, other: &Self) -> Self {
        Self::tidied(&self.0 * &other.0)
    }
    fn over(&self, other: &Self) -> Self {
        Self::from(&(&self.0 / &other.0).canonicalize())
    }
    fn is_zero(&self) -> bool {
        self.0.is_zero()
    }
    fn is_negative(&self) -> bool {
        self.0.sign() == Sign::Negative
    }
    fn approx(&self) -> f64 {
        self.0.to_f64_fast()
    }
}
