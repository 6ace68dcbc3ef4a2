//! What every layer shares: errors, the names of entries, limits and cancellation.

pub mod ascii;
mod control;
mod error;
pub mod limits;
pub mod panics;
mod place;
pub mod text;
pub mod threads;

pub use control::{Control, unless_cancelled};
pub use error::{Error, Result};
pub use place::Place;
