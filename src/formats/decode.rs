//! From bytes to text, without what copying and other systems leave in it.

use super::encoding::Encoding;
use crate::base::{Error, Result, limits};

pub fn too_large() -> Error {
    Error::Limit(format!("the input is larger than the limit of {} MB", limits::FILE_BYTES / 1_000_000))
}

/// Decodes UTF-8, UTF-16 or Latin-1, and ends every line with `\n`.
pub fn decode(bytes: &[u8]) -> Result<String> {
    if bytes.len() > limits::FILE_BYTES {
        return Err(too_large());
    }
    let text = Encoding::of(bytes).decode(bytes);
    if text.contains('\0') {
        return Err(Error::input("the input is not text in UTF-8, UTF-16 or Latin-1"));
    }
    // A DOS end-of-file mark, and marks left by joining files, carry nothing.
    let text = text.trim_end_matches('\u{1a}').replace("\r\n", "\n").replace('\r', "\n").replace('\u{feff}', "");
    let text = if text.trim_start().starts_with("```") { unfenced(&text) } else { text };
    if text.trim().is_empty() { Err(Error::input("the input is empty")) } else { Ok(text) }
}

/// Blanks the lines of a Markdown code fence, which come along when text is copied.
fn unfenced(text: &str) -> String {
    text.split_inclusive('\n').map(|line| if line.trim_start().starts_with("```") { "\n" } else { line }).collect()
}

/// The first line that is not UTF-8, if that makes Latin-1 a guess. Any other code page would decode as well.
pub fn guessed_line(bytes: &[u8]) -> Option<usize> {
    let fault = str::from_utf8(bytes).err().filter(|_| Encoding::of(bytes) == Encoding::Latin1)?;
    Some(1 + bytes[..fault.valid_up_to()].iter().filter(|&&byte| byte == b'\n').count())
}

/// JSON with its visible characters past ASCII in place of their escapes. The scanner reads no escapes, and YAML
/// does not allow the pair that stands for a character past U+FFFF.
pub fn json_unescaped(text: &str) -> String {
    const ESCAPE_LENGTH: usize = r"\u0000".len();
    if !text.trim_start().starts_with('{') {
        return text.to_owned();
    }
    let is_plain = |c: &char| {
        !(c.is_ascii() || c.is_control() || c.is_whitespace() || matches!(c, '\u{feff}' | '\u{fffe}' | '\u{ffff}'))
    };
    let (mut unescaped, mut rest) = (String::new(), text);
    while let Some(at) = rest.find('\\') {
        unescaped += &rest[..at];
        rest = &rest[at..];
        let unit =
            |n: usize| u16::from_str_radix(rest.get(n * ESCAPE_LENGTH..)?.strip_prefix(r"\u")?.get(..4)?, 16).ok();
        let escaped = char::decode_utf16((0..2).map_while(unit)).next().and_then(|c| c.ok()).filter(is_plain);
        let length = escaped.map_or(1 + usize::from(rest.starts_with(r"\\")), |c| ESCAPE_LENGTH * c.len_utf16());
        unescaped += &escaped.map_or_else(|| rest[..length].to_owned(), String::from);
        rest = &rest[length..];
    }
    unescaped + rest
}
