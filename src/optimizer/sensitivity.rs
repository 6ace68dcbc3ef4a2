//! ∂R^opt/∂(entry), from both sides.

use super::{Algorithm, optimal_radius, sweep, swept};
use crate::base::{Control, Error, Place, Result, limits};
use crate::method::{StepRatio, Tableau};

/// The one-sided derivatives of R^opt by one entry of K. They differ at a kink, and are infinite at a cusp.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Slopes {
    /// The limit of (R(a) − R(a − δ))/δ.
    pub left: f64,
    /// The limit of (R(a + δ) − R(a))/δ.
    pub right: f64,
}

impl Slopes {
    /// Whether the two sides differ.
    pub fn is_kink(&self) -> bool {
        self.left != self.right
    }

    pub(crate) fn steeper(&self) -> f64 {
        if self.left.abs() > self.right.abs() { self.left } else { self.right }
    }
}

fn radius_near(tableau: &Tableau, xi: &StepRatio, guess: f64, control: &Control) -> Result<f64> {
    match sweep::applies_to(tableau) {
        true => swept::radius_near(tableau, xi, guess, control),
        false => optimal_radius(tableau, xi, Algorithm::Sweep, control),
    }
}

/// Difference quotients of R^opt around one method.
pub struct Differences<'a> {
    tableau: &'a Tableau,
    xi: &'a StepRatio,
    control: Control,
    radius: f64,
    step: f64,
    /// The size of a quotient that is only the error of the two radii.
    noise: f64,
}

impl<'a> Differences<'a> {
    pub fn new(tableau: &'a Tableau, xi: &'a StepRatio, control: &Control) -> Result<Self> {
        let control = control.quiet();
        let guess = optimal_radius(tableau, xi, Algorithm::Sweep, &control)?;
        if guess.is_infinite() || guess == 0.0 {
            return Err(Error::undefined("R^opt has no slopes where it is infinite"));
        }
        let radius = radius_near(tableau, xi, guess, &control)?;
        let (step, accuracy) =
            if sweep::applies_to(tableau) { limits::SWEPT_DIFFERENCES } else { limits::COARSE_DIFFERENCES };
        let step = step * tableau.scale;
        Ok(Self { tableau, xi, control, radius, step, noise: accuracy * radius / step })
    }

    fn quotient(&self, row: usize, column: usize, step: f64) -> Result<f64> {
        let moved = radius_near(&self.tableau.moved(row, column, step), self.xi, self.radius, &self.control)?;
        let quotient = (moved - self.radius) / step;
        Ok(if quotient.abs() <= self.noise { 0.0 } else { quotient })
    }

    pub fn slopes(&self, row: usize, column: usize) -> Result<Slopes> {
        let (left, right) = (self.quotient(row, column, -self.step)?, self.quotient(row, column, self.step)?);
        if (left - right).abs() <= limits::SAME_SLOPE * left.abs().min(right.abs()) + 2.0 * self.noise {
            let mean = 0.5 * left + 0.5 * right;
            return Ok(Slopes { left: mean, right: mean });
        }
        // At a cusp R^opt moves like a root of the step, so the quotient keeps growing as the step shrinks.
        let side = |quotient: f64, step: f64| -> Result<f64> {
            let coarser = self.quotient(row, column, 16.0 * step)?;
            Ok(match quotient.abs() {
                size if size > 3.0 * coarser.abs() + 10.0 * self.noise => quotient.signum() * f64::INFINITY,
                size if size < coarser.abs() / 10.0 => 0.0,
                _ => quotient,
            })
        };
        Ok(Slopes { left: side(left, -self.step)?, right: side(right, self.step)? })
    }
}

/// The slopes of R^opt by the entry of A or b at `place`, good to about five digits (three if A is full).
///
/// # Errors
/// If the method's class has no such entry, R^opt is infinite or cannot be found, or it is cancelled.
pub fn sensitivity(tableau: &Tableau, place: &Place, xi: &StepRatio, control: &Control) -> Result<Slopes> {
    let stages = tableau.stages();
    match place.position_in_k(stages) {
        Some((row, column)) if column < tableau.class().row_length(row, stages) => {
            Differences::new(tableau, xi, control)?.slopes(row, column)
        }
        _ => Err(Error::Entry { place: place.clone(), problem: "a method of this class has no such entry".to_owned() }),
    }
}
