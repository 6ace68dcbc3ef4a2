//! The optimal perturbation, by several routes, with its proof and its sensitivities.

mod anchoring;
pub mod certificate;
pub mod linear;
mod lp;
mod optimum;
mod search;
pub mod sensitivity;
pub mod sharp;
mod simplex;
mod solver;
pub mod splitting;
mod sweep;
mod swept;
pub mod tradeoff;
mod witness;

pub use optimum::{Optimum, optimal_radius, optimize, perturbed_radius};
pub use search::{Algorithm, Search};
pub use sweep::applies_to as is_swept;
pub use swept::lenient_radius;
