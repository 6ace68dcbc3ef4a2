//! The CFL numbers of a method's step, the best step for an operator, and both in words.

use super::Report;
use crate::analysis::cfl::{Cfl, Discretisation};
use crate::analysis::cost::Cost;
use crate::analysis::operator::Complex64;
use crate::base::{Control, Result, limits};
use crate::method::{Class, Method, Perturbation, StepRatio};
use crate::number::display;
use crate::optimizer::tradeoff::Tradeoff;
use crate::optimizer::{Optimum, perturbed_radius};
use crate::step::{least_for_stair, least_work_arrays};

/// The numbers for the K̃ of `optimum`, or else for the method's own: those of the step that is exported.
pub fn of_step(
    method: &Method,
    optimum: Option<&Optimum>,
    xi: &StepRatio,
    on: &Discretisation,
    control: &Control,
) -> Result<Cfl> {
    let tableau = method.tableau();
    if let Some(optimum) = optimum {
        return Cfl::of(&tableau, &optimum.perturbation, optimum.radius, on, control);
    }
    let own = method.perturbation_or_none(&tableau);
    let radius = if on.euler_cfl.is_some() { perturbed_radius(&tableau, &own, xi, control)? } else { 0.0 };
    Cfl::of(&tableau, &own, radius, on, control)
}

/// The step with the largest usable CFL number for each evaluation.
#[derive(Clone, Debug)]
pub struct BestStep {
    pub cfl: Cfl,
    pub work_arrays: usize,
}

impl BestStep {
    /// Among the plain method, its own K̃ and its stairs. An implicit method has none: its stages cost more.
    ///
    /// Where only stability counts, no evaluation is added for f̃, and f̃ is not used for nothing.
    pub fn of(method: &Method, report: &Report, on: &Discretisation, control: &Control) -> Result<Option<Self>> {
        let Report { tableau, xi, .. } = report;
        if tableau.class() != Class::Explicit {
            return Ok(None);
        }
        let with = |k_tilde: &Perturbation, radius: f64| -> Result<Self> {
            let work_arrays = least_work_arrays(method, tableau, k_tilde, None, xi, false, control)?;
            Ok(Self { cfl: Cfl::of(tableau, k_tilde, radius, on, control)?, work_arrays })
        };
        let mut best = with(&Perturbation::none(tableau), report.ssp_coefficient)?;
        if !on.operator.has_twin() {
            return Ok(Some(best));
        }
        if let Some((own, radius)) = method.perturbation().zip(report.perturbed_radius)
            && Class::of(&own.k) == Class::Explicit
        {
            best.challenge(with(&own, radius)?);
        }
        let mut stairs = Tradeoff::of(tableau, xi, control)?.stairs().to_vec();
        stairs.retain(|stair| !stair.is_unperturbed() && (on.euler_cfl.is_some() || stair.cost.has_property_c()));
        stairs.sort_by(|a, b| b.per_evaluation().total_cmp(&a.per_evaluation()));
        for stair in stairs {
            let at_most = on.euler_cfl.map_or(f64::INFINITY, |euler| euler * stair.per_evaluation());
            if at_most > best.cfl.usable_per_evaluation() {
                let cfl = of_step(method, Some(&stair.optimum(tableau, xi, control)?), xi, on, control)?;
                best.challenge(Self { cfl, work_arrays: least_for_stair(method, tableau, &stair, xi, control)? });
            }
        }
        Ok(Some(best))
    }

    fn challenge(&mut self, other: Self) {
        if other.cfl.usable_per_evaluation() > self.cfl.usable_per_evaluation() * (1.0 + limits::STAIR_GAIN) {
            *self = other;
        }
    }
}

/// A CFL number or a step with `digits` digits, rounded down.
pub fn shown(nu: f64, digits: i32) -> String {
    if !nu.is_normal() {
        return display::short_radius(nu);
    }
    let unit = 10f64.powi(nu.log10().floor() as i32 + 1 - digits);
    display::significant((nu / unit * (1.0 + 1e-11)).floor() * unit, digits as usize)
}

/// What the numbers are.
pub fn quantity(on: &Discretisation) -> &'static str {
    if on.operator.listed().is_some() {
        "step h"
    } else if on.operator.has_twin() {
        "CFL number"
    } else {
        "h·D/Δx²"
    }
}

/// As in "dg2, with Euler's CFL number 0.25".
pub fn setting(on: &Discretisation) -> String {
    let euler =
        on.euler_cfl.map(|nu| format!(", where Euler's method is monotone up to {}", display::significant(nu, 6)));
    format!("{}{}", on.operator, euler.unwrap_or_default())
}

/// Each number with its label, whole and for each evaluation.
pub fn rows(cfl: &Cfl, digits: i32) -> Vec<[String; 3]> {
    let evaluations = cfl.cost.evaluations().max(1) as f64;
    let numbers = [("stable", Some(cfl.stable)), ("monotone", cfl.monotone), ("usable", Some(cfl.usable()))];
    let row = |(label, nu): (&str, Option<f64>)| {
        Some([label.to_owned(), shown(nu?, digits), shown(nu? / evaluations, digits)])
    };
    numbers.into_iter().filter_map(row).collect()
}

pub fn uses_downwind(cost: &Cost) -> bool {
    cost.downwind.contains(&true)
}

/// What [`marks`] means.
pub const MARKS: &str = "▼ is with f̃, and ! weakly unstable.";

pub fn marks(cfl: &Cfl) -> String {
    let all = [(uses_downwind(&cfl.cost), " ▼"), (cfl.is_weakly_unstable, " !")];
    all.into_iter().filter_map(|(applies, mark)| applies.then_some(mark)).collect()
}

fn complex(z: Complex64) -> String {
    let tidy = |x: f64| display::significant(if x.abs() < 1e-9 * z.l1_norm() { 0.0 } else { x }, 4);
    format!("{} ± {}i", tidy(z.re), tidy(z.im))
}

/// Which limit binds, and what else must be said of the numbers.
pub fn sentences(cfl: &Cfl, on: &Discretisation) -> Vec<String> {
    let mode = cfl.binding.map(|binding| match (binding.theta, binding.eigenvalue) {
        (Some(theta), _) => format!("the mode with θ = {:.2}π", theta / std::f64::consts::PI),
        (None, eigenvalue) => format!("the eigenvalue {}", complex(eigenvalue.unwrap_or_default())),
    });
    let mut sentences = vec![match mode {
        _ if cfl.monotone == Some(0.0) => "Monotonicity binds: this step is not monotone at any size.".to_owned(),
        _ if !cfl.is_bound_by_stability() && cfl.usable().is_finite() => "Monotonicity binds.".to_owned(),
        Some(mode) => format!("Stability binds: {mode} grows first."),
        None => "It is stable at every step size.".to_owned(),
    }];
    if cfl.is_weakly_unstable {
        sentences.push(format!(
            "It is weakly unstable: some mode grows at every step size, though by under {:e} a step up to this limit.",
            limits::GROWTH_SLACK
        ));
    }
    if uses_downwind(&cfl.cost) && on.operator.listed().is_some() {
        sentences
            .push("This assumes that f̃ has the mirrored eigenvalues −conj(λ), on the same eigenvectors.".to_owned());
    }
    sentences
}
