//! Source code in six languages.

use super::{Array, Contents, Export, Word, as_fraction, respelled};
use crate::method::Entry;

/// Integers of up to this many digits are exact as an `f64`, and their products fit no fixed-width integer.
const EXACT_DIGITS: usize = 15;
/// Fortran's lines hold 132 characters.
const LINE: usize = 110;

pub fn write(contents: &Contents, format: Export) -> String {
    let mut lines: Vec<String> = contents.header.iter().map(|line| comment(line, format)).collect();
    lines.push(String::new());
    match format {
        Export::Numpy => lines.extend(["import numpy as np", ""].map(String::from)),
        Export::Fortran => {
            lines.extend(
                ["module rk_coefficients", "  implicit none", "  integer, parameter :: dp = kind(1.0d0)", ""]
                    .map(String::from),
            );
        }
        _ => {}
    }
    lines.extend(contents.scalars.iter().map(|(name, entry)| scalar(name, &literal(entry, format), format)));
    lines.extend(contents.arrays.iter().map(|each| array(each, format)));
    if format == Export::Fortran {
        lines.push("end module rk_coefficients".to_owned());
    }
    lines.join("\n") + "\n"
}

fn comment(text: &str, format: Export) -> String {
    let line = match format {
        Export::Matlab => format!("% {text}"),
        // A // comment could be continued by a backslash at its end.
        Export::C if text.is_empty() => String::new(),
        Export::C => format!("/* {} */", text.replace("*/", "* /").replace("/*", "/ *").replace("??", "? ?")),
        Export::Fortran => format!("! {}", text.trim_end_matches('\\')),
        Export::Rust => format!("// {text}"),
        _ => format!("# {text}"),
    };
    line.trim_end().to_owned()
}

fn literal(entry: &Entry, format: Export) -> String {
    respelled(entry, |words| match format {
        Export::C | Export::Rust => constant(words, ""),
        Export::Fortran => constant(words, "_dp").filter(|text| text.len() <= LINE),
        _ => interpreted(words, format),
    })
}

/// The entry as typed, for a language that divides integers as numbers and has `sqrt`.
fn interpreted(words: &[Word], format: Export) -> Option<String> {
    let longest = words
        .iter()
        .filter_map(|word| if let Word::Integer(digits) = word { Some(digits.len()) } else { None })
        .max()
        .unwrap_or(0);
    let fraction = as_fraction(words);
    if let (Export::Julia, Some((sign, top, bottom))) = (format, fraction) {
        return Some(format!("{sign}{top}//{bottom}"));
    }
    // Long integers overflow in products, and as floats past 1e308.
    if longest > 300 || longest > 9 && words.contains(&Word::Symbol('*')) {
        return None;
    }
    let spell = |word: &Word| match word {
        Word::Integer(digits) if digits.len() > EXACT_DIGITS && fraction.is_none() => format!("{digits}.0"),
        Word::Integer(text) | Word::Decimal(text) => text.clone(),
        Word::Root => if format == Export::Numpy { "np.sqrt(" } else { "sqrt(" }.to_owned(),
        Word::Symbol(symbol) => symbol.to_string(),
    };
    Some(words.iter().map(spell).collect())
}

/// A number or a fraction in floating-point literals, for a language whose constants cannot call `sqrt`.
fn constant(words: &[Word], suffix: &str) -> Option<String> {
    if let Some((sign, top, bottom)) = as_fraction(words) {
        return (top.len().max(bottom.len()) <= EXACT_DIGITS)
            .then(|| format!("{sign}{top}.0{suffix} / {bottom}.0{suffix}"));
    }
    let (sign, unsigned) = words.strip_prefix(&[Word::Symbol('-')]).map_or(("", words), |rest| ("-", rest));
    match unsigned {
        [Word::Integer(digits)] => Some(format!("{sign}{digits}.0{suffix}")),
        [Word::Decimal(number)] => Some(format!("{sign}{number}{suffix}")),
        _ => None,
    }
}

fn scalar(name: &str, value: &str, format: Export) -> String {
    match format {
        Export::Matlab => format!("{name} = {value};"),
        Export::C => format!("static const double rk_{name} = {value};"),
        Export::Fortran => format!("  real(dp), parameter :: {name} = {value}"),
        Export::Rust => format!("pub const {}: f64 = {value};", name.to_uppercase()),
        _ => format!("{name} = {value}"),
    }
}

fn array(array: &Array, format: Export) -> String {
    let cells: Vec<Vec<String>> =
        array.rows.iter().map(|row| row.iter().map(|entry| literal(entry, format)).collect()).collect();
    let (name, size) = (array.name, cells.first().map_or(0, Vec::len));
    let rows = |open: &str, between: &str, close: &str| {
        cells.iter().map(|row| format!("    {open}{}{close}\n", row.join(between))).collect::<String>()
    };
    let flat = cells.concat().join(", ");
    match (format, array.is_matrix) {
        (Export::Numpy, true) => format!("{name} = np.array([\n{}], dtype=float)", rows("[", ", ", "],")),
        (Export::Numpy, false) => format!("{name} = np.array([{flat}], dtype=float)"),
        // Without the semicolons a single entry would make a vector.
        (Export::Julia, true) if size == 1 => format!("{name} = [{flat};;]"),
        (Export::Julia, true) => format!("{name} = [\n{}]", rows("", " ", "")),
        (Export::Matlab, true) => format!("{name} = [\n{}];", rows("", ", ", ";")),
        (Export::Matlab, false) => format!("{name} = [{}];", cells.concat().join("; ")),
        (Export::C, true) => {
            format!("static const double rk_{name}[{size}][{size}] = {{\n{}}};", rows("{", ", ", "},"))
        }
        (Export::C, false) => format!("static const double rk_{name}[{size}] = {{{flat}}};"),
        (Export::Rust, true) => {
            format!("pub const {}: [[f64; {size}]; {size}] = [\n{}];", name.to_uppercase(), rows("[", ", ", "],"))
        }
        (Export::Rust, false) => format!("pub const {}: [f64; {size}] = [{flat}];", name.to_uppercase()),
        (Export::Fortran, true) => {
            format!(
                "  real(dp), parameter :: {name}({size}, {size}) = reshape([ &\n{}], [{size}, {size}], order=[2, 1])",
                continued(&cells)
            )
        }
        (Export::Fortran, false) => format!("  real(dp), parameter :: {name}({size}) = [ &\n{}]", continued(&cells)),
        _ => format!("{name} = [{flat}]"),
    }
}

/// Fortran's continuation lines: each row starts a line, and a long one takes several.
fn continued(rows: &[Vec<String>]) -> String {
    let mut lines: Vec<String> = Vec::new();
    for row in rows {
        for (index, cell) in row.iter().enumerate() {
            match lines.last_mut() {
                Some(line) if index > 0 && line.len() + cell.len() <= LINE => *line += &format!(", {cell}"),
                _ => lines.push(format!("    {cell}")),
            }
        }
    }
    lines.join(", &\n")
}
