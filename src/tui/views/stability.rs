//! The stability region, with the disc that R^opt guarantees, and the method's accuracy.

use std::cell::Cell;
use std::sync::Arc;

use ratatui::layout::Rect;

use crate::number::display;
use crate::report::region::Region;
use crate::tui::app::App;
use crate::tui::keymap::Binding;
use crate::tui::paint::plot::{Axis, MARGINS, Plot, Series, Shape};
use crate::tui::paint::{CHANGED, FAINT, GOOD, KEY, Line, PLAIN, Painter, split_left};
use crate::tui::view::{Card, Home, View};
use crate::tui::work::queries::{PropertiesOf, queries};
use crate::tui::work::{Role, Subject};

const FACTS_WIDTH: u16 = 29;

pub const OPEN: Binding = Binding::new(&[], "", "Stability: the region, its intervals, and the error norm");

queries! {
    RegionOf { original: Option<Arc<Subject>>, dots: (usize, usize) } -> Region, Soon, "tracing the region",
        |query, _, report, control| {
            let original = query.original.as_ref().map(|original| original.method.tableau());
            Region::new(&report.tableau, original.as_ref(), query.dots, control)
        };
}

#[derive(Default)]
pub struct Stability {
    scroll: Cell<usize>,
}

impl View for Stability {
    fn card() -> Card<Self> {
        Card { title: "Stability", home: Home::Study(OPEN), keys: &[] }
    }

    fn subtitle(&self, _: &App) -> String {
        "|φ(z)| ≤ 1".to_owned()
    }

    fn scroll(&self) -> Option<&Cell<usize>> {
        Some(&self.scroll)
    }

    fn draw(&self, app: &App, painter: &mut Painter<'_>, area: Rect) {
        let (picture, facts) = split_left(area, area.width.saturating_sub(FACTS_WIDTH + 1));
        let facts = split_left(facts, 1).1;
        let original = app.is_edited().then(|| app.results.fetch(Role::Original, &app.original, PropertiesOf {}));
        painter.answer(facts, &app.fetch(PropertiesOf {}), |painter, properties| {
            let before = original.as_ref().and_then(|original| original.current()).map(|original| original.details());
            let mut lines: Vec<Line> = Vec::new();
            for (n, (label, value, _)) in properties.details().into_iter().enumerate() {
                let Some(now) = value.map(|value| display::significant(value, 5)) else { continue };
                let was = before
                    .and_then(|before| before[n].1)
                    .map(|value| display::significant(value, 5))
                    .filter(|was| *was != now);
                lines.push(vec![(format!("{label:19}"), FAINT), (now, if was.is_some() { CHANGED } else { PLAIN })]);
                lines.extend(was.map(|was| vec![(format!("{:>18} {was}", "was"), FAINT)]));
            }
            lines.push(Line::new());
            lines.extend(painter.wrapped(&format!("φ(z) = {}", properties.stability_function()), facts.width, PLAIN));
            painter.scrolled(facts, &lines, &self.scroll);
        });

        let dots = (
            2 * usize::from(picture.width.saturating_sub(MARGINS.0)),
            4 * usize::from(picture.height.saturating_sub(MARGINS.1)),
        );
        let region = app.fetch(RegionOf { original: app.is_edited().then(|| app.original.clone()), dots });
        painter.answer(picture, &region, |painter, region| {
            let [x, y] = region.window;
            let mut series = vec![Series::new(
                "",
                "·",
                FAINT,
                Shape::Dotted(vec![(x.0, 0.0), (x.1, 0.0), (f64::NAN, 0.0), (0.0, y.0), (0.0, y.1)]),
            )];
            if !region.original_outline.is_empty() {
                series.push(Series::new("unedited", "+", CHANGED, Shape::Segments(region.original_outline.clone())));
            }
            if let Some(r) = app.report().current().and_then(|report| report.optimal_radius()).filter(|r| r.is_finite())
            {
                let circle = (0..=90)
                    .map(|n| (f64::from(n) * std::f64::consts::TAU / 90.0).sin_cos())
                    .map(|(sin, cos)| (r * (cos - 1.0), r * sin));
                series.push(Series::new("R^opt disc", "o", GOOD, Shape::Line(circle.collect())));
            }
            series.push(Series::new("region", "*", KEY, Shape::Segments(region.outline.clone())));
            Plot {
                x: Axis::linear("Re z", x),
                y: Axis::linear(if picture.width > 50 { "Im z" } else { "" }, y),
                series,
            }
            .draw(painter, picture);
        });
    }
}
