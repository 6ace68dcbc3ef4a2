//! The choices that hold for all views.

use super::App;
use crate::method::StepRatio;
use crate::number::{Value, power_of_ten};
use crate::tui::work::Subject;

/// A value that is `None` follows the method until the user sets it.
pub struct Settings {
    pub xi: Option<StepRatio>,
    /// The trial radius of the Shu–Osher form and the trace.
    pub r: Option<f64>,
    /// The nudge step is ten to this power.
    pub nudge_exponent: isize,
}

impl Settings {
    pub fn new(xi: Option<StepRatio>) -> Self {
        Self { xi, r: None, nudge_exponent: -2 }
    }

    pub fn nudge_step(&self) -> Value {
        Value::exact(power_of_ten(self.nudge_exponent))
    }
}

impl App {
    /// ξ belongs to the session, and also to a method that has a K̃, which is made for one ξ.
    pub fn set_step_ratio(&mut self, xi: StepRatio) {
        let method = self.document().method();
        if method.has_perturbation() || method.step_ratio().is_some() {
            self.commit(Ok(method.with_step_ratio(&xi)));
        }
        let xi = Some(xi);
        if let Some((_, pinned)) = &mut self.pinned {
            *pinned = Subject::new(&pinned.method, &xi);
        }
        self.settings.xi = xi;
        self.browser.outdate();
        self.select(self.shelf.current);
    }

    /// Keeps the method as it now is, to compare others with. Returns its label.
    pub fn pin(&mut self) -> String {
        let label = self.document().origin.id() + if self.is_edited() { " (edited)" } else { "" };
        self.pinned = Some((label.clone(), self.subject.clone()));
        label
    }
}
