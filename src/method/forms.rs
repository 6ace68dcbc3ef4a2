//! From the Shu–Osher and 2N forms to the Butcher form.

use crate::base::{Control, Error, Result};
use crate::number::{Matrix, Scalar, Value};

/// K = (I − α)⁻¹β.
pub fn from_shu_osher(alpha: &Matrix<Value>, beta: Matrix<Value>) -> Result<Matrix<Value>> {
    /// Exact entries grow with every row, so past this many products they are carried to 60 digits.
    const EXACT_PRODUCTS: usize = 200_000;
    let exact = alpha.entries().iter().filter(|entry| !entry.is_zero()).count() * alpha.height() <= EXACT_PRODUCTS;
    let left = alpha.map(|entry| Value { exact: entry.exact && exact, ..entry.negated() }).plus_identity();
    let singular = |_| Error::input("shu_osher: I − alpha is singular, so the stages are not defined");
    let k = left.solve(beta, &Control::new()).map_err(singular)?;
    if k.rows().all(|row| row.last().is_none_or(Value::is_zero)) {
        return Ok(k);
    }
    Err(Error::input("shu_osher: the last column of beta must be zero, since the result is not a stage"))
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
