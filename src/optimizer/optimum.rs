//! R^opt by each algorithm, and a perturbation that has been checked against the definition.

use super::root::{self, Sample};
use super::splitting::{self, Outcome, Rule, Splitting};
use super::sweep::{self, Sweep};
use super::{implicit, lp};
use crate::analysis::bounds::max_entry;
use crate::analysis::cost::Cost;
use crate::analysis::form::{Form, ShuOsher};
use crate::base::{Control, Error, Result, limits};
use crate::method::{Class, Perturbation, StepRatio, Tableau};
use crate::number::bisect::Bracket;
use crate::number::{Matrix, Scalar};

/// A way to decide whether some perturbation has radius r.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Algorithm {
    /// Back substitution, exact and fast. Where it does not apply (a full A, a negative diagonal), anchoring is used.
    #[default]
    Sweep,
    /// One linear program for each row. Implicit methods are anchored.
    Lp,
    /// The paper's iterated splitting, for ξ = 1. It can stop short of R^opt.
    Split,
    /// Iterated splitting that takes the larger of two deficits in place of their sum.
    SplitMax,
}

impl From<Rule> for Algorithm {
    fn from(rule: Rule) -> Self {
        match rule {
            Rule::Sum => Self::Split,
            Rule::Max => Self::SplitMax,
        }
    }
}

/// The result of [`optimize`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Optimum {
    /// The largest radius that the algorithm reaches; it may be infinite.
    pub radius: f64,
    /// A K̃ whose form at `form.r()` has been checked to be non-negative.
    pub perturbation: Perturbation,
    /// That form. Its r is under `radius` when the supremum is infinite or not attained.
    pub form: ShuOsher,
    /// The first row of K, counted from 1, that fails just above `radius`, if the sweep was used. Row s + 1 is b.
    pub limiting_stage: Option<usize>,
    /// The evaluations that a step with this perturbation needs.
    pub cost: Cost,
}

/// What actually decides feasibility, once the class of the method is known.
#[derive(Clone, Copy, PartialEq)]
enum Engine {
    Sweep,
    RowLp,
    Anchoring,
    Splitting(Rule),
}

/// One method, one ξ and one engine.
pub struct Search<'a> {
    tableau: &'a Tableau,
    xi: &'a StepRatio,
    engine: Engine,
    control: &'a Control,
}

impl<'a> Search<'a> {
    pub fn new(tableau: &'a Tableau, xi: &'a StepRatio, algorithm: Algorithm, control: &'a Control) -> Result<Self> {
        let engine = match algorithm {
            Algorithm::Sweep if sweep::applies_to(tableau) => Engine::Sweep,
            Algorithm::Lp if tableau.class() == Class::Explicit => Engine::RowLp,
            Algorithm::Sweep | Algorithm::Lp => Engine::Anchoring,
            Algorithm::Split => Engine::Splitting(Rule::Sum),
            Algorithm::SplitMax => Engine::Splitting(Rule::Max),
        };
        if engine == Engine::Anchoring || tableau.class() == Class::Implicit {
            implicit::require_size(tableau)?;
        }
        if let Engine::Splitting(_) = engine {
            xi.require_one("iterated splitting")?;
        }
        Ok(Self { tableau, xi, engine, control })
    }

    fn sweep(&self) -> Sweep<'a, f64> {
        Sweep::new(&self.tableau.k, &self.xi.value(), self.tableau.sign_slack())
    }

    pub fn is_feasible(&self, r: f64) -> Result<bool> {
        let Self { tableau, xi, control, .. } = *self;
        match self.engine {
            Engine::Sweep => self.sweep().run(&r, &mut Vec::new(), control),
            Engine::RowLp => Ok(lp::downwind_weights(tableau, r, xi, control)?.is_some()),
            Engine::Anchoring => Ok(implicit::anchored_form(tableau, r, xi, control)?.is_some()),
            Engine::Splitting(rule) => splitting::succeeds(tableau, r, xi, rule, control),
        }
    }

    /// A first bracket, or the radius itself if it is infinite or attains the bound `max_entry`.
    fn opening(&self, mut feasible: impl FnMut(f64) -> Result<bool>) -> Result<std::result::Result<Bracket, f64>> {
        if self.tableau.class() == Class::Explicit {
            let bound = max_entry(self.tableau, self.xi);
            return Ok(if bound.is_infinite() || feasible(bound)? { Err(bound) } else { Ok(Bracket::up_to(bound)) });
        }
        // Past this, the weights that anchor a stage sink into the LP solver's tolerance.
        let limit =
            if self.engine == Engine::Anchoring { limits::ANCHORED_INFINITE_RADIUS } else { limits::INFINITE_RADIUS };
        Ok(Bracket::by_doubling(1.0 / self.tableau.scale, limit / self.tableau.scale, feasible)?.ok_or(f64::INFINITY))
    }

    /// The radius by bisection. `watch` is told each r that is tried, and whether it is feasible.
    pub fn bisect(&self, mut watch: impl FnMut(f64, bool)) -> Result<f64> {
        const EXPECTED_TRIES: usize = 44;
        let mut tries = 0;
        let mut feasible = |r: f64| {
            tries += 1;
            self.control.reach(tries, EXPECTED_TRIES)?;
            self.is_feasible(r).inspect(|&feasible| watch(r, feasible))
        };
        let width = if self.engine == Engine::Anchoring { limits::LP_SEARCH_WIDTH } else { limits::SEARCH_WIDTH };
        match self.opening(&mut feasible)? {
            Ok(bracket) => bracket.largest(width, feasible),
            Err(radius) => Ok(radius),
        }
    }

    /// The radius, and the index of the limiting stage if the search came across it.
    fn radius(&self) -> Result<(f64, Option<usize>)> {
        if self.engine != Engine::Sweep {
            let radius = self.bisect(|_, _| ())?;
            return Ok((
                if self.engine == Engine::Anchoring { super::solver::round_supremum(radius) } else { radius },
                None,
            ));
        }
        let (mut sweep, size) = (self.sweep(), self.tableau.k.height());
        let mut margins = Vec::with_capacity(size);
        let bracket = match self.opening(|r| sweep.run(&r, &mut margins, self.control))? {
            Ok(bracket) => bracket,
            Err(radius) => return Ok((radius, None)),
        };
        let mut low = Sample { r: bracket.low, margins: vec![1.0; size] };
        if low.r > 0.0 {
            sweep.run(&low.r, &mut low.margins, self.control)?;
        }
        let high = Sample { r: bracket.high, margins };
        let (bracket, stage) =
            root::narrow(low, high, &limits::SEARCH_WIDTH, |r, margins| sweep.run(r, margins, self.control))?;
        Ok((bracket.roundest(|r| sweep.run(&r, &mut Vec::new(), self.control))?, Some(stage)))
    }

    fn stage_failing_above(&self, radius: f64) -> Result<Option<usize>> {
        if self.engine != Engine::Sweep || radius.is_infinite() {
            return Ok(None);
        }
        let mut margins = Vec::new();
        let feasible = self.sweep().run(&(radius * (1.0 + limits::ATTAINED)), &mut margins, self.control)?;
        Ok((!feasible).then(|| margins.len() - 1))
    }

    /// The K̃ that the engine finds at `r`, not yet checked.
    fn candidate(&self, r: f64) -> Result<Option<Matrix<f64>>> {
        let Self { tableau, xi, control, .. } = *self;
        let butcher = |form: Form| form.butcher_perturbation(&r, &xi.value()).ok();
        match self.engine {
            Engine::Sweep => self.sweep().perturbation(&r, control, |_, _, least| least),
            Engine::RowLp => {
                let Some(weights) = lp::downwind_weights(tableau, r, xi, control)? else { return Ok(None) };
                // The LP leaves deficits of up to 1e-8; raising its multipliers M = (I − wD)⁻¹D covers them.
                let multipliers =
                    weights.scaled(&-(1.0 + xi.value())).plus_identity().solve(weights, &control.quiet())?;
                self.sweep().perturbation(&r, control, |i, j, least| least.max(multipliers[i][j]))
            }
            Engine::Anchoring => Ok(implicit::anchored_form(tableau, r, xi, control)?.and_then(butcher)),
            Engine::Splitting(rule) => {
                let mut splitting = Splitting::new(tableau, r, xi, rule)?;
                let feasible = splitting.outcome(control)? == Outcome::Feasible;
                Ok(Some(splitting.form).filter(|_| feasible).and_then(butcher))
            }
        }
    }

    /// A perturbation whose form at `r` is non-negative by the definition, with that form.
    pub fn witness_at(&self, r: f64) -> Result<Option<(Perturbation, ShuOsher)>> {
        /// An entry of rK̃ this near to 0 or to −rK is taken to be that, which saves evaluations.
        const NOISE: f64 = 1e-13;
        let Self { tableau, xi, .. } = *self;
        let found = if r == 0.0 { Some(Perturbation::none(tableau).k) } else { self.candidate(r)? };
        let Some(found) = found else { return Ok(None) };
        let snapped = found.zip_map(&tableau.k, |&entry, &own| match entry {
            _ if (r * entry).abs() <= NOISE => 0.0,
            _ if (r * (entry + own)).abs() <= NOISE => -own,
            _ => entry,
        });
        let slack =
            if tableau.class() == Class::Explicit { limits::WITNESS_SLACK } else { limits::IMPLICIT_WITNESS_SLACK };
        Ok([snapped, found].into_iter().find_map(|k| {
            let perturbation = Perturbation { k };
            let form =
                Form::by_definition(tableau, &perturbation, r, xi).ok().filter(|form| form.is_non_negative(&slack))?;
            let noise = -form.coefficients().fold(-10.0 * NOISE, |least: f64, &x| least.min(x));
            Some((perturbation, ShuOsher { r, form: form.tidied(noise) }))
        }))
    }

    /// A witness at `radius`, or as little under it as needs be: near a supremum that is not attained, K̃ blows up.
    fn witness_near(&self, radius: f64) -> Result<(Perturbation, ShuOsher)> {
        const RETREATS: [f64; 8] = [0.0, 1e-11, 1e-9, 1e-7, 1e-5, 1e-4, 1e-3, 5e-3];
        const MODERATE: f64 = 1e3;
        const STAND_IN_FOR_INFINITY: f64 = 100.0;
        let top = if radius.is_finite() { radius } else { STAND_IN_FOR_INFINITY / self.tableau.scale };
        let mut large = None;
        for retreat in RETREATS {
            match self.witness_at(top * (1.0 - retreat))? {
                Some(found) if found.0.k.max_abs() * top <= MODERATE * (top * self.tableau.scale).max(1.0) => {
                    return Ok(found);
                }
                found => large = found.or(large),
            }
        }
        large.ok_or_else(|| Error::numerical("no perturbation near the optimum passed the check by the definition"))
    }
}

/// R^opt(K), the supremum of R(K, K̃) over the perturbations K̃ of the method's class. It may be infinite.
///
/// The splitting algorithms may return less.
///
/// # Errors
/// If the algorithm does not apply, the method is too large for it, the LP solver fails, or it is cancelled.
pub fn optimal_radius(tableau: &Tableau, xi: &StepRatio, algorithm: Algorithm, control: &Control) -> Result<f64> {
    Ok(Search::new(tableau, xi, algorithm, control)?.radius()?.0)
}

/// [`optimal_radius`], with a perturbation that has been checked against the definition.
///
/// ```
/// use downwind::{Algorithm, Control, StepRatio};
///
/// let midpoint = downwind::Tableau::new(&[vec![], vec![0.5]], &[0.0, 1.0])?;
/// let optimum = downwind::optimize(&midpoint, &StepRatio::default(), Algorithm::Sweep, &Control::new())?;
/// assert!((optimum.radius - (3f64.sqrt() - 1.0)).abs() < 1e-11);
/// assert_eq!(optimum.cost.evaluations(), 3);
/// # Ok::<(), downwind::Error>(())
/// ```
///
/// # Errors
/// As for [`optimal_radius`], and if no perturbation passes the check.
pub fn optimize(tableau: &Tableau, xi: &StepRatio, algorithm: Algorithm, control: &Control) -> Result<Optimum> {
    let search = Search::new(tableau, xi, algorithm, control)?;
    let (radius, stage) = search.radius()?;
    let (perturbation, form) = search.witness_near(radius)?;
    let limiting_stage = search.stage_failing_above(radius)?.or(stage).map(|index| index + 1);
    Ok(Optimum { radius, cost: Cost::new(tableau, &perturbation), perturbation, form, limiting_stage })
}

/// R^opt by the sweep in any arithmetic, to a relative `width`, for a finite radius near `guess`.
/// The first bracket reaches a relative `spread` to each side. `None` if no r is infeasible.
pub fn bracket_near<T: Scalar>(
    sweep: &mut Sweep<'_, T>,
    guess: &T,
    spread: &T,
    width: &T,
    control: &Control,
) -> Result<Option<Bracket<T>>> {
    const WIDENINGS: usize = 24;
    let mut end = |feasible: bool| -> Result<Option<Sample<T>>> {
        let mut reach = spread.clone();
        for _ in 0..WIDENINGS {
            let factor = T::one().plus(&reach);
            let mut sample =
                Sample { r: if feasible { guess.over(&factor) } else { guess.times(&factor) }, margins: Vec::new() };
            if sweep.run(&sample.r, &mut sample.margins, control)? == feasible {
                return Ok(Some(sample));
            }
            reach = reach.times(&T::integer(16));
        }
        Ok(None)
    };
    let (Some(low), Some(high)) = (end(true)?, end(false)?) else { return Ok(None) };
    Ok(Some(root::narrow(low, high, width, |r, margins| sweep.run(r, margins, control))?.0))
}

/// R^opt as accurately as `f64` allows, for a method whose radius is near `guess`.
pub fn radius_near(tableau: &Tableau, xi: &StepRatio, guess: f64, control: &Control) -> Result<f64> {
    let search = Search::new(tableau, xi, Algorithm::Sweep, control)?;
    if search.engine != Engine::Sweep {
        return Ok(search.radius()?.0);
    }
    Ok(bracket_near(&mut search.sweep(), &guess, &1e-6, &2e-15, control)?.map_or(f64::INFINITY, |bracket| bracket.low))
}
