//! A method as the search holds it, and its neighbours.

use fastrand::Rng;

use super::brief::DesignBrief;
use super::pattern::{Operators, Pattern};
use crate::analysis::form::{Form, ShuOsher};
use crate::analysis::radius::ssp_coefficient;
use crate::base::{Control, Result, limits};
use crate::method::{Class, Side};
use crate::number::Matrix;
use crate::optimizer::tradeoff::{Budget, Tradeoff};

/// What a start has converged to.
pub struct Candidate {
    pub pattern: Pattern,
    pub r: f64,
    pub form: Form,
}

impl Candidate {
    /// The sweep's form of the method to start from, at the highest stair within the budget, or else the lowest.
    pub fn given(brief: &DesignBrief, control: &Control) -> Result<Option<Self>> {
        let Some(tableau) = brief.from.as_ref().map(|method| method.tableau()) else { return Ok(None) };
        let (optimum, pattern) = if tableau.class() == Class::Explicit {
            let tradeoff = Tradeoff::of(&tableau, &brief.xi, control)?;
            let stair = tradeoff.within(Budget::Evaluations(brief.evaluations)).unwrap_or(&tradeoff.stairs()[0]);
            (stair.optimum(&tableau, &brief.xi, control)?.form, Pattern::of(&stair.cost))
        } else {
            let radius = ssp_coefficient(&tableau, control)?.clamp(limits::LEAST_DESIGN, 1.0 / limits::LEAST_DESIGN);
            (ShuOsher::canonical(&tableau, radius)?, Pattern(vec![Operators::Up; brief.stages]))
        };
        Ok(Some(Self { pattern, r: optimum.r, form: optimum.form }))
    }

    /// About c₂.
    pub fn second_node(&self) -> f64 {
        (self.form.up[1][0] - self.form.down[1][0]) / self.r
    }

    /// Whether the two are probably one local optimum, of which one start fell a little short.
    pub fn resembles(&self, other: &Self) -> bool {
        let allowed = if self.pattern == other.pattern { 1e-2 } else { 1e-4 };
        (self.r / other.r - 1.0).abs() < allowed
    }

    /// With one stage taken out, and an Euler step put in elsewhere. Good methods share runs of such steps.
    pub fn with_stage_moved(&self, rng: &mut Rng) -> Self {
        let stages = self.pattern.0.len();
        // For each row of the new form, the row of this one that it comes from.
        let mut was: Vec<usize> = (0..=stages).collect();
        let gone = was.remove(rng.usize(1..stages.max(2)));
        let new = rng.usize(..stages);
        was.insert(new, was[new]);
        let moved = |old: &Matrix<f64>, euler_weight: f64| {
            Matrix::from_fn(stages + 1, stages + 1, |i, j| {
                if i == new + 1 && j == new {
                    euler_weight
                } else if i == new + 1 || j == new || j > i {
                    0.0
                } else if j < i && was[j] + 1 == gone {
                    // The weight of the stage that is gone goes to the one before it.
                    old[was[i]][was[j]] + old[was[i]][gone]
                } else {
                    old[was[i]][was[j]]
                }
            })
        };
        let gamma = (0..=stages).map(|i| if i == new + 1 { 0.0 } else { self.form.gamma[was[i]] }).collect();
        let mut uses: Vec<Operators> = was[..stages].iter().map(|&j| self.pattern.0[j.min(stages - 1)]).collect();
        uses[new] = if rng.u8(..4) == 0 { Operators::Down } else { Operators::Up };
        let form = Form { gamma, up: moved(&self.form.up, 1.0), down: moved(&self.form.down, 0.0) };
        Self { pattern: Pattern(uses), r: self.r, form }
    }

    /// Its weight at a place of `pattern`. Where a stage has lost an operator, the other takes the weight over.
    pub fn weight(&self, pattern: &Pattern, i: usize, place: Option<(usize, Side)>) -> f64 {
        match place {
            None => self.form.gamma[i],
            Some((j, _)) if pattern.0[j] != Operators::Both => self.form.up[i][j] + self.form.down[i][j],
            Some((j, Side::Up)) => self.form.up[i][j],
            Some((j, Side::Down)) => self.form.down[i][j],
        }
        .max(0.0)
    }
}
