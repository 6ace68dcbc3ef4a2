//! `s` saves, and also starts `sqrt(`. Only the keys that follow can tell which was meant.

use std::time::{Duration, Instant};

use crossterm::event::{KeyCode, KeyEvent};

use super::Controller;
use crate::tui::app::dialog::{Prompt, Purpose};
use crate::tui::layout::Pane;

const FUNCTIONS: [&str; 2] = ["sqrt(", "sin("];
const PATIENCE: Duration = Duration::from_millis(700);

/// Letters that may still become a function, and when they are taken for commands after all.
pub struct Withheld {
    letters: String,
    pub until: Instant,
}

impl Controller {
    /// Returns whether `key` has been kept back, or has gone into a cell. That is needed only where `s` asks no question.
    pub(super) fn withhold(&mut self, key: KeyEvent) -> bool {
        let app = &mut self.app;
        let would_save = !app.is_taking_keys() && app.layout.focus == Pane::Tableau && app.own_file().is_some();
        let mut letters = self.withheld.as_ref().map_or(String::new(), |withheld| withheld.letters.clone());
        letters.push(key.code.as_char().filter(|_| key.modifiers.is_empty()).unwrap_or(' '));
        if !would_save || !FUNCTIONS.iter().any(|function| function.starts_with(&letters)) {
            self.release_letters();
            return false;
        }
        self.withheld = None;
        match letters.len() {
            ..3 => self.withheld = Some(Withheld { letters, until: Instant::now() + PATIENCE }),
            _ => app.type_in_cell(&letters, true),
        }
        true
    }

    /// Runs the letters that were kept back as the commands that they are.
    pub fn release_letters(&mut self) {
        let letters = self.withheld.take().map(|withheld| withheld.letters).unwrap_or_default();
        for letter in letters.chars() {
            self.press(KeyCode::Char(letter).into());
        }
    }
}

/// The start of an entry, if that is what has been typed where `s` asked for a name.
pub fn function_in(prompt: &Prompt) -> Option<&'static str> {
    if prompt.purpose != (Purpose::SaveAs { then_quit: false }) {
        return None;
    }
    FUNCTIONS.into_iter().find(|function| function[1..] == *prompt.input.value())
}
