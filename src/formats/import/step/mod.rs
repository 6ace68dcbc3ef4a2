//! Reading a step as it is written: stage equations from a paper, or straight-line code.
//!
//! Nothing says which name is the right side, the start or the step size. Each choice is followed to the equations of a
//! method file, and the order conditions pick among them. What is not followed is unknown, and a step that needs it is
//! refused.

mod follow;
mod notation;
mod syntax;
mod terms;
mod trace;

use std::collections::{BTreeMap, HashSet};

use self::follow::{Action, Followed, Follower, Roles};
use self::syntax::{Statement, between_commas, reference};
use self::terms::{Speller, Word, is_harmless, names};
use self::trace::{Entry, Tracer};
use super::Format;
use super::reading::drift;
use super::scan::Scanned;
use super::scan::blocks::{self, Part, Purpose};
use super::scan::dialect::Dialect;
use super::scan::lexer::{self, Kind, Token};
use super::source::{Reading, Source};
use crate::analysis::order::rough_order;
use crate::base::{Error, Result, limits};
use crate::method::recurrence::{Operand, Recurrence};
use crate::method::{Coefficients, Doubt, Draft, equations};
use crate::number::{Scalar, Value};

/// What to do with a step that cannot be read.
pub const ADVICE: &str = "Its stages can be typed as equations, as these are for SSP33: \
    u1 = u + h*f(u); u2 = 3/4*u + 1/4*(u1 + h*f(u1)); u = 1/3*u + 2/3*(u2 + h*f(u2))";

fn is_downwind(function: &str) -> bool {
    ["tilde", "down"].iter().any(|word| function.to_lowercase().contains(word))
}

/// Such a name is no constant, even where the text gives it a value.
fn may_be_step_size(name: &str) -> bool {
    let lower = name.to_lowercase();
    ["h", "k", "tau", "τ", "step", "delta_t", "deltat", "dx"].contains(&lower.as_str())
        || lower.starts_with("dt")
        || lower.ends_with("_dt")
}

/// The actions of one statement.
fn actions(entry: &Entry<'_>, speller: &Speller<'_>) -> Vec<Action> {
    let words = |range: &std::ops::Range<usize>| speller.words(range.clone(), entry, 0);
    let all_names = |words: &[Word]| Vec::from_iter(names(words, true).into_iter().map(str::to_owned));
    let action = match &entry.statement {
        Statement::Assignment { target, sign, value } => {
            let name = speller.array_name(target, entry);
            let mut right = words(value);
            if let Some(sign) = sign {
                let plain = |text: &str| Word::Plain(text.to_owned());
                right = [vec![Word::Name(name.clone()), plain(&sign.to_string()), plain("(")], right, vec![plain(")")]]
                    .concat();
            }
            if entry.is_unsure {
                right.push(Word::Unknown(Vec::new()));
            }
            Action::Set(name, right)
        }
        Statement::Call(call) => {
            let arguments: Vec<_> = call.arguments.iter().map(words).collect();
            match (speller.side_of(call), call.member.as_str(), &arguments[..]) {
                (Some(side), ..) if !entry.is_unsure => Action::Fill(side, arguments),
                (None, name, _) if is_harmless(name) => return Vec::new(),
                (None, "memcpy" | "copyto", [to, from, ..])
                    if !entry.is_unsure && matches!(to[..], [Word::Name(_)]) =>
                {
                    Action::Set(all_names(to).concat(), from.clone())
                }
                // A method may change its object too.
                _ => {
                    let object = call.name.strip_suffix(&call.member).and_then(|name| name.strip_suffix('_'));
                    Action::Spoil(all_names(&arguments.concat()).into_iter().chain(object.map(str::to_owned)).collect())
                }
            }
        }
        Statement::Return(_) if entry.is_unsure => return Vec::new(),
        Statement::Return(range) => {
            return between_commas(speller.tokens, range.clone())
                .iter()
                .map(|part| Action::Return(words(part)))
                .collect();
        }
        // A declaration changes nothing.
        Statement::Other(range)
            if speller.tokens[range.clone()].iter().take(2).all(|token| token.kind == Kind::Name) =>
        {
            return Vec::new();
        }
        Statement::Other(range) => Action::Spoil(all_names(&words(range))),
    };
    vec![action]
}

/// The names that the statements compute with before they have a value that can be followed: arrays first, as they
/// stand in the first evaluation.
fn candidates(actions: &[(usize, Action)]) -> (Vec<&str>, Vec<&str>) {
    const MOST: usize = 6;
    let mut starts = Vec::new();
    let mut sizes = Vec::new();
    for (_, action) in actions {
        let arguments = match action {
            Action::Set(_, words) | Action::Return(words) => {
                sizes.extend(names(words, true));
                words
                    .iter()
                    .find_map(|word| if let Word::Evaluation(_, arguments) = word { Some(arguments) } else { None })
            }
            Action::Fill(_, arguments) => Some(arguments),
            Action::Spoil(_) => None,
        };
        if let Some(arguments) = arguments.filter(|_| starts.is_empty()) {
            starts.extend(arguments.iter().flat_map(|words| names(words, true)));
            // The first stage may be a copy of the start, or the start of a copy.
            for (_, earlier) in actions
                .iter()
                .take_while(|(_, earlier)| !std::ptr::eq(earlier, action))
                .collect::<Vec<_>>()
                .into_iter()
                .rev()
            {
                if let Action::Set(name, words) = earlier
                    && let [source] = names(words, true)[..]
                    && starts.contains(&name.as_str())
                {
                    starts.push(source);
                }
            }
        }
    }
    sizes.sort_by_key(|name| !may_be_step_size(name.rsplit('_').next().unwrap_or(name)) && !may_be_step_size(name));
    for list in [&mut starts, &mut sizes] {
        let mut seen = HashSet::new();
        list.retain(|name| seen.insert(*name));
        list.truncate(MOST);
    }
    (starts, sizes)
}

/// A note on the first equation whose weights do not sum to 1 as doubles. One that divides a bracket has no such weights.
fn first_drift(followed: &Followed) -> Option<Doubt> {
    followed
        .equations
        .iter()
        .filter(|(_, equation)| !equation.contains(")/") || equation.contains("(("))
        .take(64)
        .find_map(|(number, equation)| {
            let so_far: Vec<&str> = followed
                .equations
                .iter()
                .map(|(_, text)| text.as_str())
                .take_while(|text| !std::ptr::eq(*text, equation.as_str()))
                .collect();
            let step = equations::parse(&[&so_far[..], &[equation]].concat().join("\n"), &|_| None).ok()?;
            let own = step.combinations().collect::<Vec<_>>().into_iter().rev().nth(1)?;
            let of_values = own.terms().filter(|(_, operand)| matches!(operand, Operand::Value(_)));
            drift(&of_values.map(|(weight, _)| weight.clone()).collect::<Vec<_>>(), &format!("on line {number}"))
        })
}

/// A note if the last equation gives the next of some numbered stages, as in an excerpt that lacks its last line.
fn early_end(followed: &Followed) -> Option<Doubt> {
    let numbered = |(_, equation): &(usize, String)| {
        let name = equation.split_once(" =")?.0.trim_end_matches('_');
        let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
        Some((stem.to_owned(), name[stem.len()..].parse::<usize>().ok()?))
    };
    let last = followed.equations.last()?;
    let (stem, number) = numbered(last)?;
    let before = (stem, number.checked_sub(1)?);
    followed.equations.iter().filter_map(numbered).any(|name| name == before).then(|| Doubt {
        message: format!(
            "Line {} was taken for the result, though it is named like a stage. Is the end missing?",
            last.0
        ),
        is_error: false,
    })
}

/// The stated time of each stage, if every evaluation has one.
fn nodes(step: &Recurrence<Value>, mentions: &[usize], times: &[Option<Value>]) -> Option<Vec<String>> {
    let mut nodes = vec![String::new(); step.stages()];
    let stages = step.stage_of_each_evaluation();
    for (&evaluation, time) in mentions.iter().zip(times) {
        nodes[stages[evaluation]] = time.as_ref()?.text();
    }
    Some(nodes)
}

struct Search<'a> {
    tokens: &'a [Token<'a>],
    scanned: &'a Scanned,
    constants: HashSet<&'a str>,
    first_index: usize,
    is_code: bool,
    work: usize,
    /// Why the most promising try came to nothing, and how many evaluations it had.
    failure: Option<(usize, Error)>,
}

impl Search<'_> {
    fn fail(&mut self, promise: usize, error: Error) {
        if self.failure.as_ref().is_none_or(|(known, _)| promise > *known) {
            self.failure = Some((promise, error));
        }
    }

    fn reading(&mut self, followed: &Followed, roles: Roles<'_>, function: &str) -> Option<Reading> {
        let text: String = followed.equations.iter().map(|(_, equation)| format!("{equation}\n")).collect();
        let (step, mentions) = equations::parse_with_mentions(&text, &|_| None).ok()?;
        if !(1..=limits::STAGES).contains(&step.stages()) {
            return None;
        }
        let rows = step.map(Value::approx).rows();
        let line = followed.equations.first()?.0;
        let last_line = followed.equations.last()?.0;
        let total: f64 = rows.k[step.stages()].iter().sum();
        let promise = 1000 + step.stages() + 1000 * usize::from(total > 0.0);
        if let Some(stage) = rows.start.iter().position(|weight| (weight - 1.0).abs() > limits::STEP_CONSISTENCY) {
            let which = if stage == step.stages() { "its result".to_owned() } else { format!("stage {}", stage + 1) };
            let problem = format!(
                "the step that ends here is no method: in {which}, the weights of {} sum to {:.6}",
                roles.start, rows.start[stage]
            );
            self.fail(promise, Error::on_line(last_line, problem));
            return None;
        }
        let order = rough_order(&rows.k);
        if order == 0 {
            self.fail(
                promise,
                Error::on_line(
                    last_line,
                    format!("the step that ends here is no method: its rates have the weight {total:.6} in all, not 1"),
                ),
            );
            return None;
        }
        let mut draft = Draft { c: nodes(&step, &mentions, &followed.times), ..Draft::new(Coefficients::Step(text)) };
        draft.about.doubts.extend(first_drift(followed).filter(|_| self.is_code));
        draft.about.doubts.extend(early_end(followed));
        let sign = if roles.is_negated { "−" } else { "" };
        let taken = format!("Took {} for uₙ, {} for h and {sign}{function} for f.", roles.start, roles.step_size);
        Some(Reading { order, taken: Some(taken), ..Reading::new(draft, Format::Step, line) })
    }

    /// The best reading of one way through the code.
    fn along(&mut self, entries: &[Entry<'_>], function: &str) -> Option<Reading> {
        let target = |entry: &Entry<'_>| {
            if let Statement::Assignment { target, .. } = &entry.statement { Some(target.name.clone()) } else { None }
        };
        let targets = entries.iter().filter_map(target).collect();
        let speller = Speller {
            tokens: self.tokens,
            function,
            targets,
            scanned: self.scanned,
            constants: &self.constants,
            first_index: self.first_index,
        };
        let actions: Vec<_> = entries
            .iter()
            .flat_map(|entry| actions(entry, &speller).into_iter().map(|action| (entry.line, action)))
            .collect();
        let size = actions
            .iter()
            .map(|(_, action)| if let Action::Set(_, words) = action { words.len() } else { 4 })
            .sum::<usize>();
        let (starts, sizes) = candidates(&actions);
        let mut best: Option<Reading> = None;
        for (&step_size, &start) in sizes.iter().flat_map(|size| starts.iter().map(move |start| (size, start))) {
            for is_negated in [false, true] {
                self.work += size;
                let roles = Roles { start, step_size, is_negated };
                if start == step_size || self.work > limits::STEP_WORK {
                    break;
                }
                match Follower::new(roles).follow(&actions) {
                    Ok(followed) => {
                        let found = self.reading(&followed, roles, function);
                        best = found.filter(|found| best.as_ref().is_none_or(|best| found.order > best.order)).or(best);
                    }
                    Err(error) => {
                        if let Some(error) = error {
                            self.fail(usize::from(may_be_step_size(step_size)), error);
                        }
                        break;
                    }
                }
            }
            if best.is_some() {
                break;
            }
        }
        best
    }

    /// The functions that `parts` call, the commonest first.
    fn functions<'t>(tokens: &'t [Token<'t>], parts: &[Part], counts: &mut BTreeMap<&'t str, usize>) {
        for part in parts {
            match part {
                Part::Statement(range) => {
                    let is_called = |at: &usize| {
                        reference(tokens, *at, (at + 200).min(range.end))
                            .is_some_and(|found| found.is_round && found.member == tokens[*at].text)
                    };
                    for at in range.clone().filter(is_called) {
                        *counts.entry(tokens[at].text).or_default() += 1;
                    }
                }
                Part::Block(block) if block.purpose != Purpose::Function => {
                    for arm in &block.arms {
                        Self::functions(tokens, &arm.parts, counts);
                    }
                }
                Part::Block(_) => {}
            }
        }
    }

    /// The steps in one function, or outside of any: one for each arm of its branch.
    fn in_body(&mut self, parts: &[Part], title: Option<&str>) -> Vec<Reading> {
        const MOST_FUNCTIONS: usize = 12;
        let mut counts = BTreeMap::new();
        Self::functions(self.tokens, parts, &mut counts);
        let mut functions: Vec<(&str, usize)> =
            counts.into_iter().filter(|(name, _)| !is_harmless(name) && !is_downwind(name)).collect();
        functions.sort_by_key(|&(name, count)| (!["f", "F", "L", "rhs"].contains(&name), std::cmp::Reverse(count)));
        for (function, _) in functions.into_iter().take(MOST_FUNCTIONS) {
            let mut found = Vec::new();
            let mut arms = 1;
            let mut arm = 0;
            while arm < arms && self.work <= limits::STEP_WORK {
                let mut tries = Vec::new();
                for is_over_stages in [false, true] {
                    let trace = Tracer { tokens: self.tokens, function, is_over_stages, arm }.trace(parts);
                    self.work += 8 * trace.entries.len();
                    arms = trace.arms;
                    let title = trace.title.or(title.map(str::to_owned));
                    tries.extend(self.along(&trace.entries, function).map(|reading| Reading { title, ..reading }));
                    if !tries.is_empty() {
                        break;
                    }
                }
                found.extend(tries);
                arm += 1;
            }
            if !found.is_empty() {
                return found;
            }
        }
        Vec::new()
    }

    fn in_functions(&mut self, parts: &[Part], title: Option<&str>, found: &mut Vec<Reading>) {
        found.extend(self.in_body(parts, title));
        self.in_definitions(parts, found);
    }

    fn in_definitions(&mut self, parts: &[Part], found: &mut Vec<Reading>) {
        for part in parts {
            let Part::Block(block) = part else { continue };
            for arm in &block.arms {
                if block.purpose == Purpose::Function {
                    let header = &self.tokens[arm.header.clone()];
                    let name = header
                        .iter()
                        .take_while(|token| !token.is("("))
                        .filter(|token| token.kind == Kind::Name)
                        .last();
                    self.in_functions(&arm.parts, name.map(|name| name.text), found);
                } else {
                    self.in_definitions(&arm.parts, found);
                }
            }
        }
    }
}

fn read_statements(text: &str, dialect: Dialect, scanned: &Scanned, is_code: bool) -> Option<Result<Source>> {
    let tokens = lexer::tokens(text, dialect).ok().filter(|tokens| tokens.len() <= limits::PROGRAM_TOKENS)?;
    let parts = blocks::parts(text, &tokens, dialect)?;
    let mut seen = HashSet::new();
    let keys = scanned.assignments.iter().map(|given| (given.name.as_str(), &given.subscripts, given.is_unplaced));
    let repeated: HashSet<&str> = keys.filter(|key| key.2 || !seen.insert(*key)).map(|key| key.0).collect();
    let constants = seen.into_iter().map(|key| key.0).filter(|name| !repeated.contains(name)).collect();
    let mut search = Search {
        tokens: &tokens,
        scanned,
        constants,
        first_index: dialect.first_index(),
        is_code,
        work: 0,
        failure: None,
    };
    let mut found = Vec::new();
    search.in_functions(&parts, None, &mut found);
    found.sort_by_key(|reading| reading.line);
    match search.failure {
        _ if !found.is_empty() => Some(Ok(Source::new(found, Vec::new()))),
        failure => failure.map(|(_, error)| Err(error)),
    }
}

/// The steps in `text`, or why what looks like one is none. `scanned` has the numbers that the text gives names to.
pub fn read(text: &str, scanned: &Scanned) -> Option<Result<Source>> {
    if !text.contains(['=', '←']) && !text.contains("arrow") || text.len() > 16 * limits::PROGRAM_TOKENS {
        return None;
    }
    let text = lexer::with_plain_minus(text);
    let (dialect, code) = Dialect::of(&text);
    let as_code = read_statements(&code, dialect, scanned, true);
    let is_printed = !dialect.is_python && !dialect.is_rust && !text.contains("#include") && !text.contains(");\n");
    if matches!(as_code, Some(Ok(_))) && text.is_ascii() && !text.contains(['\\', '^']) || !is_printed {
        return as_code;
    }
    let as_printed = read_statements(&notation::statements(&text), Dialect::PLAIN, &Scanned::default(), false);
    match (as_code, as_printed) {
        (Some(Ok(source)), _) | (_, Some(Ok(source))) => Some(Ok(source)),
        (as_code, as_printed) => as_printed.or(as_code),
    }
}
