//! Polynomials in r with rational coefficients, and a scalar that carries one through an algorithm.

use dashu_base::{Gcd, UnsignedAbs};
use dashu_int::IBig;

use super::{Fraction, Rational, Scalar};

/// Coefficients from the constant up, with no zero at the top.
#[derive(Clone, Debug, PartialEq)]
pub struct Polynomial(Vec<Rational>);

impl Polynomial {
    pub fn new(mut coefficients: Vec<Rational>) -> Self {
        while coefficients.last().is_some_and(Rational::is_zero) {
            coefficients.pop();
        }
        Self(coefficients)
    }

    pub fn at(&self, r: &Rational) -> Rational {
        self.0.iter().rev().fold(Rational::ZERO, |total, coefficient| total * r + coefficient)
    }

    pub fn plus(&self, other: &Self) -> Self {
        let mut total = self.0.clone();
        total.resize(self.0.len().max(other.0.len()), Rational::ZERO);
        for (entry, term) in total.iter_mut().zip(&other.0) {
            *entry += term;
        }
        Self::new(total)
    }

    pub fn times(&self, other: &Self) -> Self {
        let mut product = vec![Rational::ZERO; self.0.len() + other.0.len()];
        for (power, factor) in self.0.iter().enumerate().filter(|(_, factor)| !factor.is_zero()) {
            Rational::add_multiple(&mut product[power..], factor, &other.0);
        }
        Self::new(product)
    }

    /// Quotient and remainder; dividing by zero leaves everything as the remainder.
    fn divided(&self, divisor: &Self) -> (Self, Self) {
        let mut rest = self.0.clone();
        let mut quotient = vec![Rational::ZERO; (self.0.len() + 1).saturating_sub(divisor.0.len())];
        if let Some(leading) = divisor.0.last() {
            for (power, coefficient) in quotient.iter_mut().enumerate().rev() {
                *coefficient = &rest[power + divisor.0.len() - 1] / leading;
                Rational::add_multiple(&mut rest[power..], &coefficient.negated(), &divisor.0);
            }
        }
        (Self::new(quotient), Self::new(rest))
    }

    fn gcd(&self, other: &Self) -> Self {
        let mut larger = self.primitive();
        let mut smaller = other.primitive();
        while !smaller.0.is_empty() {
            let rest = larger.divided(&smaller).1.primitive();
            larger = smaller;
            smaller = rest;
        }
        larger
    }

    /// The multiple whose coefficients are coprime integers, the leading one positive.
    fn primitive(&self) -> Self {
        let Some(leading) = self.0.last() else { return self.clone() };
        let tops = self.0.iter().fold(leading.numerator().unsigned_abs(), |all, c| (&all).gcd(c.numerator()));
        let bottoms = super::common_denominator(&self.0, usize::MAX);
        let factor = Rational::from_parts(IBig::from(bottoms) * leading.sign(), tops);
        Self(self.0.iter().map(|coefficient| coefficient * &factor).collect())
    }

    /// The primitive polynomial that has each nonzero root of this one once.
    pub fn square_free(&self) -> Self {
        let stripped = Self(self.0.iter().skip_while(|coefficient| coefficient.is_zero()).cloned().collect());
        let derivative = stripped.0.iter().enumerate().skip(1).map(|(power, c)| c * Rational::from(power));
        stripped.divided(&stripped.gcd(&Self::new(derivative.collect()))).0.primitive()
    }

    pub fn coefficients(&self) -> &[Rational] {
        &self.0
    }
}

/// A rational function of r together with its value at one r.
///
/// Comparisons use the value, so an algorithm run on these makes the choices it would make at that r, and returns
/// the formula of its result.
#[derive(Clone, Debug)]
pub struct RationalFunction {
    value: Fraction,
    pub numerator: Polynomial,
    denominator: Polynomial,
}

impl RationalFunction {
    pub fn constant(value: &Rational) -> Self {
        let numerator = Polynomial::new(vec![value.clone()]);
        let denominator = Polynomial(vec![Rational::ONE]);
        Self { value: value.into(), numerator, denominator }
    }

    /// The variable r, with comparisons made at `value`.
    pub fn variable(value: &Rational) -> Self {
        Self { numerator: Polynomial(vec![Rational::ZERO, Rational::ONE]), ..Self::constant(value) }
    }

    fn in_lowest_terms(value: Fraction, numerator: Polynomial, denominator: Polynomial) -> Self {
        if denominator.0.len() == 1 {
            return Self { value, numerator, denominator };
        }
        let common = numerator.gcd(&denominator);
        Self { value, numerator: numerator.divided(&common).0, denominator: denominator.divided(&common).0 }
    }
}

impl Scalar for RationalFunction {
    fn integer(n: u8) -> Self {
        Self::constant(&n.into())
    }
    fn plus(&self, other: &Self) -> Self {
        let value = self.value.plus(&other.value);
        if self.denominator == other.denominator {
            return Self::in_lowest_terms(value, self.numerator.plus(&other.numerator), self.denominator.clone());
        }
        let numerator = self.numerator.times(&other.denominator).plus(&other.numerator.times(&self.denominator));
        Self::in_lowest_terms(value, numerator, self.denominator.times(&other.denominator))
    }
    fn minus(&self, other: &Self) -> Self {
        self.plus(&other.times(&Self::constant(&Rational::NEG_ONE)))
    }
    fn times(&self, other: &Self) -> Self {
        let numerator = self.numerator.times(&other.numerator);
        let denominator = self.denominator.times(&other.denominator);
        Self::in_lowest_terms(self.value.times(&other.value), numerator, denominator)
    }
    fn over(&self, other: &Self) -> Self {
        let numerator = self.numerator.times(&other.denominator);
        let denominator = self.denominator.times(&other.numerator);
        Self::in_lowest_terms(self.value.over(&other.value), numerator, denominator)
    }
    fn is_zero(&self) -> bool {
        self.value.is_zero()
    }
    fn is_negative(&self) -> bool {
        self.value.is_negative()
    }
    fn less_than(&self, other: &Self) -> bool {
        self.value.less_than(&other.value)
    }
    fn approx(&self) -> f64 {
        self.value.approx()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn square_free_drops_repeated_roots_and_factors_of_r() {
        let polynomial = |coefficients: &[i32]| Polynomial::new(coefficients.iter().map(|&c| c.into()).collect());
        // −2r(r − 1)²(r + 2) leaves (r − 1)(r + 2).
        assert_eq!(polynomial(&[0, -4, 6, 0, -2]).square_free(), polynomial(&[-2, 1, 1]));
    }
}
