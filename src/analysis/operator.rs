//! The spectra of spatial discretisations: of uₜ + uₓ = 0 with Δx = 1, of diffusion, or the user's own.

use std::f64::consts::PI;
use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use nalgebra::{Complex, DMatrix};

use crate::base::text::{nearest, quoted};
use crate::base::{Error, Result, limits};
use crate::number::largest;
use crate::number::schur::eigenvalues;

pub type Complex64 = Complex<f64>;

/// A linear operator f, and its downwind twin f̃, as far as stability needs them.
///
/// A built-in one parses from its name: `upwind1`, `upwind3`, `upwind5` (linear WENO5), `central2`, `central4`,
/// `dg1` to `dg7` (discontinuous Galerkin of that degree, with the upwind flux) and `diffusion`.
#[derive(Clone, Debug)]
pub struct Operator {
    name: String,
    kind: Kind,
    /// The largest modulus of an eigenvalue.
    size: f64,
}

#[derive(Clone, Debug)]
enum Kind {
    /// The place of the first weight of a difference for uₓ, the weights, and their divisor.
    Stencil(i32, &'static [f64], f64),
    /// The degree.
    Galerkin(usize),
    Diffusion,
    Eigenvalues(Arc<[Complex64]>),
}

/// What f and f̃ do to one Fourier mode.
#[derive(Clone, Debug)]
pub enum Mode {
    /// The eigenvalue λ of f. That of f̃ is −conj(λ).
    Eigenvalue(Complex64),
    /// The symbols of f and of f̃, which do not commute.
    Matrices(DMatrix<Complex64>, DMatrix<Complex64>),
}

const BUILT_IN: [(&str, Kind); 13] = [
    ("upwind1", Kind::Stencil(-1, &[-1.0, 1.0], 1.0)),
    ("upwind3", Kind::Stencil(-2, &[1.0, -6.0, 3.0, 2.0], 6.0)),
    ("upwind5", Kind::Stencil(-3, &[-2.0, 15.0, -60.0, 20.0, 30.0, -3.0], 60.0)),
    ("central2", Kind::Stencil(-1, &[-1.0, 0.0, 1.0], 2.0)),
    ("central4", Kind::Stencil(-2, &[1.0, -8.0, 0.0, 8.0, -1.0], 12.0)),
    ("dg1", Kind::Galerkin(1)),
    ("dg2", Kind::Galerkin(2)),
    ("dg3", Kind::Galerkin(3)),
    ("dg4", Kind::Galerkin(4)),
    ("dg5", Kind::Galerkin(5)),
    ("dg6", Kind::Galerkin(6)),
    ("dg7", Kind::Galerkin(7)),
    ("diffusion", Kind::Diffusion),
];

/// The built-in operators, for a message.
pub const NAMES: &str = "upwind1, upwind3, upwind5, central2, central4, dg1 to dg7 or diffusion";

pub fn modulus(z: Complex64) -> f64 {
    z.norm_sqr().sqrt()
}

fn phase(angle: f64) -> Complex64 {
    Complex::new(angle.cos(), angle.sin())
}

/// The symbol of DG in the orthonormal Legendre basis, with the flux from the left of each face or from its right.
fn galerkin_symbol(degree: usize, theta: f64, is_upwind: bool) -> DMatrix<Complex64> {
    let at_left = |n: usize| if n.is_multiple_of(2) { 1.0 } else { -1.0 };
    DMatrix::from_fn(degree + 1, degree + 1, |m, n| {
        let volume = if m > n && (m - n) % 2 == 1 { 2.0 } else { 0.0 };
        let (left_face, right_face) =
            if is_upwind { (phase(-theta), Complex::ONE) } else { (at_left(n).into(), phase(theta) * at_left(n)) };
        (left_face * at_left(m) - right_face + volume) * (((2 * m + 1) * (2 * n + 1)) as f64).sqrt()
    })
}

impl FromStr for Operator {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let Some((name, kind)) = BUILT_IN.into_iter().find(|(name, _)| name.eq_ignore_ascii_case(text)) else {
            let near = nearest(text, BUILT_IN.map(|(name, _)| name)).unwrap_or_default();
            return Err(Error::Input(format!(
                "unknown operator {} (did you mean '{near}'?); use {NAMES}",
                quoted(text)
            )));
        };
        let mut operator = Self { name: name.to_owned(), kind, size: 0.0 };
        operator.size = largest(operator.spectrum(16).into_iter().map(modulus));
        Ok(operator)
    }
}

impl fmt::Display for Operator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)
    }
}

impl PartialEq for Operator {
    fn eq(&self, other: &Self) -> bool {
        match (&self.kind, &other.kind) {
            (Kind::Eigenvalues(own), Kind::Eigenvalues(others)) => Arc::ptr_eq(own, others) || own == others,
            (Kind::Eigenvalues(_), _) | (_, Kind::Eigenvalues(_)) => false,
            _ => self.name == other.name,
        }
    }
}

impl Operator {
    /// The operator with these eigenvalues, each as its real and its imaginary part. A CFL number is then the step h.
    ///
    /// Those of f̃ are taken to be their mirror images −conj(λ). A real part of up to 1e-7·max|λ| is rounding.
    ///
    /// # Errors
    /// If an eigenvalue grows or is not finite, if all are zero, or if there are more than five million.
    pub fn from_eigenvalues(name: &str, eigenvalues: &[(f64, f64)]) -> Result<Self> {
        let values = eigenvalues.iter().map(|&(re, im)| Complex::new(re, im)).collect();
        Self::checked(name, values, |n| format!("number {}", n + 1))
    }

    /// `place` names an eigenvalue by its number.
    pub(crate) fn checked(name: &str, mut values: Vec<Complex64>, place: impl Fn(usize) -> String) -> Result<Self> {
        if values.len() > limits::EIGENVALUES {
            return Err(Error::Limit(format!("more than the limit of {} eigenvalues", limits::EIGENVALUES)));
        }
        if let Some(n) = values.iter().position(|value| !value.norm_sqr().is_finite()) {
            return Err(Error::Input(format!("{}: the eigenvalue is too large, or no number", place(n))));
        }
        let size = largest(values.iter().copied().map(modulus));
        if size == 0.0 {
            return Err(Error::input("there is no eigenvalue other than 0"));
        }
        if let Some(n) = values.iter().position(|value| value.re > limits::AXIS_ROUNDING * size) {
            let problem = format!("the real part {} is positive, so this mode grows at any step", values[n].re);
            return Err(Error::Input(format!("{}: {problem}", place(n))));
        }
        // The coefficients are real, so the lower half plane mirrors the upper.
        for value in &mut values {
            *value = Complex::new(value.re.min(0.0), value.im.abs());
        }
        Ok(Self { name: name.to_owned(), kind: Kind::Eigenvalues(values.into()), size })
    }

    pub(crate) fn size(&self) -> f64 {
        self.size
    }

    /// The user's own eigenvalues, if it has those in place of a symbol.
    pub(crate) fn listed(&self) -> Option<&[Complex64]> {
        if let Kind::Eigenvalues(values) = &self.kind { Some(values) } else { None }
    }

    /// Diffusion is not monotone backwards in time, however it is discretised.
    pub(crate) fn has_twin(&self) -> bool {
        !matches!(self.kind, Kind::Diffusion)
    }

    /// Whether f and f̃ have no eigenvectors in common.
    pub(crate) fn has_matrix_symbol(&self) -> bool {
        matches!(self.kind, Kind::Galerkin(_))
    }

    fn eigenvalues_at(&self, theta: f64) -> Vec<Complex64> {
        match self.kind {
            Kind::Stencil(first, weights, divisor) => {
                let terms = (first..).zip(weights).map(|(k, weight)| phase(f64::from(k) * theta) * weight);
                let symbol = -terms.sum::<Complex64>() / divisor;
                vec![Complex::new(symbol.re.min(0.0), symbol.im)]
            }
            Kind::Galerkin(degree) => {
                // What is not found counts as growing, so that no limit comes out too large.
                eigenvalues(galerkin_symbol(degree, theta, true)).unwrap_or(vec![Complex::from(f64::INFINITY)])
            }
            Kind::Diffusion => vec![Complex::from(2.0 * theta.cos() - 2.0)],
            Kind::Eigenvalues(_) => Vec::new(),
        }
    }

    /// The modes with the wave number `theta`, for a method that `has_downwind` or not.
    pub(crate) fn modes_at(&self, theta: f64, has_downwind: bool) -> Vec<Mode> {
        match self.kind {
            Kind::Galerkin(degree) if has_downwind => {
                vec![Mode::Matrices(galerkin_symbol(degree, theta, true), galerkin_symbol(degree, theta, false))]
            }
            _ => self.eigenvalues_at(theta).into_iter().map(Mode::Eigenvalue).collect(),
        }
    }

    /// The eigenvalues in the upper half plane at `count` + 1 wave numbers. Of a long list, the outermost in each of
    /// many directions.
    pub(crate) fn spectrum(&self, count: usize) -> Vec<Complex64> {
        let Some(values) = self.listed() else {
            let all = (0..=count).flat_map(|k| self.eigenvalues_at(PI * k as f64 / count as f64));
            return all.map(|value| Complex::new(value.re, value.im.abs())).collect();
        };
        let sectors = 8 * count;
        if values.len() <= sectors {
            return values.to_vec();
        }
        let mut outermost = vec![Complex::ZERO; sectors];
        for &value in values {
            let known = &mut outermost[sector(value, sectors)];
            if value.norm_sqr() > known.norm_sqr() {
                *known = value;
            }
        }
        outermost.retain(|value| *value != Complex::ZERO);
        outermost
    }
}

/// Which of `count` equal sectors of the second quadrant holds `value`, from the imaginary axis on.
pub fn sector(value: Complex64, count: usize) -> usize {
    let share = (-value.re).atan2(value.im) / (PI / 2.0);
    ((share * count as f64) as usize).min(count - 1)
}

/// The edge of that sector that is nearer to the imaginary axis.
pub fn sector_edge(number: usize, count: usize) -> Complex64 {
    let angle = PI / 2.0 * number as f64 / count as f64;
    Complex::new(-angle.sin(), angle.cos())
}
