//! The mouse selects and scrolls.

use crossterm::event::{KeyCode, MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::Position;

use crate::tui::keymap::{Action, Move, key_of};
use crate::tui::state::dialog::Dialog;
use crate::tui::state::document::Document;
use crate::tui::state::{App, Effect, Pane, Target};

impl App {
    pub(super) fn switch_mouse(&mut self) {
        self.mouse = !self.mouse;
        self.effects.push(Effect::Mouse(self.mouse));
        let key = key_of(Action::Mouse);
        self.say(if self.mouse {
            "The mouse is on.".to_owned()
        } else {
            format!("The mouse is off, so text can be selected; {key} turns it on.")
        });
    }

    /// Returns whether the event meant anything.
    pub(super) fn point(&mut self, event: MouseEvent) -> bool {
        let position = Position::new(event.column, event.row);
        let under: Vec<Target> = self
            .targets
            .borrow()
            .iter()
            .rev()
            .filter(|(area, _)| area.contains(position))
            .map(|(_, target)| target.clone())
            .collect();
        let pane = under.iter().find_map(|target| if let Target::Pane(pane) = target { Some(*pane) } else { None });
        let (movement, key) = match event.kind {
            MouseEventKind::ScrollUp => (Move::Up, KeyCode::Up),
            MouseEventKind::ScrollDown => (Move::Down, KeyCode::Down),
            MouseEventKind::Down(MouseButton::Left) => {
                self.message = None;
                under.into_iter().take(1).for_each(|target| self.click(target));
                return true;
            }
            _ => return false,
        };
        match pane {
            _ if self.dialog.is_some() => self.press_in_dialog(key.into()),
            Some(pane) if self.document().typing.is_none() => self.move_in(pane, movement),
            _ => return false,
        }
        true
    }

    fn click(&mut self, target: Target) {
        if let Some(dialog) = &mut self.dialog {
            if let (Dialog::Menu(menu), Target::MenuItem(index)) = (dialog, target) {
                menu.selected = index;
                self.press_in_dialog(KeyCode::Enter.into());
            }
            return;
        }
        if self.document().typing.is_some() && !self.edit(Document::finish_typing) {
            return;
        }
        self.refresh();
        if self.browser.search.is_some() {
            self.leave_browser(self.tab);
        }
        match target {
            Target::Pane(pane) => self.focus_on(pane),
            Target::Cell(place) => {
                self.document_mut().cursor = place;
                self.focus = Pane::Tableau;
            }
            Target::Listing(origin) => {
                self.preview(&origin);
                self.focus_on(Pane::Methods);
            }
            Target::Sort(column) => self.browser.sort_by(column),
            Target::Try(index) => {
                self.settings.bisection_step = index;
                self.focus_on(Pane::Trace);
            }
            Target::Action(action) => self.act(action),
            Target::MenuItem(_) => {}
        }
    }
}
