//! From the Shu–Osher and 2N forms to the Butcher form.

use dashu_base::{BitTest, Gcd};
use dashu_int::UBig;

use crate::base::{Control, Error, Result, limits};
use crate::number::{Matrix, Scalar, Value, wide};

/// K = (I − α)⁻¹β.
pub fn from_shu_osher(alpha: &Matrix<Value>, beta: Matrix<Value>) -> Result<Matrix<Value>> {
    let left = alpha.map(Value::negated).plus_identity();
    let k = if is_quick_exactly(alpha) { left.solve(beta, &Control::new()) } else { solve_rounded(&left, &beta) };
    let k = k.map_err(|_| Error::input("shu_osher: I − alpha is singular, so the stages are not defined"))?;
    if k.rows().all(|row| row.last().is_none_or(Value::is_zero)) {
        return Ok(k);
    }
    Err(Error::input("shu_osher: the last column of beta must be zero, since the result is not a stage"))
}

/// The denominators of K are up to the product of those of all rows of α.
fn is_quick_exactly(alpha: &Matrix<Value>) -> bool {
    let common_bits = |row: &[Value]| {
        let denominators = row.iter().map(|entry| entry.rational.denominator());
        let multiple =
            |all: UBig, next| if all.bit_len() > limits::EXACT_BITS { all } else { &all / (&all).gcd(next) * next };
        denominators.fold(UBig::ONE, multiple).bit_len()
    };
    let bits: usize = alpha.rows().map(common_bits).sum();
    let products = alpha.entries().iter().filter(|entry| !entry.is_zero()).count() * alpha.height() / 3;
    bits <= limits::EXACT_BITS && products * (4 + bits / 64) <= limits::EXACT_CONVERSION_WORK
}

/// `left`⁻¹·`right` to the digits that roots have. What cancels to the last of them is zero.
fn solve_rounded(left: &Matrix<Value>, right: &Matrix<Value>) -> Result<Matrix<Value>> {
    const BITS: usize = 250;
    let convert = |entry: &Value| wide(&entry.rational, BITS);
    let k = left.map(convert).solve(right.map(convert), &Control::new())?;
    let sizes = k.map(|entry| entry.approx().abs());
    let terms = left.map(|entry| entry.approx().abs()).times(&sizes);
    let last_digit = 10f64.powi(-(limits::ROOT_DIGITS as i32));
    Ok(Matrix::from_fn(k.height(), k.height(), |i, j| match sizes[i][j] < last_digit * terms[i][j] {
        true => Value::zero(),
        false => Value { rational: k[i][j].exact(), exact: false },
    }))
}

/// Row i + 1 of K is row i plus BᵢΔᵢ, where Δᵢ = AᵢΔᵢ₋₁ + eᵢ.
pub fn from_low_storage(a: &[Value], b: &[Value]) -> Matrix<Value> {
    let size = b.len() + 1;
    let mut k = Matrix::zeros(size, size);
    let mut increment: Vec<Value> = Vec::new();
    for (i, (a, b)) in a.iter().zip(b).enumerate() {
        increment.iter_mut().for_each(|entry| *entry = entry.times(a));
        increment.push(Value::one());
        let mut row = k[i].to_vec();
        Value::add_multiple(&mut row, b, &increment);
        k[i + 1].clone_from_slice(&row);
    }
    k
}
