//! The views beyond the five panes.

mod compare;
mod experiments;
mod notes;
mod scan;
mod stability;

use ratatui::layout::Rect;

use super::paint::Painter;
use crate::tui::state::{Pane, Study};

pub fn pane_name(pane: Pane, study: Option<Study>) -> &'static str {
    match (pane, study) {
        (Pane::Methods, _) => "Methods",
        (Pane::Tableau, _) => "Tableau",
        (Pane::Bounds, _) => "Bounds",
        (Pane::ShuOsher, _) => "Shu–Osher",
        (Pane::Trace, _) => "Trace",
        (Pane::Study, Some(Study::Scan) | None) => "Graph",
        (Pane::Study, Some(Study::Stability)) => "Stability",
        (Pane::Study, Some(Study::Linear)) => "Linear",
        (Pane::Study, Some(Study::Proof)) => "Proof",
        (Pane::Study, Some(Study::Check)) => "Check",
        (Pane::Study, Some(Study::Compare)) => "Compare",
        (Pane::Study, Some(Study::Logistic)) => "Logistic",
        (Pane::Study, Some(Study::LevequeYee)) => "LeVeque–Yee",
        (Pane::Study, Some(Study::Advection)) => "Advection",
    }
}

pub fn draw(painter: &mut Painter<'_>, area: Rect) {
    let (subtitle, draw): (&str, fn(&mut Painter<'_>, Rect)) = match painter.app.study {
        Some(Study::Scan) | None => ("follows the cursor", scan::draw),
        Some(Study::Stability) => ("|φ(z)| ≤ 1", stability::draw),
        Some(Study::Linear) => ("threshold factors", notes::linear),
        Some(Study::Proof) => ("in exact arithmetic", notes::proof),
        Some(Study::Check) => ("", notes::check),
        Some(Study::Compare) => ("", compare::draw),
        Some(Study::Logistic) => ("u' = sign(sin t) u(1−u)", experiments::logistic),
        Some(Study::LevequeYee) => ("u' = 5u(1−u)(u−½)", experiments::leveque_yee),
        Some(Study::Advection) => ("uₜ + (a(x,t) u)ₓ = 0", experiments::advection),
    };
    let inside = painter.pane(area, Pane::Study, subtitle);
    draw(painter, inside);
}
