//! Telling a paste that came without brackets from keys that a slow line has bunched up.

use std::collections::BTreeSet;

/// Whether bytes that arrived together are text that nobody would type as commands.
pub fn is_plainly_pasted(bytes: &[u8]) -> bool {
    const SAMPLE: usize = 2048;
    const SEPARATORS: [char; 7] = [' ', '\t', ',', ';', '|', '&', '='];
    let text = String::from_utf8_lossy(&bytes[..bytes.len().min(SAMPLE)]);
    let has_control_keys = text.contains(|c: char| c.is_control() && !c.is_whitespace());
    let opens_a_search = text.strip_prefix(['/', ':']).is_some_and(|rest| rest.starts_with(char::is_alphanumeric));
    let variety = text.chars().collect::<BTreeSet<char>>().len();
    if has_control_keys || opens_a_search || variety < 4 {
        return false;
    }
    let lines: Vec<&str> = text.split(['\r', '\n']).filter(|line| !line.is_empty()).collect();
    let is_word = |field: &&str| field.contains(char::is_alphanumeric);
    let has_fields = |line: &&str| line.split(SEPARATORS).filter(is_word).count() >= 2;
    let is_number = |line: &&str| line.chars().all(|c| c.is_ascii_digit() || "+-./eE".contains(c));
    let is_bracketed_number = |line: &&str| {
        let inside = line.split_once('[').and_then(|(_, rest)| rest.split_once(']'));
        inside.is_some_and(|(inside, _)| inside.contains(|c: char| c.is_ascii_digit()))
    };
    let is_column = lines.len() >= 3 && lines.iter().all(is_number);
    let is_long_word = lines.len() == 1 && text.len() >= 24 && variety >= 10;
    is_column || is_long_word || lines.iter().any(|line| has_fields(line) || is_bracketed_number(line))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tableaus_and_prose_are_pastes_and_bunched_keys_are_not() {
        for text in ["A = [0 0; 1 0]", "0 |\r1/2 | 1/2\r", "0.5\t0.25", "1/6\n2/3\n1/6", "Runge and Kutta", "[0.5]"] {
            assert!(is_plainly_pasted(text.as_bytes()), "{text}");
        }
        for keys in [
            "0.45\r",
            "jjl0.5\r]]]u",
            "vproof\r",
            "/p=4 s<=6\r",
            "]]]]]]]]]]]]]]]]]]]]]]]]]]]]]",
            "\t\tnnn ",
            "1 \x1b[A2",
        ] {
            assert!(!is_plainly_pasted(keys.as_bytes()), "{keys}");
        }
    }
}
