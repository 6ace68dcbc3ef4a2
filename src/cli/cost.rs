//! What `show` says of the cost of a method.

use serde_json::{Value, json};

use super::json;
use super::output::Output;
use crate::base::{Control, Result};
use crate::formats;
use crate::method::{Class, Method};
use crate::number::display;
use crate::optimizer::tradeoff::{Stair, Tradeoff};
use crate::report::memory::Memory;
use crate::report::{Report, tradeoff};

/// A longer step is left to `export`.
const MOST_EQUATIONS: usize = 80;

pub struct Costs {
    /// The staircase, and the best buy's step. An implicit method has neither.
    explicit: Option<(Tradeoff, Memory)>,
    own: Option<Stair>,
}

impl Costs {
    pub fn new(method: &Method, report: &Report, control: &Control) -> Result<Self> {
        let explicit = || {
            let tradeoff = Tradeoff::of(&report.tableau, &report.xi, control)?;
            let best = tradeoff.best().optimum(&report.tableau, &report.xi, control)?;
            Ok((tradeoff, Memory::of(method, Some(&best), &report.xi, control)?))
        };
        let explicit: Option<Result<_>> = (report.tableau.class() == Class::Explicit).then(explicit);
        Ok(Self { explicit: explicit.transpose()?, own: tradeoff::own(method, report) })
    }

    pub fn json(&self) -> Value {
        let tradeoff = self.explicit.as_ref().map(|(tradeoff, _)| tradeoff);
        let memory = self.explicit.as_ref().map(|(_, memory)| memory);
        json!({
            "tradeoff": tradeoff.map(|tradeoff| tradeoff.stairs().iter().map(json::stair).collect::<Value>()),
            "best_buy": self.explicit.as_ref().map(|(tradeoff, memory)| json::best_buy(tradeoff.best(), Some(memory.least))),
            "property_c_optimum": tradeoff.and_then(Tradeoff::with_property_c).map(json::stair),
            "work_arrays": memory.map(|memory| memory.step.work_arrays),
            "vector_forms": memory.map(|memory| memory.forms.iter().map(|form| form.name()).collect::<Vec<_>>()),
            "perturbed_evaluations": self.own.as_ref().map(|own| own.cost.evaluations()),
        })
    }

    pub fn print(&self, out: &mut Output) -> Result<()> {
        if let Some(own) = &self.own {
            out.line(&tradeoff::own_sentence(own))?;
        }
        let Some((found, memory)) = &self.explicit else {
            return out.line("A budget of evaluations is not offered for implicit methods.\n");
        };
        let row = |stair: &Stair| {
            let numbers = [
                stair.cost.evaluations().to_string(),
                display::radius(stair.radius),
                display::radius(stair.per_evaluation()),
            ];
            [numbers.to_vec(), vec![tradeoff::strip(&stair.cost), tradeoff::remark(found, stair)]].concat()
        };
        let heading = ["evaluations", "radius", "each", tradeoff::STRIP_LEGEND].map(String::from).to_vec();
        out.columns(&std::iter::once(heading).chain(found.stairs().iter().map(row)).collect::<Vec<_>>(), |j| j == 0)?;
        out.line(&format!("\n{}", tradeoff::sentence(found)))?;
        out.line(&format!("Its step, from `export --step --evaluations best`, needs {}.", memory.arrays()))?;
        if let Some(forms) = memory.forms_sentence() {
            out.line(&format!("{forms} `export --vectors` gives those."))?;
        }
        let equations = formats::step_equations(&memory.step, 9);
        let terms: usize = memory.step.recurrence.combinations().map(|combination| combination.weights.len()).sum();
        if equations.len() <= MOST_EQUATIONS && terms <= 4 * MOST_EQUATIONS {
            out.line("")?;
            out.columns(&equations.into_iter().map(|(label, text)| vec![label, text]).collect::<Vec<_>>(), |j| j == 0)?;
            out.line(&memory.legend())?;
        }
        out.line("")
    }
}
