//! The stability region as a curve to draw.

use nalgebra::Complex;

use crate::analysis::stability::{Stability, is_stable, modulus};
use crate::base::{Control, Result, limits};
use crate::method::Tableau;

pub type Segment = [(f64, f64); 2];

/// The boundary of the stability region, in a window that holds it.
#[derive(Clone, Debug)]
pub struct Region {
    /// The ranges of the real and the imaginary part.
    pub window: [(f64, f64); 2],
    pub outline: Vec<Segment>,
    pub original_outline: Vec<Segment>,
}

impl Region {
    /// The regions of `tableau` and of the `original` it was edited from, for a picture of `dots` square dots.
    pub fn new(tableau: &Tableau, original: Option<&Tableau>, dots: (usize, usize), control: &Control) -> Result<Self> {
        /// A long thin region is stretched up to be seen; any other keeps its shape.
        const ELONGATED: f64 = 4.0;
        let (mut left, mut right, mut top) = extent(tableau, control)?;
        if let Some(original) = original {
            let other = extent(original, control)?;
            left = left.min(other.0);
            right = right.max(other.1);
            top = top.max(other.2);
        }
        let aspect = dots.0.max(1) as f64 / dots.1.max(1) as f64;
        let spare = 0.5 * (2.0 * top * aspect - (right - left));
        let window = if spare > 0.0 {
            [(left - spare, right + spare), (-top, top)]
        } else {
            let square = 0.5 * (right - left) / aspect;
            let top = if square > ELONGATED * top { 1.5 * top } else { square };
            [(left, right), (-top, top)]
        };
        let cells = (dots.0.clamp(2, 320) / 2, dots.1.clamp(2, 240) / 2);
        let outline = |tableau| outline(tableau, window, cells, control);
        Ok(Self {
            window,
            outline: outline(tableau)?,
            original_outline: original.map(outline).transpose()?.unwrap_or_default(),
        })
    }
}

/// The left and right ends and the half height of the part of the plane that holds the region.
fn extent(tableau: &Tableau, control: &Control) -> Result<(f64, f64, f64)> {
    const RAYS: usize = 24;
    let real_interval = Stability::of(tableau, &control.quiet())?.real_interval;
    if real_interval.is_infinite() {
        return Ok((-6.0, 12.0, 8.0));
    }
    let left = real_interval.max((1.0 / tableau.scale).min(1.0));
    // Vertical rays out of the real interval find the height.
    let height = |x: f64| {
        (1..=200).map(|n| f64::from(n) * left / 100.0).take_while(|&y| is_stable(tableau, Complex::new(x, y))).last()
    };
    let tallest = crate::number::largest((0..RAYS).filter_map(|n| height(-left * n as f64 / RAYS as f64)));
    Ok((-1.12 * left, 0.25 * left, 1.12 * tallest.max(left / 50.0)))
}

/// The curve |φ| = 1 inside a window, by marching squares on a grid of `columns` × `rows` cells.
fn outline(
    tableau: &Tableau,
    [x, y]: [(f64, f64); 2],
    (columns, rows): (usize, usize),
    control: &Control,
) -> Result<Vec<Segment>> {
    let point = |i: usize, j: usize| {
        (x.0 + (x.1 - x.0) * j as f64 / columns as f64, y.0 + (y.1 - y.0) * i as f64 / rows as f64)
    };
    let level =
        |(x, y): (f64, f64)| modulus(tableau, Complex::new(x, y)).ln().clamp(-50.0, 50.0) - limits::MODULUS_SLACK;
    let row =
        |i: usize| control.reach(i, rows).map(|()| (0..=columns).map(|j| level(point(i, j))).collect::<Vec<f64>>());
    let levels = (0..=rows).map(row).collect::<Result<Vec<_>>>()?;
    let mut segments = Vec::new();
    for (i, j) in (0..rows).flat_map(|i| (0..columns).map(move |j| (i, j))) {
        let corners =
            [(i, j), (i, j + 1), (i + 1, j + 1), (i + 1, j), (i, j)].map(|(i, j)| (point(i, j), levels[i][j]));
        let crossing = |edge: &[((f64, f64), f64)]| {
            let (from, at_from) = edge[0];
            let (to, at_to) = edge[1];
            let share = at_from / (at_from - at_to);
            ((at_from < 0.0) != (at_to < 0.0))
                .then_some((from.0 + share * (to.0 - from.0), from.1 + share * (to.1 - from.1)))
        };
        let crossings: Vec<(f64, f64)> = corners.windows(2).filter_map(crossing).collect();
        segments.extend(crossings.chunks_exact(2).map(|pair| [pair[0], pair[1]]));
    }
    Ok(segments)
}
