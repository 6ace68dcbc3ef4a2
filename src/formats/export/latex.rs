//! LaTeX.

use super::{Contents, Word, as_fraction, respelled};
use crate::method::Entry;

/// `text` so that LaTeX prints it and obeys none of it.
pub fn escaped(text: &str) -> String {
    let escape = |c: char| match c {
        '\\' => "\\textbackslash{}".to_owned(),
        '^' => "\\textasciicircum{}".to_owned(),
        '~' => "\\textasciitilde{}".to_owned(),
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
        '<' | '>' | '|' => format!("${c}$"),
        // After a line break these would be read as its arguments.
        '[' | '*' => format!("{{{c}}}"),
        _ => c.to_string(),
    };
    crate::base::text::inert(text).chars().map(escape).collect()
}

fn cell(entry: &Entry) -> String {
    respelled(entry, |words| {
        if let Some((sign, top, bottom)) = as_fraction(words) {
            return Some(format!("{sign}\\frac{{{top}}}{{{bottom}}}"));
        }
        let mut closers = Vec::new();
        let mut out = String::new();
        for word in words {
            match word {
                Word::Integer(digits) => out += digits,
                Word::Decimal(number) => match number.split_once('e') {
                    Some((mantissa, power)) if words.len() <= 2 => out += &format!("{mantissa} \\times 10^{{{power}}}"),
                    Some(_) => return None,
                    None => out += number,
                },
                Word::Root => {
                    out += "\\sqrt{";
                    closers.push('}');
                }
                Word::Symbol('(') => {
                    out.push('(');
                    closers.push(')');
                }
                Word::Symbol(')') => out.extend(closers.pop()),
                Word::Symbol('*') => out += " \\cdot ",
                Word::Symbol(symbol) => out.push(*symbol),
            }
        }
        Some(out)
    })
}

fn joined(row: &[Entry]) -> String {
    row.iter().map(cell).collect::<Vec<_>>().join(" & ")
}

fn tableau(contents: &Contents, matrix: &str, weights: &[&str], nodes: Option<&[Entry]>) -> Option<String> {
    let rows = &contents.array(matrix)?.rows;
    let mut out = format!("\\begin{{array}}{{c|{}}}\n", "c".repeat(rows.len()));
    for (i, row) in rows.iter().enumerate() {
        out += &format!("{} & {} \\\\\n", nodes.map(|nodes| cell(&nodes[i])).unwrap_or_default(), joined(row));
    }
    let weights: Vec<String> =
        weights.iter().filter_map(|name| contents.array(name)).map(|b| format!(" & {}", joined(&b.rows[0]))).collect();
    Some(format!("{out}\\hline\n{}\n\\end{{array}}", weights.join(" \\\\\n")))
}

pub fn write(contents: &Contents) -> String {
    // Escaped even in a comment, so that it stays text if someone takes the % away.
    let comment = |line: &String| format!("% {}", escaped(line).replace("$<$=", "<=")).trim_end().to_owned() + "\n";
    let mut out: String = contents.header.iter().map(comment).collect();
    let nodes = contents.array("c").map(|nodes| nodes.rows[0].as_slice());
    out.extend(tableau(contents, "A", &["b", "b_hat"], nodes).map(|array| format!("\\[\n{array}\n\\]\n")));
    out.extend(
        tableau(contents, "A_tilde", &["b_tilde"], None)
            .map(|array| format!("\\[\n\\widetilde{{K}}:\\quad\n{array}\n\\]\n")),
    );
    let scalar =
        |(name, entry): &(&str, Entry)| format!("${} = {}$", if *name == "xi" { "\\xi" } else { name }, cell(entry));
    if !contents.scalars.is_empty() {
        out += &format!("for {}.\n", contents.scalars.iter().map(scalar).collect::<Vec<_>>().join(" and "));
    }
    for (name, symbol) in
        [("gamma", "\\gamma^T"), ("alpha_up", "\\alpha^{\\mathrm{up}}"), ("alpha_down", "\\alpha^{\\mathrm{down}}")]
    {
        if let Some(array) = contents.array(name) {
            let rows: Vec<String> = array.rows.iter().map(|row| joined(row)).collect();
            // Unlike pmatrix, smallmatrix has no limit on its columns.
            out += &format!(
                "\\[\n{symbol} = \\left(\\begin{{smallmatrix}}\n{}\n\\end{{smallmatrix}}\\right)\n\\]\n",
                rows.join(" \\\\\n")
            );
        }
    }
    out
}
