//! One line about a method, for lists.

use super::{Report, unless_cancelled};
use crate::analysis::order::principal_error_norm;
use crate::base::{Control, Result, limits};
use crate::catalog::Origin;
use crate::method::{About, Class, StepRatio};
use crate::optimizer::tradeoff::{Budget, Stair};
use crate::step::least_for_stair;

#[derive(Clone, Debug)]
pub struct Summary {
    pub class: Class,
    pub stages: usize,
    pub order: usize,
    pub ssp_coefficient: f64,
    pub optimal_radius: Option<f64>,
    /// R^opt over the evaluations of f and f̃ in a step.
    pub per_evaluation: Option<f64>,
    /// The stair with the largest radius for each evaluation. An implicit method has none: its stages cost more.
    pub best_buy: Option<Stair>,
    /// The fewest work arrays for a step with the best buy.
    pub work_arrays: Option<usize>,
    /// The principal error norm, up to the orders whose trees are quickly gone through.
    pub error_norm: Option<f64>,
}

impl Summary {
    pub fn of(report: &Report, control: &Control) -> Result<Self> {
        let optimum = report.optimum.as_ref().ok();
        const QUICK_ORDER: usize = 10;
        let order = report.order.order;
        let best_buy = unless_cancelled(Stair::within(&report.tableau, &report.xi, Budget::Best, control))?.ok();
        let least = |stair| unless_cancelled(least_for_stair(&report.tableau, stair, &report.xi, control));
        Ok(Self {
            error_norm: if order <= QUICK_ORDER {
                principal_error_norm(&report.tableau, order, control)?
            } else {
                None
            },
            work_arrays: best_buy.as_ref().map(least).transpose()?.and_then(Result::ok),
            best_buy,
            class: report.tableau.class(),
            stages: report.tableau.stages(),
            order,
            ssp_coefficient: report.ssp_coefficient,
            optimal_radius: report.optimal_radius(),
            per_evaluation: optimum.map(|optimum| optimum.radius / optimum.cost.evaluations().max(1) as f64),
        })
    }

    pub fn best_per_evaluation(&self) -> Option<f64> {
        self.best_buy.as_ref().map(Stair::per_evaluation)
    }

    /// Loads and sums up one method, for `xi` if that was chosen. The inner error is that of a broken file.
    pub fn load(origin: &Origin, xi: Option<&StepRatio>, control: &Control) -> Result<Result<(About, Self)>> {
        unless_cancelled(origin.load().and_then(|loaded| {
            let report = Report::new(&loaded.method, &loaded.method.step_ratio_or(xi), control)?;
            Ok((About::clone(&loaded.method.about), Self::of(&report, control)?))
        }))
    }
}

/// The place of `own` among `all` by the best radius for each evaluation, from 1. Implicit methods are not ranked.
pub fn rank<'a>(own: &Summary, all: impl Iterator<Item = &'a Summary>) -> Option<usize> {
    let own = own.best_per_evaluation()? * (1.0 + limits::ATTAINED);
    Some(1 + all.filter_map(Summary::best_per_evaluation).filter(|&other| other > own).count())
}
