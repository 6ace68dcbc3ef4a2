//! `linear`.

use serde_json::{Value, json};

use super::output::Output;
use super::progress::with_progress;
use super::{Subject, json};
use crate::base::Result;
use crate::number::display;
use crate::optimizer::linear::{LinearBound, linear_bound};
use crate::report::Report;
use crate::report::linear::{Linear, bound_table, optimal_polynomial};

pub fn method(subject: &Subject, out: &mut Output) -> Result<()> {
    let method = &subject.loaded.method;
    let linear = with_progress("enclosing", |control| {
        Linear::new(method, &Report::new(method, &subject.xi, &control.quiet())?, control)
    })?;
    let enclosure = linear.enclosure.as_ref().ok();
    if out.json {
        let polynomials = linear.polynomials.as_ref().ok();
        let keys = json!({
            "threshold_factor": json::number(linear.thresholds.unperturbed),
            "perturbed_threshold_factor": json::number(linear.thresholds.perturbed),
            "optimal_lower": json::number(enclosure.map(|enclosure| enclosure.lower)),
            "optimal_upper": json::number(enclosure.and_then(|enclosure| enclosure.upper)),
            "linear_bound": json::number(linear.thresholds.bound),
            "polynomial": polynomials.map(|(monomials, _)| json::polynomial(monomials, method.stages())),
            "expansion": polynomials.map(|(_, expansion)| json::polynomial(expansion, method.stages())),
            "notes": Vec::from_iter(linear.enclosure.as_ref().err().map(crate::base::text::sentence)),
        });
        return out.value(&json::about(
            subject,
            [keys, json::perturbation(enclosure.map(|enclosure| &enclosure.perturbation))],
        ));
    }
    out.paragraph(&subject.title())?;
    out.labelled(linear.details())?;
    if let Some(enclosure) = enclosure {
        out.line("\nThe perturbation at the lower end of the enclosure")?;
        out.matrix("K̃", &enclosure.perturbation.k, None)?;
    }
    Ok(())
}

pub fn bound(stages: usize, order: Option<usize>, out: &mut Output) -> Result<()> {
    if let Some(order) = order {
        let bound = with_progress("bounding", |control| linear_bound(stages, order, control))?;
        if out.json {
            return out.value(&json!({ "stages": stages, "order": order, "radius": bound.radius, "coefficients": json::polynomial(&bound.polynomial, stages) }));
        }
        out.line(&format!("R̃({stages}, {order}) = {}", display::radius(bound.radius)))?;
        return out.line(&format!("φ = {},  where x = 1 + z/r and y = 1 + z̃/r", optimal_polynomial(&bound)));
    }
    let table = with_progress("bounding", |control| bound_table(stages, control))?;
    if out.json {
        let each = |key: fn(&LinearBound, usize) -> Value| {
            table.iter().map(|row| row.iter().map(|bound| key(bound, row.len())).collect::<Value>()).collect::<Value>()
        };
        let radii = each(|bound, _| json!(bound.radius));
        let coefficients = each(|bound, stages| json::polynomial(&bound.polynomial, stages));
        return out.value(&json!({ "stages": stages, "order": null, "radius": radii, "coefficients": coefficients }));
    }
    out.line("R̃(s, p), the bound on the threshold factor of any perturbed method of s stages and order p\n")?;
    let heading = std::iter::once("s \\ p".to_owned()).chain((1..=stages).map(|p| p.to_string())).collect();
    let row = |row: &Vec<LinearBound>| {
        std::iter::once(row.len().to_string()).chain(row.iter().map(|bound| display::radius(bound.radius))).collect()
    };
    out.columns(&std::iter::once(heading).chain(table.iter().map(row)).collect::<Vec<_>>(), |j| j == 0)
}
