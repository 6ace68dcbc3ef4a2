//! The library, through its public API.

#[path = "../../examples/burgers/problem.rs"]
mod burgers;
mod certificates;
mod design;
mod diagnosis;
mod exports;
mod implicit;
mod imports;
mod layers;
mod lock;
mod mat_files;
mod paper;
mod properties;
mod rounding;
mod saving;
mod short_calls;
mod sources;
mod steps;
mod support;
mod theory;
mod tradeoff;
