//! Binary floats of any width.
//!
//! They truncate, and so are a few times as fast as correctly rounded ones. Every user keeps guard bits.

use dashu_base::{BitTest, Sign};
use dashu_int::{IBig, UBig};

use super::{Rational, Scalar};

/// `mantissa`·2^`exponent`. A result has the width of the wider operand.
#[derive(Clone, Debug)]
pub struct BigFloat {
    mantissa: IBig,
    exponent: isize,
    bits: usize,
}

/// `value` to `bits` bits.
pub fn big_float(value: &Rational, bits: usize) -> BigFloat {
    let whole = |mantissa: IBig| BigFloat { mantissa, exponent: 0, bits };
    whole(value.numerator().clone()).over(&whole(value.denominator().clone().into()))
}

fn shifted(x: &IBig, places: isize) -> IBig {
    if places >= 0 { x << places.unsigned_abs() } else { x >> places.unsigned_abs() }
}

impl BigFloat {
    fn truncated(mut mantissa: IBig, exponent: isize, bits: usize) -> Self {
        let excess = mantissa.bit_len().saturating_sub(bits);
        mantissa >>= excess;
        Self { mantissa, exponent: exponent + excess as isize, bits }
    }

    /// The power of two just above the leading bit.
    fn top(&self) -> isize {
        self.exponent + self.mantissa.bit_len() as isize
    }

    /// The sum with `term`, which may be longer than its width.
    fn joined(&self, mut term: Self) -> Self {
        let bits = self.bits.max(term.bits);
        if self.is_zero() || term.is_zero() {
            let only = if self.is_zero() { term } else { self.clone() };
            return Self::truncated(only.mantissa, only.exponent, bits);
        }
        let last = (self.top().max(term.top()) - bits as isize).max(self.exponent.min(term.exponent));
        match term.exponent - last {
            places @ 0.. => term.mantissa <<= places.unsigned_abs(),
            places => term.mantissa >>= places.unsigned_abs(),
        }
        match self.exponent - last {
            0 => term.mantissa += &self.mantissa,
            places => term.mantissa += shifted(&self.mantissa, places),
        }
        Self { mantissa: term.mantissa, exponent: last, bits }
    }

    fn whole_product(&self, other: &Self) -> Self {
        let mantissa = &self.mantissa * &other.mantissa;
        let exponent = self.exponent + other.exponent;
        Self { mantissa, exponent, bits: self.bits.max(other.bits) }
    }

    /// This times 2^`places`, rounded down.
    pub fn fixed_point(&self, places: usize) -> IBig {
        shifted(&self.mantissa, self.exponent + places as isize)
    }

    pub fn exact(&self) -> Rational {
        let bottom = UBig::ONE << self.exponent.min(0).unsigned_abs();
        Rational::from_parts(shifted(&self.mantissa, self.exponent.max(0)), bottom)
    }
}

impl Scalar for BigFloat {
    fn integer(n: u8) -> Self {
        Self { mantissa: n.into(), exponent: 0, bits: 64 }
    }
    fn plus(&self, other: &Self) -> Self {
        self.joined(other.clone())
    }
    fn minus(&self, other: &Self) -> Self {
        self.joined(other.negated())
    }
    fn negated(&self) -> Self {
        Self { mantissa: -&self.mantissa, ..*self }
    }
    fn times(&self, other: &Self) -> Self {
        let Self { mantissa, exponent, bits } = self.whole_product(other);
        Self::truncated(mantissa, exponent, bits)
    }
    fn over(&self, other: &Self) -> Self {
        let bits = self.bits.max(other.bits);
        let places = (bits + other.mantissa.bit_len()).saturating_sub(self.mantissa.bit_len()) + 1;
        Self::truncated(
            (&self.mantissa << places) / &other.mantissa,
            self.exponent - other.exponent - places as isize,
            bits,
        )
    }
    fn is_zero(&self) -> bool {
        self.mantissa.is_zero()
    }
    fn is_negative(&self) -> bool {
        self.mantissa.sign() == Sign::Negative
    }
    fn approx(&self) -> f64 {
        let short = Self::truncated(self.mantissa.clone(), self.exponent, 62);
        // In two halves, since the power alone may be out of range.
        let half = |exponent: isize| 2f64.powi(exponent.clamp(-1100, 1000) as i32);
        short.mantissa.to_f64().value() * half(short.exponent / 2) * half(short.exponent - short.exponent / 2)
    }

    fn add_multiple(row: &mut [Self], factor: &Self, other: &[Self]) {
        for (entry, term) in row.iter_mut().zip(other).filter(|(_, term)| !term.is_zero()) {
            *entry = entry.joined(factor.whole_product(term));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_operation_is_right_to_the_last_few_bits() {
        let numbers = ["1/3", "-22/7", "1", "-1/100000000000000000000000000000000000000007", "12345678901234567890123"];
        let numbers = numbers.map(|text| text.parse::<Rational>().unwrap());
        let unit = Rational::ONE / Rational::from(UBig::ONE << 96);
        for (a, b) in numbers.iter().flat_map(|a| numbers.iter().map(move |b| (a, b))) {
            let x = big_float(a, 100);
            let y = big_float(b, 100);
            let terms = a.magnitude() + b.magnitude();
            let cases = [
                (x.plus(&y), a + b, &terms),
                (x.minus(&y), a - b, &terms),
                (x.times(&y), a * b, &(a * b)),
                (x.over(&y), a / b, &(a / b)),
            ];
            for (found, exact, size) in cases {
                assert!((found.exact() - exact).magnitude() <= size.magnitude() * &unit, "{a} and {b}");
            }
            assert!((x.approx() / a.approx() - 1.0).abs() < 1e-15);
        }
    }
}
