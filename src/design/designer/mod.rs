//! The search for the method with the largest radius; docs/mathematics.md describes it.

mod barrier_method;
mod brief;
mod candidate;
mod designed;
mod finish;
mod leaders;
mod multistart;
mod pattern;
mod scaling;
mod space;

pub use brief::DesignBrief;
pub use designed::Designed;
pub use multistart::{DesignProgress, design};

/// Another name for [`DesignProgress`].
pub type Standing = DesignProgress;
