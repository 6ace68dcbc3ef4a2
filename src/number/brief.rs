//! Exact arithmetic that gives up on long numbers.

use dashu_base::BitTest;

use super::{Rational, Scalar};
use crate::base::limits;

/// An exact rational, or an unknown in place of one that grew too long.
///
/// An unknown spreads to all that depends on it, wins every maximum, and counts as negative. A test for
/// non-negative results therefore passes only if it does in exact arithmetic, and is quick either way.
#[derive(Clone, Debug)]
pub struct Brief(Option<Rational>);

impl From<Rational> for Brief {
    fn from(value: Rational) -> Self {
        let bits = value.numerator().bit_len().max(value.denominator().bit_len());
        Self((bits <= limits::BRIEF_BITS).then_some(value))
    }
}

impl Brief {
    fn combined(&self, other: &Self, operation: fn(&Rational, &Rational) -> Rational) -> Self {
        self.0.as_ref().zip(other.0.as_ref()).map_or(Self(None), |(left, right)| operation(left, right).into())
    }
}

impl Scalar for Brief {
    fn integer(n: u8) -> Self {
        Self(Some(n.into()))
    }
    fn plus(&self, other: &Self) -> Self {
        self.combined(other, Rational::plus)
    }
    fn minus(&self, other: &Self) -> Self {
        self.combined(other, Rational::minus)
    }
    fn times(&self, other: &Self) -> Self {
        self.combined(other, Rational::times)
    }
    fn over(&self, other: &Self) -> Self {
        self.combined(other, Rational::over)
    }
    fn is_zero(&self) -> bool {
        self.0.as_ref().is_some_and(Rational::is_zero)
    }
    fn is_negative(&self) -> bool {
        self.0.as_ref().is_none_or(Scalar::is_negative)
    }
    fn less_than(&self, other: &Self) -> bool {
        other.0.as_ref().is_none_or(|right| self.0.as_ref().is_some_and(|left| left < right))
    }
    fn approx(&self) -> f64 {
        self.0.as_ref().map_or(f64::NAN, Scalar::approx)
    }
}
