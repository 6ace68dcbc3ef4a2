//! The paper's test problems, and the stepper that they rest on.

pub mod advection;
pub mod leveque_yee;
pub mod logistic;
mod stepper;

pub use stepper::Stepper;

use crate::base::{Error, Result, limits};

fn require_within(name: &str, value: f64, range: std::ops::RangeInclusive<f64>) -> Result<f64> {
    let outside = || Error::Input(format!("{name} must lie between {} and {}", range.start(), range.end()));
    if range.contains(&value) { Ok(value) } else { Err(outside()) }
}

/// Whether `u` lies in [0, 1], with slack for rounding. NaN does not.
fn in_unit_interval(u: f64) -> bool {
    (-limits::INTERVAL_SLACK..=1.0 + limits::INTERVAL_SLACK).contains(&u)
}

/// Integrates the scalar u′ = f(t, u) from 0 to `end` with steps of `h`, the last one shortened.
/// `visit(t, u, is_step_end)` sees every stage value, and returns whether to go on. Returns the last u.
fn integrate(
    stepper: &mut Stepper,
    f: impl Fn(f64, f64) -> f64,
    start: f64,
    end: f64,
    h: f64,
    mut visit: impl FnMut(f64, f64, bool) -> bool,
) -> f64 {
    let rate = |t: f64, u: &[f64], rate: &mut [f64]| rate[0] = f(t, u[0]);
    let mut u = [start];
    for n in 0..(end / h - limits::WHOLE_STEPS).ceil() as usize {
        let t = n as f64 * h;
        let h = h.min(end - t);
        let mut go_on = true;
        stepper.step_watching(t, h, &mut u, rate, rate, |t, stage| go_on &= visit(t, stage[0], false));
        if !(visit(t + h, u[0], true) && go_on) {
            break;
        }
    }
    u[0]
}
