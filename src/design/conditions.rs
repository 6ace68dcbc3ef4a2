//! The derivatives of the order conditions γ(t)Φ(t) − 1, by one reverse pass over each tree.
//!
//! The matrix K here has s columns: its first s rows are A, and each further row is a set of weights.

use crate::analysis::trees::{self, LEAF, Tree};
use crate::analysis::weights::Weights;
use crate::number::{Matrix, Scalar};

/// The reverse pass at one K, with its working space.
pub struct Reverse<'a> {
    trees: &'static [Tree],
    k: &'a Matrix<f64>,
    weights: &'a Weights<f64>,
    space: Vec<f64>,
}

impl<'a> Reverse<'a> {
    /// For the trees up to `order`.
    pub fn new(order: usize, k: &'a Matrix<f64>, weights: &'a Weights<f64>) -> Self {
        Self { trees: trees::up_to(order), k, weights, space: vec![0.0; 2 * (order + 1) * k.height()] }
    }

    /// The derivative of γ(t)Φ(t), with the weights in `row`, by the logarithm of a factor on all of K.
    pub fn slope_by_scale(&self, tree: usize, row: usize) -> f64 {
        self.trees[tree].order as f64 * self.trees[tree].density * self.weights.kg[tree][row]
    }

    /// The derivative by K of the residual of `tree` in `row` is Σ λ·g(t)ᵀ. Hands each λ to `term`, with its t.
    pub fn terms(&mut self, tree: usize, row: usize, mut term: impl FnMut(&[f64], usize)) {
        let mut space = std::mem::take(&mut self.space);
        let (front, rest) = space.split_at_mut(2 * self.k.height());
        front.fill(0.0);
        let (root, leaves) = front.split_at_mut(self.k.height());
        root[row] = self.trees[tree].density;
        self.descend(root, tree, leaves, rest, &mut term);
        term(leaves, LEAF);
        self.space = space;
    }

    /// `adjoint` is the derivative by Kg(`tree`). Those of all leaves are summed in `leaves`, since they share g.
    fn descend(
        &self,
        adjoint: &[f64],
        tree: usize,
        leaves: &mut [f64],
        space: &mut [f64],
        term: &mut impl FnMut(&[f64], usize),
    ) {
        if tree == LEAF {
            return f64::add_multiple(leaves, &1.0, adjoint);
        }
        term(adjoint, tree);
        let (front, rest) = space.split_at_mut(2 * self.k.height());
        front.fill(0.0);
        let (by_g, by_branch) = front.split_at_mut(self.k.height());
        for (factor, row) in adjoint.iter().zip(self.k.rows()).filter(|(factor, _)| **factor != 0.0) {
            f64::add_multiple(by_g, factor, row);
        }
        let mut remaining = tree;
        while remaining != LEAF {
            let Tree { trunk, branch, repeats, .. } = self.trees[remaining];
            for ((by_branch, by_g), trunk) in by_branch.iter_mut().zip(&*by_g).zip(&self.weights.g[trunk]) {
                *by_branch = f64::from(repeats) * by_g * trunk;
            }
            self.descend(by_branch, branch, leaves, rest, term);
            for _ in 0..repeats {
                for (by_g, factor) in by_g.iter_mut().zip(&self.weights.kg[branch]) {
                    *by_g *= factor;
                }
                remaining = self.trees[remaining].trunk;
            }
        }
    }
}
