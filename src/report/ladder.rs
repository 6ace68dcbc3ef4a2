//! R(K), R^opt and the bounds as rungs of one scale, and the sentence that sums them up.

use super::Report;
use super::linear::Thresholds;
use crate::analysis::radius::{Obstacle, obstacle};
use crate::base::{Place, limits};
use crate::method::Class;
use crate::number::display;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A radius of the method as it is given.
    Radius,
    Optimum,
    Bound,
    /// The least of the bounds.
    Tightest,
    /// A radius for linear problems only.
    Linear,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Rung {
    pub label: &'static str,
    /// `None` where the quantity is not defined; the note then says why.
    pub value: Option<f64>,
    pub role: Role,
    pub note: String,
    /// How a bound is found. A radius has none.
    pub formula: &'static str,
}

impl Rung {
    pub fn shown_value(&self) -> String {
        self.value.map_or_else(|| "–".to_owned(), display::radius)
    }
}

fn meets(radius: f64, bound: f64) -> bool {
    radius >= bound * (1.0 - limits::ATTAINED)
}

/// The rungs, radii first. The linear ones join when `thresholds` are at hand.
pub fn rungs(report: &Report, thresholds: Option<&Thresholds>) -> Vec<Rung> {
    let rung = |label, value, role, note: &str| Rung { label, value, role, note: note.to_owned(), formula: "" };
    let bound = |label, value, note, formula| Rung { formula, ..rung(label, value, Role::Bound, note) };
    let limit = report.optimum.as_ref().ok().and_then(|optimum| optimum.limiting_stage);
    let limit = limit.map_or("best perturbed".to_owned(), |row| {
        if row > report.tableau.stages() { "limit: row b".to_owned() } else { format!("limit: stage {row}") }
    });
    let mut rungs = vec![rung("R(K)", Some(report.ssp_coefficient), Role::Radius, "unperturbed")];
    rungs.extend(report.perturbed_radius.map(|radius| rung("R(K,K̃)", Some(radius), Role::Radius, "with your K̃")));
    rungs.push(rung("R^opt", report.optimal_radius(), Role::Optimum, &limit));
    if let Some(bounds) = &report.bounds {
        let no_order = if report.linear_order == 0 { "needs order 1" } else { "needs ξ ≥ 1" };
        let by_entries = if report.xi.is_one() { "1/max|K[i,j]|" } else { "1/max(a, −ξa)" };
        rungs.push(bound("1/max|a|", Some(bounds.max_entry), "upper bound", by_entries));
        rungs.push(bound("r_e", Some(bounds.r_e), "upper bound", "while (I+rK)⁻¹e ≥ 0"));
        let note = if bounds.order.is_some() { "upper bound" } else { no_order };
        rungs.push(bound("by order", bounds.order, note, "(s!/(s−p)!)^(1/p)"));
    }
    if let Some(linear) = thresholds {
        match linear.bound {
            Some(value) => rungs.push(bound("R̃(s,p)", Some(value), "upper bound", "best R_Lin for s, p")),
            None if !report.xi.is_one() => rungs.push(rung("R̃(s,p)", None, Role::Bound, "needs ξ = 1")),
            None => {}
        }
        rungs.push(rung("R(φ)", Some(linear.unperturbed), Role::Linear, "linear problems"));
        rungs.extend(linear.perturbed.map(|radius| rung("R_Lin", Some(radius), Role::Linear, "linear, with K̃")));
    }
    // Of bounds that tie, the first is the simplest.
    let tighter = |best: &Rung, next: &Rung| {
        next.value.zip(best.value).is_some_and(|(next, best)| next < best * (1.0 - limits::AGREEMENT))
    };
    let bounds = rungs.iter_mut().filter(|rung| rung.role == Role::Bound && rung.value.is_some_and(f64::is_finite));
    if let Some(tightest) = bounds.reduce(|best, next| if tighter(best, next) { next } else { best }) {
        let attained = report.optimal_radius().zip(tightest.value).is_some_and(|(radius, bound)| meets(radius, bound));
        tightest.role = Role::Tightest;
        tightest.note = if attained { "bound attained" } else { "tightest bound" }.to_owned();
    }
    rungs
}

/// Why the method is not SSP, if it is not.
pub fn why_not_ssp(report: &Report) -> Option<String> {
    let tableau = &report.tableau;
    let stages = report.tableau.stages();
    if report.ssp_coefficient > 0.0 {
        return None;
    }
    let Obstacle { row, column, through } = obstacle(tableau)?;
    let entry = |row, column| Place::in_k(row, column, stages);
    let cause = match through {
        None => format!("{} < 0", entry(row, column)),
        Some(stage) => format!("{} = 0 but {}·{} > 0", entry(row, column), entry(row, stage), entry(stage, column)),
    };
    // Further from the diagonal, α has terms of higher order in r.
    let has_one_term = tableau.class() == Class::Explicit && row - column <= 1 + usize::from(through.is_some());
    let row = if row == stages { "b".to_owned() } else { (row + 1).to_string() };
    let when = if has_one_term { "every" } else { "small" };
    Some(format!("Not SSP: {cause}, so α[{row},{}] < 0 for {when} r.", column + 1))
}

/// What the numbers mean for the step size.
pub fn sentence(report: &Report, rungs: &[Rung]) -> String {
    why_not_ssp(report).map_or(String::new(), |why| why + " ") + &gain(report, rungs)
}

/// What a radius means for the step size.
pub const MEANING: &str = "A radius R guarantees monotone steps up to R times Euler's limit h₀.";

/// Whether no perturbation has a larger radius than the method as it is.
pub fn is_beyond_help(report: &Report) -> bool {
    report.optimal_radius().is_some_and(|best| best <= report.ssp_coefficient * (1.0 + limits::AGREEMENT))
}

/// What perturbing does, without the numbers that the rungs have.
pub fn plain_gain(report: &Report) -> String {
    let plain = report.ssp_coefficient;
    match report.optimal_radius() {
        None => gain(report, &[]),
        Some(_) if is_beyond_help(report) => "No perturbation helps.".to_owned(),
        Some(best) if plain == 0.0 || best.is_infinite() => "A perturbation raises the radius to R^opt.".to_owned(),
        Some(best) => {
            format!("A perturbation raises the radius by {}%.", display::significant(100.0 * (best / plain - 1.0), 3))
        }
    }
}

/// The same with those numbers.
pub fn gain(report: &Report, rungs: &[Rung]) -> String {
    let optimum = match &report.optimum {
        Ok(optimum) => optimum,
        Err(error) => return format!("R^opt is not known: {error}."),
    };
    let plain = report.ssp_coefficient;
    let best = optimum.radius;
    let attained =
        rungs.iter().find(|rung| rung.role == Role::Tightest && rung.value.is_some_and(|bound| meets(best, bound)));
    let step = format!("h ≤ {} h₀", display::radius(best));
    match attained {
        _ if plain.is_infinite() => "Monotone for every step size; no perturbation is needed.".to_owned(),
        _ if best.is_infinite() => "A perturbation can make it monotone for any step size.".to_owned(),
        Some(bound) if meets(plain, best) => {
            format!("R(K) attains the bound {}, so no perturbation can help: {step}.", bound.label)
        }
        None if meets(plain * (1.0 + limits::AGREEMENT), best) => {
            format!("No perturbation helps: it is monotone as it is for {step}.")
        }
        Some(bound) => format!("Perturbed, it is monotone for {step}, which attains the bound {}.", bound.label),
        None if report.tableau.class() != Class::Explicit && optimum.form.r < best * (1.0 - limits::AGREEMENT) => {
            format!(
                "Perturbations come arbitrarily near {step}; the one shown holds at r = {}.",
                display::radius(optimum.form.r)
            )
        }
        None if plain == 0.0 => {
            format!("Perturbed, it is monotone for {step}.")
        }
        None => {
            let gain = display::significant(100.0 * (best / plain - 1.0), 3);
            format!("Perturbing can raise the monotone step by {gain}%, to {step}.")
        }
    }
}
