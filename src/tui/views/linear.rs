//! Threshold factors and their polynomials.

use std::cell::Cell;

use ratatui::layout::Rect;

use crate::report::linear::Linear;
use crate::tui::app::App;
use crate::tui::keymap::Binding;
use crate::tui::paint::{KEY, Painter};
use crate::tui::view::{Card, Home, View};
use crate::tui::work::queries::queries;

pub const OPEN: Binding = Binding::new(&[], "", "Linear problems: threshold factors and their polynomials");

queries! {
    LinearOf {} -> Linear, Soon, "enclosing",
        |_, subject, report, control| Linear::new(&subject.method, report, control);
}

#[derive(Default)]
pub struct LinearProblems {
    scroll: Cell<usize>,
}

impl View for LinearProblems {
    fn card() -> Card<Self> {
        Card { title: "Linear", home: Home::Study(OPEN), keys: &[] }
    }

    fn subtitle(&self, _: &App) -> String {
        "threshold factors".to_owned()
    }

    fn scroll(&self) -> Option<&Cell<usize>> {
        Some(&self.scroll)
    }

    fn draw(&self, app: &App, painter: &mut Painter<'_>, area: Rect) {
        painter.page(area, &self.scroll, &app.fetch(LinearOf {}), |painter, linear| {
            painter.labelled(&linear.details(), area.width, KEY)
        });
    }
}
