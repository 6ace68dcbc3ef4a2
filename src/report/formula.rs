//! A row of a Shu–Osher form, written out.

use crate::analysis::form::Form;
use crate::base::text::count;
use crate::method::StepRatio;
use crate::number::display::{self, subscript};

/// "Y₃ =", "0.54 uₙ", "+ 0.34 (Y₂ + h/r·F₂)", and so on. Past `most` terms, the smallest positive ones are only counted.
pub fn terms(form: &Form, row: usize, xi: &StepRatio, most: usize) -> Vec<String> {
    let back = if xi.is_one() { "h/r" } else { "h/(ξr)" };
    let mut all = vec![(form.gamma[row], "uₙ".to_owned())];
    for (j, &weight) in form.up[row].iter().enumerate().rev().filter(|(_, weight)| **weight != 0.0) {
        all.push((weight, format!("(Y{0} + h/r·F{0})", subscript(j + 1))));
    }
    for (j, &weight) in form.down[row].iter().enumerate().rev().filter(|(_, weight)| **weight != 0.0) {
        all.push((weight, format!("(Y{0} − {back}·F̃{0})", subscript(j + 1))));
    }
    all.retain(|(weight, _)| *weight != 0.0);
    // Negative weights matter most, and then large ones.
    let mut by_interest: Vec<usize> = (0..all.len()).collect();
    by_interest
        .sort_by(|&a, &b| (all[b].0 < 0.0).cmp(&(all[a].0 < 0.0)).then(all[b].0.abs().total_cmp(&all[a].0.abs())));
    by_interest.truncate(most);
    by_interest.sort();
    let term = |(n, &at): (usize, &usize)| {
        let (weight, ref step) = all[at];
        let sign = match (weight < 0.0, n) {
            (true, _) => "− ",
            (false, 0) => "",
            (false, _) => "+ ",
        };
        format!("{sign}{} {step}", display::entry(weight.abs(), 3))
    };
    let name =
        if row + 1 == form.gamma.len() { "uₙ₊₁ =".to_owned() } else { format!("Y{} =", subscript(row + 1)) };
    let rest = (all.len() > most).then(|| format!("+ {}", count(all.len() - most, "more term", "more terms")));
    std::iter::once(name).chain(by_interest.iter().enumerate().map(term)).chain(rest).collect()
}
