//! `scan`.

use serde_json::json;

use super::args::{Scan, TableFormat};
use super::lists::cell;
use super::output::{Output, with_progress};
use super::{Subject, json};
use crate::base::text::quoted;
use crate::base::{Error, Place, Result};
use crate::number::display;
use crate::report::scan::{self, Point, Span};

pub fn scan(subject: &Subject, request: &Scan, out: &mut Output) -> Result<()> {
    let malformed = || Error::Input(format!("--vary takes NAME=FROM..TO, not {}", quoted(&request.vary)));
    let (name, range) = request.vary.split_once('=').ok_or_else(malformed)?;
    let (place, span) = (Place::parse(name), Span::parse(range)?);
    let points = with_progress("scanning", |control| {
        scan::scan(&subject.loaded.method, &place, &span, request.points, &subject.xi, control)
    })?;
    if out.json {
        let point = |point: &Point| {
            json!({
                "value": point.value,
                "ssp_coefficient": json::number(point.ssp_coefficient),
                "optimal_radius": json::number(point.optimal_radius),
                "bounds": json::bounds(point.bounds.as_ref()),
            })
        };
        return out.value(&json::about(
            subject,
            [json!({ "vary": place.to_string(), "points": points.iter().map(point).collect::<Vec<_>>() })],
        ));
    }
    let format = if request.csv { TableFormat::Csv } else { request.format };
    let mut rows = vec![std::iter::once(place.to_string()).chain(Point::LABELS.map(String::from)).collect()];
    rows.extend(points.iter().map(|point| {
        let value = if format == TableFormat::Csv {
            display::shortest(point.value)
        } else {
            display::significant(point.value, 10)
        };
        let shown = |quantity: Option<f64>| {
            if quantity.is_none() && format == TableFormat::Text { "–".to_owned() } else { cell(quantity, format) }
        };
        std::iter::once(value).chain(point.quantities().map(shown)).collect()
    }));
    out.table(&rows, 0, format)
}
