//! What every layer shares: errors, the names of entries, limits and cancellation.

pub mod ascii;
mod control;
mod error;
pub mod limits;
pub mod panics;
mod place;
mod sort;
pub mod text;
pub mod threads;

pub use control::Control;
pub use error::{Error, Result};
pub use place::Place;
pub use sort::Sort;
