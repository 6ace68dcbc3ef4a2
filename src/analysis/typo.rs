//! The search for one entry whose change restores the order.

use dashu_int::IBig;

use super::order::{self, Order};
use super::trees::Weights;
use crate::base::{Control, Place, Result, limits};
use crate::method::{Entry, Method, Tableau};
use crate::number::{Matrix, Rational, Scalar, display, largest, rational_from, to_f64};

/// A new text for one entry, and the order that the method then has.
#[derive(Clone, Debug, PartialEq)]
pub struct Repair {
    pub place: Place,
    pub text: String,
    pub order: usize,
    /// How many other entries would do as well.
    pub rivals: usize,
}

/// What a repair must achieve.
#[derive(Clone, Copy)]
pub struct Goal {
    /// The first order whose conditions are in doubt.
    pub from: usize,
    /// The order to reach.
    pub order: usize,
    /// The residual to reach, if it is less than the usual tolerance.
    pub residual: f64,
}

/// Conditions past this order add many trees and nothing to the fit of one number.
const FITTED_ORDER: usize = 8;

/// The likeliest single change that meets `goal`.
pub fn find(method: &Method, tableau: &Tableau, goal: Goal, control: &Control) -> Result<Option<Repair>> {
    let stages = method.stages();
    if stages > limits::TYPO_STAGES || goal.order > limits::ORDER {
        return Ok(None);
    }
    let mut found = Vec::new();
    for i in 0..=stages {
        control.reach(i, stages + 1)?;
        for j in 0..tableau.class().row_length(i, stages) {
            let Some(value) = fit(tableau, i, j, goal, control)? else { continue };
            found.extend(spell(method, i, j, value, goal, control)?);
        }
    }
    let rivals = found.len().saturating_sub(1);
    let best = found.into_iter().min_by_key(|(rank, _)| *rank);
    Ok(best.map(|(_, repair)| Repair { rivals, ..repair }))
}

/// The residuals of all conditions up to `order`, each with its tolerance.
fn residuals(tableau: &Tableau, k: &Matrix<f64>, order: usize, control: &Control) -> Result<Vec<(f64, f64)>> {
    let mut weights = Weights::new(k);
    let mut all = Vec::new();
    for level in 1..=order {
        let judged = |(tree, weight)| (order::residual(tree, weight), order::tolerance(tableau, tree.density));
        all.extend(weights.of_order(level, control)?.map(judged));
    }
    Ok(all)
}

/// The value of one entry that fits the conditions best, by Gauss–Newton, if it meets them.
/// Orders are added one at a time: the first is nearly linear in the entry, and rules most entries out cheaply.
fn fit(tableau: &Tableau, i: usize, j: usize, goal: Goal, control: &Control) -> Result<Option<f64>> {
    const STEPS: usize = 12;
    let mut k = tableau.k.clone();
    for order in goal.from.min(goal.order)..=goal.order.min(FITTED_ORDER.max(goal.from)) {
        let mut now = residuals(tableau, &k, order, control)?;
        for _ in 0..STEPS {
            let (value, probe) = (k[i][j], limits::TYPO_PROBE * k[i][j].abs().max(1.0));
            k[i][j] = value + probe;
            let moved = residuals(tableau, &k, order, control)?;
            let slopes = || moved.iter().zip(&now).map(|(moved, now)| ((moved.0 - now.0) / probe, now.0));
            let steepness: f64 = slopes().map(|(slope, _)| slope * slope).sum();
            let step = slopes().map(|(slope, residual)| slope * residual).sum::<f64>() / steepness;
            // An entry that these conditions do not feel stays where it is.
            let step = if steepness > limits::UNFELT_ENTRY && step.is_finite() { step } else { 0.0 };
            let hopeless = largest(slopes().map(|(slope, residual)| (residual - slope * step).abs()))
                > 0.9 * largest(now.iter().map(|now| now.0.abs()));
            k[i][j] = value - step;
            now = residuals(tableau, &k, order, control)?;
            if hopeless || step.abs() <= limits::TYPO_STEP * probe {
                break;
            }
        }
        if now.iter().any(|(residual, tolerance)| residual.abs() > tolerance.min(goal.residual)) {
            return Ok(None);
        }
    }
    Ok(Some(k[i][j]))
}

/// Repairs that leave the stated nodes right come first, then higher orders, then smaller changes of the text.
type Rank = (usize, std::cmp::Reverse<usize>, usize);

/// The simplest text near `value` that meets the goal about as well as `value` itself.
fn spell(
    method: &Method,
    i: usize,
    j: usize,
    value: f64,
    goal: Goal,
    control: &Control,
) -> Result<Option<(Rank, Repair)>> {
    let (place, typed) = (Place::in_k(i, j, method.stages()), &method.row(i)[j]);
    let trial = |text: &str| match method.with_entry(&place, text) {
        Ok(repaired) => Order::of(&repaired.tableau(), control).map(|order| Some((repaired, order))),
        Err(_) => Ok(None),
    };
    let Some((_, best)) = trial(&display::shortest(value))?.filter(|(_, best)| best.order >= goal.order) else {
        return Ok(None);
    };
    for text in spellings(typed, value) {
        let Some((repaired, order)) = trial(&text)? else { continue };
        if order.order >= best.order && order.residual <= 4.0 * best.residual + limits::ARITHMETIC_RESIDUAL {
            // A node that was right follows the edit, so a repair in its row has moved it.
            let nodes_off = |i: &usize| {
                !repaired.node_is_row_sum(*i) || repaired.entry(&Place::C(*i)) != method.entry(&Place::C(*i))
            };
            let distance = strsim::damerau_levenshtein(typed.text(), &text);
            let rank = ((0..method.stages()).filter(nodes_off).count(), std::cmp::Reverse(order.order), distance);
            return Ok(Some((rank, Repair { place, text, order: order.order, rivals: 0 })));
        }
    }
    Ok(None)
}

/// Ways to write `value`, the likeliest first.
fn spellings(typed: &Entry, value: f64) -> Vec<String> {
    const SIMPLE_DENOMINATOR: u32 = 200_000;
    let target = rational_from(value);
    let mut texts = Vec::new();
    let margin = rational_from(limits::TYPO_SPELLING * value.abs().max(1.0));
    let simplest = Rational::simplest_in(&target - &margin, &target + &margin);
    let simple = (*simplest.denominator() <= SIMPLE_DENOMINATOR.into()).then(|| simplest.to_string());
    let decimal = typed.rounding() > 0.0;
    texts.extend(simple.clone().filter(|text| !decimal || text.len() <= 5));
    // A slip in one half of a long fraction leaves the other half right.
    let halves = typed
        .text()
        .split_once('/')
        .and_then(|(top, bottom)| Some((top.trim().parse::<IBig>().ok()?, bottom.trim().parse::<IBig>().ok()?)));
    if let Some((top, bottom)) = halves.filter(|_| !target.is_zero()) {
        let new_top = format!("{}/{bottom}", (&target * &bottom).round());
        let same_sign = Rational::from(top).magnitude() * target.signum();
        let new_bottom = format!("{same_sign}/{}", (&same_sign / &target).round());
        let miss = |text: &String| text.parse().map_or(f64::INFINITY, |x: Rational| to_f64(&(x - &target)).abs());
        let mut both: Vec<String> = [new_top, new_bottom]
            .into_iter()
            .filter(|text| miss(text) <= 10.0 * limits::TYPO_SPELLING * value.abs())
            .collect();
        both.sort_by_key(|text| strsim::damerau_levenshtein(typed.text(), text));
        texts.extend(both);
    }
    if decimal {
        let places = (0.5 / typed.rounding()).log10().round() as usize;
        texts.extend((places <= 13).then(|| format!("{value:.places$}")));
    }
    texts.extend(simple);
    texts.extend([4, 6, 9, 12, 15].map(|digits| display::significant(value, digits)));
    texts.push(display::shortest(value));
    texts
}
