//! Advects a square pulse with the explicit midpoint method, plain and perturbed, through a flow that changes
//! from stage to stage. Only the perturbed method keeps the density from turning negative.
//!
//!     cargo run --release --example advect

use downwind::{Budget, Settings};

const POINTS: usize = 100;
const SPACING: f64 = 1.0 / POINTS as f64;

/// The flux a(x, t)·u at point `j` of a periodic grid, with 0 ≤ a ≤ 1.
fn flux(t: f64, u: &[f64], j: usize) -> f64 {
    let j = j % POINTS;
    (900.0 * j as f64 * SPACING + 400.0 * t).cos().powi(4) * u[j]
}

fn upwind(t: f64, u: &[f64], rate: &mut [f64]) {
    for (j, rate) in rate.iter_mut().enumerate() {
        *rate = (flux(t, u, j + POINTS - 1) - flux(t, u, j)) / SPACING;
    }
}

fn downwind(t: f64, u: &[f64], rate: &mut [f64]) {
    for (j, rate) in rate.iter_mut().enumerate() {
        *rate = (flux(t, u, j) - flux(t, u, j + 1)) / SPACING;
    }
}

fn main() -> downwind::Result<()> {
    let method = downwind::open("Mid22")?;
    let mut perturbed = Settings::default();
    perturbed.budget = Some(Budget::Best);
    // Euler's method keeps u ≥ 0 for h ≤ Δx, so the perturbed method does for h ≤ R·Δx.
    let h = method.with(&perturbed).optimal_radius()? * SPACING;

    for (name, mut stepper) in [("plain", method.stepper()?), ("perturbed", method.with(&perturbed).stepper()?)] {
        let mut u: Vec<f64> = (0..POINTS).map(|j| if (20..40).contains(&j) { 1.0 } else { 0.0 }).collect();
        let mut least = 0.0;
        for n in 0..50 {
            stepper.step(f64::from(n) * h, h, &mut u, upwind, downwind);
            least = u.iter().copied().fold(least, f64::min);
        }
        println!("{name:10} least density {least:.2e}");
    }
    Ok(())
}
