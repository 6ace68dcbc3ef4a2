//! Cutting MATLAB, Python or Julia text into statements, without comments and continuations.

use super::{numbered, pattern};
use crate::base::{Error, Result};

/// Stands for a line break that a continuation has joined, so that lines can still be counted.
pub const JOINED: char = '\u{b}';

pub struct Statement {
    pub line: usize,
    pub text: String,
}

/// `line` up to its comment. A mark inside a string does not start one.
fn without_comment(line: &str) -> &str {
    let code = pattern!(r#"^(?:"[^"]*"|[^#%!])*"#).find(line).map_or("", |code| code.as_str());
    let is_c_comment = line
        .trim_start()
        .strip_prefix("//")
        .is_some_and(|rest| !rest.trim_start().starts_with(|c: char| c.is_ascii_digit()));
    if is_c_comment { "" } else { code }
}

pub fn split(text: &str) -> Result<Vec<Statement>> {
    let blocks =
        pattern!(r#"(?ms)^[ \t]*%\{[ \t]*$.*?^[ \t]*%\}[ \t]*$|^[ \t]*#=[^=].*?=#|^[ \t]*""".*?"""|^[ \t]*'''.*?'''"#);
    let text = blocks.replace_all(text, |block: &regex::Captures<'_>| "\n".repeat(block[0].matches('\n').count()));
    let mut statements = Vec::new();
    let mut current = Statement { line: 1, text: String::new() };
    let (mut depth, mut assigns) = (0usize, false);
    for (number, line) in numbered(&text) {
        let code = without_comment(line).trim_end();
        // Listings put several entries on a line with only spaces between them.
        let code = pattern!(r"([\d.)])\s+([\p{L}_]+[*^']?\s*[\[(][\d\s,\]\[]+[\])]\s*:?=)").replace_all(code, "$1;$2");
        let (code, joint) = match (code.split_once("..."), code.strip_suffix('\\')) {
            // Dots right after a digit cut a number short, and are left for the assembler to refuse.
            (Some((before, _)), _) if depth > 0 || !before.ends_with(|c: char| c.is_ascii_digit()) => {
                (before, Some(JOINED))
            }
            (_, Some(before)) => (before, Some(JOINED)),
            _ => (&*code, None),
        };
        let mut finish = |current: &mut Statement| {
            let done = std::mem::replace(current, Statement { line: number, text: String::new() });
            statements.extend(Some(done).filter(|done| !done.text.trim().is_empty()));
        };
        if current.text.trim().is_empty() {
            current = Statement { line: number, text: String::new() };
        }
        for c in code.chars() {
            match c {
                '(' | '[' | '{' => depth += 1,
                ')' | ']' | '}' => depth = depth.saturating_sub(1),
                '=' if depth == 0 => assigns = true,
                ';' | ',' if depth == 0 => {
                    finish(&mut current);
                    assigns = false;
                    continue;
                }
                _ => {}
            }
            current.text.push(c);
        }
        // Only an assignment runs on: prose may leave a bracket open.
        match joint {
            Some(joint) if assigns => current.text.push(joint),
            None if assigns && depth > 0 => current.text.push('\n'),
            None if assigns && current.text.ends_with(['+', '-', '*', '/', '=']) && !current.text.ends_with("==") => {
                current.text.push(JOINED)
            }
            _ => {
                finish(&mut current);
                (depth, assigns) = (0, false);
            }
        }
    }
    if depth > 0 {
        return Err(Error::on_line(current.line, "a bracket that opens here is never closed"));
    }
    statements.extend(Some(current).filter(|last| !last.text.trim().is_empty()));
    Ok(statements)
}
