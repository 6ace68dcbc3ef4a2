//! The one reader of expressions: numbers, `+ - * / ^ ( )`, `sqrt`, `cbrt`, `sin`, `cos`, `pi` and parameters.

use dashu_base::UnsignedAbs;
use dashu_int::UBig;

use super::{Rational, Scalar, Value, circular, power_of_ten};
use crate::base::limits::{BRACKET_DEPTH, ENTRY_CHARS, MAGNITUDE_EXPONENT};
use crate::base::text::quoted;

/// Looks up the value of a parameter.
pub type Scope<'a> = &'a dyn Fn(&str) -> Option<Value>;

/// What is wrong with an expression.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Fault {
    #[error("the entry is empty")]
    Empty,
    #[error("a number must follow")]
    Unfinished,
    #[error("a bracket is not closed")]
    Unclosed,
    #[error("unexpected {text} at character {position}")]
    Unexpected { text: String, position: usize },
    #[error("unknown name {0}")]
    UnknownName(String),
    #[error("division by zero")]
    DivisionByZero,
    #[error("root of a negative number")]
    NegativeRoot,
    #[error("an angle may be at most 1e6")]
    Angle,
    #[error("an exponent must be a whole number or a fraction with a denominator up to {MAX_ROOT}")]
    Exponent,
    #[error("outside the limits of 1e-{MAGNITUDE_EXPONENT} to 1e{MAGNITUDE_EXPONENT} in magnitude")]
    Magnitude,
    #[error("longer than the limit of {ENTRY_CHARS} characters")]
    TooLong,
    #[error("more than the limit of {BRACKET_DEPTH} levels of brackets")]
    TooDeep,
}

const MAX_ROOT: usize = 32;
/// Parts of an expression may pass the limit on magnitudes, as the two halves of a long fraction do.
const INTERMEDIATE_EXPONENT: f64 = 2400.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Token<'a> {
    Number(&'a str),
    Name(&'a str),
    Sqrt,
    Plus,
    Minus,
    Times,
    Divide,
    /// Julia's `//`, which binds tighter than `*` and `/`.
    Ratio,
    Power,
    Open,
    Close,
}

/// Whether `text` can name a parameter.
pub fn is_name(text: &str) -> bool {
    matches!(tokens(text).as_deref(), Ok([(Token::Name(name), _)]) if *name == text)
}

/// The tokens of `text`, each with its byte range.
pub fn tokens(text: &str) -> Result<Vec<(Token<'_>, std::ops::Range<usize>)>, Fault> {
    let mut found = Vec::new();
    let mut at = 0;
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        let single = |token| (token, first.len_utf8());
        let (token, length) = match first {
            _ if first.is_whitespace() => {
                at += first.len_utf8();
                continue;
            }
            _ if rest.starts_with("**") => (Token::Power, 2),
            _ if rest.starts_with("//") => (Token::Ratio, 2),
            '+' => single(Token::Plus),
            '-' | '−' | '–' => single(Token::Minus),
            '*' | '×' | '·' => single(Token::Times),
            '/' | '⁄' => single(Token::Divide),
            '^' => single(Token::Power),
            '(' => single(Token::Open),
            ')' => single(Token::Close),
            '√' => single(Token::Sqrt),
            '∛' => single(Token::Name("cbrt")),
            '0'..='9' | '.' => (Token::Number(&rest[..number_length(rest)]), number_length(rest)),
            _ if first.is_alphabetic() || first == '_' => {
                let name = rest.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap_or(rest);
                (if name.eq_ignore_ascii_case("sqrt") { Token::Sqrt } else { Token::Name(name) }, name.len())
            }
            _ => return Err(unexpected(text, at..at + first.len_utf8())),
        };
        if token == Token::Number(".") {
            return Err(if rest == "." { Fault::Unfinished } else { unexpected(text, at..at + 1) });
        }
        found.push((token, at..at + length));
        at += length;
    }
    Ok(found)
}

fn unexpected(text: &str, range: std::ops::Range<usize>) -> Fault {
    Fault::Unexpected { position: text[..range.start].chars().count() + 1, text: quoted(&text[range]) }
}

const EXPONENT_MARKS: [char; 4] = ['e', 'E', 'd', 'D'];

fn number_length(text: &str) -> usize {
    fn after_digits(text: &str) -> &str {
        text.trim_start_matches(|c: char| c.is_ascii_digit())
    }
    let mut rest = after_digits(text);
    if let Some(fraction) = rest.strip_prefix('.') {
        rest = after_digits(fraction);
    }
    let has_digits = &text[..text.len() - rest.len()] != ".";
    if has_digits && let Some(exponent) = rest.strip_prefix(EXPONENT_MARKS) {
        let unsigned = exponent.strip_prefix(['+', '-', '−']).unwrap_or(exponent);
        if unsigned.starts_with(|c: char| c.is_ascii_digit()) {
            rest = after_digits(unsigned);
        }
    }
    text.len() - rest.len()
}

/// A number token's digits, and the power of ten of the last one.
pub fn digits_and_scale(number: &str) -> Result<(String, isize), Fault> {
    let (mantissa, exponent) = number.split_once(EXPONENT_MARKS).unwrap_or((number, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let exponent: i16 = exponent.replace('−', "-").parse().map_err(|_| Fault::Magnitude)?;
    Ok(([whole, fraction].concat(), isize::from(exponent) - fraction.len() as isize))
}

fn number_value(number: &str) -> Result<Value, Fault> {
    let (digits, scale) = digits_and_scale(number)?;
    if scale.abs() as f64 > INTERMEDIATE_EXPONENT {
        return Err(Fault::Magnitude);
    }
    let digits: UBig = digits.parse().map_err(|_| Fault::Unfinished)?;
    Ok(Value::exact(if scale == 0 { digits.into() } else { Rational::from(digits) * power_of_ten(scale) }))
}

/// The value of `text`. Decimals are exact as typed.
pub fn evaluate(text: &str, scope: Scope<'_>) -> Result<Value, Fault> {
    if text.len() > ENTRY_CHARS && text.chars().count() > ENTRY_CHARS {
        return Err(Fault::TooLong);
    }
    let tokens = tokens(text)?;
    if tokens.is_empty() {
        return Err(Fault::Empty);
    }
    let mut reader = Reader { text, tokens: &tokens, scope, depth: 0 };
    let value = reader.sum()?;
    match reader.tokens.first() {
        Some((_, range)) => Err(unexpected(text, range.clone())),
        None => within_limits(value),
    }
}

/// The value of an expression that has no parameters.
pub fn constant(text: &str) -> Result<Value, Fault> {
    evaluate(text, &|_| None)
}

/// Refuses a value whose magnitude is past the limits for an entry.
pub fn within_limits(value: Value) -> Result<Value, Fault> {
    let limit = MAGNITUDE_EXPONENT as isize;
    let clearly_inside = value.is_zero() || value.log10().abs() < limit as f64 - 1.0;
    let inside = clearly_inside || (power_of_ten(-limit)..=power_of_ten(limit)).contains(&value.rational.magnitude());
    if inside { Ok(value) } else { Err(Fault::Magnitude) }
}

fn bounded(value: Value) -> Result<Value, Fault> {
    if value.is_zero() || value.log10().abs() <= INTERMEDIATE_EXPONENT { Ok(value) } else { Err(Fault::Magnitude) }
}

fn quotient(top: &Value, bottom: &Value) -> Result<Value, Fault> {
    if bottom.is_zero() { Err(Fault::DivisionByZero) } else { bounded(top.over(bottom)) }
}

fn root(base: &Value, degree: usize) -> Result<Value, Fault> {
    if !base.is_negative() {
        Ok(base.root(degree))
    } else if degree.is_multiple_of(2) {
        Err(Fault::NegativeRoot)
    } else {
        Ok(base.root(degree).negated())
    }
}

fn raised(base: &Value, exponent: &Value) -> Result<Value, Fault> {
    let degree = usize::try_from(exponent.rational.denominator()).ok().filter(|&n| n <= MAX_ROOT);
    let degree = degree.ok_or(Fault::Exponent)?;
    let mut remaining = u32::try_from(exponent.rational.numerator().unsigned_abs()).map_err(|_| Fault::Magnitude)?;
    let mut square = if degree == 1 { base.clone() } else { root(base, degree)? };
    let mut result = Value::one();
    while remaining > 0 {
        if remaining % 2 == 1 {
            result = bounded(result.times(&square))?;
        }
        remaining /= 2;
        if remaining > 0 {
            square = bounded(square.times(&square))?;
        }
    }
    if exponent.is_negative() { quotient(&Value::one(), &result) } else { Ok(result) }
}

/// Recursive descent, one method for each level of precedence.
struct Reader<'a> {
    text: &'a str,
    tokens: &'a [(Token<'a>, std::ops::Range<usize>)],
    scope: Scope<'a>,
    depth: usize,
}

impl Reader<'_> {
    fn take(&mut self, wanted: Token<'_>) -> bool {
        let found = self.tokens.first().is_some_and(|(token, _)| *token == wanted);
        if found {
            self.tokens = &self.tokens[1..];
        }
        found
    }

    fn nested(&mut self, read: fn(&mut Self) -> Result<Value, Fault>) -> Result<Value, Fault> {
        if self.depth == BRACKET_DEPTH {
            return Err(Fault::TooDeep);
        }
        self.depth += 1;
        let value = read(self);
        self.depth -= 1;
        value
    }

    fn sum(&mut self) -> Result<Value, Fault> {
        let mut total = self.product()?;
        loop {
            if self.take(Token::Plus) {
                total = total.plus(&self.product()?);
            } else if self.take(Token::Minus) {
                total = total.minus(&self.product()?);
            } else {
                return Ok(total);
            }
        }
    }

    fn product(&mut self) -> Result<Value, Fault> {
        let mut total = self.ratio()?;
        loop {
            if self.take(Token::Times) {
                total = bounded(total.times(&self.ratio()?))?;
            } else if self.take(Token::Divide) {
                total = quotient(&total, &self.ratio()?)?;
            } else {
                return Ok(total);
            }
        }
    }

    fn ratio(&mut self) -> Result<Value, Fault> {
        let mut total = self.signed()?;
        while self.take(Token::Ratio) {
            total = quotient(&total, &self.signed()?)?;
        }
        Ok(total)
    }

    fn signed(&mut self) -> Result<Value, Fault> {
        let mut negative = false;
        loop {
            if self.take(Token::Minus) {
                negative = !negative;
            } else if !self.take(Token::Plus) {
                break;
            }
        }
        let mut value = self.atom()?;
        if self.take(Token::Power) {
            value = raised(&value, &self.nested(Self::signed)?)?;
        }
        Ok(if negative { value.negated() } else { value })
    }

    fn atom(&mut self) -> Result<Value, Fault> {
        let ((token, range), rest) = self.tokens.split_first().ok_or(Fault::Unfinished)?;
        self.tokens = rest;
        match token {
            Token::Number(number) => number_value(number),
            Token::Name(name) => self.named(name),
            Token::Sqrt if self.take(Token::Open) => root(&self.bracketed()?, 2),
            Token::Sqrt => root(&self.nested(Self::atom)?, 2),
            Token::Open => self.bracketed(),
            _ => Err(unexpected(self.text, range.clone())),
        }
    }

    /// A parameter goes before a constant or a function of the same name.
    fn named(&mut self, name: &str) -> Result<Value, Fault> {
        const LARGEST_ANGLE: f64 = 1e6;
        let angle = |reader: &mut Self| {
            let angle = reader.bracketed()?;
            if angle.approx().abs() <= LARGEST_ANGLE { Ok(angle) } else { Err(Fault::Angle) }
        };
        match ((self.scope)(name), name.to_lowercase().as_str()) {
            (Some(value), _) => Ok(value),
            (_, "pi" | "π") => Ok(circular::pi()),
            (_, "cbrt") => root(&self.nested(Self::atom)?, 3),
            (_, "sin") if self.take(Token::Open) => angle(self).map(|angle| circular::sin(&angle)),
            (_, "cos") if self.take(Token::Open) => angle(self).map(|angle| circular::cos(&angle)),
            _ => Err(Fault::UnknownName(quoted(name))),
        }
    }

    fn bracketed(&mut self) -> Result<Value, Fault> {
        let value = self.nested(Self::sum)?;
        if self.take(Token::Close) {
            return Ok(value);
        }
        Err(self.tokens.first().map_or(Fault::Unclosed, |(_, range)| unexpected(self.text, range.clone())))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_exact_values() {
        let cases = [
            ("1/4 - 1/6", "1/12"),
            ("-2^2", "-4"),
            ("2^3^2", "512"),
            ("2*10^-7", "1/5000000"),
            (".5e-1", "1/20"),
            ("0.1D0", "1/10"),
            ("−1\u{a0}/ 3", "-1/3"),
            ("1/2//3", "3/2"),
            ("sqrt(9/4)", "3/2"),
            ("(-8)^(1/3)", "-2"),
            ("1.", "1"),
        ];
        for (text, expected) in cases {
            assert_eq!(constant(text), Ok(Value::exact(expected.parse().unwrap())), "{text}");
        }
    }

    #[test]
    fn roots_have_sixty_digits_and_are_inexact() {
        let root = constant("sqrt(2)").unwrap();
        assert!(!root.exact);
        assert!((root.rational.sqr() - Rational::from(2)).magnitude() < power_of_ten(-59));
        assert!(constant("sqrt(2)^2 - 2").unwrap().is_zero());
    }

    #[test]
    fn angles_and_cube_roots_have_sixty_digits() {
        let differences = [
            "cos(pi/3) - 1/2",
            "sin(-7*π/4) - sqrt(2)/2",
            "cos(Pi/2)",
            "cbrt(2)^3 - 2",
            "∛8 - 2",
            "sin(1)^2 + cos(1)^2 - 1",
        ];
        for text in differences {
            assert!(constant(text).unwrap().rational.magnitude() < power_of_ten(-58), "{text}");
        }
        assert_eq!(constant("pi").unwrap().approx(), std::f64::consts::PI);
    }

    #[test]
    fn faults_are_named() {
        let nested = |depth: usize| format!("{}1{}", "(".repeat(depth), ")".repeat(depth));
        let cases = [
            ("1/", Fault::Unfinished),
            ("(1", Fault::Unclosed),
            ("1/0", Fault::DivisionByZero),
            ("0^-1", Fault::DivisionByZero),
            ("sqrt(-1)", Fault::NegativeRoot),
            ("9^9^9^9", Fault::Magnitude),
            ("1e999999999", Fault::Magnitude),
            ("1.1e300", Fault::Magnitude),
            ("2^0.123", Fault::Exponent),
            ("1 2", Fault::Unexpected { text: "'2'".into(), position: 3 }),
            (&nested(65), Fault::TooDeep),
            (&"1".repeat(2001), Fault::TooLong),
        ];
        for (text, fault) in cases {
            assert_eq!(constant(text), Err(fault), "{text}");
        }
        assert!(["1e300", "1e-300", &nested(64)].iter().all(|text| constant(text).is_ok()));
    }
}
