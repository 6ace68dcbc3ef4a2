//! This method beside the pinned ones, or beside its unedited self.

use std::cell::Cell;
use std::sync::Arc;

use ratatui::layout::Rect;

use crate::number::{display, largest};
use crate::report::cfl;
use crate::report::properties::Better;
use crate::report::rating::Rated;
use crate::tui::app::App;
use crate::tui::keymap::{Action, Binding, Key, key_of};
use crate::tui::paint::{FAINT, GOOD, KEY, PLAIN, Painter, columns, row};
use crate::tui::view::{Card, Hint, Home, View, hints};
use crate::tui::work::queries::PropertiesOf;
use crate::tui::work::{Role, Subject};

pub const OPEN: Binding = Binding::new(
    &[Key::Char('C')],
    "compare",
    "Compare: with the pinned methods, with what beats it, or with the whole list",
);

/// A quantity's label, its value, which way it is better, and its text.
type Fact = (&'static str, Option<f64>, Better, fn(f64) -> String);

/// What is known of a method by now.
fn facts(app: &App, role: Role, subject: &Arc<Subject>) -> Vec<Fact> {
    let properties = app.results.fetch(role, subject, PropertiesOf {});
    let summary = app.summary(role, subject);
    let properties = properties.current();
    let summary = summary.current();
    let rounded: fn(f64) -> String = |value| display::significant(value, 5);
    let best_buy = summary.and_then(|summary| summary.best_buy.as_ref()).map(|(_, rated)| rated);
    let mut facts: Vec<Fact> = vec![
        ("order", summary.map(|summary| summary.order as f64), Better::More, rounded),
        ("R(K)", summary.map(|summary| summary.ssp_coefficient), Better::More, display::radius),
        ("R^opt", summary.and_then(|summary| summary.optimal_radius), Better::More, display::radius),
        ("best buy", best_buy.map(|best| best.scheme.radius()), Better::More, display::radius),
        ("  its evaluations", best_buy.map(|best| best.scheme.evaluations() as f64), Better::Less, rounded),
        ("  for each", best_buy.map(Rated::pace), Better::More, display::radius),
        ("  its work arrays", best_buy.map(|best| best.work_arrays as f64), Better::Less, rounded),
    ];
    if let Some(best) = summary.and_then(|summary| summary.on_operator.as_ref()) {
        let shown: fn(f64) -> String = |nu| cfl::shown(nu, cfl::BRIEF_DIGITS);
        let has_euler_limit = best.cfl.as_ref().is_some_and(|cfl| cfl.monotone.is_some());
        let label = if has_euler_limit { "best usable step" } else { "best stable step" };
        let on_operator: [Fact; 4] = [
            (label, Some(best.step_size()), Better::More, shown),
            ("  per evaluation", Some(best.pace()), Better::More, shown),
            ("  work arrays", Some(best.work_arrays as f64), Better::Less, rounded),
            ("  evaluations of f̃", Some(best.scheme.cost().downwind_evaluations() as f64), Better::Less, rounded),
        ];
        facts.splice(1..1, on_operator);
    }
    facts.extend(
        properties
            .iter()
            .flat_map(|properties| properties.details())
            .map(|(label, value, better)| (label, value, better, rounded)),
    );
    facts.extend(
        properties.map(|properties| -> Fact { ("R(φ)", properties.threshold_factor, Better::More, display::radius) }),
    );
    facts.push(("stages", Some(subject.method.stages() as f64), Better::Less, rounded));
    facts
}

#[derive(Default)]
pub struct Compare {
    scroll: Cell<usize>,
}

impl View for Compare {
    fn card() -> Card<Self> {
        Card { title: "Compare", home: Home::Study(OPEN), keys: &[] }
    }

    fn subtitle(&self, _: &App, _: u16) -> String {
        "✓ the best of a row".to_owned()
    }

    fn hints(&self, _: &App) -> Vec<Hint> {
        hints![Action::Pin]
    }

    fn scroll(&self) -> Option<&Cell<usize>> {
        Some(&self.scroll)
    }

    fn draw(&self, app: &App, painter: &mut Painter<'_>, area: Rect) {
        const LABELS: usize = 21;
        let pinned = (0..).zip(&app.pinned).filter(|(_, (_, pinned))| pinned.method != app.subject.method);
        let mut methods = vec![(app.label(), facts(app, Role::Current, &app.subject))];
        methods.extend(pinned.map(|(n, (label, pinned))| (label.clone(), facts(app, Role::Pinned(n), pinned))));
        if methods.len() == 1 && !app.is_edited() {
            let key = key_of(Action::Pin);
            let text = format!(
                "Edit this method to compare it with the original, or press {key} to pin it and then find others."
            );
            painter.prose(area, &text, PLAIN);
            return;
        } else if methods.len() == 1 {
            methods.push(("unedited".to_owned(), facts(app, Role::Original, &app.original)));
        }
        let width = (usize::from(area.width).saturating_sub(LABELS) / methods.len()).min(18);
        let cell = |line: usize, n: usize| columns(row(area, line), LABELS + n * width, width);
        for (n, (label, _)) in methods.iter().enumerate() {
            painter.put_clipped(columns(cell(0, n), 0, width.saturating_sub(1)), label, KEY);
        }
        let values = |label: &str| -> Vec<Option<f64>> {
            methods.iter().map(|(_, facts)| facts.iter().find(|fact| fact.0 == label).and_then(|fact| fact.1)).collect()
        };
        let is_one_order = methods.iter().all(|(_, facts)| facts[0].1 == methods[0].1[0].1);
        let rows: Vec<&Fact> = methods[0].1.iter().filter(|fact| values(fact.0).iter().any(Option::is_some)).collect();
        let height = usize::from(area.height).saturating_sub(1);
        self.scroll.set(self.scroll.get().min(rows.len().saturating_sub(height)));
        for (line, &&(label, _, better, text)) in rows.iter().skip(self.scroll.get()).take(height).enumerate() {
            painter.put(row(area, line + 1), label, FAINT);
            let (values, known) = (values(label), values(label).into_iter().flatten());
            let best = if better == Better::More { largest(known) } else { known.fold(f64::INFINITY, f64::min) };
            let differs = values.iter().flatten().any(|&value| text(value) != text(best));
            let has_best = differs && (better != Better::LessAtSameOrder || is_one_order);
            for (n, value) in values.into_iter().enumerate() {
                let shown = value.map_or("–".to_owned(), text);
                let (tick, style) = if has_best && shown == text(best) { ("✓", GOOD) } else { (" ", PLAIN) };
                painter.put(columns(row(area, line + 1), LABELS + n * width - 1, 1), tick, style);
                painter.put_clipped(columns(cell(line + 1, n), 0, width.saturating_sub(1)), &shown, style);
            }
        }
        painter.mark_more(area, self.scroll.get() > 0, self.scroll.get() + height < rows.len());
    }
}
