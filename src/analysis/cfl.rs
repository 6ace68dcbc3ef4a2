//! The stable, the monotone and the usable CFL number.

use super::amplification::Amplification;
use super::cost::Cost;
use super::operator::Operator;
use super::stable_step::{Binding, StableStep};
use crate::base::{Control, Error, Result, limits};
use crate::method::{Class, Perturbation, Tableau};

/// An operator, and the CFL number up to which Euler's method is monotone with it, if that is known.
#[derive(Clone, Debug, PartialEq)]
pub struct Discretisation {
    pub operator: Operator,
    pub euler_cfl: Option<f64>,
}

impl Discretisation {
    pub fn new(operator: Operator, euler_cfl: Option<f64>) -> Result<Self> {
        if euler_cfl.is_some_and(|nu| !(nu.is_normal() && nu > 0.0)) {
            return Err(Error::input("Euler's CFL number must be positive"));
        }
        Ok(Self { operator, euler_cfl })
    }
}

/// The steps that a method may take on one operator, as CFL numbers. For a list of eigenvalues they are steps h.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Cfl {
    /// Up to this, no mode grows by more than 1e-10 in a step. It may be infinite.
    pub stable: f64,
    /// The radius times Euler's monotone CFL number, if that was given.
    pub monotone: Option<f64>,
    /// Whether some mode grows slowly at every step size, so that `stable` depends on the growth that is let pass.
    pub is_weakly_unstable: bool,
    /// The evaluations of a step.
    pub cost: Cost,
    pub(crate) binding: Option<Binding>,
}

impl Cfl {
    /// For the method (K, K̃), with this `radius` and `cost`.
    pub(crate) fn of(
        tableau: &Tableau,
        k_tilde: &Perturbation,
        radius: f64,
        cost: &Cost,
        on: &Discretisation,
        control: &Control,
    ) -> Result<Self> {
        /// With a hundredth of the slack, a true limit stays over this share of itself.
        const STEADY: f64 = 0.9;
        let operator = &on.operator;
        let method = Amplification::new(tableau, Some(k_tilde));
        if method.has_downwind() && !operator.has_twin() {
            return Err(Error::undefined("diffusion has no downwind operator, so a step for it cannot have a K̃"));
        }
        let is_coupled = method.has_downwind() && operator.has_matrix_symbol() && method.class != Class::Explicit;
        if (is_coupled || method.class == Class::Implicit) && tableau.stages() > limits::IMPLICIT_STAGES {
            let most = limits::IMPLICIT_STAGES;
            return Err(Error::Limit(format!(
                "the stable step of such an implicit method is found up to {most} stages"
            )));
        }
        let search = StableStep { method, operator, slack: limits::GROWTH_SLACK, control };
        let limit = search.up_to(f64::INFINITY)?;
        let strict = StableStep { slack: limits::GROWTH_SLACK / 100.0, ..search };
        let is_weakly_unstable = limit.nu.is_finite()
            && (limit.nu == 0.0 || strict.ignoring_islands(STEADY * limit.nu)?.nu < STEADY * limit.nu);
        Ok(Self {
            stable: limit.nu,
            monotone: on.euler_cfl.map(|euler| radius * euler),
            is_weakly_unstable,
            cost: cost.clone(),
            binding: limit.binding,
        })
    }

    /// The smaller of the stable and the monotone number.
    pub fn usable(&self) -> f64 {
        self.monotone.map_or(self.stable, |monotone| monotone.min(self.stable))
    }

    /// The usable number over the evaluations of a step.
    pub fn usable_per_evaluation(&self) -> f64 {
        self.usable() / self.cost.evaluations().max(1) as f64
    }

    pub(crate) fn is_bound_by_stability(&self) -> bool {
        self.monotone.is_none_or(|monotone| self.stable < monotone)
    }
}
