//! Methods: as typed ([`Method`]), and as numbers ([`Tableau`], [`Perturbation`]).

mod draft;
mod edit;
mod entry;
pub mod family;
mod forms;
mod tableau;
mod typed;

pub use draft::{About, Coefficients, Comment, Draft, Landmark, Position, Rows};
pub use entry::Entry;
pub use tableau::{Class, Perturbation, StepRatio, Tableau};
pub use typed::Method;
