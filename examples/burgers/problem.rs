//! Burgers' equation uₜ + (u²/2)ₓ = 0 on a periodic grid, with a limited second-order scheme and its downwind twin.

use downwind::{Perturbation, Result, Stepper, Tableau};

const POINTS: usize = 200;
const SPACING: f64 = 1.0 / POINTS as f64;
/// The data lie in [0, 1], and so then does the speed.
const TOP_SPEED: f64 = 1.0;
/// By Harten's lemma, Euler's method with minmod slopes does not raise the total variation up to this CFL number.
pub const EULER_CFL: f64 = 2.0 / 3.0;
/// The smooth wave breaks at t = 1/(2π).
const END: f64 = 0.4;

fn minmod(a: f64, b: f64) -> f64 {
    if a * b <= 0.0 { 0.0 } else { a.signum() * a.abs().min(b.abs()) }
}

/// Takes the value at each cell's right face from the left if `is_upwind`, and else from the right.
fn scheme(u: &[f64], rate: &mut [f64], is_upwind: bool) {
    let at = |j: usize| u[j % POINTS];
    let slope = |j: usize| minmod(at(j) - at(j - 1), at(j + 1) - at(j));
    let face = |j: usize| if is_upwind { at(j) + slope(j) / 2.0 } else { at(j + 1) - slope(j + 1) / 2.0 };
    for (j, rate) in (POINTS..).zip(rate) {
        *rate = (face(j - 1).powi(2) - face(j).powi(2)) / (2.0 * SPACING);
    }
}

fn total_variation(u: &[f64]) -> f64 {
    (0..POINTS).map(|j| (u[(j + 1) % POINTS] - u[j]).abs()).sum()
}

/// Whether no step with h = `cfl`·Δx raises the total variation of a smooth wave and a plateau, beyond rounding.
pub fn keeps_total_variation(tableau: &Tableau, perturbation: &Perturbation, cfl: f64) -> Result<bool> {
    let mut stepper = Stepper::new(tableau, perturbation)?;
    let h = cfl * SPACING / TOP_SPEED;
    let start = |x: f64| match x {
        ..0.5 => (std::f64::consts::TAU * x).sin().powi(2),
        0.65..0.8 => 1.0,
        _ => 0.0,
    };
    let mut u: Vec<f64> = (0..POINTS).map(|j| start(j as f64 * SPACING)).collect();
    Ok((0..(END / h).ceil() as u32).all(|n| {
        let before = total_variation(&u);
        stepper.step(
            f64::from(n) * h,
            h,
            &mut u,
            |_, u, rate| scheme(u, rate, true),
            |_, u, rate| scheme(u, rate, false),
        );
        total_variation(&u) <= before + 1e-12
    }))
}
