//! A method as text: what every reader produces and every writer consumes.

use super::Coefficients;

/// Rows of entries as text. An empty string is a zero that was left blank.
pub type Rows = Vec<Vec<String>>;

/// Everything about a method but its numbers.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct About {
    pub name: Option<String>,
    pub aliases: Vec<String>,
    pub source: Option<String>,
    pub description: Option<String>,
    /// A claim: checked, never trusted.
    pub order: Option<usize>,
    /// The same for b̂.
    pub embedded_order: Option<usize>,
    pub comments: Vec<Comment>,
    pub estimate: Option<SavedEstimate>,
    /// What its reader noticed in the text, and the numbers alone cannot show. A method file does not keep these.
    pub doubts: Vec<Doubt>,
    /// For a method that was probed, the number of the call that each stage was. A file does not keep these either.
    pub calls: Vec<usize>,
}

/// What `estimate` has found. Unlike b̂ it is no part of the tableau: it adds no stage, and an edit of K drops it.
#[derive(Clone, Debug, PartialEq)]
pub struct SavedEstimate {
    /// Empty if the controller is for the method's own b̂.
    pub b_error: Vec<String>,
    pub controller: Vec<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Doubt {
    pub message: String,
    pub is_error: bool,
}

/// A comment of a method file, from its `#` on, and where it goes when the file is written again.
#[derive(Clone, Debug, PartialEq)]
pub struct Comment {
    pub text: String,
    pub position: Position,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Position {
    Top,
    Above(Landmark),
    Beside(Landmark),
    Bottom,
}

/// A line of a method file: its key in lower case, the key under that, and its row in a matrix.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Landmark {
    pub key: String,
    pub inner_key: Option<String>,
    pub row: Option<usize>,
}

/// A method whose entries have not been evaluated and whose shapes have not been checked.
#[derive(Clone, Debug, PartialEq)]
pub struct Draft {
    pub about: About,
    pub parameters: Vec<(String, String)>,
    pub coefficients: Coefficients,
    pub c: Option<Vec<String>>,
    /// It may have one more entry than b: then a last stage that equals b is meant.
    pub b_hat: Option<Vec<String>>,
    /// b − b̂, in place of b̂.
    pub b_error: Option<Vec<String>>,
    /// Ã and b̃.
    pub perturbation: Option<(Rows, Vec<String>)>,
    /// The step ratio that the perturbation is meant for.
    pub xi: Option<String>,
}

impl Draft {
    pub fn new(coefficients: Coefficients) -> Self {
        Self {
            about: About::default(),
            parameters: Vec::new(),
            coefficients,
            c: None,
            b_hat: None,
            b_error: None,
            perturbation: None,
            xi: None,
        }
    }

    /// Every text that is an expression.
    pub fn expressions(&self) -> impl Iterator<Item = &String> {
        let (a_tilde, b_tilde) = self.perturbation.as_ref().map(|(a, b)| (a, b)).unzip();
        let vectors = [self.c.as_ref(), self.b_hat.as_ref(), self.b_error.as_ref(), b_tilde].into_iter().flatten();
        let rows = self.coefficients.rows().into_iter().chain(vectors).chain(a_tilde.into_iter().flatten());
        rows.flatten().chain(self.parameters.iter().map(|(_, text)| text)).chain(&self.xi)
    }

    /// Writes out the last stage that weights with s + 1 entries stand for.
    pub(super) fn with_implied_stage(mut self) -> Self {
        let stages = self.coefficients.stages();
        let length = self.b_hat.as_ref().or(self.b_error.as_ref()).map(Vec::len);
        if length != Some(stages + 1) || !self.coefficients.add_stage_at_result() {
            return self;
        }
        if let Some(c) = self.c.as_mut().filter(|c| c.len() == stages) {
            c.push("1".to_owned());
        }
        if let Some((a_tilde, b_tilde)) = self.perturbation.as_mut().filter(|(a_tilde, _)| a_tilde.len() == stages) {
            a_tilde.push(b_tilde.clone());
            b_tilde.push("0".to_owned());
        }
        self
    }

    pub fn butcher(a: Rows, b: Vec<String>) -> Self {
        Self::new(Coefficients::Butcher { a, b })
    }
}
