//! `list --beats`.

use serde_json::json;

use super::json;
use super::output::Output;
use super::progress::with_progress;
use super::scheme::step_json;
use super::session::Session;
use crate::base::Result;
use crate::report::rivals::{Incumbent, NO_RIVAL};
use crate::report::summary::Summary;
use crate::report::{Report, scheme};

/// Those of `methods` that beat the one called `name`, the best first.
pub fn beats(session: &Session, name: &str, methods: Vec<(String, &Summary)>, out: &mut Output) -> Result<()> {
    let subject = session.subject(name)?;
    let method = &subject.loaded.method;
    let on = session.discretisation.as_ref();
    let incumbent = with_progress("analysing", |control| {
        Incumbent::new(method, &Report::new(method, &subject.xi, control)?, on, control)
    })?;
    let mut rivals = Vec::new();
    for (id, summary) in methods {
        if id != subject.id()
            && let Some((rated, advantage)) = summary.ranked().zip(incumbent.beaten_by(summary))
        {
            rivals.push((id, summary, rated, advantage));
        }
    }
    rivals.sort_by(|a, b| b.3.saving.total_cmp(&a.3.saving));
    if out.json {
        let entries = rivals.iter().map(|(id, summary, rated, advantage)| {
            let keys = json!({
                "id": id, "stages": summary.stages, "order": summary.order, "work_arrays": rated.work_arrays,
                "step_per_evaluation": json::number(rated.pace()), "saving": advantage.saving,
                "needs_f_tilde": advantage.needs_downwind, "nodes_outside_step": advantage.leaves_step,
                "loses_error_estimate": advantage.loses_estimate, "error_factor": advantage.error_factor,
                "weakly_unstable": on.map(|_| advantage.is_weakly_unstable),
            });
            json::merged([keys, step_json(Some(&rated.scheme))])
        });
        return out.value(&entries.collect());
    }
    out.paragraph(&incumbent.sentence(&subject.id(), on))?;
    if rivals.is_empty() {
        return out.line(NO_RIVAL);
    }
    let heading = ["id", "scheme", "p", "evals", "work", "step/eval", "saves", "asks in return"];
    let mut rows = vec![heading.map(String::from).to_vec()];
    for (id, summary, rated, advantage) in rivals {
        let flags = scheme::flags(&rated.scheme);
        let chosen_by = if flags.is_empty() { scheme::title(&rated.scheme) } else { flags.join(" ") };
        let sizes = [summary.order, rated.scheme.evaluations(), rated.work_arrays].map(|size| size.to_string());
        let gains = [rated.shown_pace(), advantage.percent(), advantage.asks().join(", ")];
        rows.push([id, chosen_by].into_iter().chain(sizes).chain(gains).collect());
    }
    out.columns(&rows, |j| [2, 3, 4, 6].contains(&j))?;
    out.line("\n`export ID --step`, with the flags under scheme, writes the step of a row.")?;
    out.line("saves is the share of the evaluations that it saves over any stretch of time.")?;
    out.line("The error is the leading term in time, with both at their largest step; it compares only at one order.")
}
