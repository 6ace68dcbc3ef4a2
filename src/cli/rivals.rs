//! `list --beats`.

use serde_json::json;

use super::json;
use super::output::Output;
use super::progress::with_progress;
use super::session::Session;
use crate::base::Result;
use crate::report::rivals::{Incumbent, NO_RIVAL};
use crate::report::summary::Summary;
use crate::report::{Report, cfl};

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
        rivals.extend(
            incumbent.beaten_by(summary).filter(|_| id != subject.id()).map(|advantage| (id, summary, advantage)),
        );
    }
    rivals.sort_by(|a, b| b.2.saving.total_cmp(&a.2.saving));
    if out.json {
        let entries = rivals.iter().map(|(id, summary, advantage)| {
            json!({
                "id": id, "stages": summary.stages, "order": summary.order, "work_arrays": summary.arrays(),
                "step_per_evaluation": json::number(summary.pace()), "saving": advantage.saving,
                "needs_f_tilde": advantage.needs_downwind, "nodes_outside_step": advantage.leaves_step,
                "loses_error_estimate": advantage.loses_estimate,
            })
        });
        return out.value(&entries.collect());
    }
    out.paragraph(&incumbent.sentence(&subject.id(), on))?;
    if rivals.is_empty() {
        return out.line(NO_RIVAL);
    }
    let mut rows = vec![["id", "s", "p", "work", "step/eval", "saves", "asks in return"].map(String::from).to_vec()];
    for (id, summary, advantage) in rivals {
        let sizes = [summary.stages, summary.order, summary.arrays().unwrap_or(0)].map(|size| size.to_string());
        let gains = [cfl::shown(summary.pace().unwrap_or(0.0), 4), advantage.percent(), advantage.asks().join(", ")];
        rows.push([id].into_iter().chain(sizes).chain(gains).collect());
    }
    out.columns(&rows, |j| [1, 2, 3, 5].contains(&j))?;
    out.line("\nsaves is the share of the evaluations that it saves over any stretch of time.")
}
