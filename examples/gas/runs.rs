//! A smooth flow and a shock tube, each stepped by a method of the catalog.

use std::f64::consts::TAU;

use downwind::{Budget, Result, Settings, Stepper};

use super::scheme::{Cell, EULER_CFL, Scheme, cell, pressure};

pub const METHODS: [&str; 3] = ["SSP33", "SSP104", "DW205-w2"];

/// A method at its best buy.
pub struct Integrator {
    stepper: Stepper,
    radius: f64,
    evaluations: usize,
}

/// The least of each that any stage had, and the greatest speed of a wave over the bound that was assumed for it.
pub struct Extremes {
    pub density: f64,
    pub pressure: f64,
    pub speed: f64,
}

impl Integrator {
    pub fn new(id: &str) -> Result<Self> {
        let method = downwind::open(id)?;
        let mut settings = Settings::default();
        settings.budget = Some(Budget::Best);
        let best = method.best_buy()?;
        Ok(Self {
            stepper: method.with(&settings).stepper()?,
            radius: best.radius,
            evaluations: best.cost.evaluations(),
        })
    }

    pub fn work_arrays(&self) -> usize {
        self.stepper.work_arrays()
    }

    /// Advances `cells` to the time `end` in steps of at most `cfl` times the radius. Returns the evaluations made.
    fn advance(
        &mut self,
        scheme: &Scheme,
        cells: &mut [Cell],
        (end, cfl): (f64, f64),
        mut watch: impl FnMut(Cell),
    ) -> usize {
        let steps = (end * scheme.top_speed / (cfl * self.radius * scheme.spacing)).ceil();
        let h = end / steps;
        for n in 0..steps as u32 {
            self.stepper.step_limited(
                f64::from(n) * h,
                h,
                cells.as_flattened_mut(),
                |_, u, rate| scheme.f(u, rate),
                |_, u, rate| scheme.f_tilde(u, rate),
                |_, stage| {
                    for &state in stage.as_chunks().0 {
                        watch(state);
                    }
                },
            );
        }
        steps as usize * self.evaluations
    }

    /// The evaluations, and the mean error of the density, for a wave that the flow carries half way round. The CFL
    /// number is half the radius, as is usual where the flow is smooth.
    pub fn smooth_flow(&mut self, count: usize) -> (usize, f64) {
        const END: f64 = 0.5;
        let scheme = Scheme { spacing: 1.0 / count as f64, top_speed: 2.4, is_periodic: true };
        let density = |j: usize, t: f64| {
            let [left, right] = [j, j + 1].map(|face| (TAU * (face as f64 * scheme.spacing - t)).cos());
            1.0 + 0.2 * (left - right) / (TAU * scheme.spacing)
        };
        let mut cells: Vec<Cell> = (0..count).map(|j| cell(density(j, 0.0), 1.0, 1.0)).collect();
        let evaluations = self.advance(&scheme, &mut cells, (END, 0.5), |_| ());
        let error: f64 = cells.iter().enumerate().map(|(j, state)| (state[0] - density(j, END)).abs()).sum();
        (evaluations, error / count as f64)
    }

    /// Two halves of a gas that fly apart just fast enough to leave a vacuum, at `factor` times the guaranteed step.
    pub fn shock_tube(&mut self, factor: f64) -> Extremes {
        const COUNT: usize = 100;
        let scheme = Scheme { spacing: 2.0 / COUNT as f64, top_speed: 1.6, is_periodic: false };
        let mut cells: Vec<Cell> = (0..COUNT).map(|j| cell(7.0, if j < COUNT / 2 { -1.0 } else { 1.0 }, 0.2)).collect();
        let mut extremes = Extremes { density: f64::INFINITY, pressure: f64::INFINITY, speed: 0.0 };
        self.advance(&scheme, &mut cells, (0.6, factor * EULER_CFL), |state| {
            extremes.density = extremes.density.min(state[0]);
            extremes.pressure = extremes.pressure.min(pressure(state));
            let speed = (state[1] / state[0]).abs() + (1.4 * pressure(state) / state[0]).sqrt();
            extremes.speed = extremes.speed.max(speed / scheme.top_speed);
        });
        extremes
    }
}
