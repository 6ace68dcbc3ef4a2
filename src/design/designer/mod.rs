//! The search for the method with the largest radius; docs/mathematics.md describes it.

mod brief;
mod candidate;
mod designed;
mod finish;
mod leaders;
mod pattern;
mod scaling;
mod search;
mod solver;
mod space;

pub use brief::DesignBrief;
pub use designed::Designed;
pub use search::{Standing, design};
