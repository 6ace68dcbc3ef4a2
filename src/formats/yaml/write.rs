//! Writing a method file, by hand, so that rows stay on one line each.

use std::fmt::Write;

use super::FORMAT;
use crate::method::{Coefficients, Draft, Rows};

/// `text` as a scalar that any YAML reader takes as that text, in a list or after a key.
fn scalar(text: &str) -> String {
    let is_plain = |c: char| c.is_alphanumeric() || " +-*/^()._–".contains(c);
    let starts_well = text.trim_start_matches('-').starts_with(|c: char| c.is_alphanumeric() || "(.".contains(c));
    let is_word = ["null", "true", "false", "yes", "no"].iter().any(|word| word.eq_ignore_ascii_case(text));
    if starts_well && !is_word && !text.ends_with(' ') && !text.starts_with("--") && text.chars().all(is_plain) {
        return text.to_owned();
    }
    let escaped = |c: char| match c {
        '"' | '\\' => format!("\\{c}"),
        '\n' => "\\n".to_owned(),
        ' '..='~' => c.to_string(),
        _ if c.is_alphanumeric() || "–—−".contains(c) => c.to_string(),
        _ if u32::from(c) <= 0xffff => format!("\\u{:04x}", u32::from(c)),
        _ => format!("\\U{:08x}", u32::from(c)),
    };
    format!("\"{}\"", text.chars().map(escaped).collect::<String>())
}

fn list(items: &[String]) -> String {
    format!("[{}]", items.iter().map(|item| scalar(item)).collect::<Vec<_>>().join(", "))
}

fn rows(indent: &str, rows: &Rows) -> String {
    rows.iter().map(|row| format!("\n{indent}  - {}", list(row))).collect()
}

/// The method file of `draft`, with every key and every entry's text.
pub fn write(draft: &Draft) -> String {
    let mut out = format!("format: {FORMAT}\n");
    let mut key = |name: &str, value: Option<String>| {
        if let Some(value) = value {
            let _ = writeln!(out, "{name}:{}{value}", if value.starts_with('\n') { "" } else { " " });
        }
    };
    let about = &draft.about;
    key("name", about.name.as_deref().map(scalar));
    key("aliases", (!about.aliases.is_empty()).then(|| list(&about.aliases)));
    key("source", about.source.as_deref().map(scalar));
    key("description", about.description.as_deref().map(scalar));
    key("order", about.order.map(|order| order.to_string()));
    let parameters = draft.parameters.iter().map(|(name, text)| format!("\n  {}: {}", scalar(name), scalar(text)));
    key("parameters", Some(parameters.collect::<String>()).filter(|lines| !lines.is_empty()));
    match &draft.coefficients {
        Coefficients::Butcher { a, b } => {
            key("A", Some(rows("", a)));
            key("b", Some(list(b)));
        }
        Coefficients::ShuOsher { alpha, beta } => {
            key("shu_osher", Some(format!("\n  alpha:{}\n  beta:{}", rows("  ", alpha), rows("  ", beta))))
        }
        Coefficients::LowStorage { a, b } => key("low_storage", Some(format!("\n  A: {}\n  B: {}", list(a), list(b)))),
    }
    key("c", draft.c.as_deref().map(list));
    key("b_hat", draft.b_hat.as_deref().map(list));
    key("A_tilde", draft.perturbation.as_ref().map(|(a, _)| rows("", a)));
    key("b_tilde", draft.perturbation.as_ref().map(|(_, b)| list(b)));
    key("xi", draft.xi.as_deref().map(scalar));
    out
}
