//! `list` and `table`.

use serde_json::json;

use super::args::TableFormat;
use super::output::{Output, with_progress};
use super::table::{self, Cell};
use super::{Session, json};
use crate::base::{Error, Result};
use crate::catalog::PAPER_METHODS;
use crate::number::display;
use crate::report::summary::Summary;
use crate::report::{Quantity, Report};

pub fn list(session: &Session, out: &mut Output) -> Result<()> {
    let (origins, xi) = (session.catalog.origins(), session.xi.as_ref());
    let summaries = with_progress("listing", |control| {
        let load = |(done, origin)| {
            control.reach(done, origins.len()).and_then(|()| Summary::load(origin, xi, &control.quiet()))
        };
        origins.iter().enumerate().map(load).collect::<Result<Vec<_>>>()
    })?;
    let methods = origins.iter().map(|origin| origin.id()).zip(summaries);
    if out.json {
        let entry = |(id, summary): (String, Result<(crate::method::About, Summary)>)| match summary {
            Ok((about, summary)) => json!({
                "id": id, "name": about.name, "aliases": about.aliases, "source": about.source, "description": about.description,
                "class": json::class(summary.class), "stages": summary.stages, "order": summary.order,
                "ssp_coefficient": json::number(summary.ssp_coefficient),
                "optimal_radius": json::number(summary.optimal_radius),
                "radius_per_evaluation": json::number(summary.per_evaluation),
            }),
            Err(error) => json!({ "id": id, "error": error.to_string() }),
        };
        return out.value(&methods.map(entry).collect());
    }
    let mut rows = vec![["id", "s", "p", "R(K)", "R^opt", "name (aliases)"].map(String::from).to_vec()];
    rows.extend(methods.map(|(id, summary)| match summary {
        Ok((about, summary)) => {
            let aliases =
                if about.aliases.is_empty() { String::new() } else { format!(" ({})", about.aliases.join(", ")) };
            let radii = [Some(summary.ssp_coefficient), summary.optimal_radius]
                .map(|radius| radius.map(display::radius).unwrap_or_default());
            [
                vec![id, summary.stages.to_string(), summary.order.to_string()],
                radii.to_vec(),
                vec![about.name.unwrap_or_default() + &aliases],
            ]
            .concat()
        }
        Err(error) => [vec![id], vec![String::new(); 4], vec![format!("error: {error}")]].concat(),
    }));
    out.columns(&rows, |j| j == 1 || j == 2)?;
    out.line("\nA family takes any number of stages after its colon, as in ssp2:20.")
}

pub fn table(session: &Session, names: &[String], format: TableFormat, out: &mut Output) -> Result<()> {
    let names: Vec<&str> =
        if names.is_empty() { PAPER_METHODS.to_vec() } else { names.iter().map(String::as_str).collect() };
    let loaded = names.iter().map(|name| session.load(name)).collect::<Result<Vec<_>>>()?;
    // A setting applies to the methods that have its name, and one of them must.
    if let Some((place, _)) =
        session.settings()?.iter().find(|(place, _)| loaded.iter().all(|each| each.method.entry(place).is_none()))
    {
        return Err(Error::Input(format!("none of these methods has {place}")));
    }
    let reports = with_progress("tabulating", |control| {
        let report = |(done, each): (usize, &crate::catalog::Loaded)| {
            control.reach(done, loaded.len())?;
            let subject = session.set_up(each.clone(), |place| each.method.entry(place).is_some())?;
            Ok((Report::new(&subject.loaded.method, &subject.xi, &control.quiet())?, subject))
        };
        loaded.iter().enumerate().map(report).collect::<Result<Vec<_>>>()
    })?;
    let cost = |report: &Report| {
        report.optimum.as_ref().ok().map(|optimum| (optimum.cost.evaluations(), optimum.cost.has_property_c()))
    };
    if out.json {
        let keys = |report: &Report| {
            json!({
                "order": report.order.order, "stages": report.tableau.stages(),
                "ssp_coefficient": json::number(report.ssp_coefficient),
                "optimal_radius": json::number(report.optimal_radius()),
                "bounds": json::bounds(report.bounds.as_ref()),
                "evaluations": cost(report).map(|cost| cost.0), "property_c": cost(report).map(|cost| cost.1),
            })
        };
        return out.value(&reports.iter().map(|(report, subject)| json::about(subject, [keys(report)])).collect());
    }
    let heading =
        ["method", "name", "order", "stages"].map(Cell::from).into_iter().chain(Quantity::ALL.map(Cell::Symbol));
    let mut rows: Vec<Vec<Cell>> = vec![heading.chain(["evaluations", "property C"].map(Cell::from)).collect()];
    rows.extend(reports.iter().map(|(report, subject)| {
        let names = [subject.id(), subject.name()].map(Cell::Text);
        let sizes = [report.order.order, report.tableau.stages()].map(Cell::Count);
        let radii = Quantity::ALL.map(|quantity| Cell::radius(report.radii().get(quantity)));
        let cost = cost(report).map_or([Cell::Missing, Cell::Missing], |(evaluations, has_c)| {
            [Cell::Count(evaluations), if has_c { "yes" } else { "no" }.into()]
        });
        names.into_iter().chain(sizes).chain(radii).chain(cost).collect()
    }));
    if format == TableFormat::Text {
        // Without the names, the table fits a terminal.
        rows.iter_mut().for_each(|row| drop(row.remove(1)));
        return table::print(&rows, 1, format, out);
    }
    table::print(&rows, 2, format, out)
}
