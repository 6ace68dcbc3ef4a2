//! What the rest of the explorer knows of a search: that it runs, and its best method, which must not be lost.

use std::sync::Arc;

use super::App;
use super::document::Document;
use crate::catalog::Loaded;
use crate::design::designer::DesignBrief;
use crate::method::Method;
use crate::tui::keymap::{Action, key_of};
use crate::tui::work::Subject;

#[derive(Default)]
pub struct Designing {
    /// How a search that is running stands, in a word or two.
    pub running: Option<String>,
    /// The best method so far, until it is opened.
    pub leader: Option<Document>,
    /// What the search is to beat, with its label.
    pub rival: Option<(String, Arc<Subject>)>,
}

impl App {
    pub fn set_leader(&mut self, method: Method, brief: &DesignBrief) {
        let mut leader = Document::unsaved(Loaded::new(self.shelf.loose_origin("designed"), method));
        leader.design = Some(DesignBrief { from: None, ..brief.clone() });
        self.designing.leader = Some(leader);
        self.outbox.edits_changed = true;
    }

    /// Puts the leader on screen, with what it was to beat pinned.
    pub fn open_leader(&mut self) {
        let Some(mut leader) = self.designing.leader.take() else { return };
        leader.origin = self.shelf.loose_origin("designed");
        let rival = self.designing.rival.take();
        let pinned = rival.as_ref().map(|(label, _)| format!(" C compares it with {label}.")).unwrap_or_default();
        if let Some((label, subject)) = rival {
            self.pin(label, subject);
        }
        self.layout.close_study();
        self.adopt_loose(leader);
        self.say(format!("The leader.{pinned} {} goes back, {} saves it.", key_of(Action::Undo), key_of(Action::Save)));
    }

    /// Keeps the leader among the open methods, so that a new search does not cost it.
    pub fn shelve_leader(&mut self) {
        if let Some(mut leader) = self.designing.leader.take() {
            leader.origin = self.shelf.loose_origin("designed");
            self.list.relist(&leader.origin, &leader.original);
            self.shelf.documents.push(leader);
        }
    }

    /// All that would be lost if the explorer ended now.
    pub fn unsaved(&self) -> impl Iterator<Item = &Document> {
        self.shelf.unsaved().chain(&self.designing.leader)
    }
}
