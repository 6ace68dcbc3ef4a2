//! A dense row-major matrix over any [`Scalar`], and the one linear solver.

use std::ops::{Index, IndexMut};

use super::{Scalar, largest};
use crate::base::{Control, Error, Result};

/// Every algorithm here works row by row, so rows are slices: `matrix[i][j]`.
#[derive(Clone, Debug, PartialEq)]
pub struct Matrix<T> {
    columns: usize,
    entries: Vec<T>,
}

impl<T> Matrix<T> {
    pub fn from_fn(rows: usize, columns: usize, mut entry: impl FnMut(usize, usize) -> T) -> Self {
        let mut entries = Vec::with_capacity(rows * columns);
        for i in 0..rows {
            entries.extend((0..columns).map(|j| entry(i, j)));
        }
        Self { columns, entries }
    }

    pub fn height(&self) -> usize {
        self.entries.len() / self.columns.max(1)
    }

    pub fn width(&self) -> usize {
        self.columns
    }

    pub fn rows(&self) -> std::slice::ChunksExact<'_, T> {
        self.entries.chunks_exact(self.columns.max(1))
    }

    pub fn entries(&self) -> &[T] {
        &self.entries
    }

    pub fn transposed(&self) -> Self
    where
        T: Clone,
    {
        Self::from_fn(self.columns, self.height(), |i, j| self[j][i].clone())
    }

    pub fn map<U>(&self, convert: impl FnMut(&T) -> U) -> Matrix<U> {
        Matrix { columns: self.columns, entries: self.entries.iter().map(convert).collect() }
    }

    pub fn zip_map<U>(&self, other: &Self, mut combine: impl FnMut(&T, &T) -> U) -> Matrix<U> {
        let entries = self.entries.iter().zip(&other.entries).map(|(a, b)| combine(a, b)).collect();
        Matrix { columns: self.columns, entries }
    }

    /// Row `target` for writing and row `source` for reading; they must differ.
    #[inline]
    pub fn row_pair(&mut self, target: usize, source: usize) -> (&mut [T], &[T]) {
        let width = self.columns;
        let (front, back) = self.entries.split_at_mut(target.max(source) * width);
        let earlier = &mut front[target.min(source) * width..][..width];
        let later = &mut back[..width];
        if target < source { (earlier, later) } else { (later, earlier) }
    }
}

impl<T: Scalar> Matrix<T> {
    pub fn zeros(rows: usize, columns: usize) -> Self {
        Self { columns, entries: vec![T::zero(); rows * columns] }
    }

    /// The matrix whose one column is `entries`.
    pub fn column(entries: Vec<T>) -> Self {
        Self { columns: 1, entries }
    }

    /// Adds rows of zeros until there are `rows`.
    pub fn grow_to(&mut self, rows: usize) {
        self.entries.resize(self.entries.len().max(rows * self.columns), T::zero());
    }

    pub fn scaled(&self, factor: &T) -> Self {
        self.map(|entry| entry.times(factor))
    }

    pub fn plus(&self, other: &Self) -> Self {
        self.zip_map(other, T::plus)
    }

    pub fn plus_identity(mut self) -> Self {
        for i in 0..self.columns {
            self[i][i] = self[i][i].plus(&T::one());
        }
        self
    }

    pub fn times(&self, other: &Self) -> Self {
        let mut product = Self::zeros(self.height(), other.columns);
        for (i, row) in self.rows().enumerate() {
            for (factor, other_row) in row.iter().zip(other.rows()).filter(|(factor, _)| !factor.is_zero()) {
                T::add_multiple(&mut product[i], factor, other_row);
            }
        }
        product
    }

    /// Whether every entry `offset` or more places to the right of the diagonal is zero.
    pub fn is_zero_from(&self, offset: usize) -> bool {
        self.rows().enumerate().all(|(i, row)| row.iter().skip(i + offset).all(T::is_zero))
    }

    /// `self⁻¹ · right`. A lower triangular matrix is never pivoted, so no rounding leaks above the diagonal.
    pub fn solve(&self, mut right: Self, control: &Control) -> Result<Self> {
        if !self.is_zero_from(1) {
            let lower = self.clone().eliminate_above_diagonal(&mut right)?;
            return lower.solve(right, control);
        }
        let mut lengths = Vec::with_capacity(self.columns);
        for (i, row) in self.rows().enumerate() {
            control.reach(i * i * i, self.columns.pow(3))?;
            for (k, factor) in row[..i].iter().enumerate().filter(|(_, factor)| !factor.is_zero()) {
                let (target, source) = right.row_pair(i, k);
                T::add_multiple(target, &factor.negated(), &source[..lengths[k]]);
            }
            if !row[i].minus(&T::one()).is_zero() {
                check_pivot(&row[i])?;
                for entry in &mut right[i] {
                    *entry = entry.over(&row[i]);
                }
            }
            lengths.push(right[i].iter().rposition(|entry| !entry.is_zero()).map_or(0, |last| last + 1));
        }
        Ok(right)
    }

    /// Gaussian elimination with partial pivoting, from the last column back.
    fn eliminate_above_diagonal(mut self, right: &mut Self) -> Result<Self> {
        for k in (1..self.columns).rev() {
            let size = |i: &usize| self[*i][k].approx().abs();
            let pivot = (0..=k).max_by(|a, b| size(a).total_cmp(&size(b))).unwrap_or(k);
            for matrix in [&mut self, &mut *right] {
                for j in 0..matrix.columns {
                    matrix.entries.swap(k * matrix.columns + j, pivot * matrix.columns + j);
                }
            }
            check_pivot(&self[k][k])?;
            for i in 0..k {
                if self[i][k].is_zero() {
                    continue;
                }
                let factor = self[i][k].over(&self[k][k]).negated();
                for matrix in [&mut self, &mut *right] {
                    let (target, source) = matrix.row_pair(i, k);
                    T::add_multiple(target, &factor, source);
                }
                self[i][k] = T::zero();
            }
        }
        if self.is_zero_from(1) { Ok(self) } else { Err(Error::numerical("the coefficients overflow")) }
    }
}

fn check_pivot<T: Scalar>(pivot: &T) -> Result<()> {
    let singular = pivot.is_zero() || pivot.approx().abs() < T::RESOLUTION;
    if singular { Err(Error::numerical("the matrix is singular")) } else { Ok(()) }
}

impl Matrix<f64> {
    pub fn max_abs(&self) -> f64 {
        largest(self.entries.iter().map(|entry| entry.abs()))
    }

    /// The top left `rows` × `columns` block, as a list of rows.
    pub fn block(&self, rows: usize, columns: usize) -> Vec<Vec<f64>> {
        self.rows().take(rows).map(|row| row[..columns].to_vec()).collect()
    }
}

impl<T> Index<usize> for Matrix<T> {
    type Output = [T];

    #[inline]
    fn index(&self, row: usize) -> &[T] {
        &self.entries[row * self.columns..][..self.columns]
    }
}

impl<T> IndexMut<usize> for Matrix<T> {
    #[inline]
    fn index_mut(&mut self, row: usize) -> &mut [T] {
        &mut self.entries[row * self.columns..][..self.columns]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::Rational;

    fn matrix(rows: [[i32; 3]; 3]) -> Matrix<Rational> {
        Matrix::from_fn(3, 3, |i, j| rows[i][j].into())
    }

    #[test]
    fn solves_a_system_that_needs_pivoting() {
        let left = matrix([[0, 2, 1], [1, 1, 3], [4, 1, 0]]);
        let answer = matrix([[1, 2, 3], [0, -1, 5], [7, 0, 1]]);
        assert_eq!(left.solve(left.times(&answer), &Control::new()), Ok(answer));
    }

    #[test]
    fn a_singular_matrix_is_an_error() {
        let singular = matrix([[1, 2, 3], [2, 4, 6], [0, 1, 1]]);
        assert!(matches!(singular.solve(singular.clone(), &Control::new()), Err(Error::Numerical(_))));
    }
}
