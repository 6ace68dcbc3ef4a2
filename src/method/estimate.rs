//! The error estimate that is saved with a method.

use std::sync::Arc;

use super::{Method, SavedEstimate};
use crate::base::text::quoted;
use crate::base::{Error, Result};
use crate::number::{Scalar, display, expression};

impl SavedEstimate {
    /// The error weights and the controller.
    pub(super) fn numbers(&self) -> Result<(Vec<f64>, [f64; 3])> {
        let number = |text: &String| match expression::constant(text) {
            Ok(value) => Ok(value.approx()),
            Err(fault) => Err(Error::Input(format!("estimate: {}: {fault}", quoted(text)))),
        };
        let controller: Vec<f64> = self.controller.iter().map(number).collect::<Result<_>>()?;
        let controller = controller.try_into().map_err(|_| Error::input("estimate: controller needs three numbers"))?;
        Ok((self.b_error.iter().map(number).collect::<Result<_>>()?, controller))
    }
}

impl Method {
    pub(crate) fn saved_estimate(&self) -> Option<(Vec<f64>, [f64; 3])> {
        self.about.estimate.as_ref()?.numbers().ok()
    }

    pub(crate) fn has_estimate(&self) -> bool {
        self.b_hat.is_some() || self.about.estimate.is_some()
    }

    pub(crate) fn with_saved_estimate(&self, b_error: &[f64], controller: [f64; 3]) -> Self {
        let texts = |numbers: &[f64]| numbers.iter().map(|x| display::shortest(x + 0.0)).collect();
        let mut saved = self.clone();
        Arc::make_mut(&mut saved.about).estimate =
            Some(SavedEstimate { b_error: texts(b_error), controller: texts(&controller) });
        saved
    }

    pub(super) fn drop_saved_estimate(&mut self) {
        if self.about.estimate.is_some() {
            Arc::make_mut(&mut self.about).estimate = None;
        }
    }

    /// This method with neither b̂ nor a saved estimate.
    pub(crate) fn without_estimate(&self) -> Self {
        let mut bare = Self { b_hat: None, b_error: None, ..self.clone() };
        bare.drop_saved_estimate();
        bare
    }
}
