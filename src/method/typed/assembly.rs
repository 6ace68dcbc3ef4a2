//! The one assembler that builds a method from text, and the way back.

use super::Method;
use std::sync::Arc;

use crate::base::text::{count, quoted};
use crate::base::{Error, Place, Result, limits};
use crate::method::entry::{Grid, try_grid};
use crate::method::recurrence::Recurrence;
use crate::method::{About, Coefficients, Draft, Entry, Rows, Side, Storage, equations, forms};
use crate::number::{Matrix, Scalar, Value, expression};

impl Method {
    /// Checks the shapes of a draft and evaluates its entries.
    pub(crate) fn assemble(draft: Draft) -> Result<Self> {
        let draft = draft.with_implied_stage();
        let mut reader = Reader { parameters: Vec::new(), stages: stages_of(&draft.coefficients)? };
        for (name, text) in &draft.parameters {
            define(&mut reader.parameters, name, text)?;
        }
        if let Some(estimate) = &draft.about.estimate {
            estimate.numbers()?;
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
            Coefficients::LowStorage { storage, vectors } => {
                let vectors = reader.low_storage(*storage, vectors)?;
                reader.derived(&storage.recurrence(&vectors).rows().k)?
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
pub fn read_entry(text: &str, parameters: &[(String, Entry)], place: &Place) -> Result<Entry> {
    Entry::read(text, &|name| value_of(name, parameters), place)
}

pub(super) fn read_step(text: &str, parameters: &[(String, Entry)]) -> Result<Recurrence<Value>> {
    equations::parse(text, &|name| value_of(name, parameters))
}

/// Adds a parameter, whose text may use those before it.
pub fn define(parameters: &mut Vec<(String, Entry)>, name: &str, text: &str) -> Result<()> {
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

    fn low_storage(&self, storage: Storage, vectors: &Rows) -> Result<Vec<Vec<Value>>> {
        let mut values = Vec::new();
        for (n, (texts, name)) in vectors.iter().zip(storage.names()).enumerate() {
            let length = storage.length(n, self.stages);
            if texts.len() != length {
                let found = count(texts.len(), "entry", "entries");
                return Err(Error::Input(format!("{} {name} has {found}, but needs {length}", storage.key())));
            }
            let entries = self.row(texts, length, &|i| storage.place(n, i))?;
            values.push(entries.iter().map(Entry::value).cloned().collect());
        }
        Ok(values)
    }

    fn derived(&self, k: &Matrix<Value>) -> Result<Grid> {
        try_grid(self.stages, |i, j| Entry::derived(k[i][j].clone(), &Place::in_k(i, j, self.stages)))
    }
}
