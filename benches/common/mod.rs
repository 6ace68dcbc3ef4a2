//! What the benchmarks share.

use downwind::{Algorithm, Control, StepRatio, Tableau};

/// The rows of a dense explicit K with entries of both signs, the same on every run.
pub fn dense_rows(stages: usize) -> Vec<Vec<f64>> {
    let entry =
        |i: usize, j: usize| (((i * 7919 + j * 104_729 + i * j * 31) % 1000) as f64 - 299.5) / (200.0 * stages as f64);
    (0..=stages).map(|i| (0..i).map(|j| entry(i, j)).collect()).collect()
}

pub fn dense(stages: usize) -> Tableau {
    let rows = dense_rows(stages);
    Tableau::new(&rows[..stages], &rows[stages]).expect("a valid tableau")
}

/// R^opt, with ξ and the control set up once.
pub fn solver() -> impl Fn(&Tableau, Algorithm) -> f64 {
    let xi = StepRatio::default();
    let control = Control::new();
    move |tableau, algorithm| downwind::optimal_radius(tableau, &xi, algorithm, &control).expect("a radius")
}
