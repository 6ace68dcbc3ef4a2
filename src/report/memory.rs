//! What a step needs in memory, in words.

use crate::analysis::cost::Cost;
use crate::base::text::{count, listed};
use crate::base::{Control, Result};
use crate::method::{Method, StepRatio};
use crate::number::display;
use crate::optimizer::Optimum;
use crate::step::{self, Step, StepOptions, VectorForm};

/// The step that is exported for one perturbation, and what else it could be.
pub struct Memory {
    pub step: Step,
    /// The fewest work arrays of any form.
    pub least: usize,
    pub forms: Vec<VectorForm>,
}

pub fn work_arrays(arrays: usize) -> String {
    count(arrays, "work array", "work arrays")
}

/// The evaluations of a step with the K̃ of `optimum`, or else with the method's own.
pub fn step_cost(method: &Method, optimum: Option<&Optimum>) -> Cost {
    let tableau = method.tableau();
    let own = || Cost::new(&tableau, &method.perturbation_or_none(&tableau));
    optimum.map_or_else(own, |optimum| optimum.cost.clone())
}

impl Memory {
    /// With the K̃ of `optimum`, or else with the method's own.
    pub fn of(method: &Method, optimum: Option<&Optimum>, xi: &StepRatio, control: &Control) -> Result<Self> {
        let tableau = method.tableau();
        let own = method.perturbation_or_none(&tableau);
        Ok(Self {
            step: Step::of(method, optimum, xi, StepOptions::default(), control)?,
            least: step::least_work_arrays(method, &tableau, &own, optimum, xi, false, control)?,
            forms: step::vector_forms(&tableau, &step_cost(method, optimum), control)?,
        })
    }

    /// As in "4 work arrays beside u, or 3 if it need not be convex".
    pub fn arrays(&self) -> String {
        let arrays = work_arrays(self.step.work_arrays);
        if self.least < self.step.work_arrays {
            format!("{arrays} beside u, or {} if it need not be convex", self.least)
        } else {
            format!("{arrays} beside u")
        }
    }

    /// Which forms of existing solvers it has, if any.
    pub fn forms_sentence(&self) -> Option<String> {
        let names = self.forms.iter().map(|form| form.name());
        (!self.forms.is_empty()).then(|| format!("It can be written as {}.", listed(names)))
    }

    /// What the letters in the equations mean.
    pub fn legend(&self) -> String {
        let r = self.step.guarantee.map(|guarantee| format!("r = {}. ", display::radius(guarantee.r)));
        let has_locals = self.step.recurrence.variables > self.step.work_arrays;
        let locals = if has_locals { "; a y is needed only point by point" } else { "" };
        format!("{}f writes into the last work array{locals}.", r.unwrap_or_default())
    }
}
