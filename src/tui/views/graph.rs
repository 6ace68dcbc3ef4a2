//! R(K), R^opt and the bounds against the entry under the cursor.

use ratatui::layout::Rect;
use ratatui::style::Color;

use crate::base::{Place, Result, limits};
use crate::design::lock::OrderLock;
use crate::number::{Rational, Scalar, display, largest, rational_from};
use crate::report::Quantity;
use crate::report::scan::{self, Point, Span};
use crate::tui::app::{App, Change};
use crate::tui::keymap::{Action, Binding, Key, Way};
use crate::tui::paint::plot::{Axis, Plot, Series, Shape};
use crate::tui::paint::{ACCENT, FAINT, GOOD, KEY, PLAIN, Painter, STRONG};
use crate::tui::view::{Card, Dial, Hint, Home, View, hints};
use crate::tui::work::queries::queries;

pub const OPEN: Binding =
    Binding::new(&[Key::Char('g')], "graph", "Graph: the radii against the entry under the cursor");

queries! {
    ScanOf { lock: Option<OrderLock>, place: Place, span: Span, points: usize } -> (Place, Vec<Point>), Soon, "scanning",
        |query, subject, _, control| {
            let points = scan::scan(&subject.method, query.lock.as_ref(), &query.place, &query.span, query.points, &subject.xi, control)?;
            Ok((query.place.clone(), points))
        };
}

#[derive(Default)]
pub struct Graph {
    /// The range that the user has chosen, and for which entry.
    chosen: Option<(Place, Span)>,
}

fn value_at_cursor(app: &App) -> f64 {
    app.subject.method.entry(&app.document().cursor).map_or(0.0, |entry| entry.float())
}

impl Graph {
    /// Unless it was chosen, the range has round ends, so that a nudge moves the marker and not the axes.
    fn span(&self, app: &App) -> Span {
        let place = &app.document().cursor;
        let value = value_at_cursor(app);
        if let Some((_, span)) = self.chosen.as_ref().filter(|(chosen_for, _)| chosen_for == place) {
            return span.clone();
        }
        let (centre, reach) = match place {
            Place::Parameter(_) => (0.0, 3.0 * (value.abs() / 3.0).ceil().max(1.0)),
            _ => {
                // The methods of one order seldom reach far.
                let unit = if app.document().lock().is_some() { 0.25 } else { 1.0 };
                let reach = unit * 2f64.powf(value.abs().max(1.0).log2().floor());
                ((2.0 * value / reach).round() * reach / 2.0, reach)
            }
        };
        let end = |x: f64| -> Rational { display::rounded(&rational_from(x), 6) };
        Span { from: end(centre - reach), to: end(centre + reach) }
    }
}

impl Dial for Graph {
    fn describe(&self) -> (&'static str, String) {
        ("Range of the graph", "FROM..TO, as in -3..3".to_owned())
    }

    fn text(&self, app: &App) -> String {
        let Span { from, to } = self.span(app);
        [from, to].map(|end| display::significant(end.approx(), 6)).join("..")
    }

    /// Halves or doubles the range, around the present value.
    fn turn(&mut self, app: &mut App, way: Way) {
        const NARROWEST: f64 = 1e-9;
        let Span { from, to } = self.span(app);
        let centre = value_at_cursor(app);
        let reach = (to.approx() - from.approx()).abs() * if way == Way::Up { 1.0 } else { 0.25 };
        let reach = reach.clamp(NARROWEST * centre.abs().max(1e-3), limits::LARGEST_ENTRY / 10.0);
        let span = Span { from: rational_from(centre - reach), to: rational_from(centre + reach) };
        self.chosen = Some((app.document().cursor.clone(), span));
    }

    fn set(&mut self, app: &mut App, text: &str) -> Result<()> {
        self.chosen = Some((app.document().cursor.clone(), Span::parse(text)?));
        Ok(())
    }

    fn release(&mut self, _: &mut App) {
        self.chosen = None;
    }
}

impl View for Graph {
    fn card() -> Card<Self> {
        Card { title: "Graph", home: Home::Study(OPEN), keys: &[] }
    }

    fn subtitle(&self, app: &App, _: u16) -> String {
        match app.document().lock() {
            Some(lock) => format!("order {} kept · gaps where it cannot be", lock.order),
            None => "follows the cursor".to_owned(),
        }
    }

    fn hints(&self, _: &App) -> Vec<Hint> {
        hints![Hint::pair(Action::Adjust).worded("range")]
    }

    fn dial(&mut self) -> Option<&mut dyn Dial> {
        Some(self)
    }

    fn notice(&mut self, change: Change) {
        if change == Change::Method {
            self.chosen = None;
        }
    }

    fn draw(&self, app: &App, painter: &mut Painter<'_>, area: Rect) {
        let place = app.document().cursor.clone();
        if !matches!(place, Place::A(..) | Place::B(_) | Place::Parameter(_)) {
            painter.prose(
                area,
                "These radii do not depend on this entry. Move the cursor to A, b or a parameter.",
                PLAIN,
            );
            return;
        }
        // A count of 12n + 1 puts points on the halves, thirds and quarters of the range, where the kinks tend to be.
        let lock = app.document().lock().cloned();
        let points = match &lock {
            None if app.subject.is_small => 241,
            Some(lock) if app.subject.is_small && lock.order <= limits::FLOAT_ORDER => 121,
            _ => 25,
        };
        painter.answer(area, &app.fetch(ScanOf { lock, place, span: self.span(app), points }), |painter, scanned| {
            let (place, points) = &**scanned;
            let (Some(first), Some(last)) = (points.first(), points.last()) else { return };
            let curve = |n: usize| {
                points
                    .iter()
                    .map(|point| (point.value, point.radii.get(Quantity::ALL[n]).unwrap_or(f64::NAN)))
                    .collect::<Vec<_>>()
            };
            let highest = largest(
                [0, 1].into_iter().flat_map(curve).map(|(_, radius)| radius).filter(|radius| radius.is_finite()),
            );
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
            all.extend(
                [4, 3, 2, 0, 1].into_iter().filter(|&n| curve(n).iter().any(|(_, y)| y.is_finite())).map(series),
            );
            let present = app.report().current().and_then(|report| report.optimal_radius()).map(|radius| (now, radius));
            all.push(Series::new(
                format!("now {}", display::significant(now, 4)),
                "◆",
                STRONG,
                Shape::Marks(Vec::from_iter(present)),
            ));
            let x = Axis::linear(place.to_string(), (first.value, last.value));
            let y = Axis::linear("", (0.0, if highest > 0.0 { 1.65 * highest } else { 1.0 }));
            Plot { x, y, series: all }.draw(painter, area);
        });
    }
}
