//! The one way that text reaches the screen: made printable, spelled in ASCII if need be, and clipped.

mod area;
pub mod matrices;
pub mod plot;
pub mod signs;
mod style;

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

pub use self::area::{columns, following, row, split_bottom, split_left, split_top};
pub use self::style::{ACCENT, BAD, CHANGED, FAINT, GOOD, KEY, PLAIN, SELECTED, STRONG};
use crate::base::Place;
use crate::base::ascii::ascii;
use crate::base::text::{printable, sentence};
use crate::catalog::Origin;
use crate::tui::keymap::{Binding, Key};
use crate::tui::layout::{Pane, ViewId};
use crate::tui::work::Fetched;

/// A space at which text is not wrapped.
pub const NO_BREAK: &str = "\u{a0}";

pub type Styled = (String, Style);
/// A line made of pieces in different styles.
pub type Line = Vec<Styled>;

/// What the terminal can show.
#[derive(Clone, Copy, Debug)]
pub struct Look {
    pub ascii: bool,
    pub colour: bool,
}

/// What a click at some place on the screen means.
#[derive(Clone, Debug, PartialEq)]
pub enum Target {
    Pane(Pane),
    Cell(Place),
    Listing(Origin),
    /// A column of a list, by its place.
    Heading(usize),
    /// A row of a list, by its place.
    Row(usize),
    /// A page of the view, by its name on the border.
    Page(ViewId),
    MenuItem(usize),
    MenuPage(usize),
    /// The same as pressing this.
    Key(Key),
}

/// A bar of `share` of `width` cells, in eighths. One that runs off the scale ends in an arrow.
pub fn bar(share: f64, width: usize, ascii: bool) -> String {
    const EIGHTHS: [&str; 8] = ["", "▏", "▎", "▍", "▌", "▋", "▊", "▉"];
    if share > 1.0 {
        return "█".repeat(width.saturating_sub(1)) + "▶";
    }
    let least = usize::from(share > 0.0);
    let eighths = ((8.0 * share * width as f64).round() as usize).max(least);
    if ascii { "#".repeat(eighths.div_ceil(8)) } else { "█".repeat(eighths / 8) + EIGHTHS[eighths % 8] }
}

pub struct Painter<'a> {
    pub look: Look,
    pub buffer: &'a mut Buffer,
    /// The clickable places so far, the topmost last.
    pub targets: Vec<(Rect, Target)>,
    /// Whether all results are for other values than those being typed.
    is_behind: bool,
}

impl<'a> Painter<'a> {
    pub fn new(look: Look, buffer: &'a mut Buffer, is_behind: bool) -> Self {
        Self { look, buffer, targets: Vec::new(), is_behind }
    }

    fn legible<'t>(&self, text: &'t str) -> Cow<'t, str> {
        match printable(text) {
            text if self.look.ascii && !text.is_ascii() => Cow::Owned(ascii(&text).into_owned()),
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
        textwrap::wrap(&with_whole_formulas(&self.legible(text), width.into()), options)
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
        let text = input.value();
        let room = usize::from(area.width).saturating_sub(1);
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
        let set = match (self.look.ascii, heavy) {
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

    /// A caption that can be clicked. Returns the rest of the line.
    pub fn button(&mut self, line: Rect, target: Target, text: &str, style: Style) -> Rect {
        let rest = self.caption(line, text, style);
        self.target(Rect { width: rest.x - line.x, ..line }, target);
        rest
    }

    /// A caption that a click presses the key of `binding` for. Returns the rest of the line.
    pub fn control(&mut self, line: Rect, binding: Binding, text: &str, style: Style) -> Rect {
        match binding.keys.first() {
            Some(&key) => self.button(line, Target::Key(key), text, style),
            None => self.caption(line, text, style),
        }
    }

    /// The bottom line, without its corners, of the box that has the room `inside`.
    pub fn footer(inside: Rect) -> Rect {
        Rect {
            x: inside.x.saturating_sub(1),
            y: inside.bottom(),
            width: inside.width + 2,
            height: inside.height.min(1),
        }
    }

    /// An answer as lines that scroll.
    pub fn page<T>(
        &mut self,
        area: Rect,
        scroll: &Cell<usize>,
        fetched: &Fetched<T>,
        lines: impl FnOnce(&Self, &T) -> Vec<Line>,
    ) {
        self.answer(area, fetched, |painter, answer| painter.scrolled(area, &lines(painter, answer), scroll));
    }

    /// Draws an answer with `draw`: dimmed if it is not current, and in its place a word on why there is none.
    pub fn answer<T>(&mut self, area: Rect, fetched: &Fetched<T>, draw: impl FnOnce(&mut Self, &Arc<T>)) {
        match fetched {
            Fetched::Current(answer) | Fetched::Stale(answer) => draw(self, answer),
            Fetched::Failed(error) => {
                self.prose(area, &sentence(error), PLAIN);
            }
            Fetched::Waiting => {
                self.prose(area, "Computing…", FAINT);
            }
        }
        if matches!(fetched, Fetched::Stale(_)) || self.is_behind {
            self.dim(area);
        }
    }
}

/// `text` with spaces that do not break inside each formula that fits in `width`.
fn with_whole_formulas(text: &str, width: usize) -> String {
    const SIGNS: [&str; 12] = ["=", "≤", "≥", "<", ">", "<=", ">=", "≈", "+", "−", "-", "±"];
    let words: Vec<&str> = text.split(' ').collect();
    let are_joined = |first: &&str, next: &&str| {
        SIGNS.contains(first) || SIGNS.contains(next) || next.starts_with("h₀") || next.starts_with("h0")
    };
    let joined = |formula: &[&str]| {
        let length: usize = formula.iter().map(|word| word.chars().count() + 1).sum();
        formula.join(if length <= width && !formula.contains(&"") { NO_BREAK } else { " " })
    };
    words.chunk_by(are_joined).map(joined).collect::<Vec<_>>().join(" ")
}
