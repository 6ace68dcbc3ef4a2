//! The search for the method with the largest radius; docs/design.md describes it.

mod barrier_method;
mod brief;
mod candidate;
mod dense_space;
mod designed;
mod finish;
mod ladder;
mod leaders;
mod multistart;
mod pattern;
mod program;
mod register_space;
mod scaling;
mod space;
mod start;
mod subtrees;

pub use brief::DesignBrief;
pub use designed::Designed;
pub use multistart::{DesignProgress, design};

/// Another name for [`DesignProgress`].
pub type Standing = DesignProgress;
