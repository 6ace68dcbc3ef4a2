//! The lines at the top: what the method is, its headline numbers, and the figures of the scheme if one is on show.

use ratatui::layout::{Margin, Rect};

use crate::base::text::count;
use crate::design::lock::OrderLock;
use crate::number::display;
use crate::report::cfl;
use crate::report::{Report, change, scheme};
use crate::tui::app::App;
use crate::tui::paint::{ACCENT, BAD, CHANGED, FAINT, GOOD, KEY, Line, PLAIN, Painter, SELECTED, STRONG, Styled, row};
use crate::tui::work::Fetched;

pub fn height(app: &App) -> u16 {
    2 + u16::from(app.settings.shows_scheme())
}

/// The step on the operator, as in "dg3 stable 0.2201".
fn step_on_operator(app: &App) -> Option<Styled> {
    let (found, on) = app.cfl().zip(app.settings.discretisation.as_ref())?;
    let name = if on.operator.listed().is_some() { "h".to_owned() } else { on.operator.to_string() };
    let figure = match found.latest().map(|found| &found.0) {
        Some(numbers) => {
            let is_weak = numbers.is_weakly_unstable && numbers.is_bound_by_stability();
            let adjective = if is_weak { "weakly unstable" } else { cfl::own_adjective(numbers) };
            format!("{adjective} {}", cfl::shown(numbers.usable(), cfl::BRIEF_DIGITS))
        }
        None if matches!(found, Fetched::Failed(_)) => "has no step".to_owned(),
        None => "…".to_owned(),
    };
    Some((format!(" {name} {figure}"), if found.current().is_some() { ACCENT } else { FAINT }))
}

fn draw_scheme(app: &App, painter: &mut Painter<'_>, mut line: Rect) {
    if !app.settings.shows_scheme() {
        return;
    }
    if let Some((text, style)) = step_on_operator(app) {
        line = painter.put_right(line, &text, style);
    }
    painter.answer(line, &app.scheme(), |painter, shown| {
        let rest = painter.line(line, &[(scheme::title(shown), KEY), (": ".to_owned(), PLAIN)]);
        let whole = scheme::figures(shown);
        let brief = whole.replace("evaluation", "eval").replace("work array", "array").replace("radius", "R");
        painter.put_clipped(rest, if painter.width(&whole) <= rest.width.into() { &whole } else { &brief }, PLAIN);
    });
}

pub fn draw(app: &App, painter: &mut Painter<'_>, area: Rect) {
    let document = app.document();
    let report = app.report();
    let area = area.inner(Margin::new(1, 0));
    let class = report.latest().map(|report| format!("{} · ", report.tableau.class())).unwrap_or_default();
    let title = painter.put_right(
        row(area, 0),
        &format!("  {class}{}", count(app.subject.method.stages(), "stage", "stages")),
        FAINT,
    );
    let searching = app.designing.running.as_ref().map(|state| format!(" {state} "));
    let title = searching.map_or(title, |text| painter.put_right(title, &text, KEY.patch(SELECTED)));
    let mark = if document.has_unsaved_edits() { "* " } else { " " };
    let rest = painter.line(
        title,
        &[("downwind", KEY), ("  ", PLAIN), (&document.origin.id(), STRONG), (mark, CHANGED), (" ", PLAIN)],
    );
    painter.put_clipped(rest, app.subject.method.name().unwrap_or_default(), PLAIN);

    let mut line = row(area, 1);
    if document.is_filling() {
        painter.put_clipped(line, "Type an entry or a whole row; Enter moves on, and passes over a zero.", PLAIN);
        return;
    }
    if document.has_bad_text() {
        line = painter.put_right(line, " last good values ", SELECTED);
    }
    draw_scheme(app, painter, row(area, 2));
    painter.answer(line, &report, |painter, report| {
        let original = app.original_report();
        // What does not fit gives up its details, and then itself.
        let versions = [(true, true), (true, false), (false, false)]
            .map(|(first, rest)| numbers(report, original.as_deref(), document.lock(), first, rest));
        let fitting = versions.iter().find(|version| painter.line_width(version) <= line.width.into());
        painter.line(line, fitting.unwrap_or(&versions[2]));
    });
}

/// `main_change` and `other_changes` say whether R^opt and the other radii show their change from the original.
fn numbers(
    report: &Report,
    original: Option<&Report>,
    lock: Option<&OrderLock>,
    main_change: bool,
    other_changes: bool,
) -> Line {
    let mut line = Line::new();
    let mut radius =
        |label: &str, style, shows_change: bool, of: fn(&Report) -> Option<f64>| {
            let Some(now) = of(report) else { return };
            line.extend([(format!("{label} "), PLAIN), (display::radius(now), style)]);
            let before = original.and_then(of).filter(|_| shows_change);
            line.extend(before.and_then(|before| {
                Some((format!(" ({})", change(now, before)?), if now < before { BAD } else { GOOD }))
            }));
            line.push(("   ".to_owned(), PLAIN));
        };
    radius("R^opt", KEY, main_change, Report::optimal_radius);
    radius("R(K)", STRONG, other_changes, |report| Some(report.ssp_coefficient));
    radius("R(K,K̃)", STRONG, other_changes, |report| report.perturbed_radius);
    let order = report.order.order;
    line.push((format!("order {order}"), STRONG));
    let before = original.map(|original| original.order.order).filter(|&before| before != order);
    line.extend(before.map(|before| (format!(" (was {before})"), if order < before { BAD } else { GOOD })));
    if let Some(lock) = lock {
        let text = if lock.order == order { " locked ".to_owned() } else { format!(" locked at {} ", lock.order) };
        line.extend([(" ".to_owned(), PLAIN), (text, KEY.patch(SELECTED))]);
    }
    if !report.xi.is_one() {
        line.push((format!("   ξ = {}", report.xi), ACCENT));
    }
    line.extend(report.residual_note().map(|note| (format!("  {note}"), FAINT)));
    line
}
