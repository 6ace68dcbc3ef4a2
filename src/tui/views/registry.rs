//! The registered views, with their types hidden.

use std::any::Any;

use crossterm::event::KeyEvent;

use crate::tui::app::App;
use crate::tui::keymap::{self, Action, Binding};
use crate::tui::layout::{Layout, Pane, ViewId};
use crate::tui::view::{Home, View};

pub struct Slot {
    pub view: Box<dyn View>,
    pub title: &'static str,
    /// The name of the view that it is a page of. Most views are their own only page.
    pub family: &'static str,
    home: Home,
    bindings: Vec<Binding>,
    run: fn(&mut dyn Any, usize, &mut App),
}

impl Slot {
    pub fn of<V: View + Default>() -> Self {
        let card = V::card();
        Self {
            view: Box::new(V::default()),
            title: card.title,
            family: card.title,
            home: card.home,
            bindings: card.keys.iter().map(|(binding, _)| *binding).collect(),
            run: |view, index, app| {
                let (_, command) = V::card().keys[index];
                if let Some(view) = view.downcast_mut() {
                    command(view, app);
                }
            },
        }
    }

    pub fn page_of(self, family: &'static str) -> Self {
        Self { family, ..self }
    }

    pub fn is_study(&self) -> bool {
        matches!(self.home, Home::Study(_))
    }

    /// Carries out the view's own key at `index`.
    pub fn run(&mut self, index: usize, app: &mut App) {
        (self.run)(&mut *self.view, index, app);
    }
}

/// Some keys under a title.
pub type Group = (&'static str, Vec<(Binding, Action)>);

pub struct Views(pub Vec<Slot>);

impl Views {
    fn numbered(&self) -> impl Iterator<Item = (ViewId, &Slot)> {
        (0..).map(ViewId).zip(&self.0)
    }

    fn index(&self, pane: Pane, layout: &Layout) -> usize {
        let at_home = || self.0.iter().position(|slot| matches!(slot.home, Home::Pane(home) if home == pane));
        layout.study.filter(|_| pane == Pane::Study).map(|id| id.0).or_else(at_home).unwrap_or(0)
    }

    /// The view that `pane` shows.
    pub fn at(&self, pane: Pane, layout: &Layout) -> &Slot {
        &self.0[self.index(pane, layout)]
    }

    pub fn at_mut(&mut self, pane: Pane, layout: &Layout) -> &mut dyn View {
        let index = self.index(pane, layout);
        &mut *self.0[index].view
    }

    pub fn id_at(&self, pane: Pane, layout: &Layout) -> ViewId {
        ViewId(self.index(pane, layout))
    }

    /// The pages of the view that `pane` shows.
    pub fn pages(&self, pane: Pane, layout: &Layout) -> Vec<ViewId> {
        let family = self.at(pane, layout).family;
        self.numbered().filter(|(_, slot)| slot.family == family).map(|(id, _)| id).collect()
    }

    /// The first page of each view beyond the five panes.
    pub fn heads(&self) -> impl Iterator<Item = ViewId> {
        let is_first =
            |(id, slot): &(ViewId, &Slot)| self.0[..id.0].iter().all(|earlier| earlier.family != slot.family);
        self.numbered().filter(|(_, slot)| slot.is_study()).filter(is_first).map(|(id, _)| id)
    }

    /// The views beyond the five panes, with what opens them.
    pub fn studies(&self) -> impl Iterator<Item = (Binding, ViewId)> {
        self.numbered()
            .filter_map(|(id, slot)| if let Home::Study(opener) = slot.home { Some((opener, id)) } else { None })
    }

    /// Every binding, shared or a view's own, in the order of the help.
    pub fn groups(&self) -> Vec<Group> {
        let mut groups: Vec<Group> = Vec::new();
        for &(title, shared) in keymap::GROUPS {
            let mut bindings = shared.to_vec();
            if title == keymap::VIEWS {
                let own = |(id, slot): (ViewId, &Slot)| {
                    (slot.title, (0..).zip(&slot.bindings).map(|(n, binding)| (*binding, Action::Own(id, n))).collect())
                };
                groups.extend(self.numbered().filter(|(_, slot)| !slot.bindings.is_empty()).map(own));
                bindings.splice(1..1, self.studies().map(|(opener, id)| (opener, Action::Show(id))));
            }
            groups.push((title, bindings));
        }
        groups
    }

    pub fn bindings(&self) -> impl Iterator<Item = (Binding, Action)> + use<> {
        self.groups().into_iter().flat_map(|(_, bindings)| bindings)
    }

    pub fn action(&self, key: KeyEvent) -> Option<Action> {
        keymap::action(key)
            .or_else(|| self.bindings().find(|(binding, _)| binding.matches(key)).map(|(_, action)| action))
    }
}
