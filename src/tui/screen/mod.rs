//! Sharing out the screen among the header, the views, the status lines and a dialog.

mod dialog;
mod header;
mod help;
mod status;

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Rect};
use ratatui::style::Color;

use super::app::App;
use super::layout::{Pane, ViewId};
use super::paint::{FAINT, Look, PLAIN, Painter, SELECTED, STRONG, Target, columns, row, split_left, split_top};
use super::views::Views;
use super::views::shu_osher::shows_both;

/// The least size at which anything useful fits.
const SMALLEST: (u16, u16) = (60, 18);
/// From this size on, all five panes show at once.
const WIDE: (u16, u16) = (120, 36);
/// The height at which the Bounds pane has all that it says, and that at which it still has every bound.
const BOUNDS_HEIGHT: u16 = 20;
const LEAST_BOUNDS_HEIGHT: u16 = 13;

/// All that a frame shows.
pub struct Scene<'a> {
    pub app: &'a App,
    pub views: &'a Views,
    pub look: Look,
    /// What the worker is busy with, and how far it is.
    pub progress: Option<(&'static str, f64)>,
}

impl Scene<'_> {
    /// Returns the clickable places, the topmost last.
    pub fn draw(&self, buffer: &mut Buffer) -> Vec<(Rect, Target)> {
        let app = self.app;
        let screen = buffer.area;
        let mut painter = Painter::new(self.look, buffer, app.document().has_bad_text());
        if screen.width < SMALLEST.0 || screen.height < SMALLEST.1 {
            let text = format!(
                "Needs {}×{}; this is {}×{}. Enlarge the terminal, or press q to quit.",
                SMALLEST.0, SMALLEST.1, screen.width, screen.height
            );
            painter.prose(screen, &dialog::question_text(app).unwrap_or(text), PLAIN);
        } else {
            let (top, rest) = split_top(screen, header::height(app));
            header::draw(app, &mut painter, top);
            let body = status::draw(self, &mut painter, rest);
            match (app.layout.zoomed, screen.width >= WIDE.0 && screen.height >= WIDE.1) {
                (true, _) => self.pane(&mut painter, app.layout.focus, body),
                (false, true) => self.side_by_side(&mut painter, body),
                (false, false) => self.tabbed(&mut painter, body),
            }
            dialog::draw(self, &mut painter, body);
        }
        let targets = painter.targets;
        // Under NO_COLOR, even the code for the default colour would cancel reverse video.
        if !self.look.colour {
            for cell in &mut buffer.content {
                cell.fg = Color::Reset;
            }
        }
        targets
    }

    fn height(&self, painter: &Painter<'_>, pane: Pane, width: u16) -> u16 {
        self.views.at(pane, &self.app.layout).view.height(self.app, painter, width).unwrap_or(u16::MAX)
    }

    /// Whether the pane with the focus needs more room than `area`.
    fn is_cramped(&self, area: Rect) -> bool {
        let needs = self.views.at(self.app.layout.focus, &self.app.layout).view.needs(self.app);
        needs.is_some_and(|(width, height)| width > area.width || height > area.height)
    }

    /// About the width that the tableau needs as it was opened, so that it does not move during an edit.
    fn tableau_width(&self) -> u16 {
        const LEAST: usize = 52;
        const FRAME_AND_LABELS: usize = 10;
        let method = &self.app.document().original;
        let entries = (0..=method.stages()).flat_map(|i| method.row(i));
        let longest = entries.map(|entry| entry.text().len().min(24)).max().unwrap_or(0);
        ((method.stages() + 1) * (longest + 2) + FRAME_AND_LABELS).max(LEAST) as u16
    }

    /// Three bands, with the two Shu–Osher forms side by side across the middle. Returns whether that has room.
    fn in_bands(&self, painter: &mut Painter<'_>, body: Rect, left_width: u16) -> bool {
        const LEAST_TOP: u16 = 9;
        let forms = self.height(painter, Pane::ShuOsher, body.width);
        let tableau = self.height(painter, Pane::Tableau, body.width - left_width).max(LEAST_TOP);
        let Some(spare) = body.height.checked_sub(tableau + forms + LEAST_BOUNDS_HEIGHT) else { return false };
        let (top, rest) = split_top(body, tableau + spare.saturating_sub(BOUNDS_HEIGHT - LEAST_BOUNDS_HEIGHT) / 2);
        let (middle, bottom) = split_top(rest, forms);
        let (methods, tableau) = split_left(top, left_width.max(body.width.saturating_sub(self.tableau_width())));
        let (bounds, trace) = split_left(bottom, left_width);
        if self.is_cramped(trace) {
            return false;
        }
        let areas = [tableau, middle, trace, methods, bounds];
        for (pane, area) in
            [Pane::Tableau, Pane::ShuOsher, Pane::Trace, Pane::Methods, Pane::Bounds].into_iter().zip(areas)
        {
            self.pane(painter, pane, area);
        }
        true
    }

    /// Methods and bounds at the left. Matrices need width, so they are stacked at the right.
    fn side_by_side(&self, painter: &mut Painter<'_>, body: Rect) {
        let (left, right) = split_left(body, (body.width * 3 / 7).clamp(48, 120));
        let layout = &self.app.layout;
        // The list keeps its place and its length while one browses.
        let is_on_paper = layout.shown_study().is_none() && layout.focus != Pane::Methods;
        let needs_full_width = shows_both(self.app, body.width) && !shows_both(self.app, right.width);
        if is_on_paper && needs_full_width && self.in_bands(painter, body, left.width) {
            return;
        }
        let (methods, bounds) = split_top(left, left.height.saturating_sub(BOUNDS_HEIGHT));
        let has_study = self.app.layout.shown_study().is_some();
        let most = right.height * if has_study { 9 } else { 7 } / 20;
        let (tableau, lower) = split_top(right, self.height(painter, Pane::Tableau, right.width).min(most));
        let needed = self.height(painter, Pane::ShuOsher, right.width);
        let (shu_osher, trace) = split_top(lower, needed.min(lower.height.saturating_sub(2) / 2));
        let focus = self.app.layout.focus;
        if self.is_cramped(Rect { height: u16::MAX, ..right }) {
            return self.pane(painter, focus, body);
        }
        let is_cramped = self.is_cramped(if has_study { lower } else { trace });
        let stacked = if is_cramped && self.is_cramped(lower) {
            vec![(focus, right)]
        } else if is_cramped {
            vec![(Pane::Tableau, tableau), (focus, lower)]
        } else if has_study {
            vec![(Pane::Tableau, tableau), (Pane::Study, lower)]
        } else {
            vec![(Pane::Tableau, tableau), (Pane::ShuOsher, shu_osher), (Pane::Trace, trace)]
        };
        for (pane, area) in stacked.into_iter().chain([(Pane::Methods, methods), (Pane::Bounds, bounds)]) {
            self.pane(painter, pane, area);
        }
    }

    /// The tableau above one other pane, whose title is a row of tabs.
    fn tabbed(&self, painter: &mut Painter<'_>, body: Rect) {
        let layout = &self.app.layout;
        let share = match (layout.tab, layout.focus) {
            (Pane::Study, _) => 9,
            (_, Pane::Tableau) => 10,
            _ => 9,
        };
        let most = (body.height * share / 20).max(7);
        let (tableau, lower) = split_top(body, self.height(painter, Pane::Tableau, body.width).min(most));
        if self.is_cramped(Rect { width: u16::MAX, ..lower }) {
            return self.framed(painter, layout.tab, &layout.panes()[1..], body);
        }
        self.pane(painter, Pane::Tableau, tableau);
        self.framed(painter, layout.tab, &layout.panes()[1..], lower);
    }

    fn pane(&self, painter: &mut Painter<'_>, pane: Pane, area: Rect) {
        self.framed(painter, pane, &[pane], area);
    }

    /// A view in its frame, under the titles of `tabs` and its subtitle.
    fn framed(&self, painter: &mut Painter<'_>, pane: Pane, tabs: &[Pane], area: Rect) {
        let app = self.app;
        let layout = &self.app.layout;
        let inside = painter.border(area, layout.focus == pane && app.dialog.is_none());
        painter.target(area, Target::Pane(pane));
        let mut top = row(area, 0).inner(Margin::new(1, 0));
        for &tab in tabs {
            let style = match (tab == pane, tabs.len()) {
                (false, _) => FAINT,
                (true, 1) => STRONG,
                (true, _) => STRONG.patch(SELECTED),
            };
            let rest = painter.caption(top, self.views.at(tab, layout).title, style);
            painter.target(Rect { width: rest.x - top.x, ..top }, Target::Pane(tab));
            top = rest;
        }
        let view = &self.views.at(pane, layout).view;
        if app.document().is_filling() && matches!(pane, Pane::Bounds | Pane::ShuOsher | Pane::Trace) {
            painter.prose(inside, "The results follow once the last weight is in.", FAINT);
            return;
        }
        let whole = view.subtitle(app, area.width);
        let shortened = whole.rmatch_indices(" · ").map(|(at, _)| &whole[..at]);
        let fits = |text: &&str| painter.width(text) + 3 <= top.width.into();
        let subtitle = std::iter::once(whole.as_str()).chain(shortened).find(fits).unwrap_or_default();
        let offset = usize::from(top.width).saturating_sub(painter.width(subtitle) + 2);
        painter.caption(columns(top, offset, usize::MAX), subtitle, PLAIN);
        self.page_names(painter, pane, Painter::footer(inside));
        view.draw(app, painter, inside);
    }

    /// The pages of a view that has several, at the right of its bottom line.
    fn page_names(&self, painter: &mut Painter<'_>, pane: Pane, line: Rect) {
        let layout = &self.app.layout;
        let pages = self.views.pages(pane, layout);
        if pages.len() < 2 {
            return;
        }
        let here = self.views.id_at(pane, layout);
        let name = |&page: &ViewId| {
            let title = self.views.0[page.0].title;
            if page == here { (format!("[{title}]"), STRONG) } else { (format!(" {title} "), FAINT) }
        };
        let names: Vec<_> = pages.iter().map(name).collect();
        let offset = usize::from(line.width).saturating_sub(painter.line_width(&names) + 1);
        let mut rest = columns(line, offset, usize::MAX);
        for (page, (text, style)) in pages.into_iter().zip(names) {
            let after = painter.put(rest, &text, style);
            painter.target(Rect { width: after.x - rest.x, ..rest }, Target::Page(page));
            rest = after;
        }
    }
}
