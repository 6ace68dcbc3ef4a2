//! The short calls on a [`Method`], and the one value that holds their options.

use std::str::FromStr;

use crate::analysis::cfl::{Cfl, Discretisation};
use crate::analysis::operator::Operator;
use crate::analysis::order::Order;
use crate::analysis::radius::ssp_coefficient;
use crate::base::{Control, Error, Result};
use crate::formats::{self, Export};
use crate::method::{Method, StepRatio, Tableau};
use crate::optimizer::certificate::{Certificate, certify, certify_stair};
use crate::optimizer::tradeoff::{Budget, Stair};
use crate::optimizer::{Algorithm, Optimum, optimal_radius, optimize};
use crate::report::proof;
use crate::step::{Step, StepOptions, Stepper, least_work_arrays};

/// The options of the calls on a [`Method`]. Change the fields of the default, and hand it to [`Method::with`].
///
/// ```
/// use downwind::{Budget, Settings};
///
/// let mut settings = Settings::default();
/// settings.budget = Some(Budget::Evaluations(5));
/// let radius = downwind::open("SSP54")?.with(&settings).optimal_radius()?;
/// assert!((radius - 1.508180).abs() < 1e-6);
/// # Ok::<(), downwind::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// The step ratio ξ. The default is the method's own, or else 1.
    pub xi: Option<StepRatio>,
    /// What a step may cost. Without a budget, radii and proofs are for R^opt, and a step has the method's own K̃.
    pub budget: Option<Budget>,
    /// The most work arrays of a step. If the convex form needs more, one that is not convex is taken.
    pub work_arrays: Option<usize>,
    /// Whether a step keeps uₙ in its first work array, so that it can be rejected. See [`Stepper::start`].
    pub keep_start: bool,
    /// Whether the code of a step calls a limiter. A [`Stepper`] has [`Stepper::step_limited`] in any case.
    pub limiter: bool,
    /// The CFL number up to which Euler's method is monotone. Without it, [`Method::cfl`] has no monotone number.
    pub euler_cfl: Option<f64>,
    /// How R^opt is found. A budget always takes the sweep.
    pub algorithm: Algorithm,
    /// The digits of a proof. The default is 20.
    pub digits: usize,
    /// Cancels the work, and tells its progress.
    pub control: Control,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            xi: None,
            budget: None,
            work_arrays: None,
            keep_start: false,
            limiter: false,
            euler_cfl: None,
            algorithm: Algorithm::Sweep,
            digits: proof::DIGITS,
            control: Control::new(),
        }
    }
}

/// A method with its [`Settings`]. Each call is that of the same name on [`Method`].
#[derive(Clone, Debug)]
pub struct Study<'a> {
    method: &'a Method,
    tableau: Tableau,
    xi: StepRatio,
    settings: Settings,
}

impl Study<'_> {
    fn stair(&self, budget: Budget) -> Result<Stair> {
        Stair::within(&self.tableau, &self.xi, budget, &self.settings.control)
    }

    /// The optimum within the budget, if there is a budget.
    fn bought(&self) -> Result<Option<Optimum>> {
        let Some(budget) = self.settings.budget else { return Ok(None) };
        Ok(Some(self.stair(budget)?.optimum(&self.tableau, &self.xi, &self.settings.control)?))
    }

    fn step(&self) -> Result<Step> {
        let Settings { work_arrays, keep_start, limiter, ref control, .. } = self.settings;
        Step::of(
            self.method,
            self.bought()?.as_ref(),
            &self.xi,
            StepOptions { work_arrays, keep_start, limiter },
            control,
        )
    }

    /// See [`Method::order`].
    pub fn order(&self) -> Result<usize> {
        Ok(Order::of(&self.tableau, &self.settings.control)?.order)
    }

    /// See [`Method::ssp_coefficient`].
    pub fn ssp_coefficient(&self) -> Result<f64> {
        ssp_coefficient(&self.tableau, &self.settings.control)
    }

    /// See [`Method::optimal_radius`].
    pub fn optimal_radius(&self) -> Result<f64> {
        match self.settings.budget {
            Some(budget) => Ok(self.stair(budget)?.radius),
            None => optimal_radius(&self.tableau, &self.xi, self.settings.algorithm, &self.settings.control),
        }
    }

    /// See [`Method::optimum`].
    pub fn optimum(&self) -> Result<Optimum> {
        match self.bought()? {
            Some(optimum) => Ok(optimum),
            None => optimize(&self.tableau, &self.xi, self.settings.algorithm, &self.settings.control),
        }
    }

    /// See [`Method::best_buy`].
    pub fn best_buy(&self) -> Result<Stair> {
        self.stair(Budget::Best)
    }

    /// See [`Method::proof`].
    pub fn proof(&self) -> Result<Certificate> {
        let Settings { budget, digits, ref control, .. } = self.settings;
        match budget {
            Some(budget) => certify_stair(self.method, &self.xi, &self.stair(budget)?, digits, control),
            None => certify(self.method, &self.xi, digits, control),
        }
    }

    /// See [`Method::cfl`].
    pub fn cfl(&self, operator: &Operator) -> Result<Cfl> {
        let on = Discretisation::new(operator.clone(), self.settings.euler_cfl)?;
        crate::report::cfl::of_step(self.method, self.bought()?.as_ref(), &self.xi, &on, &self.settings.control)
    }

    /// See [`Method::work_arrays`].
    pub fn work_arrays(&self) -> Result<usize> {
        let Settings { keep_start, ref control, .. } = self.settings;
        let own = self.method.perturbation_or_none(&self.tableau);
        least_work_arrays(self.method, &self.tableau, &own, self.bought()?.as_ref(), &self.xi, keep_start, control)
    }

    /// See [`Method::stepper`].
    pub fn stepper(&self) -> Result<Stepper> {
        Ok(self.step()?.into())
    }

    /// See [`Method::step_code`].
    pub fn step_code(&self, language: Export) -> Result<String> {
        formats::step_code(self.method, &self.step()?, language)
    }
}

impl Method {
    /// The method with matrix `a` and weights `b`. Short rows are padded with zeros.
    ///
    /// # Errors
    /// As for [`Tableau::new`].
    pub fn new(a: &[impl AsRef<[f64]>], b: &[f64]) -> Result<Self> {
        Ok(Tableau::new(a, b)?.into())
    }

    /// The calls below, with other settings than the default.
    pub fn with(&self, settings: &Settings) -> Study<'_> {
        let xi = self.step_ratio_or(settings.xi.as_ref());
        Study { method: self, tableau: self.tableau(), xi, settings: settings.clone() }
    }

    /// The classical order, which is tested up to 15.
    pub fn order(&self) -> Result<usize> {
        self.with(&Settings::default()).order()
    }

    /// R(K): the method as it is is monotone for h ≤ R(K)·h₀.
    pub fn ssp_coefficient(&self) -> Result<f64> {
        self.with(&Settings::default()).ssp_coefficient()
    }

    /// R^opt: with the best perturbation the method is monotone for h ≤ R^opt·h₀.
    ///
    /// # Errors
    /// As for [`optimal_radius`].
    pub fn optimal_radius(&self) -> Result<f64> {
        self.with(&Settings::default()).optimal_radius()
    }

    /// R^opt with its perturbation.
    ///
    /// # Errors
    /// As for [`optimize`].
    pub fn optimum(&self) -> Result<Optimum> {
        self.with(&Settings::default()).optimum()
    }

    /// The radius and the cost of the perturbation with the largest radius for each evaluation.
    ///
    /// # Errors
    /// For an implicit method.
    pub fn best_buy(&self) -> Result<Stair> {
        self.with(&Settings::default()).best_buy()
    }

    /// A proof of R^opt in exact arithmetic.
    ///
    /// # Errors
    /// As for [`certify`].
    pub fn proof(&self) -> Result<Certificate> {
        self.with(&Settings::default()).proof()
    }

    /// The CFL numbers of a step on `operator`, with the method's own K̃ if it has one.
    ///
    /// ```
    /// let cfl = downwind::open("SSP22")?.cfl(&"dg1".parse()?)?;
    /// assert!((cfl.stable - 1.0 / 3.0).abs() < 1e-6);
    /// # Ok::<(), downwind::Error>(())
    /// ```
    ///
    /// # Errors
    /// For a K̃ with diffusion, and for a fully implicit method of over 30 stages.
    pub fn cfl(&self, operator: &Operator) -> Result<Cfl> {
        self.with(&Settings::default()).cfl(operator)
    }

    /// The fewest arrays beside u with which a step can be taken, with the method's own K̃ if it has one.
    ///
    /// It is the largest rank of the blocks of [1, K + K̃, −K̃] that have the stages to come and the evaluations so far.
    ///
    /// # Errors
    /// For an implicit method or K̃.
    pub fn work_arrays(&self) -> Result<usize> {
        self.with(&Settings::default()).work_arrays()
    }

    /// A stepper, with the method's own K̃ if it has one.
    ///
    /// # Errors
    /// For an implicit method or K̃.
    pub fn stepper(&self) -> Result<Stepper> {
        self.with(&Settings::default()).stepper()
    }

    /// The same step as source code.
    ///
    /// # Errors
    /// As for [`export_step`](crate::export_step).
    pub fn step_code(&self, language: Export) -> Result<String> {
        self.with(&Settings::default()).step_code(language)
    }
}

/// Reads any text that [`read`](crate::read) does: a method file, a table, LaTeX or source code.
impl FromStr for Method {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Ok(formats::read(text.as_bytes())?.0)
    }
}
