//! A step as weights: each stage is a combination of uₙ and of one value for each evaluation.

use crate::analysis::cost::Cost;
use crate::analysis::form::Form;
use crate::base::{Control, Error, Result, limits};
use crate::method::{Class, Method, Perturbation, Side, StepRatio, Tableau};
use crate::number::{Matrix, Scalar};
use crate::optimizer::{Optimum, perturbed_radius, sharp};

/// The radius of a convex step.
#[derive(Clone, Copy)]
pub struct Guarantee {
    /// As it is shown elsewhere.
    pub radius: f64,
    /// The r of the Euler steps h/r.
    pub r: f64,
    pub xi: f64,
}

pub struct Recipe {
    /// With a guarantee, the value of an evaluation is an Euler step from its stage. Without, it is h times the rate.
    pub guarantee: Option<Guarantee>,
    pub nodes: Vec<f64>,
    /// The evaluations that the result depends on, in order, each with its stage.
    pub evaluations: Vec<(usize, Side)>,
    /// A row for each stage and one for the result. Column 0 weighs uₙ, and column n + 1 the value of evaluation n.
    pub weights: Matrix<f64>,
}

impl Recipe {
    pub fn new(method: &Method, optimum: Option<&Optimum>, xi: &StepRatio, control: &Control) -> Result<Self> {
        let tableau = method.tableau();
        tableau.require_explicit("a step function")?;
        let own = method.perturbation().filter(|own| own.k.max_abs() > 0.0);
        let k_tilde = optimum
            .map(|optimum| optimum.perturbation.clone())
            .or(own.clone())
            .unwrap_or_else(|| Perturbation::none(&tableau));
        let cost = Cost::of(&tableau, &k_tilde)?;
        if Class::of(&k_tilde.k) != Class::Explicit {
            return Err(Error::undefined("a step function needs a K̃ that is strictly lower triangular"));
        }
        let radius =
            optimum.map_or_else(|| perturbed_radius(&tableau, &k_tilde, xi, control), |optimum| Ok(optimum.form.r))?;
        if radius == 0.0 || radius.is_infinite() {
            let up = tableau.k.plus(&k_tilde.k);
            let down = k_tilde.k.map(f64::negated);
            return Ok(Self::of_form(&tableau, &cost, &Form { gamma: vec![1.0; up.height()], up, down }, None));
        }
        let is_the_sweeps = optimum.is_some() || own.is_none();
        let sharp = is_the_sweeps.then(|| sharp::form(&tableau, xi, &cost, radius, control).ok()).flatten();
        let (r, form) = match sharp.filter(|sharp| sharp.r >= radius * (1.0 - limits::ATTAINED)) {
            Some(sharp) => (sharp.r, sharp.form),
            None => {
                (radius, Form::by_definition(&tableau, &k_tilde, radius, xi)?.zeroed(&(-1.0..=limits::GIVEN_NOISE)))
            }
        };
        Ok(Self::of_form(&tableau, &cost, &form, Some(Guarantee { radius, r, xi: xi.value() })))
    }

    fn of_form(tableau: &Tableau, cost: &Cost, form: &Form, guarantee: Option<Guarantee>) -> Self {
        let stages = tableau.stages();
        let weight =
            |i: usize, (j, side): (usize, Side)| if side == Side::Up { form.up[i][j] } else { form.down[i][j] };
        let mut rows = vec![stages];
        let mut evaluations = Vec::new();
        for j in (0..stages).rev() {
            let (f, f_tilde) = cost.needs(j);
            let paid_for = [(f_tilde, Side::Down), (f, Side::Up)]
                .into_iter()
                .filter(|(needed, _)| *needed)
                .map(|(_, side)| (j, side));
            let used: Vec<_> = paid_for.filter(|&each| rows.iter().any(|&i| weight(i, each) != 0.0)).collect();
            if !used.is_empty() {
                rows.push(j);
            }
            evaluations.extend(used);
        }
        evaluations.reverse();
        let mut weights = Matrix::from_fn(stages + 1, evaluations.len() + 1, |i, column| match column.checked_sub(1) {
            _ if !rows.contains(&i) => 0.0,
            None => form.gamma[i],
            Some(n) => weight(i, evaluations[n]),
        });
        // Weights that sum to 1 keep a constant state, however many steps are taken.
        for &i in rows.iter().filter(|_| guarantee.is_some()) {
            let total: f64 = weights[i].iter().sum();
            for weight in &mut weights[i] {
                *weight /= total;
            }
        }
        Self { guarantee, nodes: tableau.c(), evaluations, weights }
    }
}
