//! Feagin's listings: columns of indices and values, under headings such as `k  j  ß[k,j]`.

use super::found::{Found, Part};
use super::{cells, numbered, pattern};
use crate::base::{Error, Result};

/// The name in a heading, and how many indices it has.
fn heading(line: &str) -> Option<(String, usize)> {
    let found =
        pattern!(r"^\s*[a-zA-Z]\s+(?:[a-zA-Z]\s+)?([^\s\[(]+)\s*[\[(]\s*[a-zA-Z]\s*(,\s*[a-zA-Z]\s*)?[\])]\s*$")
            .captures(line)?;
    Some((found[1].to_lowercase(), if found.get(2).is_some() { 2 } else { 1 }))
}

pub fn recognises(text: &str) -> bool {
    text.lines().filter_map(heading).any(|(_, indices)| indices == 2)
}

pub fn read(text: &str) -> Result<Found> {
    // In the original a[k] are the nodes and c[k] the weights. Copies that have a b[k] use the usual names.
    let relabelled = text.lines().filter_map(heading).any(|(name, indices)| name == "b" && indices == 1);
    let mut found = Found::default();
    let mut section = None;
    let mut entries = Vec::new();
    for (number, line) in numbered(text).filter(|(_, line)| !line.trim().is_empty()) {
        if let Some((name, indices)) = heading(line) {
            let part = match name.as_str() {
                _ if indices == 2 => Some(Part::A),
                "a" => Some(Part::C),
                "c" if !relabelled => Some(Part::B),
                "chat" | "c*" | "ch" => Some(Part::BHat),
                _ => Part::named(&name),
            };
            section = Some((
                part.ok_or_else(|| {
                    Error::on_line(number, "this heading names none of the nodes, the weights or the matrix")
                })?,
                indices,
            ));
            continue;
        }
        let Some((part, count)) = section else {
            found.about.name.get_or_insert_with(|| line.trim().to_owned());
            continue;
        };
        if !line.trim_start().starts_with(|c: char| c.is_ascii_digit()) {
            continue;
        }
        let words: Vec<&str> = line.split_whitespace().collect();
        let indices: Option<Vec<usize>> = words.iter().take(count).map(|word| word.parse().ok()).collect();
        let indices = indices
            .filter(|_| words.len() > count)
            .ok_or_else(|| Error::on_line(number, "expected the indices and then a value"))?;
        entries.push((part, indices, cells::with_decimal_point(&words[count..].join(" ")), number));
    }
    found.set_indexed(&entries).map(|()| found)
}
