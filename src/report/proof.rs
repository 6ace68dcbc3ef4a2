//! A certificate in words.

use dashu_base::BitTest;

use super::row_name;
use crate::method::Method;
use crate::number::{Rational, display, to_f64};
use crate::optimizer::certificate::{Certificate, Omission};

/// The digits of a proof unless more are asked for.
pub const DIGITS: usize = 20;

fn number(value: &Rational) -> String {
    let fraction = value.to_string();
    match display::terminating(value) {
        _ if fraction.len() <= 12 => fraction,
        Some(decimal) => decimal,
        None if fraction.len() <= 60 => fraction,
        None => format!("{}…", display::digits(value, 30)),
    }
}

/// "r³ + 2r² + 4r − 4", or why there is no polynomial.
pub fn polynomial(proof: &Certificate) -> Result<String, &'static str> {
    let polynomial = proof.polynomial.as_ref().map_err(|omission| match omission {
        Omission::Roots => "there is no polynomial, since the entries are not rational",
        Omission::TooLong => "the polynomial is left out: it is too long to be of use",
        Omission::Unbounded => "there is no polynomial, since no r is infeasible",
        Omission::Kink => "the polynomial is left out: the sweep changes its choices inside the bracket",
    })?;
    let terms = polynomial
        .coefficients()
        .iter()
        .enumerate()
        .rev()
        .map(|(power, c)| (c.to_string(), display::power("r", power)));
    Ok(display::sum_of_terms(terms))
}

/// The proof in one short sentence, with `space` between the terms of its polynomial.
pub fn headline(proof: &Certificate, space: &str) -> String {
    const SHORT: usize = 40;
    let values = if proof.rounded_for.is_some() { ", with the entries taken to 60 digits" } else { "" };
    match (&proof.upper, polynomial(proof)) {
        (None, _) => format!("Proven{values}: R^opt ≥ {}.", display::significant(to_f64(&proof.lower), 3)),
        (Some(upper), _) if *upper == proof.lower && number(upper).len() <= SHORT / 2 => {
            format!("Proven{values}: exactly {}.", number(upper))
        }
        (_, Ok(text)) if text.chars().count() <= SHORT => {
            format!("Proven to {DIGITS} digits: a root of {}.", text.replace(' ', space))
        }
        _ => format!("Proven to {DIGITS} digits{values}."),
    }
}

/// The proof as labelled lines.
pub fn details(proof: &Certificate) -> Vec<(&'static str, String)> {
    let stages = proof.k_tilde.height() - 1;
    let row = proof.limiting_stage.map(|row| row_name(row, stages)).unwrap_or_default();
    let witness = "A rational K̃ has this radius, checked by the definition in exact arithmetic.".to_owned();
    let [is, at_least, under] = match proof.evaluations {
        None => ["R^opt =", "R^opt ≥", "R^opt <"],
        Some(_) => ["radius =", "radius ≥", "radius <"],
    };
    let within = proof.evaluations.map(|most| format!(" within {most} evaluations")).unwrap_or_default();
    let mut lines = match &proof.upper {
        Some(upper) if *upper == proof.lower => {
            vec![
                (is, number(upper)),
                ("", witness),
                ("", format!("It leaves no room: above it the exact sweep fails, at {row}.")),
            ]
        }
        Some(upper) => vec![
            (at_least, number(&proof.lower)),
            ("", witness),
            (under, number(upper)),
            ("", format!("Here the exact sweep fails at {row}, so no perturbation exists{within}.")),
        ],
        None => vec![
            (at_least, number(&proof.lower)),
            ("", witness),
            ("", "No infeasible r was found; R^opt is probably infinite.".to_owned()),
        ],
    };
    lines.push(polynomial(proof).map_or_else(|why| ("", crate::base::text::sentence(why)), |text| ("root of", text)));
    if let Some(reason) = proof.rounded_for {
        let cause = if reason == Omission::Roots { "have roots" } else { "are products too long to keep whole" };
        lines.push(("", format!("The entries {cause}; the proof is for their 60-digit values.")));
    }
    lines
}

/// Whether a proof takes seconds at most, and so may be started unasked. Its numbers grow to about s times the
/// length of the entries, and it multiplies s³ of them.
pub fn is_affordable(method: &Method) -> bool {
    const BUDGET: f64 = 3e13;
    let stages = method.stages();
    let entries = (0..=stages).flat_map(|i| method.row(i)).map(|entry| &entry.value().rational);
    let mut denominators: Vec<_> = entries.clone().map(Rational::denominator).collect();
    denominators.sort();
    denominators.dedup();
    // Decimals share their denominator; other fractions mostly do not.
    let (decimal, other): (Vec<_>, Vec<_>) =
        denominators.into_iter().partition(|denominator| denominator.trailing_zeros() > Some(8));
    let longest =
        entries.map(|entry| entry.numerator().bit_len()).chain(decimal.iter().map(|d| d.bit_len())).max().unwrap_or(0);
    let bits = (longest + 100) * stages + other.iter().map(|d| d.bit_len()).sum::<usize>() * stages.min(4);
    (stages as f64).powi(3) * (bits as f64).powi(2) <= BUDGET
}
