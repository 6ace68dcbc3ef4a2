//! A Shu–Osher form as a grid, for the two panes that show one.

use std::cell::Cell;

use ratatui::layout::Rect;
use ratatui::style::Style;

use super::{
    BAD, CHANGED, FAINT, KEY, Line, NO_BREAK, PLAIN, Painter, SELECTED, Target, columns, following, row, split_top,
};
use crate::analysis::form::Form;
use crate::base::Place;
use crate::method::{Class, StepRatio};
use crate::number::{Matrix, display};
use crate::report::formula;
use crate::tui::keymap::{Move, moved};

/// One coefficient of a form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spot {
    Gamma(usize),
    Up(usize, usize),
    Down(usize, usize),
}

impl Spot {
    /// The row and the column of a weight of α.
    pub fn position(self) -> Option<(usize, usize)> {
        match self {
            Self::Gamma(_) => None,
            Self::Up(i, j) | Self::Down(i, j) => Some((i, j)),
        }
    }

    pub fn of(self, form: &Form) -> f64 {
        match self {
            Self::Gamma(i) => form.gamma[i],
            Self::Up(i, j) => form.up[i][j],
            Self::Down(i, j) => form.down[i][j],
        }
    }
}

/// What is special about a coefficient.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mark {
    Changed,
    /// It limits the radius.
    Limiting,
    /// The splitting is stuck on it.
    Stuck,
    /// The two rules of the splitting treat it differently.
    Disputed,
}

impl Mark {
    pub fn look(self) -> (&'static str, Style) {
        match self {
            Self::Changed => ("*", CHANGED),
            Self::Limiting => ("◀", KEY),
            Self::Stuck => ("◀", BAD),
            Self::Disputed => ("◆", KEY),
        }
    }
}

pub struct Matrices<'a> {
    pub form: &'a Form,
    /// The names of the vector and of the two matrices; a part without a name is left out.
    pub names: (Option<&'static str>, &'static str, Option<&'static str>),
    pub mark: &'a dyn Fn(Spot) -> Option<Mark>,
    /// The selected row and column.
    pub selected: (usize, usize),
    /// Whether the selection shows.
    pub has_focus: bool,
    pub cursor: &'a Cursor,
}

/// The selection, which follows whatever is of interest until the user moves it.
#[derive(Default)]
pub struct Cursor {
    at: Cell<(usize, usize)>,
    /// The first row and column in sight.
    first: Cell<(usize, usize)>,
    is_by_hand: bool,
}

impl Cursor {
    pub fn shift(&mut self, movement: Move) {
        let (row, column) = self.at.get();
        self.move_to(match movement {
            Move::Left => (row, column.saturating_sub(1)),
            Move::Right => (row, column + 1),
            _ => (moved(row, movement), column),
        });
    }

    fn move_to(&mut self, position: (usize, usize)) {
        self.at = position.into();
        self.is_by_hand = true;
    }

    pub fn click(&mut self, target: &Target) {
        if let Target::Cell(Place::Alpha(i, j)) = *target {
            self.move_to((i, j));
        }
    }

    /// The selected row and column of `form`.
    pub fn settle(&self, form: &Form, interest: Option<(usize, usize)>) -> (usize, usize) {
        let stages = form.up.height() - 1;
        let (row, column) = if self.is_by_hand { self.at.get() } else { interest.unwrap_or((stages, 0)) };
        let row = row.min(stages);
        self.at.set((row, column.min(row_length(form, row).max(1) - 1)));
        self.at.get()
    }

    /// The first row and column in sight, when `shown` of `total` fit.
    pub fn first_shown(&self, shown: (usize, usize), total: (usize, usize)) -> (usize, usize) {
        let (row, column) = self.at.get();
        let (first, ahead) = if self.is_by_hand { (self.first.get(), 0) } else { ((0, 0), shown.0 / 3) };
        self.first
            .set((following(first.0, row + ahead, shown.0, total.0), following(first.1, column, shown.1, total.1)));
        self.first.get()
    }
}

/// The number of columns that row `i` has: those left of the diagonal, or up to it, unless it has weights beyond.
pub fn row_length(form: &Form, i: usize) -> usize {
    let is_zero_from = |column: usize| {
        [&form.up, &form.down]
            .iter()
            .all(|matrix| i >= matrix.height() || matrix[i][column..].iter().all(|&x| x == 0.0))
    };
    let class = if is_zero_from(i) {
        Class::Explicit
    } else if is_zero_from(i + 1) {
        Class::DiagonallyImplicit
    } else {
        Class::Implicit
    };
    class.row_length(i, form.up.height() - 1)
}

/// The label of row `i`.
pub fn row_label(form: &Form, i: usize) -> String {
    if i + 1 == form.up.height() { "b".to_owned() } else { (i + 1).to_string() }
}

/// Row `i` as its formula, with as many terms as fit `height` lines.
pub fn formula_lines(
    painter: &Painter<'_>,
    form: &Form,
    i: usize,
    xi: &StepRatio,
    (width, height): (u16, usize),
) -> Vec<Line> {
    const SHORTEST_TERM: usize = 18;
    let lines = |most: usize| {
        let terms: Vec<String> =
            formula::terms(form, i, xi, most).iter().map(|term| term.replace(' ', NO_BREAK)).collect();
        painter.bulleted(&terms.join(" "), width, PLAIN)
    };
    let most = (1 + height * usize::from(width) / SHORTEST_TERM).min(1 + 2 * row_length(form, i));
    (1..=most).rev().map(lines).find(|lines| lines.len() <= height).unwrap_or_default()
}

/// The first row of `form` in which `is_notable` holds for some coefficient, and the column of the last such.
pub fn first_notable(form: &Form, is_notable: impl Fn(Spot) -> bool) -> Option<(usize, usize)> {
    let size = form.gamma.len();
    (0..size).find_map(|i| {
        let column = (0..size).rev().find(|&j| is_notable(Spot::Up(i, j)) || is_notable(Spot::Down(i, j)));
        column.or(is_notable(Spot::Gamma(i)).then_some(0)).map(|j| (i, j))
    })
}

/// A matrix with its name, and its spot for each row and column.
type Block<'a> = (&'static str, &'a Matrix<f64>, fn(usize, usize) -> Spot);

/// A cell has room for a sign, "0.", its decimals, a mark and a space.
fn cell_width(decimals: usize) -> usize {
    decimals + 5
}

/// The width that a vector and so many `matrices` need side by side.
pub fn width(stages: usize, matrices: usize, decimals: usize) -> usize {
    stages.to_string().len() + (1 + matrices * stages) * cell_width(decimals) + matrices
}

impl Matrices<'_> {
    /// Whether every number shows in `area`.
    pub fn fits(&self, area: Rect) -> bool {
        let size = self.form.up.height();
        let width = usize::from(area.width);
        let height = usize::from(area.height);
        let fit_side_by_side = width >= self::width(size - 1, 2, 2) && height > size;
        let fit_stacked = width >= 4 + size * cell_width(3) && height >= 2 * (size + 1);
        fit_side_by_side || fit_stacked
    }

    /// The rows that both matrices take in this room. They are stacked only if their numbers do not fit side by side.
    pub fn height(&self, width: u16, available: u16) -> u16 {
        let one = self.form.up.height() as u16 + 1;
        let is_stacked = self::width(self.form.up.height() - 1, 2, 2) > width.into() && available >= 2 * one;
        if is_stacked { 2 * one } else { one }
    }

    /// Draws the matrices side by side, or one above the other where that shows more. Returns the rest of `area`.
    pub fn draw(&self, painter: &mut Painter<'_>, area: Rect) -> Rect {
        let size = self.form.up.height();
        let stages = self.form.up.height() - 1;
        let mut blocks: Vec<Block<'_>> = vec![(self.names.1, &self.form.up, Spot::Up)];
        blocks.extend(self.names.2.map(|name| -> Block<'_> { (name, &self.form.down, Spot::Down) }));
        let label_width = stages.to_string().len();
        let fitting = |decimals: usize, side_by_side: usize| {
            let cell = cell_width(decimals);
            let lead = label_width + if self.names.0.is_some() { cell } else { 0 };
            (usize::from(area.width).saturating_sub(lead) / side_by_side).saturating_sub(1) / cell
        };
        let is_stacked = blocks.len() > 1 && usize::from(self.height(area.width, area.height)) > size + 1;
        let across = if is_stacked { 1 } else { blocks.len() };
        let decimals = [6, 4, 3, 2].into_iter().find(|&decimals| fitting(decimals, across) >= stages).unwrap_or(3);
        let shown = (usize::from(area.height).saturating_sub(1).min(size), fitting(decimals, across).clamp(1, stages));
        let first = self.cursor.first_shown(shown, (size, stages));
        let window = Window { rows: first.0..first.0 + shown.0, columns: first.1..first.1 + shown.1, decimals };

        let mut rest = area;
        for group in blocks.chunks(across) {
            let (here, below) = split_top(rest, shown.0 as u16 + 1);
            let mut offset = self.draw_lead(painter, here, &window, label_width, self.names.0.filter(|_| rest == area));
            for block in group {
                offset = self.draw_block(painter, here, offset, &window, block);
            }
            painter.mark_more(split_top(here, 1).1, first.0 > 0, window.rows.end < size);
            rest = below;
        }
        rest
    }

    /// The row numbers and the vector. Returns their width.
    fn draw_lead(
        &self,
        painter: &mut Painter<'_>,
        area: Rect,
        window: &Window,
        label_width: usize,
        vector: Option<&str>,
    ) -> usize {
        for (n, i) in window.rows.clone().enumerate() {
            let style = if self.has_focus && i == self.selected.0 { KEY } else { FAINT };
            painter.put_right(columns(row(area, n + 1), 0, label_width), &row_label(self.form, i), style);
            if vector.is_some() {
                self.draw_cell(
                    painter,
                    columns(row(area, n + 1), label_width, window.cell()),
                    Spot::Gamma(i),
                    window.decimals,
                );
            }
        }
        painter.put(columns(row(area, 0), label_width + 1, window.cell()), vector.unwrap_or_default(), KEY);
        label_width + if self.names.0.is_some() { window.cell() } else { 0 }
    }

    fn draw_block(
        &self,
        painter: &mut Painter<'_>,
        area: Rect,
        offset: usize,
        window: &Window,
        (name, matrix, spot): &Block<'_>,
    ) -> usize {
        let stages = matrix.height() - 1;
        let cell = window.cell();
        let at = |line: Rect, n: usize| columns(line, offset + 1 + n * cell, cell);
        for (n, i) in window.rows.clone().enumerate() {
            painter.put(columns(row(area, n + 1), offset, 1), "│", FAINT);
            for (m, j) in window.columns.clone().enumerate().filter(|&(_, j)| j < row_length(self.form, i)) {
                painter.target(at(row(area, n + 1), m), Target::Cell(Place::Alpha(i, j)));
                self.draw_cell(painter, at(row(area, n + 1), m), spot(i, j), window.decimals);
            }
        }
        let heading = columns(row(area, 0), offset + 2, window.columns.len() * cell);
        let rest = painter.put(heading, name, KEY);
        if window.columns.len() < stages {
            let left = if window.columns.start > 0 { "◀ " } else { "" };
            let right = if window.columns.end < stages { " ▶" } else { "" };
            painter.put(
                rest,
                &format!("  {left}columns {}–{}{right}", window.columns.start + 1, window.columns.end),
                FAINT,
            );
        }
        offset + 1 + window.columns.len() * cell
    }

    /// Digits line up under one another, with the sign hanging at the left.
    fn draw_cell(&self, painter: &mut Painter<'_>, area: Rect, spot: Spot, decimals: usize) {
        let value = spot.of(self.form);
        let whole_digits = value.abs().max(1.0).log10() as usize;
        let text = match value {
            0.0 => " 0".to_owned(),
            _ if value.abs() >= 1e3 => format!("{}{value:.0e}", if value > 0.0 { " " } else { "" }),
            _ => format!(
                "{}{}",
                if value > 0.0 { " " } else { "" },
                display::entry(value, decimals.saturating_sub(whole_digits).max(1))
            ),
        };
        let (sign, marked) = (self.mark)(spot).map(Mark::look).map_or(("", None), |(sign, style)| (sign, Some(style)));
        let style = match marked {
            Some(style) if value < 0.0 => style.patch(BAD),
            Some(style) => style,
            None if value < 0.0 => BAD,
            None if value == 0.0 => FAINT,
            None => PLAIN,
        };
        let is_selected = self.has_focus && spot.position() == Some(self.selected);
        let style = if is_selected { style.patch(SELECTED) } else { style };
        let (padding, digits) = text.split_at(usize::from(text.starts_with(' ')));
        painter.line(area, &[(padding, PLAIN), (digits, style), (sign, marked.unwrap_or(PLAIN))]);
    }
}

struct Window {
    rows: std::ops::Range<usize>,
    columns: std::ops::Range<usize>,
    decimals: usize,
}

impl Window {
    fn cell(&self) -> usize {
        cell_width(self.decimals)
    }
}
