//! The Shu–Osher pane.

use ratatui::layout::Rect;

use super::matrices::{Matrices, Spot, first_notable};
use super::paint::{FAINT, KEY, PLAIN, Painter, split_bottom};
use crate::number::display;
use crate::report::forms::Kind;
use crate::tui::keymap::{Action, key_of};
use crate::tui::state::{App, Pane};
use crate::tui::work::queries::FormOf;

/// "r = R^opt = 0.685016" while r follows the optimum, and "r = 0.7" once the user has moved it.
pub fn r_caption(app: &App, r: Option<f64>) -> String {
    let follows = app.settings.r.is_none()
        && app.report().latest().and_then(|report| report.optimal_radius()).map(display::radius)
            == r.map(display::radius);
    r.map(|r| format!("r = {}{}", if follows { "R^opt = " } else { "" }, display::radius(r))).unwrap_or_default()
}

pub fn draw(painter: &mut Painter<'_>, area: Rect) {
    let app = painter.app;
    let view = app.fetch(FormOf { kind: app.settings.form, r: app.settings.r });
    let inside = painter.pane(
        area,
        Pane::ShuOsher,
        &r_caption(app, view.latest().filter(|view| view.kind != Kind::Butcher).map(|view| view.r)),
    );
    let mut footer = painter.caption(Painter::footer(area), &key_of(Action::NextForm), KEY);
    for (kind, name) in [(Kind::Canonical, "canonical"), (Kind::Perturbed, "perturbed"), (Kind::Butcher, "K̃")] {
        let is_shown = kind == app.settings.form;
        footer = painter.caption(
            footer,
            &if is_shown { format!("[{name}]") } else { name.to_owned() },
            if is_shown { PLAIN } else { FAINT },
        );
    }
    painter.answer(inside, &view, |painter, view| {
        let sentence = painter.wrapped(&view.sentence, inside.width, PLAIN);
        let is_limiting = |spot: Spot| view.beyond.as_ref().is_some_and(|beyond| spot.of(beyond) < 0.0);
        let matrices = Matrices {
            form: &view.form,
            names: match view.kind {
                Kind::Canonical => (Some("v"), "α", None),
                Kind::Perturbed => (Some("γ"), "α^up", Some("α^down")),
                Kind::Butcher => (None, "K̃", None),
            },
            mark: &|spot| is_limiting(spot).then_some(("◀", KEY)),
            interest: first_notable(&view.form, is_limiting).unwrap_or_default(),
            pane: Pane::ShuOsher,
        };
        let (above, below) = split_bottom(inside, sentence.len());
        let rest = matrices.draw(painter, above);
        painter.lines(if rest.height > 1 { super::paint::split_top(rest.union(below), 1).1 } else { below }, &sentence);
    });
}
