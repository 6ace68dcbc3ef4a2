//! Taking steps.

use std::ops::Range;

use super::allocation::START;
use super::{Choice, Scheme, Step};
use crate::base::{Control, Result};
use crate::method::recurrence::{Combination, Operand, U};
use crate::method::{Method, Perturbation, Side, StepRatio, Tableau};
use crate::number::Scalar;

/// A pass over the arrays takes this many entries at a time, so that each array comes from memory once.
const BLOCK: usize = 256;

/// Advances u′ = f(t, u) by Y = uₙe + h(K + K̃)F − hK̃F̃, evaluating f and f̃ only at the stages that need them.
///
/// It runs the recurrence that an exported step has, in as many arrays. They are made by [`Self::reserve`] or on the
/// first step, and after that a step allocates nothing.
///
/// ```
/// let mut stepper = downwind::open("SSP104")?.stepper()?;
///
/// let decay = |_t: f64, u: &[f64], rate: &mut [f64]| rate[0] = -u[0];
/// let mut u = [1.0];
/// stepper.step(0.0, 0.1, &mut u, decay, decay);
/// assert!((u[0] - (-0.1f64).exp()).abs() < 1e-7);
/// # Ok::<(), downwind::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Stepper {
    step: Step,
    arrays: Arrays,
}

#[derive(Clone, Debug)]
struct Arrays {
    /// By their number in the recurrence; u's place stays empty. Those that are no arrays hold one block.
    variables: Vec<Vec<f64>>,
    rate: Vec<f64>,
    sum: Vec<f64>,
}

impl From<Step> for Stepper {
    fn from(step: Step) -> Self {
        let room = |variable| if step.is_array(variable) { Vec::new() } else { vec![0.0; BLOCK] };
        let variables = (0..step.recurrence.variables).map(room).collect();
        Self { step, arrays: Arrays { variables, rate: Vec::new(), sum: vec![0.0; BLOCK] } }
    }
}

impl Stepper {
    /// A stepper for the method (K, K̃). [`Perturbation::none`] gives the plain method.
    ///
    /// # Errors
    /// Unless both matrices are explicit and of one size.
    pub fn new(tableau: &Tableau, perturbation: &Perturbation) -> Result<Self> {
        perturbation.require_fit(tableau)?;
        let method = Method::from(tableau).with_perturbation(Some(perturbation))?;
        Scheme::new(&method, &StepRatio::default(), Choice::default(), &Control::new())?.stepper()
    }

    /// The number of arrays of the size of u that it keeps.
    pub fn work_arrays(&self) -> usize {
        self.step.work_arrays
    }

    /// Makes the work arrays for a u of this length.
    pub fn reserve(&mut self, length: usize) {
        for array in self.arrays.variables[1..self.step.work_arrays].iter_mut().chain([&mut self.arrays.rate]) {
            array.resize(length, 0.0);
        }
    }

    /// u as it was before the last step, if [`Settings::keep_start`](crate::Settings::keep_start) was set.
    pub fn start(&self) -> Option<&[f64]> {
        let is_kept = self.step.options.keep_start && self.step.is_array(START);
        is_kept.then(|| self.arrays.variables[START].as_slice())
    }

    /// Advances `u` from `t` to `t + h`. `f(t, y, rate)` writes f(t, y) into `rate`, and `f_tilde` does so for f̃ ≈ f.
    pub fn step(
        &mut self,
        t: f64,
        h: f64,
        u: &mut [f64],
        f: impl FnMut(f64, &[f64], &mut [f64]),
        f_tilde: impl FnMut(f64, &[f64], &mut [f64]),
    ) {
        self.step_limited(t, h, u, f, f_tilde, |_, _| ());
    }

    /// The same, with `limit(t, y)` called on each stage after the first before that is evaluated, and on the result.
    pub fn step_limited(
        &mut self,
        t: f64,
        h: f64,
        u: &mut [f64],
        mut f: impl FnMut(f64, &[f64], &mut [f64]),
        mut f_tilde: impl FnMut(f64, &[f64], &mut [f64]),
        mut limit: impl FnMut(f64, &mut [f64]),
    ) {
        self.reserve(u.len());
        let Self { step, arrays } = self;
        for (n, (input, combinations)) in step.passes().enumerate() {
            let time = t + step.evaluations[n].node * h;
            let stage = if input == U { &mut *u } else { &mut arrays.variables[input] };
            if step.is_limited(n) {
                limit(time, stage);
            }
            match step.evaluations[n].side {
                Side::Up => f(time, stage, &mut arrays.rate),
                Side::Down => f_tilde(time, stage, &mut arrays.rate),
            }
            for start in (0..u.len()).step_by(BLOCK) {
                for combination in combinations.clone() {
                    arrays.combine(step, combination, h, u, start..u.len().min(start + BLOCK));
                }
            }
        }
        limit(t + h, u);
    }
}

impl Arrays {
    /// Carries out `combination` on the entries in `block`.
    fn combine(&mut self, step: &Step, combination: &Combination, h: f64, u: &mut [f64], block: Range<usize>) {
        let part = |variable| if step.is_array(variable) { block.clone() } else { 0..block.len() };
        let sum = &mut self.sum[..block.len()];
        sum.fill(0.0);
        for (weight, operand) in combination.terms() {
            match operand {
                Operand::Value(U) => f64::add_multiple(sum, weight, &u[part(U)]),
                Operand::Value(variable) => f64::add_multiple(sum, weight, &self.variables[variable][part(variable)]),
                Operand::Rate(n) => f64::add_multiple(sum, &step.factor_of_rate(n, *weight, h), &self.rate[part(U)]),
            }
        }
        let target = if combination.target == U { u } else { &mut self.variables[combination.target] };
        target[part(combination.target)].copy_from_slice(sum);
    }
}
