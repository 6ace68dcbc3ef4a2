//! The trial radius r, which the Shu–Osher form and the trace share.

use crate::analysis::form::require_radius;
use crate::base::{Result, limits};
use crate::number::display;
use crate::tui::app::{App, Change};
use crate::tui::keymap::Way;
use crate::tui::layout::Pane;
use crate::tui::view::{Dial, stepped, typed_number};

pub struct TrialRadius;

fn choose(app: &mut App, r: f64) {
    app.settings.r = Some(r);
    app.outbox.changes.push(Change::TrialRadius);
    if app.layout.tab != Pane::Trace {
        app.layout.reveal(Pane::ShuOsher);
    }
}

impl Dial for TrialRadius {
    fn describe(&self) -> (&'static str, String) {
        ("Trial radius r", "For the Shu–Osher form and the trace; = makes it follow R^opt again.".to_owned())
    }

    fn text(&self, app: &App) -> String {
        display::radius(app.settings.r.unwrap_or(app.default_r()))
    }

    fn turn(&mut self, app: &mut App, way: Way) {
        let about_a_hundredth = 10f64.powf((app.default_r().max(limits::SMALLEST_ENTRY) / 20.0).log10().floor());
        choose(app, stepped(app.settings.r.unwrap_or(app.default_r()), about_a_hundredth, way));
    }

    fn set(&mut self, app: &mut App, text: &str) -> Result<()> {
        choose(app, require_radius(typed_number(text)?)?);
        Ok(())
    }

    fn release(&mut self, app: &mut App) {
        app.settings.r = None;
    }
}

/// "r = R^opt = 0.685016" while r follows the optimum, and "r = 0.7" once the user has moved it.
pub fn caption(app: &App, r: Option<f64>) -> String {
    let follows = app.settings.r.is_none()
        && app.report().latest().and_then(|report| report.optimal_radius()).map(display::radius)
            == r.map(display::radius);
    r.map(|r| format!("r = {}{}", if follows { "R^opt = " } else { "" }, display::radius(r))).unwrap_or_default()
}
