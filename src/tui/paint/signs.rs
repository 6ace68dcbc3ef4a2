//! A Shu–Osher form with one character for each weight.

use ratatui::layout::Rect;
use ratatui::style::Modifier;

use super::matrices::{Mark, Matrices, Spot, row_label, row_length};
use super::{BAD, CHANGED, FAINT, KEY, Line, PLAIN, Painter, SELECTED, Target, columns, row, split_top};
use crate::base::Place;

/// The least width of the numbers beside the map.
pub const PANEL: usize = 32;

/// The width of the map when it shows `columns` of each matrix, `pitch` apart. A matrix is no narrower than its name.
pub fn width(stages: usize, columns: usize, pitch: usize) -> usize {
    stages.to_string().len() + 2 + 2 * (3 + (columns * pitch).max(6))
}

/// Draws at the left of `area`, and returns the room that is left at its right.
pub fn draw(matrices: &Matrices<'_>, painter: &mut Painter<'_>, area: Rect) -> Rect {
    let form = matrices.form;
    let stages = matrices.form.up.height() - 1;
    let room = usize::from(area.width).saturating_sub(PANEL);
    let pitch = if width(stages, stages, 2) <= room { 2 } else { 1 };
    let across = (1..=stages).rev().find(|&columns| width(stages, columns, pitch) <= room).unwrap_or(1);
    let down = usize::from(area.height).saturating_sub(1).min(stages + 1);
    let first = matrices.cursor.first_shown((down, across), (stages + 1, stages));
    let label = stages.to_string().len();
    let block = 3 + (across * pitch).max(6);
    painter.put(columns(row(area, 0), label + 1, 1), "γ", KEY);
    let sides = [("α^up", Spot::Up as fn(usize, usize) -> Spot), ("α^down", Spot::Down)];
    for (side, (name, spot)) in sides.into_iter().enumerate() {
        let left = label + 2 + side * block;
        let rest = painter.put(columns(row(area, 0), left + 3, block), name, KEY);
        if across < stages {
            painter.put(rest, &format!(" {}–{}", first.1 + 1, first.1 + across), FAINT);
        }
        for (n, i) in (first.0..first.0 + down).enumerate() {
            let line = painter.put(columns(row(area, n + 1), left, block), " │ ", FAINT);
            for (m, j) in (first.1..row_length(form, i).min(first.1 + across)).enumerate() {
                sign(matrices, painter, columns(line, m * pitch, pitch), spot(i, j));
                painter.target(columns(line, m * pitch, pitch), Target::Cell(Place::Alpha(i, j)));
            }
        }
    }
    for (n, i) in (first.0..first.0 + down).enumerate() {
        let style = if i == matrices.selected.0 { KEY } else { FAINT };
        painter.put_right(columns(row(area, n + 1), 0, label), &row_label(form, i), style);
        sign(matrices, painter, columns(row(area, n + 1), label + 1, 1), Spot::Gamma(i));
    }
    painter.mark_more(split_top(area, 1).1, first.0 > 0, first.0 + down <= stages);
    columns(area, width(stages, across, pitch) + 2, usize::MAX)
}

/// What the signs mean.
pub fn legend() -> [Line; 2] {
    let entry = |sign: &str, style, words: &str| [(sign.to_owned(), style), (format!(" {words}  "), FAINT)];
    [
        [entry("+", PLAIN, "over 0"), entry("−", BAD, "under 0"), entry("·", FAINT, "zero")].concat(),
        entry("⊕ ⊖ ⊙", CHANGED, "changed to those").to_vec(),
    ]
}

/// A weight's sign, ringed if the step has changed it. In a `cell` of two columns, any other mark follows it.
fn sign(matrices: &Matrices<'_>, painter: &mut Painter<'_>, cell: Rect, spot: Spot) {
    let mark = (matrices.mark)(spot);
    let is_changed = matches!(mark, Some(Mark::Changed | Mark::Disputed));
    let (sign, style) = match (spot.of(matrices.form), is_changed) {
        (..0.0, false) => ("−", BAD),
        (..0.0, true) => ("⊖", BAD),
        (0.0, false) => ("·", FAINT),
        (0.0, true) => ("⊙", CHANGED),
        (_, false) => ("+", PLAIN),
        (_, true) => ("⊕", CHANGED),
    };
    let is_selected = matrices.has_focus && spot.position() == Some(matrices.selected);
    let special = mark.filter(|&mark| mark != Mark::Changed).map(Mark::look);
    let style = if special.is_some() { style.add_modifier(Modifier::UNDERLINED) } else { style };
    let rest = painter.put(cell, sign, if is_selected { style.patch(SELECTED) } else { style });
    if let Some((glyph, style)) = special {
        painter.put(rest, glyph, style);
    }
}
