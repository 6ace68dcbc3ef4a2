//! The explorer. Each module imports only those before it in this list.
//!
//! `layout` and `keymap` name the panes and the keys. `work` computes results, and `paint` draws text and plots. `app`
//! is what the views share. `view` says what a view is, and `views` has a file for each. `screen` shares the screen
//! out among them, `controller` takes events to them, and `host` ties that to a real terminal.

mod app;
mod controller;
#[cfg(feature = "harness")]
pub mod harness;
mod host;
mod keymap;
mod layout;
mod paint;
mod screen;
mod view;
mod views;
mod work;

pub use app::Start;
pub use host::{explore, has_terminal, restore_terminal};
pub use paint::Look;
