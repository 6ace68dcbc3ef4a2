//! Time stepping with a perturbed explicit method.

use crate::analysis::cost::Cost;
use crate::base::{Error, Result};
use crate::method::{Class, Perturbation, Tableau};
use crate::number::{Matrix, Scalar};

/// Advances u′ = f(t, u) by Y = uₙe + h(K + K̃)F − hK̃F̃, evaluating f and f̃ only at the stages that need them.
///
/// ```
/// use downwind::{Algorithm, Control, Stepper};
///
/// let rk4 = downwind::open("RK44")?.tableau();
/// let optimum = downwind::optimize(&rk4, &Default::default(), Algorithm::Sweep, &Control::new())?;
/// let mut stepper = Stepper::new(&rk4, &optimum.perturbation)?;
///
/// let decay = |_t: f64, u: &[f64], rate: &mut [f64]| rate[0] = -u[0];
/// let mut u = [1.0];
/// stepper.step(0.0, 0.1, &mut u, decay, decay);
/// assert!((u[0] - (-0.1f64).exp()).abs() < 1e-7);
/// # Ok::<(), downwind::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Stepper {
    upwind_weights: Matrix<f64>,
    downwind_weights: Matrix<f64>,
    nodes: Vec<f64>,
    cost: Cost,
    stage: Vec<f64>,
    /// F and F̃, one vector for each stage; those that are not needed stay empty.
    upwind_rates: Vec<Vec<f64>>,
    downwind_rates: Vec<Vec<f64>>,
}

impl Stepper {
    /// A stepper for the method (K, K̃). [`Perturbation::none`] gives the plain method.
    ///
    /// # Errors
    /// Unless both matrices are explicit and of one size.
    pub fn new(tableau: &Tableau, perturbation: &Perturbation) -> Result<Self> {
        let cost = Cost::of(tableau, perturbation)?;
        tableau.require_explicit("time stepping")?;
        if Class::of(&perturbation.k) != Class::Explicit {
            return Err(Error::undefined("time stepping needs a K̃ that is strictly lower triangular"));
        }
        Ok(Self {
            upwind_weights: tableau.k.plus(&perturbation.k),
            downwind_weights: perturbation.k.map(f64::negated),
            nodes: tableau.c(),
            cost,
            stage: Vec::new(),
            upwind_rates: vec![Vec::new(); tableau.stages()],
            downwind_rates: vec![Vec::new(); tableau.stages()],
        })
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
        self.step_watching(t, h, u, f, f_tilde, |_, _| ());
    }

    /// The same, showing each stage value and its time to `watch`.
    pub(crate) fn step_watching(
        &mut self,
        t: f64,
        h: f64,
        u: &mut [f64],
        mut f: impl FnMut(f64, &[f64], &mut [f64]),
        mut f_tilde: impl FnMut(f64, &[f64], &mut [f64]),
        mut watch: impl FnMut(f64, &[f64]),
    ) {
        for i in 0..self.nodes.len() {
            self.combine(i, h, u);
            let time = t + self.nodes[i] * h;
            watch(time, &self.stage);
            if self.cost.upwind[i] {
                self.upwind_rates[i].resize(u.len(), 0.0);
                f(time, &self.stage, &mut self.upwind_rates[i]);
            }
            if self.cost.downwind[i] {
                self.downwind_rates[i].resize(u.len(), 0.0);
                f_tilde(time, &self.stage, &mut self.downwind_rates[i]);
            }
        }
        self.combine(self.nodes.len(), h, u);
        u.copy_from_slice(&self.stage);
    }

    /// Forms row i of the step. The increment is summed first, so that `u` is rounded once.
    fn combine(&mut self, i: usize, h: f64, u: &[f64]) {
        self.stage.clear();
        self.stage.resize(u.len(), 0.0);
        for (weights, rates) in
            [(&self.upwind_weights, &self.upwind_rates), (&self.downwind_weights, &self.downwind_rates)]
        {
            for (weight, rate) in weights[i][..i].iter().zip(rates).filter(|(weight, _)| **weight != 0.0) {
                f64::add_multiple(&mut self.stage, weight, rate);
            }
        }
        for (stage, u) in self.stage.iter_mut().zip(u) {
            *stage = u + h * *stage;
        }
    }
}
