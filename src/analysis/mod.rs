//! What can be said of a method, or of a given perturbation, without optimising.

pub mod amplification;
pub mod bounds;
mod cause;
pub mod cfl;
pub mod cost;
pub mod diagnosis;
pub mod finding;
pub mod form;
pub mod judge;
pub mod operator;
pub mod order;
pub mod radius;
mod spelling;
pub mod stability;
pub mod stable_step;
pub mod symbol;
pub mod threshold;
pub mod trees;
pub mod typo;
mod typo_fit;
pub mod weights;
