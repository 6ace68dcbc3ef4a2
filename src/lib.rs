//! Optimal monotonicity-preserving (SSP) perturbations of Runge–Kutta methods.
//!
//! A method K that is not strong stability preserving, or only for small steps, can often be made so by evaluating
//! some stages with a downwind operator f̃. This crate finds the best such perturbation K̃ and its radius R^opt, proves
//! the result, and steps with it. The theory is that of Higueras, Ketcheson and Kocsis, *Optimal
//! monotonicity-preserving perturbations of a given Runge–Kutta method* (arXiv:1505.04024).
//!
//! ```
//! use downwind::Method;
//!
//! let midpoint: Method = "A = [0 0; 1/2 0]; b = [0 1];".parse()?;
//! assert_eq!(midpoint.ssp_coefficient()?, 0.0);
//! assert!((midpoint.optimal_radius()? - (3f64.sqrt() - 1.0)).abs() < 1e-11);
//!
//! let rk4 = downwind::open("rk4")?;
//! assert_eq!(rk4.best_buy()?.cost.evaluations(), 6);
//! assert_eq!(rk4.proof()?.polynomial().unwrap(), ["-4", "4", "2", "1"]);
//! # Ok::<(), downwind::Error>(())
//! ```
//!
//! | to | use |
//! |---|---|
//! | get a method | [`open`], [`str::parse`], [`Method::new`] |
//! | learn its radii | [`Method::optimal_radius`], [`Method::best_buy`], [`Method::proof`], [`Report`] |
//! | choose ξ, a budget or the digits, or cancel | [`Settings`], with [`Method::with`] |
//! | integrate | [`Method::stepper`], [`Method::step_code`], [`Method::work_arrays`] |
//! | find the step that a discretisation allows | [`Method::cfl`], [`Operator`] |
//! | search for the best method | [`design()`], [`DesignBrief`] |
//! | edit it and keep its order | [`OrderLock`], [`refine`], [`sensitivity`] |
//! | weigh radius against cost | [`Tradeoff`] |
//! | study linear problems | [`threshold_factor`], [`linear_bound`], [`linear_enclosure`], [`Properties`] |
//! | run the paper's experiments | [`Logistic`], [`LevequeYee`], [`Advection`] |
//! | find a typo, write it out | [`check`], [`export`] |
//!
//! The free functions, such as [`optimize`], are the same calls on a [`Tableau`] with every option spelled out.
//! All return an [`Error`] and do not panic.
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
mod settings;
mod step;
#[cfg(feature = "program")]
#[cfg_attr(feature = "harness", allow(missing_docs, reason = "what the harness lays open is not public API"))]
mod tui;

pub use analysis::bounds::Bounds;
pub use analysis::cfl::Cfl;
pub use analysis::cost::Cost;
pub use analysis::finding::{Finding, Severity};
pub use analysis::form::ShuOsher;
pub use analysis::operator::Operator;
pub use analysis::order::Order;
pub use analysis::radius::ssp_coefficient;
pub use analysis::stability::Stability;
pub use analysis::threshold::{Bivariate, threshold_factor};
pub use base::{Control, Error, Place, Result};
pub use catalog::{method_ids, open};
#[cfg(feature = "program")]
pub use cli::run;
pub use design::designer::{DesignBrief, DesignProgress, Designed, NodeBounds, Standing, design};
pub use design::lock::OrderLock;
pub use design::refine::refine;
pub use design::repair::Adjusted;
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
pub use settings::{Settings, Study};
pub use step::Stepper;
#[cfg(feature = "harness")]
#[doc(hidden)]
pub use tui::harness::{self, Explorer};
