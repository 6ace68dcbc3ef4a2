//! Cutting the screen into parts.

use ratatui::layout::Rect;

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
