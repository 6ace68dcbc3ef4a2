//! The lines at the bottom: the entry under the cursor in full, and the hints or a message.

use ratatui::layout::{Margin, Rect};

use super::paint::{BAD, FAINT, GOOD, KEY, Line, PLAIN, Painter, STRONG, row, split_bottom};
use crate::base::text::sentence;
use crate::number::{Scalar, display};
use crate::report::slopes::described;
use crate::tui::keymap::{Action, Destination, Move, Way, binding, key_of};
use crate::tui::state::dialog::Dialog;
use crate::tui::state::settings::Level;
use crate::tui::state::{App, Pane, Study, Target};

/// Draws from the bottom of `area` up, and returns what is left.
pub fn draw(painter: &mut Painter<'_>, area: Rect) -> Rect {
    let app = painter.app;
    let padded = |area: Rect| area.inner(Margin::new(1, 0));
    let message = app
        .message
        .as_ref()
        .map(|message| painter.wrapped(&message.text, area.width - 2, if message.is_error { BAD } else { GOOD }));
    let (area, last) = split_bottom(area, message.as_ref().map_or(1, |lines| lines.len().min(4)));
    match message {
        Some(lines) => _ = painter.lines(padded(last), &lines),
        None => hints(painter, padded(last)),
    }
    let Some(typing) = &app.document().typing else {
        let lines = entry(painter, area.width - 2);
        // Zooming the tableau gives even the longest entry its room.
        let most =
            if app.zoomed && app.focus == Pane::Tableau { area.height.saturating_sub(6) } else { area.height / 3 };
        let (area, below) = split_bottom(area, lines.len().min(most.into()));
        painter.lines(padded(below), &lines);
        let aside = match app.progress {
            Some((activity, share)) if share > 0.0 => format!("{activity} {:.0}% · Esc cancels", 100.0 * share),
            Some((activity, _)) => format!("{activity}… · Esc cancels"),
            None if lines.len() > most.into() => format!(" … {} shows more", key_of(Action::Zoom)),
            None => format!("nudge ±{}", display::shortest(app.settings.nudge_step().approx())),
        };
        let is_free =
            lines.last().is_some_and(|line| painter.line_width(line) + painter.width(&aside) + 4 <= area.width.into());
        if is_free || app.progress.is_some() || lines.len() > most.into() {
            painter.put_right(
                padded(split_bottom(below, 1).1),
                &aside,
                if app.progress.is_some() { KEY } else { FAINT },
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

fn entry(painter: &Painter<'_>, width: u16) -> Vec<Line> {
    let (app, document) = (painter.app, painter.app.document());
    let value = document.method().entry(&document.cursor).map_or(0.0, |entry| entry.float());
    let mut text = document.text().to_owned();
    if text.parse::<f64>().is_err() && !app.settings.slopes {
        let decimal = display::significant(value, 10);
        text += &format!(" {} {decimal}", if decimal.parse() == Ok(value) { "=" } else { "≈" });
    }
    if let Some(slopes) = super::tableau::slope_map(app) {
        let (row, column) = document.position();
        let slope = slopes
            .current()
            .and_then(|map| map.at(row, column))
            .filter(|_| document.cursor.position_in_k(app.subject.method.stages()).is_some());
        match (slope, slopes) {
            (Some(slope), _) => text += &format!("   slope of R^opt: {}", described(slope)),
            (_, crate::tui::work::Fetched::Failed(error)) => text += &format!("   {}", sentence(error)),
            _ => {}
        }
    }
    let label = format!("{} =", document.cursor);
    let mut lines = painter.labelled(&[(&label, text)], width + 1, STRONG);
    // One space after the equals sign is enough.
    lines.iter_mut().for_each(|line| _ = line[0].0.pop());
    lines
}

/// A hint is some actions, named by the first, or a fixed pair of keys and words.
enum Hint {
    Keys(&'static [Action]),
    Worded(&'static [Action], &'static str),
    Fixed(&'static str, &'static str),
}

const NUDGE: Hint = Hint::Keys(&[Action::Nudge(Way::Down), Action::Nudge(Way::Up)]);
const STEP: Hint = Hint::Keys(&[Action::Step(Way::Up), Action::Step(Way::Down)]);
const ADJUST: &[Action] = &[Action::Adjust(Way::Down), Action::Adjust(Way::Up)];
const SIDEWAYS: &[Action] = &[Action::Move(Move::Left), Action::Move(Move::Right)];
const UP_DOWN: &[Action] = &[Action::Move(Move::Up), Action::Move(Move::Down)];
const PANE: Hint = Hint::Keys(&[Action::Pane(Way::Up)]);
const ZOOM: Hint = Hint::Keys(&[Action::Zoom]);
const BACK: Hint = Hint::Keys(&[Action::Back]);
const EXPORT: Hint = Hint::Keys(&[Action::ChooseExport(Destination::File)]);

/// The hints for the present state, the most useful first; and whether plain keys work, so that ? and q do.
fn situation(app: &App) -> (Vec<Hint>, bool) {
    use Hint::{Fixed, Keys, Worded};
    let modal = |hints: &[(&'static str, &'static str)]| {
        (hints.iter().map(|&(keys, words)| Fixed(keys, words)).collect(), false)
    };
    match &app.dialog {
        Some(Dialog::Help { .. }) => {
            return modal(&[("Tab", "keys or symbols"), ("↑ ↓", "scroll"), (":", "search commands"), ("Esc", "close")]);
        }
        Some(Dialog::Menu(_)) => {
            return modal(&[("type", "to narrow"), ("↑ ↓", "choose"), ("Enter", "do it"), ("Esc", "close")]);
        }
        Some(Dialog::Prompt(_)) => return modal(&[("Enter", "accept"), ("Esc", "cancel")]),
        Some(Dialog::Question(_)) => return modal(&[]),
        None if app.document().typing.is_some() => {
            return modal(&[("Enter", "commit"), ("Esc", "cancel"), ("", "e.g. 0.25, 1/4 - sqrt(3)/6, 2^-3")]);
        }
        None if app.browser.search.is_some() => {
            return modal(&[
                ("type", "a name, an author or ssp2:20"),
                ("↑ ↓", "preview"),
                ("Enter", "open"),
                ("Esc", "go back"),
            ]);
        }
        None => {}
    }
    let of_study = match app.shown_study() {
        Some(Study::Scan) => vec![Worded(ADJUST, "range")],
        Some(Study::Logistic) => vec![Worded(ADJUST, "change h")],
        Some(Study::Advection) => vec![Worded(ADJUST, "change CFL")],
        Some(Study::Check) => vec![Keys(&[Action::ApplySuggestion])],
        Some(Study::Compare | Study::LevequeYee) => vec![Keys(&[Action::Pin])],
        _ => Vec::new(),
    };
    let hints = match app.focus {
        Pane::Tableau if app.document().shows_perturbation => {
            vec![
                Fixed("type", "to edit"),
                NUDGE,
                Keys(&[Action::AdoptOptimum]),
                Worded(&[Action::Layer], "back to K"),
                Keys(&[Action::Undo]),
                PANE,
            ]
        }
        Pane::Tableau if app.shown_study().is_some() => [NUDGE]
            .into_iter()
            .chain(of_study)
            .chain([ZOOM, Worded(&[Action::Back], "close"), Keys(&[Action::Views]), PANE, Keys(&[Action::Undo])])
            .collect(),
        Pane::Tableau if app.document().has_unsaved_edits() => {
            vec![
                NUDGE,
                Keys(&[Action::Undo]),
                Keys(&[Action::Save]),
                Keys(&[Action::Show(Study::Compare)]),
                PANE,
                Keys(&[Action::Views]),
                STEP,
                Keys(&[Action::Reset]),
                Keys(&[Action::Slopes]),
                EXPORT,
            ]
        }
        Pane::Tableau => {
            vec![
                Fixed("type", "to edit"),
                Keys(&[Action::Find]),
                NUDGE,
                PANE,
                EXPORT,
                STEP,
                Keys(&[Action::Views]),
                Keys(&[Action::Slopes]),
                Keys(&[Action::Show(Study::Scan)]),
                ZOOM,
            ]
        }
        Pane::Methods => vec![
            Worded(UP_DOWN, "preview"),
            Keys(SIDEWAYS),
            Keys(&[Action::Enter]),
            Keys(&[Action::Find]),
            PANE,
            Keys(&[Action::ReverseSort]),
            Keys(&[Action::New]),
            ZOOM,
        ],
        Pane::Bounds => vec![PANE, ZOOM, Keys(&[Action::TypeStepRatio]), EXPORT, Keys(&[Action::Views]), BACK],
        Pane::ShuOsher => vec![
            Keys(&[Action::NextForm]),
            Keys(ADJUST),
            Keys(&[Action::Follow]),
            PANE,
            ZOOM,
            Keys(&[Action::TypeSetting]),
            EXPORT,
            BACK,
        ],
        Pane::Trace if app.settings.level == Level::Bisection => {
            vec![
                STEP,
                Worded(&[Action::Enter], "trace this r"),
                Keys(&[Action::Rule]),
                Worded(&[Action::Bisection], "back"),
                Keys(&[Action::Play]),
                PANE,
                ZOOM,
            ]
        }
        Pane::Trace => vec![
            STEP,
            Keys(&[Action::Play]),
            Keys(ADJUST),
            Keys(&[Action::Bisection]),
            Keys(&[Action::Rule]),
            Keys(&[Action::StepToEnd(Way::Up)]),
            Keys(&[Action::Follow]),
            PANE,
            ZOOM,
        ],
        Pane::Study => of_study.into_iter().chain([Worded(SIDEWAYS, "other views"), ZOOM, PANE, BACK]).collect(),
    };
    (hints, true)
}

fn hints(painter: &mut Painter<'_>, area: Rect) {
    let (hints, has_plain_keys) = situation(painter.app);
    let spelled = |hint: &Hint| -> (Line, Option<Action>) {
        let (keys, words, action) = match *hint {
            Hint::Fixed(keys, words) => (keys.to_owned(), words, None),
            Hint::Keys(actions) => {
                (key_names(actions), binding(actions[0]).map_or("", |binding| binding.hint), Some(actions[0]))
            }
            Hint::Worded(actions, words) => (key_names(actions), words, Some(actions[0])),
        };
        (vec![(keys, KEY), (format!(" {words}  "), PLAIN)], action)
    };
    let always = [Hint::Keys(&[Action::Commands]), Hint::Keys(&[Action::Help]), Hint::Keys(&[Action::Quit])];
    let last: Vec<_> =
        always.iter().skip(usize::from(area.width < 100)).filter(|_| has_plain_keys).map(spelled).collect();
    let mut room =
        (usize::from(area.width) + 2).saturating_sub(last.iter().map(|(line, _)| painter.line_width(line)).sum());
    let fits = |(line, _): &(Line, _)| room.checked_sub(painter.line_width(line)).map(|left| room = left).is_some();
    let first: Vec<_> = hints.iter().map(spelled).take_while(fits).collect();
    let mut rest = row(area, 0);
    for (line, action) in first.into_iter().chain(last) {
        let after = painter.line(rest, &line);
        action
            .into_iter()
            .for_each(|action| painter.target(Rect { width: after.x - rest.x, ..rest }, Target::Action(action)));
        rest = after;
    }
}

fn key_names(actions: &[Action]) -> String {
    actions.iter().map(|&action| key_of(action)).collect::<Vec<_>>().join(" ")
}
