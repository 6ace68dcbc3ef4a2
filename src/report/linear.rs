//! A method on linear problems.

use super::Report;
use crate::analysis::threshold::{Bivariate, threshold_factor};
use crate::base::{Control, Error, Result, limits, unless_cancelled};
use crate::method::{Method, Perturbation};
use crate::number::display;
use crate::optimizer::linear::{Enclosure, LinearBound, linear_bound, linear_enclosure};

/// The linear quantities that stand on the scale of bounds.
#[derive(Clone, Debug)]
pub struct Thresholds {
    /// R(φ).
    pub unperturbed: f64,
    /// R_Lin(K, K̃) for the given K̃, or else for the optimal one.
    pub perturbed: Option<f64>,
    /// R̃(s, p), where it holds and can be computed.
    pub bound: Option<f64>,
}

/// The method's own K̃ if it has one, and otherwise the optimal one.
fn perturbation(method: &Method, report: &Report) -> Result<Perturbation> {
    let k_tilde = match method.perturbation() {
        Some(own) => own,
        None => report.optimum.clone()?.perturbation,
    };
    if report.tableau.stages() > limits::EXPANDED_STAGES && k_tilde.k.max_abs() > 0.0 {
        return Err(Error::Limit(format!(
            "the polynomial of a perturbed method is limited to {} stages",
            limits::EXPANDED_STAGES
        )));
    }
    Ok(k_tilde)
}

fn bound(report: &Report, control: &Control) -> Result<LinearBound> {
    report.xi.require_one("R̃(s, p)")?;
    linear_bound(report.tableau.stages(), report.linear_order, control)
}

impl Thresholds {
    pub fn new(method: &Method, report: &Report, control: &Control) -> Result<Self> {
        let threshold = |k_tilde: Perturbation| threshold_factor(&report.tableau, &k_tilde, &report.xi, control);
        Ok(Self {
            unperturbed: threshold(Perturbation::none(&report.tableau))?,
            perturbed: unless_cancelled(perturbation(method, report).and_then(threshold))?.ok(),
            bound: unless_cancelled(bound(report, control))?.ok().map(|bound| bound.radius),
        })
    }
}

/// All that is known for linear problems.
#[derive(Clone, Debug)]
pub struct Linear {
    pub thresholds: Thresholds,
    pub bound: Result<LinearBound>,
    pub enclosure: Result<Enclosure>,
    /// φ in z and z̃, and in x and y at r = R_Lin(K, K̃).
    pub polynomials: Result<(Bivariate, Bivariate)>,
    has_own_perturbation: bool,
    is_symmetric: bool,
}

impl Linear {
    pub fn new(method: &Method, report: &Report, control: &Control) -> Result<Self> {
        let tableau = &report.tableau;
        let xi = &report.xi;
        let thresholds = Thresholds::new(method, report, &control.quiet())?;
        let polynomials = perturbation(method, report).and_then(|k_tilde| {
            let r = thresholds.perturbed.filter(|r| r.is_finite()).unwrap_or(1.0);
            Ok((
                Bivariate::stability_polynomial(tableau, &k_tilde, control)?,
                Bivariate::expansion(tableau, &k_tilde, r, xi, control)?,
            ))
        });
        Ok(Self {
            polynomials: unless_cancelled(polynomials)?,
            bound: unless_cancelled(bound(report, &control.quiet()))?,
            enclosure: unless_cancelled(
                xi.require_one("the enclosure").and_then(|()| linear_enclosure(tableau, control)),
            )?,
            thresholds,
            has_own_perturbation: method.has_perturbation(),
            is_symmetric: xi.is_one(),
        })
    }

    /// The results as labelled lines.
    pub fn details(&self) -> Vec<(&'static str, String)> {
        let radius = display::radius;
        let whose = if self.has_own_perturbation { "your K̃" } else { "the K̃ of R^opt" };
        let mut lines = vec![("R(φ)", format!("{}  unperturbed", radius(self.thresholds.unperturbed)))];
        lines.extend(self.thresholds.perturbed.map(|value| ("R_Lin", format!("{}  with {whose}", radius(value)))));
        lines.push((
            "R_Lin^opt",
            match &self.enclosure {
                Ok(Enclosure { lower, upper: Some(upper), .. }) => {
                    format!("between {} and {}: an enclosure, not the optimum", radius(*lower), radius(*upper))
                }
                Ok(Enclosure { lower, .. }) => format!(
                    "at least {}; the upper bound is limited to {} stages",
                    radius(*lower),
                    limits::LINEAR_STAGES
                ),
                Err(error) => error.to_string(),
            },
        ));
        if let Some(best) = self.enclosure.as_ref().ok().map(|enclosure| &enclosure.perturbation.k) {
            let column = || {
                best.rows()
                    .map(|row| display::significant((row[0] * 1e6).round() / 1e6, 5))
                    .collect::<Vec<_>>()
                    .join(", ")
            };
            lines.push((
                "",
                if best.rows().all(|row| row[1..].iter().all(|&entry| entry == 0.0)) {
                    format!("the lower end has a K̃ with only the first column ({})", column())
                } else {
                    "the lower end has the K̃ of R^opt".to_owned()
                },
            ));
        }
        lines.push((
            "R̃(s,p)",
            match &self.bound {
                Ok(bound) => format!("{}  bounds every method of this size and order", radius(bound.radius)),
                Err(error) => error.to_string(),
            },
        ));
        match &self.polynomials {
            Ok((monomials, expansion)) => {
                let y = if self.is_symmetric { "z̃/r" } else { "z̃/(ξr)" };
                lines.push(("φ(z,z̃)", monomials.written("z", "z̃", 0.0)));
                lines.push((
                    "φ at R_Lin",
                    format!(
                        "{},  where x = 1 + z/r and y = 1 + {y}",
                        expansion.written("x", "y", limits::VANISHING_COEFFICIENT)
                    ),
                ));
            }
            Err(error) => lines.push(("φ(z,z̃)", error.to_string())),
        }
        lines.extend(self.bound.as_ref().ok().map(|bound| ("φ at R̃", optimal_polynomial(bound))));
        lines
    }
}

pub fn optimal_polynomial(bound: &LinearBound) -> String {
    bound.polynomial.written("x", "y", limits::VANISHING_COEFFICIENT)
}

/// R̃(s, p) for all p ≤ s ≤ `stages`, as rows by s.
pub fn bound_table(stages: usize, control: &Control) -> Result<Vec<Vec<LinearBound>>> {
    // The largest goes first, so that a size past the limit is refused at once.
    linear_bound(stages, 1, &control.quiet())?;
    let mut rows = Vec::new();
    for s in 1..=stages {
        control.reach(s.pow(3), stages.pow(3))?;
        rows.push((1..=s).map(|p| linear_bound(s, p, &control.quiet())).collect::<Result<_>>()?);
    }
    Ok(rows)
}
