//! The residuals γ(t)Φ(t) − 1 of the order conditions, and their derivatives by one reverse pass over each tree.
//!
//! The matrix K here has s columns: its first s rows are A, and each further row is a set of weights.

use crate::analysis::trees;
use crate::number::{Matrix, Scalar};

/// The tree of one node, whose Kg is c.
pub const LEAF: usize = 0;
/// The tree of two nodes, whose Kg is Kc.
pub const TWIG: usize = 1;

/// A tree: `branch` grafted on the root of `trunk`, where it then stands `repeats` times.
struct Node {
    order: usize,
    trunk: usize,
    branch: usize,
    repeats: u8,
    density: f64,
}

/// The rooted trees up to some order, numbered by rising order.
pub struct Conditions {
    nodes: Vec<Node>,
}

/// For each tree, as rows: g(t) = g(trunk) ∘ Kg(branch), and Kg(t), whose entries past the stages are the Φ(t).
pub struct Weights<T> {
    pub g: Matrix<T>,
    pub kg: Matrix<T>,
}

impl Conditions {
    pub fn up_to(order: usize) -> Self {
        let mut nodes = Vec::new();
        let mut starts = vec![0];
        for order in 1..=order {
            starts.push(nodes.len());
            let number = |(order, index): trees::Id| starts[usize::from(order)] + index as usize;
            nodes.extend(trees::of_order(order).iter().map(|tree| Node {
                order,
                trunk: number(tree.trunk),
                branch: number(tree.branch),
                repeats: tree.repeats,
                density: tree.density,
            }));
        }
        Self { nodes }
    }

    /// The number of trees with at most `order` nodes.
    pub fn count(&self, order: usize) -> usize {
        self.nodes.partition_point(|node| node.order <= order)
    }

    /// The derivative of γ(t)Φ(t), with the weights in `row`, by the logarithm of a factor on all of K.
    pub fn slope_by_scale(&self, weights: &Weights<f64>, tree: usize, row: usize) -> f64 {
        self.nodes[tree].order as f64 * self.nodes[tree].density * weights.kg[tree][row]
    }

    pub fn weigh<T: Scalar>(&self, k: &Matrix<T>) -> Weights<T> {
        let stages = k.width();
        let rows = k.height();
        let columns = Matrix::from_fn(stages, rows, |j, i| k[i][j].clone());
        let starts: Vec<usize> =
            columns.rows().map(|column| column.iter().take_while(|x| x.is_zero()).count()).collect();
        let mut g = Matrix::<T>::zeros(self.nodes.len(), stages);
        let mut kg = Matrix::<T>::zeros(self.nodes.len(), rows);
        for (tree, node) in self.nodes.iter().enumerate() {
            if tree == LEAF {
                g[tree].fill(T::one());
            } else {
                let (own, trunk) = g.row_pair(tree, node.trunk);
                for ((own, trunk), branch) in own.iter_mut().zip(trunk).zip(&kg[node.branch]) {
                    *own = trunk.times(branch);
                }
            }
            let product = &mut kg[tree];
            for ((factor, column), &start) in g[tree].iter().zip(columns.rows()).zip(&starts) {
                if !factor.is_zero() {
                    T::add_multiple(&mut product[start..], factor, &column[start..]);
                }
            }
        }
        Weights { g, kg }
    }

    /// γ(t)Φ(t) − 1 for the trees up to `order`, with the weights in `row` of K.
    pub fn residuals<'a, T: Scalar>(
        &'a self,
        weights: &'a Weights<T>,
        row: usize,
        order: usize,
    ) -> impl Iterator<Item = f64> + 'a {
        let residual =
            move |(node, kg): (&Node, &[T])| kg[row].times(&T::whole(node.density)).minus(&T::one()).approx();
        self.nodes[..self.count(order)].iter().zip(weights.kg.rows()).map(residual)
    }
}

/// The reverse pass at one K, with its working space.
pub struct Reverse<'a> {
    nodes: &'a [Node],
    k: &'a Matrix<f64>,
    weights: &'a Weights<f64>,
    space: Vec<f64>,
}

impl<'a> Reverse<'a> {
    pub fn new(conditions: &'a Conditions, k: &'a Matrix<f64>, weights: &'a Weights<f64>) -> Self {
        let depth = conditions.nodes.last().map_or(0, |node| node.order);
        Self { nodes: &conditions.nodes, k, weights, space: vec![0.0; 2 * (depth + 1) * k.height()] }
    }

    /// The derivative by K of the residual of `tree` in `row` is Σ λ·g(t)ᵀ. Hands each λ to `term`, with its t.
    pub fn terms(&mut self, tree: usize, row: usize, mut term: impl FnMut(&[f64], usize)) {
        let mut space = std::mem::take(&mut self.space);
        let (front, rest) = space.split_at_mut(2 * self.k.height());
        front.fill(0.0);
        let (root, leaves) = front.split_at_mut(self.k.height());
        root[row] = self.nodes[tree].density;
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
            let Node { trunk, branch, repeats, .. } = self.nodes[remaining];
            for ((by_branch, by_g), trunk) in by_branch.iter_mut().zip(&*by_g).zip(&self.weights.g[trunk]) {
                *by_branch = f64::from(repeats) * by_g * trunk;
            }
            self.descend(by_branch, branch, leaves, rest, term);
            for _ in 0..repeats {
                for (by_g, factor) in by_g.iter_mut().zip(&self.weights.kg[branch]) {
                    *by_g *= factor;
                }
                remaining = self.nodes[remaining].trunk;
            }
        }
    }
}
