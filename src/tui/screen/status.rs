//! The lines at the bottom: the entry under the cursor in full, and the hints or a message.

use ratatui::layout::{Margin, Rect};

use super::Scene;
use crate::number::{Scalar, display};
use crate::tui::app::dialog::{Dialog, HelpPage};
use crate::tui::keymap::{Action, Move, Way, key_of};
use crate::tui::layout::Pane;
use crate::tui::paint::{BAD, FAINT, GOOD, KEY, Line, PLAIN, Painter, STRONG, Target, row, split_bottom};
use crate::tui::view::{Hint, hints};

/// Draws from the bottom of `area` up, and returns what is left.
pub fn draw(scene: &Scene<'_>, painter: &mut Painter<'_>, area: Rect) -> Rect {
    let app = scene.app;
    let padded = |area: Rect| area.inner(Margin::new(1, 0));
    let message = app
        .message
        .as_ref()
        .map(|message| painter.wrapped(&message.text, area.width - 2, if message.is_error { BAD } else { GOOD }));
    let (area, last) = split_bottom(area, message.as_ref().map_or(1, |lines| lines.len().min(4)));
    if let Some(lines) = message {
        painter.lines(padded(last), &lines);
    } else {
        draw_hints(scene, painter, padded(last));
    }
    let Some(typing) = &app.document().typing else {
        let lines = entry(scene, painter, area.width - 2);
        // Zooming the tableau gives even the longest entry its room.
        let most = if app.layout.zoomed && app.layout.focus == Pane::Tableau {
            area.height.saturating_sub(6)
        } else {
            area.height / 3
        };
        let (area, below) = split_bottom(area, lines.len().min(most.into()));
        painter.lines(padded(below), &lines);
        let aside = match scene.progress {
            Some((activity, share)) if share > 0.0 => format!("{activity} {:.0}% · Esc cancels", 100.0 * share),
            Some((activity, _)) => format!("{activity}… · Esc cancels"),
            None if lines.len() > most.into() => format!(" … {} shows more", key_of(Action::Zoom)),
            None => format!("nudge ±{}", display::shortest(app.settings.nudge_step().approx())),
        };
        let is_free =
            lines.last().is_some_and(|line| painter.line_width(line) + painter.width(&aside) + 4 <= area.width.into());
        if is_free || scene.progress.is_some() || lines.len() > most.into() {
            painter.put_right(
                padded(split_bottom(below, 1).1),
                &aside,
                if scene.progress.is_some() { KEY } else { FAINT },
            );
        }
        return area;
    };
    let (area, line) = split_bottom(area, 1);
    let problem = typing.problem.as_ref().map(|problem| format!("  ✗ {problem}")).unwrap_or_default();
    let rest = painter.put(padded(line), &format!("{} = ", app.document().cursor), STRONG);
    let room = usize::from(rest.width).saturating_sub(painter.width(&problem)).max(usize::from(rest.width) / 3);
    let after = painter.input(Rect { width: room as u16, ..rest }, &typing.input, PLAIN);
    painter.put_clipped(Rect { width: rest.right() - after.x, ..after }, &problem, BAD);
    area
}

fn entry(scene: &Scene<'_>, painter: &Painter<'_>, width: u16) -> Vec<Line> {
    let document = scene.app.document();
    let value = document.method().entry(&document.cursor).map_or(0.0, |entry| entry.float());
    let mut text = document.text().to_owned();
    let remarks: Vec<String> = scene.views.0.iter().filter_map(|slot| slot.view.remark(scene.app)).collect();
    if text.parse::<f64>().is_err() && remarks.is_empty() {
        let decimal = display::significant(value, 10);
        text += &format!(" {} {decimal}", if decimal.parse() == Ok(value) { "=" } else { "≈" });
    }
    text.extend(remarks.iter().map(|remark| format!("   {remark}")));
    let label = format!("{} =", document.cursor);
    let mut lines = painter.labelled(&[(&label, text)], width + 1, STRONG);
    // One space after the equals sign is enough.
    for line in &mut lines {
        line[0].0.pop();
    }
    lines
}

/// The hints while a dialog or a line of text takes the keys.
fn modal_hints(scene: &Scene<'_>) -> Option<Vec<Hint>> {
    let app = scene.app;
    let pairs: &[(&str, &str)] = match &app.dialog {
        Some(Dialog::Help { page: HelpPage::Symbols, .. }) => {
            &[("Tab", "the keys"), ("↑ ↓", "scroll"), (":", "commands"), ("Esc", "close")]
        }
        Some(Dialog::Help { .. }) => &[("Tab", "the symbols"), ("↑ ↓", "scroll"), (":", "commands"), ("Esc", "close")],
        Some(Dialog::Menu(_)) => &[("type", "to narrow"), ("↑ ↓", "choose"), ("Enter", "do it"), ("Esc", "close")],
        Some(Dialog::Prompt(prompt)) if prompt.purpose.takes_path() => {
            &[("Enter", "accept"), ("Tab", "complete the path"), ("Esc", "cancel")]
        }
        Some(Dialog::Prompt(_)) => &[("Enter", "accept"), ("Esc", "cancel")],
        Some(Dialog::Question(_)) => &[],
        None if app.document().typing.is_some() => {
            &[("Enter", "commit"), ("Esc", "cancel"), ("", "e.g. 0.25, 1/4 - sqrt(3)/6, theta, or a whole row")]
        }
        None if app.list.search.is_some() => &[
            ("type", "a name, ssp2:20, or p=4 s<=6 work<=2 best"),
            ("Enter", "open"),
            ("Esc", "go back"),
            ("↑ ↓", "preview"),
        ],
        None => return None,
    };
    Some(pairs.iter().map(|&(keys, words)| Hint::fixed(keys, words)).collect())
}

/// The hints of the pane with the focus. From the tableau, those keys of an open view work that need no focus.
pub fn pane_hints(scene: &Scene<'_>) -> Vec<Hint> {
    let app = scene.app;
    let layout = &scene.app.layout;
    let of = |pane: Pane| scene.views.at(pane, layout).view.hints(app);
    let next_pane = Action::Pane(Way::Up);
    match layout.focus {
        Pane::Tableau if layout.shown_study().is_some() && !app.document().shows_perturbation => {
            let of_view = of(Pane::Study).into_iter().filter(|hint| !hint.needs_focus()).collect();
            let rest = hints![next_pane, Hint::from(Action::Back).worded("close"), Action::Zoom];
            [hints![Hint::pair(Action::Nudge)], of_view, rest].concat()
        }
        pane @ (Pane::Study | Pane::Bounds) => {
            let has_pages = scene.views.pages(pane, layout).len() > 1;
            let turn = Hint::shared(&[Move::Left, Move::Right].map(Action::Move)).worded(if has_pages {
                "page"
            } else {
                "other views"
            });
            let takes_arrows = !has_pages && scene.views.at(pane, layout).view.needs(app).is_some();
            let mut hints = of(pane);
            hints.extend((!takes_arrows).then_some(turn));
            let rest = hints![next_pane, Action::Back, Action::Zoom];
            let new: Vec<Hint> =
                rest.into_iter().filter(|hint| hints.iter().all(|known| known.key != hint.key)).collect();
            [hints, new].concat()
        }
        pane => of(pane),
    }
}

fn draw_hints(scene: &Scene<'_>, painter: &mut Painter<'_>, area: Rect) {
    let always = || hints![Action::Views, Action::Help, Action::Quit];
    let (first, last) = modal_hints(scene).map_or_else(
        || ([pane_hints(scene), hints![Action::Commands]].concat(), always()),
        |modal| (modal, Vec::new()),
    );
    let spelled = |hint: &Hint| -> Line { vec![(hint.keys.clone(), KEY), (format!(" {}  ", hint.words), PLAIN)] };
    let width = |hint: &Hint| painter.line_width(&spelled(hint));
    let mut room = (usize::from(area.width) + 2).saturating_sub(last.iter().map(width).sum());
    let mut shown = Vec::new();
    for hint in &first {
        let Some(left) = room.checked_sub(width(hint)) else { break };
        room = left;
        shown.push(hint);
    }
    shown.extend(&last);
    let mut rest = row(area, 0);
    for hint in shown {
        let after = painter.line(rest, &spelled(hint));
        painter.targets.extend(hint.key.map(|key| (Rect { width: after.x - rest.x, ..rest }, Target::Key(key))));
        rest = after;
    }
}
