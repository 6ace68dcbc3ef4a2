//! `experiment`.

use serde_json::{Value, json};

use super::args::Problem;
use super::output::Output;
use super::progress::with_progress;
use super::{Session, Subject, json, number};
use crate::base::{Control, Error, Result};
use crate::experiments::advection::{self, Advection};
use crate::experiments::leveque_yee::{ErrorSample, LevequeYee};
use crate::experiments::logistic::{self, Logistic};
use crate::number::display::{radius, significant};

pub fn run(session: &Session, problem: Problem, out: &mut Output) -> Result<()> {
    if session.xi.as_ref().is_some_and(|xi| !xi.is_one()) {
        return Err(Error::undefined("--xi does not apply to an experiment: each problem has its own ξ"));
    }
    match problem {
        Problem::Logistic { method, h } => logistic(&session.subject(&method)?, number("--h", h)?, out),
        Problem::LevequeYee { method, against } => {
            leveque_yee([&session.subject(&method)?, &session.set_up(session.load(&against)?, |_| false)?], out)
        }
        Problem::Advection { method, cfl } => advection(&session.subject(&method)?, number("--cfl", cfl)?, out),
    }
}

fn logistic(subject: &Subject, h: Option<f64>, out: &mut Output) -> Result<()> {
    let tableau = subject.loaded.method.tableau();
    let runs = h.map(|h| logistic::runs(&tableau, h, &Control::new())).transpose()?;
    let result = with_progress("integrating", |control| Logistic::within(&tableau, subject.budget, control))?;
    let exit = runs.as_ref().and_then(logistic::first_exit);
    if out.json {
        let run = h.map(|h| json!({ "h": h, "first_exit": exit.map(|(t, u)| json!({ "t": t, "u": u })) }));
        return out.value(&json::about(
            subject,
            [json!({ "observed": result.observed, "guaranteed": json::number(result.guaranteed), "run": run })],
        ));
    }
    out.paragraph(&subject.title())?;
    out.paragraph("The largest step that keeps every stage of u' = sign(sin t) u (1 − u) in [0, 1]")?;
    out.labelled([("guaranteed", radius(result.guaranteed)), ("observed", significant(result.observed, 6))])?;
    if let Some(h) = h {
        out.line(&format!("\nWith h = {h}: {}", logistic::exit_sentence(exit)))?;
    }
    Ok(())
}

fn leveque_yee(subjects: [&Subject; 2], out: &mut Output) -> Result<()> {
    let run = |subject: &Subject, budget| LevequeYee::within(&subject.loaded.method.tableau(), budget, &Control::new());
    let results = [run(subjects[0], subjects[0].budget)?, run(subjects[1], None)?];
    if out.json {
        let sample = |sample: &ErrorSample| json!({ "h": sample.h, "error": json::number(sample.error), "leaves_interval": sample.leaves_interval });
        let keys = |result: &LevequeYee| {
            json!({
                "guaranteed": json::number(result.guaranteed),
                "guaranteed_with_step_ratio": json::number(result.guaranteed_with_step_ratio),
                "observed": result.observed(),
                "curve": result.curve.iter().map(sample).collect::<Value>(),
            })
        };
        let against = json!({ "against": json::about(subjects[1], [keys(&results[1])]) });
        return out.value(&json::about(subjects[0], [keys(&results[0]), against]));
    }
    out.paragraph(&subjects[0].title())?;
    out.paragraph("The error at t = 5 for u' = 5u(1 − u)(u − ½), u(0) = 0.49. A star marks a run that leaves [0, 1].")?;
    let row = |label: String, cell: &dyn Fn(&LevequeYee) -> String| vec![label, cell(&results[0]), cell(&results[1])];
    let mut rows = vec![vec!["h".to_owned(), subjects[0].id(), subjects[1].id()]];
    let error = |sample: ErrorSample| format!("{:.2e}{}", sample.error, if sample.leaves_interval { " *" } else { "" });
    rows.extend(
        results[0]
            .curve
            .iter()
            .enumerate()
            .map(|(n, sample)| row(significant(sample.h, 4), &|result| error(result.curve[n]))),
    );
    rows.push(Vec::new());
    rows.push(row("guaranteed h".to_owned(), &|result| radius(result.guaranteed)));
    rows.push(row("with ξ = 1/8".to_owned(), &|result| radius(result.guaranteed_with_step_ratio)));
    rows.push(row("observed h".to_owned(), &|result| significant(result.observed(), 4)));
    out.columns(&rows, |_| false)
}

fn advection(subject: &Subject, cfl: Option<f64>, out: &mut Output) -> Result<()> {
    let tableau = subject.loaded.method.tableau();
    let pulse = cfl.map(|cfl| advection::pulse(&tableau, subject.budget, cfl, &Control::new())).transpose()?;
    let result = with_progress("integrating", |control| Advection::within(&tableau, subject.budget, control))?;
    if out.json {
        let pulse = pulse.map(|pulse| json!({ "cfl": cfl, "t": pulse.time, "x": pulse.x, "unperturbed": pulse.unperturbed.u, "perturbed": pulse.perturbed.u }));
        let keys = json!({
            "unperturbed": result.unperturbed, "perturbed": result.perturbed,
            "ssp_coefficient": json::number(result.ssp_coefficient), "guaranteed": json::number(result.guaranteed), "pulse": pulse,
        });
        return out.value(&json::about(subject, [keys]));
    }
    out.paragraph(&subject.title())?;
    out.paragraph(
        "The largest CFL number at which a step of uₜ + (cos⁴(200x + 400t) u)ₓ = 0 is monotone for all data",
    )?;
    let rows = [
        ["", "guaranteed", "true limit"].map(String::from).to_vec(),
        vec!["unperturbed".to_owned(), radius(result.ssp_coefficient), advection::observed_limit(result.unperturbed)],
        vec!["perturbed".to_owned(), radius(result.guaranteed), advection::observed_limit(result.perturbed)],
    ];
    out.columns(&rows, |_| false)?;
    let Some(pulse) = pulse else { return Ok(()) };
    out.line(&format!("\nA square pulse at t = {}", significant(pulse.time, 4)))?;
    let mut rows = vec![["x", "unperturbed", "perturbed"].map(String::from).to_vec()];
    rows.extend((0..pulse.x.len()).map(|j| {
        [pulse.x[j], pulse.unperturbed.u[j], pulse.perturbed.u[j]].map(|value| significant(value, 5)).to_vec()
    }));
    out.columns(&rows, |_| false)
}
