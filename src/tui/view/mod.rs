//! Drawing. Each pane has a file; this one shares out the screen.

mod bounds;
mod dialog;
mod header;
mod help;
mod matrices;
mod methods;
mod paint;
mod plot;
mod shu_osher;
mod status;
mod studies;
mod tableau;
mod trace;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Color;

use self::paint::{PLAIN, Painter, split_left, split_top};
use super::state::{App, Pane};

/// The least size at which anything useful fits.
const SMALLEST: (u16, u16) = (60, 18);
/// From this size on, all five panes show at once.
const WIDE: (u16, u16) = (120, 36);

pub fn draw(app: &App, buffer: &mut Buffer) {
    let screen = buffer.area;
    let mut painter = Painter::new(app, buffer);
    if screen.width < SMALLEST.0 || screen.height < SMALLEST.1 {
        let text = format!(
            "Needs {}×{}; this is {}×{}. Enlarge the terminal, or press q to quit.",
            SMALLEST.0, SMALLEST.1, screen.width, screen.height
        );
        painter.prose(screen, &dialog::question_text(app).unwrap_or(text), PLAIN);
    } else {
        let (top, rest) = split_top(screen, 2);
        header::draw(&mut painter, top);
        let body = status::draw(&mut painter, rest);
        match (app.zoomed, screen.width >= WIDE.0 && screen.height >= WIDE.1) {
            (true, _) => pane(&mut painter, app.focus, body),
            (false, true) => side_by_side(&mut painter, body),
            (false, false) => tabbed(&mut painter, body),
        }
        dialog::draw(&mut painter, body);
    }
    app.targets.replace(painter.targets);
    // Under NO_COLOR, even the code for the default colour would cancel reverse video.
    if !app.look.colour {
        buffer.content.iter_mut().for_each(|cell| cell.fg = Color::Reset);
    }
}

fn pane(painter: &mut Painter<'_>, pane: Pane, area: Rect) {
    match pane {
        Pane::Methods => methods::draw(painter, area),
        Pane::Tableau => tableau::draw(painter, area),
        Pane::Bounds => bounds::draw(painter, area),
        Pane::ShuOsher => shu_osher::draw(painter, area),
        Pane::Trace => trace::draw(painter, area),
        Pane::Study => studies::draw(painter, area),
    }
}

/// Methods and bounds at the left. Matrices need width, so they are stacked at the right.
fn side_by_side(painter: &mut Painter<'_>, body: Rect) {
    const BOUNDS_HEIGHT: u16 = 20;
    let (left, right) = split_left(body, (body.width * 3 / 8).clamp(48, 56));
    let (methods, bounds) = split_top(left, left.height.saturating_sub(BOUNDS_HEIGHT));
    let has_study = painter.app.shown_study().is_some();
    let most = right.height * if has_study { 9 } else { 7 } / 20;
    let (tableau, lower) = split_top(right, tableau::height(painter, right.width).min(most));
    pane(painter, Pane::Tableau, tableau);
    pane(painter, Pane::Methods, methods);
    pane(painter, Pane::Bounds, bounds);
    if has_study {
        return pane(painter, Pane::Study, lower);
    }
    let needed = painter.app.subject.method.stages() as u16 + 6;
    let (shu_osher, trace) = split_top(lower, needed.min(lower.height.saturating_sub(2) / 2));
    pane(painter, Pane::ShuOsher, shu_osher);
    pane(painter, Pane::Trace, trace);
}

/// The tableau above one other pane, whose title is a row of tabs.
fn tabbed(painter: &mut Painter<'_>, body: Rect) {
    let app = painter.app;
    let share = match (app.tab, app.focus) {
        (Pane::Study, _) => 8,
        (_, Pane::Tableau) => 10,
        _ => 9,
    };
    let (tableau, lower) = split_top(body, tableau::height(painter, body.width).min((body.height * share / 20).max(7)));
    pane(painter, Pane::Tableau, tableau);
    painter.tabbed = true;
    pane(painter, app.tab, lower);
}
