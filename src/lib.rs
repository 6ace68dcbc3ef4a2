//! Optimal monotonicity-preserving (SSP) perturbations of Runge–Kutta methods.
//!
//! A method K that is not strong stability preserving, or only for small steps, can often be made so by evaluating
//! some stages with a downwind operator f̃. This crate finds the best such perturbation K̃ and its radius R^opt, proves
//! the result, and steps with it. The theory is that of Higueras, Ketcheson and Kocsis, *Optimal
//! monotonicity-preserving perturbations of a given Runge–Kutta method* (arXiv:1505.04024).
//!
//! ```
//! use downwind::{Algorithm, Control, StepRatio};
//!
//! let rk4 = downwind::open("rk4")?.tableau();
//! assert_eq!(downwind::ssp_coefficient(&rk4, &Control::new())?, 0.0);
//!
//! let optimum = downwind::optimize(&rk4, &StepRatio::default(), Algorithm::Sweep, &Control::new())?;
//! assert!((optimum.radius - 0.685016).abs() < 1e-6);
//! println!("b̃ = {:?}", optimum.perturbation.b());
//! # Ok::<(), downwind::Error>(())
//! ```
//!
//! | to | use |
//! |---|---|
//! | get a method | [`open`], [`read`], [`Tableau::new`] |
//! | learn its radii and bounds | [`Report`], [`optimize`], [`perturbed_radius`], [`sensitivity`] |
//! | weigh radius against cost | [`Tradeoff`], [`certify_stair`] |
//! | search for the best method | [`design()`], [`DesignBrief`] |
//! | edit it and keep its order | [`OrderLock`], [`refine`] |
//! | prove R^opt | [`certify`] |
//! | study linear problems | [`threshold_factor`], [`linear_bound`], [`linear_enclosure`], [`Properties`] |
//! | integrate | [`Stepper`], [`Logistic`], [`LevequeYee`], [`Advection`] |
//! | find a typo, write it out | [`check`], [`export`], [`export_step`] |
//!
//! Functions return an [`Error`] and do not panic. Slow ones take a [`Control`], through which they can be cancelled.
//!
//! The default feature `program` holds the commands and the explorer. Turn it off to build the library alone.

// The sentences and views in `report` have no reader but the program.
#![cfg_attr(not(feature = "program"), allow(dead_code, unused_imports))]

mod analysis;
mod base;
mod catalog;
#[cfg(feature = "program")]
mod cli;
mod design;
mod experiments;
mod formats;
mod method;
mod number;
mod optimizer;
mod report;
#[cfg(feature = "program")]
#[cfg_attr(feature = "harness", allow(missing_docs, reason = "what the harness lays open is not public API"))]
mod tui;

pub use analysis::bounds::Bounds;
pub use analysis::cost::Cost;
pub use analysis::finding::{Finding, Severity};
pub use analysis::form::ShuOsher;
pub use analysis::order::Order;
pub use analysis::radius::ssp_coefficient;
pub use analysis::stability::Stability;
pub use analysis::threshold::{Bivariate, threshold_factor};
pub use base::{Control, Error, Place, Result};
pub use catalog::{method_ids, open};
#[cfg(feature = "program")]
pub use cli::run;
pub use design::designer::{DesignBrief, DesignProgress, Designed, design};
pub use design::lock::OrderLock;
pub use design::refine::refine;
pub use design::repair::Adjusted;
pub use experiments::Stepper;
pub use experiments::advection::Advection;
pub use experiments::leveque_yee::{ErrorSample, LevequeYee};
pub use experiments::logistic::Logistic;
pub use formats::{Export, Format, export, export_step, read};
pub use method::{Class, Method, Perturbation, StepRatio, Tableau};
pub use optimizer::certificate::{Certificate, certify, certify_stair};
pub use optimizer::linear::{Enclosure, LinearBound, linear_bound, linear_enclosure};
pub use optimizer::sensitivity::{Slopes, sensitivity};
pub use optimizer::tradeoff::{Budget, Stair, Tradeoff};
pub use optimizer::{Algorithm, Optimum, optimal_radius, optimize, perturbed_radius};
pub use report::Report;
pub use report::check::check;
pub use report::properties::Properties;
#[cfg(feature = "harness")]
#[doc(hidden)]
pub use tui::harness::{self, Explorer};
