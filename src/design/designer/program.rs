//! The weights of a program on a few registers, stage by stage, and the changes that the search makes to them.

use crate::number::Matrix;

/// A row for each register, with its weights on the Euler step E and on the registers S₁, S₂ and so on.
#[derive(Clone)]
struct Stage {
    /// After f, at a stage that has f̃ too.
    between: Matrix<f64>,
    after: Matrix<f64>,
}

#[derive(Clone)]
pub struct Program(Vec<Stage>);

impl Stage {
    /// Every register keeps its value.
    fn idle(registers: usize) -> Self {
        let keeping = Matrix::from_fn(registers, registers + 1, |k, operand| f64::from(operand == k + 1));
        Self { between: keeping.clone(), after: keeping }
    }

    /// S₁ ← E.
    fn euler_step(registers: usize) -> Self {
        let mut stage = Self::idle(registers);
        stage.after[0].swap(0, 1);
        stage
    }
}

impl Program {
    pub fn of_euler_steps(stages: usize, registers: usize) -> Self {
        Self(vec![Stage::euler_step(registers); stages])
    }

    fn registers(&self) -> usize {
        self.0[0].after.height()
    }

    pub fn weights(&self, stage: usize, is_first_of_two: bool) -> &Matrix<f64> {
        if is_first_of_two { &self.0[stage].between } else { &self.0[stage].after }
    }

    pub fn weights_mut(&mut self, stage: usize, is_first_of_two: bool) -> &mut Matrix<f64> {
        if is_first_of_two { &mut self.0[stage].between } else { &mut self.0[stage].after }
    }

    /// With the stage at `gone` taken out, and then an Euler step put in at `new`.
    pub fn rearranged(&self, gone: Option<usize>, new: usize) -> Self {
        let mut stages = self.0.clone();
        if let Some(gone) = gone {
            stages.remove(gone);
        }
        stages.insert(new, Stage::euler_step(self.registers()));
        Self(stages)
    }

    /// With a first stage that changes nothing.
    pub fn delayed(&self) -> Self {
        Self(std::iter::once(Stage::idle(self.registers())).chain(self.0.iter().cloned()).collect())
    }

    /// This program, whose result then goes into every register, and `next`.
    pub fn followed_by(&self, next: &Self) -> Self {
        let mut stages = self.0.clone();
        if let Some(last) = stages.last_mut() {
            last.after = Matrix::from_fn(self.registers(), self.registers() + 1, |_, operand| last.after[0][operand]);
        }
        stages.extend(next.0.iter().cloned());
        Self(stages)
    }
}
