//! Finding, previewing and opening methods.

use crossterm::event::KeyEvent;

use super::App;
use super::dialog::Purpose;
use super::document::Document;
use super::input::{action_while_typing, type_into};
use super::method_list::{Column, Listing, Search, SummaryResult};
use crate::base::Result;
use crate::catalog::{Loaded, Origin};
use crate::method::family::Family;
use crate::report::summary::Summary;
use crate::tui::keymap::{Action, Move, Way, key_of, moved, neighbour};
use crate::tui::layout::Pane;

impl App {
    /// Shows the method at `origin`, with its edits if it has been open before.
    pub fn open(&mut self, origin: &Origin) -> Result<()> {
        match self.shelf.index_of(origin) {
            Some(index) if index == self.shelf.current => self.list.selected = Some(origin.clone()),
            Some(index) => self.select(index),
            None => {
                self.adopt(Document::new(origin.load()?));
                self.announce_format();
            }
        }
        Ok(())
    }

    /// Opens a method by name. A file without unsaved edits is read again, since it may have changed.
    pub fn open_afresh(&mut self, origin: Origin) -> Result<()> {
        let is_file = matches!(origin, Origin::File(_));
        if let Some(index) = self.shelf.index_of(&origin)
            && is_file
            && !self.shelf.documents[index].has_unsaved_edits()
        {
            self.shelf.documents[index] = Document::new(origin.load()?);
            self.list.relist(&origin, &self.shelf.documents[index].original);
            self.select(index);
        } else {
            self.open(&origin)?;
        }
        self.leave_list(self.layout.tab);
        self.announce_format();
        self.offer_methods();
        Ok(())
    }

    pub fn adopt(&mut self, document: Document) {
        self.shelf.documents.push(document);
        self.outbox.edits_changed = true;
        self.select(self.shelf.documents.len() - 1);
    }

    /// The numbers of a listed method, with its edits.
    pub fn summary_of(&self, listing: &Listing) -> Option<Summary> {
        let is_being_edited = listing.origin == self.document().origin && self.document().has_unsaved_edits();
        if is_being_edited && let Some(live) = self.summary(crate::tui::work::Role::Current, &self.subject).latest() {
            return Some(Summary::clone(live));
        }
        listing.known().cloned()
    }

    /// Moves the selection to `origin`. A broken file keeps it, with its error, so that one can move past.
    pub fn preview(&mut self, origin: &Origin) {
        if let Err(error) = self.open(origin) {
            self.list.selected = Some(origin.clone());
            self.complain(&error);
            self.list.mark_broken(origin, error);
        }
    }

    pub fn move_in_list(&mut self, movement: Move) {
        if let Move::Left | Move::Right = movement {
            let way = if movement == Move::Right { Way::Up } else { Way::Down };
            return self.list.sort_by(neighbour(&Column::ALL, self.list.column, way));
        }
        let position = self.list.position().map_or(0, |position| moved(position, movement));
        let last = self.list.shown().len().saturating_sub(1);
        let origin = self.list.shown().nth(position.min(last)).map(|listing| listing.origin.clone());
        if let Some(origin) = &origin {
            self.preview(origin);
        }
    }

    /// Leaves the browser for the tableau. A family first asks for its size.
    pub fn accept_listing(&mut self) {
        match self.list.selected.clone() {
            Some(Origin::Family(family, stages)) => self.prompt(Purpose::Stages(family), &stages.to_string(), true),
            Some(origin) if origin != self.document().origin => self.preview(&origin),
            _ => {
                self.choose_listed_scheme();
                self.leave_list(Pane::Bounds);
            }
        }
    }

    /// Shows the scheme whose figures stand in the row of the method on screen.
    pub fn choose_listed_scheme(&mut self) {
        let Some(listing) = self.list.listing(&self.document().origin) else { return };
        let summary = self.summary_of(listing);
        self.list.awaited = listing.is_pending.then(|| listing.origin.clone());
        if let Some(rated) = summary.as_ref().and_then(Summary::ranked) {
            self.choose(Some(rated.scheme.choice));
        }
    }

    /// Fills in a row, and goes on with whatever has waited for it.
    pub fn take_summary(&mut self, summary: SummaryResult) {
        self.list.deliver(summary, &self.settings);
        if self.list.awaited.take().is_some_and(|origin| origin == self.document().origin) {
            self.choose_listed_scheme();
        }
        let Some(search) = &self.list.search else { return };
        if search.is_accepted && !self.list.is_filtering_incomplete() {
            self.search_changed();
            self.accept_search();
        } else if self.list.position().is_none() {
            self.move_in_list(Move::Home);
        }
    }

    pub fn leave_list(&mut self, tab: Pane) {
        self.list.search = None;
        self.list.arrange();
        self.layout.focus = Pane::Tableau;
        self.layout.tab = if tab == Pane::Methods { Pane::Bounds } else { tab };
    }

    pub fn start_search(&mut self) {
        self.list.search = Some(Search {
            input: Default::default(),
            came_from: (self.document().origin.clone(), self.layout.tab),
            is_accepted: false,
        });
        self.list.arrange();
        self.layout.focus_on(Pane::Methods);
    }

    pub fn press_in_search(&mut self, key: KeyEvent) {
        let Some(search) = &mut self.list.search else { return };
        let (origin, tab) = search.came_from.clone();
        search.is_accepted = false;
        match action_while_typing(key) {
            Some(Action::Back | Action::Interrupt) => {
                self.preview(&origin);
                self.leave_list(tab);
            }
            Some(Action::Enter | Action::Pane(_)) => self.accept_search(),
            Some(Action::Move(movement @ (Move::Up | Move::Down | Move::PageUp | Move::PageDown))) => {
                self.move_in_list(movement)
            }
            _ => {
                if type_into(&mut search.input, key) {
                    self.search_changed();
                }
            }
        }
    }

    /// Opens the method that the search has found. Filters first wait for the figures that they need.
    fn accept_search(&mut self) {
        let must_wait = self.list.is_filtering_incomplete();
        let Some(search) = &mut self.list.search else { return };
        search.is_accepted = must_wait;
        if must_wait {
            return self.say("The best match opens once the list is computed. Esc goes back.");
        }
        let tab = search.came_from.1;
        self.message = None;
        // A family member is made only now: its size was half typed until here.
        let member = Family::parse(search.input.value().trim()).filter(|_| !search.input.value().ends_with(':'));
        match member.map(|member| member.and_then(|(family, stages)| self.open(&Origin::Family(family, stages)))) {
            Some(Err(error)) => self.complain(error),
            None if self.list.shown().len() == 0 => self.complain("no method matches"),
            _ => {
                self.list.keep_filter();
                // A name alone only finds a method, and the paper's panes then show its optimum.
                if !self.list.filter.is_empty() || self.settings.discretisation.is_some() {
                    self.choose_listed_scheme();
                }
                self.leave_list(tab)
            }
        }
    }

    pub fn search_changed(&mut self) {
        self.list.is_sorted_by_choice = false;
        self.list.arrange();
        self.move_in_list(Move::Home);
    }

    pub(super) fn adopt_loose(&mut self, mut document: Document) {
        if !self.finish_typing() {
            self.cancel_typing();
        }
        document.opened_from = Some(self.document().origin.clone());
        self.shelf.closed = None;
        self.adopt(document);
        self.leave_list(self.layout.tab);
    }

    pub fn open_pasted(&mut self, text: &str) {
        match Loaded::from_bytes(self.shelf.loose_origin("pasted"), text.as_bytes(), None) {
            Ok(loaded) => {
                self.adopt_loose(Document::unsaved(loaded));
                self.say(format!(
                    "{} {} goes back, {} saves it.",
                    self.account(),
                    key_of(Action::Undo),
                    key_of(Action::Save)
                ));
                self.offer_methods();
            }
            Err(error) => self.complain(format!("nothing was pasted: {error}")),
        }
    }

    /// Undoes the opening of a pasted or new method, if this is one.
    pub fn close_pasted(&mut self) -> bool {
        let Some(back) = self.document().opened_from.as_ref().and_then(|origin| self.shelf.index_of(origin)) else {
            return false;
        };
        let closed = self.shelf.documents.remove(self.shelf.current);
        self.list.remove(&closed.origin);
        self.shelf.closed = Some(closed);
        self.select(back - usize::from(back > self.shelf.current));
        true
    }

    pub fn reopen_pasted(&mut self) -> bool {
        let here = Some(self.document().origin.clone());
        let Some(closed) = self.shelf.closed.take_if(|closed| closed.opened_from == here) else { return false };
        self.adopt(closed);
        true
    }
}
