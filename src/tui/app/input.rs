//! Lines of text that are being typed.

use crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers};
use tui_input::backend::crossterm::EventHandler;
use tui_input::{Input, InputRequest};

use crate::tui::keymap::{self, Action};

/// The action of a key that keeps its meaning while a line is being typed.
pub fn action_while_typing(key: KeyEvent) -> Option<Action> {
    let is_text = matches!(key.code, KeyCode::Char(_) | KeyCode::Backspace | KeyCode::Delete)
        && key.modifiers != KeyModifiers::CONTROL;
    keymap::action(key).filter(|_| !is_text)
}

/// Gives a key to a line of text. Returns whether the text changed.
pub fn type_into(input: &mut Input, key: KeyEvent) -> bool {
    // The editor knows its keys for words by the Meta key.
    let modifiers = if key.modifiers == KeyModifiers::ALT { KeyModifiers::META } else { key.modifiers };
    input.handle_event(&Event::Key(KeyEvent { modifiers, ..key })).is_some_and(|change| change.value)
}

/// Inserts pasted text into a line, without anything that is not text.
pub fn paste_into(input: &mut Input, text: &str) {
    for c in crate::base::text::printable(text.trim()).chars().take(2 * crate::base::limits::ENTRY_CHARS) {
        input.handle(InputRequest::InsertChar(c));
    }
}
