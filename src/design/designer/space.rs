//! The unknowns of a design: r, and weights γ, P = α^up, Q = α^down ≥ 0 whose rows sum to 1.
//!
//! K = (I − P − Q)⁻¹(P − Q/ξ)/r is monotone up to r by construction, so only the order conditions are left.

use std::ops::Range;

use nalgebra::{DMatrix, DVector};

use super::brief::DesignBrief;
use super::pattern::Pattern;
use crate::analysis::form::Form;
use crate::analysis::trees::{self, LEAF, TWIG};
use crate::analysis::weights::Weights;
use crate::base::Control;
use crate::design::conditions::Reverse;
use crate::method::{Class, Side};
use crate::number::{Matrix, Scalar, largest};

/// Conditions beyond those of the order, which keep a start of high order away from near misses.
#[derive(Clone, Copy, Default)]
pub struct Guides {
    /// The value of c₂. Left free, it shrinks, and with it the errors of stage 2, which never quite cancel.
    pub second_node: Option<f64>,
    /// Whether Σⱼaᵢⱼcⱼ = cᵢ²/2 from stage 3 on. This leaves far fewer independent conditions.
    pub has_second_order_stages: bool,
}

/// The weight of a guide's residual beside those of the order conditions.
const GUIDANCE: f64 = 10.0;

/// The unknowns lie in one vector: for each row its γ and then a weight for each evaluation before it, and last r.
pub struct Space<'a> {
    pub brief: &'a DesignBrief,
    /// Each with its stage, in order.
    pub evaluations: Vec<(usize, Side)>,
    pub rows: Vec<Range<usize>>,
    pub guides: Guides,
}

/// The method at some unknowns.
pub struct Evaluated<T> {
    alpha: Matrix<T>,
    k: Matrix<T>,
    weights: Weights<T>,
    pub residuals: DVector<f64>,
}

impl<'a> Space<'a> {
    pub fn new(brief: &'a DesignBrief, pattern: &Pattern, guides: Guides) -> Self {
        let evaluations = pattern.cost().in_order();
        let mut rows = Vec::new();
        let mut start = 0;
        for i in 0..=brief.stages {
            let usable_stages = if brief.class == Class::Explicit { i } else { i + 1 };
            let length = 1 + evaluations.partition_point(|&(j, _)| j < usable_stages);
            rows.push(start..start + length);
            start += length;
        }
        Self { brief, evaluations, rows, guides }
    }

    /// The stages that the guides make second order.
    fn second_order_stages(&self) -> Range<usize> {
        2..if self.guides.has_second_order_stages { self.brief.stages } else { 2 }
    }

    /// The number of weights, which is also the place of r.
    pub fn weight_count(&self) -> usize {
        self.rows[self.brief.stages].end
    }

    /// The weights of row `i` but γ, each with its evaluation.
    pub fn terms<'x, T>(&'x self, x: &'x [T], i: usize) -> impl Iterator<Item = (&'x T, (usize, Side))> {
        x[self.rows[i].clone()][1..].iter().zip(self.evaluations.iter().copied())
    }

    /// The unknowns with these weights, each row scaled to sum to 1. γ is the weight of no evaluation.
    pub fn point(&self, r: f64, mut weight: impl FnMut(usize, Option<(usize, Side)>) -> f64) -> Vec<f64> {
        let mut x = Vec::with_capacity(self.weight_count() + 1);
        for (i, row) in self.rows.iter().enumerate() {
            let places = std::iter::once(None).chain(self.evaluations.iter().copied().map(Some));
            x.extend(places.take(row.len()).map(|place| weight(i, place)));
            let total: f64 = x[row.clone()].iter().sum();
            for weight in &mut x[row.clone()] {
                *weight /= total;
            }
        }
        x.push(r);
        x
    }

    pub fn form(&self, x: &[f64]) -> Form {
        let zeros = Matrix::zeros(self.rows.len(), self.rows.len());
        let mut form =
            Form { gamma: self.rows.iter().map(|row| x[row.start]).collect(), up: zeros.clone(), down: zeros };
        for i in 0..self.rows.len() {
            for (&weight, (j, side)) in self.terms(x, i) {
                match side {
                    Side::Up => form.up[i][j] = weight,
                    Side::Down => form.down[i][j] = weight,
                }
            }
        }
        form
    }

    /// α = P + Q and β = (P − Q/ξ)/r.
    pub fn shu_osher<T: Scalar>(&self, x: &[T], xi: &T) -> (Matrix<T>, Matrix<T>) {
        let zeros = || Matrix::<T>::zeros(self.rows.len(), self.brief.stages);
        let mut alpha = zeros();
        let mut beta = zeros();
        let up = T::one().over(&x[self.weight_count()]);
        let down = up.over(xi).negated();
        for i in 0..self.rows.len() {
            for (weight, (j, side)) in self.terms(x, i) {
                alpha[i][j] = alpha[i][j].plus(weight);
                beta[i][j] = beta[i][j].plus(&weight.times(if side == Side::Up { &up } else { &down }));
            }
        }
        (alpha, beta)
    }

    pub fn evaluate<T: Scalar>(&self, (alpha, beta): (Matrix<T>, Matrix<T>)) -> Evaluated<T> {
        let stages = self.brief.stages;
        let negated = |i: usize, j: usize| alpha[i].get(j).map_or_else(T::zero, T::negated);
        let lower = Matrix::from_fn(stages + 1, stages + 1, negated).plus_identity();
        // Where I − α is singular there is no method, and K = 0 meets no condition.
        let k = lower.solve(beta, &Control::new()).unwrap_or_else(|_| Matrix::zeros(stages + 1, stages));
        let weights = Weights::new(&k, trees::up_to(self.brief.order));
        let c = &weights.kg[LEAF];
        let kg = &weights.kg;
        let defect = |i: usize| kg[TWIG][i].plus(&kg[TWIG][i]).minus(&c[i].times(&c[i])).approx();
        let guided =
            self.second_order_stages().map(defect).chain(self.guides.second_node.map(|node| c[1].approx() - node));
        let of_order = weights.residuals(stages, self.brief.order);
        let residuals = DVector::from_vec(of_order.chain(guided.map(|residual| GUIDANCE * residual)).collect());
        Evaluated { alpha, k, weights, residuals }
    }

    pub fn at(&self, x: &[f64]) -> Evaluated<f64> {
        self.evaluate(self.shu_osher(x, &self.brief.xi.value()))
    }

    /// Jᵀ. With ∂c/∂K = Σλgᵀ and μ = (I − α)⁻ᵀλ, ∂c/∂P = Σμ(Kg + g/r)ᵀ and ∂c/∂Q = Σμ(Kg − g/(ξr))ᵀ.
    pub fn gradients(&self, x: &[f64], at: &Evaluated<f64>) -> DMatrix<f64> {
        let stages = self.brief.stages;
        let count = self.weight_count();
        let r = x[count];
        let trees = trees::up_to(self.brief.order).len();
        let factors = [1.0 / r, -1.0 / (r * self.brief.xi.value())];
        let right = Matrix::from_fn(trees, self.evaluations.len(), |tree, n| {
            let (j, side) = self.evaluations[n];
            at.weights.kg[tree][j] + at.weights.g[tree][j] * factors[usize::from(side == Side::Down)]
        });
        let mut reverse = Reverse::new(self.brief.order, &at.k, &at.weights);
        let mut mu = vec![0.0; stages + 1];
        // Adds the gradient of `factor`·γ(t)Φ(t), with the weights in `last` row.
        let mut add = |gradient: &mut [f64], factor: f64, tree: usize, last: usize| {
            reverse.terms(tree, last, |lambda, subtree| {
                mu.copy_from_slice(lambda);
                for (i, row) in self.rows.iter().enumerate().rev().filter(|(_, row)| row.len() > 1) {
                    let has_diagonal = self.brief.class != Class::Explicit && i < stages;
                    let own = if has_diagonal { mu[i] / (1.0 - at.alpha[i][i]) } else { mu[i] };
                    if own != 0.0 {
                        f64::add_multiple(&mut mu[..i], &own, &at.alpha[i][..i]);
                        f64::add_multiple(&mut gradient[row.start + 1..row.end], &(factor * own), &right[subtree]);
                    }
                }
            });
            gradient[count] += factor * reverse.slope_by_scale(tree, last) / -r;
        };
        let mut gradients = DMatrix::zeros(count + 1, at.residuals.len());
        let mut columns = gradients.as_mut_slice().chunks_exact_mut(count + 1);
        for (tree, gradient) in (0..trees).zip(&mut columns) {
            add(gradient, 1.0, tree, stages);
        }
        for (i, gradient) in self.second_order_stages().zip(&mut columns) {
            add(gradient, GUIDANCE, TWIG, i);
            add(gradient, -2.0 * GUIDANCE * at.weights.kg[LEAF][i], LEAF, i);
        }
        for of_second_node in columns {
            add(of_second_node, GUIDANCE, LEAF, 1);
        }
        gradients
    }

    /// `x` with the r at which the longest row of K has the length 1, as in a sensible method.
    pub fn rescaled(&self, mut x: Vec<f64>) -> Vec<f64> {
        let longest = largest(self.at(&x).k.rows().map(|row| row.iter().map(|entry| entry.abs()).sum()));
        x[self.weight_count()] *= longest;
        x
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_gradients_agree_with_central_differences() {
        for class in [Class::Explicit, Class::DiagonallyImplicit] {
            let brief = DesignBrief { evaluations: 8, class, xi: "1/2".parse().unwrap(), ..DesignBrief::new(6, 5) };
            let mut rng = fastrand::Rng::with_seed(1);
            let guides = Guides { second_node: Some(0.3), has_second_order_stages: true };
            let space = Space::new(&brief, &Pattern::random(&brief, &mut rng), guides);
            let x = space.point(1.3, |_, _| rng.f64());
            for (n, gradient) in space.gradients(&x, &space.at(&x)).row_iter().enumerate() {
                let moved = |by: f64| {
                    space
                        .at(&Vec::from_iter(x.iter().enumerate().map(|(m, x)| if m == n { x + by } else { *x })))
                        .residuals
                };
                assert!(
                    ((moved(1e-6) - moved(-1e-6)) / 2e-6 - gradient.transpose()).amax()
                        < 1e-6 * gradient.amax().max(1.0),
                    "{class}, unknown {n}"
                );
            }
        }
    }
}
