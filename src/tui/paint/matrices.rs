//! A Shu–Osher form as a grid, for the two panes that show one.

use std::cell::Cell;

use ratatui::layout::Rect;
use ratatui::style::Style;

use super::{BAD, FAINT, KEY, PLAIN, Painter, columns, following, row, split_top};
use crate::analysis::form::Form;
use crate::method::Class;
use crate::number::{Matrix, display};
use crate::tui::keymap::{Move, moved};

/// One coefficient of a form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spot {
    Gamma(usize),
    Up(usize, usize),
    Down(usize, usize),
}

impl Spot {
    pub fn of(self, form: &Form) -> f64 {
        match self {
            Self::Gamma(i) => form.gamma[i],
            Self::Up(i, j) => form.up[i][j],
            Self::Down(i, j) => form.down[i][j],
        }
    }
}

/// A sign after a coefficient, and the style that goes with it.
pub type Mark = (&'static str, Style);

pub struct Matrices<'a> {
    pub form: &'a Form,
    /// The names of the vector and of the two matrices; a part without a name is left out.
    pub names: (Option<&'static str>, &'static str, Option<&'static str>),
    pub mark: &'a dyn Fn(Spot) -> Option<Mark>,
    /// The row and column to keep in sight, until the user scrolls.
    pub interest: (usize, usize),
    pub scroll: &'a Scroll,
}

/// The first row and column in sight, which follow whatever is of interest until the user moves them.
#[derive(Default)]
pub struct Scroll {
    first: Cell<(usize, usize)>,
    is_by_hand: bool,
}

impl Scroll {
    pub fn shift(&mut self, movement: Move) {
        let (row, column) = self.first.get();
        self.is_by_hand = true;
        self.first.set(match movement {
            Move::Left => (row, column.saturating_sub(1)),
            Move::Right => (row, column + 1),
            _ => (moved(row, movement), column),
        });
    }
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

impl Matrices<'_> {
    /// Draws the matrices side by side, or one above the other where that shows more. Returns the rest of `area`.
    pub fn draw(&self, painter: &mut Painter<'_>, area: Rect) -> Rect {
        let (size, stages) = (self.form.up.height(), self.form.up.height() - 1);
        let mut blocks: Vec<Block<'_>> = vec![(self.names.1, &self.form.up, Spot::Up)];
        blocks.extend(self.names.2.map(|name| -> Block<'_> { (name, &self.form.down, Spot::Down) }));
        let label_width = stages.to_string().len();
        let fitting = |decimals: usize, side_by_side: usize| {
            let cell = decimals + 4;
            let lead = label_width + if self.names.0.is_some() { cell } else { 0 };
            (usize::from(area.width).saturating_sub(lead) / side_by_side).saturating_sub(2) / cell
        };
        let is_stacked = fitting(3, blocks.len()) < stages && usize::from(area.height) >= blocks.len() * (size + 1);
        let across = if is_stacked { 1 } else { blocks.len() };
        let decimals = [6, 4].into_iter().find(|&decimals| fitting(decimals, across) >= stages).unwrap_or(3);
        let shown = (usize::from(area.height).saturating_sub(1).min(size), fitting(decimals, across).clamp(1, stages));
        let first = self.first_shown(shown, (size, stages));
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

    fn first_shown(&self, shown: (usize, usize), total: (usize, usize)) -> (usize, usize) {
        let (row, column) = self.scroll.first.get();
        self.scroll.first.set(match self.scroll.is_by_hand {
            true => (row.min(total.0 - shown.0), column.min(total.1 - shown.1)),
            false => (
                following(0, self.interest.0 + shown.0 / 3, shown.0, total.0),
                following(0, self.interest.1, shown.1, total.1),
            ),
        });
        self.scroll.first.get()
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
            let label = if i + 1 == self.form.up.height() { "b".to_owned() } else { (i + 1).to_string() };
            painter.put_right(columns(row(area, n + 1), 0, label_width), &label, FAINT);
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
        let (stages, cell) = (matrix.height() - 1, window.cell());
        let class = if matrix
            .rows()
            .enumerate()
            .take(window.rows.end)
            .skip(window.rows.start)
            .all(|(i, row)| row[i..].iter().all(|&x| x == 0.0))
        {
            Class::Explicit
        } else {
            Class::Implicit
        };
        let at = |line: Rect, n: usize| columns(line, offset + 2 + n * cell, cell);
        for (n, i) in window.rows.clone().enumerate() {
            painter.put(columns(row(area, n + 1), offset, 2), " │", FAINT);
            for (m, j) in window.columns.clone().enumerate().filter(|&(_, j)| j < class.row_length(i, stages)) {
                self.draw_cell(painter, at(row(area, n + 1), m), spot(i, j), window.decimals);
            }
        }
        let heading = columns(row(area, 0), offset + 3, window.columns.len() * cell);
        let rest = painter.put(heading, name, KEY);
        if window.columns.len() < stages {
            let (left, right) =
                (if window.columns.start > 0 { "◀ " } else { "" }, if window.columns.end < stages { " ▶" } else { "" });
            painter.put(
                rest,
                &format!("  {left}columns {}–{}{right}", window.columns.start + 1, window.columns.end),
                FAINT,
            );
        }
        offset + 2 + window.columns.len() * cell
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
        let (sign, marked) = (self.mark)(spot).map_or(("", None), |(sign, style)| (sign, Some(style)));
        let style = match marked {
            Some(style) if value < 0.0 => style.patch(BAD),
            Some(style) => style,
            None if value < 0.0 => BAD,
            None if value == 0.0 => FAINT,
            None => PLAIN,
        };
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
        self.decimals + 4
    }
}
