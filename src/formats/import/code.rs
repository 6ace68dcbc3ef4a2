//! Assignments, of whole arrays or of single entries. They are parsed, never run.

use std::collections::HashSet;

use super::found::{Found, Lines, Part};
use super::statements::{self, JOINED, Statement};
use super::{Format, cells, pattern};
use crate::base::text::quoted;
use crate::base::{Error, Result, limits};
use crate::number::expression::{self, Token};

pub fn recognises(text: &str) -> Option<Format> {
    let lines = || text.lines().filter(|line| !line.trim_start().starts_with(['#', '%']));
    if lines().any(|line| {
        pattern!(r"(?:^|[\s;.])[Aa]\s*(?:::?[^=]+)?=(?:[^=]*\[|[^=]*\(\s*$|\s*(?:\.\.\.|\\)\s*$)").is_match(line)
    }) {
        return Some(Format::Code);
    }
    lines()
        .any(|line| pattern!(r"(?:^|[^\w])[AaBb]\s*(?:[\[(][\d\s,\]\[]+[\])]|_?\d\d?)\s*:?=").is_match(line))
        .then_some(Format::Listing)
}

#[derive(Default)]
struct Reader {
    found: Found,
    is_python: bool,
    indexed: Vec<(Part, Vec<usize>, String, usize)>,
    /// Entries named as in `a21`, which count only if the arrays are not given in another way.
    suffixed: Vec<(Part, Vec<usize>, String, usize)>,
    scalars: Vec<(String, String, usize)>,
    whole: Vec<Part>,
    names_used: HashSet<String>,
}

pub fn read(text: &str) -> Result<Found> {
    let is_python = pattern!(r"(?m)^[^#%]*(\bnp\.|\bnumpy\b|=\s*\[\s*\[)").is_match(text);
    let mut reader = Reader { is_python, ..Reader::default() };
    let mut last_entry_line = None;
    for statement in statements::split(text)? {
        let entries_before = reader.indexed.len();
        let after_entry = last_entry_line.is_some_and(|line| statement.line <= line + 1);
        reader.take(&statement, after_entry)?;
        last_entry_line = (reader.indexed.len() > entries_before).then_some(statement.line);
    }
    reader.finish()
}

impl Reader {
    fn take(&mut self, statement: &Statement, after_entry: bool) -> Result<()> {
        let (line, text) = (statement.line, statement.text.trim());
        let assignment = pattern!(
            r"(?s)^(?:(?:const|local|global|let|static|double|real)\s+)*(?:\w+\.)?([\p{L}_][\w\u{302}]*[*^']?)\s*([\[(][^=]*[\])])?\s*(?:::?[^=]+)?(:|[-+*/.]{0,2})=([^=].*|)$"
        );
        let Some(parts) = assignment.captures(text) else {
            let is_entry = pattern!(r"^[AaBbCc][h*]?\s*[\[(][\d\s,]+[\])]\s*:?\s*[-+.\d]").is_match(text);
            if is_entry || after_entry && cells::value(text).is_some() {
                return Err(Error::on_line(
                    line,
                    format!(
                        "{} is not a whole assignment; was a number wrapped, or typed with a decimal comma?",
                        quoted(text)
                    ),
                ));
            }
            return Ok(());
        };
        let (name, value) = (&parts[1], &parts[4]);
        let part = Part::named(name);
        if part.is_some() && !matches!(&parts[3], "" | ":") {
            return Err(Error::on_line(line, format!("{name} is changed by a calculation, and code is not run here")));
        }
        match (part, parts.get(2)) {
            (Some(part), Some(indices)) => {
                let pieces =
                    indices.as_str().split([',', '[', ']', '(', ')']).map(str::trim).filter(|piece| !piece.is_empty());
                let indices: Option<Vec<usize>> = pieces.map(|piece| piece.parse().ok()).collect();
                let indices = indices
                    .ok_or_else(|| Error::on_line(line, format!("the indices of {name} must be whole numbers")))?;
                let entry = self.entry(value, line)?;
                self.indexed.push((part, indices, entry, line));
            }
            (Some(part), None) => self.take_array(part, name, value, line)?,
            (None, None) if !value.contains('[') => self.take_scalar(name, value, line),
            (None, _) => {}
        }
        Ok(())
    }

    fn take_scalar(&mut self, name: &str, value: &str, line: usize) {
        if let Some(found) = pattern!(r"^([A-Za-z]+)_?(\d{1,2})$").captures(name)
            && let Some(part) = Part::named(&found[1])
        {
            let digits = found[2].bytes().map(|digit| usize::from(digit - b'0'));
            let indices = if part.is_matrix() { digits.collect() } else { found[2].parse().into_iter().collect() };
            self.suffixed.push((part, indices, value.to_owned(), line));
        }
        self.scalars.push((name.to_owned(), value.to_owned(), line));
    }

    fn take_array(&mut self, part: Part, name: &str, value: &str, line: usize) -> Result<()> {
        let unreadable = || not_a_list(name, line);
        if pattern!(r"^\s*(?:\w+\.)?zeros\s*\([^+\-*/]*\)\s*$").is_match(value) {
            return Ok(());
        }
        let literal = value.find('[').zip(value.rfind(']')).filter(|(open, close)| open < close);
        let Some((open, close)) = literal else {
            // Nodes that are calculated are the row sums, and a lone number may be a parameter.
            if expression::tokens(&plain_entry(value)).is_ok() && !self.whole.contains(&part) {
                self.take_scalar(name, value, line);
                return Ok(());
            }
            return if part == Part::C { Ok(()) } else { Err(unreadable()) };
        };
        let wrapper = pattern!(
            r"(?s)^\s*(?:(.*?)\.?\*\s*)?((?:\w+\.)?(?:array|asarray|matrix|Matrix|sym|vec)\s*\(|@S\w+|(?:Float\d+|BigFloat|T|Rational)(?:\{\w+\})?)?\s*$"
        );
        let trailer = pattern!(r"(?s)^\s*(?:,[^()]*)?\)?\s*(\.?'|\.T)?\s*(?:\.?(//|/|\*)([^']+))?$");
        let (Some(before), Some(after)) = (wrapper.captures(&value[..open]), trailer.captures(&value[close + 1..]))
        else {
            return Err(unreadable());
        };
        if self.whole.contains(&part) {
            return Err(Error::on_line(line, format!("{name} is assigned a second time; keep one method to a file")));
        }
        self.whole.push(part);
        let mut rows = array_rows(&value[open + 1..close], line + line_breaks(&value[..open]), part.is_matrix())?;
        for (line, row) in &mut rows {
            for text in row {
                let factor = before.get(1).map_or(String::new(), |factor| format!("{}*", factor.as_str().trim()));
                let divisor = after
                    .get(2)
                    .zip(after.get(3))
                    .map_or(String::new(), |(sign, by)| format!("{}{}", sign.as_str(), by.as_str().trim()));
                let is_bare = factor.is_empty() && divisor.is_empty() || text.chars().all(|c| c.is_ascii_digit());
                *text = self.entry(
                    &if is_bare { format!("{factor}{text}{divisor}") } else { format!("{factor}({text}){divisor}") },
                    *line,
                )?;
            }
        }
        if !part.is_matrix() {
            return self.found.set_vector(
                part,
                rows.into_iter().flat_map(|(line, row)| row.into_iter().map(move |text| (line, text))),
            );
        }
        if after.get(1).is_some() {
            let column = |j: usize| rows.iter().map(|(_, row)| row.get(j).cloned().unwrap_or_default()).collect();
            rows = (0..rows.iter().map(|(_, row)| row.len()).max().unwrap_or(0)).map(|j| (line, column(j))).collect();
        }
        self.found.set_matrix(part, rows)
    }

    /// The text of one entry in the syntax of expressions.
    fn entry(&mut self, text: &str, line: usize) -> Result<String> {
        if text.len() > 4 * limits::ENTRY_CHARS {
            return Err(Error::on_line(line, expression::Fault::TooLong));
        }
        let text = plain_entry(text);
        if text.is_empty() || self.is_python && text.contains("//") {
            return Err(Error::on_line(
                line,
                if text.is_empty() { "a value is missing" } else { "// rounds down in Python; write /" },
            ));
        }
        let tokens = expression::tokens(&text).unwrap_or_default();
        self.names_used.extend(
            tokens
                .iter()
                .filter_map(|(token, _)| if let Token::Name(name) = token { Some((*name).to_owned()) } else { None }),
        );
        Ok(text)
    }

    /// Whether what looked like a scalar sets or changes an array, as in `b = b/6`. Nodes may be calculated.
    fn is_calculated(&self, name: &str, text: &str) -> bool {
        let mentions_itself = text.split(|c: char| !c.is_alphanumeric() && c != '_').any(|word| word == name);
        let is_given = |part: Part| self.whole.contains(&part) || self.indexed.iter().any(|entry| entry.0 == part);
        Part::named(name).is_some_and(|part| part != Part::C && (mentions_itself || !is_given(part)))
    }

    fn finish(mut self) -> Result<Found> {
        if self.indexed.is_empty() && self.whole.is_empty() {
            for (part, indices, text, line) in std::mem::take(&mut self.suffixed) {
                let entry = self.entry(&text, line)?;
                self.indexed.push((part, indices, entry, line));
            }
        }
        self.found.set_indexed(&self.indexed)?;
        // Going backwards finds the scalars that the entries need, and then those that these need.
        for (name, text, line) in std::mem::take(&mut self.scalars).into_iter().rev() {
            if self.names_used.contains(&name) {
                if self.found.parameters.len() == limits::PARAMETERS
                    || self.found.parameters.iter().any(|(known, _)| *known == name)
                {
                    return Err(Error::on_line(
                        line,
                        format!("{name} is assigned more than once, or is one scalar too many"),
                    ));
                }
                let entry = self.entry(&text, line)?;
                self.found.parameters.insert(0, (name, entry));
            } else if self.is_calculated(&name, &text) {
                return Err(not_a_list(&name, line));
            } else if name.eq_ignore_ascii_case("order") {
                self.found.about.order = text.trim().parse().ok();
            } else if name == "xi" {
                self.found.xi = Some(plain_entry(&text));
            }
        }
        Ok(self.found)
    }
}

fn not_a_list(name: &str, line: usize) -> Error {
    Error::on_line(line, format!("{name} is not a plain list of numbers, and code is not run here"))
}

fn line_breaks(text: &str) -> usize {
    text.matches(['\n', JOINED]).count()
}

/// Drops what the languages add to a number: module names, exact-fraction calls, kind suffixes, a closing stop.
fn plain_entry(text: &str) -> String {
    let text = pattern!(r"(\d)\x0b\s*(\d)").replace_all(text.trim(), "$1$2").replace([JOINED, '\n'], " ");
    let text = pattern!(r"\b(?:np|numpy|math|sp|sympy|mp|fractions)\.|_(?:dp|wp)\b").replace_all(&text, "");
    let text = pattern!(r"\b(?:Fraction|Rational)\(\s*(-?\d+)\s*,\s*(\d+)\s*\)").replace_all(&text, "($1/$2)");
    let text = pattern!(r#"\bbig"([^"]*)"|\b(?:big|BigFloat|BigInt|T|float)\(([^()]*)\)"#).replace_all(&text, "($1$2)");
    // Julia multiplies a number by a root that follows it, before it divides.
    let text = pattern!(r"(^|[^\w.^])(\d+)(sqrt\([^()]*\)|√\d+)($|[^\d.^])").replace_all(&text, "$1($2*$3)$4");
    pattern!(r"(\.\d+|\))\.$").replace(text.trim(), "$1").into_owned()
}

/// Splits at `separators` outside brackets, giving each piece with its offset.
fn split_outside<'a>(text: &'a str, separators: &[char]) -> Vec<(usize, &'a str)> {
    let (mut pieces, mut start, mut depth) = (Vec::new(), 0, 0usize);
    for (at, c) in text.char_indices() {
        match c {
            '(' | '[' => depth += 1,
            ')' | ']' => depth = depth.saturating_sub(1),
            _ if depth == 0 && separators.contains(&c) => {
                pieces.push((start, &text[start..at]));
                start = at + 1;
            }
            _ => {}
        }
    }
    pieces.push((start, &text[start..]));
    pieces
}

/// The rows inside an array's outer brackets: nested lists, or MATLAB's and Julia's rows.
fn array_rows(inner: &str, first_line: usize, is_matrix: bool) -> Result<Lines> {
    if inner.split_whitespace().nth(limits::FILE_VALUES).is_some() {
        return Err(Error::too_many_stages());
    }
    let is_nested = inner.trim_start().starts_with('[');
    let lists = pattern!(r"\[([^\[\]]*)\]");
    let mut pieces: Vec<(usize, &str)> = match is_nested {
        true => lists
            .captures_iter(inner)
            .filter_map(|list| list.get(1))
            .map(|list| (list.start(), list.as_str()))
            .collect(),
        false => split_outside(inner, &[';', '\n']),
    };
    if is_nested && !lists.replace_all(inner, "").chars().all(|c| c.is_whitespace() || ",;".contains(c)) {
        return Err(Error::on_line(first_line, "something stands between the rows of this array"));
    }
    pieces.retain(|(_, piece)| is_nested || !piece.trim().is_empty());
    if pieces.len() > limits::STAGES {
        return Err(Error::too_many_stages());
    }
    let mut rows: Lines = Vec::new();
    for (offset, piece) in pieces {
        let line = first_line + line_breaks(&inner[..offset + piece.len() - piece.trim_start().len()]);
        let piece = piece.replace(JOINED, " ");
        let by_commas = split_outside(piece.trim().trim_end_matches(','), &[',']);
        let row = match by_commas.as_slice() {
            [(_, only)] if !piece.contains(',') || only.is_empty() => cells::texts(only),
            _ => by_commas.iter().map(|(_, cell)| cell.trim().to_owned()).collect(),
        };
        if let Some((_, first)) = rows.first().filter(|(_, first)| is_matrix && !is_nested && first.len() != row.len())
        {
            return Err(Error::on_line(
                line,
                format!("this row has {} entries, but the first has {}", row.len(), first.len()),
            ));
        }
        rows.push((line, row));
    }
    Ok(rows)
}
