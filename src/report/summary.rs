//! One line about a method, for lists.

use super::Report;
use super::cfl::BestStep;
use crate::analysis::cfl::Discretisation;
use crate::analysis::cost::Cost;
use crate::analysis::order::principal_error_norm;
use crate::base::{Control, Result, limits, unless_cancelled};
use crate::catalog::Origin;
use crate::method::{About, Class, Method, StepRatio};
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
    /// The best step on the chosen operator, if there is one.
    pub on_operator: Option<BestStep>,
    /// Whether a stage lies outside its step.
    pub has_outer_nodes: bool,
    pub has_estimate: bool,
    /// The principal error norm, up to the orders whose trees are quickly gone through.
    pub error_norm: Option<f64>,
}

impl Summary {
    pub fn of(method: &Method, report: &Report, on: Option<&Discretisation>, control: &Control) -> Result<Self> {
        let optimum = report.optimum.as_ref().ok();
        const QUICK_ORDER: usize = 10;
        let order = report.order.order;
        let best_buy = unless_cancelled(Stair::within(&report.tableau, &report.xi, Budget::Best, control))?.ok();
        let least = |stair| unless_cancelled(least_for_stair(method, &report.tableau, stair, &report.xi, control));
        Ok(Self {
            error_norm: if order <= QUICK_ORDER {
                principal_error_norm(&report.tableau, order, control)?
            } else {
                None
            },
            work_arrays: best_buy.as_ref().map(least).transpose()?.and_then(Result::ok),
            best_buy,
            on_operator: on.map(|on| BestStep::of(method, report, on, control)).transpose()?.flatten(),
            has_outer_nodes: report.tableau.c().iter().any(|node| (node - 0.5).abs() > 0.5 + limits::ATTAINED),
            has_estimate: method.embedded().is_some(),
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

    /// What methods are ranked by: for each evaluation, the usable step on the operator, or without one the radius.
    pub fn pace(&self) -> Option<f64> {
        self.on_operator.as_ref().map(|best| best.cfl.usable_per_evaluation()).or(self.best_per_evaluation())
    }

    /// The fewest work arrays for the step with that pace.
    pub fn arrays(&self) -> Option<usize> {
        self.on_operator.as_ref().map(|best| best.work_arrays).or(self.work_arrays)
    }

    /// Its evaluations.
    pub fn cost(&self) -> Option<&Cost> {
        self.on_operator.as_ref().map(|best| &best.cfl.cost).or(self.best_buy.as_ref().map(|best| &best.cost))
    }

    /// Loads and sums up one method, for `xi` if that was chosen. The inner error is that of a broken file.
    pub fn load(
        origin: &Origin,
        xi: Option<&StepRatio>,
        on: Option<&Discretisation>,
        control: &Control,
    ) -> Result<Result<(About, Self)>> {
        unless_cancelled(origin.load().and_then(|loaded| {
            let report = Report::new(&loaded.method, &loaded.method.step_ratio_or(xi), control)?;
            Ok((About::clone(&loaded.method.about), Self::of(&loaded.method, &report, on, control)?))
        }))
    }
}

/// The place of `own` among `all` by their pace, from 1. Implicit methods are not ranked.
pub fn rank<'a>(own: &Summary, all: impl Iterator<Item = &'a Summary>) -> Option<usize> {
    let own = own.pace()? * (1.0 + limits::ATTAINED);
    Some(1 + all.filter_map(Summary::pace).filter(|&other| other > own).count())
}
