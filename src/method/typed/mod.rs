//! A method as typed.

mod assembly;

use std::sync::Arc;

use self::assembly::read_step;
pub(super) use self::assembly::{define, read_entry};
use super::entry::{Grid, Spelling};
use super::recurrence::Recurrence;
use super::tableau::square;
use super::{About, Coefficients, Entry, Perturbation, StepRatio, Tableau};
use crate::base::Place;
use crate::number::{DoubleDouble, Scalar, Value, display};

/// A Runge–Kutta method as it was typed. Each entry keeps its text, so saving never rounds.
///
/// Get one from [`open`](crate::open), from [`read`](crate::read), or from a [`Tableau`].
#[derive(Clone, Debug, PartialEq)]
pub struct Method {
    pub(crate) about: Arc<About>,
    pub(super) parameters: Vec<(String, Entry)>,
    /// The Shu–Osher form, low-storage form or step that K was derived from, until K itself is edited.
    pub(super) source_form: Option<Arc<Coefficients>>,
    pub(super) k: Grid,
    /// The nodes as stated. All results use the row sums.
    pub(super) c: Option<Vec<Entry>>,
    pub(super) b_hat: Option<Vec<Entry>>,
    /// The error weights that b̂ was derived from. They are written again as long as they are b − b̂.
    pub(super) b_error: Option<Vec<Entry>>,
    pub(super) k_tilde: Option<Grid>,
    /// Whether K̃ was derived from a step that has f̃.
    pub(super) is_k_tilde_from_step: bool,
    pub(super) xi: Option<(String, StepRatio)>,
}

/// The method with exactly the entries of the tableau, and no name.
///
/// ```
/// let midpoint = downwind::Method::from(&downwind::Tableau::new(&[vec![], vec![0.5]], &[0.0, 1.0])?);
/// let proof = downwind::certify(&midpoint, &Default::default(), 20, &downwind::Control::new())?;
/// assert_eq!(proof.polynomial().unwrap(), ["-2", "2", "1"]);
/// # Ok::<(), downwind::Error>(())
/// ```
impl From<&Tableau> for Method {
    fn from(tableau: &Tableau) -> Self {
        Self {
            about: Arc::default(),
            parameters: Vec::new(),
            source_form: None,
            k: tableau.entries(),
            c: None,
            b_hat: None,
            b_error: None,
            k_tilde: None,
            is_k_tilde_from_step: false,
            xi: None,
        }
    }
}

impl From<Tableau> for Method {
    fn from(tableau: Tableau) -> Self {
        Self::from(&tableau)
    }
}

impl Method {
    /// The name, if it has one.
    pub fn name(&self) -> Option<&str> {
        self.about.name.as_deref()
    }

    /// The number of stages, s.
    pub fn stages(&self) -> usize {
        self.k.len() - 1
    }

    /// The coefficients as numbers.
    pub fn tableau(&self) -> Tableau {
        Tableau::from_entries(&self.k, self.rounding())
    }

    /// The K̃ that was given with the method, if any.
    pub fn perturbation(&self) -> Option<Perturbation> {
        self.k_tilde.as_ref().map(|grid| Perturbation { k: square(grid, Entry::float) })
    }

    /// The ξ that was given with the method, if any.
    pub fn step_ratio(&self) -> Option<&StepRatio> {
        self.xi.as_ref().map(|(_, ratio)| ratio)
    }

    /// The ξ that results are for: the one that was `chosen`, or else the method's own, or else 1.
    pub(crate) fn step_ratio_or(&self, chosen: Option<&StepRatio>) -> StepRatio {
        chosen.or(self.step_ratio()).cloned().unwrap_or_default()
    }

    /// Its own K̃, or K̃ = 0 in the shape of its `tableau`.
    pub(crate) fn perturbation_or_none(&self, tableau: &Tableau) -> Perturbation {
        self.perturbation().unwrap_or_else(|| Perturbation::none(tableau))
    }

    pub(crate) fn has_perturbation(&self) -> bool {
        self.k_tilde.is_some()
    }

    /// The method with b̂ in place of b.
    pub(crate) fn embedded(&self) -> Option<Tableau> {
        let mut k = square(&self.k, Entry::double_double);
        let weights: Vec<DoubleDouble> = self.b_hat.as_ref()?.iter().map(Entry::double_double).collect();
        k[self.stages()][..self.stages()].copy_from_slice(&weights);
        Some(Tableau::from_double_doubles(k, self.rounding()))
    }

    /// Whether a number that it was given by is irrational. K may also be inexact because its entries grew too long.
    pub(crate) fn has_roots(&self) -> bool {
        if let Some(step) = self.equations().and_then(|text| read_step(text, &self.parameters).ok()) {
            return step.combinations().flat_map(|combination| &combination.weights).any(|weight| !weight.exact);
        }
        match self.source_form() {
            Some(form) => form.rows().into_iter().flatten().any(|entry| !entry.value().exact),
            None => !self.is_exact(),
        }
    }

    /// Whether K has all its digits.
    pub(crate) fn is_exact(&self) -> bool {
        self.k_entries().all(|entry| entry.value().exact)
    }

    /// Whether an entry of K, of b̂ or of the form that they came from is a decimal that may have been rounded.
    pub(crate) fn has_decimals(&self) -> bool {
        let is_decimal = |entry: &Entry| entry.rounding() > 0.0 && entry.text().len() > 5;
        let in_form = self.source_form.iter().flat_map(|form| form.rows()).flatten().any(|text| text.contains('.'));
        let in_step = self.equations().is_some_and(|text| text.contains('.'));
        in_form || in_step || self.k_entries().chain(self.b_hat.iter().flatten()).any(is_decimal)
    }

    /// Row `i` of K; the last is b.
    pub(crate) fn row(&self, i: usize) -> &[Entry] {
        &self.k[i]
    }

    pub(crate) fn row_sum(&self, i: usize) -> Value {
        crate::number::sum(self.k[i].iter().filter(|entry| !entry.is_blank()).map(Entry::value))
    }

    /// The node cᵢ, quickly.
    pub(crate) fn node(&self, i: usize) -> f64 {
        self.k[i].iter().fold(DoubleDouble::zero(), |total, entry| total + entry.double_double()).approx()
    }

    /// The node cᵢ as a short text: a simple fraction if it is one.
    pub(crate) fn node_text(&self, i: usize, digits: usize) -> String {
        let node = self.node(i);
        let decimal = display::significant(node, digits);
        let has_decimals = self.k[i].iter().any(|entry| entry.rounding() > 0.0);
        display::simple_fraction(node).filter(|_| !has_decimals).unwrap_or(decimal)
    }

    pub(crate) fn parameters(&self) -> &[(String, Entry)] {
        &self.parameters
    }

    pub(crate) fn has_source_form(&self) -> bool {
        self.source_form.is_some()
    }

    pub(crate) fn has_three_registers(&self) -> bool {
        matches!(self.source_form.as_deref(), Some(Coefficients::LowStorage { storage: super::Storage::ThreeS, .. }))
    }

    /// The Shu–Osher or low-storage form that the method was given in.
    pub(crate) fn source_form(&self) -> Option<Coefficients<Entry>> {
        let entry = |text: &String| read_entry(text, &self.parameters, &Place::B(0)).unwrap_or_else(|_| Entry::blank());
        self.source_form.as_ref().filter(|_| self.equations().is_none()).map(|form| form.map(entry))
    }

    /// Whether it was given as a program, in which each stage has a time of its own.
    pub(crate) fn is_given_by_stages(&self) -> bool {
        matches!(self.source_form.as_deref(), Some(Coefficients::Step(_) | Coefficients::LowStorage { .. }))
    }

    /// The largest error that rounding can have left in an entry as it was given.
    pub(crate) fn coarsest_rounding(&self) -> f64 {
        let of_text = |text: &str| read_entry(text, &[], &Place::B(0)).ok();
        let in_step = self.equations().unwrap_or_default().split(|c: char| !c.is_ascii_digit() && c != '.');
        let given: Vec<Entry> = match self.source_form() {
            Some(form) => form.rows().into_iter().flatten().cloned().collect(),
            None if self.equations().is_some() => {
                in_step.filter(|word| word.contains('.')).filter_map(of_text).collect()
            }
            None => self.k_entries().cloned().collect(),
        };
        crate::number::largest(given.iter().filter(|entry| entry.text().len() > 5).map(Entry::rounding))
    }

    fn equations(&self) -> Option<&str> {
        if let Some(Coefficients::Step(text)) = self.source_form.as_deref() { Some(text) } else { None }
    }

    /// The step that the method was given as.
    pub(crate) fn recurrence(&self) -> Option<Recurrence> {
        Some(read_step(self.equations()?, &self.parameters).ok()?.map(Value::approx))
    }

    pub(crate) fn entry(&self, place: &Place) -> Option<&Entry> {
        let stages = self.stages();
        match place {
            Place::A(i, j) => self.k[..stages].get(*i)?.get(*j),
            Place::B(j) => self.k[stages].get(*j),
            Place::C(i) => self.c.as_ref()?.get(*i),
            Place::BHat(j) => self.b_hat.as_ref()?.get(*j),
            Place::ATilde(i, j) => self.k_tilde.as_ref()?[..stages].get(*i)?.get(*j),
            Place::BTilde(j) => self.k_tilde.as_ref()?[stages].get(*j),
            Place::Parameter(name) => self.parameters.iter().find(|(known, _)| known == name).map(|(_, entry)| entry),
            _ => None,
        }
    }

    fn k_entries(&self) -> impl Iterator<Item = &Entry> {
        self.k.iter().flat_map(|row| row.iter())
    }

    /// Half a unit in the last place, if K is all decimals and at least two of them look rounded.
    fn rounding(&self) -> f64 {
        let mut most_digits = 0;
        let mut long: Vec<(usize, f64)> = Vec::new();
        for entry in self.k_entries() {
            match entry.spelling() {
                Spelling::Formula { .. } => return 0.0,
                Spelling::Decimal { digits, .. } if digits >= 3 => {
                    most_digits = most_digits.max(digits);
                    long.push((digits, entry.rounding()));
                }
                _ => {}
            }
        }
        let longest = long.iter().filter(|(digits, _)| *digits == most_digits).map(|(_, rounding)| *rounding);
        if long.len() >= 2 { crate::number::largest(longest) } else { 0.0 }
    }
}
