//! The optimal perturbation, by several routes, with its proof and its sensitivities.

pub mod certificate;
mod implicit;
pub mod linear;
mod lp;
mod optimum;
mod root;
pub mod sensitivity;
mod solver;
pub mod splitting;
mod sweep;

pub use optimum::{Algorithm, Optimum, Search, optimal_radius, optimize};
pub use sweep::applies_to as is_swept;
