//! The one way that text reaches the screen: made inert, spelled in ASCII if need be, and clipped.

use std::borrow::Cow;
use std::cell::Cell;
use std::sync::Arc;

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Rect};
use ratatui::style::{Color, Modifier, Style};
use ratatui::symbols::border;
use ratatui::widgets::{Block, Widget};
use tui_input::Input;
use unicode_width::UnicodeWidthStr;

use crate::base::ascii::ascii;
use crate::base::text::{inert, sentence};
use crate::tui::state::{App, Pane, Target};
use crate::tui::work::Fetched;

// Only the terminal's own colours are used, and none that vanishes on a light or a dark background.
pub const PLAIN: Style = Style::new();
pub const FAINT: Style = PLAIN.add_modifier(Modifier::DIM);
pub const STRONG: Style = PLAIN.add_modifier(Modifier::BOLD);
pub const SELECTED: Style = PLAIN.add_modifier(Modifier::REVERSED);
pub const ACCENT: Style = PLAIN.fg(Color::Cyan);
pub const KEY: Style = STRONG.fg(Color::Cyan);
pub const GOOD: Style = PLAIN.fg(Color::Green);
pub const BAD: Style = STRONG.fg(Color::Red);
pub const CHANGED: Style = STRONG.fg(Color::Magenta);

/// A space at which text is not wrapped.
pub const NO_BREAK: &str = "\u{a0}";

pub type Styled = (String, Style);
/// A line made of pieces in different styles.
pub type Line = Vec<Styled>;

/// Row `n` of `area`; empty if there is none.
pub fn row(area: Rect, n: usize) -> Rect {
    split_top(split_top(area, n.min(usize::from(u16::MAX)) as u16).1, 1).0
}

pub fn split_top(area: Rect, height: u16) -> (Rect, Rect) {
    let height = height.min(area.height);
    (Rect { height, ..area }, Rect { y: area.y + height, height: area.height - height, ..area })
}

pub fn split_bottom(area: Rect, height: usize) -> (Rect, Rect) {
    split_top(area, usize::from(area.height).saturating_sub(height) as u16)
}

pub fn split_left(area: Rect, width: u16) -> (Rect, Rect) {
    let width = width.min(area.width);
    (Rect { width, ..area }, Rect { x: area.x + width, width: area.width - width, ..area })
}

/// The `width` columns of `area` that start `offset` from its left.
pub fn columns(area: Rect, offset: usize, width: usize) -> Rect {
    let narrow = |n: usize| n.min(usize::from(u16::MAX)) as u16;
    split_left(split_left(area, narrow(offset)).1, narrow(width)).0
}

/// The first of `shown` rows out of `total` that keeps `wanted` in sight, moving as little as possible from `first`.
pub fn following(first: usize, wanted: usize, shown: usize, total: usize) -> usize {
    first.min(wanted).max((wanted + 1).saturating_sub(shown.max(1))).min(total.saturating_sub(shown))
}

pub struct Painter<'a> {
    pub app: &'a App,
    pub buffer: &'a mut Buffer,
    pub targets: Vec<(Rect, Target)>,
    /// Whether a pane's title is the row of tabs.
    pub tabbed: bool,
}

impl<'a> Painter<'a> {
    pub fn new(app: &'a App, buffer: &'a mut Buffer) -> Self {
        Self { app, buffer, targets: Vec::new(), tabbed: false }
    }

    fn legible<'t>(&self, text: &'t str) -> Cow<'t, str> {
        match inert(text) {
            text if self.app.look.ascii && !text.is_ascii() => Cow::Owned(ascii(&text).into_owned()),
            text => text,
        }
    }

    pub fn width(&self, text: &str) -> usize {
        self.legible(text).width()
    }

    /// `text` with spaces after it up to `width` columns.
    pub fn padded(&self, text: &str, width: usize) -> String {
        format!("{text}{}", " ".repeat(width.saturating_sub(self.width(text))))
    }

    pub fn line_width(&self, line: &[(impl AsRef<str>, Style)]) -> usize {
        line.iter().map(|(text, _)| self.width(text.as_ref())).sum()
    }

    /// Writes at the left of the row `area`, and returns what is left of it.
    pub fn put(&mut self, area: Rect, text: &str, style: Style) -> Rect {
        if area.is_empty() {
            return area;
        }
        let (end, _) = self.buffer.set_stringn(area.x, area.y, self.legible(text), area.width.into(), style);
        split_left(area, end - area.x).1
    }

    /// The same, ending in an ellipsis if the text is cut.
    pub fn put_clipped(&mut self, area: Rect, text: &str, style: Style) -> Rect {
        let rest = self.put(area, text, style);
        if self.width(text) > area.width.into() {
            self.put_right(area, "…", style);
        }
        rest
    }

    /// Writes at the right of the row `area`, and returns what is left of it.
    pub fn put_right(&mut self, area: Rect, text: &str, style: Style) -> Rect {
        let (rest, right) = split_left(area, usize::from(area.width).saturating_sub(self.width(text)) as u16);
        self.put(right, text, style);
        rest
    }

    pub fn line(&mut self, area: Rect, line: &[(impl AsRef<str>, Style)]) -> Rect {
        line.iter().fold(area, |rest, (text, style)| self.put(rest, text.as_ref(), *style))
    }

    pub fn wrapped(&self, text: &str, width: u16, style: Style) -> Vec<Line> {
        self.wrapped_with_indent(text, width, style, "")
    }

    /// Text that starts with a sign and a space, wrapped clear of the sign.
    pub fn bulleted(&self, text: &str, width: u16, style: Style) -> Vec<Line> {
        self.wrapped_with_indent(text, width, style, "  ")
    }

    fn wrapped_with_indent(&self, text: &str, width: u16, style: Style, indent: &str) -> Vec<Line> {
        let options = textwrap::Options::new(usize::from(width).max(1))
            .word_splitter(textwrap::WordSplitter::NoHyphenation)
            .subsequent_indent(indent);
        textwrap::wrap(&self.legible(text), options)
            .into_iter()
            .map(|line| vec![(line.replace(NO_BREAK, " "), style)])
            .collect()
    }

    /// Labels in a column, and their texts wrapped beside them.
    pub fn labelled<L: AsRef<str>>(&self, items: &[(L, String)], width: u16, label_style: Style) -> Vec<Line> {
        let indent = items.iter().map(|(label, _)| self.width(label.as_ref()) + 2).max().unwrap_or(0);
        let item = |(label, text): &(L, String)| {
            let mut lines = self.wrapped(text, width.saturating_sub(indent as u16), PLAIN);
            for (n, line) in lines.iter_mut().enumerate() {
                let label = if n == 0 { label.as_ref() } else { "" };
                line.insert(0, (self.padded(label, indent), label_style));
            }
            lines
        };
        items.iter().flat_map(item).collect()
    }

    /// Writes lines from the top of `area`, and returns the rest of it.
    pub fn lines(&mut self, area: Rect, lines: &[Line]) -> Rect {
        for (n, line) in lines.iter().take(area.height.into()).enumerate() {
            self.line(row(area, n), line);
        }
        split_top(area, lines.len().min(area.height.into()) as u16).1
    }

    pub fn prose(&mut self, area: Rect, text: &str, style: Style) -> Rect {
        self.lines(area, &self.wrapped(text, area.width, style))
    }

    /// Lines inside a frame, from `scroll` on, which is first brought within bounds.
    pub fn scrolled(&mut self, area: Rect, lines: &[Line], scroll: &Cell<usize>) {
        let first = scroll.get().min(lines.len().saturating_sub(area.height.into()));
        scroll.set(first);
        self.lines(area, &lines[first..]);
        self.mark_more(area, first > 0, first + usize::from(area.height) < lines.len());
    }

    /// Arrows on the frame to the right of `area`, where it has more rows than it shows.
    pub fn mark_more(&mut self, area: Rect, above: bool, below: bool) {
        let edge = Rect { x: area.right() + 1, width: 1, ..area }.intersection(self.buffer.area);
        for (is_more, n, arrow) in [(above, 0, "▲"), (below, usize::from(area.height).saturating_sub(1), "▼")] {
            if is_more {
                self.put(row(edge, n), arrow, KEY.remove_modifier(Modifier::DIM));
            }
        }
    }

    /// A line that is being typed, scrolled to its cursor. Returns the rest of the row.
    pub fn input(&mut self, area: Rect, input: &Input, style: Style) -> Rect {
        let (text, room) = (input.value(), usize::from(area.width).saturating_sub(1));
        let at = text.char_indices().nth(input.cursor()).map_or(text.len(), |(at, _)| at);
        let (mut before, after) = text.split_at(at);
        before = before.char_indices().rev().nth(room).map_or(before, |(start, _)| &before[start..]);
        while self.width(before) > room {
            before = &before[before.chars().next().map_or(0, char::len_utf8)..];
        }
        let (under, after) = after.split_at(after.chars().next().map_or(0, char::len_utf8));
        self.line(area, &[(before, style), (if under.is_empty() { " " } else { under }, SELECTED), (after, style)])
    }

    /// Marks everything in `area` as out of date.
    pub fn dim(&mut self, area: Rect) {
        self.buffer.set_style(area, FAINT.fg(Color::Reset).remove_modifier(Modifier::BOLD));
    }

    pub fn target(&mut self, area: Rect, target: Target) {
        self.targets.push((area, target));
    }

    /// A box; a heavy one has the focus. Returns the room inside.
    pub fn border(&mut self, area: Rect, heavy: bool) -> Rect {
        let plain = |across, down, corner| border::Set {
            top_left: corner,
            top_right: corner,
            bottom_left: corner,
            bottom_right: corner,
            vertical_left: down,
            vertical_right: down,
            horizontal_top: across,
            horizontal_bottom: across,
        };
        let set = match (self.app.look.ascii, heavy) {
            (false, false) => border::ROUNDED,
            (false, true) => border::THICK,
            (true, false) => plain("-", "|", "+"),
            (true, true) => plain("=", "|", "#"),
        };
        Block::bordered().border_set(set).border_style(if heavy { ACCENT } else { FAINT }).render(area, self.buffer);
        area.inner(Margin::new(2, 1))
    }

    /// Text on the top or bottom line of the box `area`. Returns the rest of that line.
    pub fn caption(&mut self, line: Rect, text: &str, style: Style) -> Rect {
        if text.is_empty() { line } else { self.put_clipped(line, &format!(" {text} "), Style::reset().patch(style)) }
    }

    /// The bottom line of the box `area`, without its corners.
    pub fn footer(area: Rect) -> Rect {
        split_bottom(area, 1).1.inner(Margin::new(1, 0))
    }

    /// The frame of a pane, with its title or the tabs, and a subtitle. Returns the room inside.
    pub fn pane(&mut self, area: Rect, pane: Pane, subtitle: &str) -> Rect {
        let app = self.app;
        let inside = self.border(area, app.focus == pane && app.dialog.is_none());
        self.target(area, Target::Pane(pane));
        let mut top = row(area, 0).inner(Margin::new(1, 0));
        let tabs = if self.tabbed { app.panes().split_off(1) } else { vec![pane] };
        for tab in tabs {
            let style = match (tab == pane, self.tabbed) {
                (false, _) => FAINT,
                (true, true) => STRONG.patch(SELECTED),
                (true, false) => STRONG,
            };
            let rest = self.caption(top, super::studies::pane_name(tab, app.study), style);
            self.target(Rect { width: rest.x - top.x, ..top }, Target::Pane(tab));
            top = rest;
        }
        // A subtitle drops its last parts before it is cut.
        let fits = |text: &&str| self.width(text) + 3 <= top.width.into();
        let shortened = subtitle.rmatch_indices(" · ").map(|(at, _)| &subtitle[..at]);
        let subtitle = std::iter::once(subtitle).chain(shortened).find(fits).unwrap_or_default();
        let offset = usize::from(top.width).saturating_sub(self.width(subtitle) + 2);
        self.caption(columns(top, offset, usize::MAX), subtitle, PLAIN);
        inside
    }

    /// Draws an answer with `draw`: dimmed if it is not current, and in its place a word on why there is none.
    pub fn answer<T>(&mut self, area: Rect, fetched: &Fetched<T>, draw: impl FnOnce(&mut Self, &Arc<T>)) {
        match fetched {
            Fetched::Current(answer) | Fetched::Stale(answer) => draw(self, answer),
            Fetched::Failed(error) => _ = self.prose(area, &sentence(error), PLAIN),
            Fetched::Waiting => _ = self.prose(area, "Computing…", FAINT),
        }
        if matches!(fetched, Fetched::Stale(_)) || self.app.document().has_bad_text() {
            self.dim(area);
        }
    }
}
