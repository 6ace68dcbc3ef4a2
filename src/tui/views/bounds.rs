//! The radii and their bounds on one scale, and what they mean.

use std::cell::Cell;

use ratatui::layout::Rect;
use ratatui::style::Style;

use crate::base::Error;
use crate::base::text::sentence;
use crate::method::Class;
use crate::number::largest;
use crate::report::agreement::Agreement;
use crate::report::ladder::{self, Role, Rung};
use crate::report::linear::Thresholds;
use crate::report::{Report, proof, rounding, tradeoff};
use crate::tui::app::App;
use crate::tui::keymap::{Action, Destination};
use crate::tui::layout::Pane;
use crate::tui::paint::{ACCENT, CHANGED, FAINT, GOOD, KEY, Line, NO_BREAK, PLAIN, Painter, STRONG, bar};
use crate::tui::view::{Card, Hint, Home, View, hints};
use crate::tui::work::Fetched;
use crate::tui::work::queries::{ProofOf, TradeoffOf, queries};

queries! {
    ThresholdsOf {} -> Thresholds, Background, "finding threshold factors",
        |_, subject, report, control| Thresholds::new(&subject.method, report, control);
    AgreementOf {} -> (bool, String), Background, "cross-checking",
        |_, _, report, control| Ok(Agreement::new(report, control)?.verdict(report));
    RoundingOf {} -> Option<String>, Background, "checking",
        |_, subject, report, control| rounding::note(&subject.method, report, control);
}

#[derive(Default)]
pub struct Bounds {
    scroll: Cell<usize>,
}

impl View for Bounds {
    fn card() -> Card<Self> {
        Card { title: "Bounds", home: Home::Pane(Pane::Bounds), keys: &[] }
    }

    fn subtitle(&self, app: &App) -> String {
        if app.layout.focus == Pane::Bounds { "" } else { "Tab shows every bound" }.to_owned()
    }

    fn hints(&self, _: &App) -> Vec<Hint> {
        hints![super::cost::OPEN, Action::ChooseExport(Destination::File), Action::TypeStepRatio]
    }

    fn scroll(&self) -> Option<&Cell<usize>> {
        Some(&self.scroll)
    }

    fn draw(&self, app: &App, painter: &mut Painter<'_>, area: Rect) {
        painter.page(area, &self.scroll, &app.report(), |painter, report| lines(app, painter, report, area));
    }
}

/// A line that fills in from the worker, as text and style.
fn later<T>(fetched: &Fetched<T>, waiting: &str, text: impl Fn(&T) -> (String, Style)) -> Option<(String, Style)> {
    match fetched {
        Fetched::Current(answer) => Some(text(answer)),
        Fetched::Failed(Error::Cancelled) => None,
        Fetched::Failed(error) => Some((format!("· {}", sentence(error)), FAINT)),
        // An old verdict keeps its place, so that the pane does not jump, but loses its tick.
        Fetched::Stale(answer) => Some((text(answer).0.replacen(['✓', '!'], "·", 1), FAINT)),
        Fetched::Waiting => Some((waiting.to_owned(), FAINT)),
    }
}

fn lines(app: &App, painter: &Painter<'_>, report: &Report, area: Rect) -> Vec<Line> {
    let thresholds = app.fetch(ThresholdsOf {});
    let mut rungs = ladder::rungs(report, thresholds.current().map(AsRef::as_ref));
    let settled = rungs.len();
    if let Fetched::Stale(old) = &thresholds {
        rungs.extend(ladder::rungs(report, Some(old)).into_iter().skip(settled).map(|rung| Rung {
            role: Role::Linear,
            note: String::new(),
            ..rung
        }));
    }
    // Until it has the focus, the pane is for someone who has not read the paper.
    let is_brief = app.layout.focus != Pane::Bounds;
    let agreement = later(&app.fetch(AgreementOf {}), "· Cross-checking…", |(agrees, text)| {
        if *agrees { (format!("✓ {text}"), GOOD) } else { (format!("! {text}"), CHANGED) }
    })
    .filter(|(text, _)| !is_brief || text.starts_with('!'));
    let proven = later(&app.fetch(ProofOf {}), "· Proving…", |proven| {
        (format!("✓ {}", proof::headline(proven, NO_BREAK)), GOOD)
    });
    let rounding =
        app.fetch(RoundingOf {}).current().and_then(|note| Some((format!("! {}", note.as_deref()?), CHANGED)));
    let wrap = |(text, style): (String, Style)| painter.wrapped(&text, area.width, style);
    let opening = wrap((ladder::MEANING.to_owned(), PLAIN));
    let meaning = if is_brief { ladder::plain_sentence(report) } else { ladder::sentence(report, &rungs) };
    let checks: Vec<Line> = rounding
        .into_iter()
        .chain(agreement)
        .chain(proven)
        .flat_map(|(text, style)| painter.bulleted(&text, area.width, style))
        .collect();
    let staircase = (report.tableau.class() == Class::Explicit).then(|| app.fetch(TradeoffOf {}));
    let worded = if is_brief { tradeoff::plain_sentence } else { tradeoff::sentence };
    let buy = staircase.and_then(|fetched| later(&fetched, "…", |found| (worded(found), PLAIN)));
    let own = tradeoff::own(&app.subject.method, report)
        .filter(|_| !is_brief)
        .map(|own| (tradeoff::own_sentence(&own), PLAIN));
    let meaning = [wrap((meaning, PLAIN)), own.into_iter().chain(buy).flat_map(wrap).collect()].concat();

    let mut rungs: Vec<(Rung, bool)> = rungs.into_iter().enumerate().map(|(n, rung)| (rung, n >= settled)).collect();
    if is_brief {
        rungs.retain(|(rung, _)| !matches!(rung.role, Role::Linear | Role::Bound));
        for (rung, _) in rungs.iter_mut().filter(|(rung, _)| rung.role == Role::Tightest) {
            rung.label = "at most";
        }
    }
    let spare = usize::from(area.height).saturating_sub(opening.len() + rungs.len() + meaning.len() + checks.len());
    let gap = |n: usize| vec![Line::new(); usize::from(spare >= n)];
    [opening, gap(3), scale(painter, &rungs, area.width.into()), gap(1), meaning, gap(2), checks].concat()
}

/// Each rung, dimmed if it is stale, as a label, a value, a bar and a note.
fn scale(painter: &Painter<'_>, rungs: &[(Rung, bool)], width: usize) -> Vec<Line> {
    /// Loose bounds run off the scale, which would otherwise leave nothing to see of the radii.
    const REACH: f64 = 3.0;
    const NOTE_WIDTH: usize = 15;
    let values = |wanted: fn(Role) -> bool| {
        largest(
            rungs
                .iter()
                .filter(|(rung, _)| wanted(rung.role))
                .filter_map(|(rung, _)| rung.value)
                .filter(|value| value.is_finite()),
        )
    };
    let full =
        values(|_| true).min(REACH * values(|role| !matches!(role, Role::Bound | Role::Linear))).max(f64::MIN_POSITIVE);
    let label_width = rungs.iter().map(|(rung, _)| painter.width(rung.label)).max().unwrap_or(0).max(8) + 1;
    let value_width = rungs.iter().map(|(rung, _)| painter.width(&rung.shown_value())).max().unwrap_or(0).max(8) + 1;
    let bar_width = width.saturating_sub(label_width + value_width + NOTE_WIDTH + 1).min(60);
    let line = |(rung, is_stale): &(Rung, bool)| {
        let (text, bar_style, note) = match rung.role {
            _ if *is_stale => (FAINT, FAINT, FAINT),
            Role::Optimum => (KEY, ACCENT, PLAIN),
            Role::Radius => (STRONG, GOOD, FAINT),
            Role::Tightest => (PLAIN, PLAIN, STRONG),
            Role::Bound | Role::Linear => (PLAIN, FAINT, FAINT),
        };
        let bar = bar(rung.value.unwrap_or(0.0) / full, bar_width, painter.look.ascii);
        vec![
            (painter.padded(rung.label, label_width) + &painter.padded(&rung.shown_value(), value_width), text),
            (painter.padded(&bar, bar_width + 1), bar_style),
            (rung.note.clone(), note),
        ]
    };
    rungs.iter().map(line).collect()
}
