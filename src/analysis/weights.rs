//! The elementary weights of a method: the one routine behind every order condition.

use super::trees::{self, LEAF, Tree};
use crate::number::{Matrix, Scalar};

/// For each tree t, as rows: g(t) = g(trunk) ∘ Kg(branch), and Kg(t), whose entry in the row of b is Φ(t).
///
/// K has a row for each stage, and then one for each set of weights.
pub struct Weights<T = f64> {
    pub g: Matrix<T>,
    pub kg: Matrix<T>,
    columns: Matrix<T>,
    /// The number of zeros at the top of each column, which the products skip.
    leading_zeros: Vec<usize>,
}

impl<T: Scalar> Weights<T> {
    /// The weights of `trees`. More can be added later.
    pub fn new(k: &Matrix<T>, trees: &[Tree]) -> Self {
        let columns = k.transposed();
        let leading_zeros = columns.rows().map(|column| column.iter().take_while(|x| x.is_zero()).count()).collect();
        let mut weights =
            Self { g: Matrix::zeros(0, k.width()), kg: Matrix::zeros(0, k.height()), columns, leading_zeros };
        weights.extend_to(trees);
        weights
    }

    /// Adds those of `trees` that come after the known ones.
    fn extend_to(&mut self, trees: &[Tree]) {
        let known = self.g.height();
        self.g.grow_to(trees.len());
        self.kg.grow_to(trees.len());
        for (number, tree) in trees.iter().enumerate().skip(known) {
            if number == LEAF {
                self.g[number].fill(T::one());
            } else {
                let (g, trunk) = self.g.row_pair(number, tree.trunk);
                for ((g, trunk), branch) in g.iter_mut().zip(trunk).zip(&self.kg[tree.branch]) {
                    *g = trunk.times(branch);
                }
            }
            let kg = &mut self.kg[number];
            for ((g, column), &start) in self.g[number].iter().zip(self.columns.rows()).zip(&self.leading_zeros) {
                if !g.is_zero() {
                    T::add_multiple(&mut kg[start..], g, &column[start..]);
                }
            }
        }
    }

    /// Φ(t) of one tree alone, for the last row of K.
    pub fn of_tree(k: &Matrix<T>, tree: &Tree) -> T {
        let trees = tree.with_subtrees();
        Self::new(k, &trees).kg[trees.len() - 1][k.height() - 1].clone()
    }

    /// γ(t)Φ(t) − 1 for the trees up to `order`, which must be known, with the weights in `row` of K.
    pub fn residuals(&self, row: usize, order: usize) -> impl Iterator<Item = f64> {
        let residual = move |(tree, kg): (&Tree, &[T])| kg[row].times(&T::whole(tree.density)).minus(&T::one());
        trees::up_to(order).iter().zip(self.kg.rows()).map(residual).map(|residual| residual.approx())
    }
}

impl Weights {
    /// Each tree of `order` with its Φ(t) = b·g(t), where b is the last row of K.
    ///
    /// They are computed as they are asked for, and not stored: most callers stop at the first that fails.
    pub fn of_order(&mut self, order: usize) -> impl Iterator<Item = (&'static Tree, f64)> {
        self.extend_to(trees::up_to(order - 1));
        let b: Vec<f64> = self.columns.rows().filter_map(|column| column.last().copied()).collect();
        let Self { g, kg, .. } = &*self;
        trees::of_order(order).iter().map(move |tree| {
            if order == 1 {
                return (tree, b.iter().sum());
            }
            let terms = b.iter().zip(&g[tree.trunk]).zip(&kg[tree.branch]).take(kg.width() - 1);
            (tree, terms.map(|((b, trunk), branch)| b * trunk * branch).sum())
        })
    }
}
