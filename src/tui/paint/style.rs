//! The styles of text.

use ratatui::style::{Color, Modifier, Style};

// Only the terminal's own colours are used, and none that vanishes on a light or a dark background.
pub const PLAIN: Style = Style::new();
pub const FAINT: Style = PLAIN.add_modifier(Modifier::DIM);
pub const STRONG: Style = PLAIN.add_modifier(Modifier::BOLD);
pub const SELECTED: Style = PLAIN.add_modifier(Modifier::REVERSED);
pub const ACCENT: Style = PLAIN.fg(Color::Cyan);
pub const KEY: Style = STRONG.fg(Color::Cyan);
pub const GOOD: Style = PLAIN.fg(Color::Green);
pub const BAD: Style = STRONG.fg(Color::Red);
pub const CHANGED: Style = STRONG.fg(Color::Magenta);
