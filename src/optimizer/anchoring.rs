//! Feasibility for any implicit method, by anchoring its stages one at a time.

use super::solver::{NON_NEGATIVE, Program};
use crate::analysis::form::Form;
use crate::base::{Control, Error, Result, limits};
use crate::method::{StepRatio, Tableau};
use crate::number::Matrix;

pub fn require_size(tableau: &Tableau) -> Result<()> {
    if tableau.stages() <= limits::IMPLICIT_STAGES {
        return Ok(());
    }
    Err(Error::Limit(format!(
        "the optimum of such an implicit method is limited to {} stages",
        limits::IMPLICIT_STAGES
    )))
}

/// A non-negative form at `r` in which every stage leads, along positive weights, to one with γ > 0.
/// That makes I − α^up − α^down regular, so the form is that of a perturbation.
pub fn anchored_form(tableau: &Tableau, r: f64, xi: &StepRatio, control: &Control) -> Result<Option<Form>> {
    /// Rows that anchor firmly go first: weak ones may do better later, and K̃ grows as their weight shrinks.
    const FIRM: f64 = 1e-3;
    const RESCALINGS: [f64; 4] = [0.3, 0.05, 7.0, 0.004];
    let size = tableau.k.height();
    let mut form = Form { gamma: vec![0.0; size], up: Matrix::zeros(size, size), down: Matrix::zeros(size, size) };
    let mut anchored = vec![false; size];
    let rk = tableau.k.scaled(&r);
    while anchored.contains(&false) {
        let mut best: Option<(f64, usize)> = None;
        for i in 0..size {
            if anchored[i] {
                continue;
            }
            control.check()?;
            let mut attempt = |scaling| best_row(tableau, &rk, i, xi.value(), &anchored, scaling, &mut form);
            // Near the optimum the solver now and then pivots on rounding noise. Rescaled equations take another path.
            let solved =
                RESCALINGS.into_iter().fold(attempt(1.0), |solved, scaling| solved.or_else(|_| attempt(scaling)));
            let Some(weight) = solved? else { return Ok(None) };
            anchored[i] = weight >= FIRM;
            best = best.filter(|(most, _)| *most >= weight).or(Some((weight, i)));
        }
        match best {
            Some((weight, i)) if weight > limits::ANCHOR_WEIGHT => anchored[i] = true,
            _ => return Ok(None),
        }
    }
    Ok(Some(form))
}

/// Writes into `form` the row i that puts most weight on uₙ and on anchored stages, and returns that weight.
/// With P = α^up + ξD, the row obeys γᵢ + ΣₖPᵢₖ = 1 and rKᵢ = α^upᵢ − Dᵢ + ΣₖPᵢₖ·rKₖ.
fn best_row(
    tableau: &Tableau,
    rk: &Matrix<f64>,
    i: usize,
    xi: f64,
    anchored: &[bool],
    scaling: f64,
    form: &mut Form,
) -> Result<Option<f64>> {
    let length = tableau.class().row_length(i, tableau.stages());
    let mut program = Program::new();
    let gamma = program.variable(1.0, NON_NEGATIVE);
    let gain = |k: usize| f64::from(u8::from(anchored[k]));
    let columns: Vec<(usize, usize)> = (0..length)
        .map(|k| (program.variable(gain(k), NON_NEGATIVE), program.variable(gain(k), NON_NEGATIVE)))
        .collect();
    program
        .equal(std::iter::once(gamma).chain(columns.iter().flat_map(|&(up, down)| [up, down])).map(|x| (x, 1.0)), 1.0);
    for j in 0..length {
        let own = |k: usize| f64::from(u8::from(k == j));
        let terms = columns
            .iter()
            .enumerate()
            .flat_map(|(k, &(up, down))| [(up, rk[k][j] + own(k)), (down, rk[k][j] - own(k) / xi)]);
        program.equal(terms.map(|(x, factor)| (x, scaling * factor)), scaling * rk[i][j]);
    }
    let Some(values) = program.solve()? else { return Ok(None) };
    form.gamma[i] = values[gamma];
    let mut weight = values[gamma];
    for (k, &(up, down)) in columns.iter().enumerate() {
        (form.up[i][k], form.down[i][k]) = (values[up].max(0.0), values[down].max(0.0));
        weight += gain(k) * (values[up] + values[down]);
    }
    Ok(Some(weight))
}
