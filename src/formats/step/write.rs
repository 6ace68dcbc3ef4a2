//! A planned step as text.

use super::dialect::{Dialect, Frame};
use super::plan::{Assignment, Move, Operand, Plan};
use super::recipe::{Guarantee, Recipe};
use crate::base::text::count;
use crate::formats::export::{comment, heading, wrapped};
use crate::method::{Method, Side};
use crate::number::display;

const INDENT: &str = "    ";

pub fn function(method: &Method, recipe: &Recipe, plan: &Plan, dialect: Dialect) -> String {
    let calls = |wanted: Side| plan.moves.iter().filter(|each| each.side == wanted).count();
    let mut body = Body { dialect, recipe, lines: Vec::new(), locals: Vec::new(), depth: 1 };
    body.step_sizes(calls(Side::Up) > 0, calls(Side::Down) > 0);
    for each in &plan.moves {
        body.evaluation(each);
    }
    let (head, tail) = dialect.frame(&Frame {
        work_arrays: plan.work_arrays,
        locals: &body.locals,
        calls_f: calls(Side::Up) > 0,
        calls_f_tilde: calls(Side::Down) > 0,
    });
    let header =
        [heading("Runge-Kutta time step", method), explanation(recipe, [calls(Side::Up), calls(Side::Down)], dialect)];
    let header: String = header.concat().iter().map(|line| comment(line, dialect.format()) + "\n").collect();
    format!("{header}\n{head}{}{tail}", body.lines.concat())
}

fn explanation(recipe: &Recipe, [up, down]: [usize; 2], dialect: Dialect) -> Vec<String> {
    let backward = match recipe.guarantee {
        Some(Guarantee { xi, .. }) if xi != 1.0 => format!("h0 / {}", display::shortest(xi)),
        _ => "h0".to_owned(),
    };
    let promise = match recipe.guarantee {
        Some(Guarantee { radius, .. }) => format!(
            "This step is monotone for h <= {} h0: each stage is a convex combination of u and such Euler steps.",
            display::radius(radius)
        ),
        None => "This step is NOT guaranteed to be monotone for any h > 0; a perturbation would make it so.".to_owned(),
    };
    let cost = match down {
        0 => format!("It takes {} of f, and never calls f_tilde.", count(up, "evaluation", "evaluations")),
        _ => format!("It takes {} of f and {down} of f_tilde.", count(up, "evaluation", "evaluations")),
    };
    let operators = format!(
        "f is the right side of u' = f(t, u). h0 is the largest step for which Euler's u + h f(t, u) is monotone: it \
        keeps the norm, the total variation or the sign that you care about. f_tilde approximates the same f, but is \
        monotone backwards: u - h f_tilde(t, u) is, for h <= {backward}. For u_t + a u_x = 0 with a > 0, both hold up \
        to dx / a with"
    );
    let example = [
        "    f(u)[j]       = -a (u[j] - u[j-1]) / dx    the upwind difference",
        "    f_tilde(u)[j] = -a (u[j+1] - u[j]) / dx    the downwind difference",
    ];
    let paragraph = |text: &str| [vec![String::new()], wrapped(text)].concat();
    [
        paragraph(&operators),
        example.map(String::from).to_vec(),
        paragraph(&format!("{promise} {cost}")),
        paragraph(dialect.usage()),
    ]
    .concat()
}

struct Body<'a> {
    dialect: Dialect,
    recipe: &'a Recipe,
    lines: Vec<String>,
    locals: Vec<String>,
    depth: usize,
}

impl Body<'_> {
    fn line(&mut self, text: &str) {
        self.lines.push(format!("{}{text}\n", INDENT.repeat(self.depth)));
    }

    fn local(&mut self, name: &str) -> String {
        if !self.locals.iter().any(|known| known == name) {
            self.locals.push(name.to_owned());
        }
        format!("{}{name}", self.dialect.punctuation().0)
    }

    /// `target` = the sum of `terms`, over as many lines as it takes. Each ends in its sign, which suits every language.
    fn assign(&mut self, target: &str, terms: &[(f64, String)]) {
        const WIDTH: usize = 96;
        let mut text = format!("{target} =");
        for (n, (weight, operand)) in terms.iter().enumerate() {
            let factor =
                if weight.abs() == 1.0 { String::new() } else { format!("{} * ", self.dialect.number(weight.abs())) };
            text += match (n, *weight < 0.0) {
                (0, false) => "",
                (_, false) => " +",
                (_, true) => " -",
            };
            if n > 0 && text.len() + factor.len() + operand.len() > WIDTH {
                self.line(&(text + self.dialect.continuation()));
                text = INDENT[1..].to_owned();
            }
            text += &format!(" {factor}{operand}");
        }
        self.line(&(text + self.dialect.punctuation().1));
    }

    fn step_sizes(&mut self, calls_f: bool, calls_f_tilde: bool) {
        let Some(Guarantee { r, xi, .. }) = self.recipe.guarantee else { return };
        for (name, divisor, _) in
            [("h_up", r, calls_f), ("h_down", xi * r, calls_f_tilde)].into_iter().filter(|each| each.2)
        {
            let target = self.local(name);
            self.assign(&target, &[(1.0, format!("h / {}", self.dialect.number(divisor)))]);
        }
    }

    fn evaluation(&mut self, each: &Move) {
        let dialect = self.dialect;
        let node = self.recipe.nodes[each.stage];
        let (function, step, sign) =
            if each.side == Side::Up { ("f", "h_up", 1.0) } else { ("f_tilde", "h_down", -1.0) };
        let time = match node {
            0.0 => "t".to_owned(),
            1.0 => "t + h".to_owned(),
            _ => format!("t {} {} * h", if node < 0.0 { '-' } else { '+' }, dialect.number(node.abs())),
        };
        self.lines.push("\n".to_owned());
        self.line(&comment(&format!("Stage {}, {function}", each.stage + 1), dialect.format()));
        self.line(&dialect.call(function, &time, each.input, each.rate));
        let looping = dialect.each_element();
        if let Some((open, _)) = &looping {
            self.line(open);
        }
        self.depth += usize::from(looping.is_some());
        let input = dialect.element(each.input);
        let rate = dialect.element(each.rate);
        let (name, value) = match self.recipe.guarantee {
            Some(_) => ("euler", vec![(1.0, input), (sign, format!("{step} * {rate}"))]),
            None => ("change", vec![(1.0, format!("h * {rate}"))]),
        };
        match each.assignments.as_slice() {
            [Assignment { target, terms }] if terms == &[(1.0, Operand::Fresh)] => {
                self.assign(&dialect.element(*target), &value)
            }
            assignments => {
                let target = self.local(name);
                self.assign(&target, &value);
                self.all_at_once(assignments.iter().collect(), name);
            }
        }
        self.depth = 1;
        if let Some((_, close)) = &looping {
            self.line(close);
        }
    }

    /// Orders `waiting` so that no array is written before it is read. Where that cannot be, a local stands in.
    fn all_at_once(&mut self, mut waiting: Vec<&Assignment>, fresh: &str) {
        let dialect = self.dialect;
        let mut deferred = Vec::new();
        while !waiting.is_empty() {
            let reads =
                |reader: &Assignment, array| reader.terms.iter().any(|&(_, operand)| operand == Operand::Stored(array));
            let is_safe =
                |own: &&Assignment| waiting.iter().all(|other| other.target == own.target || !reads(other, own.target));
            let safe = waiting.iter().position(is_safe);
            let next = waiting.remove(safe.unwrap_or(0));
            let mut target = dialect.element(next.target);
            if safe.is_none() {
                let name = format!("next{}", deferred.len() + 1);
                deferred.push((std::mem::replace(&mut target, self.local(&name)), name));
            }
            let spelled = |&(weight, operand): &(f64, Operand)| match operand {
                Operand::Fresh => (weight, fresh.to_owned()),
                Operand::Stored(array) => (weight, dialect.element(array)),
            };
            self.assign(&target, &next.terms.iter().map(spelled).collect::<Vec<_>>());
        }
        for (target, name) in deferred {
            self.assign(&target, &[(1.0, name)]);
        }
    }
}
