//! The mouse selects and scrolls.

use crossterm::event::{KeyCode, MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::Position;

use super::Controller;
use crate::tui::app::Effect;
use crate::tui::app::dialog::Dialog;
use crate::tui::keymap::{Action, Move, key_of};
use crate::tui::layout::Pane;
use crate::tui::paint::Target;

impl Controller {
    pub(super) fn switch_mouse(&mut self) {
        self.has_mouse = !self.has_mouse;
        self.app.outbox.effects.push(Effect::Mouse(self.has_mouse));
        let key = key_of(Action::Mouse);
        self.app.say(if self.has_mouse {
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
                self.release_letters();
                self.app.message = None;
                self.app.document_mut().nudging = None;
                if let Some(target) = under.into_iter().next() {
                    self.click(target, pane);
                }
                return true;
            }
            _ => return false,
        };
        match pane {
            _ if self.app.dialog.is_some() => self.press_in_dialog(key.into()),
            Some(pane) if self.app.document().typing.is_none() => self.move_in(pane, movement),
            _ => return false,
        }
        true
    }

    fn click(&mut self, target: Target, pane: Option<Pane>) {
        if let Some(dialog) = &mut self.app.dialog {
            match (dialog, target) {
                (Dialog::Menu(menu), Target::MenuItem(index)) => {
                    menu.selected = index;
                    self.press_in_dialog(KeyCode::Enter.into());
                }
                (Dialog::Menu(menu), Target::MenuPage(page)) => menu.page = page,
                _ => {}
            }
            return;
        }
        if self.app.document().typing.is_some() && !self.app.finish_typing() {
            return;
        }
        self.app.refresh();
        if self.app.list.search.is_some() {
            self.app.leave_list(self.app.layout.tab);
        }
        match (target, pane) {
            (Target::Key(key), _) => self.press(key.event()),
            (Target::Page(page), _) => self.turn_to(page),
            (target, Some(pane)) => {
                self.app.layout.focus_on(pane);
                self.views.at_mut(pane, &self.app.layout).click(&mut self.app, target);
            }
            (_, None) => {}
        }
    }
}
