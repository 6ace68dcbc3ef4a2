//! The canonical and the perturbed Shu–Osher forms, and the way back to Butcher form.

use crate::base::{Control, Error, Result};
use crate::method::{Perturbation, Side, StepRatio, Tableau};
use crate::number::{DoubleDouble, Matrix, Scalar, display};

/// The coefficients of Y = γuₙ + α^up(Y + (h/r)F) + α^down(Y − (h/(ξr))F̃).
#[derive(Clone, Debug, PartialEq)]
pub struct Form<T = f64> {
    pub gamma: Vec<T>,
    pub up: Matrix<T>,
    pub down: Matrix<T>,
}

impl<T: Scalar> Form<T> {
    /// γ = v = (I + rK)⁻¹e, α^up = α = r(I + rK)⁻¹K and α^down = 0.
    pub fn canonical(k: &Matrix<T>, r: &T, control: &Control) -> Result<Self> {
        let rk = k.scaled(r);
        let zeros = Matrix::zeros(k.height(), k.height());
        Self { gamma: vec![T::one(); k.height()], up: rk.clone(), down: zeros }.divided_by(rk, control)
    }

    /// With G = (I + rK + (1 + ξ)rK̃)⁻¹: γ = Ge, α^up = rG(K + K̃) and α^down = ξrGK̃.
    pub fn perturbed(k: &Matrix<T>, k_tilde: &Matrix<T>, r: &T, xi: &T, control: &Control) -> Result<Self> {
        let up = k.plus(k_tilde).scaled(r);
        let down = k_tilde.scaled(&r.times(xi));
        let total = up.plus(&down);
        Self { gamma: vec![T::one(); k.height()], up, down }.divided_by(total, control)
    }

    /// Each part multiplied from the left by (I + `m`)⁻¹.
    pub fn divided_by(self, m: Matrix<T>, control: &Control) -> Result<Self> {
        let left = m.plus_identity();
        Ok(Self {
            gamma: left.solve(Matrix::column(self.gamma), &control.quiet())?.entries().to_vec(),
            up: left.solve(self.up, &control.part(0.0, 0.5))?,
            down: left.solve(self.down, &control.part(0.5, 1.0))?,
        })
    }

    /// K̃ = (I − α^up − α^down)⁻¹α^down / (ξr).
    pub fn butcher_perturbation(&self, r: &T, xi: &T) -> Result<Matrix<T>> {
        self.in_butcher_form(&self.down, &r.times(xi))
    }

    /// (I − α^up − α^down)⁻¹·`weights` / `r`.
    fn in_butcher_form(&self, weights: &Matrix<T>, r: &T) -> Result<Matrix<T>> {
        let left = self.up.plus(&self.down).map(T::negated).plus_identity();
        Ok(left.solve(weights.clone(), &Control::new())?.map(|entry| entry.over(r)))
    }

    /// α^up or α^down.
    pub fn side(&self, side: Side) -> &Matrix<T> {
        if side == Side::Up { &self.up } else { &self.down }
    }

    pub fn side_mut(&mut self, side: Side) -> &mut Matrix<T> {
        if side == Side::Up { &mut self.up } else { &mut self.down }
    }

    pub fn coefficients(&self) -> impl Iterator<Item = &T> {
        self.gamma.iter().chain(self.up.entries()).chain(self.down.entries())
    }

    /// Whether no coefficient is under −`slack`.
    pub fn is_non_negative(&self, slack: &T) -> bool {
        let floor = slack.negated();
        !self.coefficients().any(|coefficient| coefficient.is_negative() && coefficient.less_than(&floor))
    }

    /// Moves each γᵢ, i > 1, into column 1 of both matrices. When Y₁ = uₙ this leaves K as it is.
    pub fn shift(&mut self, xi: &T) {
        let w = T::one().plus(xi);
        for i in 1..self.gamma.len() {
            let share = std::mem::replace(&mut self.gamma[i], T::zero()).over(&w);
            self.up[i][0] = self.up[i][0].plus(&share);
            self.down[i][0] = self.down[i][0].plus(&share.times(xi));
        }
    }

    pub fn approx(&self) -> Form {
        let gamma = self.gamma.iter().map(T::approx).collect();
        Form { gamma, up: self.up.map(T::approx), down: self.down.map(T::approx) }
    }
}

impl Form {
    /// The form of `tableau` at `r`, canonical or with a perturbation.
    pub fn of(tableau: &Tableau, perturbation: Option<&Perturbation>, r: f64, xi: &StepRatio) -> Result<Self> {
        let control = Control::new();
        let form = match perturbation {
            None => Self::canonical(&tableau.k, &r, &control),
            Some(k_tilde) => Self::perturbed(&tableau.k, &k_tilde.k, &r, &xi.value(), &control),
        };
        form.and_then(Self::finite).map_err(|cause| no_form(r, &cause))
    }

    /// The perturbed form in double-double arithmetic, so that what it shows is the fault of K̃ alone.
    pub fn by_definition(tableau: &Tableau, perturbation: &Perturbation, r: f64, xi: &StepRatio) -> Result<Self> {
        let k_tilde = perturbation.k.map(|&entry| DoubleDouble::from(entry));
        Ok(Form::perturbed(&tableau.double_double_k, &k_tilde, &r.into(), &xi.value().into(), &Control::new())?
            .approx())
    }

    pub fn finite(self) -> Result<Self> {
        let finite = self.coefficients().all(|coefficient| coefficient.is_finite());
        if finite { Ok(self) } else { Err(Error::numerical("the coefficients overflow")) }
    }

    /// The form with every coefficient within `slack` of zero set to zero, for showing.
    pub fn tidied(&self, slack: f64) -> Self {
        self.zeroed(&(-slack..=slack))
    }

    /// The form with every coefficient in `range` set to zero.
    pub fn zeroed(&self, range: &std::ops::RangeInclusive<f64>) -> Self {
        let tidy = |x: &f64| if range.contains(x) { 0.0 } else { *x };
        Self { gamma: self.gamma.iter().map(tidy).collect(), up: self.up.map(tidy), down: self.down.map(tidy) }
    }
}

fn no_form(r: f64, cause: &Error) -> Error {
    Error::Numerical(format!("there is no Shu–Osher form at r = {}: {cause}", display::significant(r, 7)))
}

/// Refuses an r at which no Shu–Osher form is defined.
pub fn require_radius(r: f64) -> Result<f64> {
    if r >= 0.0 && r.is_finite() { Ok(r) } else { Err(Error::input("r must be a finite number that is not negative")) }
}

/// The Shu–Osher form Y = γuₙ + α^up(Y + (h/r)F) + α^down(Y − (h/(ξr))F̃) of a method at one r.
#[derive(Clone, Debug, PartialEq)]
pub struct ShuOsher {
    pub(crate) r: f64,
    pub(crate) form: Form,
}

impl ShuOsher {
    /// The canonical form: γ is v = (I + rK)⁻¹e, α^up is α = r(I + rK)⁻¹K, and α^down is zero.
    ///
    /// # Errors
    /// If `r` is negative or I + rK is singular.
    pub fn canonical(tableau: &Tableau, r: f64) -> Result<Self> {
        Ok(Self { r, form: Form::of(tableau, None, require_radius(r)?, &StepRatio::default())? })
    }

    /// The perturbed form: with G = (I + rK + (1 + ξ)rK̃)⁻¹, γ = Ge, α^up = rG(K + K̃) and α^down = ξrGK̃.
    ///
    /// # Errors
    /// If `r` is negative, the sizes differ, or G does not exist.
    pub fn perturbed(tableau: &Tableau, perturbation: &Perturbation, r: f64, xi: &StepRatio) -> Result<Self> {
        perturbation.require_fit(tableau)?;
        Ok(Self { r, form: Form::of(tableau, Some(perturbation), require_radius(r)?, xi)? })
    }

    /// Back to Butcher form, for the step ratio that the form was made with. With P = α^up + α^down:
    /// K̃ = (I − P)⁻¹α^down/(ξr), and K = (I − P)⁻¹α^up/r − K̃.
    ///
    /// # Errors
    /// If r = 0, or I − P is singular.
    pub fn to_butcher(&self, xi: &StepRatio) -> Result<(Tableau, Perturbation)> {
        let k_tilde = self.form.butcher_perturbation(&self.r, &xi.value())?;
        let k = self.form.in_butcher_form(&self.form.up, &self.r)?.zip_map(&k_tilde, f64::minus);
        if !k.entries().iter().all(|entry| entry.is_finite()) {
            return Err(Error::numerical("this form does not determine a method"));
        }
        Ok((Tableau::from_double_doubles(k.map(|&entry| entry.into()), 0.0), Perturbation { k: k_tilde }))
    }

    /// The r at which the form was taken.
    pub fn r(&self) -> f64 {
        self.r
    }

    /// The s + 1 weights of uₙ.
    pub fn gamma(&self) -> &[f64] {
        &self.form.gamma
    }

    /// The s + 1 rows of α^up.
    pub fn alpha_up(&self) -> Vec<Vec<f64>> {
        self.form.up.block(self.gamma().len(), self.gamma().len())
    }

    /// The s + 1 rows of α^down.
    pub fn alpha_down(&self) -> Vec<Vec<f64>> {
        self.form.down.block(self.gamma().len(), self.gamma().len())
    }
}
