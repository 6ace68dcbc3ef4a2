//! The methods that beat a given one: at least its order, no more memory, and less work for a unit of time.

use super::cfl::{self, uses_downwind};
use super::summary::Summary;
use super::{Report, memory};
use crate::analysis::cfl::Discretisation;
use crate::base::{Control, Error, Result, limits};
use crate::method::Method;
use crate::step::least_work_arrays;

/// The method to beat, with the step that its user has now.
#[derive(Clone, Debug)]
pub struct Incumbent {
    summary: Summary,
    work_arrays: usize,
    /// The step for each evaluation.
    pace: f64,
    uses_downwind: bool,
    /// Whether it has no monotone step as it is, so that `pace` is that of its best perturbation.
    is_perturbed: bool,
}

/// How a method beats it.
#[derive(Clone, Debug, PartialEq)]
pub struct Advantage {
    /// The share of the work that is saved.
    pub saving: f64,
    pub needs_downwind: bool,
    pub leaves_step: bool,
    pub loses_estimate: bool,
}

impl Incumbent {
    pub fn new(method: &Method, report: &Report, on: Option<&Discretisation>, control: &Control) -> Result<Self> {
        let tableau = &report.tableau;
        tableau.require_explicit("a comparison by evaluations and memory")?;
        let summary = Summary::of(method, report, on, control)?;
        let own = method.perturbation_or_none(tableau);
        let cost = memory::step_cost(method, None);
        let as_it_is = match on {
            Some(on) => cfl::of_step(method, None, &report.xi, on, control)?.usable_per_evaluation(),
            None => report.perturbed_radius.unwrap_or(report.ssp_coefficient) / cost.evaluations().max(1) as f64,
        };
        let is_perturbed = as_it_is == 0.0;
        let pace = if is_perturbed { summary.pace() } else { Some(as_it_is) };
        Ok(Self {
            pace: pace.ok_or_else(|| Error::undefined("this method has no step to compare with"))?,
            work_arrays: least_work_arrays(method, tableau, &own, None, &report.xi, false, control)?,
            uses_downwind: uses_downwind(&cost),
            is_perturbed,
            summary,
        })
    }

    pub fn beaten_by(&self, other: &Summary) -> Option<Advantage> {
        let pace = other.pace()?;
        let fits = other.order >= self.summary.order && other.arrays()? <= self.work_arrays;
        (fits && pace > self.pace * (1.0 + limits::STAIR_GAIN)).then(|| Advantage {
            saving: 1.0 - self.pace / pace,
            needs_downwind: other.cost().is_some_and(uses_downwind) && !self.uses_downwind,
            leaves_step: other.has_outer_nodes && !self.summary.has_outer_nodes,
            loses_estimate: self.summary.has_estimate && !other.has_estimate,
        })
    }

    /// What a rival must do.
    pub fn sentence(&self, id: &str, on: Option<&Discretisation>) -> String {
        let pace = cfl::shown(self.pace, 4);
        let measure = match on {
            Some(on) => format!("a usable {} of {pace} for each evaluation on {}", cfl::quantity(on), on.operator),
            None => format!("a radius of {pace} for each evaluation"),
        };
        let perturbed = if self.is_perturbed { ", once it is perturbed" } else { "" };
        let arrays = memory::work_arrays(self.work_arrays);
        format!("{id} has order {}, {arrays}, and {measure}{perturbed}.", self.summary.order)
    }
}

/// What stands in place of an empty list of rivals.
pub const NO_RIVAL: &str = "No listed method of that order takes less work in that memory.";

impl Advantage {
    /// Rounded down.
    pub fn percent(&self) -> String {
        let tenths = (1000.0 * self.saving).floor() / 10.0;
        if tenths < 10.0 { format!("{tenths:.1}%") } else { format!("{}%", tenths.floor()) }
    }

    /// What the rival asks in return.
    pub fn asks(&self) -> Vec<&'static str> {
        let all = [
            (self.needs_downwind, "f̃"),
            (self.leaves_step, "nodes outside [0, 1]"),
            (self.loses_estimate, "no error estimate"),
        ];
        all.into_iter().filter_map(|(applies, words)| applies.then_some(words)).collect()
    }
}
