//! One time step as a recurrence on few arrays, and the stepper that takes it.

mod allocation;
mod partial_sums;
mod stepper;
mod table;

pub use self::stepper::Stepper;
pub use self::table::Guarantee;
use self::table::Table;
use crate::base::{Control, Result};
use crate::method::recurrence::{Combination, Recurrence, Statement, Variable};
use crate::method::{Method, Perturbation, Side, StepRatio, Tableau};
use crate::optimizer::Optimum;

/// A call of f or f̃.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Evaluation {
    pub stage: usize,
    pub side: Side,
    /// The stage's c.
    pub node: f64,
}

/// A recurrence that is ready to run: each rate is used before the next is made, and no array is wasted.
#[derive(Clone, Debug)]
pub struct Step {
    pub recurrence: Recurrence,
    /// The variables before this one are arrays, and the others are needed only within a pass over those.
    /// It is also the number of work arrays: u is not one of them, but the rate is.
    pub work_arrays: usize,
    pub evaluations: Vec<Evaluation>,
    /// With one, every rate is part of an Euler step, and all else is a convex combination.
    pub guarantee: Option<Guarantee>,
}

impl Step {
    /// The step with the K̃ of `optimum`, or else with the method's own, or else with none.
    pub fn of(method: &Method, optimum: Option<&Optimum>, xi: &StepRatio, control: &Control) -> Result<Self> {
        let tableau = method.tableau();
        let own = method.perturbation().unwrap_or_else(|| Perturbation::none(&tableau));
        let table = Table::new(&tableau, &own, optimum, xi, control)?;
        Ok(Self::new(&partial_sums::recurrence(&table), table))
    }

    /// The step as the tableau writes it, which forms every stage, whether or not the result depends on it.
    pub fn butcher(tableau: &Tableau, k_tilde: &Perturbation) -> Result<Self> {
        let table = Table::with_every_stage(tableau, k_tilde)?;
        Ok(Self::new(&partial_sums::butcher(&table), table))
    }

    fn new(recurrence: &Recurrence, table: Table) -> Self {
        let (recurrence, work_arrays) = allocation::in_fewest_arrays(recurrence);
        Self { recurrence, work_arrays, evaluations: table.evaluations, guarantee: table.guarantee }
    }

    /// For each evaluation, its input and the combinations that follow it.
    pub fn passes(&self) -> impl Iterator<Item = (Variable, impl Iterator<Item = &Combination> + Clone)> {
        let passes = self.recurrence.statements.chunk_by(|_, next| next.combination().is_some());
        let inputs = self.recurrence.evaluations().map(|(_, input)| input);
        inputs.zip(passes.map(|pass| pass.iter().filter_map(Statement::combination)))
    }

    /// `weight`·h for the rate of evaluation `n`. In an Euler step it is h/r, which is h₀ to the last bit at h = r·h₀.
    pub fn factor_of_rate(&self, n: usize, weight: f64, h: f64) -> f64 {
        match self.guarantee {
            Some(guarantee) => h / guarantee.divisor(self.evaluations[n].side),
            None => weight * h,
        }
    }

    pub fn is_array(&self, variable: Variable) -> bool {
        variable < self.work_arrays
    }

    /// The number of calls of one of the two operators.
    pub fn calls(&self, side: Side) -> usize {
        self.evaluations.iter().filter(|evaluation| evaluation.side == side).count()
    }
}
