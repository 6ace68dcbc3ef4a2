//! This method beside the pinned one, or beside its unedited self.

use std::cell::Cell;
use std::sync::Arc;

use ratatui::layout::Rect;

use crate::number::display;
use crate::report::properties::Better;
use crate::tui::app::App;
use crate::tui::keymap::{Action, Binding, Key, key_of};
use crate::tui::paint::{BAD, FAINT, GOOD, KEY, Line, PLAIN, Painter};
use crate::tui::view::{Card, Hint, Home, View, hints};
use crate::tui::work::queries::{PropertiesOf, SummaryOf};
use crate::tui::work::{Role, Subject};

pub const OPEN: Binding = Binding::new(&[Key::Char('C')], "compare", "Compare: this method beside the pinned one");

/// A quantity's label, its value, which way it is better, and its text.
type Fact = (&'static str, Option<f64>, Better, fn(f64) -> String);

/// What is known of a method by now.
fn facts(app: &App, role: Role, subject: &Arc<Subject>) -> Vec<Fact> {
    let report = if role == Role::Current { app.report() } else { app.report_of(role, subject) };
    let (report, properties) = (report.current(), app.results.fetch(role, subject, PropertiesOf {}));
    let (summary, properties) = (app.results.fetch(role, subject, SummaryOf {}), properties.current());
    let summary = summary.current();
    let rounded: fn(f64) -> String = |value| display::significant(value, 5);
    let evaluations =
        report.and_then(|report| report.optimum.as_ref().ok()).map(|optimum| optimum.cost.evaluations() as f64);
    let mut facts: Vec<Fact> = vec![
        ("order", summary.map(|summary| summary.order as f64), Better::More, rounded),
        ("R(K)", summary.map(|summary| summary.ssp_coefficient), Better::More, display::radius),
        ("R^opt", summary.and_then(|summary| summary.optimal_radius), Better::More, display::radius),
        ("evaluations", evaluations, Better::Less, rounded),
        ("best / evaluation", summary.and_then(|summary| summary.best_per_evaluation()), Better::More, display::radius),
    ];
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

    fn hints(&self, _: &App) -> Vec<Hint> {
        hints![Action::Pin]
    }

    fn scroll(&self) -> Option<&Cell<usize>> {
        Some(&self.scroll)
    }

    fn draw(&self, app: &App, painter: &mut Painter<'_>, area: Rect) {
        let (other_name, role, other) = match &app.pinned {
            Some((name, pinned)) => (format!("{name}, pinned"), Role::Pinned, pinned),
            None if app.is_edited() => ("unedited".to_owned(), Role::Original, &app.original),
            None => {
                let text = format!(
                    "Edit this method to compare it with the original, or press {} to pin it and then find another.",
                    key_of(Action::Pin)
                );
                painter.prose(area, &text, PLAIN);
                return;
            }
        };
        let own_name = app.document().origin.id() + if app.is_edited() { ", edited" } else { "" };
        let padded = |text: &str, width: usize| painter.padded(text, width) + " ";
        let mut lines: Vec<Line> = vec![vec![(padded("", 19), PLAIN), (padded(&own_name, 21), KEY), (other_name, KEY)]];
        let theirs = facts(app, role, other);
        let ours = facts(app, Role::Current, &app.subject);
        let is_same_order = ours[0].1 == theirs[0].1;
        for (label, own, better, text) in ours {
            let other = theirs.iter().find(|fact| fact.0 == label).and_then(|fact| fact.1);
            let shown = |value: Option<f64>| value.map_or_else(|| "–".to_owned(), text);
            let (word, style) = match own.zip(other).filter(|_| shown(own) != shown(other)) {
                Some(_) if better == Better::LessAtSameOrder && !is_same_order => ("", PLAIN),
                Some((own, other)) if (own > other) == (better == Better::More) => (" better", GOOD),
                Some(_) => (" worse", BAD),
                None => ("", PLAIN),
            };
            if own.or(other).is_some() {
                lines.push(vec![
                    (padded(label, 19), FAINT),
                    (padded(&format!("{:11}{word}", shown(own)), 21), style),
                    (shown(other), PLAIN),
                ]);
            }
        }
        painter.scrolled(area, &lines, &self.scroll);
    }
}
