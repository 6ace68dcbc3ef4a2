//! The search for one entry, or two in a row, whose change restores the orders of b and b̂.

use std::cmp::Reverse;

use super::order::{self, Order};
use super::spelling::spellings;
use super::trees::Weights;
use crate::base::{Control, Place, Result, limits};
use crate::method::{Coefficients, Entry, Method, Tableau};
use crate::number::{display, largest};

/// The orders of b and of b̂, and the largest residual that each has within its order. Without b̂, its order is 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Accuracy {
    pub orders: [usize; 2],
    pub residuals: [f64; 2],
}

impl Accuracy {
    fn of(method: &Method, control: &Control) -> Result<Self> {
        let own = Order::of(&method.tableau(), control)?;
        let embedded = method.embedded().map(|embedded| Order::of(&embedded, control)).transpose()?;
        Ok(Self::new(method, &own, embedded.as_ref()))
    }

    /// The same, where the orders are known.
    pub fn new(method: &Method, own: &Order, embedded: Option<&Order>) -> Self {
        let (order, residual) = embedded.map_or((0, 0.0), |embedded| (embedded.order, embedded.residual));
        Self { orders: [own.order, order], residuals: [own.residual.max(inconsistency(method).1), residual] }
    }

    fn reaches(&self, orders: [usize; 2]) -> bool {
        self.orders[0] >= orders[0] && self.orders[1] >= orders[1]
    }
}

/// The stage of a 3S* form whose weights of uₙ are furthest from summing to 1, and how far.
pub fn inconsistency(method: &Method) -> (usize, f64) {
    let all = method
        .has_three_registers()
        .then(|| method.source_form())
        .flatten()
        .map(|form| form.map(Entry::float).inconsistencies());
    all.into_iter().flatten().map(f64::abs).enumerate().max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default()
}

/// New texts for entries, and what the method then has.
#[derive(Clone, Debug, PartialEq)]
pub struct Repair {
    /// Each with the text that it replaces.
    pub edits: Vec<(Place, Entry, String)>,
    pub orders: [usize; 2],
    /// How many other changes would do as well.
    pub rivals: usize,
}

/// What a repair must achieve.
#[derive(Clone, Copy)]
pub struct Goal {
    /// The first order whose conditions are in doubt.
    pub from: usize,
    /// The orders of b and of b̂ to reach.
    pub orders: [usize; 2],
    /// The residual to reach, if it is less than the usual tolerance.
    pub residual: f64,
}

/// A row of the form, or past those b̂, and an entry in it.
type Cell = (usize, usize);

/// Repairs that leave the stated nodes right come first, then higher orders, then smaller changes of the text.
type Rank = (usize, Reverse<usize>, usize);

/// The entries as they were given, in whichever form.
pub struct Suspects<'a> {
    method: &'a Method,
    tableau: &'a Tableau,
    form: Coefficients<Entry>,
    b_hat: Vec<Entry>,
    control: &'a Control,
}

/// The same as numbers that can be varied.
#[derive(Clone)]
struct Trial(Coefficients<f64>, Vec<f64>);

impl Trial {
    fn at(&mut self, (row, j): Cell) -> &mut f64 {
        if row < self.0.rows().len() { &mut self.0.row_mut(row)[j] } else { &mut self.1[j] }
    }
}

/// Conditions past this order add many trees and nothing to the fit of one number.
const FITTED_ORDER: usize = 8;

impl<'a> Suspects<'a> {
    pub fn new(method: &'a Method, tableau: &'a Tableau, control: &'a Control) -> Self {
        let stages = method.stages();
        let row = |i: usize| method.row(i)[..tableau.class().row_length(i, stages)].to_vec();
        let mut form = method
            .source_form()
            .unwrap_or_else(|| Coefficients::Butcher { a: (0..stages).map(row).collect(), b: row(stages) });
        if let Coefficients::ShuOsher { alpha, beta } = &mut form {
            for (i, row) in alpha.iter_mut().enumerate().chain(beta.iter_mut().enumerate()) {
                row.resize(row.len().max(i), Entry::blank());
            }
        }
        let b_hat = (0..stages).filter_map(|j| method.entry(&Place::BHat(j)).cloned()).collect();
        Self { method, tableau, form, b_hat, control }
    }

    fn rows(&self) -> Vec<&Vec<Entry>> {
        self.form.rows().into_iter().chain([&self.b_hat]).collect()
    }

    fn place(&self, (row, j): Cell) -> Place {
        if row < self.form.rows().len() { self.form.place(row, j) } else { Place::BHat(j) }
    }

    /// The likeliest change of one entry that meets `goal`.
    pub fn single(&self, goal: Goal) -> Result<Option<Repair>> {
        // Each try of a Shu–Osher form solves for K.
        let skips_zeros = self.method.has_source_form() && self.method.stages() > limits::TYPO_PAIR_STAGES;
        self.likeliest(goal, |row| {
            (0..row.len()).filter(|&j| !skips_zeros || row[j].float() != 0.0).map(|j| vec![j]).collect()
        })
    }

    /// The same for two entries of one row.
    pub fn pair(&self, goal: Goal) -> Result<Option<Repair>> {
        let length = |row: &[Entry]| if self.method.stages() <= limits::TYPO_PAIR_STAGES { row.len() } else { 0 };
        self.likeliest(goal, |row| (0..length(row)).flat_map(|j| (0..j).map(move |first| vec![first, j])).collect())
    }

    fn likeliest(&self, goal: Goal, choices: impl Fn(&[Entry]) -> Vec<Vec<usize>>) -> Result<Option<Repair>> {
        if self.method.stages() > limits::TYPO_STAGES || goal.orders[0].max(goal.orders[1]) > limits::ORDER {
            return Ok(None);
        }
        let rows = self.rows();
        let mut found = Vec::new();
        let typed = Trial(self.form.map(Entry::float), self.b_hat.iter().map(Entry::float).collect());
        for (row, entries) in rows.iter().enumerate() {
            self.control.reach(row, rows.len())?;
            for cells in
                choices(entries).into_iter().map(|columns| columns.into_iter().map(|j| (row, j)).collect::<Vec<_>>())
            {
                let Some(values) = self.fit(typed.clone(), &cells, goal)? else { continue };
                found.extend(self.spell(&cells, &values, goal)?);
            }
        }
        let rivals = found.len().saturating_sub(1);
        Ok(found.into_iter().min_by_key(|(rank, _)| *rank).map(|(_, repair)| Repair { rivals, ..repair }))
    }

    /// The residuals of the goal's conditions up to `level`, each with its tolerance.
    fn residuals(&self, trial: &Trial, goal: Goal, level: usize) -> Result<Vec<(f64, f64)>> {
        let mut all: Vec<_> =
            trial.0.inconsistencies().into_iter().map(|excess| (excess, order::tolerance(self.tableau, 1.0))).collect();
        let Some(mut k) = trial.0.k() else { return Ok(vec![(f64::INFINITY, 0.0)]) };
        for (is_embedded, order) in [false, true].into_iter().zip(goal.orders).filter(|(_, order)| *order > 0) {
            let last = k.height() - 1;
            for (b, b_hat) in k[last].iter_mut().zip(&trial.1).filter(|_| is_embedded) {
                *b = *b_hat;
            }
            let mut weights = Weights::new(&k);
            for level in 1..=level.min(order) {
                let judged =
                    |(tree, weight)| (order::residual(tree, weight), order::tolerance(self.tableau, tree.density));
                all.extend(weights.of_order(level, self.control)?.map(judged));
            }
        }
        Ok(all)
    }

    /// The values of `cells` that fit the conditions best, by Gauss–Newton, if they meet them.
    /// Orders are added one at a time: the first is nearly linear in an entry, and rules most entries out cheaply.
    fn fit(&self, mut trial: Trial, cells: &[Cell], goal: Goal) -> Result<Option<Vec<f64>>> {
        const STEPS: usize = 12;
        let highest = goal.orders[0].max(goal.orders[1]);
        for level in goal.from.min(highest)..=highest.min(FITTED_ORDER.max(goal.from)) {
            let mut now = self.residuals(&trial, goal, level)?;
            for _ in 0..STEPS {
                let mut slopes = Vec::new();
                for &cell in cells {
                    let value = *trial.at(cell);
                    let probe = limits::TYPO_PROBE * value.abs().max(1.0);
                    *trial.at(cell) = value + probe;
                    slopes.push(
                        self.residuals(&trial, goal, level)?
                            .iter()
                            .zip(&now)
                            .map(|(moved, now)| (moved.0 - now.0) / probe)
                            .collect(),
                    );
                    *trial.at(cell) = value;
                }
                let before: Vec<f64> = now.iter().map(|now| now.0).collect();
                let (steps, left) = least_squares(&slopes, &before);
                for (&cell, step) in cells.iter().zip(&steps) {
                    *trial.at(cell) -= step;
                }
                now = self.residuals(&trial, goal, level)?;
                let is_hopeless = left > 0.9 * largest(before.iter().map(|residual| residual.abs()));
                if is_hopeless || steps.iter().all(|step| step.abs() <= limits::TYPO_STEP * limits::TYPO_PROBE) {
                    break;
                }
            }
            if !now.iter().all(|(residual, tolerance)| residual.abs() <= tolerance.min(goal.residual)) {
                return Ok(None);
            }
        }
        Ok(Some(cells.iter().map(|&cell| *trial.at(cell)).collect()))
    }

    /// The simplest texts near `values` that meet the goal about as well as those do.
    fn spell(&self, cells: &[Cell], values: &[f64], goal: Goal) -> Result<Option<(Rank, Repair)>> {
        let typed = |&(row, j): &Cell| self.rows()[row][j].clone();
        let mut edits: Vec<_> = cells
            .iter()
            .zip(values)
            .map(|(cell, &value)| (self.place(*cell), typed(cell), display::shortest(value)))
            .collect();
        let trial = |edits: &[(Place, Entry, String)]| {
            let repaired =
                edits.iter().try_fold(self.method.clone(), |method, (place, _, text)| method.with_entry(place, text));
            repaired
                .ok()
                .map(|repaired| Accuracy::of(&repaired, self.control).map(|accuracy| (repaired, accuracy)))
                .transpose()
        };
        let Some((mut repaired, best)) = trial(&edits)?.filter(|(_, best)| best.reaches(goal.orders)) else {
            return Ok(None);
        };
        let is_as_good = |own: &Accuracy| {
            own.reaches(best.orders)
                && own
                    .residuals
                    .iter()
                    .zip(best.residuals)
                    .all(|(own, best)| *own <= 4.0 * best + limits::ARITHMETIC_RESIDUAL)
        };
        for (n, &value) in values.iter().enumerate() {
            for text in spellings(&edits[n].1, value) {
                edits[n].2 = text;
                if let Some((method, _)) = trial(&edits)?.filter(|(_, accuracy)| is_as_good(accuracy)) {
                    repaired = method;
                    break;
                }
            }
        }
        // A stage that only repeats uₙ takes a faulty row out of the method, and restores nothing.
        let is_idle = |method: &Method, i: usize| {
            method.row(i).iter().all(|entry| entry.float().abs() < limits::UNFELT_ENTRY.sqrt())
        };
        let stages = || 0..self.method.stages();
        if stages().skip(1).any(|i| is_idle(&repaired, i) && !is_idle(self.method, i)) {
            return Ok(None);
        }
        // A node that was right follows the edit, so a repair in its row has moved it.
        let is_off = |&i: &usize| {
            !repaired.node_is_row_sum(i) || repaired.entry(&Place::C(i)) != self.method.entry(&Place::C(i))
        };
        let distance = edits.iter().map(|(_, typed, text)| strsim::damerau_levenshtein(typed.text(), text)).sum();
        let rank = (stages().filter(is_off).count(), Reverse(best.orders.iter().sum()), distance);
        Ok(Some((rank, Repair { edits, orders: best.orders, rivals: 0 })))
    }
}

/// The steps, for one or two unknowns with these `slopes`, that best remove `residuals`; and the largest that is left.
fn least_squares(slopes: &[Vec<f64>], residuals: &[f64]) -> (Vec<f64>, f64) {
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let first = &slopes[0];
    let second = slopes.get(1).map_or(&[][..], Vec::as_slice);
    // With this damping, an entry that the conditions do not feel stays where it is.
    let damping = limits::UNFELT_ENTRY + 1e-10 * dot(first, first).min(dot(second, second));
    let p = dot(first, first) + damping;
    let q = dot(second, second) + damping;
    let mixed = dot(first, second);
    let u = dot(first, residuals);
    let v = dot(second, residuals);
    let determinant = p * q - mixed * mixed;
    let steps = [(q * u - mixed * v) / determinant, (p * v - mixed * u) / determinant]
        .map(|step| if step.is_finite() { step } else { 0.0 });
    let left = |(n, residual): (usize, &f64)| {
        (residual - slopes.iter().zip(steps).map(|(slopes, step)| slopes.get(n).unwrap_or(&0.0) * step).sum::<f64>())
            .abs()
    };
    (steps[..slopes.len()].to_vec(), largest(residuals.iter().enumerate().map(left)))
}
