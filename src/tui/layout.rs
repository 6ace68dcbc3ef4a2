//! Which panes there are, which are in sight, and which has the focus.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pane {
    Tableau,
    Bounds,
    ShuOsher,
    Trace,
    /// Whichever of the further views is open.
    Study,
    Methods,
}

/// A view, by its place among those that are registered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ViewId(pub usize);

pub struct Layout {
    pub focus: Pane,
    /// The pane under the tableau, where there is room for only one.
    pub tab: Pane,
    pub study: Option<ViewId>,
    pub zoomed: bool,
}

impl Default for Layout {
    fn default() -> Self {
        Self { focus: Pane::Tableau, tab: Pane::Bounds, study: None, zoomed: false }
    }
}

impl Layout {
    /// The panes in the order in which Tab visits them.
    pub fn panes(&self) -> Vec<Pane> {
        let all = [Pane::Tableau, Pane::Bounds, Pane::ShuOsher, Pane::Trace, Pane::Study, Pane::Methods];
        all.into_iter().filter(|&pane| pane != Pane::Study || self.study.is_some()).collect()
    }

    /// The view that is on show, as opposed to open behind another tab.
    pub fn shown_study(&self) -> Option<ViewId> {
        self.study.filter(|_| !matches!(self.tab, Pane::ShuOsher | Pane::Trace))
    }

    /// Brings `pane` into sight. The focus follows only if it would otherwise be hidden.
    pub fn reveal(&mut self, pane: Pane) {
        self.tab = pane;
        if self.zoomed || self.focus != Pane::Tableau {
            self.focus = pane;
        }
    }

    pub fn focus_on(&mut self, pane: Pane) {
        self.focus = pane;
        if pane != Pane::Tableau {
            self.tab = pane;
        }
    }

    pub fn close_study(&mut self) {
        self.study = None;
        if self.tab == Pane::Study {
            self.tab = Pane::Bounds;
        }
        if self.focus == Pane::Study {
            self.focus = Pane::Tableau;
        }
    }

    /// A view is worked from the tableau, but is what the user wants to see larger.
    pub fn switch_zoom(&mut self) {
        self.zoomed = !self.zoomed;
        match (self.zoomed, self.focus) {
            (true, Pane::Tableau) if self.shown_study().is_some() => self.focus_on(Pane::Study),
            (false, Pane::Study) => self.focus = Pane::Tableau,
            _ => {}
        }
    }
}
