//! Methods: as typed ([`Method`]), and as numbers ([`Tableau`], [`Perturbation`]).

mod coefficients;
mod draft;
mod edit;
mod entry;
pub mod equations;
mod estimate;
pub mod family;
mod forms;
pub mod recurrence;
mod tableau;
mod typed;

pub use coefficients::{Coefficients, Storage};
pub use draft::{About, Comment, Doubt, Draft, Landmark, Position, Rows, SavedEstimate};
pub use entry::Entry;
pub use tableau::{Class, Perturbation, Side, StepRatio, Tableau};
pub use typed::Method;
