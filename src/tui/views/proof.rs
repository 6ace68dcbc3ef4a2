//! The exact certificate of R^opt.

use std::cell::Cell;

use ratatui::layout::Rect;

use crate::base::Error;
use crate::optimizer::certificate::{Certificate, certify};
use crate::report::proof;
use crate::tui::app::App;
use crate::tui::keymap::Binding;
use crate::tui::paint::{KEY, Painter};
use crate::tui::view::{Card, Home, View};
use crate::tui::work::Fetched;
use crate::tui::work::queries::{ProofOf, queries};

pub const OPEN: Binding = Binding::new(&[], "", "Proof: the exact certificate of R^opt");

queries! {
    LongProofOf {} -> Certificate, Last, "proving",
        |_, subject, _, control| certify(&subject.method, &subject.xi, proof::DIGITS, control);
}

#[derive(Default)]
pub struct Proof {
    scroll: Cell<usize>,
}

impl View for Proof {
    fn card() -> Card<Self> {
        Card { title: "Proof", home: Home::Study(OPEN), keys: &[] }
    }

    fn subtitle(&self, _: &App, _: u16) -> String {
        "in exact arithmetic".to_owned()
    }

    fn scroll(&self) -> Option<&Cell<usize>> {
        Some(&self.scroll)
    }

    fn draw(&self, app: &App, painter: &mut Painter<'_>, area: Rect) {
        let proven = match app.fetch(ProofOf {}) {
            Fetched::Failed(Error::Limit(_)) => app.fetch(LongProofOf {}),
            quick => quick,
        };
        painter.page(area, &self.scroll, &proven, |painter, proven| {
            painter.labelled(&proof::details(proven), area.width, KEY)
        });
    }
}
