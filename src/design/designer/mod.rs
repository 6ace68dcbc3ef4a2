//! The search for the method with the largest radius; docs/design.md describes it.

mod barrier_method;
mod bounded;
mod brief;
mod candidate;
mod dense_space;
mod designed;
mod finish;
mod ladder;
mod leaders;
mod modes;
mod multistart;
mod opening;
mod pattern;
mod program;
mod register_space;
mod scaling;
mod space;
mod start;
mod subtrees;
mod wiring;

pub use brief::{DesignBrief, NodeBounds};
pub use designed::Designed;
pub use multistart::{DesignProgress, design};

/// Another name for [`DesignProgress`].
pub type Standing = DesignProgress;
