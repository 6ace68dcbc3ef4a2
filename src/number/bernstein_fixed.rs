//! Bernstein coefficients in fixed point, for a box in which they are too much larger than the values for `f64`.

use dashu_base::BitTest;
use dashu_int::IBig;

use super::bernstein::{Bernstein, ROUNDING, Variable, binomials};
use super::{BigFloat, Matrix};

/// The binary places after the point.
pub const PLACES: usize = 160;
/// The last of them, which are given up to truncation: a unit for each halving, and one for each term of a conversion.
const DOUBTFUL_PLACES: i32 = 24;

/// The range of a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Range {
    /// From 0 to 1.
    Unit,
    /// x = u/(1 − u) from 0 to ∞. The polynomial is multiplied by (1 − u) to its degree.
    Endless,
}

#[derive(Clone, Debug)]
pub struct FixedBernstein {
    rows: Vec<Vec<IBig>>,
}

fn transposed(rows: Vec<Vec<IBig>>) -> Vec<Vec<IBig>> {
    let mut columns = vec![Vec::with_capacity(rows.len()); rows[0].len()];
    for row in rows {
        for (column, entry) in columns.iter_mut().zip(row) {
            column.push(entry);
        }
    }
    columns
}

/// Takes each row from powers of the variable to the Bernstein basis.
fn convert_rows(rows: &mut [Vec<IBig>], range: Range) {
    let degree = rows[0].len() - 1;
    let binomials: Vec<IBig> = binomials(degree).into_iter().map(IBig::from).collect();
    for row in rows {
        if range == Range::Unit {
            // Horner's rule for Σ aⱼ xʲ (x + y)ⁿ⁻ʲ, where y = 1 − x.
            for end in (1..=degree).rev() {
                for j in 1..=end {
                    let (earlier, rest) = row.split_at_mut(j);
                    rest[0] += &earlier[j - 1];
                }
            }
        }
        for (entry, binomial) in row.iter_mut().zip(&binomials) {
            *entry /= binomial;
        }
    }
}

/// De Casteljau's algorithm on each row, with sums in place of averages until the end.
fn halve_rows(mut rows: Vec<Vec<IBig>>) -> [Vec<Vec<IBig>>; 2] {
    let mut first_halves = Vec::with_capacity(rows.len());
    for row in &mut rows {
        let degree = row.len() - 1;
        let mut first = vec![row[0].clone()];
        for level in 1..=degree {
            for j in 0..=degree - level {
                let (earlier, rest) = row.split_at_mut(j + 1);
                earlier[j] += &rest[0];
            }
            first.push(&row[0] >> level);
        }
        for (j, entry) in row.iter_mut().enumerate() {
            *entry >>= degree - j;
        }
        first_halves.push(first);
    }
    [first_halves, rows]
}

impl FixedBernstein {
    /// The polynomial with the terms `powers[i][j]`·yⁱxʲ, of this degree in x. x goes across from 0 to 1, and y down.
    pub fn from_powers(powers: &[Vec<BigFloat>], degree: usize, down: Range) -> Self {
        let entry = |row: &[BigFloat], j: usize| row.get(j).map_or(IBig::ZERO, |c| c.fixed_point(PLACES));
        let mut rows: Vec<Vec<IBig>> = powers.iter().map(|row| (0..=degree).map(|j| entry(row, j)).collect()).collect();
        convert_rows(&mut rows, Range::Unit);
        let mut columns = transposed(rows);
        convert_rows(&mut columns, down);
        Self { rows: transposed(columns) }
    }

    /// The same polynomial with its two variables exchanged.
    pub fn transposed(self) -> Self {
        Self { rows: transposed(self.rows) }
    }

    pub fn halves(self, variable: Variable) -> [Self; 2] {
        let halves = match variable {
            Variable::Across => halve_rows(self.rows),
            Variable::Down => halve_rows(transposed(self.rows)).map(transposed),
        };
        halves.map(|rows| Self { rows })
    }

    /// The length of its longest coefficient.
    pub fn bits(&self) -> usize {
        self.rows.iter().flatten().map(BitTest::bit_len).max().unwrap_or(0)
    }

    /// In `f64`, scaled so that a coefficient of this many `bits` is about 1.
    pub fn rounded(&self, bits: usize) -> Bernstein {
        const KEPT_BITS: usize = 120;
        let dropped = bits.saturating_sub(KEPT_BITS);
        let unit = 0.5f64.powi((bits - dropped) as i32);
        let entry = |i: usize, j: usize| (&self.rows[i][j] >> dropped).to_f64().value() * unit;
        let coefficients = Matrix::from_fn(self.rows.len(), self.rows[0].len(), entry);
        let truncation = unit + 2f64.powi(DOUBTFUL_PLACES - bits as i32);
        Bernstein { error: ROUNDING * coefficients.max_abs() + truncation, coefficients }
    }
}
