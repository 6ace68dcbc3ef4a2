//! Moving among the methods of one order: edits that keep it, and more digits for it.

mod barriers;
mod conditions;
mod least_norm;
pub mod lock;
mod newton;
mod path;
mod projection;
pub mod refine;
pub mod repair;
mod sheet;
