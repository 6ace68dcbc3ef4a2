//! `cfl`.

use serde_json::{Value, json};

use super::json;
use super::output::Output;
use super::progress::with_progress;
use super::session::Subject;
use crate::analysis::cfl::{Cfl, Discretisation};
use crate::base::Result;
use crate::optimizer::Algorithm;
use crate::report::cfl::{self, uses_downwind};
use crate::report::tradeoff;

pub fn cfl_json(cfl: &Cfl, on: &Discretisation) -> Value {
    let each = |nu: f64| nu / cfl.cost.evaluations().max(1) as f64;
    json!({
        "operator": on.operator.to_string(), "euler_cfl": on.euler_cfl,
        "stable": json::number(cfl.stable), "monotone": json::number(cfl.monotone), "usable": json::number(cfl.usable()),
        "evaluations": cfl.cost.evaluations(),
        "stable_per_evaluation": json::number(each(cfl.stable)),
        "monotone_per_evaluation": json::number(cfl.monotone.map(each)),
        "usable_per_evaluation": json::number(cfl.usable_per_evaluation()),
        "binds": if cfl.is_bound_by_stability() { "stability" } else { "monotonicity" },
        "weakly_unstable": cfl.is_weakly_unstable,
        "uses_f_tilde": uses_downwind(&cfl.cost),
    })
}

pub fn cfl(subject: &Subject, on: &Discretisation, out: &mut Output) -> Result<()> {
    let method = &subject.loaded.method;
    let optimum = subject.budget.map(|_| super::perturb::optimum(subject, Algorithm::Sweep)).transpose()?;
    let optimum = optimum.map(|(optimum, _)| optimum);
    let found = with_progress("following the modes", |control| {
        cfl::of_step(method, optimum.as_ref(), &subject.xi, on, control)
    })?;
    let mut notes = cfl::sentences(&found, on);
    if out.json {
        return out.value(&json::about(subject, [cfl_json(&found, on), json!({ "notes": notes })]));
    }
    out.paragraph(&subject.title())?;
    let operators = if uses_downwind(&found.cost) { "of f and f̃" } else { "of f" };
    out.paragraph(&format!("On {}. A step has {} {operators}.", cfl::setting(on), tradeoff::evaluations(&found.cost)))?;
    let heading = ["", cfl::quantity(on), "for each evaluation"].map(String::from);
    out.columns(&Vec::from_iter([heading].into_iter().chain(cfl::rows(&found, 6)).map(Vec::from)), |_| false)?;
    out.line("")?;
    match found.monotone {
        None => notes
            .push("--euler-cfl X, the limit up to which Euler's method is monotone, adds the monotone one.".to_owned()),
        Some(0.0) if on.operator.has_twin() && optimum.is_none() => {
            notes.push("--evaluations best gives a step that is monotone.".to_owned());
        }
        Some(_) => {}
    }
    for note in notes {
        out.line(&note)?;
    }
    Ok(())
}
