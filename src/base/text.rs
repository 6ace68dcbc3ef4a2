//! Small helpers for messages and for users' text.

use std::borrow::Cow;

/// Whether a character would steer a terminal or reorder a line, not print.
pub fn is_control_or_reordering(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// `text` on one line, with nothing in it that a terminal would obey.
pub fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(is_control_or_reordering) {
        return Cow::Borrowed(text);
    }
    let stand_in = |c: char| if c.is_whitespace() { ' ' } else { '\u{fffd}' };
    text.chars().map(|c| if is_control_or_reordering(c) { stand_in(c) } else { c }).collect()
}

/// The start of `text`, in quotes, for a message.
pub fn quoted(text: &str) -> String {
    const SHOWN: usize = 40;
    let start: String = text.chars().take(SHOWN).collect();
    format!("'{}{}'", printable(&start), if start.len() < text.len() { "…" } else { "" })
}

/// The candidate that is spelled most like `word`, whatever the letter case.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word: String = word.to_lowercase().chars().take(100).collect();
    let mut best = None;
    let mut best_likeness = f64::NEG_INFINITY;
    for candidate in candidates {
        let lower = candidate.to_lowercase();
        let likeness = strsim::jaro_winkler(&word, &lower) + strsim::normalized_damerau_levenshtein(&word, &lower);
        if likeness > best_likeness {
            best = Some(candidate);
            best_likeness = likeness;
        }
    }
    best
}

/// "1 stage", "2 stages".
pub fn count(n: usize, one: &str, many: &str) -> String {
    format!("{n} {}", if n == 1 { one } else { many })
}

/// "1", "1 and 2", "1, 2 and 3".
pub fn listed<T: ToString>(items: impl IntoIterator<Item = T>) -> String {
    let items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    match items.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} and {last}", rest.join(", ")),
        _ => items.concat(),
    }
}

/// `text` as a sentence: with a capital letter and a full stop.
pub fn sentence(text: impl ToString) -> String {
    let mut text = text.to_string();
    // A first word such as a[2,1] or r is a symbol, and keeps its case.
    let first_word = text.split(' ').next().unwrap_or_default();
    if (first_word.len() > 1 || first_word == "a") && first_word.chars().all(|c| c.is_ascii_lowercase()) {
        text[..1].make_ascii_uppercase();
    }
    if !text.ends_with(['.', '?']) {
        text.push('.');
    }
    text
}
