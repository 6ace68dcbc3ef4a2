//! A complete function for one time step, in six languages.

mod dialect;
mod equations;
mod write;

use self::dialect::Dialect;
use super::export::Export;
use crate::base::{Control, Error, Result};
use crate::method::{Method, StepRatio};
use crate::optimizer::Optimum;
use crate::step::{Choice, Downwind, Scheme};

pub use self::equations::in_text as step_equations;

/// Source code for one step of `method`, in C, Fortran, Rust, NumPy, Julia or MATLAB; or its equations in LaTeX.
///
/// With an `optimum` for the step ratio `xi`, the step has its radius and its evaluations. Without one it has the
/// method's own K̃, or none. If that has a radius, each stage is a convex combination of uₙ and Euler steps.
///
/// # Errors
/// For an implicit method or K̃, for YAML, or if the optimum is of another method.
pub fn export_step(method: &Method, format: Export, optimum: Option<&Optimum>, xi: &StepRatio) -> Result<String> {
    let choice = Choice::of(if optimum.is_some() { Downwind::Optimum } else { Downwind::AsGiven });
    Scheme::with_optimum(method, xi, choice, optimum.cloned(), &Control::new())?.code(format)
}

impl Scheme {
    /// Source code for this step, in C, Fortran, Rust, NumPy, Julia or MATLAB; or its equations in LaTeX.
    ///
    /// # Errors
    /// For an implicit method or K̃, and for YAML.
    pub fn code(&self, format: Export) -> Result<String> {
        let step = self.step()?;
        if format == Export::Latex {
            return Ok(equations::in_latex(self, step));
        }
        let dialect = Dialect::of(format)
            .ok_or_else(|| Error::input("a step is written in C, Fortran, Rust, NumPy, Julia, MATLAB or LaTeX"))?;
        Ok(write::function(self, step, dialect))
    }
}

/// Whether a step can be written in `format`.
pub fn has_step(format: Export) -> bool {
    format == Export::Latex || Dialect::of(format).is_some()
}
