//! Which array holds what during a step.
//!
//! After each evaluation a value is either kept, or added at once to the partial sums of the stages that use it,
//! whichever takes fewer arrays. That finds the known low-storage forms of the optimal SSP methods.

use std::collections::BTreeSet;

use super::recipe::Recipe;
use crate::method::Side;
use crate::number::Matrix;

/// An array by its number; 0 is u.
pub type Array = usize;

#[derive(Clone, Copy, PartialEq)]
pub enum Operand {
    /// The value of the latest evaluation.
    Fresh,
    Stored(Array),
}

pub struct Assignment {
    pub target: Array,
    pub terms: Vec<(f64, Operand)>,
}

/// One evaluation, and the assignments that follow it, all of which read the arrays as they were before.
pub struct Move {
    pub stage: usize,
    pub side: Side,
    pub input: Array,
    pub rate: Array,
    pub assignments: Vec<Assignment>,
}

pub struct Plan {
    pub moves: Vec<Move>,
    pub work_arrays: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Content {
    /// The value that a column of the weights is for.
    Value(usize),
    /// The sum so far of a row.
    Sum(usize),
}

struct Planner {
    /// The weights that have not gone into a sum yet.
    owed: Matrix<f64>,
    arrays: Vec<Option<Content>>,
}

impl Plan {
    pub fn new(recipe: &Recipe) -> Self {
        let mut owed = recipe.weights.clone();
        let result = recipe.weights.height() - 1;
        // The first stage that is evaluated is uₙ itself.
        let first = recipe.evaluations.first().map_or(0, |&(stage, _)| stage);
        owed[first].fill(0.0);
        let mut planner = Planner { owed, arrays: vec![Some(Content::Value(0))] };
        let mut input = 0;
        let mut moves = Vec::new();
        for (n, &(stage, side)) in recipe.evaluations.iter().enumerate() {
            let next = recipe.evaluations.get(n + 1).map_or(result, |&(next, _)| next);
            let rate = planner.vacancy(&[]);
            let assignments =
                planner.settle(n + 1, (input, rate), Some(next).filter(|&next| next != stage), next == result);
            moves.push(Move { stage, side, input, rate, assignments });
            input = planner.find(Content::Sum(next)).unwrap_or(input);
        }
        Self { moves, work_arrays: planner.arrays.len() - 1 }
    }
}

impl Planner {
    fn find(&self, content: Content) -> Option<Array> {
        self.arrays.iter().position(|held| *held == Some(content))
    }

    /// An empty array: the first of `preferred` that is, or else any, or else a new one.
    fn vacancy(&mut self, preferred: &[Array]) -> Array {
        let mut candidates = preferred.iter().copied().chain((1..self.arrays.len()).chain([0]));
        candidates.find(|&array| self.arrays[array].is_none()).unwrap_or_else(|| {
            self.arrays.push(None);
            self.arrays.len() - 1
        })
    }

    fn users(&self, column: usize) -> impl Iterator<Item = usize> {
        (0..self.owed.height()).filter(move |&row| self.owed[row][column] != 0.0)
    }

    /// The rows whose sums are to take in `values` now. `due` must be complete after this.
    fn rows_to_sum(&self, values: &[usize], due: Option<usize>, is_pinned: impl Fn(usize) -> bool) -> BTreeSet<usize> {
        let started =
            self.arrays.iter().filter_map(|held| if let Some(Content::Sum(row)) = held { Some(*row) } else { None });
        let mut rows: BTreeSet<usize> = started.chain(due).collect();
        let others = |rows: &BTreeSet<usize>, column: usize| {
            self.users(column).filter(|row| !rows.contains(row)).collect::<Vec<_>>()
        };
        let movable = || values.iter().copied().filter(|&column| !is_pinned(column));
        let kept = movable().filter(|&column| !others(&rows, column).is_empty()).count();
        let all: BTreeSet<usize> = movable().flat_map(|column| others(&rows, column)).collect();
        // On a tie, values that come later can join sums, but not other values. One value alone is plainer as it is.
        if all.len() < kept || all.len() == kept && kept > 1 {
            rows.extend(all);
        }
        rows
    }

    /// The assignments after the evaluation whose value is `fresh`. Without a `due` row its stage is evaluated again.
    fn settle(
        &mut self,
        fresh: usize,
        (input, rate): (Array, Array),
        due: Option<usize>,
        is_last: bool,
    ) -> Vec<Assignment> {
        let before = self.arrays.clone();
        let held = |content: Content| before.iter().position(|held| *held == Some(content));
        let operand = |column: usize| held(Content::Value(column)).map_or(Operand::Fresh, Operand::Stored);
        let is_pinned = |column: usize| due.is_none() && operand(column) == Operand::Stored(input);
        let values: Vec<usize> =
            (0..=fresh).filter(|&column| column == fresh || held(Content::Value(column)).is_some()).collect();
        if due.is_some() {
            self.arrays[input].take_if(|content| matches!(content, Content::Sum(_)));
        }
        let rows = self.rows_to_sum(&values, due, is_pinned);
        let is_spent = |column: usize| !is_pinned(column) && self.users(column).all(|row| rows.contains(&row));
        let spent: Vec<usize> = values.iter().copied().filter(|&column| is_spent(column)).collect();
        for array in spent.iter().filter_map(|&column| held(Content::Value(column))) {
            self.arrays[array] = None;
        }
        let mut assignments = Vec::new();
        for row in rows {
            let mut terms = Vec::from_iter(held(Content::Sum(row)).map(|sum| (1.0, Operand::Stored(sum))));
            let is_started = !terms.is_empty();
            for &column in if due == Some(row) { &values } else { &spent } {
                let weight = std::mem::take(&mut self.owed[row][column]);
                if weight != 0.0 {
                    terms.push((weight, operand(column)));
                }
            }
            if terms.len() > usize::from(is_started) {
                let preferred = if due == Some(row) && input != 0 { vec![input] } else { vec![0] };
                let target =
                    if is_last { 0 } else { held(Content::Sum(row)).unwrap_or_else(|| self.vacancy(&preferred)) };
                self.arrays[target] = Some(Content::Sum(row));
                assignments.push(Assignment { target, terms });
            }
        }
        if !spent.contains(&fresh) {
            let target = self.vacancy(&[rate]);
            self.arrays[target] = Some(Content::Value(fresh));
            assignments.push(Assignment { target, terms: vec![(1.0, Operand::Fresh)] });
        }
        assignments
    }
}
