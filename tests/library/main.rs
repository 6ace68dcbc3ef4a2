//! The library, through its public API.

mod certificates;
mod diagnosis;
mod exports;
mod implicit;
mod imports;
mod layers;
mod lock;
mod paper;
mod properties;
mod rounding;
mod support;
mod theory;
mod tradeoff;
