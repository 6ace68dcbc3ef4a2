//! The advection problem with a fixed step, and with error control.

use std::cell::Cell;

use downwind::stepping::Tolerance;
use downwind::{Result, Settings};

use super::advection::{Advection, DEGREE};

pub struct Run {
    pub error: f64,
    pub evaluations: usize,
    pub rejected: usize,
}

/// Up to the time `end`, at `share` of the stable step.
pub fn with_fixed_step(id: &str, problem: &Advection, share: f64, end: f64) -> Result<Run> {
    let scheme = downwind::open(id)?.scheme()?;
    let stable = scheme.cfl(&format!("dg{DEGREE}").parse()?, None, &Default::default())?.stable;
    let steps = (end * problem.cells as f64 / (share * stable)).ceil() as usize;
    let h = end / steps as f64;
    let mut stepper = scheme.stepper()?;
    let mut u = problem.exact(0.0);
    for n in 0..steps {
        let t = n as f64 * h;
        problem.reset_inflow(t, &mut u);
        stepper.step(
            t,
            h,
            &mut u,
            |t, u, rate| problem.rate(true, t, u, rate),
            |t, u, rate| problem.rate(false, t, u, rate),
        );
    }
    Ok(Run { error: problem.error(end, &u), evaluations: steps * scheme.evaluations(), rejected: 0 })
}

/// The same without knowing the stable step.
pub fn with_error_control(id: &str, problem: &Advection, tolerance: f64, end: f64) -> Result<Run> {
    let mut settings = Settings::default();
    settings.estimate = true;
    let mut stepper = downwind::open(id)?.with(&settings).stepper()?;
    let calls = Cell::new(0);
    let counted = |is_upwind: bool| {
        let calls = &calls;
        move |t: f64, u: &[f64], rate: &mut [f64]| {
            calls.set(calls.get() + 1);
            problem.rate(is_upwind, t, u, rate);
        }
    };
    let mut u = problem.exact(0.0);
    let run = stepper.integrate(0.0..end, &mut u, &Tolerance::new(tolerance, 1e-4), counted(true), counted(false))?;
    Ok(Run { error: problem.error(end, &u), evaluations: calls.get(), rejected: run.rejected })
}
