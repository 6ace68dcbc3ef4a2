//! Plots with axes, ticks and a legend, in Braille dots or in plain characters.

use std::ops::Range;

use ratatui::layout::Rect;
use ratatui::style::{Color, Modifier, Style};

use super::{FAINT, Line, PLAIN, Painter, columns, row, split_bottom, split_left};
use crate::number::{Matrix, display};

pub type Point = (f64, f64);

pub struct Axis {
    pub range: (f64, f64),
    pub log: bool,
    pub label: String,
}

impl Axis {
    pub fn linear(label: impl Into<String>, range: (f64, f64)) -> Self {
        Self { range, log: false, label: label.into() }
    }

    /// Where `value` lies, from 0 to 1.
    fn share(&self, value: f64) -> f64 {
        let scale = |x: f64| if self.log { x.ln() } else { x };
        (scale(value) - scale(self.range.0)) / (scale(self.range.1) - scale(self.range.0))
    }

    /// At most about `most` round values.
    fn ticks(&self, most: usize) -> Vec<(f64, String)> {
        let low = self.range.0.min(self.range.1);
        let high = self.range.0.max(self.range.1);
        let (low, high) = if self.log { (low.log10(), high.log10()) } else { (low, high) };
        let rough = (high - low) / most.max(1) as f64;
        if self.log && rough < 0.4 {
            let round = (low.floor() as i32..=high.ceil() as i32)
                .flat_map(|power| [1.0, 2.0, 5.0].map(|digit| digit * 10f64.powi(power)));
            return round
                .filter(|&value| (0.0..=1.0).contains(&self.share(value)))
                .map(|value| (value, display::significant(value, 1)))
                .collect();
        }
        let unit = 10f64.powf(rough.log10().floor());
        let step = [1.0, 2.0, 5.0, 10.0]
            .into_iter()
            .map(|digit| digit * unit)
            .find(|&step| step >= rough * 0.999)
            .unwrap_or(rough);
        let step = if self.log { rough.ceil() } else { step };
        let values = (0..=most + 1)
            .map(|n| ((low / step - 1e-9).ceil() + n as f64) * step)
            .take_while(|&value| value <= high + 1e-9 * step);
        values
            .map(|value| {
                if self.log && (0.0..4.0).contains(&value) && low >= 0.0 {
                    (10f64.powf(value), display::significant(10f64.powf(value), 4))
                } else if self.log {
                    (10f64.powf(value), format!("1e{}", value + 0.0))
                } else {
                    (value, display::significant(value, 10))
                }
            })
            .collect()
    }
}

pub enum Shape {
    /// Joined points; one that is not finite breaks the line.
    Line(Vec<Point>),
    Dotted(Vec<Point>),
    Segments(Vec<[Point; 2]>),
    /// A shaded area, as an even grid over the whole plot from the bottom up, with an outline that nothing breaks.
    Area(Matrix<bool>, Vec<[Point; 2]>),
    /// Single dots.
    Dots(Vec<Point>),
    /// The glyph itself, at each point.
    Marks(Vec<Point>),
    /// The glyph at a point, with this text beside it if there is room.
    Named(Point, String),
    /// A vertical line of the glyph.
    Upright(f64),
}

pub struct Series {
    /// Its entry in the legend, unless this is empty.
    pub name: String,
    pub shape: Shape,
    /// Stands for it where dots or colours cannot be had.
    pub glyph: &'static str,
    pub style: Style,
}

impl Series {
    pub fn new(name: impl Into<String>, glyph: &'static str, style: Style, shape: Shape) -> Self {
        Self { name: name.into(), shape, glyph, style }
    }
}

/// Later series are drawn over earlier ones, and come first in the legend.
pub struct Plot {
    pub x: Axis,
    pub y: Axis,
    pub series: Vec<Series>,
}

/// The room that the axes and a one-line legend take, as columns and rows.
pub const MARGINS: (u16, u16) = (6, 3);

/// A cell of an area. With colours it is a background, which stays under the dots that are drawn on it.
fn shading(painter: &Painter<'_>) -> (&'static str, Style) {
    if painter.look.colour { (" ", PLAIN.bg(Color::DarkGray)) } else { ("░", FAINT) }
}

impl Plot {
    /// Without colour, only the topmost line can be told by its dots; the others get their glyphs.
    fn uses_dots(&self, painter: &Painter<'_>, index: usize) -> bool {
        let is_dotted =
            |series: &Series| !matches!(series.shape, Shape::Marks(_) | Shape::Named(..) | Shape::Upright(_));
        let topmost = self.series.iter().rfind(|series| is_dotted(series)).map(|series| series.glyph);
        let look = painter.look;
        is_dotted(&self.series[index]) && !look.ascii && (look.colour || topmost == Some(self.series[index].glyph))
    }

    fn legend(&self, painter: &Painter<'_>, width: usize) -> Vec<Line> {
        let mut lines: Vec<Line> =
            vec![Vec::from_iter((!self.y.label.is_empty()).then(|| (format!("{}:  ", self.y.label), FAINT)))];
        for (index, series) in self.series.iter().enumerate().rev().filter(|(_, series)| !series.name.is_empty()) {
            let sample = match (self.uses_dots(painter, index), &series.shape) {
                (true, Shape::Dotted(_) | Shape::Dots(_)) => "⠂⠂",
                (true, _) => "⠒⠒",
                (false, _) => series.glyph,
            };
            let (sample, style) =
                if matches!(series.shape, Shape::Area(..)) { shading(painter) } else { (sample, series.style) };
            let entry = [(sample.to_owned(), style), (format!(" {}  ", series.name), PLAIN)];
            match lines.last_mut() {
                Some(line) if painter.line_width(line) + painter.line_width(&entry) <= width + 2 => line.extend(entry),
                _ => lines.push(entry.to_vec()),
            }
        }
        lines
    }

    pub fn draw(&self, painter: &mut Painter<'_>, area: Rect) {
        let area = painter.lines(area, &self.legend(painter, area.width.into()));
        let (body, foot) = split_bottom(area, 2);
        let y_ticks = self.y.ticks((usize::from(body.height) * 2 / 3).clamp(2, 8));
        let margin = y_ticks.iter().map(|(_, text)| text.len()).max().unwrap_or(0).max(usize::from(MARGINS.0) - 1);
        let (left, field) = split_left(body, margin as u16 + 1);
        if field.width < 4 || field.height < 2 {
            return;
        }
        let mut raster = Raster::new(field);
        for n in 0..left.height.into() {
            painter.put_right(row(left, n), "│", FAINT);
        }
        for (value, text) in y_ticks {
            painter.put_right(
                row(left, raster.dot((0.0, self.y.share(value))).1 as usize / 4),
                &format!("{text}┤"),
                FAINT,
            );
        }
        let axis = columns(row(foot, 0), margin, usize::MAX);
        painter.put(axis, &format!("└{}", "─".repeat(field.width.into())), FAINT);
        let labels = painter.put_right(row(foot, 1), &format!(" {}", self.x.label), PLAIN);
        for (value, text) in self.x.ticks((usize::from(field.width) / 9).clamp(2, 10)) {
            let offset = margin + 1 + raster.dot((self.x.share(value), 0.0)).0 as usize / 2;
            painter.put(columns(row(foot, 0), offset, 1), "┬", FAINT);
            let place = columns(labels, offset.saturating_sub(text.len() / 2), text.len());
            if usize::from(place.width) == text.len() {
                painter.put(place, &text, FAINT);
            }
        }
        for (index, series) in self.series.iter().enumerate() {
            raster.pen = (index, self.uses_dots(painter, index));
            self.trace(&series.shape, &mut raster);
        }
        self.shade(painter, field);
        for (at, cell) in raster.cells.iter().enumerate() {
            let Some((index, dots)) = *cell else { continue };
            let dots = if dots == 0 { 0 } else { dots | raster.lasting.get(at).unwrap_or(&0) };
            let series = &self.series[index];
            let braille = char::from_u32(0x2800 + u32::from(dots)).unwrap_or(' ').to_string();
            let place = columns(row(field, at / usize::from(field.width)), at % usize::from(field.width), 1);
            painter.put(
                place,
                if dots == 0 { series.glyph } else { &braille },
                PLAIN.remove_modifier(Modifier::DIM).patch(series.style),
            );
        }
        self.name_points(painter, field, &mut raster);
    }

    /// Shades the cells whose middles are in an area. All else is drawn over that.
    fn shade(&self, painter: &mut Painter<'_>, field: Rect) {
        let nearest =
            |cell: u16, cells: u16, points: usize| (f64::from(cell) + 0.5) / f64::from(cells) * (points - 1) as f64;
        for series in &self.series {
            let Shape::Area(inside, _) = &series.shape else { continue };
            for place in field.positions() {
                let i = nearest(field.bottom() - 1 - place.y, field.height, inside.height()).round() as usize;
                let j = nearest(place.x - field.x, field.width, inside.width()).round() as usize;
                if inside[i][j] {
                    let (glyph, style) = shading(painter);
                    painter.put(Rect::new(place.x, place.y, 1, 1), glyph, style);
                }
            }
        }
    }

    /// Puts each name where it covers nothing: beside its point, or else just over or under it. The topmost choose first.
    fn name_points(&self, painter: &mut Painter<'_>, field: Rect, raster: &mut Raster) {
        let (width, height) = raster.size;
        for (index, series) in self.series.iter().enumerate().rev() {
            let Shape::Named((x, y), name) = &series.shape else { continue };
            let (x, y) = raster.dot((self.x.share(*x), self.y.share(*y)));
            let (column, line) = (x as isize / 2, y as isize / 4);
            let length = painter.width(name) as isize + 2;
            let cells = |(start, line): (isize, isize)| {
                let is_within = start >= 0 && start + length <= width as isize && (0..height as isize).contains(&line);
                let first = line * width as isize + start;
                is_within.then_some(first as usize..(first + length) as usize)
            };
            let is_visible = raster.cells.get(line as usize * width + column as usize) == Some(&Some((index, 0)));
            let places = [(1, 0), (-length, 0), (-1, -1), (2 - length, -1), (-1, 1), (2 - length, 1)];
            let mut ranges = places.into_iter().filter_map(|(right, down)| cells((column + right, line + down)));
            let is_free = |range: &Range<usize>| raster.cells[range.clone()].iter().all(Option::is_none);
            // The topmost point is named even if that hides others.
            let fallback = ranges.clone().next().filter(|_| index + 1 == self.series.len());
            if is_visible && let Some(range) = ranges.find(is_free).or(fallback) {
                let place = columns(row(field, range.start / width), range.start % width, range.len());
                raster.cells[range].fill(Some((index, 1)));
                painter.put(place, &format!(" {name} "), Style::reset().patch(series.style));
            }
        }
    }

    fn trace(&self, shape: &Shape, raster: &mut Raster) {
        let shares = |(x, y): Point| (self.x.share(x), self.y.share(y));
        match shape {
            Shape::Line(points) => {
                for pair in points.windows(2) {
                    raster.line(shares(pair[0]), shares(pair[1]), false);
                }
            }
            Shape::Dotted(points) => {
                for pair in points.windows(2) {
                    raster.line(shares(pair[0]), shares(pair[1]), true);
                }
            }
            Shape::Segments(segments) => {
                for &[from, to] in segments {
                    raster.line(shares(from), shares(to), false);
                }
            }
            Shape::Area(_, outline) => {
                for &[from, to] in outline {
                    raster.line(shares(from), shares(to), false);
                }
                raster.lasting = raster
                    .cells
                    .iter()
                    .map(|cell| cell.filter(|cell| cell.0 == raster.pen.0).map_or(0, |cell| cell.1))
                    .collect();
            }
            Shape::Dots(points) | Shape::Marks(points) => {
                for &point in points {
                    raster.set(raster.dot(shares(point)));
                }
            }
            Shape::Named(point, _) => raster.set(raster.dot(shares(*point))),
            Shape::Upright(x) => raster.line((self.x.share(*x), 0.0), (self.x.share(*x), 1.0), false),
        }
    }
}

/// Cells of 2 × 4 dots. Each belongs to the last series that touched it; no dots means its glyph.
struct Raster {
    size: (usize, usize),
    cells: Vec<Option<(usize, u8)>>,
    /// The dots of an outline, which stay under whatever is drawn later.
    lasting: Vec<u8>,
    /// The series being drawn, and whether it is drawn in dots.
    pen: (usize, bool),
}

impl Raster {
    fn new(area: Rect) -> Self {
        let size = (usize::from(area.width), usize::from(area.height));
        Self { size, cells: vec![None; size.0 * size.1], lasting: Vec::new(), pen: (0, false) }
    }

    /// The dot at these shares of the width and the height. The ends are the middles of cells, where the ticks are.
    fn dot(&self, (x, y): Point) -> Point {
        ((x * (2 * self.size.0 - 1) as f64).round(), (1.0 + (1.0 - y) * (4 * self.size.1 - 3) as f64).round())
    }

    fn set(&mut self, (x, y): Point) {
        const BITS: [[u8; 2]; 4] = [[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]];
        if !(0.0..(2 * self.size.0) as f64).contains(&x) || !(0.0..(4 * self.size.1) as f64).contains(&y) {
            return;
        }
        let x = x as usize;
        let y = y as usize;
        let (series, in_dots) = self.pen;
        let cell = &mut self.cells[y / 4 * self.size.0 + x / 2];
        let kept = cell.filter(|(owner, _)| *owner == series).map_or(0, |(_, dots)| dots);
        *cell = Some((series, if in_dots { kept | BITS[y % 4][x % 2] } else { 0 }));
    }

    fn line(&mut self, from: Point, to: Point, dotted: bool) {
        /// Points further out than this many plots are pulled in, which bounds the work.
        const FAR: f64 = 8.0;
        if ![from.0, from.1, to.0, to.1].iter().all(|share| share.is_finite()) {
            return;
        }
        let [from, to] = [from, to].map(|(x, y)| self.dot((x.clamp(-FAR, FAR), y.clamp(-FAR, FAR))));
        let is_flat = (to.0 - from.0).abs() >= (to.1 - from.1).abs();
        let steps = (to.0 - from.0).abs().max((to.1 - from.1).abs()).max(1.0);
        for n in 0..=steps as usize {
            let along = |from: f64, to: f64| (from + (to - from) * n as f64 / steps).round();
            let x = along(from.0, to.0);
            let y = along(from.1, to.1);
            let position = if is_flat { x } else { y };
            if !dotted || position % 2.0 == 0.0 {
                self.set((x, y));
            }
        }
    }
}
