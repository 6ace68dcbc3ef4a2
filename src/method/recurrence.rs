//! A step as a short program on a few arrays: evaluate one, then form linear combinations.
//!
//! Every low-storage form is such a program, and so is every step that is exported or taken.

use super::Side;
use crate::number::{Matrix, Scalar};

/// An array, or a value that is needed only for a moment, by its number.
pub type Variable = usize;

/// The variable that holds uₙ at first, and the result in the end. The others are zero at first.
pub const U: Variable = 0;

/// What a weight multiplies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    Value(Variable),
    /// h times the result of the evaluation with this number.
    Rate(usize),
}

/// `target` ← Σ weight · operand.
#[derive(Clone, Debug, PartialEq)]
pub struct Combination<T = f64> {
    pub target: Variable,
    pub weights: Vec<T>,
    pub operands: Vec<Operand>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Statement<T = f64> {
    /// f or f̃ of a variable. The evaluations are numbered from 0.
    Evaluate(Side, Variable),
    Combine(Combination<T>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Recurrence<T = f64> {
    pub statements: Vec<Statement<T>>,
    /// The number of variables.
    pub variables: usize,
}

/// What a recurrence computes: a row of weights for each stage, and last for the result.
pub struct Rows<T> {
    /// The weights of uₙ, which are all 1 in a consistent method.
    pub start: Vec<T>,
    /// K, the weights of hF and hF̃ together.
    pub k: Matrix<T>,
    /// K̃, the weights of −hF̃.
    pub k_tilde: Matrix<T>,
}

impl<T> Combination<T> {
    pub fn terms(&self) -> impl Iterator<Item = (&T, Operand)> {
        self.weights.iter().zip(self.operands.iter().copied())
    }
}

impl<T> Statement<T> {
    pub fn combination(&self) -> Option<&Combination<T>> {
        match self {
            Self::Combine(combination) => Some(combination),
            Self::Evaluate(..) => None,
        }
    }
}

impl<T> Recurrence<T> {
    /// The step that leaves u as it is.
    pub fn new() -> Self {
        Self { statements: Vec::new(), variables: 1 }
    }

    /// Appends an evaluation, and returns its result.
    pub fn evaluate(&mut self, side: Side, input: Variable) -> Operand {
        let rate = Operand::Rate(self.evaluations().count());
        self.statements.push(Statement::Evaluate(side, input));
        rate
    }

    /// Appends `target` ← the sum of `terms`.
    pub fn assign(&mut self, target: Variable, terms: impl IntoIterator<Item = (T, Operand)>) {
        let (weights, operands) = terms.into_iter().unzip();
        self.variables = self.variables.max(target + 1);
        self.statements.push(Statement::Combine(Combination { target, weights, operands }));
    }

    /// The same with a new variable for the target.
    pub fn define(&mut self, terms: impl IntoIterator<Item = (T, Operand)>) -> Variable {
        let target = self.variables;
        self.assign(target, terms);
        target
    }

    pub fn evaluations(&self) -> impl Iterator<Item = (Side, Variable)> {
        self.statements.iter().filter_map(|statement| match *statement {
            Statement::Evaluate(side, input) => Some((side, input)),
            Statement::Combine(_) => None,
        })
    }

    /// The stage of each evaluation. f and f̃ of one value share theirs.
    pub fn stage_of_each_evaluation(&self) -> Vec<usize> {
        let mut stages = Vec::new();
        let mut count = 0;
        // For each variable, the one evaluation that its present value has had, and its stage.
        let mut evaluated = vec![None; self.variables];
        for statement in &self.statements {
            match *statement {
                Statement::Combine(Combination { target, .. }) => evaluated[target] = None,
                Statement::Evaluate(side, input) => match evaluated[input].take() {
                    Some((earlier_side, stage)) if earlier_side != side => stages.push(stage),
                    _ => {
                        evaluated[input] = Some((side, count));
                        stages.push(count);
                        count += 1;
                    }
                },
            }
        }
        stages
    }

    pub fn map<V>(&self, convert: impl Fn(&T) -> V) -> Recurrence<V> {
        let converted = |statement: &Statement<T>| match statement {
            &Statement::Evaluate(side, input) => Statement::Evaluate(side, input),
            Statement::Combine(Combination { target, weights, operands }) => Statement::Combine(Combination {
                target: *target,
                weights: weights.iter().map(&convert).collect(),
                operands: operands.clone(),
            }),
        };
        Recurrence { statements: self.statements.iter().map(converted).collect(), variables: self.variables }
    }

    pub fn combinations(&self) -> impl Iterator<Item = &Combination<T>> {
        self.statements.iter().filter_map(Statement::combination)
    }

    pub fn stages(&self) -> usize {
        self.stage_of_each_evaluation().into_iter().max().map_or(0, |last| last + 1)
    }
}

impl<T: Scalar> Recurrence<T> {
    /// The step without what its result does not depend on, and the old numbers of the evaluations that are left.
    pub fn pruned(&self) -> (Self, Vec<usize>) {
        let mut is_read = vec![false; self.variables];
        is_read[U] = true;
        let mut is_rate_read = vec![false; self.evaluations().count()];
        let mut number = is_rate_read.len();
        let mut statements = Vec::new();
        for statement in self.statements.iter().rev() {
            match statement {
                Statement::Evaluate(_, input) => {
                    number -= 1;
                    if is_rate_read[number] {
                        is_read[*input] = true;
                        statements.push(statement);
                    }
                }
                Statement::Combine(combination) if std::mem::take(&mut is_read[combination.target]) => {
                    for (_, operand) in combination.terms().filter(|(weight, _)| !weight.is_zero()) {
                        match operand {
                            Operand::Value(variable) => is_read[variable] = true,
                            Operand::Rate(n) => is_rate_read[n] = true,
                        }
                    }
                    statements.push(statement);
                }
                Statement::Combine(_) => {}
            }
        }
        let left: Vec<usize> = (0..is_rate_read.len()).filter(|&n| is_rate_read[n]).collect();
        let renumbered = |(weight, operand): (&T, Operand)| match operand {
            Operand::Rate(n) => (weight.clone(), Operand::Rate(left.partition_point(|&other| other < n))),
            Operand::Value(_) => (weight.clone(), operand),
        };
        let mut pruned = Self { statements: Vec::new(), variables: self.variables };
        for statement in statements.into_iter().rev() {
            match statement {
                Statement::Evaluate(..) => pruned.statements.push(statement.clone()),
                Statement::Combine(combination) => {
                    let terms = combination.terms().filter(|(weight, _)| !weight.is_zero());
                    pruned.assign(combination.target, terms.map(renumbered));
                }
            }
        }
        (pruned, left)
    }

    /// Runs the recurrence with each variable holding its weights of uₙ and of the evaluations.
    pub fn rows(&self) -> Rows<T> {
        let stage_of = self.stage_of_each_evaluation();
        let size = self.stages() + 1;
        let mut values = vec![Vec::new(); self.variables];
        values[U] = vec![T::one()];
        let mut stages = vec![Vec::new(); size];
        let mut made = 0;
        for statement in &self.statements {
            match statement {
                Statement::Evaluate(_, input) => {
                    stages[stage_of[made]] = values[*input].clone();
                    made += 1;
                }
                Statement::Combine(combination) => {
                    let mut sum = vec![T::zero(); 1 + made];
                    for (weight, operand) in combination.terms() {
                        match operand {
                            Operand::Value(variable) => T::add_multiple(&mut sum, weight, &values[variable]),
                            Operand::Rate(n) => sum[1 + n] = sum[1 + n].plus(weight),
                        }
                    }
                    values[combination.target] = sum;
                }
            }
        }
        stages[size - 1] = values.swap_remove(U);

        let sides: Vec<Side> = self.evaluations().map(|(side, _)| side).collect();
        let mut rows =
            Rows { start: Vec::new(), k: Matrix::<T>::zeros(size, size), k_tilde: Matrix::zeros(size, size) };
        for (i, stage) in stages.iter().enumerate() {
            rows.start.push(stage.first().cloned().unwrap_or_else(T::zero));
            for (n, weight) in stage.iter().skip(1).enumerate() {
                let j = stage_of[n];
                rows.k[i][j] = rows.k[i][j].plus(weight);
                if sides[n] == Side::Down {
                    rows.k_tilde[i][j] = weight.negated();
                }
            }
        }
        rows
    }
}
