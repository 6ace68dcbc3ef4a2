//! A file of eigenvalues, as NumPy, Julia, MATLAB or a spreadsheet writes it.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::analysis::operator::{Complex64, Operator};
use crate::base::text::quoted;
use crate::base::{Error, Result, limits};

/// A number of a line.
#[derive(Clone, Copy)]
struct Part {
    value: f64,
    is_imaginary: bool,
    /// Whether a sign, and no comma or bracket, stands between it and the number before.
    is_added: bool,
}

impl Operator {
    /// The operator whose eigenvalues are in a file: one a line as `re,im` or as `a+bj`, a printed list, or a .npy file.
    ///
    /// # Errors
    /// If a line is not understood or its eigenvalue grows. The message names the line.
    pub fn read(name: &str, bytes: &[u8]) -> Result<Self> {
        if bytes.len() > limits::EIGENVALUE_BYTES {
            let megabytes = limits::EIGENVALUE_BYTES / 1_000_000;
            return Err(Error::Limit(format!("a file of eigenvalues may have up to {megabytes} MB")));
        }
        if let Some(rest) = bytes.strip_prefix(b"\x93NUMPY") {
            return Self::checked(name, from_npy(rest)?, |n| format!("number {}", n + 1));
        }
        let encoding = encoding_rs::Encoding::for_bom(bytes).map_or(encoding_rs::UTF_8, |(encoding, _)| encoding);
        let mut list = List::default();
        let text = encoding.decode(bytes).0;
        let line_end = if text.contains('\n') { '\n' } else { '\r' };
        for (number, line) in (1..).zip(text.split(line_end)) {
            list.take(line, number).map_err(|problem| Error::Input(format!("line {number}: {problem}")))?;
        }
        let List { values, lines, .. } = list;
        Self::checked(name, values, |n| format!("line {}", lines[n]))
    }

    /// The built-in operator with this name, or else the one in the file at this path.
    ///
    /// # Errors
    /// If there is neither, and as for [`Operator::read`].
    pub fn open(name: &str) -> Result<Self> {
        let built_in = name.parse();
        let path = Path::new(name);
        if built_in.is_ok() || !path.exists() && !name.contains(['.', '/', '\\']) {
            return built_in;
        }
        let mut bytes = Vec::new();
        let read =
            File::open(path).and_then(|file| file.take(limits::EIGENVALUE_BYTES as u64 + 1).read_to_end(&mut bytes));
        read.map_err(|error| Error::file(path, error))?;
        Self::read(name, &bytes).map_err(|error| Error::file(path, error))
    }
}

/// A vector of doubles, real or complex.
fn from_npy(bytes: &[u8]) -> Result<Vec<Complex64>> {
    let unread = || Error::input("a .npy file must hold one vector of float64 or complex128");
    let end = bytes.iter().skip(4).position(|&byte| byte == b'\n').ok_or_else(unread)? + 4;
    let header = String::from_utf8_lossy(&bytes[..end]);
    let length = header.split_once("'shape': (").and_then(|(_, rest)| rest.split_once(",)"));
    let length: usize = length.and_then(|(length, _)| length.parse().ok()).ok_or_else(unread)?;
    let doubles = bytes[end + 1..].as_chunks::<8>().0.iter().map(|bytes| f64::from_le_bytes(*bytes));
    let values: Vec<Complex64> = if header.contains("'<c16'") {
        doubles.clone().step_by(2).zip(doubles.skip(1).step_by(2)).map(|(re, im)| Complex64::new(re, im)).collect()
    } else if header.contains("'<f8'") {
        doubles.map(Complex64::from).collect()
    } else {
        return Err(unread());
    };
    if values.len() == length { Ok(values) } else { Err(Error::input("the .npy file is cut short")) }
}

#[derive(Default)]
struct List {
    values: Vec<Complex64>,
    lines: Vec<u32>,
    /// MATLAB prints one factor above all its numbers.
    factor: Option<f64>,
    is_imaginary_first: bool,
    has_index: bool,
    /// The numbers on a line without an imaginary unit.
    columns: Option<usize>,
    /// Whether a `[` is open, in which real numbers are eigenvalues each.
    is_in_vector: bool,
    parts: Vec<Part>,
}

impl List {
    fn take(&mut self, line: &str, number: u32) -> std::result::Result<(), String> {
        let line = line.split(['#', '%']).next().unwrap_or(line).trim();
        if line.contains("...") || line.contains(['⋮', '…']) {
            return Err("the list was printed with entries left out; save all of it".to_owned());
        }
        if let Some(factor) = line.strip_suffix('*').and_then(|factor| factor.trim().parse().ok()) {
            self.factor = Some(factor);
            return Ok(());
        }
        let numbers = match line.rsplit_once('[') {
            Some((_, rest)) if line.starts_with("[[") || self.columns.is_some() => rest,
            Some((_, rest)) => {
                self.is_in_vector = true;
                rest
            }
            None => line,
        };
        let numbers = numbers.split(']').next().unwrap_or(numbers);
        match self.scan(numbers) {
            Err(_) if self.values.is_empty() && is_heading(line) => {
                let lower = line.to_lowercase();
                self.is_imaginary_first = lower.find("im").zip(lower.find("re")).is_some_and(|(im, re)| im < re);
                self.has_index =
                    lower.trim_start_matches('"').starts_with([',', ';', '\t']) || lower.starts_with("index");
                Ok(())
            }
            Err(_) if line.starts_with("Column") => Ok(()),
            Err(word) => Err(format!("{} is not a number", quoted(word))),
            Ok(()) => self.gather(number),
        }
    }

    /// Finds the numbers of a line, or the word that is none.
    fn scan<'a>(&mut self, line: &'a str) -> std::result::Result<(), &'a str> {
        // Semicolons or tabs between the numbers leave the comma for the decimal point.
        let has_decimal_commas = line.trim_end_matches(';').contains([';', '\t']) && !line.contains('.');
        let is_gap = |c: char| c.is_whitespace() || ",;()\"'".contains(c);
        self.parts.clear();
        let mut rest = line;
        loop {
            let word = rest.trim_start_matches(is_gap);
            if word.is_empty() {
                return Ok(());
            }
            let is_joined = rest[..rest.len() - word.len()].trim().is_empty();
            let digits = word.trim_start_matches(['+', '-', '−', ' ']);
            let signs = &word[..word.len() - digits.len()];
            let length = number_length(digits, has_decimal_commas);
            let fault = || word.split(is_gap).next().unwrap_or(word);
            let text = &digits[..length];
            let value: f64 = text
                .parse()
                .or_else(|_| text.replace(',', ".").replace(['d', 'D'], "e").parse())
                .map_err(|_| fault())?;
            let unit = ["im", "*I", "i", "j", "I"].into_iter().find(|unit| digits[length..].starts_with(unit));
            rest = &digits[length + unit.map_or(0, str::len)..];
            if rest.starts_with(|c: char| !is_gap(c) && !"+-−".contains(c)) {
                return Err(fault());
            }
            let sign = if signs.matches(['-', '−']).count() % 2 == 1 { -1.0 } else { 1.0 };
            let value = sign * value * self.factor.unwrap_or(1.0);
            self.parts.push(Part { value, is_imaginary: unit.is_some(), is_added: is_joined && !signs.is_empty() });
        }
    }

    fn gather(&mut self, line: u32) -> std::result::Result<(), String> {
        let parts = self.parts.get(usize::from(self.has_index)..).unwrap_or_default();
        let is_list = self.is_in_vector || parts.iter().any(|part| part.is_imaginary);
        if !is_list && !parts.is_empty() && *self.columns.get_or_insert(parts.len()) != parts.len() {
            return Err("it has another number of columns than the lines before".to_owned());
        }
        match *parts {
            [first, second] if !is_list && self.is_imaginary_first => {
                self.values.push(Complex64::new(second.value, first.value))
            }
            [first, second] if !is_list => self.values.push(Complex64::new(first.value, second.value)),
            [_, _, _, ..] if !is_list && !self.values.is_empty() => {
                return Err("expected a real and an imaginary part, not a row of a matrix".to_owned());
            }
            _ => {
                for number in parts.chunk_by(|real, next| !real.is_imaginary && next.is_imaginary && next.is_added) {
                    let of_kind = |is_imaginary: bool| number.iter().find(|part| part.is_imaginary == is_imaginary);
                    let [re, im] = [false, true].map(|kind| of_kind(kind).map_or(0.0, |part| part.value));
                    self.values.push(Complex64::new(re, im));
                }
            }
        }
        if self.values.len() > limits::EIGENVALUES {
            return Err(format!("more than the limit of {} eigenvalues", limits::EIGENVALUES));
        }
        self.lines.resize(self.values.len(), line);
        Ok(())
    }
}

/// As in `re,im`, `ans =` or `8-element Vector{ComplexF64}:`. A line with a number and a typo is none.
fn is_heading(line: &str) -> bool {
    let word = line.trim_start_matches(|c: char| !c.is_alphanumeric()).to_lowercase();
    let is_missing_value = word.starts_with("nan") || word.starts_with("inf");
    line.ends_with([':', '=']) || word.starts_with(char::is_alphabetic) && !is_missing_value
}

fn number_length(text: &str, has_decimal_commas: bool) -> usize {
    let bytes = text.as_bytes();
    let is_exponent = |at: usize| b"eEdD".contains(&bytes[at]);
    let is_part = |at: usize| match bytes[at] {
        b'0'..=b'9' | b'.' => true,
        b',' => has_decimal_commas && bytes.get(at + 1).is_some_and(u8::is_ascii_digit),
        b'+' | b'-' => at > 0 && is_exponent(at - 1),
        _ => at > 0 && is_exponent(at),
    };
    (0..bytes.len()).take_while(|&at| is_part(at)).count()
}
