//! One time step as a recurrence on few arrays, and the stepper that takes it.

mod allocation;
mod basis;
mod low_storage;
mod partial_sums;
mod peeling;
mod plans;
mod ranks;
mod rounding;
mod stepper;
mod table;

pub use self::allocation::START;
pub use self::low_storage::VectorForm;
use self::plans::Plans;
pub use self::plans::tolerance;
pub use self::stepper::Stepper;
pub use self::table::Guarantee;
use self::table::Table;
use crate::analysis::cost::Cost;
use crate::base::text::count;
use crate::base::{Control, Error, Result};
use crate::method::recurrence::{Combination, Recurrence, Statement, Variable};
use crate::method::{Class, Method, Perturbation, Side, StepRatio, Tableau};
use crate::optimizer::Optimum;
use crate::optimizer::tradeoff::Stair;

/// A call of f or f̃.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Evaluation {
    pub stage: usize,
    pub side: Side,
    /// The stage's c.
    pub node: f64,
}

/// What is asked of a step beside its result.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct StepOptions {
    /// The most work arrays. Only a limit that the convex form does not meet gives one that is not convex.
    pub work_arrays: Option<usize>,
    /// Whether the first work array holds uₙ afterwards.
    pub keep_start: bool,
    /// Whether generated code calls a limiter on the stages.
    pub limiter: bool,
}

/// A recurrence that is ready to run: each rate is used before the next is made, and no array is wasted.
#[derive(Clone, Debug)]
pub struct Step {
    pub recurrence: Recurrence,
    /// The variables before this one are arrays, and the others are needed only within a pass over those.
    /// It is also the number of work arrays: u is not one of them, but the rate is.
    pub work_arrays: usize,
    pub evaluations: Vec<Evaluation>,
    /// With one, every rate is part of an Euler step, and all else is a convex combination.
    pub guarantee: Option<Guarantee>,
    /// The convex form that was given up for less memory.
    pub forgone: Option<(Guarantee, usize)>,
    pub options: StepOptions,
}

impl Step {
    /// The step with the K̃ of `optimum`, or else with the method's own, or else with none.
    pub fn of(
        method: &Method,
        optimum: Option<&Optimum>,
        xi: &StepRatio,
        options: StepOptions,
        control: &Control,
    ) -> Result<Self> {
        let tableau = &method.tableau();
        let own = method.perturbation_or_none(tableau);
        let (euler_steps, rates) = Table::both(tableau, &own, optimum, xi, control)?;
        let plans = Plans { method, tableau, options, tolerance: tolerance(tableau, control)? };
        let fits = |step: &Self| options.work_arrays.is_none_or(|most| step.work_arrays <= most);
        let forgone = match euler_steps.map(|table| plans.convex(&table, optimum.is_none())) {
            Some(convex) if fits(&convex) => return Ok(convex),
            Some(convex) => convex.guarantee.map(|guarantee| (guarantee, convex.work_arrays)),
            None => None,
        };
        let least = Self { forgone, ..plans.least(&rates) };
        if fits(&least) {
            return Ok(least);
        }
        let arrays = count(least.work_arrays, "work array", "work arrays");
        let kind =
            if options.keep_start { "a step of this method that keeps its start" } else { "a step of this method" };
        Err(Error::Undefined(format!("{kind} needs at least {arrays}")))
    }

    /// The step as the tableau writes it, which forms every stage, whether or not the result depends on it.
    pub fn butcher(tableau: &Tableau, k_tilde: &Perturbation) -> Result<Self> {
        let table = Table::with_every_stage(tableau, k_tilde)?;
        Ok(Self::new(&partial_sums::butcher(&table), table.evaluations, None, StepOptions::default()))
    }

    fn new(
        recurrence: &Recurrence,
        evaluations: Vec<Evaluation>,
        guarantee: Option<Guarantee>,
        options: StepOptions,
    ) -> Self {
        let (recurrence, work_arrays) = allocation::in_fewest_arrays(recurrence, options.keep_start);
        Self { recurrence, work_arrays, evaluations, guarantee, forgone: None, options }
    }

    /// Whether evaluation `n` is the first of a stage that has been computed, and so follows the limiter.
    pub fn is_limited(&self, n: usize) -> bool {
        n > 0 && self.evaluations[n - 1].stage != self.evaluations[n].stage
    }

    /// For each evaluation, its input and the combinations that follow it.
    pub fn passes(&self) -> impl Iterator<Item = (Variable, impl Iterator<Item = &Combination> + Clone)> {
        let passes = self.recurrence.statements.chunk_by(|_, next| next.combination().is_some());
        let inputs = self.recurrence.evaluations().map(|(_, input)| input);
        inputs.zip(passes.map(|pass| pass.iter().filter_map(Statement::combination)))
    }

    /// `weight`·h for the rate of evaluation `n`. In an Euler step it is h/r, which is h₀ to the last bit at h = r·h₀.
    pub fn factor_of_rate(&self, n: usize, weight: f64, h: f64) -> f64 {
        match self.guarantee {
            Some(guarantee) => h / guarantee.divisor(self.evaluations[n].side),
            None => weight * h,
        }
    }

    pub fn is_array(&self, variable: Variable) -> bool {
        variable < self.work_arrays
    }

    /// The number of calls of one of the two operators.
    pub fn calls(&self, side: Side) -> usize {
        self.evaluations.iter().filter(|evaluation| evaluation.side == side).count()
    }
}

/// The fewest work arrays with which the explicit method (K, K̃) can take a step, convex or not.
pub fn least_work_arrays(
    method: &Method,
    tableau: &Tableau,
    given: &Perturbation,
    optimum: Option<&Optimum>,
    xi: &StepRatio,
    keep_start: bool,
    control: &Control,
) -> Result<usize> {
    let (_, rates) = Table::both(tableau, given, optimum, xi, control)?;
    let tolerance = tolerance(tableau, control)?;
    let by_ranks = plans::by_ranks(&rates, keep_start, tolerance).2;
    // Noise in K̃ can hide low ranks that the method's own equations have.
    let plans = Plans { method, tableau, options: StepOptions { keep_start, ..StepOptions::default() }, tolerance };
    Ok(plans.as_typed(&rates).map_or(by_ranks, |typed| typed.work_arrays.min(by_ranks)))
}

/// The same with no K̃.
pub fn least_without_downwind(tableau: &Tableau, control: &Control) -> Result<usize> {
    let none = Perturbation::none(tableau);
    let rates = Table::of_rates(tableau, &none.k, &Cost::new(tableau, &none));
    Ok(plans::by_ranks(&rates, false, tolerance(tableau, control)?).2)
}

/// The same with the K̃ of `stair`. Where no stage needs both operators, its cost alone tells that K̃.
pub fn least_for_stair(
    method: &Method,
    tableau: &Tableau,
    stair: &Stair,
    xi: &StepRatio,
    control: &Control,
) -> Result<usize> {
    let none = Perturbation::none(tableau);
    if stair.cost.has_property_c() {
        let rates = Table::of_rates(tableau, &none.k, &stair.cost);
        return Ok(plans::by_ranks(&rates, false, tolerance(tableau, control)?).2);
    }
    least_work_arrays(method, tableau, &none, Some(&stair.optimum(tableau, xi, control)?), xi, false, control)
}

/// The forms with a few numbers for each stage that a step with this cost has. Each stage must have one operator.
pub fn vector_forms(tableau: &Tableau, cost: &Cost, control: &Control) -> Result<Vec<VectorForm>> {
    let tolerance = tolerance(tableau, control)?;
    let is_open = tableau.class() == Class::Explicit && cost.has_property_c();
    let has = |form: &VectorForm| is_open && form.vectors(&tableau.double_double_k, tolerance).is_some();
    Ok(VectorForm::ALL.into_iter().filter(has).collect())
}
