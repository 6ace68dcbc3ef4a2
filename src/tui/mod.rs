//! The explorer. An event becomes an action (`keymap`), the action updates the state (`update`, `state`), and the
//! panes draw it (`view`), asking `work` for the results they show. `host` ties this to a real terminal.

#[cfg(any(test, feature = "harness"))]
pub mod harness;
mod host;
mod keymap;
mod state;
#[cfg(test)]
mod tests;
mod update;
mod view;
mod work;

pub use host::{explore, has_terminal, restore_terminal};
pub use state::{Look, Start};
