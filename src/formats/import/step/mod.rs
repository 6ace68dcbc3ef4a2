//! Reading a step as it is written: stage equations from a paper, or straight-line code.
//!
//! Nothing says which name is the right side, the start or the step size. Each choice is followed to the equations of a
//! method file, and the order conditions pick among them. What is not followed is unknown, and a step that needs it is
//! refused.

mod actions;
mod doubts;
mod follow;
mod notation;
mod syntax;
mod terms;
mod trace;

use std::collections::{BTreeMap, HashSet};

use self::actions::{actions, candidates, may_be_step_size};
use self::doubts::{early_end, first_drift};
use self::follow::{Action, Followed, Follower, Outcome, Roles};
use self::syntax::{Statement, reference};
use self::terms::{Speller, is_harmless};
use self::trace::{Entry, Tracer};
use super::Format;
use super::scan::Scanned;
use super::scan::blocks::{self, Part, Purpose};
use super::scan::dialect::Dialect;
use super::scan::lexer::{self, Kind, Token};
use super::source::{Reading, Source};
use crate::analysis::order::rough_order;
use crate::base::{Error, Result, limits};
use crate::method::recurrence::Recurrence;
use crate::method::{Coefficients, Draft, equations};
use crate::number::{Scalar, Value};

/// What to do with a step that cannot be read.
pub const ADVICE: &str = "Its stages can be typed as equations, as these are for SSP33: \
    u1 = u + h*f(u); u2 = 3/4*u + 1/4*(u1 + h*f(u1)); u = 1/3*u + 2/3*(u2 + h*f(u2))";

fn is_downwind(function: &str) -> bool {
    ["tilde", "down"].iter().any(|word| function.to_lowercase().contains(word))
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

/// How near a failed try came to a method. The error of the nearest is the one to report.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Nearness {
    /// Its statements could not be followed.
    Lost { has_likely_step_size: bool },
    /// They make a step, but not a consistent one.
    Inconsistent { goes_forward: bool, stages: usize },
}

struct Search<'a> {
    tokens: &'a [Token<'a>],
    scanned: &'a Scanned,
    constants: HashSet<&'a str>,
    first_index: usize,
    is_code: bool,
    work: usize,
    /// Why the nearest try came to nothing.
    failure: Option<(Nearness, Error)>,
}

impl Search<'_> {
    fn fail(&mut self, nearness: Nearness, error: Error) {
        if self.failure.as_ref().is_none_or(|(known, _)| nearness > *known) {
            self.failure = Some((nearness, error));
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
        let nearness = Nearness::Inconsistent { goes_forward: total > 0.0, stages: step.stages() };
        if let Some(stage) = rows.start.iter().position(|weight| (weight - 1.0).abs() > limits::STEP_CONSISTENCY) {
            let which = if stage == step.stages() { "its result".to_owned() } else { format!("stage {}", stage + 1) };
            let problem = format!(
                "the step that ends here is no method: in {which}, the weights of {} sum to {:.6}",
                roles.start, rows.start[stage]
            );
            self.fail(nearness, Error::on_line(last_line, problem));
            return None;
        }
        let order = rough_order(&rows.k);
        if order == 0 {
            self.fail(
                nearness,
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
                    Outcome::Step(followed) => {
                        let found = self.reading(&followed, roles, function);
                        best = found.filter(|found| best.as_ref().is_none_or(|best| found.order > best.order)).or(best);
                    }
                    Outcome::Lost(error) => {
                        self.fail(Nearness::Lost { has_likely_step_size: may_be_step_size(step_size) }, error);
                        break;
                    }
                    Outcome::NoStep => break,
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
    let has_notation = !text.is_ascii() || text.contains(['\\', '^']);
    let is_read_as_code = matches!(as_code, Some(Ok(_))) && !has_notation;
    if is_read_as_code || !is_printed {
        return as_code;
    }
    let as_printed = read_statements(&notation::statements(&text), Dialect::PLAIN, &Scanned::default(), false);
    match (as_code, as_printed) {
        (Some(Ok(source)), _) | (_, Some(Ok(source))) => Some(Ok(source)),
        (as_code, as_printed) => as_printed.or(as_code),
    }
}
