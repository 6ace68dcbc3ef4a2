//! The entries that a reader has found, each with its line, and their way into the assembler.

use std::collections::BTreeMap;

use crate::base::{Error, Place, Result, limits};
use crate::formats::yaml::both;
use crate::method::{About, Draft, Method, Rows};

/// Rows of entries, each with the number of its line.
pub type Lines = Vec<(usize, Vec<String>)>;

/// The arrays that make up a method.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Part {
    A,
    B,
    C,
    BHat,
    ATilde,
    BTilde,
}

impl Part {
    /// The part that goes by `name` in code and listings.
    pub fn named(name: &str) -> Option<Self> {
        Some(match name.to_lowercase().replace('_', "").as_str() {
            "a" => Self::A,
            "b" | "α" => Self::B,
            "c" => Self::C,
            "bh" | "bhat" | "b*" | "bstar" | "b^" | "b'" | "b̂" | "bembedded" | "αeest" => Self::BHat,
            "atilde" => Self::ATilde,
            "btilde" => Self::BTilde,
            _ => return None,
        })
    }

    pub fn is_matrix(self) -> bool {
        matches!(self, Self::A | Self::ATilde)
    }

    /// Vectors have their index in `i`.
    fn place(self, i: usize, j: usize) -> Place {
        match self {
            Self::A => Place::A(i, j),
            Self::B => Place::B(i),
            Self::C => Place::C(i),
            Self::BHat => Place::BHat(i),
            Self::ATilde => Place::ATilde(i, j),
            Self::BTilde => Place::BTilde(i),
        }
    }
}

#[derive(Default)]
pub struct Found {
    pub about: About,
    pub parameters: Vec<(String, String)>,
    pub xi: Option<String>,
    /// Text and line by part, row and column.
    entries: BTreeMap<(Part, usize, usize), (String, usize)>,
    /// The lengths of the parts that were written out whole. The others are zero where nothing is given.
    lengths: BTreeMap<Part, usize>,
}

impl Found {
    pub fn set(&mut self, part: Part, (i, j): (usize, usize), text: &str, line: usize) -> Result<()> {
        if i.max(j) >= limits::STAGES {
            return Err(Error::too_many_stages());
        }
        match self.entries.insert((part, i, j), (text.to_owned(), line)) {
            Some((earlier, at)) if earlier != text => Err(Error::on_line(
                line,
                format!("{} was already given on line {at}; keep one method to a file", part.place(i, j)),
            )),
            _ => Ok(()),
        }
    }

    pub fn set_vector(&mut self, part: Part, texts: impl IntoIterator<Item = (usize, String)>) -> Result<()> {
        self.set_matrix(part, texts.into_iter().map(|(line, text)| (line, vec![text])))
    }

    pub fn set_matrix(&mut self, part: Part, rows: impl IntoIterator<Item = (usize, Vec<String>)>) -> Result<()> {
        let mut length = 0;
        for (i, (line, row)) in rows.into_iter().enumerate() {
            row.iter().enumerate().try_for_each(|(j, text)| self.set(part, (i, j), text, line))?;
            length = i + 1;
        }
        self.lengths.insert(part, length);
        Ok(())
    }

    /// Sets entries whose indices count from 0 if any of them is 0, and otherwise from 1.
    pub fn set_indexed(&mut self, entries: &[(Part, Vec<usize>, String, usize)]) -> Result<()> {
        let base = usize::from(!entries.iter().any(|(_, indices, ..)| indices.contains(&0)));
        entries.iter().try_for_each(|(part, indices, text, line)| match (part.is_matrix(), indices.as_slice()) {
            (true, &[i, j]) => self.set(*part, (i - base, j - base), text, *line),
            (false, &[i]) => self.set(*part, (i - base, 0), text, *line),
            (true, _) => Err(Error::on_line(*line, "an entry of the matrix needs two indices")),
            (false, _) => Err(Error::on_line(*line, "a weight or a node needs one index")),
        })
    }

    fn entries_of(&self, part: Part) -> impl Iterator<Item = (usize, usize, &String)> {
        self.entries.range((part, 0, 0)..=(part, usize::MAX, 0)).map(|(&(_, i, j), (text, _))| (i, j, text))
    }

    fn rows(&self, part: Part, stages: usize) -> Option<Rows> {
        let given = self.entries_of(part).map(|(i, ..)| i + 1).max();
        let mut rows =
            vec![Vec::new(); self.lengths.get(&part).copied().or(given.map(|_| stages))?.max(given.unwrap_or(0))];
        for (i, j, text) in self.entries_of(part) {
            rows[i].resize(j, String::new());
            rows[i].push(text.clone());
        }
        Some(rows)
    }

    pub fn assemble(self) -> Result<Method> {
        let reached = self.entries.keys().map(|&(_, i, j)| i.max(j) + 1).max().unwrap_or(0);
        let stages = self.lengths.get(&Part::A).or(self.lengths.get(&Part::B)).copied().unwrap_or(reached);
        let vector =
            |part| self.rows(part, stages).map(|rows| rows.into_iter().map(|row| row.concat()).collect::<Vec<_>>());
        let (a, b) = both(self.rows(Part::A, stages), vector(Part::B), ["A", "b"])?
            .ok_or_else(|| Error::input("neither A nor b was found"))?;
        let (mut b_hat, mut b_tilde) = (vector(Part::BHat), vector(Part::BTilde));
        let a_tilde = self.rows(Part::ATilde, stages);
        // On its own, btilde is the name that some codes give to their error weights.
        if a_tilde.is_none() {
            b_hat = b_hat.or(b_tilde.take());
            b_tilde = None;
        }
        let perturbation = both(a_tilde, b_tilde, ["A_tilde", "b_tilde"])?;
        let (c, xi) = (vector(Part::C), self.xi.filter(|_| perturbation.is_some()));
        let draft = Draft {
            about: self.about,
            parameters: self.parameters,
            c,
            b_hat,
            perturbation,
            xi,
            ..Draft::butcher(a, b)
        };
        Method::assemble(draft).map_err(|error| {
            let Error::Entry { place, .. } = &error else { return error };
            let located = self.entries.iter().find(|((part, i, j), _)| part.place(*i, *j) == *place);
            located.map_or_else(|| error.clone(), |(_, (_, line))| Error::on_line(*line, &error))
        })
    }
}
