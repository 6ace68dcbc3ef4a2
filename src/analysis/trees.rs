//! Rooted trees and their elementary weights.

use std::sync::OnceLock;

use crate::base::{Control, Result, limits};
use crate::number::{DoubleDouble, Matrix, Scalar, display};

/// A tree's order, and its index among the trees of that order.
pub type Id = (u8, u32);

const LEAF: Id = (1, 0);

/// A rooted tree: `branch`, its greatest subtree, grafted on the root of `trunk`.
pub struct Tree {
    pub trunk: Id,
    pub branch: Id,
    /// How many of the root's subtrees equal `branch`.
    pub repeats: u8,
    /// γ(t).
    pub density: f64,
    /// σ(t).
    pub symmetry: f64,
}

/// All trees with `order` nodes, the bushy one first. They are built on first use: order 15 has 87,811.
pub fn of_order(order: usize) -> &'static [Tree] {
    static LEVELS: [OnceLock<Vec<Tree>>; limits::ORDER] = [const { OnceLock::new() }; limits::ORDER];
    LEVELS.get(order.wrapping_sub(1)).map_or(&[], |level| level.get_or_init(|| build(order)))
}

fn build(order: usize) -> Vec<Tree> {
    if order == 1 {
        return vec![Tree { trunk: (0, 0), branch: (0, 0), repeats: 0, density: 1.0, symmetry: 1.0 }];
    }
    let with_ids = |order: usize| (0..).map(move |index| (order as u8, index)).zip(of_order(order));
    let mut trees = Vec::new();
    for (branch_id, branch) in (1..order).flat_map(with_ids) {
        let trunk_order = order - usize::from(branch_id.0);
        for (trunk_id, trunk) in with_ids(trunk_order).take_while(|(_, trunk)| trunk.branch <= branch_id) {
            let repeats = if trunk.branch == branch_id { trunk.repeats + 1 } else { 1 };
            trees.push(Tree {
                trunk: trunk_id,
                branch: branch_id,
                repeats,
                density: trunk.density / trunk_order as f64 * branch.density * order as f64,
                symmetry: trunk.symmetry * branch.symmetry * f64::from(repeats),
            });
        }
    }
    trees
}

fn tree((order, index): Id) -> &'static Tree {
    &of_order(order.into())[index as usize]
}

impl Tree {
    /// The order condition in vector notation, as in `b·(c Ac) = 1/8`.
    pub fn condition(&self) -> String {
        match self.repeats {
            0 => "Σb = 1".to_owned(),
            _ => format!("b·{} = 1/{}", self.stage_vector(), self.density),
        }
    }

    /// Φ(t) in double-double arithmetic, for one condition that `f64` leaves in doubt.
    pub fn precise_weight(&self, k: &Matrix<DoubleDouble>) -> f64 {
        k.times(&self.precise_stages(k))[k.height() - 1][0].approx()
    }

    fn precise_stages(&self, k: &Matrix<DoubleDouble>) -> Matrix<DoubleDouble> {
        if self.repeats == 0 {
            return Matrix::column(vec![DoubleDouble::one(); k.height()]);
        }
        tree(self.trunk).precise_stages(k).zip_map(&k.times(&tree(self.branch).precise_stages(k)), DoubleDouble::times)
    }

    fn stage_vector(&self) -> String {
        let mut factors = Vec::new();
        let mut rest = self;
        while rest.repeats > 0 {
            let branch = || format!("A{}", tree(rest.branch).stage_vector());
            let base = match (rest.branch, rest.repeats) {
                (LEAF, _) => "c".to_owned(),
                (_, 1) => branch(),
                _ => format!("({})", branch()),
            };
            factors.insert(0, display::power(&base, rest.repeats.into()));
            rest = (0..rest.repeats).fold(rest, |rest, _| tree(rest.trunk));
        }
        if factors.len() == 1 { factors.concat() } else { format!("({})", factors.join(" ")) }
    }
}

/// The elementary weights Φ(t) = b·g(t) of one method, where g(t) = g(trunk) ∘ Ag(branch).
pub struct Weights<'a> {
    k: &'a Matrix<f64>,
    /// For each order so far, g and Ag of every tree, as rows.
    levels: Vec<(Matrix<f64>, Matrix<f64>)>,
    a_transposed: Matrix<f64>,
}

impl<'a> Weights<'a> {
    pub fn new(k: &'a Matrix<f64>) -> Self {
        let stages = k.height() - 1;
        Self { k, levels: Vec::new(), a_transposed: Matrix::from_fn(stages, stages, |i, j| k[j][i]) }
    }

    fn factors(&self, tree: &Tree) -> (&[f64], &[f64]) {
        let level = |id: Id| &self.levels[usize::from(id.0) - 1];
        (&level(tree.trunk).0[tree.trunk.1 as usize], &level(tree.branch).1[tree.branch.1 as usize])
    }

    /// Each tree of `order` with its Φ(t), computed as it is asked for.
    pub fn of_order(
        &mut self,
        order: usize,
        control: &Control,
    ) -> Result<impl Iterator<Item = (&'static Tree, f64)> + '_> {
        let stages = self.k.height() - 1;
        for lower in self.levels.len() + 1..order {
            control.check()?;
            let trees = of_order(lower);
            let g = Matrix::from_fn(trees.len(), stages, |t, i| match lower {
                1 => 1.0,
                _ => {
                    let (trunk, branch) = self.factors(&trees[t]);
                    trunk[i] * branch[i]
                }
            });
            let a_g = g.times(&self.a_transposed);
            self.levels.push((g, a_g));
        }
        let this = &*self;
        let b = &this.k[stages];
        Ok(of_order(order).iter().map(move |tree| match order {
            1 => (tree, b.iter().sum()),
            _ => {
                let (trunk, branch) = this.factors(tree);
                (tree, b.iter().zip(trunk).zip(branch).map(|((b, trunk), branch)| b * trunk * branch).sum())
            }
        }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_match_cayley() {
        let counts: Vec<usize> = (1..=10).map(|order| of_order(order).len()).collect();
        assert_eq!(counts, [1, 1, 2, 4, 9, 20, 48, 115, 286, 719]);
        // There are n^(n−1) labelled rooted trees, and (n − 1)! with increasing labels.
        let labellings = |weight: fn(&Tree) -> f64| of_order(7).iter().map(|t| 5040.0 / weight(t)).sum::<f64>();
        assert_eq!(labellings(|t| t.symmetry), 7f64.powi(6));
        assert_eq!(labellings(|t| t.symmetry * t.density), 720.0);
    }

    #[test]
    fn conditions_read_as_in_textbooks() {
        let conditions: Vec<String> = of_order(4).iter().map(Tree::condition).collect();
        assert_eq!(conditions, ["b·c³ = 1/4", "b·(c Ac) = 1/8", "b·Ac² = 1/12", "b·AAc = 1/24"]);
    }
}
