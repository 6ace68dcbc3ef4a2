//! The listed methods, by radius for each evaluation against error norm.

use ratatui::layout::Rect;

use crate::number::{display, largest};
use crate::report::cfl;
use crate::report::scheme::work_arrays;
use crate::tui::app::App;
use crate::tui::keymap::{Action, Binding, Key, Move, key_of};
use crate::tui::paint::plot::{Axis, Plot, Series, Shape};
use crate::tui::paint::{FAINT, GOOD, KEY, PLAIN, Painter, split_bottom};
use crate::tui::view::{Card, Hint, Home, View, hints};

pub const OPEN: Binding = Binding::new(
    &[Key::Char('F')],
    "frontier",
    "Frontier: the listed methods, by radius per evaluation and error norm",
);

struct Dot<'a> {
    id: &'a str,
    order: usize,
    error: f64,
    radius: f64,
    work_arrays: usize,
    is_current: bool,
}

impl Dot<'_> {
    /// Only the current method and the unbeaten ones have their names.
    fn series(&self, is_unbeaten: bool) -> Series {
        let point = (self.error, self.radius);
        let named = Shape::Named(point, format!("{} ({})", self.id, self.work_arrays));
        match (self.is_current, is_unbeaten) {
            (true, _) => Series::new("", "◆", KEY, named),
            (false, true) => Series::new("", "●", GOOD, named),
            (false, false) => Series::new("", "•", FAINT, Shape::Marks(vec![point])),
        }
    }

    fn beats(&self, other: &Self) -> bool {
        let is_no_worse =
            self.error <= other.error && self.radius >= other.radius && self.work_arrays <= other.work_arrays;
        self.order == other.order
            && is_no_worse
            && (self.error, self.radius, self.work_arrays) != (other.error, other.radius, other.work_arrays)
    }
}

fn dots(app: &App) -> Vec<Dot<'_>> {
    let dots = app.list.shown().filter_map(|listing| {
        let summary = app.summary_of(listing)?;
        let error = summary.error_norm?;
        let radius = summary.pace()?;
        Some(Dot {
            id: &listing.id,
            order: summary.order,
            error,
            radius,
            work_arrays: summary.arrays()?,
            is_current: listing.origin == app.document().origin,
        })
    });
    dots.filter(|dot| dot.error.is_normal() && dot.radius.is_finite()).collect()
}

#[derive(Default)]
pub struct Frontier;

impl View for Frontier {
    fn card() -> Card<Self> {
        Card { title: "Frontier", home: Home::Study(OPEN), keys: &[] }
    }

    fn subtitle(&self, app: &App, _: u16) -> String {
        if app.list.filter.is_empty() { String::new() } else { format!("/{}", app.list.filter) }
    }

    fn hints(&self, _: &App) -> Vec<Hint> {
        let through = Hint::shared(&[Move::Up, Move::Down].map(Action::Move)).worded("method");
        hints![through, Hint::from(Action::Find).worded("filter"), Action::Pin, Action::Back]
    }

    fn needs(&self, _: &App) -> Option<(u16, u16)> {
        Some((60, 20))
    }

    fn act(&mut self, app: &mut App, action: Action) -> bool {
        let Action::Move(movement @ (Move::Up | Move::Down | Move::Home | Move::End)) = action else { return false };
        app.move_in_list(movement);
        true
    }

    fn draw(&self, app: &App, painter: &mut Painter<'_>, area: Rect) {
        let all = dots(app);
        let Some(first) = all.first() else {
            painter.prose(area, "The list has no explicit method to plot.", PLAIN);
            return;
        };
        let here = all.iter().find(|dot| dot.is_current).map(|dot| {
            format!(
                "{}: {} each, error norm {}, {}. ",
                dot.id,
                display::short_radius(dot.radius),
                display::significant(dot.error, 2),
                work_arrays(dot.work_arrays)
            )
        });
        let advice = if all.iter().all(|dot| dot.order == first.order) {
            "Up and left is better. Brackets have the work arrays.".to_owned()
        } else {
            format!("Errors compare only within one order: try {}p=5.", key_of(Action::Find))
        };
        let text = painter.wrapped(&(here.unwrap_or_default() + &advice), area.width, PLAIN);
        let (above, below) = split_bottom(area, text.len());
        painter.lines(below, &text);

        let mut ranked: Vec<(bool, &Dot<'_>)> =
            all.iter().map(|dot| (!all.iter().any(|other| other.beats(dot)), dot)).collect();
        ranked.sort_by_key(|&(is_unbeaten, dot)| (dot.is_current, is_unbeaten));
        let least = all.iter().map(|dot| dot.error).fold(first.error, f64::min);
        let most = largest(all.iter().map(|dot| dot.error));
        let top = largest(all.iter().map(|dot| dot.radius)).max(f64::MIN_POSITIVE);
        let legend = Series::new("unbeaten in its order and memory", "●", GOOD, Shape::Marks(Vec::new()));
        let plot = Plot {
            x: Axis { range: (least / 1.5, most * 2.0), log: true, label: "error norm".to_owned() },
            y: Axis::linear(
                format!(
                    "{} per evaluation",
                    app.settings.discretisation.as_ref().map_or("radius".to_owned(), cfl::measure)
                ),
                (0.0, 1.1 * top),
            ),
            series: std::iter::once(legend)
                .chain(ranked.iter().map(|&(is_unbeaten, dot)| dot.series(is_unbeaten)))
                .collect(),
        };
        plot.draw(painter, above);
    }
}
