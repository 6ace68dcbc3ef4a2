//! Editing the tableau.

use crossterm::event::KeyEvent;

use super::{action_while_typing, moved, paste_into, type_into};
use crate::analysis::diagnosis::Finding;
use crate::base::{Place, Result};
use crate::method::{Entry, Method};
use crate::number::{Scalar, display, expression};
use crate::tui::keymap::{Action, Move, Way, key_of};
use crate::tui::state::document::Document;
use crate::tui::state::{App, Pane};
use crate::tui::work::queries::FindingsOf;

impl App {
    /// Runs a change of the document, and says if it cost the method its Shu–Osher or 2N form.
    pub(super) fn edit<T>(&mut self, change: impl FnOnce(&mut Document) -> T) -> T {
        let had_form = self.document().method().has_source_form();
        let result = change(self.document_mut());
        if had_form && !self.document().method().has_source_form() {
            self.say("The method is now kept in Butcher form; undo brings its first form back.");
        }
        self.edits_changed = true;
        result
    }

    pub(super) fn commit(&mut self, edited: Result<Method>) {
        match edited {
            Ok(method) => self.edit(|document| document.commit(method)),
            Err(error) => self.complain(error),
        }
    }

    pub(super) fn move_cursor(&mut self, movement: Move) {
        let document = self.document_mut();
        let (row, column) = document.position();
        match movement {
            Move::Left => document.move_to(row, column.saturating_sub(1)),
            Move::Right => document.move_to(row, column + 1),
            Move::Home => document.move_to(row, 0),
            // First to the last entry under the diagonal, and from there to the edge.
            Move::End => document.move_to(row, if column + 1 < row { row - 1 } else { usize::MAX }),
            _ => document.move_to(moved(row, movement), column),
        }
    }

    pub(super) fn type_in_cell(&mut self, text: &str, replaces: bool) {
        self.focus = Pane::Tableau;
        self.edit(|document| document.start_typing(text, replaces));
    }

    pub(super) fn press_in_cell(&mut self, key: KeyEvent) {
        let replaces = self.document().typing.as_ref().is_some_and(|typing| typing.replaces);
        let then = match action_while_typing(key) {
            Some(Action::Back | Action::Interrupt) => return self.edit(|document| document.typing = None),
            Some(Action::Enter) => None,
            Some(Action::Move(Move::Left | Move::Right)) if !replaces || self.document().has_bad_text() => {
                return self.type_key(key);
            }
            Some(Action::Move(Move::Home | Move::End)) | None => return self.type_key(key),
            other => other,
        };
        if self.edit(Document::finish_typing) {
            self.refresh();
            then.into_iter().for_each(|action| self.act(action));
        }
    }

    fn type_key(&mut self, key: KeyEvent) {
        self.edit(|document| {
            if document.typing.as_mut().is_some_and(|typing| type_into(&mut typing.input, key)) {
                document.read_typing();
            }
        });
    }

    /// One number fills the cell, or joins what is being typed there. Anything more is taken for a tableau.
    pub(super) fn paste_in_tableau(&mut self, text: &str) {
        let line = text.trim().trim_end_matches([',', ';']);
        let is_one_line = !line.contains(['\n', '\r']);
        let method = self.document().method();
        let scope = |name: &str| method.entry(&Place::Parameter(name.to_owned())).map(|entry| entry.value().clone());
        let number = crate::formats::with_decimal_point(line);
        if is_one_line && self.document().typing.is_some() {
            self.edit(|document| {
                document.typing.iter_mut().for_each(|typing| paste_into(&mut typing.input, line));
                document.read_typing();
            });
        } else if is_one_line && expression::evaluate(&number, &scope).is_ok() {
            self.set_cell(&number);
        } else {
            self.open_pasted(text);
        }
    }

    pub(super) fn set_cell(&mut self, text: &str) {
        let document = self.document();
        if document.text() != text {
            self.commit(document.method().with_entry(&document.cursor, text));
        }
    }

    pub(super) fn nudge(&mut self, way: Way) {
        let (document, step) = (self.document(), self.settings.nudge_step());
        let entry = document.method().entry(&document.cursor).cloned().unwrap_or_else(Entry::blank);
        let text = entry.nudged(&if way == Way::Up { step.clone() } else { step.negated() });
        match document.method().with_entry(&document.cursor, &text) {
            // A held key steps over a value at which the method does not exist.
            Err(pole) if matches!(document.cursor, Place::Parameter(_)) => {
                let twice = step.plus(&step);
                let past = entry.nudged(&if way == Way::Up { twice } else { twice.negated() });
                self.commit(document.method().with_entry(&document.cursor, &past));
                self.say(format!("Stepped over {text}, where {pole}."));
            }
            edited => self.commit(edited),
        }
    }

    pub(super) fn change_nudge_step(&mut self, way: Way) {
        let exponent = &mut self.settings.nudge_exponent;
        *exponent = (*exponent + if way == Way::Up { 1 } else { -1 }).clamp(-15, 3);
        self.say(format!("A nudge is now {}.", display::shortest(self.settings.nudge_step().approx())));
    }

    pub(super) fn undo(&mut self) {
        if !self.edit(|document| document.travel(true)) && !self.close_pasted() {
            self.say("There is nothing to undo.");
        }
    }

    pub(super) fn redo(&mut self) {
        if !self.reopen_pasted() && !self.edit(|document| document.travel(false)) {
            self.say("There is nothing to redo.");
        }
    }

    pub(super) fn reset(&mut self) {
        self.edit(Document::reset);
        self.say(format!("Reset to the original; {} brings the edits back.", key_of(Action::Undo)));
    }

    pub(super) fn add_stage(&mut self) {
        match self.edit(Document::add_stage) {
            Ok(at) => self.say(format!("Added stage {}, all zeros.", at + 1)),
            Err(error) => self.complain(error),
        }
    }

    pub(super) fn remove_stage(&mut self) {
        match self.edit(Document::remove_stage) {
            Ok(at) => self.say(format!("Removed stage {}, its row and its column.", at + 1)),
            Err(error) => self.complain(error),
        }
    }

    pub(super) fn switch_layer(&mut self) {
        let shown = !self.document().shows_perturbation;
        self.document_mut().show_perturbation(shown);
        self.settings.slopes = false;
        self.focus = Pane::Tableau;
    }

    pub(super) fn switch_slopes(&mut self) {
        self.settings.slopes = !self.settings.slopes;
        self.document_mut().show_perturbation(false);
        self.results.retry_cancelled();
        self.focus = Pane::Tableau;
    }

    pub(super) fn adopt_optimum(&mut self) {
        let adopted =
            self.optimum().and_then(|optimum| self.document().method().with_perturbation(Some(&optimum.perturbation)));
        self.commit(adopted.map(|method| method.with_step_ratio(&self.subject.xi)));
        self.settings.slopes = false;
        self.document_mut().show_perturbation(true);
    }

    pub(super) fn drop_perturbation(&mut self) {
        self.commit(
            self.document().method().with_perturbation(None).map(|method| method.with_step_ratio(&Default::default())),
        );
        self.document_mut().show_perturbation(false);
    }

    /// The finding whose suggestion would be applied: that of the cell under the cursor, or else the first.
    pub fn suggested_finding(&self) -> Option<Finding> {
        let findings = self.fetch(FindingsOf {});
        let mut suggesting = findings.current()?.iter().filter(|finding| !finding.suggestion.is_empty());
        suggesting
            .clone()
            .find(|finding| finding.places.contains(&self.document().cursor))
            .or(suggesting.next())
            .cloned()
    }

    pub(super) fn apply_suggestion(&mut self) {
        let Some(Finding { suggestion, .. }) = self.suggested_finding() else {
            return self.say("There is no suggestion to apply.");
        };
        self.commit(
            suggestion
                .iter()
                .try_fold(self.document().method().clone(), |method, (place, text)| method.with_entry(place, text)),
        );
        if let [(place, text)] = suggestion.as_slice() {
            if let Some((row, column)) = place.position_in_k(self.document().method().stages()) {
                self.document_mut().show_perturbation(false);
                self.document_mut().move_to(row, column);
            }
            self.say(format!("Set {place} to {text}."));
        }
    }
}
