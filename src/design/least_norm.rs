//! The damped solution of least norm, x = Jᵀ(JJᵀ + λI)⁻¹c, factored once for many c.

use nalgebra::{Cholesky, DMatrix, DVector, Dyn, QR};

/// How J is factored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Factoring {
    /// Cholesky on the normal equations, which square the condition number.
    Quick,
    /// QR, which resolves singular values down to the rounding of J.
    Careful,
}

enum Factors {
    /// Of JJᵀ + λI, where the equations are fewer than the unknowns.
    Rows(Cholesky<f64, Dyn>),
    /// Of JᵀJ + λI.
    Columns(Cholesky<f64, Dyn>),
    /// Q and Rᵀ of [Jᵀ; √λI].
    Orthogonal(DMatrix<f64>, DMatrix<f64>),
    /// Of [J; √λI], and its R.
    Stacked(QR<f64, Dyn, Dyn>, DMatrix<f64>),
}

pub struct LeastNorm<'a> {
    gradients: &'a DMatrix<f64>,
    factors: Factors,
}

/// `matrix` on top of √`damping`·I.
fn stacked(matrix: &DMatrix<f64>, damping: f64) -> DMatrix<f64> {
    let (rows, columns) = matrix.shape();
    let mut whole = matrix.clone().resize_vertically(rows + columns, 0.0);
    (0..columns).for_each(|j| whole[(rows + j, j)] = damping.sqrt());
    whole
}

/// The Cholesky factors of `matrix`ᵀ·`matrix` + `damping`·I.
fn normal(matrix: &DMatrix<f64>, damping: f64) -> Option<Cholesky<f64, Dyn>> {
    let size = matrix.ncols();
    let mut gram = DMatrix::zeros(size, size);
    for j in 0..size {
        (j..size).for_each(|i| gram[(i, j)] = matrix.column(i).dot(&matrix.column(j)));
        gram[(j, j)] += damping;
    }
    gram.cholesky()
}

impl<'a> LeastNorm<'a> {
    /// `gradients` is Jᵀ: it has a column for each equation. `None` if rounding has made the normal equations singular.
    pub fn new(gradients: &'a DMatrix<f64>, damping: f64, factoring: Factoring) -> Option<Self> {
        let factors = match (factoring, gradients.ncols() <= gradients.nrows()) {
            (Factoring::Quick, true) => Factors::Rows(normal(gradients, damping)?),
            (Factoring::Quick, false) => Factors::Columns(normal(&gradients.transpose(), damping)?),
            (Factoring::Careful, true) => {
                let qr = stacked(gradients, damping).qr();
                Factors::Orthogonal(qr.q(), qr.r().transpose())
            }
            (Factoring::Careful, false) => {
                let qr = stacked(&gradients.transpose(), damping).qr();
                let r = qr.r();
                Factors::Stacked(qr, r)
            }
        };
        Some(Self { gradients, factors })
    }

    pub fn solve(&self, c: &DVector<f64>) -> DVector<f64> {
        let unknowns = self.gradients.nrows();
        match &self.factors {
            Factors::Rows(factors) => self.gradients * factors.solve(c),
            Factors::Columns(factors) => factors.solve(&(self.gradients * c)),
            Factors::Orthogonal(q, lower) => {
                (q * lower.solve_lower_triangular_unchecked(c)).resize_vertically(unknowns, 0.0)
            }
            Factors::Stacked(qr, upper) => {
                let mut right = c.clone().resize_vertically(c.len() + unknowns, 0.0);
                qr.q_tr_mul(&mut right);
                upper.solve_upper_triangular_unchecked(&right.resize_vertically(unknowns, 0.0))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Every equation says that the unknowns sum to 6, so J has rank 1 and the shortest solution is flat.
    #[test]
    fn every_factoring_finds_the_shortest_solution_of_a_deficient_system() {
        for (unknowns, equations) in [(3, 2), (2, 3)] {
            let gradients = DMatrix::from_element(unknowns, equations, 1.0);
            for factoring in [Factoring::Quick, Factoring::Careful] {
                let x =
                    LeastNorm::new(&gradients, 1e-8, factoring).unwrap().solve(&DVector::from_element(equations, 6.0));
                assert!(x.iter().all(|x| (x - 6.0 / unknowns as f64).abs() < 1e-6), "{factoring:?}: {x}");
            }
        }
    }
}
