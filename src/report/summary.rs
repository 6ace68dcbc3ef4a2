//! One line about a method, for lists.

use super::{Report, kept};
use crate::base::{Control, Result};
use crate::catalog::Origin;
use crate::method::{About, Class, StepRatio};

#[derive(Clone, Debug)]
pub struct Summary {
    pub class: Class,
    pub stages: usize,
    pub order: usize,
    pub ssp_coefficient: f64,
    pub optimal_radius: Option<f64>,
    /// R^opt over the evaluations of f and f̃ in a step.
    pub per_evaluation: Option<f64>,
}

impl Summary {
    pub fn of(report: &Report) -> Self {
        let optimum = report.optimum.as_ref().ok();
        Self {
            class: report.tableau.class(),
            stages: report.tableau.stages(),
            order: report.order.order,
            ssp_coefficient: report.ssp_coefficient,
            optimal_radius: report.optimal_radius(),
            per_evaluation: optimum.map(|optimum| optimum.radius / optimum.cost.evaluations().max(1) as f64),
        }
    }

    /// Loads and sums up one method, for `xi` if that was chosen. The inner error is that of a broken file.
    pub fn load(origin: &Origin, xi: Option<&StepRatio>, control: &Control) -> Result<Result<(About, Self)>> {
        kept(origin.load().and_then(|loaded| {
            let report = Report::new(&loaded.method, &loaded.method.step_ratio_or(xi), control)?;
            Ok((About::clone(&loaded.method.about), Self::of(&report)))
        }))
    }
}
