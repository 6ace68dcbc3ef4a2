//! LaTeX arrays and tabulars.

use super::found::Found;
use super::grid::{Grid, Row};
use super::pattern;
use crate::base::{Error, Result, limits};

pub fn recognises(text: &str) -> bool {
    // Comments in code may quote LaTeX.
    let lines = || text.lines().filter(|line| !line.trim_start().starts_with(['#', '%']));
    lines().any(|line| pattern!(r"(?i)\\begin\s*\{").is_match(line))
        || lines().any(|line| line.contains("\\\\")) && lines().any(|line| line.contains('&'))
}

pub fn read(text: &str) -> Result<Found> {
    let text = pattern!(r"(?m)(^|[^\\]|\\\\)%.*$").replace_all(text, "$1");
    if text.matches('\\').nth(4 * limits::FILE_VALUES).is_some() {
        return Err(Error::too_many_stages());
    }
    let line_at = |offset: usize| 1 + text[..offset].matches('\n').count();
    let environment = pattern!(
        r"(?is)\\begin\s*\{(?:array|tabular)\}\s*(?:\[\w\])?\s*\{((?:[^{}]|\{[^{}]*\})*)\}(.*?)\\end\s*\{(?:array|tabular)\}"
    );
    let mut found = Found::default();
    let mut previous_end = None;
    for (index, table) in environment.captures_iter(&text).enumerate() {
        let (Some(whole), Some(body)) = (table.get(0), table.get(2)) else { continue };
        let is_perturbation = previous_end.is_some_and(|end| text[end..whole.start()].contains("tilde"));
        if index > usize::from(is_perturbation) {
            return Err(Error::on_line(
                line_at(whole.start()),
                "a second table starts here; keep one method to a file",
            ));
        }
        let columns = table[1].trim().trim_matches('|');
        let nodes_marked = pattern!(r"^\s*[lcr]\s*\|[^|]+$").is_match(columns);
        Grid::new(rows(body.as_str(), line_at(body.start()))?, nodes_marked)?.read_into(&mut found, is_perturbation)?;
        previous_end = Some(whole.end());
    }
    if previous_end.is_none() {
        if let Some(begin) = pattern!(r"(?i)\\begin").find(&text) {
            return Err(Error::on_line(
                line_at(begin.start()),
                "expected an array or tabular, from its \\begin to its \\end",
            ));
        }
        return Grid::new(rows(&text, 1)?, false)?.read();
    }
    let stated_ratio = pattern!(r"\\xi\s*=\s*([^$]+)\$").captures(&text);
    found.xi = stated_ratio.and_then(|ratio| expression(&ratio[1], 0).ok());
    Ok(found)
}

fn rows(body: &str, mut line: usize) -> Result<Vec<Row>> {
    let rule = pattern!(r"(?i)\\(?:hline|midrule|toprule|bottomrule|hdashline|(?:cline|cmidrule)\s*\{[^}]*\})");
    let mut rows = Vec::new();
    for piece in pattern!(r"\\\\\*?(?:[ ]*\[[^\]\n]*\])?|\\cr\b").split(body) {
        let content = rule.replace_all(piece, "");
        let here = line + content[..content.len() - content.trim_start().len()].matches('\n').count();
        if rows.len() > 2 * limits::STAGES || content.matches('&').count() > 2 * limits::STAGES {
            return Err(Error::too_many_stages());
        }
        let cells = content.split('&').map(|cell| expression(cell, 0).map_err(|problem| Error::on_line(here, problem)));
        rows.push(Row { line: here, cells: cells.collect::<Result<_>>()?, ruled: rule.is_match(piece) });
        line += piece.matches('\n').count();
    }
    Ok(rows)
}

/// The next argument of a command: a group in braces, or one character.
fn argument<'a>(rest: &mut &'a str) -> std::result::Result<&'a str, String> {
    *rest = rest.trim_start();
    let first = rest.chars().next().ok_or("a command lacks its argument")?;
    if first != '{' {
        let (single, after) = rest.split_at(first.len_utf8());
        *rest = after;
        return Ok(single);
    }
    let mut depth = 0;
    let closes = |c: char| {
        depth += i32::from(c == '{') - i32::from(c == '}');
        depth == 0
    };
    let end = rest.find(closes).ok_or("a brace is not closed")?;
    let group = &rest[1..end];
    *rest = &rest[end + 1..];
    Ok(group)
}

fn bracketed(text: String) -> String {
    let is_single = pattern!(r"^([\d.]+|sqrt\([\d.]+\))$").is_match(&text);
    if is_single { text } else { format!("({text})") }
}

/// A cell in the syntax of expressions. Commands that are not known stay, for the assembler to refuse.
fn expression(cell: &str, depth: usize) -> std::result::Result<String, String> {
    if depth > limits::BRACKET_DEPTH || cell.len() > 4 * limits::ENTRY_CHARS {
        return Err(format!(
            "a cell is past the limit of {} characters or {} levels of brackets",
            limits::ENTRY_CHARS,
            limits::BRACKET_DEPTH
        ));
    }
    let inner = |rest: &mut &str| expression(argument(rest)?, depth + 1);
    let mut out = String::new();
    let mut rest = cell.trim();
    while let Some(first) = rest.chars().next() {
        let follows_operand = out.trim_end().ends_with(|c: char| c.is_ascii_digit() || c == ')');
        let times = if follows_operand { "*" } else { "" };
        if first == '{' {
            let group = inner(&mut rest)?;
            out += &match group.as_str() {
                "," => ".".to_owned(),
                "" | "-" | "+" => group,
                _ if out.is_empty() && rest.trim_matches(['$', ' ']).is_empty() => group,
                _ => format!("{times}{}", bracketed(group)),
            };
            continue;
        }
        rest = &rest[first.len_utf8()..];
        if first != '\\' {
            match first {
                '$' | '~' => {}
                '^' => out += &format!("^{}", bracketed(inner(&mut rest)?)),
                '(' => out += &format!("{times}("),
                '\n' => out.push(' '),
                _ => out.push(first),
            }
            continue;
        }
        let length = rest.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(rest.len());
        let (command, after) =
            rest.split_at(if length == 0 { rest.chars().next().map_or(0, char::len_utf8) } else { length });
        rest = after;
        match command.to_ascii_lowercase().as_str() {
            "frac" | "tfrac" | "dfrac" | "nicefrac" | "sfrac" | "cfrac" => {
                let (top, bottom) = (inner(&mut rest)?, inner(&mut rest)?);
                if out.trim_end().ends_with(|c: char| c.is_ascii_digit()) && top.chars().all(|c| c.is_ascii_digit()) {
                    return Err("a number stands before a fraction: write + or \\cdot between them".to_owned());
                }
                let top = if pattern!(r"^-?[\d.]+$").is_match(&top) { top } else { bracketed(top) };
                let fraction = format!("{top}/{}", bracketed(bottom));
                let binds = out.trim_end().ends_with('/') || rest.trim_start().starts_with('^');
                out += &if binds { format!("{times}({fraction})") } else { format!("{times}{fraction}") };
            }
            "sqrt" => match rest.strip_prefix('[').and_then(|rest| rest.split_once(']')) {
                Some((degree, after)) => {
                    rest = after;
                    out += &format!("{times}{}^(1/{degree})", bracketed(inner(&mut rest)?));
                }
                None => out += &format!("{times}sqrt({})", inner(&mut rest)?),
            },
            "cdot" | "times" => out.push('*'),
            "phantom" | "hphantom" | "vphantom" | "hspace" | "vspace" => drop(argument(&mut rest)?),
            "rule" => {
                rest = rest.strip_prefix('[').and_then(|rest| rest.split_once(']')).map_or(rest, |(_, after)| after);
                argument(&mut rest).and_then(|_| argument(&mut rest))?;
            }
            "text" | "mathrm" | "mathbf" | "textbf" | "mbox" | "num" | "ensuremath" => out += &inner(&mut rest)?,
            "," | ";" | ":" | "!" | " " | "(" | ")" | "quad" | "qquad" | "left" | "right" | "big" | "bigl" | "bigr"
            | "displaystyle" | "textstyle" | "scriptstyle" | "small" | "strut" => {}
            _ => out += &format!("\\{command}"),
        }
    }
    Ok(out.trim().to_owned())
}
