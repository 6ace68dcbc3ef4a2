//! What else an edit costs: accuracy and linear stability.

use nalgebra::Complex;

use super::{Report, unless_cancelled};
use crate::analysis::order::{Order, principal_error_norm, stage_order};
use crate::analysis::stability::{Stability, is_stable, modulus};
use crate::analysis::threshold::threshold_factor;
use crate::base::{Control, Result, limits};
use crate::method::{Method, Perturbation, Tableau};
use crate::number::display;

/// A method's accuracy and linear stability.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Properties {
    /// The stability function and its intervals.
    pub stability: Stability,
    /// The largest q with Σⱼ aᵢⱼcⱼ^(k−1) = cᵢᵏ/k for all k ≤ q, in every row of K.
    pub stage_order: usize,
    /// The 2-norm of (Φ(t) − 1/γ(t))/σ(t) over the trees of order p + 1, for p < 15.
    pub principal_error_norm: Option<f64>,
    /// The order with b̂ in place of b, if the method has one.
    pub embedded_order: Option<usize>,
    /// R(φ), if the method is explicit.
    pub threshold_factor: Option<f64>,
}

/// Which of two values of a quantity is the better.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Better {
    More,
    Less,
    /// Error norms of different orders weigh different powers of h, and cannot be compared.
    LessAtSameOrder,
}

impl Properties {
    /// The properties of `method`, whose report is `report`.
    ///
    /// # Errors
    /// If cancelled.
    pub fn new(method: &Method, report: &Report, control: &Control) -> Result<Self> {
        let tableau = &report.tableau;
        Ok(Self {
            stability: Stability::of(tableau, control)?,
            stage_order: stage_order(tableau),
            principal_error_norm: principal_error_norm(tableau, report.order.order, control)?,
            embedded_order: method
                .embedded()
                .map(|embedded| Order::of(&embedded, control))
                .transpose()?
                .map(|order| order.order),
            threshold_factor: unless_cancelled(threshold_factor(
                tableau,
                &Perturbation::none(tableau),
                &report.xi,
                control,
            ))?
            .ok(),
        })
    }

    /// Each property with its label, its value where it applies, and which way it is better.
    pub(crate) fn details(&self) -> [(&'static str, Option<f64>, Better); 5] {
        [
            ("real interval", Some(self.stability.real_interval), Better::More),
            ("imaginary interval", Some(self.stability.imaginary_interval), Better::More),
            ("stage order", Some(self.stage_order as f64), Better::More),
            ("error norm", self.principal_error_norm, Better::LessAtSameOrder),
            ("embedded order", self.embedded_order.map(|order| order as f64), Better::More),
        ]
    }

    /// φ(z) written out, up to a readable degree.
    pub(crate) fn stability_function(&self) -> String {
        const TERMS: usize = 14;
        let written = |coefficients: &[f64]| {
            let finite = coefficients.iter().take(TERMS).take_while(|c| c.is_finite());
            let text = display::sum_of_terms(
                finite.clone().enumerate().map(|(k, &c)| (display::significant(c, 4), display::power("z", k))),
            );
            if finite.count() < coefficients.len() { text + " + …" } else { text }
        };
        match self.stability.denominator.as_slice() {
            [_] => written(&self.stability.numerator),
            denominator => format!("({}) / ({})", written(&self.stability.numerator), written(denominator)),
        }
    }
}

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
