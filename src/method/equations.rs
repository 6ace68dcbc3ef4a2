//! The equations of a step, as a method file has them: `u1 = u + h*f(u)`, one on each line.

use std::collections::BTreeMap;
use std::ops::Range;

use super::Side;
use super::recurrence::{Operand, Recurrence, U, Variable};
use crate::base::text::quoted;
use crate::base::{Error, Result, limits};
use crate::number::expression::{self, Fault, Scope, Token};
use crate::number::{Scalar, Value};

const STEP_SIZES: [&str; 3] = ["h", "dt", "Δt"];
const FUNCTIONS: [&str; 3] = ["sin", "cos", "cbrt"];

/// `weight`·h^`power`, perhaps times an array or an evaluation.
#[derive(Clone)]
struct Term {
    weight: Value,
    power: i32,
    operand: Option<Operand>,
}

/// What is wrong with a line.
type Parsed<T> = std::result::Result<T, String>;

struct Reader<'a> {
    scope: Scope<'a>,
    recurrence: Recurrence<Value>,
    arrays: BTreeMap<&'a str, Variable>,
    terms: usize,
    line: &'a str,
    /// Those of the line that are still to come, the next one last.
    tokens: Vec<(Token<'a>, Range<usize>)>,
    depth: usize,
}

/// The step that `text` describes. It starts from `u`, and its result is what the last line sets.
pub fn parse<'a>(text: &'a str, scope: Scope<'a>) -> Result<Recurrence<Value>> {
    let mut reader = Reader {
        scope,
        recurrence: Recurrence::new(),
        arrays: BTreeMap::from([("u", U)]),
        terms: 0,
        line: "",
        tokens: Vec::new(),
        depth: 0,
    };
    let mut result = U;
    for (number, line) in (1..).zip(text.lines()) {
        let equation = line.split('#').next().unwrap_or(line).trim();
        if !equation.is_empty() {
            let placed = |problem| Error::Input(format!("step, line {number}: {problem}"));
            result = reader.equation(equation).map_err(placed)?;
        }
    }
    reader.recurrence.assign(U, [(Value::one(), Operand::Value(result))]);
    Ok(reader.recurrence)
}

fn number(weight: Value) -> Vec<Term> {
    vec![Term { weight, power: 0, operand: None }]
}

fn whole(operand: Operand) -> Vec<Term> {
    vec![Term { weight: Value::one(), power: 0, operand: Some(operand) }]
}

/// The one term of a factor that holds no array.
fn as_factor(terms: &[Term]) -> Option<Term> {
    let is_alike = |term: &Term| term.operand.is_none() && term.power == terms[0].power;
    let weight = crate::number::sum(terms.iter().map(|term| &term.weight));
    terms.iter().all(is_alike).then(|| Term { weight, ..terms[0].clone() })
}

fn scaled(mut terms: Vec<Term>, factor: &Term) -> Parsed<Vec<Term>> {
    for term in &mut terms {
        term.weight =
            expression::within_limits(term.weight.times(&factor.weight)).map_err(|fault| fault.to_string())?;
        term.power += factor.power;
    }
    Ok(terms)
}

impl<'a> Reader<'a> {
    fn equation(&mut self, equation: &'a str) -> Parsed<Variable> {
        let (name, right) = equation.split_once(['=', '←']).ok_or("expected an equation such as u1 = u + h*f(u)")?;
        let name = name.trim();
        let is_taken = STEP_SIZES.contains(&name) || side_of(name).is_some() || (self.scope)(name).is_some();
        if !expression::is_name(name) || is_taken {
            return Err(format!("{} cannot be the name of an array", quoted(name)));
        }
        self.line = right;
        self.tokens = expression::tokens(right).map_err(|fault| fault.to_string())?;
        self.tokens.reverse();
        self.terms += self.tokens.len();
        if self.terms > limits::STEP_TOKENS {
            return Err(format!("the step is past the limit of {} numbers, names and signs", limits::STEP_TOKENS));
        }
        let terms = self.sum()?;
        if let Some((_, range)) = self.tokens.pop() {
            return Err(format!("unexpected {}", quoted(&right[range])));
        }
        let variable = self.array(terms)?;
        self.arrays.insert(name, variable);
        Ok(variable)
    }

    /// The variable that holds the sum of `terms`. An evaluation that is kept without its h gets one here.
    fn array(&mut self, terms: Vec<Term>) -> Parsed<Variable> {
        let mut weighted = Vec::new();
        for Term { weight, power, operand } in terms {
            match (operand, power) {
                (Some(operand @ Operand::Value(_)), 0) | (Some(operand @ Operand::Rate(_)), 1) => {
                    weighted.push((weight, operand));
                }
                (Some(Operand::Rate(_)), _) => return Err("each evaluation of f must have the factor h, once".into()),
                (Some(Operand::Value(_)), _) => return Err("h may multiply only evaluations of f".into()),
                (None, _) => return Err("a number is added to an array".into()),
            }
        }
        Ok(match &weighted[..] {
            [(weight, Operand::Value(only))] if weight.rational.is_one() => *only,
            _ => self.recurrence.define(weighted),
        })
    }

    fn peek(&self) -> Option<Token<'a>> {
        self.tokens.last().map(|(token, _)| *token)
    }

    fn takes(&mut self, wanted: Token<'_>) -> bool {
        self.tokens.pop_if(|(token, _)| *token == wanted).is_some()
    }

    fn sum(&mut self) -> Parsed<Vec<Term>> {
        let mut terms = Vec::new();
        loop {
            let is_negated = self.takes(Token::Minus);
            if !is_negated && !self.takes(Token::Plus) && !terms.is_empty() {
                return Ok(terms);
            }
            for term in self.product()? {
                terms.push(if is_negated { Term { weight: term.weight.negated(), ..term } } else { term });
            }
        }
    }

    /// Factors may stand side by side without a `*`.
    fn product(&mut self) -> Parsed<Vec<Term>> {
        let mut left = self.factor()?;
        loop {
            if self.takes(Token::Divide) || self.takes(Token::Ratio) {
                let divisor = as_factor(&self.factor()?).ok_or("a step cannot divide by an array")?;
                if divisor.weight.is_zero() {
                    return Err(Fault::DivisionByZero.to_string());
                }
                let inverse = Term { weight: Value::one().over(&divisor.weight), power: -divisor.power, operand: None };
                left = scaled(left, &inverse)?;
            } else if self.takes(Token::Times)
                || matches!(self.peek(), Some(Token::Number(_) | Token::Name(_) | Token::Sqrt | Token::Open))
            {
                let right = self.factor()?;
                left = match (as_factor(&left), as_factor(&right)) {
                    (Some(factor), _) => scaled(right, &factor)?,
                    (_, Some(factor)) => scaled(left, &factor)?,
                    (None, None) => return Err("a step cannot multiply two arrays".into()),
                };
            } else {
                return Ok(left);
            }
        }
    }

    fn bracketed(&mut self) -> Parsed<Vec<Term>> {
        self.depth += 1;
        if self.depth > limits::BRACKET_DEPTH {
            return Err(Fault::TooDeep.to_string());
        }
        let terms = self.sum()?;
        self.depth -= 1;
        if self.takes(Token::Close) { Ok(terms) } else { Err(Fault::Unclosed.to_string()) }
    }

    fn factor(&mut self) -> Parsed<Vec<Term>> {
        let (token, range) = self.tokens.pop().ok_or(Fault::Unfinished.to_string())?;
        match token {
            Token::Open => self.bracketed(),
            Token::Name(name) if self.arrays.contains_key(name) => Ok(whole(Operand::Value(self.arrays[name]))),
            Token::Name(name) if STEP_SIZES.contains(&name) => {
                Ok(vec![Term { weight: Value::one(), power: 1, operand: None }])
            }
            Token::Name(name) if side_of(name).is_some() => self.evaluation(name),
            Token::Name(_) | Token::Number(_) | Token::Sqrt => self.constant(token, range),
            _ => Err(format!("unexpected {}", quoted(&self.line[range]))),
        }
    }

    fn evaluation(&mut self, name: &str) -> Parsed<Vec<Term>> {
        if !self.takes(Token::Open) {
            return Err(format!("{name} needs an array in brackets"));
        }
        let stage = self.bracketed()?;
        let input = self.array(stage)?;
        if self.recurrence.evaluations().count() == 2 * limits::STAGES {
            return Err(Error::too_many_stages().to_string());
        }
        Ok(whole(self.recurrence.evaluate(side_of(name).unwrap_or(Side::Up), input)))
    }

    /// A number, a parameter or a function's value, with its power. The reader of entries evaluates it.
    fn constant(&mut self, first: Token<'_>, mut range: Range<usize>) -> Parsed<Vec<Term>> {
        let mut needs_more = first == Token::Sqrt || matches!(first, Token::Name(name) if FUNCTIONS.contains(&name));
        let mut depth = 0usize;
        while needs_more || depth > 0 || self.peek() == Some(Token::Power) {
            let Some((token, next)) = self.tokens.pop() else { break };
            range.end = next.end;
            depth = (depth + usize::from(token == Token::Open)).saturating_sub(usize::from(token == Token::Close));
            needs_more = matches!(token, Token::Power | Token::Minus);
        }
        expression::evaluate(&self.line[range], self.scope).map(number).map_err(|fault| fault.to_string())
    }
}

fn side_of(name: &str) -> Option<Side> {
    match name {
        "f" => Some(Side::Up),
        "f_tilde" => Some(Side::Down),
        _ => None,
    }
}
