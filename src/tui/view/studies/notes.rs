//! The views that are text: linear problems, the proof, and the findings.

use ratatui::layout::Rect;

use crate::analysis::diagnosis::Severity;
use crate::report::proof;
use crate::tui::keymap::{Action, key_of};
use crate::tui::view::paint::{BAD, GOOD, KEY, Line, Painter};
use crate::tui::work::Fetched;
use crate::tui::work::queries::{FindingsOf, LinearOf};

/// An answer as lines that scroll.
fn page<T>(
    painter: &mut Painter<'_>,
    area: Rect,
    fetched: &Fetched<T>,
    lines: impl FnOnce(&Painter<'_>, &T) -> Vec<Line>,
) {
    painter.answer(area, fetched, |painter, answer| {
        painter.scrolled(area, &lines(painter, answer), &painter.app.scrolls.study)
    });
}

pub fn linear(painter: &mut Painter<'_>, area: Rect) {
    page(painter, area, &painter.app.fetch(LinearOf {}), |painter, linear| {
        painter.labelled(&linear.details(), area.width, KEY)
    });
}

pub fn proof(painter: &mut Painter<'_>, area: Rect) {
    page(painter, area, &painter.app.proof(), |painter, proven| {
        painter.labelled(&proof::details(proven), area.width, KEY)
    });
}

pub fn check(painter: &mut Painter<'_>, area: Rect) {
    let suggested = painter.app.suggested_finding();
    page(painter, area, &painter.app.fetch(FindingsOf {}), |painter, findings| {
        let mut lines = Vec::new();
        if findings.iter().all(|finding| finding.severity != Severity::Error) {
            lines = painter.wrapped(
                "✓ No errors: the nodes, the weights and any claimed order are consistent.",
                area.width,
                GOOD,
            );
        }
        for finding in findings {
            let (label, style) = if finding.severity == Severity::Error { ("error", BAD) } else { ("note ", KEY) };
            let apply = (suggested.as_ref() == Some(finding))
                .then(|| format!(" Press {} to apply it.", key_of(Action::ApplySuggestion)));
            lines.extend(painter.labelled(
                &[(label, finding.message.clone() + &apply.unwrap_or_default())],
                area.width,
                style,
            ));
        }
        lines
    });
}
