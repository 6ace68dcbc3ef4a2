//! From bytes to text, in the one place where encodings are known.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::base::{Error, Result, limits};

pub fn too_large() -> Error {
    Error::Limit(format!("the input is larger than the limit of {} MB", limits::FILE_BYTES / 1_000_000))
}

/// Decodes UTF-8, UTF-16 or Latin-1, and ends every line with `\n`.
pub fn decode(bytes: &[u8]) -> Result<String> {
    if bytes.len() > limits::FILE_BYTES {
        return Err(too_large());
    }
    let (text, _, _) = Encoding::for_bom(bytes).map_or_else(|| unmarked(bytes), |(encoding, _)| encoding).decode(bytes);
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

/// Text without a byte-order mark is mostly ASCII, so UTF-16 shows as a zero in every other byte.
fn unmarked(bytes: &[u8]) -> &'static Encoding {
    let mostly_zero =
        |offset: usize| bytes.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count() * 4 > bytes.len();
    match std::str::from_utf8(bytes) {
        _ if mostly_zero(1) => UTF_16LE,
        _ if mostly_zero(0) => UTF_16BE,
        Ok(_) => UTF_8,
        Err(_) => WINDOWS_1252,
    }
}
