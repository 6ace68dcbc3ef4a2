//! Our symbols, spelled in ASCII for terminals that have nothing else.

use std::borrow::Cow;

const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/// `text` in printable ASCII. Lines and bars keep their width; Greek letters are spelled out.
pub fn ascii(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        return Cow::Borrowed(text);
    }
    let mut out = String::with_capacity(text.len());
    let mut in_exponent = false;
    for (at, c) in text.char_indices() {
        let exponent = SUPERSCRIPTS.chars().position(|digit| digit == c);
        let precedes_factor = text[at + c.len_utf8()..].starts_with(|next: char| next.is_alphanumeric() || next == '(');
        match exponent {
            Some(digit) => out += &format!("{}{digit}", if in_exponent { "" } else { "^" }),
            None if c.is_ascii() => out.push(c),
            None if c == '⁻' => out += "^-",
            // A raised dot multiplies, or parts two phrases, or stands alone.
            None if c == '·' && precedes_factor => out.push('*'),
            None if c == '·' && out.ends_with(' ') => out.push('-'),
            None => out += spelled(c),
        }
        in_exponent = exponent.is_some() || c == '⁻';
    }
    Cow::Owned(out)
}

fn spelled(c: char) -> &'static str {
    match c {
        'α' => "alpha",
        'β' => "beta",
        'γ' => "gamma",
        'ξ' => "xi",
        'φ' => "phi",
        'θ' => "theta",
        'λ' => "lambda",
        'ν' => "nu",
        'π' => "pi",
        'ρ' => "rho",
        'Σ' => "sum ",
        'Δ' | '∂' => "d",
        'Ã' => "A~",
        'ã' => "a~",
        '\u{303}' => "~",
        '\u{302}' => "^",
        '₀' => "0",
        '₁' => "1",
        '₂' => "2",
        '₃' => "3",
        '₄' => "4",
        '₅' => "5",
        '₆' => "6",
        '₇' => "7",
        '₈' => "8",
        '₉' => "9",
        '₊' => "+",
        'ₙ' => "_n",
        'ₜ' => "_t",
        'ₓ' => "_x",
        '≤' => "<=",
        '≥' => ">=",
        '≠' => "!=",
        '≈' => "~",
        '±' => "+-",
        '∞' => "inf",
        '…' => "...",
        '√' => "sqrt",
        '½' => "1/2",
        '−' | '–' | '—' | '─' | '╌' => "-",
        '━' | '▒' => "=",
        '·' | '░' => ".",
        '×' | '✗' => "x",
        '│' | '┃' | '┊' => "|",
        '┌' | '┐' | '└' | '┘' | '╭' | '╮' | '╰' | '╯' | '┏' | '┓' | '┗' | '┛' | '┼' | '┬' | '┤' | '✓' => {
            "+"
        }
        '█' | '▓' => "#",
        '←' => "Left",
        '→' => "Right",
        '↑' => "Up",
        '↓' => "Down",
        '◀' => "<",
        '▶' | '›' => ">",
        '▲' => "^",
        '▼' => "v",
        '◆' | '●' => "@",
        '⊕' => "P",
        '⊖' => "N",
        '⊙' => "0",
        '•' => "o",
        '○' | '°' => "o",
        'á' | 'à' | 'ä' | 'å' => "a",
        'é' | 'è' => "e",
        'í' => "i",
        'ö' | 'ø' | 'ó' => "o",
        'ü' | 'ú' => "u",
        'ß' => "ss",
        '\u{a0}' => " ",
        _ => "?",
    }
}

/// Whether the locale names an encoding other than UTF-8. With no locale at all, as is common over SSH, it does not.
pub fn locale_needs_it() -> bool {
    let locale = ["LC_ALL", "LC_CTYPE", "LANG"]
        .into_iter()
        .filter_map(|name| std::env::var(name).ok())
        .find(|value| !value.is_empty());
    locale.is_some_and(|locale| !locale.to_lowercase().replace('-', "").contains("utf8"))
}
