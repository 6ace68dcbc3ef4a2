//! Rooted trees, numbered by rising order.

use std::sync::OnceLock;

use crate::base::limits;
use crate::number::display;

/// The tree of one node.
pub const LEAF: usize = 0;
/// The tree of two nodes.
pub const TWIG: usize = 1;

/// A rooted tree: `branch`, its greatest subtree, grafted on the root of `trunk`.
#[derive(Clone, Copy)]
pub struct Tree {
    /// The number of nodes.
    pub order: usize,
    pub trunk: usize,
    pub branch: usize,
    /// How many of the root's subtrees equal `branch`.
    pub repeats: u8,
    /// γ(t).
    pub density: f64,
    /// σ(t).
    pub symmetry: f64,
}

/// All trees with at most `order` nodes. They are built on first use: order 15 alone has 87,811.
pub fn up_to(order: usize) -> &'static [Tree] {
    static FORESTS: [OnceLock<Vec<Tree>>; limits::ORDER] = [const { OnceLock::new() }; limits::ORDER];
    let order = order.min(limits::ORDER);
    if order == 0 { &[] } else { FORESTS[order - 1].get_or_init(|| build(order)) }
}

/// The trees with just `order` nodes, the bushy one first.
pub fn of_order(order: usize) -> &'static [Tree] {
    &up_to(order)[up_to(order.saturating_sub(1)).len()..]
}

fn build(order: usize) -> Vec<Tree> {
    if order == 1 {
        return vec![Tree { order, trunk: LEAF, branch: LEAF, repeats: 0, density: 1.0, symmetry: 1.0 }];
    }
    let smaller = up_to(order - 1);
    let mut trees = smaller.to_vec();
    for (branch_number, branch) in smaller.iter().enumerate() {
        let trunk_order = order - branch.order;
        let trunks = (up_to(trunk_order - 1).len()..).zip(of_order(trunk_order));
        for (trunk_number, trunk) in trunks.take_while(|(_, trunk)| trunk.branch <= branch_number) {
            let repeats = if trunk.branch == branch_number { trunk.repeats + 1 } else { 1 };
            trees.push(Tree {
                order,
                trunk: trunk_number,
                branch: branch_number,
                repeats,
                density: trunk.density / trunk_order as f64 * branch.density * order as f64,
                symmetry: trunk.symmetry * branch.symmetry * f64::from(repeats),
            });
        }
    }
    trees
}

impl Tree {
    fn subtree(&self, number: usize) -> &'static Self {
        &up_to(self.order - 1)[number]
    }

    /// The trees that this one is built from, numbered afresh, with itself last.
    pub fn with_subtrees(&self) -> Vec<Self> {
        let mut list = up_to(1).to_vec();
        self.append_to(&mut list);
        list
    }

    /// Returns its number in `list`.
    fn append_to(&self, list: &mut Vec<Self>) -> usize {
        if self.order == 1 {
            return LEAF;
        }
        let trunk = self.subtree(self.trunk).append_to(list);
        let branch = self.subtree(self.branch).append_to(list);
        list.push(Self { trunk, branch, ..*self });
        list.len() - 1
    }

    /// The order condition in vector notation, as in `b·(c Ac) = 1/8`.
    pub fn condition(&self) -> String {
        if self.order == 1 { "Σb = 1".to_owned() } else { format!("b·{} = 1/{}", self.stage_vector(), self.density) }
    }

    fn stage_vector(&self) -> String {
        let mut factors = Vec::new();
        let mut rest = self;
        while rest.order > 1 {
            let branch = || format!("A{}", self.subtree(rest.branch).stage_vector());
            let base = match (rest.branch, rest.repeats) {
                (LEAF, _) => "c".to_owned(),
                (_, 1) => branch(),
                _ => format!("({})", branch()),
            };
            factors.insert(0, display::power(&base, rest.repeats.into()));
            for _ in 0..rest.repeats {
                rest = self.subtree(rest.trunk);
            }
        }
        if factors.len() == 1 { factors.concat() } else { format!("({})", factors.join(" ")) }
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
