//! A method as typed, and the one assembler that builds it from text.

use std::sync::Arc;

use super::entry::{Grid, Spelling, try_grid};
use super::recurrence::Recurrence;
use super::tableau::square;
use super::{
    About, Coefficients, Draft, Entry, Perturbation, Rows, Scheme, Side, StepRatio, Tableau, equations, forms,
};
use crate::base::text::{count, quoted};
use crate::base::{Error, Place, Result, limits};
use crate::number::{DoubleDouble, Matrix, Scalar, Value, display, expression};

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

    /// Whether K is free of roots.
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
        matches!(self.source_form.as_deref(), Some(Coefficients::LowStorage { scheme: super::Scheme::ThreeS, .. }))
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

    /// Checks the shapes of a draft and evaluates its entries.
    pub(crate) fn assemble(draft: Draft) -> Result<Self> {
        let draft = draft.with_implied_stage();
        let mut reader = Reader { parameters: Vec::new(), stages: stages_of(&draft.coefficients)? };
        for (name, text) in &draft.parameters {
            define(&mut reader.parameters, name, text)?;
        }
        let mut k_tilde_of_step = None;
        let k = match &draft.coefficients {
            Coefficients::Step(text) => {
                let step = read_step(text, &reader.parameters)?;
                reader.stages = within_limits(step.stages())?;
                let rows = forms::from_step(&step)?;
                if step.evaluations().any(|(side, _)| side == Side::Down) {
                    k_tilde_of_step = Some(reader.derived(&rows.k_tilde)?);
                }
                reader.derived(&rows.k)?
            }
            Coefficients::Butcher { a, b } => reader.grid(a, b, ["A", "b"], Place::in_k)?,
            Coefficients::ShuOsher { alpha, beta } => {
                let alpha = reader.square(alpha, Place::Alpha)?;
                let beta = reader.square(beta, Place::Beta)?;
                reader.derived(&forms::from_shu_osher(&alpha, beta)?)?
            }
            Coefficients::LowStorage { scheme, vectors } => {
                let vectors = reader.low_storage(*scheme, vectors)?;
                reader.derived(&scheme.recurrence(&vectors).rows().k)?
            }
        };
        let b_error = draft.b_error.map(|error| reader.vector(&error, "b_error", Place::BHat)).transpose()?;
        let b_hat = match (&draft.b_hat, &b_error) {
            (Some(_), Some(_)) => return Err(Error::input("give only one of b_hat and b_error")),
            (Some(b_hat), None) => Some(reader.vector(b_hat, "b_hat", Place::BHat)?),
            (None, error) => error.as_ref().map(|error| embedded_weights(&k[reader.stages], error)).transpose()?,
        };
        if k_tilde_of_step.is_some() && draft.perturbation.is_some() {
            return Err(Error::input("a step with f_tilde has its own perturbation, so leave out A_tilde and b_tilde"));
        }
        let k_tilde = draft.perturbation.map(|(a, b)| reader.grid(&a, &b, ["A_tilde", "b_tilde"], Place::in_k_tilde));
        Ok(Self {
            k,
            c: draft.c.map(|c| reader.vector(&c, "c", Place::C)).transpose()?,
            b_hat,
            b_error,
            is_k_tilde_from_step: k_tilde_of_step.is_some(),
            k_tilde: k_tilde.transpose()?.or(k_tilde_of_step),
            xi: draft.xi.map(|text| text.parse().map(|ratio| (text, ratio))).transpose()?,
            source_form: match draft.coefficients {
                Coefficients::Butcher { .. } => None,
                form => Some(Arc::new(form)),
            },
            about: Arc::new(draft.about),
            parameters: reader.parameters,
        })
    }

    /// The method as text again.
    pub(crate) fn draft(&self) -> Draft {
        let texts = |entries: &[Entry]| entries.iter().map(|entry| entry.text().to_owned()).collect::<Vec<_>>();
        let typed = |row: &[Entry]| texts(&row[..row.iter().rposition(|entry| !entry.is_blank()).map_or(0, |j| j + 1)]);
        let split =
            |grid: &Grid| (grid[..self.stages()].iter().map(|row| typed(row)).collect(), texts(&grid[self.stages()]));
        let butcher = || {
            let (a, b) = split(&self.k);
            Coefficients::Butcher { a, b }
        };
        let still_holds = |error: &&[Entry]| {
            error.len() == self.stages() && embedded_weights(&self.k[self.stages()], error).ok() == self.b_hat
        };
        let b_error = self.b_error.as_deref().filter(still_holds).map(texts);
        Draft {
            about: About::clone(&self.about),
            parameters: self.parameters.iter().map(|(name, entry)| (name.clone(), entry.text().to_owned())).collect(),
            coefficients: self.source_form.as_deref().cloned().unwrap_or_else(butcher),
            c: self.c.as_deref().map(texts),
            b_hat: self.b_hat.as_deref().filter(|_| b_error.is_none()).map(texts),
            b_error,
            perturbation: self.k_tilde.as_ref().filter(|_| !self.is_k_tilde_from_step).map(split),
            xi: self.xi.as_ref().map(|(text, _)| text.clone()),
        }
    }
}

/// b̂ = b − `error`.
fn embedded_weights(b: &[Entry], error: &[Entry]) -> Result<Vec<Entry>> {
    let mut b_hat = Vec::new();
    for (j, (b, error)) in b.iter().zip(error).enumerate() {
        b_hat.push(Entry::derived(b.value().minus(error.value()), &Place::BHat(j))?);
    }
    Ok(b_hat)
}

fn stages_of(coefficients: &Coefficients) -> Result<usize> {
    if let Coefficients::ShuOsher { alpha, beta } = coefficients
        && alpha.len() != beta.len()
    {
        return Err(Error::Input(format!("shu_osher: alpha has {} rows but beta has {}", alpha.len(), beta.len())));
    }
    if matches!(coefficients, Coefficients::Step(_)) { Ok(0) } else { within_limits(coefficients.stages()) }
}

fn within_limits(stages: usize) -> Result<usize> {
    match stages {
        0 => Err(Error::input("the method is empty: it needs at least one stage")),
        1..=limits::STAGES => Ok(stages),
        _ => Err(Error::too_many_stages()),
    }
}

fn value_of(name: &str, parameters: &[(String, Entry)]) -> Option<Value> {
    parameters.iter().find(|(known, _)| known == name).map(|(_, entry)| entry.value().clone())
}

/// Reads one entry, with `parameters` in scope.
pub(super) fn read_entry(text: &str, parameters: &[(String, Entry)], place: &Place) -> Result<Entry> {
    Entry::read(text, &|name| value_of(name, parameters), place)
}

fn read_step(text: &str, parameters: &[(String, Entry)]) -> Result<Recurrence<Value>> {
    equations::parse(text, &|name| value_of(name, parameters))
}

/// Adds a parameter, whose text may use those before it.
pub(super) fn define(parameters: &mut Vec<(String, Entry)>, name: &str, text: &str) -> Result<()> {
    if parameters.len() == limits::PARAMETERS {
        return Err(Error::Limit(format!("more than the limit of {} parameters", limits::PARAMETERS)));
    }
    if !expression::is_name(name) || parameters.iter().any(|(known, _)| known == name) {
        let rule = "needs a name of its own, made of letters, digits and _";
        return Err(Error::Input(format!("the parameter {} {rule}", quoted(name))));
    }
    let entry = read_entry(text, parameters, &Place::Parameter(name.to_owned()))?;
    parameters.push((name.to_owned(), entry));
    Ok(())
}

struct Reader {
    parameters: Vec<(String, Entry)>,
    stages: usize,
}

impl Reader {
    /// `texts` padded to `width` entries.
    fn row(&self, texts: &[String], width: usize, place: &dyn Fn(usize) -> Place) -> Result<Vec<Entry>> {
        if texts.len() > width {
            let problem = format!("the row is too long for a method of {}", count(self.stages, "stage", "stages"));
            return Err(Error::Entry { place: place(width), problem });
        }
        let mut row: Vec<Entry> = Vec::with_capacity(width);
        for (j, text) in texts.iter().enumerate() {
            row.push(match row.last() {
                _ if text.is_empty() => Entry::blank(),
                // Large methods repeat one entry along a row.
                Some(previous) if texts[j - 1] == *text => previous.clone(),
                _ => read_entry(text, &self.parameters, &place(j))?,
            });
        }
        row.resize(width, Entry::blank());
        Ok(row)
    }

    fn require_length(&self, name: &str, length: usize, one: &str, many: &str) -> Result<()> {
        if length == self.stages {
            return Ok(());
        }
        let stages = count(self.stages, "stage", "stages");
        Err(Error::Input(format!("{name} has {}, but the method has {stages}", count(length, one, many))))
    }

    fn vector(&self, texts: &[String], name: &str, place: impl Fn(usize) -> Place) -> Result<Vec<Entry>> {
        self.require_length(name, texts.len(), "entry", "entries")?;
        self.row(texts, self.stages, &place)
    }

    fn grid(&self, a: &Rows, b: &[String], names: [&str; 2], place: fn(usize, usize, usize) -> Place) -> Result<Grid> {
        let stages = self.stages;
        self.require_length(names[0], a.len(), "row", "rows")?;
        let mut grid = Vec::new();
        for (i, row) in a.iter().enumerate() {
            grid.push(Arc::new(self.row(row, stages, &|j| place(i, j, stages))?));
        }
        grid.push(Arc::new(self.vector(b, names[1], |j| place(stages, j, stages))?));
        Ok(grid)
    }

    fn square(&self, rows: &Rows, place: fn(usize, usize) -> Place) -> Result<Matrix<Value>> {
        let size = self.stages + 1;
        let rows = rows.iter().enumerate().map(|(i, row)| self.row(row, size, &|j| place(i, j)));
        let rows = rows.collect::<Result<Vec<_>>>()?;
        Ok(Matrix::from_fn(size, size, |i, j| rows[i][j].value().clone()))
    }

    fn low_storage(&self, scheme: Scheme, vectors: &Rows) -> Result<Vec<Vec<Value>>> {
        let mut values = Vec::new();
        for (n, (texts, name)) in vectors.iter().zip(scheme.names()).enumerate() {
            let length = scheme.length(n, self.stages);
            if texts.len() != length {
                let found = count(texts.len(), "entry", "entries");
                return Err(Error::Input(format!("{} {name} has {found}, but needs {length}", scheme.key())));
            }
            let entries = self.row(texts, length, &|i| scheme.place(n, i))?;
            values.push(entries.iter().map(Entry::value).cloned().collect());
        }
        Ok(values)
    }

    fn derived(&self, k: &Matrix<Value>) -> Result<Grid> {
        try_grid(self.stages, |i, j| Entry::derived(k[i][j].clone(), &Place::in_k(i, j, self.stages)))
    }
}
