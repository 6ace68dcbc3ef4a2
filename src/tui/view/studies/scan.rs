//! R(K), R^opt and the bounds against the entry under the cursor.

use ratatui::layout::Rect;
use ratatui::style::Color;

use crate::base::Place;
use crate::number::{display, largest};
use crate::report::Quantity;
use crate::tui::view::paint::{ACCENT, FAINT, GOOD, KEY, PLAIN, Painter, STRONG};
use crate::tui::view::plot::{Axis, Plot, Series, Shape};
use crate::tui::work::queries::ScanOf;

pub fn draw(painter: &mut Painter<'_>, area: Rect) {
    let app = painter.app;
    let place = app.document().cursor.clone();
    if !matches!(place, Place::A(..) | Place::B(_) | Place::Parameter(_)) {
        painter.prose(area, "These radii do not depend on this entry. Move the cursor to A, b or a parameter.", PLAIN);
        return;
    }
    // A count of 12n + 1 puts points on the halves, thirds and quarters of the range, where the kinks tend to be.
    let points = if app.subject.is_small { 241 } else { 25 };
    painter.answer(area, &app.fetch(ScanOf { place, span: app.span(), points }), |painter, scanned| {
        let (place, points) = &**scanned;
        let (Some(first), Some(last)) = (points.first(), points.last()) else { return };
        let curve = |n: usize| {
            points
                .iter()
                .map(|point| (point.value, point.radii.get(Quantity::ALL[n]).unwrap_or(f64::NAN)))
                .collect::<Vec<_>>()
        };
        let highest =
            largest([0, 1].into_iter().flat_map(curve).map(|(_, radius)| radius).filter(|radius| radius.is_finite()));
        let looks =
            [("o", GOOD), ("*", KEY), ("+", PLAIN.fg(Color::Magenta)), ("x", PLAIN.fg(Color::Red)), ("-", FAINT)];
        let series = |n: usize| {
            Series::new(
                Quantity::ALL[n].label(),
                looks[n].0,
                looks[n].1,
                if n < 2 { Shape::Line(curve(n)) } else { Shape::Dotted(curve(n)) },
            )
        };
        let now = app.subject.method.entry(place).map_or(0.0, |entry| entry.float());
        let mut all = vec![Series::new("", "┊", ACCENT, Shape::Upright(now))];
        all.extend([4, 3, 2, 0, 1].into_iter().filter(|&n| curve(n).iter().any(|(_, y)| y.is_finite())).map(series));
        let present = app.report().current().and_then(|report| report.optimal_radius()).map(|radius| (now, radius));
        all.push(Series::new(
            format!("now {}", display::significant(now, 4)),
            "◆",
            STRONG,
            Shape::Marks(Vec::from_iter(present)),
        ));
        let (x, y) = (
            Axis::linear(place.to_string(), (first.value, last.value)),
            Axis::linear("", (0.0, if highest > 0.0 { 1.65 * highest } else { 1.0 })),
        );
        Plot { x, y, series: all }.draw(painter, area);
    });
}
