//! Habits of programs that hide what an array is.

use super::array::{Array, Body, Cell, Cells, total};
use super::label::{Label, Letter};

pub fn tidied(mut arrays: Vec<Array>) -> Vec<Array> {
    for place in 0..arrays.len() {
        let array = &mut arrays[place];
        // A matrix of one entry may be written as a list.
        if let (Body::List(cells), Letter::A) = (&array.body, array.label.letter)
            && cells.len() == 1
        {
            array.body = Body::Rows(vec![cells.clone()]);
        }
        let mut vectors = as_vectors(array).into_iter();
        let Some(first) = vectors.next() else { continue };
        array.body = Body::List(first);
        let second = vectors.next().map(|cells| Array {
            name: format!("the second row of {}", array.name),
            label: Label { is_secondary: true, ..array.label.clone() },
            body: Body::List(cells),
            parts: Vec::new(),
            fault: array.fault.clone(),
            ..*array
        });
        arrays.extend(second);
    }
    label_halves(&mut arrays);
    arrays
}

fn sums_to(cells: &[Cell], sum: f64) -> bool {
    (total(cells) - sum).abs() < 1e-3
}

/// Whether the rows are b, and perhaps embedded or error weights.
fn are_weights(rows: &[Cells]) -> bool {
    match rows {
        [b] => sums_to(b, 1.0),
        [b, other] => {
            let are_error_weights = b.len() > 2 && sums_to(other, 0.0);
            b.len() == other.len() && sums_to(b, 1.0) && (sums_to(other, 1.0) || are_error_weights)
        }
        _ => false,
    }
}

/// The vectors that an array stands for: its only column, or b and b̂ as its rows, its columns or its halves.
fn as_vectors(array: &Array) -> Vec<Cells> {
    let letter = array.label.letter;
    let rows = match &array.body {
        Body::Rows(rows) if rows.len() > 1 && rows.iter().all(|row| row.len() == 1) => return vec![rows.concat()],
        Body::Rows(rows) if rows.len() > 2 && rows.iter().all(|row| row.len() == 2) => {
            (0..2).map(|j| rows.iter().map(|row| row[j].clone()).collect()).collect()
        }
        Body::Rows(rows) => rows.clone(),
        Body::List(cells) if letter == Letter::B && cells.len() > 4 && sums_to(cells, 2.0) => {
            cells.chunks(cells.len() / 2).map(<[Cell]>::to_vec).collect()
        }
        Body::Grid(_)
            if matches!(letter, Letter::B | Letter::Beta) && array.is_within_limits() && array.parts.is_empty() =>
        {
            let mut rows = array.rows_from(array.base()).unwrap_or_default();
            let width = rows.iter().map(Vec::len).max().unwrap_or(0);
            for row in &mut rows {
                row.resize(width, Cell::default());
            }
            match width {
                2 if rows.len() > 2 => (0..2).map(|j| rows.iter().map(|row| row[j].clone()).collect()).collect(),
                2.. if letter == Letter::B => rows,
                _ => Vec::new(),
            }
        }
        _ => Vec::new(),
    };
    if letter != Letter::A && are_weights(&rows) { rows } else { Vec::new() }
}

/// Beside two matrices such as `A` and `At`, `bt` holds the weights of the second, and not embedded ones.
fn label_halves(arrays: &mut [Array]) {
    let label = |array: &Array| Label::of_half(&array.name).unwrap_or_else(|| array.label.clone());
    let matrices = arrays.iter().filter(|array| !array.is_vector()).map(label);
    let halves: Vec<String> =
        matrices.filter(|label| label.letter == Letter::A).map(|label| label.affix).take(8).collect();
    if halves.len() < 2 {
        return;
    }
    for array in arrays {
        if let Some(label) = Label::of_half(&array.name).filter(|label| halves.contains(&label.affix)) {
            array.label = label;
        }
    }
}
