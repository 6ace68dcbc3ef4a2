//! The character encodings that are read, and how each is recognised.

use std::borrow::Cow;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    Utf16Little,
    Utf16Big,
    /// As Windows extends it, in code page 1252.
    Latin1,
}

/// What code page 1252 has from 0x80 on, where Latin-1 has control codes. Five of those stay.
const WINDOWS_EXTRAS: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

impl Encoding {
    /// By the byte-order mark. Text without one is mostly ASCII, so UTF-16 shows as a zero in every other byte.
    pub fn of(bytes: &[u8]) -> Self {
        let mostly_zero =
            |offset: usize| bytes.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count() * 4 > bytes.len();
        match bytes {
            [0xef, 0xbb, 0xbf, ..] => Self::Utf8,
            [0xff, 0xfe, ..] => Self::Utf16Little,
            [0xfe, 0xff, ..] => Self::Utf16Big,
            _ if mostly_zero(1) => Self::Utf16Little,
            _ if mostly_zero(0) => Self::Utf16Big,
            _ if str::from_utf8(bytes).is_ok() => Self::Utf8,
            _ => Self::Latin1,
        }
    }

    /// The text, with its byte-order mark, and with U+FFFD for whatever is malformed.
    pub fn decode(self, bytes: &[u8]) -> Cow<'_, str> {
        match self {
            Self::Utf8 => String::from_utf8_lossy(bytes),
            Self::Utf16Little => utf16(bytes, u16::from_le_bytes).into(),
            Self::Utf16Big => utf16(bytes, u16::from_be_bytes).into(),
            Self::Latin1 => bytes.iter().copied().map(latin1).collect(),
        }
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let (pairs, odd_byte) = bytes.as_chunks();
    let characters = char::decode_utf16(pairs.iter().copied().map(unit));
    let mut text: String = characters.map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect();
    if !odd_byte.is_empty() {
        text.push(char::REPLACEMENT_CHARACTER);
    }
    text
}

fn latin1(byte: u8) -> char {
    byte.checked_sub(0x80).and_then(|extra| WINDOWS_EXTRAS.chars().nth(extra.into())).unwrap_or(byte.into())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn decoded(bytes: &[u8]) -> String {
        Encoding::of(bytes).decode(bytes).into_owned()
    }

    #[test]
    fn windows_punctuation_and_accents_come_through() {
        assert_eq!(decoded(b"\x80 Runge\x96Kutta \x93Nystr\xf6m\x94 \x9f\xa0\xff"), "€ Runge–Kutta “Nyström” Ÿ\u{a0}ÿ");
    }

    #[test]
    fn a_mark_decides_and_damage_is_replaced() {
        assert_eq!(decoded(b"\xef\xbb\xbfa\xf6"), "\u{feff}a\u{fffd}");
        assert_eq!(decoded(b"\xfe\xff\xd8\x35\xde\xfc\x03\xbe"), "\u{feff}𝛼ξ");
        assert_eq!(decoded(b"\xff\xfe\x35\xd8a\0b"), "\u{feff}\u{fffd}a\u{fffd}");
    }
}
