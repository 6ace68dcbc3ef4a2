//! Recognising the form of a tableau by its content, and reading it.
//!
//! Each reader only finds the texts of the entries. One assembler evaluates them, whatever the form.

mod cells;
mod code;
mod feagin;
mod found;
mod grid;
mod latex;
mod rk_opt;
mod sheet;
mod statements;
mod table;

use std::fmt;

pub use self::cells::{row_cells, with_decimal_point};
use super::{decode::decode, yaml};
use crate::base::{Error, Result, limits};
use crate::method::Method;

/// A regular expression that is compiled on first use.
macro_rules! pattern {
    ($source:expr) => {{
        static PATTERN: std::sync::LazyLock<regex::Regex> =
            std::sync::LazyLock::new(|| regex::Regex::new($source).expect("the pattern is a valid constant"));
        &*PATTERN
    }};
}
pub(super) use pattern;

/// The form in which a method was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// A method file.
    Yaml,
    /// A method file written as JSON.
    Json,
    /// A text table with bars or box lines.
    Table,
    /// A LaTeX array or tabular.
    Latex,
    /// MATLAB, NumPy or Julia assignments.
    Code,
    /// CSV, TSV or columns of numbers.
    Sheet,
    /// Indexed entries, as in `a[2,1] = 1/2`, or Feagin's columns.
    Listing,
    /// A result file of RK-Opt.
    RkOpt,
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Yaml => "YAML",
            Self::Json => "JSON",
            Self::Table => "a text table",
            Self::Latex => "LaTeX",
            Self::Code => "MATLAB, NumPy or Julia code",
            Self::Sheet => "a spreadsheet (CSV or TSV)",
            Self::Listing => "an indexed listing",
            Self::RkOpt => "an RK-Opt result file",
        })
    }
}

/// Reads a method in any form that is understood, and says which form that was.
///
/// ```
/// let (method, format) = downwind::read(b"A = [0 0; 1/2 0]; b = [0 1];")?;
/// assert_eq!((method.stages(), format), (2, downwind::Format::Code));
/// # Ok::<(), downwind::Error>(())
/// ```
///
/// # Errors
/// If the input is malformed, ambiguous or past a limit. The message names the line or the entry.
pub fn read(bytes: &[u8]) -> Result<(Method, Format)> {
    let text = decode(bytes)?;
    if let Some(format) = method_file_format(&text) {
        return Ok((Method::assemble(yaml::parse(&text)?)?, format));
    }
    if text.matches(['\n', ',', ';', '&', '|']).nth(limits::FILE_VALUES).is_some() {
        return Err(Error::too_many_stages());
    }
    let text = plain(&text);
    let attempt = |format: Format, found: Result<found::Found>| match found.and_then(found::Found::assemble) {
        Ok(method) => Ok((method, format)),
        Err(Error::Input(problem)) => Err(Error::Input(format!("read as {format}: {problem}"))),
        Err(other) => Err(other),
    };
    if latex::recognises(&text) {
        attempt(Format::Latex, latex::read(&text))
    } else if feagin::recognises(&text) {
        attempt(Format::Listing, feagin::read(&text))
    } else if let Some(format) = code::recognises(&text) {
        attempt(format, code::read(&text))
    } else if rk_opt::recognises(&text) {
        attempt(Format::RkOpt, rk_opt::read(&text))
    } else if table::recognises(&text) {
        attempt(Format::Table, table::read(&text))
    } else if sheet::recognises(&text) {
        attempt(Format::Sheet, sheet::read(&text))
    } else if text.lines().any(|line| key_of(line).is_some())
        || text.lines().all(|line| line.trim().is_empty() || line.starts_with('#'))
    {
        Ok((Method::assemble(yaml::parse(&text)?)?, Format::Yaml))
    } else {
        Err(Error::input("no tableau was recognised; expected YAML, a table, LaTeX, code, CSV or an indexed listing"))
    }
}

/// The key and the rest of a line such as `name: value`.
fn key_of(line: &str) -> Option<(&str, &str)> {
    let (key, rest) = line.split_once(':')?;
    let key = key.trim().trim_matches(['"', '\'']);
    (!key.is_empty() && !rest.starts_with([':', '=']) && key.chars().all(|c| c.is_alphanumeric() || c == '_'))
        .then_some((key, rest.trim()))
}

/// Needs no regular expression, so that opening a method file compiles none.
fn method_file_format(text: &str) -> Option<Format> {
    let mut lines =
        text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#') && *line != "---");
    let first = lines.clone().next()?;
    if first.starts_with('{') && !first.starts_with("{\\") {
        return Some(Format::Json);
    }
    let holds_coefficients = |(key, rest): (&str, &str)| {
        let is_coefficient = ["A", "b", "shu_osher", "low_storage", "low_storage_2r", "low_storage_3s"]
            .iter()
            .any(|known| known.eq_ignore_ascii_case(key));
        is_coefficient && (rest.is_empty() || rest.starts_with(['[', '{', '&', '#']))
    };
    lines.any(|line| key_of(line).is_some_and(holds_coefficients)).then_some(Format::Yaml)
}

/// One kind of space and one minus, each still one character wide, so that columns stay aligned.
fn plain(text: &str) -> String {
    let usual = |c: char| match c {
        '\u{200b}' | '\u{2060}' => None,
        '−' | '‐' | '‑' => Some('-'),
        '\t' | '\n' => Some(c),
        _ if c.is_whitespace() => Some(' '),
        _ => Some(c),
    };
    text.chars().filter_map(usual).collect()
}

/// The lines of `text`, numbered from 1.
fn numbered(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    (1..).zip(text.lines())
}
