//! A method and its perturbation as floating-point matrices.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use super::Entry;
use super::entry::Grid;
use crate::base::{Error, Place, Result, limits};
use crate::number::{
    DoubleDouble, Matrix, Rational, Scalar, Value, expression, rational_from, rational_from_double_double, to_f64,
};

/// The shape of A.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Class {
    /// A is strictly lower triangular.
    Explicit,
    /// A is lower triangular.
    DiagonallyImplicit,
    /// A has an entry above the diagonal.
    Implicit,
}

impl Class {
    pub(crate) fn abbreviation(self) -> &'static str {
        match self {
            Self::Explicit => "ERK",
            Self::DiagonallyImplicit => "DIRK",
            Self::Implicit => "IRK",
        }
    }

    pub(crate) fn of<T: Scalar>(k: &Matrix<T>) -> Self {
        if k.is_zero_from(0) {
            Self::Explicit
        } else if k.is_zero_from(1) {
            Self::DiagonallyImplicit
        } else {
            Self::Implicit
        }
    }

    /// How many leading entries of a row of K may be nonzero in this class.
    pub(crate) fn row_length(self, row: usize, stages: usize) -> usize {
        match self {
            Self::Explicit => row,
            Self::DiagonallyImplicit => stages.min(row + 1),
            Self::Implicit => stages,
        }
    }
}

impl fmt::Display for Class {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Explicit => "explicit",
            Self::DiagonallyImplicit => "diagonally implicit",
            Self::Implicit => "implicit",
        })
    }
}

/// A Runge–Kutta method as the (s+1)×(s+1) matrix K = [A 0; bᵀ 0].
///
/// One that comes from a [`Method`](super::Method) remembers the entries as typed, and its radii are theirs.
#[derive(Clone, Debug)]
pub struct Tableau {
    pub(crate) k: Matrix<f64>,
    /// K to 32 digits, for results that rounding to `f64` would change.
    pub(crate) double_double_k: Matrix<DoubleDouble>,
    /// Half a unit in the last place of the entries, if they look like rounded decimals, and 0 otherwise.
    pub(crate) rounding: f64,
    /// max|K|, or 1 for a zero K. Radii scale with its reciprocal.
    pub(crate) scale: f64,
    class: Class,
    /// The entries that `double_double_k` was rounded from, if it was.
    typed: Option<Grid>,
}

impl PartialEq for Tableau {
    fn eq(&self, other: &Self) -> bool {
        self.double_double_k == other.double_double_k && self.rounding == other.rounding
    }
}

impl Tableau {
    /// The method with matrix `a` and weights `b`. Short rows are padded with zeros.
    ///
    /// # Errors
    /// If the shapes do not fit, or a size or an entry is past the limits.
    pub fn new(a: &[impl AsRef<[f64]>], b: &[f64]) -> Result<Self> {
        Ok(Self::from_double_doubles(butcher_matrix(a, b)?.map(|&entry| entry.into()), 0.0))
    }

    pub(crate) fn from_double_doubles(double_double_k: Matrix<DoubleDouble>, rounding: f64) -> Self {
        let k = double_double_k.map(DoubleDouble::approx);
        let largest = k.max_abs();
        let scale = if largest > 0.0 { largest } else { 1.0 };
        Self { class: Class::of(&k), scale, k, double_double_k, rounding, typed: None }
    }

    pub(super) fn from_entries(grid: &Grid, rounding: f64) -> Self {
        Self { typed: Some(grid.clone()), ..Self::from_double_doubles(square(grid, Entry::double_double), rounding) }
    }

    /// The entries, each with the value that it has here.
    pub(super) fn entries(&self) -> Grid {
        let entry = |i: usize, j: usize| match &self.typed {
            Some(grid) => grid[i][j].by_value(),
            None => Entry::from_float(self.double_double_k[i][j]),
        };
        (0..=self.stages()).map(|i| Arc::new((0..self.stages()).map(|j| entry(i, j)).collect())).collect()
    }

    /// K with every digit.
    pub(crate) fn exact(&self) -> Matrix<Rational> {
        match &self.typed {
            Some(grid) => square(grid, |entry| entry.value().rational.clone()),
            None => self.double_double_k.map(|&entry| rational_from_double_double(entry)),
        }
    }

    /// This method with `change` added to one entry of K.
    pub(crate) fn moved(&self, row: usize, column: usize, change: f64) -> Self {
        let mut double_double_k = self.double_double_k.clone();
        double_double_k[row][column] += change;
        let typed = self.typed.clone().and_then(|mut grid| {
            let entry = &mut Arc::make_mut(&mut grid[row])[column];
            let value = entry.value().plus(&Value::exact(rational_from(change)));
            *entry = Entry::derived(value, &Place::in_k(row, column, self.stages())).ok()?;
            Some(grid)
        });
        Self { typed, ..Self::from_double_doubles(double_double_k, self.rounding) }
    }

    /// The number of stages, s.
    pub fn stages(&self) -> usize {
        self.k.height() - 1
    }

    /// The shape of A.
    pub fn class(&self) -> Class {
        self.class
    }

    /// The s rows of A.
    pub fn a(&self) -> Vec<Vec<f64>> {
        self.k.block(self.stages(), self.stages())
    }

    /// The weights.
    pub fn b(&self) -> &[f64] {
        &self.k[self.stages()][..self.stages()]
    }

    /// The nodes, c = Ae.
    pub fn c(&self) -> Vec<f64> {
        self.double_double_k.rows().take(self.stages()).map(|row| crate::number::sum(row).approx()).collect()
    }

    /// How far under zero a Shu–Osher coefficient of this method may be through rounding alone.
    pub(crate) fn sign_slack(&self) -> f64 {
        limits::SIGN_SLACK * self.k.height() as f64
    }

    pub(crate) fn require_explicit(&self, what: &str) -> Result<()> {
        match self.class {
            Class::Explicit => Ok(()),
            _ => Err(Error::Undefined(format!("{what} is for explicit methods only"))),
        }
    }
}

/// The rows of `grid` with a last column of zeros.
pub(super) fn square<T: Scalar>(grid: &Grid, convert: impl Fn(&Entry) -> T) -> Matrix<T> {
    Matrix::from_fn(grid.len(), grid.len(), |i, j| grid[i].get(j).map_or_else(T::zero, &convert))
}

fn butcher_matrix(a: &[impl AsRef<[f64]>], b: &[f64]) -> Result<Matrix<f64>> {
    let stages = b.len();
    if stages > limits::STAGES {
        return Err(Error::too_many_stages());
    }
    if stages == 0 || a.len() != stages || a.iter().any(|row| row.as_ref().len() > stages) {
        return Err(Error::input("A must have one row for each weight, and no row longer than b"));
    }
    let row = |i: usize| a.get(i).map_or(b, AsRef::as_ref);
    let k = Matrix::from_fn(stages + 1, stages + 1, |i, j| row(i).get(j).copied().unwrap_or(0.0));
    let is_past_limits = |x: &f64| *x != 0.0 && !(limits::SMALLEST_ENTRY..=limits::LARGEST_ENTRY).contains(&x.abs());
    match k.entries().iter().position(is_past_limits) {
        Some(at) => Err(Error::Entry {
            place: Place::in_k(at / (stages + 1), at % (stages + 1), stages),
            problem: expression::Fault::Magnitude.to_string(),
        }),
        None => Ok(k),
    }
}

/// One of the two operators, and the weights that go with it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// f, the upwind operator.
    Up,
    /// f̃, the downwind one.
    Down,
}

/// The matrix K̃ = [Ã 0; b̃ᵀ 0] of the perturbed step Y = uₙe + hKF + hK̃(F − F̃).
#[derive(Clone, Debug, PartialEq)]
pub struct Perturbation {
    pub(crate) k: Matrix<f64>,
}

impl Perturbation {
    /// The perturbation with matrix `a` and weights `b`. Short rows are padded with zeros.
    ///
    /// # Errors
    /// As for [`Tableau::new`].
    pub fn new(a: &[impl AsRef<[f64]>], b: &[f64]) -> Result<Self> {
        Ok(Self { k: butcher_matrix(a, b)? })
    }

    /// K̃ = 0, which leaves `tableau` as it is.
    pub fn none(tableau: &Tableau) -> Self {
        Self { k: Matrix::zeros(tableau.k.height(), tableau.k.height()) }
    }

    /// The s rows of Ã.
    pub fn a(&self) -> Vec<Vec<f64>> {
        self.k.block(self.b().len(), self.b().len())
    }

    /// The weights b̃.
    pub fn b(&self) -> &[f64] {
        let stages = self.k.height() - 1;
        &self.k[stages][..stages]
    }

    pub(crate) fn require_fit(&self, tableau: &Tableau) -> Result<()> {
        let fits = self.k.height() == tableau.k.height();
        if fits {
            Ok(())
        } else {
            Err(Error::input("the perturbation and the method differ in their number of stages"))
        }
    }
}

/// ξ = h₀/h̃₀: forward Euler's monotone step for f, over that for the downwind operator f̃. The default is 1.
///
/// It is parsed from an expression, such as `1/8`, and kept exactly.
#[derive(Clone, Debug, PartialEq)]
pub struct StepRatio {
    pub(crate) exact: Rational,
    value: f64,
}

impl StepRatio {
    /// The ratio `xi`.
    ///
    /// # Errors
    /// Unless it lies between 1e-6 and 1e6.
    pub fn new(xi: f64) -> Result<Self> {
        Self::from_exact(rational_from(xi))
    }

    fn from_exact(exact: Rational) -> Result<Self> {
        let value = to_f64(&exact);
        if (1.0 / limits::STEP_RATIO..=limits::STEP_RATIO).contains(&value) {
            return Ok(Self { exact, value });
        }
        Err(Error::Limit(format!("ξ must lie between {:e} and {:e}", 1.0 / limits::STEP_RATIO, limits::STEP_RATIO)))
    }

    /// ξ as a float.
    pub fn value(&self) -> f64 {
        self.value
    }

    pub(crate) fn is_one(&self) -> bool {
        self.exact.is_one()
    }

    pub(crate) fn require_one(&self, what: &str) -> Result<()> {
        if self.is_one() { Ok(()) } else { Err(Error::Undefined(format!("{what} is defined for ξ = 1 only"))) }
    }
}

impl Default for StepRatio {
    fn default() -> Self {
        Self { exact: Rational::ONE, value: 1.0 }
    }
}

impl FromStr for StepRatio {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::from_exact(expression::constant(text).map_err(|fault| Error::Input(format!("ξ: {fault}")))?.rational)
    }
}

impl fmt::Display for StepRatio {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let fraction = self.exact.to_string();
        f.write_str(&if fraction.len() <= 16 { fraction } else { crate::number::display::shortest(self.value) })
    }
}
