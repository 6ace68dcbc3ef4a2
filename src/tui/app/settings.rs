//! The choices that hold for all views.

use super::{App, Change};
use crate::base::{Error, Result};
use crate::method::StepRatio;
use crate::number::{Value, power_of_ten};
use crate::optimizer::tradeoff::{Budget, Stair};
use crate::tui::work::Subject;
use crate::tui::work::queries::TradeoffOf;

/// A value that is `None` follows the method until the user sets it.
pub struct Settings {
    pub xi: Option<StepRatio>,
    /// The trial radius of the Shu–Osher form and the trace.
    pub r: Option<f64>,
    /// The stair that the forms, the experiments and the exports use in place of the optimum.
    pub budget: Option<Budget>,
    /// The nudge step is ten to this power.
    pub nudge_exponent: isize,
}

impl Settings {
    pub fn new(xi: Option<StepRatio>) -> Self {
        Self { xi, r: None, budget: None, nudge_exponent: -2 }
    }

    pub fn nudge_step(&self) -> Value {
        Value::exact(power_of_ten(self.nudge_exponent))
    }
}

impl App {
    pub fn choose_budget(&mut self, budget: Option<Budget>) {
        self.settings.budget = budget;
        self.settings.r = None;
        if budget.is_some() {
            self.outbox.changes.push(Change::Budget);
        }
    }

    /// The stair that the chosen budget buys, once it is known.
    pub fn chosen_stair(&self) -> Option<Stair> {
        let budget = self.settings.budget?;
        self.fetch(TradeoffOf {}).latest()?.within(budget).ok().cloned()
    }

    /// ξ belongs to the session, and also to a method that has a K̃, which is made for one ξ.
    pub fn set_step_ratio(&mut self, xi: StepRatio) {
        let method = self.document().method();
        if method.has_perturbation() || method.step_ratio().is_some() {
            self.commit(Ok(method.with_step_ratio(&xi)));
        }
        let xi = Some(xi);
        for (_, pinned) in &mut self.pinned {
            *pinned = Subject::new(&pinned.method, &xi);
        }
        self.settings.xi = xi;
        self.list.outdate();
        self.select(self.shelf.current);
    }

    /// Keeps the method as it now is, to compare others with; or lets it go. Returns whether it is now pinned.
    pub fn switch_pin(&mut self) -> Result<bool> {
        const MOST: usize = 4;
        if let Some(at) = self.pinned.iter().position(|(_, pinned)| pinned.method == self.subject.method) {
            self.pinned.remove(at);
            return Ok(false);
        }
        if self.pinned.len() == MOST {
            return Err(Error::Limit(format!("{MOST} methods are pinned; pin one of them again to let it go")));
        }
        self.pinned.push((self.label(), self.subject.clone()));
        Ok(true)
    }

    /// The method's id, with a star if it has been edited.
    pub fn label(&self) -> String {
        self.document().origin.id() + if self.is_edited() { "*" } else { "" }
    }
}
