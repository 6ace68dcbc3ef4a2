//! RK-Opt's result files: named blocks of numbers, under a heading with the stages and the order.

use super::found::{Found, Lines, Part};
use super::{cells, numbered};
use crate::base::{Error, Result, limits};

pub fn recognises(text: &str) -> bool {
    ["A", "b"].iter().all(|name| text.lines().any(|line| line.trim().eq_ignore_ascii_case(name)))
}

pub fn read(text: &str) -> Result<Found> {
    let mut blocks: Vec<(usize, &str, Lines)> = Vec::new();
    for (number, line) in
        numbered(text).map(|(number, line)| (number, line.trim())).filter(|(_, line)| !line.is_empty())
    {
        match blocks.last_mut() {
            Some((_, _, rows)) if line.starts_with(|c: char| c.is_ascii_digit() || "+-.(".contains(c)) => {
                if rows.len() > limits::STAGES || line.split_whitespace().count() > 10 * limits::STAGES {
                    return Err(Error::too_many_stages());
                }
                rows.push((number, cells::texts(line)));
            }
            _ => blocks.push((number, line, Vec::new())),
        }
    }
    let mut found = Found::default();
    let mut seen = Vec::new();
    for (number, name, rows) in blocks {
        let headings: Vec<String> = name.trim_start_matches('#').split_whitespace().map(str::to_lowercase).collect();
        if let Some(column) = headings.iter().position(|heading| heading == "order").filter(|_| name.starts_with('#')) {
            found.about.order = rows.first().and_then(|(_, row)| row.get(column)?.parse().ok());
        }
        let Some(part) = Part::named(name) else { continue };
        if seen.contains(&part) {
            return Err(Error::on_line(number, "a second method starts here; keep one method to a file"));
        }
        seen.push(part);
        if part.is_matrix() {
            found.set_matrix(part, rows)?;
        } else {
            found.set_vector(
                part,
                rows.into_iter().flat_map(|(line, row)| row.into_iter().map(move |text| (line, text))),
            )?;
        }
    }
    Ok(found)
}
