//! uₜ + uₓ = 0 on 0 ≤ x ≤ 1 by discontinuous Galerkin, with the wave g(t) = sin 2πt coming in at the left.

use std::f64::consts::TAU;

pub const DEGREE: usize = 4;
const SIZE: usize = DEGREE + 1;

/// What a stage takes for the inflow.
#[derive(Clone, Copy, PartialEq)]
pub enum Inflow {
    /// g at the stage's time. A stage is only of first order, so this does not match it.
    AtStageTime,
    /// g and g′ are two more unknowns, at the end of u, and so they have a stage's own errors.
    Carried,
}

pub struct Advection {
    pub cells: usize,
    pub inflow: Inflow,
}

/// g, g′ and g″.
fn wave(t: f64) -> [f64; 3] {
    [(TAU * t).sin(), TAU * (TAU * t).cos(), -TAU * TAU * (TAU * t).sin()]
}

fn at_left(cell: &[f64]) -> f64 {
    cell.iter().enumerate().map(|(n, c)| if n % 2 == 0 { *c } else { -c }).sum()
}

impl Advection {
    /// The Legendre coefficients of the solution in each cell, and then g and g′.
    pub fn exact(&self, t: f64) -> Vec<f64> {
        // The spherical Bessel function jₙ(x), by its series.
        let bessel = |n: usize, x: f64| {
            let mut term: f64 = (1..=n).map(|k| x / (2 * k + 1) as f64).product();
            let mut sum = 0.0;
            for k in 1..20 {
                sum += term;
                term *= -x * x / (2 * k * (2 * (n + k) + 1)) as f64;
            }
            sum
        };
        let width = 1.0 / self.cells as f64;
        let coefficient = |place: usize| {
            let n = place % SIZE;
            let centre = ((place / SIZE) as f64 + 0.5) * width;
            (2 * n + 1) as f64 * bessel(n, TAU * width / 2.0) * (TAU * (t - centre - n as f64 / 4.0)).sin()
        };
        (0..self.cells * SIZE).map(coefficient).chain([wave(t)[0], wave(t)[1]]).collect()
    }

    /// Sets g and g′ to their exact values, as each step should start with.
    pub fn reset_inflow(&self, t: f64, u: &mut [f64]) {
        u[self.cells * SIZE..].copy_from_slice(&wave(t)[..2]);
    }

    /// f, or with the flux from the other side of each face, f̃.
    pub fn rate(&self, is_upwind: bool, t: f64, u: &[f64], rate: &mut [f64]) {
        let end = self.cells * SIZE;
        let cell = |j: usize| &u[j * SIZE..][..SIZE];
        let flux = |face: usize| match (is_upwind, face) {
            (true, 0) if self.inflow == Inflow::Carried => u[end],
            (true, 0) => wave(t)[0],
            // At a boundary face f̃ takes the inner state, and never a ghost state that f ignores.
            (false, _) if face < self.cells => at_left(cell(face)),
            _ => cell(face - 1).iter().sum(),
        };
        for (j, rates) in rate[..end].chunks_mut(SIZE).enumerate() {
            let [left, right] = [flux(j), flux(j + 1)];
            for (m, rate) in rates.iter_mut().enumerate() {
                let volume: f64 = cell(j)[..m].iter().rev().step_by(2).sum();
                let faces = if m % 2 == 0 { left } else { -left } - right;
                *rate = ((2 * m + 1) * self.cells) as f64 * (2.0 * volume + faces);
            }
        }
        rate[end..].copy_from_slice(&[u[end + 1], wave(t)[2]]);
    }

    /// The largest error of a coefficient.
    pub fn error(&self, t: f64, u: &[f64]) -> f64 {
        self.exact(t).iter().zip(u).take(self.cells * SIZE).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max)
    }
}
