//! Linear problems: the bound R̃(s, p), and an enclosure of R_Lin^opt(K).

use super::solver::{NON_NEGATIVE, Program, round_supremum};
use super::{Algorithm, optimize};
use crate::analysis::form::Form;
use crate::analysis::order::taylor_coefficients;
use crate::analysis::threshold::{Bivariate, threshold_factor};
use crate::base::{Control, Error, Result, limits};
use crate::method::{Perturbation, StepRatio, Tableau};
use crate::number::bisect::Bracket;
use crate::number::{Matrix, Scalar, largest};

/// R̃(s, p), with a polynomial that attains it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LinearBound {
    /// The largest r at which a non-negative combination of xᵃyᵇ, a + b ≤ s, matches eᶻ to order p on z̃ = −z.
    pub radius: f64,
    /// That combination, in x = 1 + z/r and y = 1 + z̃/r.
    pub polynomial: Bivariate,
}

/// Two numbers between which R_Lin^opt(K), the best threshold factor of any perturbation, lies.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Enclosure {
    /// The threshold factor R_Lin(K, K̃) of `perturbation`.
    pub lower: f64,
    /// The best K̃ that has only a first column, or the K̃ of R^opt if that does better.
    pub perturbation: Perturbation,
    /// The bound from all polynomials that reduce to K's own on z̃ = −z. `None` past 16 stages.
    pub upper: Option<f64>,
}

/// R̃(s, p), which bounds the threshold factor, and so R^opt, of every explicit method of s stages and linear order p.
///
/// # Errors
/// Unless 1 ≤ p ≤ s ≤ 16; if the LP solver fails; or if cancelled.
pub fn linear_bound(stages: usize, order: usize, control: &Control) -> Result<LinearBound> {
    bound_of_degrees((stages, stages), order, control)
}

/// The same bound R(s, p) for methods that never use f̃.
pub fn upwind_bound(stages: usize, order: usize, control: &Control) -> Result<LinearBound> {
    bound_of_degrees((stages, 0), order, control)
}

/// The degree of a polynomial in x and y together, and in y.
type Degrees = (usize, usize);

fn bound_of_degrees(degrees @ (stages, _): Degrees, order: usize, control: &Control) -> Result<LinearBound> {
    if stages > limits::LINEAR_STAGES {
        return Err(Error::Limit(format!(
            "R̃(s, p) is limited to {} stages: past that its LP is not reliable",
            limits::LINEAR_STAGES
        )));
    }
    if !(1..=stages).contains(&order) {
        return Err(Error::input("R̃(s, p) needs an order p from 1 to the number of stages s"));
    }
    let mut exponential = vec![1.0];
    for i in 1..=order {
        exponential.push(exponential[i - 1] / i as f64);
    }
    largest_matching(degrees, &exponential, stages as f64, control)
}

/// The largest r ≤ `most` at which a non-negative polynomial in x and y has these Taylor coefficients on z̃ = −z.
fn largest_matching(degrees: Degrees, taylor: &[f64], most: f64, control: &Control) -> Result<LinearBound> {
    let mut best = Bivariate { by_second: vec![vec![1.0]] };
    let mut feasible = |r: f64| {
        control.check()?;
        let Some(polynomial) = matching_polynomial(degrees, taylor, r)? else { return Ok(false) };
        best = polynomial;
        Ok(true)
    };
    let radius =
        if feasible(most)? { most } else { Bracket::up_to(most).largest(limits::LP_SEARCH_WIDTH, &mut feasible)? };
    let round = round_supremum(radius);
    let radius = if round != radius && feasible(round)? { round } else { radius };
    Ok(LinearBound { radius, polynomial: best })
}

/// The coefficients of (1 + t)ᵃ(1 − t)ᵇ.
fn binomial_product(a: usize, b: usize) -> Vec<f64> {
    let mut product = vec![0.0; a + b + 1];
    product[0] = 1.0;
    for factor in 0..a + b {
        let sign = if factor < a { 1.0 } else { -1.0 };
        for i in (0..=factor).rev() {
            product[i + 1] += sign * product[i];
        }
    }
    product
}

/// With t = z/r, equation i reads Σ cₐᵦ·[tⁱ](1 + t)ᵃ(1 − t)ᵇ = taylorᵢ·rⁱ.
fn matching_polynomial((stages, in_y): Degrees, taylor: &[f64], r: f64) -> Result<Option<Bivariate>> {
    /// The solver lets a variable be −1e-8, and the binomials multiply that. Larger unknowns make it count for less.
    const MAGNIFIED: f64 = 1e5;
    let powers: Vec<(usize, usize)> = (0..=in_y).flat_map(|b| (0..=stages - b).map(move |a| (a, b))).collect();
    let columns: Vec<Vec<f64>> = powers.iter().map(|&(a, b)| binomial_product(a, b)).collect();
    let equation = |i: usize| columns.iter().map(move |column| column.get(i).copied().unwrap_or(0.0));
    let target = |i: usize| taylor[i] * r.powi(i as i32);
    let mut program = Program::new();
    for _ in &powers {
        program.variable(0.0, NON_NEGATIVE);
    }
    for i in 0..taylor.len() {
        program.equal(equation(i).enumerate(), MAGNIFIED * target(i));
    }
    let Some(values) = program.solve()? else { return Ok(None) };
    let values: Vec<f64> = values.into_iter().map(|value| value.max(0.0) / MAGNIFIED).collect();
    let miss =
        |i: usize| (equation(i).zip(&values).map(|(c, x)| c * x).sum::<f64>() - target(i)).abs() / largest(equation(i));
    if largest((0..taylor.len()).map(miss)) > limits::POLYNOMIAL_MISS {
        return Err(Error::Solver("its solution does not satisfy the order conditions".to_owned()));
    }
    let mut values = values.into_iter();
    Ok(Some(Bivariate { by_second: (0..=in_y).map(|b| values.by_ref().take(stages - b + 1).collect()).collect() }))
}

/// An enclosure of R_Lin^opt(K) for an explicit method and ξ = 1. No algorithm for the optimum itself is known.
///
/// # Errors
/// For an implicit method, if the LP solver fails, or if cancelled.
pub fn linear_enclosure(tableau: &Tableau, control: &Control) -> Result<Enclosure> {
    let xi = StepRatio::default();
    let quiet = control.quiet();
    let rated = |perturbation: Perturbation| Ok((threshold_factor(tableau, &perturbation, &xi, &quiet)?, perturbation));
    let better = |best: (f64, Perturbation), next: (f64, Perturbation)| {
        if next.0 > best.0 * (1.0 + limits::ATTAINED) { next } else { best }
    };
    let mut best = rated(Perturbation::none(tableau))?;
    if best.0.is_infinite() {
        return Ok(Enclosure { lower: best.0, perturbation: best.1, upper: Some(f64::INFINITY) });
    }
    let upper =
        (tableau.stages() <= limits::LINEAR_STAGES).then(|| own_polynomial_bound(tableau, &quiet)).transpose()?;
    control.reach(1, 3)?;
    if let Some(first_column) = best_first_column(tableau, &quiet)? {
        best = better(best, rated(first_column)?);
    }
    control.reach(2, 3)?;
    let optimum = optimize(tableau, &xi, Algorithm::Sweep, &quiet)?;
    // R_Lin(K, K̃) ≥ R(K, K̃), and past a few dozen stages the bivariate expansion is slow to confirm more.
    let nonlinear = if tableau.stages() <= limits::EXPANDED_STAGES {
        rated(optimum.perturbation)?
    } else {
        (0.0, optimum.perturbation)
    };
    let (lower, perturbation) = better(best, (nonlinear.0.max(optimum.radius), nonlinear.1));
    Ok(Enclosure { lower, perturbation, upper: upper.map(|upper| upper.max(lower)) })
}

fn own_polynomial_bound(tableau: &Tableau, control: &Control) -> Result<f64> {
    let stages = tableau.stages();
    let taylor = taylor_coefficients(tableau, stages, tableau.scale);
    // No coefficient of (1 + t)ᵃ(1 − t)ᵇ exceeds that of (1 + t)ˢ.
    let binomials = binomial_product(stages, 0);
    let limit = |i: usize| (binomials[i] / taylor[i].abs()).powf(1.0 / i as f64);
    let most = (1..=stages).map(limit).fold(f64::INFINITY, f64::min);
    if most.is_infinite() {
        return Ok(most);
    }
    Ok(largest_matching((stages, stages), &taylor, most, control)?.radius / tableau.scale)
}

fn best_first_column(tableau: &Tableau, control: &Control) -> Result<Option<Perturbation>> {
    let mut feasible = |r: f64| control.check().and_then(|()| Ok(first_column(tableau, r)?.is_some()));
    let Some(bracket) =
        Bracket::by_doubling(1.0 / tableau.scale, limits::LP_INFINITE_RADIUS / tableau.scale, &mut feasible)?
    else {
        return Ok(None);
    };
    let radius = bracket.narrowed(limits::LP_SEARCH_WIDTH, feasible)?.low;
    if radius > 0.0 { first_column(tableau, radius * (1.0 - limits::LINEAR_RETREAT)) } else { Ok(None) }
}

/// A K̃ with only a first column t whose threshold factor is at least `r`, if there is one.
///
/// With rt = (I + rK)m and hᵢ(x) = [(I − xα)⁻¹]ₛ₊₁,ᵢ, φ = Σvᵢhᵢ + (x − 2 + y)Σmᵢhᵢ, which is affine in m.
fn first_column(tableau: &Tableau, r: f64) -> Result<Option<Perturbation>> {
    let Ok(Form { gamma: v, up: alpha, .. }) = Form::of(tableau, None, r, &StepRatio::default()) else {
        return Ok(None);
    };
    let size = v.len();
    let mut h = Matrix::zeros(size, size);
    h[size - 1][0] = 1.0;
    for i in (1..size).rev() {
        let row = h[i][..size - 1].to_vec();
        for j in 0..i {
            f64::add_multiple(&mut h[j][1..], &alpha[i][j], &row);
        }
    }
    let mut program = Program::new();
    // Each mᵢ is the difference of two bounded variables, which the solver handles better than a free one.
    const REACH: f64 = 1e3;
    let m: Vec<(usize, usize)> =
        (1..size).map(|_| (program.variable(0.0, (0.0, REACH)), program.variable(0.0, (0.0, REACH)))).collect();
    let margin = program.variable(1.0, (-1.0, 1.0));
    // The top coefficients are tiny, so each constraint is scaled to its own size.
    let mut require = |factors: Vec<f64>, constant: f64| {
        let norm = largest(factors.iter().map(|factor| factor.abs())).max(constant.abs());
        if norm > 0.0 {
            let terms = m
                .iter()
                .zip(factors)
                .flat_map(|(&(plus, minus), factor)| [(plus, factor / norm), (minus, -factor / norm)]);
            program.at_least(terms.chain([(margin, -1.0)]), -constant / norm);
        }
    };
    for power in 0..size {
        let shifted = |i: usize| if power == 0 { 0.0 } else { h[i][power - 1] };
        require((1..size).map(|i| h[i][power]).collect(), 0.0);
        require(
            (1..size).map(|i| shifted(i) - 2.0 * h[i][power]).collect(),
            (0..size).map(|i| v[i] * h[i][power]).sum(),
        );
    }
    let Some(values) = program.solve()?.filter(|values| values[margin] >= -limits::LINEAR_MARGIN) else {
        return Ok(None);
    };
    let multiplier = |i: usize| i.checked_sub(1).map_or(0.0, |i| values[m[i].0] - values[m[i].1]);
    let multipliers = Matrix::from_fn(size, size, |i, j| if j == 0 { multiplier(i) } else { 0.0 });
    Ok(Some(Perturbation { k: super::sweep::from_multipliers(&tableau.k, &multipliers, &r) }))
}
